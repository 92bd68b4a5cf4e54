//! What a curve is tuned to.

/// What a curve is tuned to.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Goal {
    /// Every part has this chord.
    Chords {
        /// The length of a part.
        chord: f64,
        /// The number of parts in all. Without it each stretch has the number of
        /// [`Amount::About`](crate::divide::Amount::About).
        count: Option<usize>,
    },
    /// The curve is this long.
    Length(f64),
}

impl Goal {
    /// The chord or the length.
    pub(super) fn target(self) -> f64 {
        match self {
            Self::Chords { chord, .. } => chord,
            Self::Length(length) => length,
        }
    }

    pub(super) fn with_target(self, target: f64) -> Self {
        match self {
            Self::Chords { count, .. } => Self::Chords {
                chord: target,
                count,
            },
            Self::Length(_) => Self::Length(target),
        }
    }
}
