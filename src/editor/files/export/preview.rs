//! The first lines of an export, for which no more of it is written than they need.

use super::Order;

use crate::editor::files::sketch::Sketch;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::wording::worded;
use crate::formats::write::SheetMap;
use crate::formats::{self, Format};
use crate::job::{Answer, JobWarning, Outcome, Task};

/// Enough to get past a DXF's tables to its curves.
const BYTES: usize = 1 << 15;
/// A line is cut to this many characters, since JSON and SVG can have all their points on one.
const LINE_LIMIT: usize = 240;

#[derive(Default)]
pub struct Preview {
    pub lines: Vec<String>,
    /// The result as a picture, for a format that is a drawing.
    pub sketch: Option<Sketch>,
    /// A template has this in place of lines.
    pub sheets: Option<SheetMap>,
    /// The unit of the file, and so of the picture.
    pub unit: String,
    pub summary: String,
    pub error: Option<String>,
    pub warnings: Vec<String>,
}

impl Preview {
    pub fn failed(error: String) -> Self {
        Self {
            error: Some(error),
            ..Self::default()
        }
    }

    pub fn of(outcome: &Outcome, order: &Order) -> Self {
        let failed: Vec<String> = failures(outcome).collect();
        let written = outcome.curves.len() - failed.len();
        if let (0, Some(first)) = (written, failed.first()) {
            return Self::failed(first.clone());
        }
        // A full slice refuses more, which stops the writer.
        let mut bytes = vec![0; BYTES];
        let mut room = bytes.as_mut_slice();
        let mut sheets = None;
        let ended = match order.format {
            Format::Pdf => SheetMap::of(outcome, &order.options).map(|map| sheets = Some(map)),
            format => formats::write(outcome, format, &order.options, &mut room),
        };
        let length = BYTES - room.len();
        if let Some(error) = ended.as_ref().err().filter(|_| length < BYTES) {
            return Self::failed(worded(error));
        }
        let mut lines: Vec<String> = String::from_utf8_lossy(&bytes[..length])
            .trim_start_matches('\u{feff}')
            .lines()
            .map(shortened)
            .collect();
        if let Some(last) = lines
            .last_mut()
            .filter(|last| ended.is_err() && !last.ends_with('…'))
        {
            *last = "…".into();
        }
        let mut summary = format!("{} as {}", counted(written, "curve"), order.format.name());
        let converted = formats::in_units(outcome, &order.options);
        let converted = converted.as_deref().unwrap_or(outcome);
        let unit = converted.units.clone().unwrap_or_default();
        let task = &order.question.task;
        if task.contents().curves || matches!(task, Task::Flatten(settings) if settings.arcs) {
            let answers: Vec<_> = converted.answered().map(|(_, answer)| answer).collect();
            let accuracy = Answer::summary(&answers, format!(" {unit}").trim_end());
            summary += &format!(" ({})", accuracy.unwrap_or_default());
        }
        if let Some(map) = &sheets {
            summary += &format!(", on {}", map.count);
        }
        if ended.is_err() {
            summary += ", of which the first lines are shown";
        }
        let warnings = failed.first().map(|first| {
            format!(
                "No result for {}, which the file will lack. {first}",
                counted(failed.len(), "curve")
            )
        });
        let too_wide = outcome.curves.iter().find_map(|curve| {
            let mut warnings = curve.warnings.iter();
            let warning = warnings.find(|warning| matches!(warning, JobWarning::TooWide { .. }))?;
            Some(format!("{}: {}", curve.name, worded(warning)))
        });
        let warnings = warnings
            .into_iter()
            .chain(too_wide)
            .chain(
                formats::write_warnings(outcome, order.format, &order.options)
                    .iter()
                    .map(worded),
            )
            .collect();
        let sketch = order
            .format
            .is_drawing()
            .then(|| Sketch::of_outcome(converted));
        Self {
            lines,
            sketch,
            sheets,
            unit,
            summary,
            error: None,
            warnings,
        }
    }
}

fn shortened(line: &str) -> String {
    line.char_indices()
        .nth(LINE_LIMIT)
        .map_or_else(|| line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}

/// Each curve that has no result, and why.
pub fn failures(outcome: &Outcome) -> impl Iterator<Item = String> {
    outcome
        .curves
        .iter()
        .filter_map(|curve| Some(format!("{}: {}", curve.name, curve.answer.as_ref().err()?)))
}
