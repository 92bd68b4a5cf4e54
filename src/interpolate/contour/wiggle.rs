//! Measuring how a spline's own curvature rises and falls.

use crate::Point;
use crate::curve::spline::Spline;
use crate::numeric::bernstein::Polynomial;

/// A polynomial cannot be a circle, so its curvature always ripples along one. An extremum counts if the curvature
/// swings to it and from it by more than this share of the contour's greatest.
pub(super) const RIPPLE: f64 = 1e-4;

/// How far curvatures are from running one way between the first and the last: the most that they go back,
/// or twice the most that they overshoot, since the next piece may overshoot the other way. NaN is infinitely far.
pub(super) fn swing(curvatures: &[f64]) -> f64 {
    let (first, last) = (curvatures[0], curvatures[curvatures.len() - 1]);
    let sign = (last - first).signum();
    let (mut peak, mut worst) = (sign * first, 0.0_f64);
    for value in curvatures.iter().map(|curvature| sign * curvature) {
        if !value.is_finite() {
            return f64::INFINITY;
        }
        peak = peak.max(value);
        worst = worst
            .max(peak - value)
            .max(2.0 * (sign * first - value).max(value - sign * last));
    }
    worst
}

/// The first value, the extrema that are deeper than `depth`, and the farthest value after them.
pub(super) fn without_ripple(values: impl IntoIterator<Item = f64>, depth: f64) -> Vec<f64> {
    let (mut kept, mut range) = (Vec::<f64>::new(), [f64::MAX, f64::MIN]);
    for value in values {
        match kept[..] {
            [.., before, last] if (value - last) * (last - before).signum() > 0.0 => {
                kept.pop();
                kept.push(value);
            }
            [.., _, last] if (value - last).abs() > depth => kept.push(value),
            [.., _, _] => {}
            _ => {
                range = [range[0].min(value), range[1].max(value)];
                kept = match range[1] - range[0] > depth {
                    true => vec![
                        if value == range[0] {
                            range[1]
                        } else {
                            range[0]
                        },
                        value,
                    ],
                    false => vec![value],
                };
            }
        }
    }
    kept
}

/// Adds a polynomial piece's curvature at its start, wherever it turns, and at its end. It is monotone between these.
///
/// `velocity` holds the Bézier points of the piece's derivative p′. The curvature's slope has the sign of the polynomial
/// (p′ × p‴)(p′ · p′) − 3 (p′ × p″)(p′ · p″), so no extremum is missed, however narrow.
pub(super) fn turning_values(velocity: &[Point<2>], values: &mut Vec<f64>) {
    let speed = velocity[0].length();
    let [x, y] = [0, 1].map(|axis| {
        velocity
            .iter()
            .map(|point| point[axis] / speed)
            .collect::<Polynomial>()
    });
    let (dx, dy) = (x.derivative(), y.derivative());
    let (ddx, ddy) = (dx.derivative(), dy.derivative());
    let cross = |a, b| Polynomial::sum_of_products([(1.0, &x, b), (-1.0, &y, a)]);
    let dot = |a, b| Polynomial::sum_of_products([(1.0, &x, a), (1.0, &y, b)]);
    let (bend, square) = (cross(&dx, &dy), dot(&x, &y));
    let slope = Polynomial::sum_of_products([
        (1.0, &cross(&ddx, &ddy), &square),
        (-3.0, &bend, &dot(&dx, &dy)),
    ]);
    let mut add = |u: f64| {
        let square = square.at(u).0;
        values.push(bend.at(u).0 / (square * square.sqrt() * speed));
    };
    add(0.0);
    if slope.coefficients().iter().all(|value| value.is_finite()) {
        slope.sign_changes(&mut add);
    }
    add(1.0);
}

/// Adds the [`turning_values`] of the knot interval that starts at knot `i`.
///
/// They come from differences of the control points as they are stored, so they hold what rounding did to those.
pub(super) fn interval_values(spline: &Spline<2>, i: usize, values: &mut Vec<f64>) {
    let (degree, knots) = (
        spline.degree,
        &spline.knots[i + 1 - spline.degree..=i + spline.degree],
    );
    let (points, [start, end]) = (
        &spline.points[i - degree..=i],
        [knots[degree - 1], knots[degree]],
    );
    let (mut legs, mut velocity) = ([Point::ZERO; 5], [Point::ZERO; 5]);
    for j in 0..degree {
        legs[j] = (points[j + 1] - points[j])
            * (degree as f64 * (end - start) / (knots[j + degree] - knots[j]));
    }
    // Bézier point k of the derivative is its blossom at the end k times, and at the start otherwise.
    for (k, point) in velocity[..degree].iter_mut().enumerate() {
        let mut row = legs;
        for level in 1..degree {
            for j in 0..degree - level {
                let (low, high) = (knots[j + level], knots[j + degree]);
                row[j] = row[j].lerp(
                    row[j + 1],
                    (if level <= k { end } else { start } - low) / (high - low),
                );
            }
        }
        *point = row[0];
    }
    turning_values(&velocity[..degree], values);
}
