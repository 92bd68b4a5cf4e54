//! What is odd about a curve because of its points.

/// A place where the points force the curve to do something odd. A point's index counts from 0, and from 1 in the message.
///
/// ```
/// use chordline::interpolate::{InterpolateOptions, interpolate};
///
/// let clicked_twice = [[0.0, 0.0], [10.0, 0.0], [20.0, 0.0], [20.001, 0.001], [30.0, 0.0], [40.0, 0.0]];
/// let curve = interpolate(clicked_twice, 0.001, &InterpolateOptions::default())?;
/// assert_eq!(curve.warnings[0].point(), 3);
/// # Ok::<(), chordline::interpolate::InterpolateError>(())
/// ```
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize,
)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum InterpolateWarning {
    /// A point lies very close to the one before it, and out of line with its neighbours.
    #[error(
        "point {} almost repeats point {} but is out of line, so the curve makes a small jog there: \
         remove one of them, or fair the curve",
        point + 1, previous + 1
    )]
    #[non_exhaustive]
    NearRepeat {
        /// The later point.
        point: usize,
        /// The earlier point.
        previous: usize,
    },
    /// The tangent at a point is so far from the next chord that the curve turns tightly to stay by that chord.
    #[error(
        "the curve turns tightly at point {} to stay by its points: make that a corner, or add points beside it",
        point + 1
    )]
    #[non_exhaustive]
    TightTurn {
        /// The point.
        point: usize,
    },
    /// The points lie on a circle, and the curve follows that across a gap, far from the chord.
    #[error(
        "from point {} to point {} the curve follows the circle of the points round it, far from the straight line: \
         add a point between them if that is not meant",
        point + 1, next + 1
    )]
    #[non_exhaustive]
    WideArc {
        /// The point before the gap.
        point: usize,
        /// The point after it.
        next: usize,
    },
}

impl InterpolateWarning {
    /// The index of the point that it is about.
    pub fn point(&self) -> usize {
        match *self {
            Self::NearRepeat { point, .. }
            | Self::TightTurn { point }
            | Self::WideArc { point, .. } => point,
        }
    }
}
