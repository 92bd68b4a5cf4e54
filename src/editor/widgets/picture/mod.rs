//! Pictures of the canvas and the charts, for slides and handouts.
//!
//! Each view offers itself as it is drawn. To take one, the pointer is hidden from the window for a few frames, so
//! that nothing is lit, and the view's shapes are copied out of the last of them.

mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::Arc;

use eframe::egui::epaint::ClippedShape;
use eframe::egui::{
    ColorImage, Context, Event, Id, LayerId, Order, Plugin, RawInput, Rect, Shape, Ui,
};
use image::ImageEncoder;
use image::codecs::png::PngEncoder;

use super::theme;

const CANVAS: &str = "Canvas";
/// One frame for the pointer to leave, and one for each step by which linked views follow each other.
const QUIET_FRAMES: u8 = 3;
/// Whatever takes clicks and is at most this many rows high is a button, and not a plot.
const BUTTON_ROWS: f32 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Svg,
    Png,
}

impl Kind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
        }
    }
}

/// A view as it was at one moment.
pub struct Picture {
    title: String,
    area: Rect,
    content: Content,
}

enum Content {
    Shapes(Vec<ClippedShape>),
    /// The whole window, and its pixels for each point.
    Pixels(Arc<ColorImage>, f32),
}

impl Picture {
    pub fn kind(&self) -> Kind {
        if matches!(self.content, Content::Shapes(_)) {
            Kind::Svg
        } else {
            Kind::Png
        }
    }

    /// What follows the document's name in the name of the file, such as `-partition-trees.svg`.
    pub fn ending(&self) -> String {
        let words: Vec<_> = self
            .title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        format!(
            "-{}.{}",
            words.join("-").to_lowercase(),
            self.kind().extension()
        )
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.content {
            Content::Shapes(shapes) => {
                out.write_all(svg::document(&self.title, self.area, shapes).as_bytes())
            }
            Content::Pixels(window, scale) => {
                let span = |axis: usize| {
                    let pixel = |at: f32| ((at * scale).round() as usize).min(window.size[axis]);
                    pixel(self.area.min[axis])..pixel(self.area.max[axis])
                };
                let [width, height] = [0, 1].map(|axis| span(axis).len() as u32);
                let pixels = span(1).flat_map(|y| span(0).map(move |x| window[(x, y)]));
                let bytes: Vec<u8> = pixels
                    .flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()])
                    .collect();
                let colours = image::ExtendedColorType::Rgb8;
                PngEncoder::new(out)
                    .write_image(&bytes, width, height, colours)
                    .map_err(io::Error::other)
            }
        }
    }
}

/// A view that was drawn in this frame.
#[derive(Clone)]
struct View {
    title: String,
    rect: Rect,
    layer: LayerId,
    /// How many shapes the layer held at the offer. A chart's come after that, and the canvas's before.
    mark: usize,
}

impl View {
    /// The part of the window that the picture covers.
    fn area(&self) -> Rect {
        if self.title == CANVAS {
            self.rect
        } else {
            self.rect.expand(theme::GAP)
        }
    }

    /// The view's shapes on a plain ground, less its buttons.
    fn shapes(&self, ui: &Ui) -> Vec<ClippedShape> {
        let (context, ground) = (ui.ctx(), ui.visuals().panel_fill);
        let buttons: Vec<Rect> = context.viewport(|viewport| {
            let widgets = viewport.this_pass.widgets.get_layer(self.layer);
            let clickable =
                widgets.filter(|widget| widget.sense.senses_click() && widget.sense.is_focusable());
            let low =
                clickable.filter(|widget| widget.rect.height() <= BUTTON_ROWS * theme::ROW_HEIGHT);
            low.map(|widget| widget.rect.expand(theme::GAP / 2.0))
                .collect()
        });
        let belongs = |index: usize,
                       ClippedShape {
                           clip_rect, shape, ..
                       }: &ClippedShape| {
            if self.title == CANVAS {
                return index < self.mark && self.rect.expand(1.0).contains_rect(*clip_rect);
            }
            let bounds = shape.visual_bounding_rect().intersect(*clip_rect);
            let on_button = buttons.iter().any(|button| button.contains_rect(bounds));
            index >= self.mark
                && bounds.intersect(self.rect.shrink(1.0)).is_positive()
                && !on_button
        };
        let area = self.area();
        let mut shapes = vec![ClippedShape::new(area, Shape::rect_filled(area, 0, ground))];
        context.graphics(|layers| {
            let all = layers
                .get(self.layer)
                .into_iter()
                .flat_map(|list| list.all_entries())
                .enumerate();
            for (
                _,
                ClippedShape {
                    clip_rect, shape, ..
                },
            ) in all.filter(|(index, shape)| belongs(*index, shape))
            {
                shapes.push(ClippedShape::new(clip_rect.intersect(area), shape.clone()));
            }
        });
        shapes
    }

    fn picture(&self, content: Content) -> Picture {
        Picture {
            title: self.title.clone(),
            area: self.area(),
            content,
        }
    }

    /// Drawn again on top, the view hides its own buttons and any menu that is still fading.
    fn draw_on_top(&self, ui: &Ui) {
        let top = ui
            .ctx()
            .layer_painter(LayerId::new(Order::Debug, Id::unique("picture")));
        for ClippedShape {
            clip_rect, shape, ..
        } in self.shapes(ui)
        {
            top.with_clip_rect(clip_rect).add(shape);
        }
    }

    fn ask_for_pixels(&self, context: &Context) {
        let (view, scale, later) = (self.clone(), context.pixels_per_point(), context.clone());
        context.request_screenshot(move |window| {
            later.with_plugin(|camera: &mut Camera| {
                camera.taken = Some(view.picture(Content::Pixels(window, scale)))
            });
            later.request_repaint();
        });
    }
}

struct Wish {
    title: String,
    kind: Kind,
    frames_left: u8,
}

#[derive(Default)]
struct Camera {
    views: Vec<View>,
    /// The last frame's views, for the menu, which is drawn before them.
    titles: Vec<String>,
    wish: Option<Wish>,
    taken: Option<Picture>,
}

impl Plugin for Camera {
    fn debug_name(&self) -> &'static str {
        "camera"
    }

    fn input_hook(&mut self, _context: &Context, input: &mut RawInput) {
        if self.wish.is_some() {
            input
                .events
                .retain(|event| !matches!(event, Event::PointerMoved(_)));
            input.events.push(Event::PointerGone);
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let views = std::mem::take(&mut self.views);
        if let Some(wish) = &mut self.wish {
            wish.frames_left -= 1;
            ui.ctx().request_repaint();
        }
        if let Some(Wish {
            title,
            kind,
            frames_left,
        }) = &self.wish
            && let Some(view) = views.iter().find(|view| view.title == *title)
        {
            match (kind, frames_left) {
                (Kind::Svg, 0) => self.taken = Some(view.picture(Content::Shapes(view.shapes(ui)))),
                // The window's pixels are read in the frame after the one that asks for them.
                (Kind::Png, 1) => view.ask_for_pixels(ui.ctx()),
                (Kind::Png, 0) => view.draw_on_top(ui),
                _ => {}
            }
        }
        self.wish.take_if(|wish| wish.frames_left == 0);
        self.titles = views.into_iter().map(|view| view.title).collect();
        self.titles.sort_by_key(|title| title != CANVAS);
    }
}

pub fn install(context: &Context) {
    context.add_plugin(Camera::default());
}

fn offer(ui: &Ui, title: &str, rect: Rect) {
    let layer = ui.layer_id();
    let mark = ui
        .ctx()
        .graphics(|layers| layers.get(layer).map_or(0, |list| list.all_entries().len()));
    ui.ctx().with_plugin(|camera: &mut Camera| {
        camera.views.push(View {
            title: title.to_owned(),
            rect,
            layer,
            mark,
        })
    });
}

/// Offers the chart that is about to fill the rest of `ui`.
pub fn offer_chart(ui: &Ui, title: &str) {
    offer(ui, title, ui.available_rect_before_wrap());
}

/// Offers what has been painted on the canvas so far. The controls that float over it come later.
pub fn offer_canvas(ui: &Ui, rect: Rect) {
    offer(ui, CANVAS, rect);
}

/// The entries of a menu: each view on the screen, in each format.
pub fn menu(ui: &mut Ui) {
    let kinds = [
        (
            Kind::Svg,
            "SVG",
            "Lines and text that stay sharp at any size. A picture for tracing is left out.",
        ),
        (Kind::Png, "PNG", "The pixels as they are on the screen"),
    ];
    let titles = ui
        .ctx()
        .with_plugin(|camera: &mut Camera| camera.titles.clone())
        .unwrap_or_default();
    for (index, title) in titles.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for (kind, name, tip) in kinds {
            if ui
                .button(format!("{title} as {name}…"))
                .on_hover_text(tip)
                .clicked()
            {
                let wish = Wish {
                    title: title.clone(),
                    kind,
                    frames_left: QUIET_FRAMES + 1,
                };
                ui.ctx()
                    .with_plugin(|camera: &mut Camera| camera.wish = Some(wish));
            }
        }
    }
}

/// The picture that the user asked for, once it is ready.
pub fn take(context: &Context) -> Option<Picture> {
    context
        .with_plugin(|camera: &mut Camera| camera.taken.take())
        .flatten()
}
