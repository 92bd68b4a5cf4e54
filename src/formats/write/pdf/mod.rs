//! Results as a PDF template at true size.
//!
//! `document`, `font` and `text` write any PDF. The other files make the template of them.

mod document;
mod font;
mod labels;
mod listing;
mod scene;
mod sheet;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tiling;

use std::collections::BTreeSet;
use std::io::Write;

use super::drawing::Drawing;
use super::error::WriteError;
use super::options::WriteOptions;
use crate::job::Outcome;
use crate::message::Message;
use crate::number::significant;
use document::Document;
use font::Coverage;
use listing::Listing;
use scene::{Item, Scene};
use table::Table;
use tiling::{BAND, MARGIN, MOST_SHEETS, STRIP, Tiling};

/// How many of the characters that are not embedded a warning quotes.
const QUOTED: usize = 8;

fn laid_out<'a>(
    outcome: &'a Outcome,
    options: &WriteOptions,
) -> Result<(Scene<'a>, Tiling, Table), WriteError> {
    let drawing = Drawing::with_cut_lists(outcome, options.decimals);
    let (scene, paper) = (Scene::of(&drawing, options)?, options.paper);
    let pieces = scene.items.iter().flat_map(Item::pieces);
    let tiling = Tiling::best(paper.size(), scene.bounds, pieces).ok_or_else(|| {
        let size = (scene.bounds[1] - scene.bounds[0]) / scene.scale;
        let [width, height] = size.0.map(|side| significant(side, 4));
        WriteError::TooManySheets {
            size: format!("{width} × {height} {}", scene.unit),
            most: MOST_SHEETS,
            paper,
        }
    })?;
    let table = Table::of(&drawing, &scene, outcome.lists_parts())?;
    Ok((scene, tiling, table))
}

pub(super) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (scene, tiling, table) = laid_out(outcome, options)?;
    let (paper, shares) = (options.paper, sheet::shares(&scene, &tiling));
    let mut shares = shares.iter().map(|(cell, share)| (*cell, share));
    let lone = (shares.len() == 1).then(|| shares.next()).flatten();
    let mut document = Document::new(lone.map_or(paper.size(), |_| tiling.page));
    let mut listing = Listing {
        top: paper.size()[1] - MARGIN - 5.0,
        floor: MARGIN + 5.0,
        document: &mut document,
        paper,
    };
    if let Some(share) = lone {
        sheet::draw(listing.document, &scene, &tiling, share);
        listing.floor = MARGIN + STRIP + 2.0;
        let free = scene.bounds[0][1] - tiling.bounds(share.0)[0][1];
        listing.top = MARGIN + STRIP + free.min(tiling.step[1]) - BAND / 5.0;
    } else {
        listing.cover(&scene, &tiling);
    }
    listing.cut_list(&scene, &table);
    for share in shares {
        document.add_page(tiling.page);
        sheet::draw(&mut document, &scene, &tiling, share);
    }
    let title = text::elided(&scene.title, 1.0, 100.0);
    Ok(out.write_all(&document.finish(&title)?)?)
}

/// Such as `12 sheets of A4, landscape`, for an outcome that is in its final unit.
pub(crate) fn sheet_count(outcome: &Outcome, options: &WriteOptions) -> Option<String> {
    let (_, tiling, _) = laid_out(outcome, options).ok()?;
    Some(tiling.described(options.paper))
}

/// Names the characters of the curves' names that the embedded fonts lack.
pub(super) fn font_warnings(outcome: &Outcome) -> impl Iterator<Item = Message> {
    let names = outcome.answered().flat_map(|(curve, _)| curve.name.chars());
    let characters: BTreeSet<char> = names.collect();
    let fates = [
        (
            Coverage::ByReader,
            "show only in a PDF reader that has fonts for Chinese, Japanese or Korean",
        ),
        (Coverage::Missing, "are drawn as boxes"),
    ];
    fates.into_iter().filter_map(move |(coverage, fate)| {
        let mut lacking = characters.iter().filter(|c| Coverage::of(**c) == coverage);
        let mut quoted: Vec<_> = lacking.by_ref().take(QUOTED).map(|c| c.escape_debug().to_string()).collect();
        quoted.extend(lacking.next().map(|_| "…".to_owned()));
        let lacks = |name: &str| name.chars().any(|c| Coverage::of(c) == coverage);
        let (first, _) = outcome.answered().find(|(curve, _)| lacks(&curve.name))?;
        let (first, quoted) = (first.index + 1, quoted.join(" "));
        Some(format!("the template's fonts lack some characters of the names, first in curve {first} ({quoted}): they stay text, but {fate}").into())
    })
}

/// The sheets of a template, for a preview. Lengths are in millimetres.
#[cfg(feature = "gui")]
pub(crate) struct SheetMap {
    /// Each sheet's name, and the least and the greatest corner of its part of the drawing.
    pub sheets: Vec<(String, [crate::Point<2>; 2])>,
    pub lines: Vec<[crate::Point<2>; 2]>,
    /// As [`sheet_count`] has it.
    pub count: String,
}

#[cfg(feature = "gui")]
impl SheetMap {
    /// It is refused for all that the template would be.
    pub fn of(outcome: &Outcome, options: &WriteOptions) -> Result<Self, WriteError> {
        /// A line is within this share of the drawing's size, which is under a pixel.
        const FINENESS: f64 = 2e-3;
        const MOST_LINES: usize = 20_000;
        const STEPS: [f64; 7] = [0.0, 0.17, 0.33, 0.5, 0.67, 0.83, 1.0];
        let outcome = super::convert::in_units(outcome, options)?;
        let (scene, tiling, _) = laid_out(&outcome, options)?;
        let mut lines = Vec::new();
        for piece in scene.sketch(FINENESS * scene.bounds[0].distance(scene.bounds[1])) {
            match piece {
                document::Piece::Line(ends) => lines.push(ends),
                document::Piece::Cubic(points) => {
                    let points = STEPS.map(|u| scene::on_cubic(points, u));
                    lines.extend(points.windows(2).map(|ends| [ends[0], ends[1]]));
                }
            }
        }
        let step = lines.len().div_ceil(MOST_LINES).max(1);
        let sheet = |cell: &tiling::Cell| (tiling::name(*cell), tiling.bounds(*cell));
        Ok(Self {
            sheets: tiling.sheets.iter().map(sheet).collect(),
            lines: lines.into_iter().step_by(step).collect(),
            count: tiling.described(options.paper),
        })
    }
}
