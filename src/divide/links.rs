//! Measuring the chords of a chain, a batch at a time.

use crate::curve::{LANES, Lanes, Shape};
use crate::numeric::vector::{Arch, vectorised};

/// One chord: its length, and how fast that changes as its near and its far end move forward.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub length: f64,
    pub near: f64,
    pub far: f64,
}

pub(super) struct Lengths {
    pub mean: f64,
    /// The longest chord minus the shortest.
    pub spread: f64,
    /// The sum of the squared relative errors.
    pub merit: f64,
}

/// Measures the chords between the points at `t`. Each link's `far` must hold the rate at which
/// the parameter of its far end changes as that end moves.
pub(super) fn measure<const D: usize>(shape: &Shape<D>, t: &[f64], links: &mut [Link]) -> Lengths {
    let first = shape.local(t[0]);
    // Lengths are summed as differences from the first, so that their small errors keep their digits.
    let reference = first.distance(shape.local(t[1]));
    let [least, most, sum, squares] = vectorised(
        Arch::new(),
        #[inline(always)]
        || {
            let mut totals = [[0.0; LANES]; 4];
            let mut behind = [first.0, [0.0; D]];
            for (t, links) in t[1..].chunks(LANES).zip(links.chunks_mut(LANES)) {
                let (mut places, mut rates) = ([t[t.len() - 1]; LANES], [0.0; LANES]);
                for (i, (t, link)) in t.iter().zip(&*links).enumerate() {
                    (places[i], rates[i]) = (*t, link.far);
                }
                let [length, near, far] =
                    batch(shape.points_and_derivatives(&places), &rates, &mut behind);
                for (i, link) in links.iter_mut().enumerate() {
                    *link = Link {
                        length: length[i],
                        near: near[i],
                        far: far[i],
                    };
                }
                for (i, length) in length.into_iter().enumerate() {
                    let excess = if i < t.len() { length - reference } else { 0.0 };
                    totals[0][i] = if excess < totals[0][i] {
                        excess
                    } else {
                        totals[0][i]
                    };
                    totals[1][i] = if excess > totals[1][i] {
                        excess
                    } else {
                        totals[1][i]
                    };
                    totals[2][i] += excess;
                    totals[3][i] += excess * excess;
                }
            }
            totals
        },
    );
    let (sum, count) = (sum.iter().sum::<f64>(), links.len() as f64);
    let mean = reference + sum / count;
    let spread = most.into_iter().fold(0.0, f64::max) - least.into_iter().fold(0.0, f64::min);
    Lengths {
        mean,
        spread,
        merit: (squares.iter().sum::<f64>() - sum * sum / count).max(0.0) / (mean * mean),
    }
}

/// The length, `near` and `far` of the chord that arrives at each point. `behind` is the point before the first,
/// and its velocity, and becomes the last.
#[inline(always)]
fn batch<const D: usize>(
    [points, derivatives]: [[Lanes; D]; 2],
    rates: &Lanes,
    behind: &mut [[f64; D]; 2],
) -> [Lanes; 3] {
    let [mut length, mut near, mut far] = [[0.0; LANES]; 3];
    for axis in 0..D {
        let [mut places, mut velocities] =
            [[behind[0][axis]; LANES + 1], [behind[1][axis]; LANES + 1]];
        for i in 0..LANES {
            (places[i + 1], velocities[i + 1]) = (points[axis][i], derivatives[axis][i] * rates[i]);
        }
        for i in 0..LANES {
            let chord = places[i + 1] - places[i];
            length[i] += chord * chord;
            near[i] += chord * velocities[i];
            far[i] += chord * velocities[i + 1];
        }
        (behind[0][axis], behind[1][axis]) = (places[LANES], velocities[LANES]);
    }
    for i in 0..LANES {
        length[i] = length[i].sqrt();
        let inverse = 1.0 / (length[i] + f64::MIN_POSITIVE);
        (near[i], far[i]) = (near[i] * inverse, far[i] * inverse);
    }
    [length, near, far]
}
