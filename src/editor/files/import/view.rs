//! The import dialog's settings and its preview.

use eframe::egui::{Grid, RichText, ScrollArea, TextWrapMode, Ui};
use encoding_rs::Encoding;

use super::draft::Sheet;
use super::{Arrival, Destination};
use crate::document::excerpt;
use crate::editor::canvas::AXES;
use crate::editor::files::dialog::{self, BODY_HEIGHT, Dialog};
use crate::editor::widgets::form::{Choice, choose, list};
use crate::editor::widgets::number::counted;
use crate::editor::widgets::theme::{self, Palette};
use crate::editor::widgets::wording::worded;
use crate::formats::ReadOptions;
use crate::formats::read::BlankRows;
use crate::formats::read::table::{Decimal, Separator};
use crate::message::Message;

/// A cell is cut to this many characters, and a line that has not been split to four times as many.
const CELL_LIMIT: usize = 22;
const FOUND: [&str; 2] = ["Automatic", "Found from the content"];

const SEPARATORS: [Choice<Option<Separator>>; 6] = [
    (None, FOUND[0], FOUND[1]),
    (Some(Separator::Mark(',')), "Comma", "1,2"),
    (Some(Separator::Mark(';')), "Semicolon", "1;2"),
    (
        Some(Separator::Mark('\t')),
        "Tab",
        "As spreadsheets copy their cells",
    ),
    (Some(Separator::Mark('|')), "Bar", "1|2"),
    (
        Some(Separator::Spaces),
        "Spaces",
        "Any run of spaces and tabs",
    ),
];

const DECIMALS: [Choice<Option<Decimal>>; 3] = [
    (None, FOUND[0], FOUND[1]),
    (Some(Decimal::Point), "Point", "1.5 is one and a half"),
    (Some(Decimal::Comma), "Comma", "1,5 is one and a half"),
];

const BLANK_ROWS: [Choice<Option<BlankRows>>; 3] = [
    (
        None,
        FOUND[0],
        "Blocks that do not continue one another are separate curves",
    ),
    (
        Some(BlankRows::Skip),
        "Skip",
        "The curve goes on after an empty row",
    ),
    (
        Some(BlankRows::Split),
        "Start a new curve",
        "Each block is a curve of its own",
    ),
];

fn encodings() -> Vec<Choice<Option<&'static Encoding>>> {
    use encoding_rs::*;
    let known = [
        (UTF_8, "Unicode"),
        (UTF_16LE, "Unicode, as Windows saves it"),
        (WINDOWS_1252, "Western European"),
        (WINDOWS_1250, "Central European"),
        (WINDOWS_1251, "Cyrillic"),
        (IBM866, "Cyrillic, from DOS"),
        (KOI8_U, "Cyrillic, from Unix"),
        (WINDOWS_1253, "Greek"),
        (WINDOWS_1254, "Turkish"),
        (SHIFT_JIS, "Japanese"),
        (GBK, "Simplified Chinese"),
        (BIG5, "Traditional Chinese"),
        (EUC_KR, "Korean"),
    ];
    let known = known.map(|(encoding, tip)| (Some(encoding), encoding.name(), tip));
    std::iter::once((None, FOUND[0], FOUND[1]))
        .chain(known)
        .collect()
}

impl Dialog for Arrival {
    fn title(&self) -> String {
        if self.input.path.is_some() {
            format!("{} {}", self.verb(), self.input.name)
        } else {
            "Paste cells".into()
        }
    }

    fn verb(&self) -> &'static str {
        match self.destination {
            Destination::Launch | Destination::Open => "Open",
            Destination::Import => "Import",
            Destination::Paste => "Paste",
        }
    }

    fn can_accept(&self) -> bool {
        self.is_fresh() && self.draft.import.is_ok()
    }

    fn settings(&mut self, ui: &mut Ui) {
        if self.sheets.len() > 1 {
            sheets(ui, &self.sheets, self.draft.sheet_index, &mut self.options);
        }
        if let Some(sheet) = &self.draft.sheet {
            columns(ui, sheet, &mut self.options);
            let tip = "What an empty row between the points means";
            choose(
                ui,
                "Empty rows",
                tip,
                &mut self.options.blank_rows,
                &BLANK_ROWS,
            );
            let ReadOptions {
                separator,
                decimal,
                encoding,
                ..
            } = &mut self.options;
            let before = *separator;
            let is_text = self.sheets.is_empty();
            if is_text {
                choose(
                    ui,
                    "Separator",
                    "The separator between the cells of a row",
                    separator,
                    &SEPARATORS,
                );
            }
            choose(
                ui,
                "Decimal mark",
                "What comes before a number's fraction",
                decimal,
                &DECIMALS,
            );
            if is_text
                && self.input.path.is_some()
                && (!self.input.bytes.is_ascii() || self.input.bytes.contains(&0))
            {
                choose(
                    ui,
                    "Encoding",
                    "Choose another if the names look wrong",
                    encoding,
                    &encodings(),
                );
            }
            if *separator != before {
                self.options.columns = None;
            }
        } else if self.sheets.is_empty() {
            self.joining(ui);
        }
        self.sizing(ui);
    }

    fn preview(&self, ui: &mut Ui) {
        ui.multiply_opacity(if self.is_fresh() {
            1.0
        } else {
            theme::STALE_OPACITY
        });
        let mut height = BODY_HEIGHT;
        if let Some(sheet) = &self.draft.sheet {
            height = (height - ui.spacing().item_spacing.y) / 2.0;
            dialog::well(ui, height, |ui| rows(ui, sheet));
        }
        dialog::well(ui, height, |ui| {
            self.draft.sketch.show(ui, self.unit().unwrap_or_default())
        });
    }

    fn summary(&self) -> String {
        match self.draft.joined {
            _ if !self.is_fresh() => "Reading…".into(),
            Some(count) => format!(
                "{}, which can be joined into {}",
                self.draft.summary,
                counted(count, "curve")
            ),
            None => self.draft.summary.clone(),
        }
    }

    fn error(&self) -> Option<&str> {
        self.draft.import.as_ref().err().map(String::as_str)
    }

    fn warnings(&self) -> Vec<String> {
        self.draft.import.as_ref().map_or(Vec::new(), |import| {
            let stands = |warning: &&Message| !(self.unit.is_some() && warning.doubts_unit());
            import.warnings.iter().filter(stands).map(worded).collect()
        })
    }
}

/// The list of a workbook's sheets. Another sheet has other columns.
fn sheets(ui: &mut Ui, names: &[String], read: Option<usize>, options: &mut ReadOptions) {
    let asked = names
        .iter()
        .position(|name| Some(name) == options.sheet.as_ref());
    let shown = asked.or(read).unwrap_or(0);
    let mut chosen = shown;
    list(
        ui,
        "Sheet",
        "The sheet that holds the points",
        &excerpt(&names[shown], CELL_LIMIT),
        |ui| {
            for (index, name) in names.iter().enumerate() {
                ui.selectable_value(&mut chosen, index, excerpt(name, CELL_LIMIT));
            }
        },
    );
    if chosen != shown {
        (options.sheet, options.columns) = (Some(names[chosen].clone()), None);
    }
}

/// A list for each axis. Giving one axis another's column swaps the two.
fn columns(ui: &mut Ui, sheet: &Sheet, options: &mut ReadOptions) {
    let name = |column: Option<usize>, axis: usize| match column
        .and_then(|column| sheet.headers.get(column))
    {
        Some(header) => heading(header),
        None => (if axis == 2 { "None" } else { "Choose…" }).to_owned(),
    };
    for (axis, letter) in AXES.into_iter().enumerate() {
        let tip = format!("The column that holds each point's {letter}");
        let mut column = sheet.columns[axis];
        list(
            ui,
            &format!("Column for {letter}"),
            &tip,
            &name(column, axis),
            |ui| {
                for choice in (axis == 2)
                    .then_some(None)
                    .into_iter()
                    .chain((0..sheet.headers.len()).map(Some))
                {
                    ui.selectable_value(&mut column, choice, name(choice, axis));
                }
            },
        );
        if column != sheet.columns[axis] {
            let chosen = assigned(sheet.columns, axis, column);
            options.columns = Some(
                chosen
                    .iter()
                    .flatten()
                    .map(|column| (column + 1).to_string())
                    .collect(),
            );
        }
    }
}

/// The columns once `axis` has `column`. If x or y is left with none, it gets the first that is free.
fn assigned(
    mut columns: [Option<usize>; 3],
    axis: usize,
    column: Option<usize>,
) -> [Option<usize>; 3] {
    if let Some(other) = columns
        .iter()
        .position(|own| own.is_some() && *own == column)
    {
        columns[other] = columns[axis];
    }
    columns[axis] = column;
    for axis in 0..2 {
        columns[axis] =
            columns[axis].or((0..AXES.len()).find(|&free| !columns.contains(&Some(free))));
    }
    columns
}

fn heading(header: &str) -> String {
    if header.parse::<usize>().is_ok() {
        format!("Column {header}")
    } else {
        excerpt(header, CELL_LIMIT)
    }
}

/// The first rows, with the chosen columns standing out.
fn rows(ui: &mut Ui, sheet: &Sheet) {
    let accent = Palette::of(ui.visuals()).accent;
    let axis = |column: usize| sheet.columns.iter().position(|own| *own == Some(column));
    let limit = if sheet.headers.is_empty() {
        4 * CELL_LIMIT
    } else {
        CELL_LIMIT
    };
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    ScrollArea::both()
        .id_salt("rows")
        .auto_shrink(false)
        .show(ui, |ui| {
            let grid = Grid::new("rows").striped(true).min_row_height(0.0);
            grid.spacing([2.0 * theme::WIDE_GAP, theme::GAP / 2.0])
                .show(ui, |ui| {
                    for (column, header) in sheet.headers.iter().enumerate() {
                        ui.label(match axis(column) {
                            Some(axis) => {
                                RichText::new(format!("{}: {}", AXES[axis], heading(header)))
                                    .color(accent)
                            }
                            None => RichText::new(heading(header)).weak(),
                        });
                    }
                    ui.end_row();
                    for row in &sheet.rows {
                        for (column, cell) in
                            row.iter().enumerate().take(sheet.headers.len().max(1))
                        {
                            let text = RichText::new(excerpt(cell, limit)).monospace();
                            ui.label(if axis(column).is_some() {
                                text
                            } else {
                                text.weak()
                            });
                        }
                        ui.end_row();
                    }
                });
        });
}
