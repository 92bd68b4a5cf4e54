//! The words and figures of a template's cut list.

use std::collections::BTreeMap;

use super::scene::Scene;
use super::text;
use crate::divide::Part;
use crate::divide::cut_list::{ANGLE_DECIMALS, fixed, kind_name};
use crate::formats::write::drawing::{Drawing, Figure};
use crate::formats::write::error::WriteError;
use crate::number::{counted, grouped};

/// These take about 500 pages.
const MOST_ROWS: usize = 25_000;
/// The width of a name in a row, in sizes of the font.
const NAME_WIDTH: f64 = 14.0;

/// A row for each kind of part.
#[derive(Default)]
pub(super) struct Table {
    /// How many parts and holes there are, and what else must be known of them.
    pub summary: Vec<String>,
    pub headings: Vec<String>,
    /// The cells under the headings, and which parts are of the kind.
    pub rows: Vec<(Vec<String>, String)>,
}

impl Table {
    /// The chords between holes are no parts, unless they have a width or `wanted` says so.
    pub fn of(drawing: &Drawing, scene: &Scene, wanted: bool) -> Result<Self, WriteError> {
        let mut table = Self::default();
        if drawing.figures.iter().any(|figure| figure.dimension == 3) {
            let note = "Curves in space are drawn as seen from above. Lengths that are written out are true.";
            table.summary.push(note.to_owned());
        }
        let mut kinds: BTreeMap<usize, Vec<(&Figure, &Part)>> = BTreeMap::new();
        for figure in &drawing.figures {
            let list = figure.cut_list.as_ref();
            let list = list.filter(|list| wanted || figure.hole.is_none() || list.width.is_some());
            for part in list.iter().flat_map(|list| &list.parts) {
                kinds.entry(part.kind).or_default().push((figure, part));
            }
            if kinds.len() > MOST_ROWS {
                return Err(WriteError::Refused(format!(
                    "the cut list would have more than {} rows: divide into fewer parts, or write the cut list as CSV",
                    grouped(MOST_ROWS)
                )));
            }
            table.summary.extend(holes(figure, scene));
        }
        let parts = || kinds.values().flatten();
        if kinds.is_empty() {
            return Ok(table);
        }
        let total = scene.length(scene.scale * parts().map(|(_, part)| part.length).sum::<f64>());
        let width = |figure: &Figure| figure.cut_list.as_ref()?.width;
        let first_width = parts().next().and_then(|(figure, _)| width(figure));
        let widths_differ = parts().any(|(figure, _)| width(figure) != first_width);
        let wide = first_width.filter(|_| !widths_differ);
        let wide = wide.map(|width| format!(", {} wide", scene.length(scene.scale * width)));
        table.summary.push(format!(
            "{} of {}{}. Their centre lines add up to {total}.",
            counted(parts().count(), "part"),
            counted(kinds.len(), "kind"),
            wide.unwrap_or_default()
        ));

        let has_edges = parts().any(|(_, part)| part.edges.is_some());
        let has_twist = parts().any(|(_, part)| part.twist.is_some());
        let angle = |angle: f64| fixed(angle, ANGLE_DECIMALS) + "°";
        for (kind, members) in &kinds {
            let (figure, part) = members[0];
            let length = |length: f64| Some(figure.cut_list.as_ref()?.length_text(length));
            let edge = |side: usize| length(part.edges?[side]);
            let columns = [
                (true, "Kind", Some(kind_name(*kind))),
                (true, "Count", Some(grouped(members.len()))),
                (true, "Length", length(part.length)),
                (widths_differ, "Width", width(figure).and_then(length)),
                (true, "Start mitre", Some(angle(part.mitre_start))),
                (true, "End mitre", Some(angle(part.mitre_end))),
                (has_edges, "Left edge", edge(0)),
                (has_edges, "Right edge", edge(1)),
                (has_twist, "Twist", part.twist.map(angle)),
            ];
            let shown = columns.into_iter().filter(|(shown, ..)| *shown);
            let cells =
                shown.map(|(_, heading, cell)| (heading.to_owned(), cell.unwrap_or_default()));
            let (headings, cells) = cells.unzip();
            table.headings = headings;
            table
                .rows
                .push((cells, numbers(members, scene.subjects.len() > 1)));
        }
        Ok(table)
    }
}

fn holes(figure: &Figure, scene: &Scene) -> Option<String> {
    let length = |length: f64| scene.length(scene.scale * length);
    let diameter = length(figure.hole?);
    let chords = figure
        .cut_list
        .iter()
        .flat_map(|list| &list.parts)
        .map(|part| part.length);
    let ends = [f64::min, f64::max].map(|pick| chords.clone().reduce(pick).map(length));
    let apart = match ends {
        [Some(least), Some(most)] if least != most => format!(", from {least} to {most} apart"),
        [Some(chord), _] => format!(", {chord} apart"),
        _ => String::new(),
    };
    let name = text::elided(figure.name, 1.0, 5.0 * NAME_WIDTH);
    let count = counted(figure.markers.len(), "hole");
    Some(format!("{name}: {count} of {diameter}{apart}."))
}

/// Such as `arch: 1–4, 7; sill: 2`.
fn numbers(members: &[(&Figure, &Part)], named: bool) -> String {
    let of_curve = |members: &[(&Figure, &Part)]| {
        let runs = members.chunk_by(|(_, a), (_, b)| a.number + 1 == b.number);
        let runs = runs.map(|run| match run {
            [(_, first), .., (_, last)] => format!("{}–{}", first.number, last.number),
            _ => run[0].1.number.to_string(),
        });
        let Figure { name, number, .. } = members[0].0;
        let name = named.then(|| match text::elided(name, 1.0, NAME_WIDTH) {
            whole if whole == *name => whole + ": ",
            // Long names may well begin alike.
            start => format!("{start} (curve {number}): "),
        });
        name.unwrap_or_default() + &runs.collect::<Vec<_>>().join(", ")
    };
    let curves = members.chunk_by(|(a, _), (b, _)| a.number == b.number);
    curves.map(of_curve).collect::<Vec<_>>().join("; ")
}
