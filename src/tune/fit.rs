//! The solver's result.

use serde::{Deserialize, Serialize};

use crate::number::short;

/// Values of the unknowns that meet the goal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fit {
    pub x: Vec<f64>,
    /// In order from the start. A length has none.
    pub stretches: Vec<FitStretch>,
    /// The root of the sum of the squared moves of the unknowns.
    pub moved: f64,
    /// How far the curve is from the model's own, at the most.
    pub curve_moved: f64,
    /// Whether dividing the tuned curve gives this partition unasked. A fit that follows another does not search, and
    /// so says no.
    pub is_default: bool,
    pub warnings: Vec<TuneWarning>,
    /// The range of the curve's parameter.
    pub(super) range: [f64; 2],
}

/// The parts from one kept point to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FitStretch {
    pub count: usize,
    /// The parameters of its points, both ends included. They rise, and so pass the end of a closed curve's range
    /// where the stretch passes its seam.
    pub t: Vec<f64>,
    pub(super) branch: Branch,
}

/// What tells a partition from those near it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Branch {
    /// Every link runs the way of the curve at both its ends, so no fold is near.
    Plain,
    /// Some link does not, but the Jacobian's determinant is still positive.
    Bent,
    /// The determinant is negative. Only a fold leads here from the others.
    Reversed,
}

impl Fit {
    /// The number of parts in all.
    pub fn count(&self) -> usize {
        self.stretches.iter().map(|stretch| stretch.count).sum()
    }

    /// The parameter of each point on a curve with this range, as a [`Layout`](crate::divide::Layout) has them.
    pub fn parameters(&self, [low, high]: [f64; 2]) -> Vec<f64> {
        let own = |t: &f64| {
            if *t >= high {
                (t - (high - low)).max(low)
            } else {
                *t
            }
        };
        let starts = (self.stretches.iter()).flat_map(|stretch| &stretch.t[..stretch.t.len() - 1]);
        let mut t: Vec<f64> = starts.map(own).collect();
        t.extend(t.first().map(|t| if *t > low { *t } else { high }));
        t
    }

    /// The stretches on a curve whose parameter has this range.
    pub(super) fn stretches_on(&self, [low, high]: [f64; 2]) -> Vec<FitStretch> {
        let ([from, to], mut stretches) = (self.range, self.stretches.clone());
        if self.range == [low, high] {
            return stretches;
        }
        let moved = |t: f64| {
            if t >= to {
                high
            } else {
                low + (t - from) / (to - from) * (high - low)
            }
        };
        for t in stretches.iter_mut().flat_map(|stretch| &mut stretch.t) {
            *t = if *t > to {
                high + (moved(from + (*t - to)) - low)
            } else {
                moved(*t)
            };
        }
        stretches
    }
}

/// Something that is odd about a tuned curve, though it meets its goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TuneWarning {
    /// The curve moved by a large share of its size, or by many times what the change of length needs.
    #[error("the curve moved by {}, which changes its look: free more points, or try another number of parts", short(*moved))]
    #[non_exhaustive]
    LargeMove {
        /// How far it moved.
        moved: f64,
    },
    /// The curve crosses itself more often than it did.
    #[error(
        "the tuned curve crosses itself where the original does not: free more points, or try another number of parts"
    )]
    Crosses,
    /// A part cuts off a piece of the curve that is larger than itself.
    #[error("the parts skip a piece of the tuned curve: keep its corners, or use shorter parts")]
    Skips,
    /// Dividing the tuned curve gives another partition by default.
    #[error(
        "the tuned curve has several partitions, and the one that fits is not the default: it must be chosen"
    )]
    MustBeChosen,
    /// A joint has become a corner, or has stopped being one.
    #[error(
        "the tuned curve has other corners than the original, so dividing it gives other parts: change the corner angle"
    )]
    CornersChanged,
}
