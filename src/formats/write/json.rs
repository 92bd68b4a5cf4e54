//! Results as JSON, with a curve to a line. The records borrow from the outcome, so no point is copied.

use std::io::{self, Write};

use serde::Serialize;

use super::cut_list::cut_lists;
use super::options::WriteOptions;
use crate::document::Document;
use crate::job::Outcome;
use crate::job::record::RecordStyle;

#[derive(Serialize)]
struct CurveRecord<'a, A> {
    curve: usize,
    name: &'a str,
    #[serde(flatten)]
    answer: Option<A>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

/// Writes the curves themselves as a document, in the oldest version that holds them.
pub(super) fn write_document(outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let entries = outcome.answered().filter_map(|(_, answer)| answer.entry());
    let document = Document {
        units: outcome.units.clone(),
        page: outcome.page,
        curves: entries.cloned().collect(),
        ..Document::default()
    };
    out.write_all(document.to_compatible_json().as_bytes())
}

pub(super) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"{\"units\":")?;
    serde_json::to_writer(&mut *out, &outcome.units)?;
    out.write_all(b",\"curves\":[")?;
    let lists = if outcome.lists_parts() {
        cut_lists(outcome, options)
    } else {
        Vec::new()
    };
    for (position, curve) in outcome.curves.iter().enumerate() {
        out.write_all(if position == 0 { b"\n" } else { b",\n" })?;
        let style = RecordStyle {
            closed: curve.closed,
            dimension: curve.dimension,
            details: options.details,
            parts: lists.get(position).map_or(&[], Vec::as_slice),
        };
        let record = CurveRecord {
            curve: curve.index + 1,
            name: &curve.name,
            answer: curve
                .answer
                .as_ref()
                .ok()
                .map(|answer| answer.record(style)),
            error: curve.answer.as_ref().err().map(ToString::to_string),
            warnings: curve.warnings.iter().map(ToString::to_string).collect(),
        };
        serde_json::to_writer(&mut *out, &record)?;
    }
    out.write_all(b"\n]}\n")
}
