//! How many pixels make an inch, for the programs that do not count the 96 of CSS.

use roxmltree::Node;

use super::viewport::Sheet;
use super::xml;
use crate::message::{Message, Remedy};

/// A program's own number of pixels to the inch.
pub(super) struct Resolution {
    program: &'static str,
    pub pixels_per_inch: f64,
}

/// Its pixel is PostScript's point.
const ILLUSTRATOR: Resolution = Resolution {
    program: "Adobe Illustrator",
    pixels_per_inch: 72.0,
};
/// What was drawn or resized in Inkscape is at Inkscape's scale, and nothing in the file tells which part that is.
const ILLUSTRATOR_AND_INKSCAPE: Resolution = Resolution {
    program: "Adobe Illustrator (though it has been through Inkscape too)",
    ..ILLUSTRATOR
};
/// Inkscape changed to 96 in version 0.92.
const OLD_INKSCAPE: Resolution = Resolution {
    program: "an Inkscape before 0.92",
    pixels_per_inch: 90.0,
};
/// Before 2019 it wrote its millimetres with no unit.
const OPENSCAD: Resolution = Resolution {
    program: "OpenSCAD",
    pixels_per_inch: 25.4,
};
/// Chordline passes a resolution on in the files that it writes.
const CHORDLINE: &str = "Chordline";

impl Resolution {
    /// That of the program which the drawing names as its maker. Its text and its shapes' names do not count.
    pub fn of(root: Node) -> Option<Self> {
        let passed_on = xml::attribute(root, "data-pixels-per-inch")
            .and_then(|text| text.trim().parse::<f64>().ok())
            .filter(|number| number.is_normal() && *number > 0.0);
        if let Some(pixels_per_inch) = passed_on {
            Some(Self {
                program: CHORDLINE,
                pixels_per_inch,
            })
        } else if root.document().descendants().any(names_illustrator) {
            Some(inkscape_version(root).map_or(ILLUSTRATOR, |_| ILLUSTRATOR_AND_INKSCAPE))
        } else if inkscape_version(root).is_some_and(|version| version < [0, 92]) {
            Some(OLD_INKSCAPE)
        } else {
            root.children()
                .any(|node| {
                    xml::tag(node) == Some("title") && node.text() == Some("OpenSCAD Model")
                })
                .then_some(OPENSCAD)
        }
    }

    /// What the user has to know of it, if the size of `sheet` depends on it.
    pub fn warning(&self, sheet: &Sheet) -> Option<Message> {
        let Self {
            program,
            pixels_per_inch,
        } = self;
        let text = if sheet.units == "px" {
            format!(
                "the drawing is from {program}, so {pixels_per_inch} of its pixels are taken to make an inch, not 96: "
            )
        } else if sheet.is_drawn_in_pixels {
            format!(
                "the drawing is from {program}, which counts {pixels_per_inch} pixels to the inch, \
                 but was read with the 96 that viewers count: "
            )
        } else {
            return None;
        };
        Some(Message::with_remedy(text, Remedy::ChoosePixelsPerInch))
    }
}

/// Illustrator signs with a comment, with its namespace, or in XMP metadata, according to how the file was saved.
fn names_illustrator(node: Node) -> bool {
    let has = |name| node.text().is_some_and(|text| text.contains(name));
    if node.is_comment() {
        has("Adobe Illustrator") || (has("Generator") && has("Illustrator"))
    } else if node == node.document().root_element() {
        node.namespaces()
            .any(|namespace| namespace.uri().contains("ns.adobe.com/AdobeIllustrator"))
    } else {
        node.tag_name().name() == "CreatorTool" && has("Illustrator")
    }
}

/// The first two numbers of `inkscape:version`, such as `0.48.4 r9939` or `0.91+devel`.
fn inkscape_version(root: Node) -> Option<[u32; 2]> {
    let version = root.attributes().find(|attribute| {
        attribute.name() == "version"
            && attribute
                .namespace()
                .is_some_and(|uri| uri.contains("inkscape"))
    })?;
    let mut numbers = version.value().split(|c: char| !c.is_ascii_digit());
    Some([numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?])
}
