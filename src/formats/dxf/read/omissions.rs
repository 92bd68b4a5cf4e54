//! The count of what a drawing holds and the document does not.

use std::collections::BTreeMap;

/// In the order of the warnings: faults in the file first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    Unsound,
    MissingBlock,
    External,
    Other,
    Surface,
    Text,
    Dimension,
    Hatch,
    Point,
    NoLength,
    Hidden,
    Paper,
}

impl Omission {
    pub fn of_entity(kind: &str) -> Self {
        match kind {
            "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" | "RTEXT" | "ARCALIGNEDTEXT" | "ACAD_TABLE" => Self::Text,
            "LEADER" | "MLEADER" | "MULTILEADER" | "TOLERANCE" => Self::Dimension,
            "HATCH" | "MPOLYGON" | "SOLID" | "TRACE" => Self::Hatch,
            "3DFACE" | "3DSOLID" | "BODY" | "REGION" | "MESH" | "POLYLINE" => Self::Surface,
            "POINT" => Self::Point,
            "VIEWPORT" => Self::Paper,
            _ if kind.ends_with("DIMENSION") => Self::Dimension,
            _ if kind.ends_with("SURFACE") => Self::Surface,
            _ => Self::Other,
        }
    }

    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Unsound => ["curve with broken data", "curves with broken data"],
            Self::MissingBlock => ["copy of a missing block", "copies of missing blocks"],
            Self::External => ["reference to another drawing", "references to other drawings"],
            Self::Other => ["entity of another kind", "entities of other kinds"],
            Self::Surface => ["mesh, surface or solid", "meshes, surfaces or solids"],
            Self::Text => ["text entity", "text entities"],
            Self::Dimension => ["dimension or leader", "dimensions or leaders"],
            Self::Hatch => ["hatch or fill", "hatches or fills"],
            Self::Point => ["point", "points"],
            Self::NoLength => ["shape of no length", "shapes of no length"],
            Self::Hidden => {
                ["entity that is invisible or on a hidden layer", "entities that are invisible or on hidden layers"]
            }
            Self::Paper => ["entity in paper space", "entities in paper space"],
        }
    }
}

/// Each kind's count, and a description of its first case.
#[derive(Default)]
pub(super) struct Omissions(BTreeMap<Omission, (usize, String)>);

impl Omissions {
    pub fn count(&mut self, kind: Omission, line: u32, what: &str) {
        let place = || if line > 0 { format!("line {line}: {what}") } else { what.to_owned() };
        self.0.entry(kind).or_insert_with(|| (0, place())).0 += 1;
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(kind, (count, place))| match (kind.words(), count) {
            ([one, _], 1) => format!("1 {one} ({place}) was left out"),
            ([_, many], _) => format!("{count} {many} (first, {place}) were left out"),
        })
    }
}
