//! A picture behind the curves, for tracing. It belongs to the window: no document holds it or names its file.

use std::path::{Path, PathBuf};

use eframe::egui::epaint::Vertex;
use eframe::egui::{
    Align2, Color32, ColorImage, Context, DragValue, Grid, Label, Mesh, RichText, Shape, Slider,
    TextureHandle, TextureOptions, Ui, Window, pos2, vec2,
};
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

use super::{Scene, view_id};
use crate::Control;
use crate::Point;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::chooser::{Chooser, Purpose};
use crate::editor::model::state::State;
use crate::editor::widgets::form::length_field;
use crate::editor::widgets::number;
use crate::editor::widgets::theme;

/// These hold a 600 dpi scan of an A4 sheet, and bound the memory that decoding takes.
const MOST_MEGABYTES: u64 = 100;
const MOST_MEGAPIXELS: u64 = 50;
/// A larger picture is scaled down to this many pixels a side, or to what the graphics card takes.
const LONGEST_SIDE: usize = 4096;
/// Faint enough for curves to stand out on it.
const FIRST_OPACITY: f32 = 50.0;
const PANEL_WIDTH: f32 = 230.0;

struct Picture {
    name: String,
    texture: TextureHandle,
    /// The lower left corner.
    corner: Point<3>,
    width: f64,
    /// In per cent.
    opacity: f32,
}

pub(crate) struct Backdrop {
    chooser: Chooser,
    decoding: Worker<String, Result<ColorImage, String>>,
    picture: Option<Picture>,
    panel_open: bool,
}

impl Backdrop {
    pub(super) fn new(context: &Context) -> Self {
        Self {
            chooser: Chooser::new(context),
            decoding: Worker::new(context),
            picture: None,
            panel_open: false,
        }
    }

    pub(crate) fn is_asking(&self) -> bool {
        self.chooser.is_open()
    }

    /// Shows the picture's settings, or asks for a picture if there is none.
    pub(crate) fn open(&mut self, system_dialogs: bool) {
        self.chooser.system_dialogs &= system_dialogs;
        self.panel_open = true;
        if self.picture.is_none() {
            self.chooser.ask(Purpose::Backdrop, PathBuf::new());
        }
    }

    pub(super) fn update(&mut self, context: &Context, state: &mut State) {
        if let Some((_, path)) = self.chooser.update(context) {
            let side = LONGEST_SIDE.min(context.input(|input| input.max_texture_side)) as u32;
            let name = path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
            state.notify(format!("Reading {name}…"));
            self.decoding.request(name, DecodePicture { path, side });
        }
        self.decoding.receive();
        let view: super::View = context
            .data(|data| data.get_temp(view_id()))
            .unwrap_or_default();
        if let Some(reply) = self.decoding.take() {
            match reply.result.flatten() {
                Ok(image) => {
                    let texture = context.load_texture("backdrop", image, TextureOptions::LINEAR);
                    let (aspect, [across, up]) =
                        (f64::from(texture.aspect_ratio()), view.half_size());
                    let round =
                        |length: f64| number::round_to_power(length, view.last_decimal() + 1);
                    let width =
                        round(1.8 * across.min(up * aspect) / view.scale).max(1.0 / view.scale);
                    let corner = [
                        view.centre[0] - width / 2.0,
                        view.centre[1] - width / aspect / 2.0,
                        0.0,
                    ];
                    state.notify(format!("{} is behind the curves", reply.key));
                    let (name, corner) = (reply.key, Point(corner.map(round)));
                    self.picture = Some(Picture {
                        name,
                        texture,
                        corner,
                        width,
                        opacity: FIRST_OPACITY,
                    });
                }
                Err(cause) => state.complain(format!("{}: {cause}", reply.key)),
            }
        }
        let Some(picture) = &mut self.picture else {
            return;
        };
        let window = Window::new("Picture for tracing")
            .open(&mut self.panel_open)
            .collapsible(false)
            .resizable(false);
        let place = context.content_rect().right_bottom()
            - vec2(theme::GAP, theme::ROW_HEIGHT + theme::WIDE_GAP);
        let shown = window
            .pivot(Align2::RIGHT_BOTTOM)
            .default_pos(place)
            .default_width(PANEL_WIDTH)
            .show(context, |ui| {
                picture.settings(ui, state.unit(), 1.0 / view.scale);
                ui.button("Remove picture")
                    .on_hover_text("Take the picture away. Its file stays.")
                    .clicked()
            });
        if shown.and_then(|shown| shown.inner) == Some(true) {
            self.picture = None;
        }
    }

    pub(super) fn paint(&self, scene: &Scene) {
        let Some(Picture {
            texture,
            corner,
            width,
            opacity,
            ..
        }) = &self.picture
        else {
            return;
        };
        let (height, color) = (
            width / f64::from(texture.aspect_ratio()),
            Color32::WHITE.gamma_multiply(opacity / 100.0),
        );
        let mut mesh = Mesh::with_texture(texture.id());
        for [u, v] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
            let pos = scene.to_screen(*corner + Point([u * width, v * height, 0.0]));
            mesh.vertices.push(Vertex {
                pos,
                uv: pos2(u as f32, 1.0 - v as f32),
                color,
            });
        }
        mesh.indices.extend([0, 1, 2, 1, 2, 3]);
        if mesh.vertices.iter().all(|vertex| vertex.pos.is_finite()) {
            scene.painter.add(Shape::mesh(mesh));
        }
    }
}

impl Picture {
    /// `pixel` is the length that one screen point stands for.
    fn settings(&mut self, ui: &mut Ui, unit: &str, pixel: f64) {
        ui.set_width(PANEL_WIDTH);
        ui.add(Label::new(&self.name).truncate());
        Grid::new("backdrop").num_columns(2).show(ui, |ui| {
            ui.label("Width");
            let width = ui
                .add(length_field(&mut self.width, unit))
                .accessible_name("Picture width");
            width.on_hover_text("The true width of the whole picture. Its height follows.");
            ui.end_row();
            for (value, name) in self.corner.0.iter_mut().zip(["Left edge", "Bottom edge"]) {
                ui.label(name);
                let field = DragValue::new(value)
                    .speed(pixel)
                    .suffix(format!(" {unit}").trim_end().to_owned());
                let field = field
                    .custom_formatter(|value, _| number::short(value))
                    .custom_parser(number::parse);
                let field = ui
                    .add(field)
                    .accessible_name(format!("Picture {}", name.to_lowercase()));
                field.on_hover_text("Drag or type to move the picture");
                ui.end_row();
            }
            ui.label("Opacity");
            let slider = theme::slider(
                ui,
                Slider::new(&mut self.opacity, 0.0..=100.0)
                    .integer()
                    .suffix(" %"),
            );
            slider
                .accessible_name("Picture opacity")
                .on_hover_text("How strongly the picture shows");
            ui.end_row();
        });
        ui.label(
            RichText::new("For this window only: the picture is not saved with the document.")
                .weak(),
        );
    }
}

/// Reads a PNG or a JPEG, the right way up and at most `side` pixels wide and high.
fn decode(path: &Path, side: u32) -> Result<ColorImage, String> {
    let file = std::fs::metadata(path).map_err(|error| error.to_string())?;
    if !file.is_file() {
        return Err("this is not a file".into());
    }
    if file.len() > MOST_MEGABYTES * 1_000_000 {
        return Err(format!(
            "the file is past the limit of {MOST_MEGABYTES} MB for a picture"
        ));
    }
    let explain =
        |error: ImageError| format!("this is no PNG or JPEG picture that can be read ({error})");
    let reader = ImageReader::open(path)
        .and_then(ImageReader::with_guessed_format)
        .map_err(|error| error.to_string())?;
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MOST_MEGAPIXELS * 1_000_000 {
        return Err(format!(
            "{width} × {height} pixels is past the limit of {MOST_MEGAPIXELS} million"
        ));
    }
    let orientation = decoder.orientation().map_err(explain)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    if width.max(height) > side {
        image = image.thumbnail(side, side);
    }
    image.apply_orientation(orientation);
    let pixels = image.into_rgba8();
    Ok(ColorImage::from_rgba_unmultiplied(
        [pixels.width() as usize, pixels.height() as usize],
        &pixels,
    ))
}

/// Reads a picture, and scales it down to at most `side` pixels a side.
struct DecodePicture {
    path: PathBuf,
    side: u32,
}

impl BackgroundTask for DecodePicture {
    type Answer = Result<ColorImage, String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        decode(&self.path, self.side)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_is_scaled_down_to_fit_and_a_vast_one_is_refused_unread() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scan.jpg");
        image::RgbImage::new(64, 32).save(&path).unwrap();
        assert_eq!(decode(&path, 16).unwrap().size, [16, 8]);

        let mut bytes = std::fs::read(&path).unwrap();
        let frame = bytes
            .windows(2)
            .position(|marker| marker == [0xff, 0xc0])
            .unwrap();
        bytes[frame + 5..frame + 9].copy_from_slice(&[0x27, 0x10, 0x27, 0x10]);
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(
            decode(&path, 16).unwrap_err(),
            "10000 × 10000 pixels is past the limit of 50 million"
        );
    }
}
