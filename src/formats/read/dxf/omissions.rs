//! What a DXF drawing can hold that a document does not.

use crate::document::Fault;
use crate::formats::read::tally::{Kind, Tally};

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
            "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" | "RTEXT" | "ARCALIGNEDTEXT" | "ACAD_TABLE" => {
                Self::Text
            }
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
}

impl Kind for Omission {
    fn words(self) -> [&'static str; 3] {
        let [one, many] = match self {
            Self::Unsound => ["curve with broken data", "curves with broken data"],
            Self::MissingBlock => ["copy of a missing block", "copies of missing blocks"],
            Self::External => [
                "reference to another drawing",
                "references to other drawings",
            ],
            Self::Other => ["entity of another kind", "entities of other kinds"],
            Self::Surface => ["mesh, surface or solid", "meshes, surfaces or solids"],
            Self::Text => ["text entity", "text entities"],
            Self::Dimension => ["dimension or leader", "dimensions or leaders"],
            Self::Hatch => ["hatch or fill", "hatches or fills"],
            Self::Point => ["point", "points"],
            Self::NoLength => ["shape of no length", "shapes of no length"],
            Self::Hidden => [
                "entity that is invisible or on a hidden layer",
                "entities that are invisible or on hidden layers",
            ],
            Self::Paper => ["entity in paper space", "entities in paper space"],
        };
        [one, many, "left out"]
    }
}

pub(super) type Omissions = Tally<Omission>;

impl Omissions {
    pub fn count(&mut self, kind: Omission, line: u32, what: &str) {
        self.count_with(kind, || Fault::at(line as usize, what).to_string());
    }
}
