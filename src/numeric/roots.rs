//! The root of a function inside a bracket.

/// More steps than halving needs to exhaust the digits of a bracket.
const MAX_STEPS: usize = 100;

/// The first guess keeps this share of the bracket from its ends. A value there that is zero but for rounding
/// belongs to another root, just outside.
const INSET: f64 = 1e-3;

/// Newton's step must be under this share of the one before it. At a root of multiplicity m the share is 1 − 1/m, so
/// this lets double and triple roots through, and leaves flatter ones to halving.
const MAX_STEP_RATIO: f64 = 0.7;

/// Finds the root between `a` and `b`, each a place and the value there, of opposite signs.
///
/// `function` gives the value and the slope. This is Newton's method, which halves the bracket
/// whenever a step would leave it or gains too little. It stops at a value within `noise` of zero.
pub(crate) fn bracketed(
    mut function: impl FnMut(f64) -> (f64, f64),
    a: (f64, f64),
    b: (f64, f64),
    noise: f64,
) -> f64 {
    let (mut below, mut above) = if a.1 < b.1 { (a.0, b.0) } else { (b.0, a.0) };
    let mut x = if a.1 == b.1 {
        a.0
    } else {
        a.0 + (b.0 - a.0) * (a.1 / (a.1 - b.1)).clamp(INSET, 1.0 - INSET)
    };
    let mut last_step = 2.0 * (b.0 - a.0).abs();
    for _ in 0..MAX_STEPS {
        let (value, slope) = function(x);
        if value.abs() <= noise {
            break;
        }
        if value < 0.0 {
            below = x;
        } else {
            above = x;
        }
        let newton = x - value / slope;
        if (newton - x).abs() <= f64::EPSILON * x.abs() {
            break;
        }
        let inside = (newton - below) * (newton - above) < 0.0
            && (newton - x).abs() < MAX_STEP_RATIO * last_step;
        let next = if inside {
            newton
        } else {
            below.midpoint(above)
        };
        if next == below || next == above {
            break;
        }
        last_step = if inside {
            (next - x).abs()
        } else {
            (above - below).abs()
        };
        x = next;
    }
    x
}

#[cfg(test)]
mod tests {
    use super::bracketed;

    #[test]
    fn a_second_root_just_outside_the_bracket_is_not_taken() {
        let root = bracketed(
            |x| ((x - 0.3) * (1.0 - x) + 1e-20, 1.3 - 2.0 * x),
            (0.0, -0.3),
            (1.0, 1e-20),
            0.0,
        );
        assert!((root - 0.3).abs() < 1e-15);
    }

    #[test]
    fn a_root_is_found_to_the_last_digit_even_with_a_useless_slope() {
        for slope in [|x: f64| 2.0 * x, |_| 0.0, |_| f64::NAN] {
            let root = bracketed(|x| (x * x - 2.0, slope(x)), (3.0, 7.0), (0.0, -2.0), 0.0);
            assert!((root - 2f64.sqrt()).abs() < 1e-15);
        }
    }
}
