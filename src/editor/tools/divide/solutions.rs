//! The equal-chord partitions of the current curve: their list, and their lines on the canvas.

use eframe::egui::{
    Align2, CursorIcon, Pos2, Rect, Response, Role, ScrollArea, Sense, Sides, Stroke, TextStyle,
    Ui, WidgetInfo, pos2, vec2,
};

use super::marks;
use crate::Point;
use crate::divide::DivideMethod;

use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::tools::rounding;
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::{counted, grouped, significant};
use crate::editor::widgets::theme::{self, Palette};
use crate::job::{self, Division, Solution};

/// A whole number, or rounding would give a list that just fits a scroll bar.
const ROW_HEIGHT: f32 = (1.6 * theme::ROW_HEIGHT).round();
/// The list scrolls beyond this many rows. The half row shows that there is more.
const ROWS_IN_VIEW: f32 = 5.5;
const THUMBNAIL_WIDTH: f32 = 2.5 * theme::ROW_HEIGHT;
/// A thumbnail has no room for more corners than this.
const THUMBNAIL_POINTS: usize = 96;
/// The solutions behind the chosen one have at most this many points in all. More would be one blur.
const FAINT_POINTS: usize = 2000;
const FAINT_OPACITY: f32 = 0.42;
/// How near the pointer must come to a chord, in screen points.
const REACH: f32 = 5.0;

pub struct Solutions {
    pub show_others: bool,
    /// The solution under the pointer in the list, in this frame.
    pub in_list: Option<usize>,
    /// The solution under the pointer on the canvas, which is drawn after the list.
    on_canvas: Option<usize>,
    /// Whether that is another than the chosen one.
    offered: bool,
    /// The solution that was clicked, until the next frame chooses it.
    pub clicked: Option<usize>,
    /// Where the pointer rests on the canvas.
    pub pointer: Option<Pos2>,
}

impl Default for Solutions {
    fn default() -> Self {
        Self {
            show_others: true,
            in_list: None,
            on_canvas: None,
            offered: false,
            clicked: None,
            pointer: None,
        }
    }
}

/// Makes solution number `index` of the current curve the one that is shown, saved and exported.
pub fn choose(state: &mut State, division: &Division, index: usize) {
    if let (Some(curve), Some(solution)) = (state.current, division.solutions.get(index))
        && index != division.chosen
    {
        state.edit("Choose solution", |document| {
            document.curves[curve].chosen = Some(solution.t.clone())
        });
    }
}

/// While the current curve is being changed, writes where its chosen solution has moved to into the same step
/// of the history. The result at rest depends on the document alone, and would otherwise lose track of it.
pub fn keep_chosen(state: &mut State, division: &Division) {
    let (Some(index), Some(solution)) = (state.current, division.solutions.get(division.chosen))
    else {
        return;
    };
    let Some(range) = state.curve(index).map(|curve| curve.domain()) else {
        return;
    };
    let moved = match state.document().curves[index]
        .chosen
        .as_deref()
        .filter(|t| t.len() == solution.t.len())
    {
        Some(t) => !job::same_partition(t, &solution.t, range),
        None => division.solutions.len() > 1,
    };
    let settings = &state.settings().divide;
    if moved
        && division.by.is_equal_chords()
        && (settings.all || settings.method == DivideMethod::Auto)
    {
        state.amend(index, |entry| entry.chosen = Some(solution.t.clone()));
    }
}

impl Solutions {
    /// `stretch` is the index of the one that they are of, among several.
    pub fn list(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        division: &Division,
        stretch: Option<usize>,
    ) {
        let count = division.solutions.len();
        let title = counted(count, "solution");
        let title = if division.complete {
            title
        } else {
            format!("{title} found")
        };
        let others = |ui: &mut Ui| {
            let tip = "Draw the other solutions faintly behind the chosen one";
            if count > 1 {
                ui.checkbox(&mut self.show_others, "Draw all")
                    .on_hover_text(tip);
            }
        };
        Sides::new().height(theme::ROW_HEIGHT).show(
            ui,
            |ui| ui.label(theme::section_title(title)),
            others,
        );
        if let Some(index) = stretch {
            ui.weak(format!("For stretch {}", index + 1));
        }
        if count > 1 {
            ui.scope(|ui| self.rows(ui, state, division));
        }
        if !division.complete {
            ui.weak(match division.all {
                true => "The search is incomplete, so there may be more.",
                false => {
                    "There may be more. “Find and export all”, under Solver, searches further."
                }
            });
        }
    }

    fn rows(&mut self, ui: &mut Ui, state: &mut State, division: &Division) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (sketch, count) = (Sketch::of(state), division.solutions.len());
        let height = ROW_HEIGHT * ROWS_IN_VIEW.min(count as f32);
        let area = ScrollArea::vertical()
            .id_salt("solutions")
            .max_height(height)
            .min_scrolled_height(height);
        area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
            for index in rows {
                let response = self.row(ui, division, index, sketch.as_ref(), state);
                if response.hovered() {
                    self.in_list = Some(index);
                    state.hint = invitation(index);
                }
                if response.clicked() {
                    self.clicked = Some(index);
                    ui.ctx().request_repaint();
                }
            }
        });
    }

    fn row(
        &self,
        ui: &mut Ui,
        division: &Division,
        index: usize,
        sketch: Option<&Sketch>,
        state: &State,
    ) -> Response {
        let (solution, chosen) = (&division.solutions[index], index == division.chosen);
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
        let chord = chord_text(division, index, state.unit());
        let gap = format!(
            "largest gap {}",
            solution
                .deviation
                .map_or_else(|| "…".into(), |gap| rounding::gap(gap, state))
        );
        let name = || format!("Solution {}: chord {chord}, {gap}", index + 1);
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, chosen, name()));

        let (visuals, palette, painter) = (ui.visuals(), Palette::of(ui.visuals()), ui.painter());
        let lit = response.hovered() || response.has_focus() || self.on_canvas == Some(index);
        if chosen || lit {
            let fill = if chosen {
                visuals.selection.bg_fill
            } else {
                visuals.widgets.hovered.weak_bg_fill
            };
            painter.rect_filled(rect, theme::ROUNDING, fill);
        }
        let inner = rect.shrink(theme::GAP / 3.0);
        let frame = Rect::from_min_size(inner.min, vec2(THUMBNAIL_WIDTH, inner.height()));
        painter.rect_filled(frame, theme::ROUNDING, palette.background);
        if let Some(sketch) = sketch {
            let place = |point: &Point<3>| sketch.place(*point, frame.shrink(theme::GAP / 2.0));
            let stride = solution.points.len().div_ceil(THUMBNAIL_POINTS);
            let chords: Vec<Pos2> = solution.points.iter().step_by(stride).map(place).collect();
            let colour = if lit && !chosen {
                palette.selection
            } else {
                palette.result
            };
            painter.line(
                sketch.points.iter().map(place).collect(),
                Stroke::new(theme::THIN_LINE, palette.other_curve),
            );
            for pair in chords.windows(2) {
                painter.line_segment([pair[0], pair[1]], Stroke::new(theme::LINE, colour));
            }
        }
        let [body, small] =
            [TextStyle::Body, TextStyle::Small].map(|style| style.resolve(ui.style()));
        let middle = pos2(frame.right() + theme::WIDE_GAP, rect.center().y + 1.0);
        painter.text(
            middle,
            Align2::LEFT_BOTTOM,
            &chord,
            body,
            visuals.text_color(),
        );
        painter.text(middle, Align2::LEFT_TOP, &gap, small.clone(), palette.faint);
        let end = pos2(rect.right() - theme::GAP, middle.y);
        painter.text(
            end,
            Align2::RIGHT_BOTTOM,
            grouped(index + 1),
            small,
            palette.faint,
        );
        response
    }

    /// Draws the solutions that are not chosen, and finds the one under the pointer.
    pub fn paint_others(&mut self, scene: &Scene, division: &Division, opacity: f32) {
        let room = division
            .solutions
            .first()
            .map_or(0, |solution| FAINT_POINTS / solution.points.len());
        let shown = if self.show_others && division.solutions.len() > 1 {
            room
        } else {
            0
        };
        let colour = scene.palette.result.gamma_multiply(FAINT_OPACITY * opacity);
        let (mut nearest, mut under) = (REACH, None);
        for (index, solution) in division.solutions.iter().enumerate().take(shown) {
            if index != division.chosen {
                marks::chords(
                    scene,
                    solution,
                    Stroke::new(theme::LINE, colour),
                    0.7 * theme::HANDLE,
                );
            }
            let distance = self
                .pointer
                .map_or(f32::INFINITY, |pointer| distance(scene, solution, pointer));
            if distance < nearest {
                (nearest, under) = (distance, Some(index));
            }
        }
        self.offered = under.is_some_and(|index| index != division.chosen);
        if std::mem::replace(&mut self.on_canvas, under) != under {
            scene.painter.ctx().request_repaint();
        }
    }

    /// Stands in for [`Self::paint_others`] while there are none.
    pub fn put_away(&mut self) {
        self.on_canvas = None;
    }

    /// Lets a click on the canvas choose the solution under the pointer. Returns whether there is one to choose.
    pub fn offer(&mut self, response: &Response, state: &mut State) -> bool {
        // Only a drawing of the solutions renews the offer, so it cannot outlast them.
        let offered = std::mem::take(&mut self.offered);
        let Some(index) = self.on_canvas.filter(|_| offered) else {
            return false;
        };
        state.hint = invitation(index);
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        if response.clicked() {
            self.clicked = Some(index);
            response.ctx.request_repaint();
        }
        true
    }

    /// The solution under the pointer, in the list or on the canvas.
    pub fn lit(&self) -> Option<usize> {
        self.in_list.or(self.on_canvas)
    }
}

/// A solution's chord, with up to two more digits than usual if those tell it from its neighbours in the list.
fn chord_text(division: &Division, index: usize, unit: &str) -> String {
    let chord = division.solutions[index].chord;
    let alike = |digits| {
        let near = division
            .solutions
            .iter()
            .skip(index.saturating_sub(1))
            .take(2 + index.min(1));
        near.filter(|other| significant(other.chord, digits) == significant(chord, digits))
            .count()
    };
    let usual = rounding::digits(chord);
    let digits = (usual..usual + 2).find(|digits| alike(*digits) == alike(usual + 2));
    quantity(chord, digits.unwrap_or(usual + 2), unit)
}

fn invitation(index: usize) -> String {
    format!("Click to choose solution {} for export", index + 1)
}

/// The distance on screen from `position` to the nearest chord.
fn distance(scene: &Scene, solution: &Solution, position: Pos2) -> f32 {
    let to_chord = |pair: &[Point<3>]| marks::distance(scene, [pair[0], pair[1]], position);
    solution
        .points
        .windows(2)
        .map(to_chord)
        .fold(f32::INFINITY, f32::min)
}

/// The current curve in a few points, seen along the axis in which it is thinnest.
struct Sketch {
    points: Vec<Point<3>>,
    centre: Point<3>,
    size: Point<3>,
    axes: [usize; 2],
}

impl Sketch {
    fn of(state: &State) -> Option<Self> {
        let curve = state.curve(state.current?)?;
        let ([from, to], [low, high]) = (curve.domain(), curve.bounds());
        let at = |k: usize| curve.point(from + (to - from) * k as f64 / THUMBNAIL_POINTS as f64);
        let size = high - low;
        let axes = [[1, 2], [0, 2], [0, 1]].into_iter().max_by(|a, b| {
            let area = |[x, y]: [usize; 2]| size[x] * size[y];
            area(*a).total_cmp(&area(*b))
        })?;
        Some(Self {
            points: (0..=THUMBNAIL_POINTS).map(at).collect(),
            centre: low.lerp(high, 0.5),
            size,
            axes,
        })
    }

    fn place(&self, point: Point<3>, frame: Rect) -> Pos2 {
        let [x, y] = self.axes;
        let span = f64::max(
            self.size[x] / f64::from(frame.width()),
            self.size[y] / f64::from(frame.height()),
        );
        let offset = (point - self.centre) / span.max(f64::MIN_POSITIVE);
        frame.clamp(frame.center() + vec2(offset[x] as f32, -offset[y] as f32))
    }
}
