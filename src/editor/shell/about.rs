//! The program's icon, its version, and whose methods it uses.

use eframe::egui::{ColorImage, Context, IconData, Id, Image, Modal, TextureHandle, Vec2};

use crate::editor::widgets::theme;

const ICON_SIZE: f32 = 64.0;
const CREDITS: [(&str, &str); 4] = [
    (
        "Equal chords",
        "Frolov, “Circle-intersection-based equal-chord partitioning algorithm for a planar parametric curve”, 2026",
    ),
    (
        "Flattening",
        "Frolov and Losev, “Modeling of asymptotically optimal piecewise linear interpolation of plane parametric curves”, 2021",
    ),
    (
        "Length",
        "Virchenko, “Recursive method of length evaluation of an arbitrary parametric curve”",
    ),
    (
        "Interpolation",
        "Havrylenko and others, on curves whose curvature changes monotonically",
    ),
];

pub fn icon() -> IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png"))
        .unwrap_or_default()
}

/// The About box, which holds its picture while it is open.
#[derive(Default)]
pub struct About(Option<TextureHandle>);

impl About {
    pub fn open(&mut self, context: &Context) {
        self.0 = Some(context.load_texture("icon", ColorImage::from(icon()), Default::default()));
    }

    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }

    pub fn show(&mut self, context: &Context) {
        let Some(picture) = &self.0 else { return };
        let modal = Modal::new(Id::unique("about"))
            .frame(theme::dialog(context))
            .show(context, |ui| {
                ui.set_width(theme::DIALOG_WIDTH);
                ui.horizontal(|ui| {
                    ui.add(
                        Image::new(picture)
                            .fit_to_exact_size(Vec2::splat(ICON_SIZE))
                            .alt_text("Chordline's icon"),
                    );
                    ui.vertical(|ui| {
                        theme::headline(ui, concat!("Chordline ", env!("CARGO_PKG_VERSION")));
                        ui.label("Divides, flattens, measures and interpolates curves.");
                        ui.weak(concat!("Licence: ", env!("CARGO_PKG_LICENSE")));
                    });
                });
                theme::section(ui, "The methods come from these papers");
                for (job, paper) in CREDITS {
                    ui.strong(job);
                    ui.weak(paper);
                }
                ui.add_space(theme::GAP);
                if ui.button("Close").clicked() {
                    ui.close();
                }
            });
        self.0.take_if(|_| modal.should_close());
    }
}
