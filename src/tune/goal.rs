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
