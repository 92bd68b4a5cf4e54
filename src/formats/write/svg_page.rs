//! The page of an SVG file: which part of the plane it shows, and at what size.

use std::io::{self, Write};

use super::drawing::Drawing;
use crate::Point;
use crate::document::Page;
use crate::formats::units::Unit;
use crate::number::exact;

/// The margin of a page that is made to fit, as a share of the drawing's longer side.
const MARGIN: f64 = 0.05;

/// The room that a grown page leaves round the drawing, as a share of its longer side. A dot's radius is 0.3%.
const CLEARANCE: f64 = 0.01;
/// A drawing may pass the edge by this share of the page's longer side, which is rounding and under half a line's width.
const OVERHANG: f64 = 2e-4;

/// Where a drawing goes in the file.
pub(super) struct Layout {
    /// Its `min` and `size` are the `viewBox`, so y points down.
    pub page: Page,
    /// The sum of a point's y in the model and its y on the page.
    pub mirror: f64,
}

/// The layout for `drawing`, all of which lies within `bounds`.
pub(super) fn choose(drawing: &Drawing, bounds: [Point<2>; 2]) -> Layout {
    let sound = |page: &Page| page.size.iter().all(|side| *side > 0.0);
    let mut page = drawing.page.filter(sound).unwrap_or_else(|| fitted(bounds));
    let in_pixels = drawing.unit == Some(Unit::PX);
    page.shown = page
        .shown
        .filter(|shown| in_pixels && shown.iter().all(|side| *side > 0.0));
    page.pixels_per_inch = page.pixels_per_inch.filter(|_| in_pixels);
    let mirror = 2.0 * page.min[1] + page.size[1];
    if !holds(&page, bounds) && !holds(&page.viewport(), bounds) {
        page = grown(&page, bounds);
        page.min[1] = mirror - (page.min[1] + page.size[1]);
    }
    Layout { page, mirror }
}

fn corners(page: &Page) -> [Point<2>; 2] {
    [Point(page.min), Point(page.min) + Point(page.size)]
}

fn holds(page: &Page, [low, high]: [Point<2>; 2]) -> bool {
    let slack = OVERHANG * page.size[0].max(page.size[1]);
    let [min, max] = corners(page);
    (0..2).all(|axis| low[axis] >= min[axis] - slack && high[axis] <= max[axis] + slack)
}

/// A page at the same scale that holds the old one and `bounds`.
fn grown(page: &Page, bounds: [Point<2>; 2]) -> Page {
    let around = |[low, high]: [Point<2>; 2]| {
        let old = corners(page).into_iter().chain(corners(&page.viewport()));
        Point::bounds(old.chain([low, high])).unwrap_or_default()
    };
    let [low, high] = around(bounds);
    let room = Point([CLEARANCE * (high - low).magnitude(); 2]);
    let [low, high] = around([bounds[0] - room, bounds[1] + room]);
    let (size, scale) = ((high - low).0, page.shown_scale());
    Page {
        min: low.0,
        size,
        shown: page
            .shown
            .map(|_| [0, 1].map(|axis| size[axis] * scale[axis])),
        ..*page
    }
}

/// Writes the start tag of the root element.
pub(super) fn write_root(page: &Page, unit: Option<Unit>, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] = page
        .shown
        .unwrap_or(page.size)
        .map(|side| true_size(side, unit));
    let view = [page.min, page.size]
        .as_flattened()
        .iter()
        .map(|value| exact(*value))
        .collect::<Vec<_>>()
        .join(" ");
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{view}""#
    )?;
    if let Some(fit) = page.fit {
        write!(out, r#" preserveAspectRatio="{fit}""#)?;
    }
    if let Some(count) = page.pixels_per_inch {
        write!(out, r#" data-pixels-per-inch="{}""#, exact(count))?;
    }
    writeln!(out, ">")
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

#[cfg(test)]
mod tests {
    use crate::document::{DivideSettings, Document};
    use crate::formats::{self, Format, ReadOptions, Unit, WriteOptions};
    use crate::job::{self, Request, Task};

    fn opened(text: &str) -> Document {
        let import = formats::read(text.as_bytes(), "a.svg", &ReadOptions::default());
        import.unwrap().document
    }

    /// The SVG of a divided path.
    fn written(root: &str, path: &str, units: Option<Unit>) -> String {
        let document = opened(&format!("<svg {root}><path d='{path}'/></svg>"));
        let request = Request::new(Task::Divide(DivideSettings::default()));
        let outcome = job::run(&document, &request, &crate::Control::default());
        let options = WriteOptions {
            units,
            ..WriteOptions::default()
        };
        let mut out = Vec::new();
        formats::write(&outcome, Format::Svg, &options, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_page_that_holds_its_drawing_is_kept_with_its_fit() {
        let root =
            r#"width="96" height="48" viewBox="0 0 8 8" preserveAspectRatio="xMinYMax meet""#;
        // The second line is beside the `viewBox`, and still on view.
        for path in ["M0 0L8 8", "M0 0L16 8"] {
            assert!(written(root, path, None).contains(root));
        }
        let page = opened(&written(root, "M0 0L8 8", Some(Unit::IN)))
            .page
            .unwrap();
        assert!((page.size[0] - 25.4).abs() + (page.size[1] - 12.7).abs() < 1e-12);
    }

    #[test]
    fn an_outgrown_page_grows_at_its_scale_and_moves_nothing() {
        for (fit, scale) in [
            ("xMidYMid", [6.0; 2]),
            ("xMinYMin slice", [12.0; 2]),
            ("none", [12.0, 6.0]),
        ] {
            let root =
                format!("width='96' height='48' viewBox='0 0 8 8' preserveAspectRatio='{fit}'");
            let text = written(&root, "M1 2L50 -30", None);
            assert!(
                text.contains("M1,2\n") && text.contains("L50,-30"),
                "{text}"
            );
            let page = opened(&text).page.unwrap();
            let [left, top] = page.min;
            let [right, bottom] = [left + page.size[0], top + page.size[1]];
            // A dot's radius is 0.3% of the page.
            assert!(
                left <= 0.0 && bottom >= 8.0 - 1e-12 && right > 50.2 && top < -30.2,
                "{text}"
            );
            assert!(
                (0..2).all(|axis| (page.shown_scale()[axis] - scale[axis]).abs() < 1e-12),
                "{text}"
            );
        }
    }

    #[test]
    fn the_pixels_to_the_inch_are_passed_on() {
        let root = "viewBox='0 0 8 8' xmlns:i='http://ns.adobe.com/AdobeIllustrator/10.0/'";
        let page = opened(&written(root, "M0 0L8 8", None)).page.unwrap();
        assert_eq!(page.pixels_per_inch, Some(72.0));
    }
}
