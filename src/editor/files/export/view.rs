//! The export dialog's settings and its preview.

use eframe::egui::{Label, RichText, ScrollArea, TextStyle, Ui};

use super::preview::Preview;
use super::{Exporter, Order, divide_settings, has_arcs, has_points, lacks_unit, template};
use crate::editor::files::dialog::{self, BODY_HEIGHT, Dialog, tick};
use crate::editor::model::state::State;
use crate::editor::widgets::form::{Choice, choose};
use crate::editor::widgets::theme;
use crate::formats::{Format, Separator, Unit, WriteOptions};
use crate::job::Task;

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
    /// The picture and the first lines of the file.
    fn wells(&self, ui: &mut Ui, mut height: f32) {
        let latest = self
            .exporter
            .writing
            .reply()
            .and_then(|reply| reply.result.as_ref().ok());
        let Some(Preview {
            lines,
            sketch,
            sheets,
            unit,
            ..
        }) = latest.filter(|shown| {
            (!shown.lines.is_empty() || shown.sheets.is_some()) && self.error().is_none()
        })
        else {
            let text = if self.error().is_some() {
                "Nothing can be written yet"
            } else {
                "Working…"
            };
            return dialog::well(ui, height, |ui| {
                drop(ui.centered_and_justified(|ui| ui.weak(text)))
            });
        };
        ui.multiply_opacity(if self.fresh().is_some() {
            1.0
        } else {
            theme::STALE_OPACITY
        });
        if let Some(map) = sheets {
            return dialog::well(ui, height, |ui| template::show(ui, map));
        }
        if let Some(sketch) = sketch {
            height = (height - ui.spacing().item_spacing.y) / 2.0;
            dialog::well(ui, height, |ui| sketch.show(ui, unit));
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
        if self.exporter.of_curves {
            "Export the curves"
        } else {
            "Export the result"
        }
        .into()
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
                making,
                of_curves,
                curves,
                ..
            },
        ) = (&self.order.question.task, &mut *self.exporter);
        let format = if *of_curves {
            &mut curves.format
        } else {
            format
        };
        formats(ui, task, format);
        let format = *format;
        let divided = divide_settings(task);
        if divided.is_some() {
            making.show(ui, &self.state.settings().divide, format, self.state.unit());
        }
        let lists_parts = format == Format::Csv && divided.is_some_and(|settings| settings.parts);
        let selected = self.state.selected_curves().len();
        if self.state.document().curves.len() > 1 && selected > 0 {
            let name = match selected {
                1 => "The selected curve",
                _ => "The selected curves",
            };
            let scopes = [
                (true, "All curves", "Every curve that is not hidden"),
                (false, name, "Only what is selected"),
            ];
            choose(ui, "Curves", "Which curves the file is of", all, &scopes);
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
        let units = dialog::units_or(["Same unit", "The numbers stay as they are"]);
        choose(
            ui,
            "Convert to",
            "The unit of the numbers in the file",
            &mut options.units,
            &units,
        );
        match format {
            Format::Csv => csv(ui, options),
            Format::Pdf => template::paper(ui, &mut options.paper),
            Format::Gcode => {
                let unit = options
                    .units
                    .or(options.source_units)
                    .or(Unit::named(self.state.unit()));
                machine.show(ui, unit == Some(Unit::IN));
                if has_arcs(task) {
                    let tip = "Cut arcs as short lines, within the tolerance";
                    tick(ui, ["Moves", "Lines only"], tip, &mut options.lines_only);
                }
            }
            _ if *of_curves => curves.show(
                ui,
                options
                    .source_units
                    .map_or(self.state.unit(), |unit| unit.symbol()),
            ),
            Format::Json | Format::Svg | Format::Dxf => {}
        }
        if !format.is_drawing() && has_points(task) && !lists_parts {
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
        if self.order.format != Format::Gcode {
            return self.wells(ui, BODY_HEIGHT);
        }
        let notes = self.exporter.machine.notes();
        let lines = notes.len() as f32 * ui.text_style_height(&TextStyle::Body);
        ui.scope(|ui| self.wells(ui, BODY_HEIGHT - lines - ui.spacing().item_spacing.y));
        ui.weak(notes.join("\n"));
    }

    fn summary(&self) -> String {
        match (self.fresh(), self.exporter.solving.progress()) {
            _ if self.order.fault.is_some() => String::new(),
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
        let omissions = self
            .order
            .omissions
            .iter()
            .filter(|_| self.order.fault.is_none());
        let previews = self.fresh().into_iter().flatten();
        previews
            .flat_map(|preview| preview.warnings.clone())
            .chain(omissions.cloned())
            .collect()
    }
}

fn formats(ui: &mut Ui, task: &Task, chosen: &mut Format) {
    let tip = |format| match format {
        Format::Csv => "A table, for a spreadsheet",
        Format::Json => "All the figures, for a script",
        Format::Svg => "A drawing at true size",
        Format::Dxf => "A drawing, for a CAD program",
        Format::Pdf => "A template to print at true size, with the cut list",
        Format::Gcode => "A program, for a cutter or a plotter",
    };
    let suited = Format::ALL
        .into_iter()
        .filter(|format| format.suits(task).is_ok())
        // Save writes the curves as a document.
        .filter(|format| format.is_drawing() || !task.contents().curves);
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
    let tip = "Begin with a byte-order mark, without which Excel on Windows garbles µm and other alphabets";
    tick(
        ui,
        ["For Excel", "Byte-order mark"],
        tip,
        &mut options.byte_order_mark,
    );
}
