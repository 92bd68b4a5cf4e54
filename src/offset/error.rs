//! Why a curve has no offset.

use super::MAX_PIECES;
use crate::curve::CurveError;
use crate::number::short;

/// Why a curve has no offset.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum OffsetError {
    /// Every point at this distance is nearer to another part of the curve.
    #[error(
        "an offset of {} leaves nothing, as the curve is too narrow on that side{}",
        short(*distance),
        most.map(|most| format!(": the most that leaves something is about {}", short(most))).unwrap_or_default()
    )]
    #[non_exhaustive]
    NothingLeft {
        /// The distance that was asked for, without its sign.
        distance: f64,
        /// About the largest distance on that side that leaves something, if any does.
        most: Option<f64>,
    },
    /// The distance is not a number, or is over 1,000 times the curve's size.
    #[error("the offset must be a number within the limit of {} for a curve of this size", short(*most))]
    #[non_exhaustive]
    Distance {
        /// The greatest distance that would do.
        most: f64,
    },
    /// The curve leaves the plane.
    #[error("an offset needs a curve in the plane, and this one's z varies")]
    InSpace,
    /// The curve takes more than [`MAX_PIECES`] lines and arcs.
    #[error("an offset is limited to a curve of {MAX_PIECES} lines and arcs: thin this one first")]
    TooManyPieces,
    /// The untrimmed offset crosses itself too often, as that of a noisy track does.
    #[error(
        "this offset crosses itself past the limit of what can be trimmed: take a smaller distance, or smooth the curve"
    )]
    TooTangled,
    /// The trimmed offset failed the check of its distance from the curve.
    #[error("the offset could not be trimmed near ({}, {}): try a slightly different distance", short(near[0]), short(near[1]))]
    #[non_exhaustive]
    Untrimmed {
        /// Where it failed.
        near: crate::Point<2>,
    },
    /// The curve or its offset is not a sound curve.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}

/// A positive number cut to three digits, so that a distance that is quoted still leaves something.
pub(super) fn rounded_down(value: f64) -> f64 {
    let step = 10f64.powf(value.log10().floor() - 2.0);
    (value / step).floor() * step
}
