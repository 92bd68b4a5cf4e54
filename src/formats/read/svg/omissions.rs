//! What an SVG drawing can hold that a document does not.

use roxmltree::Node;

use super::xml;
use crate::formats::read::tally::{Kind, Tally};

/// In the order of the warnings: faults in the file first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    BrokenData,
    BadValue,
    TooLarge,
    MissingTarget,
    External,
    StyleRule,
    Unknown,
    Text,
    Image,
    NoLength,
    Hidden,
    Markers,
    Clipping,
}

impl Kind for Omission {
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::BrokenData => [
                "shape with broken data",
                "shapes with broken data",
                "read only up to the fault",
            ],
            Self::BadValue => ["unreadable value", "unreadable values", "ignored"],
            Self::TooLarge => [
                "shape with coordinates out of range",
                "shapes with coordinates out of range",
                "left out",
            ],
            Self::MissingTarget => [
                "copy of a missing element",
                "copies of missing elements",
                "left out",
            ],
            Self::External => [
                "reference to another file",
                "references to other files",
                "not followed",
            ],
            Self::StyleRule => [
                "unsupported style rule",
                "unsupported style rules",
                "ignored",
            ],
            Self::Unknown => ["unknown element", "unknown elements", "left out"],
            Self::Text => [
                "text element",
                "text elements",
                "left out; convert text to paths to use it",
            ],
            Self::Image => [
                "image or embedded object",
                "images or embedded objects",
                "left out",
            ],
            Self::NoLength => ["shape of no length", "shapes of no length", "left out"],
            Self::Hidden => ["hidden element", "hidden elements", "left out"],
            Self::Markers => [
                "element with markers",
                "elements with markers",
                "read without them",
            ],
            Self::Clipping => [
                "clipped or masked element",
                "clipped or masked elements",
                "read whole",
            ],
        }
    }
}

pub(super) type Omissions = Tally<Omission>;

impl Omissions {
    pub fn count(&mut self, kind: Omission, node: Node) {
        self.count_with(kind, || format!("line {}", xml::line_of(node)));
    }

    /// Counts a case that `text` helps to find.
    pub fn quote(&mut self, kind: Omission, node: Node, text: &str) {
        self.count_with(kind, || {
            format!("line {}: {}", xml::line_of(node), xml::quoted(text))
        });
    }

    pub fn bad_value(&mut self, node: Node, name: &str, value: &str) {
        self.count_with(Omission::BadValue, || {
            let byte = xml::attribute_node(node, name)
                .map_or(node.range(), |attribute| attribute.range())
                .start;
            format!(
                "line {}: {name}={}",
                xml::line_at(node, byte),
                xml::quoted(value)
            )
        });
    }
}
