//! The formats that results can be written in.

use std::path::Path;

use crate::job::Repertoire;

/// A format that results can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with a row for each point.
    Csv,
    /// All that a result holds.
    Json,
    /// A drawing for the screen or a laser cutter.
    Svg,
    /// A drawing for CAD.
    Dxf,
    /// A program for a router or a laser.
    Gcode,
    /// A template to print at true size.
    Pdf,
}

impl Format {
    pub(crate) const ALL: [Self; 6] = [
        Self::Csv,
        Self::Json,
        Self::Svg,
        Self::Dxf,
        Self::Gcode,
        Self::Pdf,
    ];

    /// The format that a file's extension names.
    pub(crate) fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| {
            format
                .extensions()
                .iter()
                .any(|own| extension.eq_ignore_ascii_case(own))
        })
    }

    /// The usual extension without its dot, which is also the format's name on the command line.
    pub(crate) fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Csv => &["csv", "tsv"],
            Self::Json => &["json"],
            Self::Svg => &["svg"],
            Self::Dxf => &["dxf"],
            Self::Gcode => &["gcode", "nc", "ngc", "tap"],
            Self::Pdf => &["pdf"],
        }
    }

    /// The name that people know it by.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Json => "JSON",
            Self::Svg => "SVG",
            Self::Dxf => "DXF",
            Self::Gcode => "G-code",
            Self::Pdf => "PDF",
        }
    }

    /// Whether the format holds each solution's distance from its curve, which a request has to ask for.
    pub(crate) fn has_deviations(self) -> bool {
        self == Self::Json
    }

    /// What it can hold of curves themselves. `cubic` keeps splines to degree 3.
    pub(crate) fn repertoire(self, cubic: bool) -> Repertoire {
        match self {
            Self::Svg | Self::Pdf => Repertoire::Paths,
            Self::Dxf if cubic => Repertoire::CubicSplines,
            Self::Dxf => Repertoire::Splines,
            Self::Json | Self::Csv | Self::Gcode => Repertoire::Definitions,
        }
    }

    /// Whether the format holds lines and arcs, rather than numbers.
    pub(crate) fn is_drawing(self) -> bool {
        !matches!(self, Self::Csv | Self::Json)
    }
}
