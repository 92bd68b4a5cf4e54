//! The page of an SVG file: which part of the plane it shows, and at what size.

use std::io::{self, Write};

use super::drawing::Drawing;
use crate::Point;
use crate::document::Page;
use crate::formats::units::Unit;
use crate::number::exact;

/// The margin of a page that is made to fit, as a share of the drawing's longer side.
const MARGIN: f64 = 0.05;

/// The page for `drawing`, all of which lies within `bounds`.
pub(super) fn choose(drawing: &Drawing, bounds: [Point<2>; 2]) -> Page {
    let sound = |page: &Page| page.size.iter().all(|side| *side > 0.0);
    drawing.page.filter(sound).unwrap_or_else(|| fitted(bounds))
}

/// Writes the start tag of the root element.
pub(super) fn write_root(page: &Page, unit: Option<Unit>, out: &mut dyn Write) -> io::Result<()> {
    let shown = page
        .shown
        .filter(|shown| unit == Some(Unit::PX) && shown.iter().all(|side| *side > 0.0));
    let [width, height] = shown.unwrap_or(page.size).map(|side| true_size(side, unit));
    let view = [page.min, page.size]
        .as_flattened()
        .iter()
        .map(|value| exact(*value))
        .collect::<Vec<_>>()
        .join(" ");
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{view}">"#
    )
}

/// A side of the page, in a unit that SVG knows.
fn true_size(side: f64, unit: Option<Unit>) -> String {
    match unit.filter(|unit| unit.millimetres().is_some()) {
        None => exact(side),
        Some(unit) if matches!(unit.symbol(), "mm" | "cm" | "in") => {
            format!("{}{unit}", exact(side))
        }
        Some(unit) => format!("{}mm", exact(unit.convert(side, Unit::MM))),
    }
}

fn fitted([low, high]: [Point<2>; 2]) -> Page {
    // A vertical line in space is a single point from above.
    let margin = Some(MARGIN * (high - low).magnitude())
        .filter(|margin| *margin > 0.0)
        .unwrap_or(1.0);
    Page {
        min: low.0.map(|value| value - margin),
        size: (high - low).0.map(|side| side + 2.0 * margin),
        ..Page::default()
    }
}
