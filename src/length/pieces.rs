//! The places where the recursion has to cut, and how fine a tolerance it can afford between them.

use super::{LengthOptions, MAX_EVALUATIONS};
use crate::curve::Shape;

/// A span that cannot turn back has all its tangents within 60° of its chord.
const NO_CUSP: f64 = 0.5;
/// Where the speed drops under this share of a span's mean, the curve may turn back between two probes.
const SLOW: f64 = 0.2;
/// Unit tangents further apart than this make a corner. A formula's pieces meet far more smoothly.
const CORNER: f64 = 1e-4;
/// A formula has a small feature where its fit needed pieces under this share of its widest.
const NARROW: f64 = 0.2;
/// Halving can take twice the chords that would do, and the estimate of those can be short by half.
const WORK_MARGIN: f64 = 4.0;

/// The rising parameters of the ends, the knots, the corners and the cusps.
pub(super) fn cuts<const D: usize>(shape: &Shape<D>) -> Vec<f64> {
    let (spans, breaks) = (shape.spans(), shape.breaks());
    let width = |index: usize| breaks[index + 1] - breaks[index];
    let narrow = NARROW * (0..spans.len()).map(width).fold(0.0, f64::max);
    let mut cuts = vec![breaks[0]];
    for (index, span) in spans.iter().enumerate() {
        let is_slow =
            |u: f64| span.point_and_derivative(u)[1].length() < SLOW * span.polygon_length();
        if span.straightness() < NO_CUSP {
            span.slow_points(&mut |u| cuts.extend(is_slow(u).then(|| shape.parameter(index, u))));
        }
        // The joints in a formula's fit are no feature of the curve, unless something happens there.
        let is_smooth = shape.is_formula()
            && spans.get(index + 1).is_some_and(|next| {
                let turn = span.point_and_derivative(1.0)[1]
                    .unit()
                    .distance(next.point_and_derivative(0.0)[1].unit());
                turn < CORNER && !is_slow(1.0) && width(index).min(width(index + 1)) >= narrow
            });
        cuts.extend((!is_smooth).then_some(breaks[index + 1]));
    }
    cuts.dedup_by(|next, kept| next <= kept);
    cuts
}

/// About the least tolerance that stays within the limit of work.
///
/// An arc of length l and height h has a detour of 2h²/l. In m parts, each has 1/m³ of that and 1/m of the share.
pub(super) fn affordable_tolerance<const D: usize>(
    shape: &Shape<D>,
    cuts: &[f64],
    options: &LengthOptions,
) -> f64 {
    let pieces = cuts.len() - 1;
    let cells = shape
        .cells()
        .iter()
        .filter(|cell| cell.t[1] > cell.t[0] && cell.reach[1] > cell.reach[0]);
    let chords_at_unit_tolerance: f64 = cells
        .map(|cell| {
            let piece =
                cuts[1..pieces].partition_point(|cut| *cut <= cell.t[0].midpoint(cell.t[1]));
            let share = ((cell.t[1] - cell.t[0]) / (cuts[piece + 1] - cuts[piece])).min(1.0)
                / pieces as f64;
            cell.height * (2.0 / ((cell.reach[1] - cell.reach[0]) * options.alpha * share)).sqrt()
        })
        .sum();
    let chords = MAX_EVALUATIONS as f64 / (WORK_MARGIN * f64::from((1 << options.levels) + 1));
    (chords_at_unit_tolerance / chords).powi(2)
}
