//! The count of what a drawing holds and the document does not.

use std::collections::BTreeMap;

use roxmltree::Node;

use super::xml;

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

impl Omission {
    /// The subject in the singular and in the plural, and what became of it.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::BrokenData => ["shape with broken data", "shapes with broken data", "read only up to the fault"],
            Self::BadValue => ["unreadable value", "unreadable values", "ignored"],
            Self::TooLarge => {
                ["shape with coordinates out of range", "shapes with coordinates out of range", "left out"]
            }
            Self::MissingTarget => ["copy of a missing element", "copies of missing elements", "left out"],
            Self::External => ["reference to another file", "references to other files", "not followed"],
            Self::StyleRule => ["unsupported style rule", "unsupported style rules", "ignored"],
            Self::Unknown => ["unknown element", "unknown elements", "left out"],
            Self::Text => ["text element", "text elements", "left out; convert text to paths to use it"],
            Self::Image => ["image or embedded object", "images or embedded objects", "left out"],
            Self::NoLength => ["shape of no length", "shapes of no length", "left out"],
            Self::Hidden => ["hidden element", "hidden elements", "left out"],
            Self::Markers => ["element with markers", "elements with markers", "read without them"],
            Self::Clipping => ["clipped or masked element", "clipped or masked elements", "read whole"],
        }
    }
}

/// Each kind's count, and the place of its first case.
#[derive(Default)]
pub(super) struct Omissions(BTreeMap<Omission, (usize, String)>);

impl Omissions {
    pub fn count(&mut self, kind: Omission, node: Node) {
        self.count_with(kind, || format!("line {}", xml::line_at(node, node.range().start)));
    }

    /// Counts a case that `text` helps to find.
    pub fn quote(&mut self, kind: Omission, node: Node, text: &str) {
        self.count_with(kind, || format!("line {}: {}", xml::line_at(node, node.range().start), xml::quoted(text)));
    }

    pub fn bad_value(&mut self, node: Node, name: &str, value: &str) {
        self.count_with(Omission::BadValue, || {
            let byte = xml::attribute_node(node, name).map_or(node.range(), |attribute| attribute.range()).start;
            format!("line {}: {name}={}", xml::line_at(node, byte), xml::quoted(value))
        });
    }

    /// Finding a line reads the file, so `place` is asked for the first case alone.
    pub fn count_with(&mut self, kind: Omission, place: impl FnOnce() -> String) {
        self.0.entry(kind).or_insert_with(|| (0, place())).0 += 1;
    }

    pub fn warnings(&self) -> Vec<String> {
        let warning = |(kind, (count, place)): (&Omission, &(usize, String))| match (kind.words(), count) {
            ([one, _, fate], 1) => format!("1 {one} ({place}) was {fate}"),
            ([_, many, fate], _) => format!("{count} {many} (the first on {place}) were {fate}"),
        };
        self.0.iter().map(warning).collect()
    }
}
