//! Finds out which format a text is in.

use std::path::Path;

use super::options::ReadOptions;
use super::{dxf, table};

/// A format that can be read.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Document,
    Svg,
    Dxf,
    Table,
}

impl Source {
    /// Content comes before the extension: a pipe has none, and a renamed file has the wrong one.
    pub fn detect(text: &str, name: &str, options: &ReadOptions) -> Option<Self> {
        let extension = Path::new(name.strip_suffix(".gz").unwrap_or(name))
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let tabular = table::EXTENSIONS.contains(&extension.as_str());
        match (text.trim_start().chars().next(), extension.as_str()) {
            _ if dxf::is_drawing(text.as_bytes()) => Some(Self::Dxf),
            // A table's title may start with a bracket too.
            (Some('{' | '<'), _)
                if tabular && !text.contains("\"version\"") && !text.contains("svg") =>
            {
                Some(Self::Table)
            }
            (Some('{'), _) => Some(Self::Document),
            (Some('<'), _) | (_, "svg" | "svgz") => Some(Self::Svg),
            (_, "dxf") => Some(Self::Dxf),
            (_, "json") => Some(Self::Document),
            _ => (tabular || table::is_table(text, options)).then_some(Self::Table),
        }
    }
}
