//! Brent's minimiser of a function of one variable (*Algorithms for Minimization without Derivatives*, chapter 5).

use std::ops::ControlFlow;

/// The smaller part of the golden section, (3 − √5)/2.
const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// Finds a local minimum in `[low, high]` by parabolas through the best three places, with golden sections
/// where those do not help.
///
/// `function` can break off the search. It also ends when `give_up` says so, given the width of
/// the bracket and the least value, or when the bracket is as narrow as rounding allows.
pub(crate) fn brent<B>(
    mut function: impl FnMut(f64) -> ControlFlow<B, f64>,
    [mut low, mut high]: [f64; 2],
    give_up: impl Fn(f64, f64) -> bool,
) -> ControlFlow<B, f64> {
    let first = low + GOLDEN * (high - low);
    // The best, the second best and the third best place, each with its value.
    let mut best = [(first, function(first)?); 3];
    let (mut step, mut earlier_step, floor) = (0.0, 0.0, f64::EPSILON * high.abs() * 1e-3);
    loop {
        let [(x, fx), (w, fw), (v, fv)] = best;
        let least_step = f64::EPSILON * x.abs() + floor;
        if high - low <= 4.0 * least_step || give_up(high - low, fx) {
            return ControlFlow::Continue(x);
        }
        // The step to the vertex of the parabola through the three. It is trusted only if it is under half the step
        // before last, which keeps the steps shrinking.
        let (r, q) = ((x - w) * (fx - fv), (x - v) * (fx - fw));
        let parabolic = ((x - v) * q - (x - w) * r) / (2.0 * (r - q));
        let inside = low + least_step < x + parabolic && x + parabolic < high - least_step;
        if inside && parabolic.abs() < 0.5 * f64::abs(earlier_step) {
            (earlier_step, step) = (step, parabolic);
        } else {
            earlier_step = if x < low.midpoint(high) {
                high - x
            } else {
                low - x
            };
            step = GOLDEN * earlier_step;
        }
        let u = x + step.abs().max(least_step).copysign(step);
        let fu = function(u)?;
        if fu <= fx {
            *(if u < x { &mut high } else { &mut low }) = x;
            best = [(u, fu), best[0], best[1]];
        } else {
            *(if u < x { &mut low } else { &mut high }) = u;
            if fu <= fw || w == x {
                best = [best[0], (u, fu), best[1]];
            } else if fu <= fv || v == x || v == w {
                best[2] = (u, fu);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tip_of_a_vee_is_found() {
        let found = brent::<()>(
            |x| ControlFlow::Continue((x * x - 2.0).abs()),
            [0.0, 5.0],
            |_, _| false,
        );
        assert!((found.continue_value().unwrap() - 2f64.sqrt()).abs() < 1e-14);
    }
}
