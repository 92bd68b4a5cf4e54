//! A picture behind the curves, for tracing. The document holds it, and the window keeps its texture.

use std::path::PathBuf;

use eframe::egui::epaint::Vertex;
use eframe::egui::{
    Align2, Color32, ColorImage, Context, DragValue, Grid, Id, Label, Mesh, RichText, Shape,
    Slider, TextureHandle, TextureOptions, Ui, Window, pos2, vec2,
};

use super::picture_file::{DecodePicture, LONGEST_SIDE, ReadPicture};
use super::{Scene, view_id};
use crate::Point;
use crate::document::{Picture, PictureData};
use crate::editor::background::worker::Worker;
use crate::editor::chooser::{Chooser, Purpose, file_name};
use crate::editor::model::state::State;
use crate::editor::widgets::form::length_field;
use crate::editor::widgets::number;
use crate::editor::widgets::{refusal, theme};

/// Faint enough for curves to stand out on it.
const FIRST_OPACITY: f64 = 0.5;
const PANEL_WIDTH: f32 = 230.0;

pub(crate) struct Backdrop {
    chooser: Chooser,
    /// Reads the file of this name.
    reading: Worker<String, Result<(PictureData, ColorImage), String>>,
    /// Decodes the picture that a document came with, or that an undo brought back.
    decoding: Worker<PictureData, Result<ColorImage, String>>,
    /// The document's picture.
    picture: Option<Picture>,
    /// What was last sent to be decoded, so that a faulty picture is tried only once.
    tried: Option<PictureData>,
    texture: Option<(PictureData, TextureHandle)>,
    panel_open: bool,
}

impl Backdrop {
    pub(super) fn new(context: &Context) -> Self {
        Self {
            chooser: Chooser::new(context),
            decoding: Worker::new(context),
            reading: Worker::new(context),
            tried: None,
            texture: None,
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

    /// Puts the picture that the user chooses into the document, in the middle of the view.
    fn take_chosen(&mut self, context: &Context, state: &mut State, view: &super::View) {
        if let Some((_, path)) = self.chooser.update(context) {
            let (name, side) = (file_name(&path), longest_side(context));
            state.notify(format!("Reading {name}…"));
            self.reading.request(name, ReadPicture { path, side });
        }
        self.reading.receive();
        let Some(reply) = self.reading.take() else {
            return;
        };
        let (data, image) = match reply.result.flatten() {
            Ok(read) => read,
            Err(cause) => return state.complain(format!("{}: {cause}", reply.key)),
        };
        let texture = context.load_texture("backdrop", image, TextureOptions::LINEAR);
        let (aspect, [across, up]) = (f64::from(texture.aspect_ratio()), view.half_size());
        let round = |length: f64| number::round_to_power(length, view.last_decimal() + 1);
        let width = round(1.8 * across.min(up * aspect) / view.scale).max(1.0 / view.scale);
        let corner = [
            view.centre[0] - width / 2.0,
            view.centre[1] - width / aspect / 2.0,
        ];
        self.texture = Some((data.clone(), texture));
        let picture = Picture {
            name: reply.key.clone(),
            corner: corner.map(round),
            width,
            opacity: FIRST_OPACITY,
            data,
        };
        state.edit("Add picture", |document| document.picture = Some(picture));
        state.notify(format!("{} is behind the curves", reply.key));
    }

    /// Keeps the texture in step with the document.
    fn follow(&mut self, context: &Context, state: &mut State) {
        self.picture.clone_from(&state.document().picture);
        let wanted = self.picture.as_ref().map(|picture| &picture.data);
        self.texture.take_if(|(data, _)| Some(&*data) != wanted);
        let Some(picture) = self.picture.as_ref().filter(|_| self.texture.is_none()) else {
            self.tried = None;
            return;
        };
        if self.tried.as_ref() != Some(&picture.data) {
            let (data, side) = (picture.data.clone(), longest_side(context));
            self.tried = Some(data.clone());
            self.decoding
                .request(data.clone(), DecodePicture { data, side });
        }
        self.decoding.receive();
        let reply = self
            .decoding
            .take()
            .filter(|reply| reply.key == picture.data);
        match reply.map(|reply| reply.result.flatten()) {
            Some(Ok(image)) => {
                let texture = context.load_texture("backdrop", image, TextureOptions::LINEAR);
                self.texture = Some((picture.data.clone(), texture));
            }
            Some(Err(cause)) => state.complain(format!("The picture for tracing: {cause}")),
            None => {}
        }
    }

    pub(super) fn update(&mut self, context: &Context, state: &mut State) {
        let view: super::View = context
            .data(|data| data.get_temp(view_id()))
            .unwrap_or_default();
        self.take_chosen(context, state, &view);
        self.follow(context, state);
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
                settings(ui, picture, state.unit(), 1.0 / view.scale);
                ui.button("Remove picture")
                    .on_hover_text("Take the picture away. Its file stays.")
                    .clicked()
            });
        if shown.and_then(|shown| shown.inner) == Some(true) {
            self.picture = None;
            state.edit("Remove picture", |document| document.picture = None);
        } else if self.picture != state.document().picture {
            state.edit_merged(Id::unique("picture"), "Change picture", |document| {
                document.picture.clone_from(&self.picture)
            });
        }
    }

    pub(super) fn paint(&self, scene: &Scene) {
        let (Some(picture), Some((_, texture))) = (&self.picture, &self.texture) else {
            return;
        };
        let ([left, bottom], width) = (picture.corner, picture.width);
        let height = width / f64::from(texture.aspect_ratio());
        let color = Color32::WHITE.gamma_multiply(picture.opacity as f32);
        let mut mesh = Mesh::with_texture(texture.id());
        for [u, v] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
            let pos = scene.to_screen(Point([left + u * width, bottom + v * height, 0.0]));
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

fn longest_side(context: &Context) -> u32 {
    LONGEST_SIDE.min(context.input(|input| input.max_texture_side) as u32)
}

/// `pixel` is the length that one screen point stands for.
fn settings(ui: &mut Ui, picture: &mut Picture, unit: &str, pixel: f64) {
    ui.set_width(PANEL_WIDTH);
    ui.add(Label::new(&picture.name).truncate());
    Grid::new("backdrop").num_columns(2).show(ui, |ui| {
        ui.label("Width");
        let width = ui
            .add(length_field(&mut picture.width, unit))
            .accessible_name("Picture width");
        width.on_hover_text("The true width of the whole picture. Its height follows.");
        ui.end_row();
        for (value, name) in picture.corner.iter_mut().zip(["Left edge", "Bottom edge"]) {
            ui.label(name);
            let parser = refusal::length_parser(*value, unit);
            let field = DragValue::new(value)
                .update_while_editing(false)
                .speed(pixel)
                .suffix(format!(" {unit}").trim_end().to_owned());
            let field = field
                .custom_formatter(|value, _| number::short(value))
                .custom_parser(parser);
            let field = ui
                .add(field)
                .accessible_name(format!("Picture {}", name.to_lowercase()));
            field.on_hover_text("Drag or type to move the picture");
            ui.end_row();
        }
        ui.label("Opacity");
        let mut percent = (100.0 * picture.opacity).round();
        let slider = theme::slider(
            ui,
            Slider::new(&mut percent, 0.0..=100.0)
                .integer()
                .suffix(" %"),
        );
        if slider.changed() {
            picture.opacity = percent / 100.0;
        }
        slider
            .accessible_name("Picture opacity")
            .on_hover_text("How strongly the picture shows");
        ui.end_row();
    });
    ui.label(RichText::new("It is saved with the document, and is never exported.").weak());
}
