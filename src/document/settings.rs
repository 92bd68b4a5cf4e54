//! The tools' settings, saved with the document. Every field has a default, so a file may leave any out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct Settings {
    /// The tool that the editor opens with.
    pub tool: Tool,
    pub divide: DivideSettings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tool {
    #[default]
    Divide,
    Flatten,
    Length,
    Interpolate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct DivideSettings {
    /// The number of chords.
    pub count: usize,
}

impl Default for DivideSettings {
    fn default() -> Self {
        Self { count: 3 }
    }
}
