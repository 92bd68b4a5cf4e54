//! The link from an offset to its source.

use serde::{Deserialize, Serialize};

/// What makes a path the offset of another curve. The path is saved too, so only the editor needs the link.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OffsetLink {
    /// The `id` of the source.
    pub source: u32,
    /// Positive outside a closed source, or to the left of an open one.
    pub distance: f64,
    /// Which of the offset's curves this is, from 0.
    #[serde(default)]
    pub part: usize,
    /// How many curves the offset had. One of them that has no entry was deleted, and is not made again.
    #[serde(default)]
    pub parts: usize,
}

#[cfg(feature = "gui")]
impl OffsetLink {
    /// What the curves of one offset have in common.
    pub fn family(&self) -> (u32, u64) {
        (self.source, self.distance.to_bits())
    }
}
