//! The import dialog's settings for joining a drawing's pieces, and for its true size.

use eframe::egui::{Label, RichText, Ui};

use super::Arrival;
use crate::document::excerpt;
use crate::editor::files::dialog;
use crate::editor::widgets::form::{Choice, choose, length_field, list, named_field};
use crate::editor::widgets::number::{short, significant};
use crate::formats::{Unit, millimetres_per_unit};

const PIXELS_PER_INCH: [Choice<Option<f64>>; 4] = [
    (
        None,
        "Automatic",
        "96, unless the file names a program that counts otherwise",
    ),
    (
        Some(96.0),
        "96 (browsers)",
        "As browsers, Figma and today's Inkscape count them",
    ),
    (Some(72.0), "72 (Illustrator)", "As Illustrator counts them"),
    (
        Some(90.0),
        "90 (old Inkscape)",
        "As Inkscape counted them up to version 0.91",
    ),
];

/// The digits of a size, which are enough to check it against a drawing.
const DIGITS: usize = 5;

impl Arrival {
    pub(super) fn joining(&mut self, ui: &mut Ui) {
        let tip =
            "Make one curve of pieces that meet end to end, so that an outline divides as a whole";
        dialog::tick(
            ui,
            ["Pieces", "Join those that touch"],
            tip,
            &mut self.options.join,
        );
        let unit = self.unit().unwrap_or_default().to_owned();
        if !self.options.join {
            self.options.join_gap = None;
        }
        if let Some(gap) = &mut self.options.join_gap {
            named_field(
                ui,
                "Gaps up to",
                "Ends this far apart are joined",
                length_field(gap, &unit),
            );
            ui.end_row();
        }
        if let Some(gap) = self
            .draft
            .closing_gap
            .filter(|gap| Some(*gap) > self.options.join_gap)
        {
            ui.label("Open ends");
            let label = format!("Close gaps to {} {unit}", short(gap));
            if ui
                .button(label.trim_end())
                .on_hover_text("Join the ends that are ringed in the picture")
                .clicked()
            {
                (self.options.join, self.options.join_gap) = (true, Some(gap));
            }
            ui.end_row();
        }
    }

    pub(super) fn sizing(&mut self, ui: &mut Ui) {
        let own = self.own_unit().map_or("None".into(), |own| {
            format!("{} (from the file)", excerpt(own, 10))
        });
        let shown = self.unit.map_or(own.as_str(), |unit| unit.symbol());
        let tip = "The unit that the numbers are in. Choosing another changes no number.";
        list(ui, "Unit", tip, shown, |ui| {
            for (unit, name, _) in dialog::units_or([""; 2]) {
                ui.selectable_value(
                    &mut self.unit,
                    unit,
                    if unit.is_some() { name } else { &own },
                );
            }
        });
        if self.unit().and_then(Unit::named) == Some(Unit::PX) {
            let tip = "How large a pixel is, when the curves are converted to a physical unit";
            choose(
                ui,
                "Pixels per inch",
                tip,
                &mut self.options.pixels_per_inch,
                &PIXELS_PER_INCH,
            );
        }
        if let Some(size) = self.size() {
            ui.label("Size");
            ui.add(Label::new(RichText::new(size).strong()).wrap())
                .on_hover_text("The width and the height of the visible curves");
            ui.end_row();
        }
    }

    /// The width and the height in their physical unit, or in millimetres for pixels.
    fn size(&self) -> Option<String> {
        let (extent, unit) = (self.draft.sketch.extent?, self.unit());
        let page = self.draft.import.as_ref().ok()?.document.page.as_ref();
        let (factor, unit) = match millimetres_per_unit(unit, page) {
            Some(factor) if unit.and_then(Unit::named) == Some(Unit::PX) => (factor, "mm"),
            _ => (1.0, unit.unwrap_or_default()),
        };
        let [width, height] = extent.map(|length| significant(length * factor, DIGITS));
        Some(format!("{width} × {height} {unit}").trim_end().to_owned())
    }
}
