//! The export dialog's settings and its preview.

use eframe::egui::{Label, RichText, ScrollArea, TextStyle, Ui};

use super::preview::Preview;
use super::{Exporter, Order, has_points, lacks_unit};
use crate::editor::files::dialog::{self, BODY_HEIGHT, Dialog, tick};
use crate::editor::model::state::State;
use crate::editor::widgets::form::{Choice, choose};
use crate::editor::widgets::theme;
use crate::formats::{Format, Separator, Unit, WriteOptions};
use crate::job::Task;

const SCOPES: [Choice<bool>; 2] = [
    (true, "All curves", "Every curve of the document"),
    (false, "The selected curve", "The curve being edited"),
];

const SEPARATORS: [Choice<Separator>; 3] = [
    (Separator::Comma, "Comma", "What most programs expect"),
    (
        Separator::Semicolon,
        "Semicolon",
        "What spreadsheets expect where the decimal mark is a comma",
    ),
    (
        Separator::Tab,
        "Tab",
        "Never mistaken for a part of a number",
    ),
];

const DECIMALS: [Choice<bool>; 2] = [(false, "Point", "1.5"), (true, "Comma", "1,5")];

pub struct View<'a> {
    pub exporter: &'a mut Exporter,
    pub state: &'a State,
    pub order: &'a Order,
}

impl View<'_> {
    /// The preview, unless it is of other choices.
    fn fresh(&self) -> Option<&Result<Preview, String>> {
        self.exporter
            .writing
            .reply()
            .filter(|reply| reply.key == *self.order)
            .map(|reply| &reply.result)
    }
}

impl Dialog for View<'_> {
    fn title(&self) -> String {
        "Export the result".into()
    }

    fn verb(&self) -> &'static str {
        "Export"
    }

    /// There is no need to wait for the preview: an export solves for itself if it must.
    fn can_accept(&self) -> bool {
        self.error().is_none()
    }

    fn settings(&mut self, ui: &mut Ui) {
        let (
            task,
            Exporter {
                format,
                all,
                options,
                machine,
                ..
            },
        ) = (&self.order.question.task, &mut *self.exporter);
        formats(ui, task, format);
        if self.state.document().curves.len() > 1 && self.state.current.is_some() {
            choose(ui, "Curves", "Whose results go into the file", all, &SCOPES);
        }
        if lacks_unit(self.state) {
            let none = if self.state.unit().is_empty() {
                "None"
            } else {
                "px"
            };
            let units = dialog::units_or([none, "The numbers have no physical size"]);
            choose(
                ui,
                "Drawn in",
                "The unit that the curves' numbers stand for",
                &mut options.source_units,
                &units,
            );
        }
        let units = dialog::units_or(["ByAddress unit", "The numbers stay as they are"]);
        choose(
            ui,
            "Convert to",
            "The unit of the numbers in the file",
            &mut options.units,
            &units,
        );
        match format {
            Format::Csv => csv(ui, options),
            Format::Gcode => {
                let unit = options
                    .units
                    .or(options.source_units)
                    .or(Unit::named(self.state.unit()));
                machine.show(ui, unit == Some(Unit::IN));
                if matches!(task, Task::Interpolate(_)) {
                    let tip = "Cut arcs as short lines, within the tolerance";
                    tick(ui, ["Moves", "Lines only"], tip, &mut options.lines_only);
                }
            }
            Format::Json | Format::Svg | Format::Dxf => {}
        }
        if !format.is_drawing() && has_points(task) {
            let tip = "Add each point's tangent, curvature and turning angle";
            tick(
                ui,
                ["At each point", "Angles and curvature"],
                tip,
                &mut options.details,
            );
        }
    }

    fn preview(&self, ui: &mut Ui) {
        let latest = self
            .exporter
            .writing
            .reply()
            .and_then(|reply| reply.result.as_ref().ok());
        let Some(Preview { lines, sketch, .. }) =
            latest.filter(|shown| !shown.lines.is_empty() && self.error().is_none())
        else {
            let text = if self.error().is_some() {
                "Nothing can be written yet"
            } else {
                "Working…"
            };
            return dialog::well(ui, BODY_HEIGHT, |ui| {
                drop(ui.centered_and_justified(|ui| ui.weak(text)))
            });
        };
        ui.multiply_opacity(if self.fresh().is_some() {
            1.0
        } else {
            theme::STALE_OPACITY
        });
        let mut height = BODY_HEIGHT;
        if let Some(sketch) = sketch {
            height = (height - ui.spacing().item_spacing.y) / 2.0;
            dialog::well(ui, height, |ui| sketch.show(ui, self.state.unit()));
        }
        dialog::well(ui, height, |ui| {
            ui.spacing_mut().item_spacing.y = theme::GAP / 3.0;
            let area = ScrollArea::both()
                .id_salt(self.order.format.name())
                .auto_shrink(false);
            area.show_rows(
                ui,
                ui.text_style_height(&TextStyle::Monospace),
                lines.len(),
                |ui, rows| {
                    for line in &lines[rows] {
                        ui.add(Label::new(RichText::new(line).monospace()).extend());
                    }
                },
            );
        });
    }

    fn summary(&self) -> String {
        match (self.fresh(), self.exporter.solving.progress()) {
            (Some(preview), _) => preview
                .as_ref()
                .map_or_else(|_| String::new(), |preview| preview.summary.clone()),
            (None, Some(progress)) => format!("Solving, {:.0}%", 100.0 * progress),
            (None, None) => String::new(),
        }
    }

    fn error(&self) -> Option<&str> {
        let written = || {
            self.fresh()?
                .as_ref()
                .map_or_else(|panic| Some(panic.as_str()), |shown| shown.error.as_deref())
        };
        self.order.fault.as_deref().or_else(written)
    }

    fn warnings(&self) -> Vec<String> {
        self.fresh()
            .and_then(|preview| preview.as_ref().ok())
            .map_or(Vec::new(), |preview| preview.warnings.clone())
    }
}

fn formats(ui: &mut Ui, task: &Task, chosen: &mut Format) {
    let tip = |format| match format {
        Format::Csv => "A table, for a spreadsheet",
        Format::Json => "All the figures, for a script",
        Format::Svg => "A drawing at true size",
        Format::Dxf => "A drawing, for a CAD program",
        Format::Gcode => "A program, for a cutter or a plotter",
    };
    let suited = Format::ALL
        .into_iter()
        .filter(|format| format.suits(task).is_ok());
    let choices: Vec<_> = suited
        .map(|format| (format, format.name(), tip(format)))
        .collect();
    choose(ui, "Format", "The kind of file to write", chosen, &choices);
}

/// A comma cannot be both the separator and the decimal mark, so the one chosen last wins.
fn csv(ui: &mut Ui, options: &mut WriteOptions) {
    let mut separator = options.separator();
    choose(
        ui,
        "Separator",
        "What stands between the cells of a row",
        &mut separator,
        &SEPARATORS,
    );
    if separator != options.separator() {
        options.separator = Some(separator).filter(|separator| *separator != Separator::Comma);
        options.decimal_comma &= separator != Separator::Comma;
    }
    choose(
        ui,
        "Decimal mark",
        "What comes before a number's fraction",
        &mut options.decimal_comma,
        &DECIMALS,
    );
}
