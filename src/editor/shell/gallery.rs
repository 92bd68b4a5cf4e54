//! The examples, as pictures to choose from.

use eframe::egui::{
    Align, Context, Frame, Id, Label, Layout, Modal, Rect, RichText, Role, ScrollArea, Sense,
    Shape, Sides, Stroke, StrokeKind, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};

use crate::document::{Definition, Document, Tool, examples};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::widgets::theme::{self, Palette};
use crate::job::{self, Answer, Request, Solution, Task};
use crate::{Control, Point};

/// Five of these side by side fit the smallest window.
const CARD: Vec2 = vec2(182.0, 168.0);
const COLUMNS: usize = 5;
const PICTURE_HEIGHT: f32 = 92.0;
/// An outline is within this share of its curve's size, which is under a pixel.
const FINENESS: f64 = 1e-3;
/// A curve in space is seen from the front and a little above, which shortens y to this share.
const FORESHORTENING: f64 = 0.35;

/// Chords that add up to less than this share of their curve would only hide its shape.
const LEAST_COVER: f64 = 0.5;

/// In the example's units, with y down.
#[derive(Clone, Default)]
struct Thumbnail {
    outline: Vec<Vec2>,
    /// The ends of its chords or segments, or a series' points.
    dots: Vec<Vec2>,
    joined: bool,
}

impl Thumbnail {
    fn of(document: &Document, control: &Control) -> Option<Self> {
        let (entry, settings) = (document.curves.first()?, &document.settings);
        let flat = |points: &[Point<3>]| {
            let up = |point: &Point<3>| {
                if entry.spatial {
                    FORESHORTENING * point[1] + point[2]
                } else {
                    point[1]
                }
            };
            points
                .iter()
                .map(|point| vec2(point[0] as f32, -up(point) as f32))
                .collect()
        };
        let curve = entry.build().ok()?;
        let [low, high] = curve.bounds();
        let task = match settings.tool {
            Tool::Divide => Some(Task::Divide(settings.divide.clone())),
            Tool::Flatten => Some(Task::Flatten(settings.flatten.clone())),
            Tool::Length | Tool::Interpolate => None,
        };
        let answer = task.and_then(|task| {
            job::run(
                document,
                &Request {
                    curves: Some(vec![0]),
                    ..Request::new(task)
                },
                control,
            )
            .curves
            .pop()?
            .answer
            .ok()
        });
        let dots = match (&answer, &entry.definition) {
            (Some(Answer::Divide(division)), _) => {
                let Solution { points, chord, .. } = division.solutions.get(division.chosen)?;
                let covers = chord * (points.len() - 1) as f64 >= LEAST_COVER * curve.length();
                if covers { flat(points) } else { Vec::new() }
            }
            (Some(Answer::Flatten(flattening)), _) => flat(&flattening.points),
            (_, Definition::Series { .. }) => flat(&entry.points()),
            _ => Vec::new(),
        };
        let joined = answer.is_some() && !dots.is_empty();
        Some(Self {
            outline: flat(&curve.outline(FINENESS * low.distance(high)).1),
            dots,
            joined,
        })
    }

    fn paint(&self, ui: &Ui, room: Rect) {
        let (palette, painter) = (Palette::of(ui.visuals()), ui.painter());
        let extent = self.outline.iter().fold(Rect::NOTHING, |extent, at| {
            extent.union(Rect::from_pos(at.to_pos2()))
        });
        let scale = (room.size() / extent.size()).min_elem();
        let place = |at: &Vec2| room.center() + (at.to_pos2() - extent.center()) * scale;
        let line = |points: &[Vec2], colour| {
            Shape::line(points.iter().map(place).collect(), (theme::LINE, colour))
        };
        painter.add(line(
            &self.outline,
            if self.joined {
                palette.other_curve
            } else {
                palette.curve
            },
        ));
        if self.joined {
            painter.add(line(&self.dots, palette.result));
        }
        for dot in &self.dots {
            painter.circle_filled(place(dot), theme::HANDLE / 2.0, palette.result);
        }
    }
}

#[derive(Default)]
pub struct Gallery {
    pub open: bool,
    /// The thumbnails so far, in the examples' order. They are made when the gallery first opens.
    worker: Option<Worker<(), Vec<Thumbnail>>>,
}

impl Gallery {
    /// Returns the example that was chosen.
    pub fn show(&mut self, context: &Context) -> Option<(&'static str, Document)> {
        if !self.open {
            return None;
        }
        let worker = self.worker.get_or_insert_with(|| start(context));
        worker.receive();
        let thumbnails = worker
            .reply()
            .and_then(|reply| reply.result.as_deref().ok())
            .unwrap_or_default();
        let names: Vec<_> = examples::names().enumerate().collect();
        let frame = Frame::popup(&context.global_style()).inner_margin(theme::WIDE_GAP);
        let mut chosen = None;
        let modal = Modal::new(Id::unique("gallery"))
            .frame(frame)
            .show(context, |ui| {
                let room = context.content_rect().size()
                    - vec2(4.0 * theme::WIDE_GAP, 4.0 * theme::ROW_HEIGHT);
                let columns = ((room.x / (CARD.x + theme::GAP)) as usize).clamp(1, COLUMNS);
                ui.spacing_mut().item_spacing = Vec2::splat(theme::GAP);
                ui.set_width(columns as f32 * (CARD.x + theme::GAP) - theme::GAP);
                if Sides::new()
                    .show(
                        ui,
                        |ui| ui.heading("Examples"),
                        |ui| ui.button("Cancel").clicked(),
                    )
                    .1
                {
                    ui.close();
                }
                ScrollArea::vertical()
                    .max_height(room.y)
                    .min_scrolled_height(room.y)
                    .show(ui, |ui| {
                        for row in names.chunks(columns) {
                            ui.horizontal(|ui| {
                                for &(index, name) in row {
                                    chosen = card(ui, name, thumbnails.get(index))
                                        .then_some(name)
                                        .or(chosen);
                                }
                            });
                        }
                    });
            });
        self.open = chosen.is_none() && !modal.should_close();
        chosen.and_then(|name| Some((name, examples::get(name)?)))
    }
}

fn start(context: &Context) -> Worker<(), Vec<Thumbnail>> {
    let mut worker = Worker::new(context);
    worker.request((), DrawThumbnails);
    worker
}

/// Returns whether the card was clicked.
fn card(ui: &mut Ui, name: &str, thumbnail: Option<&Thumbnail>) -> bool {
    let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let palette = Palette::of(ui.visuals());
    let lit = response.hovered() || response.has_focus();
    let edge = if lit {
        Stroke::new(theme::THICK_LINE, palette.accent)
    } else {
        ui.visuals().window_stroke
    };
    ui.painter().rect(
        rect,
        theme::ROUNDING,
        palette.background,
        edge,
        StrokeKind::Inside,
    );
    let (picture, words) = rect.split_top_bottom_at_y(rect.top() + PICTURE_HEIGHT);
    if let Some(thumbnail) = thumbnail {
        thumbnail.paint(ui, picture.shrink2(vec2(theme::WIDE_GAP, 1.5 * theme::GAP)));
    }
    let words = UiBuilder::new().max_rect(words.shrink2(vec2(1.5 * theme::GAP, 0.0)));
    let mut words = ui.new_child(words.layout(Layout::top_down(Align::Min)));
    words.spacing_mut().item_spacing.y = 0.0;
    words.add(Label::new(theme::section_title(name)).selectable(false));
    let about = RichText::new(examples::about(name).unwrap_or_default())
        .small()
        .color(palette.faint);
    words.add(Label::new(about).wrap().selectable(false));
    response.clicked()
}

/// Makes the examples' thumbnails, which show one by one.
struct DrawThumbnails;

impl BackgroundTask for DrawThumbnails {
    type Answer = Vec<Thumbnail>;

    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer {
        let mut thumbnails = Vec::new();
        for document in examples::names().map(examples::get) {
            let thumbnail = document.and_then(|document| Thumbnail::of(&document, control));
            thumbnails.push(thumbnail.unwrap_or_default());
            interim(thumbnails.clone());
        }
        thumbnails
    }
}
