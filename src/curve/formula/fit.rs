//! Polynomial pieces that follow a formula to rounding, so that roots can be isolated on it.

use super::{AXES, Exact};
use crate::Point;
use crate::curve::error::MAX_COORDINATE;
use crate::curve::{CurveError, Span};
use crate::numeric::chebyshev::{self, DEGREE, NODES};

/// Samples over the whole range that every piece must also match, so that a narrow bump is seen.
/// A prime number of steps does not fall in with a period.
const SAMPLES: usize = 4093;

/// The error allowed to a piece, as a share of the curve's size.
const ACCURACY: f64 = 1e-14;

/// Evaluating a piece rounds its largest coordinate up to this often, so no fit can be closer.
const ROUNDINGS: f64 = 14.0;

/// An error under this share of the size, which halving does not lessen, is the formula's own noise.
const NOISE: f64 = 1e-10;

/// An error over this share of its own piece is no noise, however small: the piece holds a corner.
const KINK: f64 = 1e-4;

/// Two neighbouring values of t whose points are further apart than this share of the size make a jump.
/// It leaves room for a cube root, which rises by 10⁻⁵ in one rounding of t.
const JUMP: f64 = 1e-4;

/// The most pieces, enough for some thousands of waves.
const MAX_PIECES: usize = 50_000;

/// The most steps of the formulas that a fit may run: a few seconds' work.
const MAX_WORK: usize = 200_000_000;

/// Places between the nodes at which a piece is checked.
const CHECKS: [f64; 5] = [0.004, 0.197, 0.437, 0.692, 0.961];

/// The spans and breaks that follow the formula.
pub(super) fn fit<const D: usize>(
    exact: &Exact<D>,
    range: [f64; 2],
) -> Result<(Vec<Span<D>>, Vec<f64>), CurveError> {
    let [start, end] = range;
    let between = |[a, b]: [f64; 2], u: f64| {
        if u >= 1.0 {
            b
        } else {
            (a + (b - a) * u).min(b)
        }
    };
    let places = (0..=SAMPLES).map(|i| between(range, i as f64 / SAMPLES as f64));
    let samples = places
        .map(|t| Ok((t, value(exact, t)?)))
        .collect::<Result<Vec<_>, _>>()?;
    let [low, high] = Point::bounds(samples.iter().map(|(_, point)| *point)).unwrap_or_default();
    let (size, magnitude) = (low.distance(high), low.magnitude().max(high.magnitude()));
    let floor = ROUNDINGS * f64::EPSILON * magnitude;
    let cost = (DEGREE + CHECKS.len()) * exact.steps();

    let (mut spans, mut breaks, mut work) = (Vec::new(), vec![start], 0);
    let mut waiting = vec![([start, end], f64::INFINITY)];
    while let Some(([a, b], parent_error)) = waiting.pop() {
        let mut values = [Point::ZERO; DEGREE + 1];
        for (slot, u) in values.iter_mut().zip(*NODES) {
            *slot = value(exact, between([a, b], u))?;
        }
        let axes: [_; D] =
            std::array::from_fn(|axis| chebyshev::interpolate(&values.map(|point| point[axis])));
        let mut span = Span::new(
            (0..=DEGREE)
                .map(|i| Point(axes.map(|row| row[i])))
                .collect(),
            Vec::new(),
        )?;

        let mut miss = Point::ZERO;
        let mut compare = |t: f64, point: Point<D>| {
            miss = miss.zip(span.point((t - a) / (b - a)) - point, |worst, new| {
                worst.max(new.abs())
            });
        };
        for t in CHECKS.map(|u| between([a, b], u)) {
            compare(t, value(exact, t)?);
        }
        let inside = &samples[samples.partition_point(|sample| sample.0 <= a)..];
        inside
            .iter()
            .take_while(|sample| sample.0 < b)
            .for_each(|(t, point)| compare(*t, *point));
        let (error, axis) = (
            miss.magnitude(),
            AXES[(0..D)
                .find(|axis| miss[*axis] == miss.magnitude())
                .unwrap_or(0)],
        );
        let refuse = |message: String| Err(CurveError::Formula { axis, message });

        let travel: f64 = values
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        let grain = f64::EPSILON * a.abs().max(b.abs()).max(f64::EPSILON * (end - start));
        // A rounding of t moves the point too, and by more where the curve is fast.
        let rounding = floor + 2.0 * travel * grain / (b - a);
        let noisy = parent_error <= NOISE * size
            && error > 0.7 * parent_error
            && error <= (NOISE * size).min(KINK * travel);
        if error > JUMP * size + floor || (error > ACCURACY * size + rounding && !noisy) {
            work += cost;
            if spans.len() > MAX_PIECES || work > MAX_WORK {
                return refuse(format!(
                    "near t = {a:.6} it is not finite, or swings too often for the limit of {MAX_PIECES} pieces"
                ));
            }
            if b - a > 64.0 * grain {
                waiting.extend([([a.midpoint(b), b], error), ([a, a.midpoint(b)], error)]);
                continue;
            }
            if travel > JUMP * size + DEGREE as f64 * floor {
                return refuse(format!(
                    "it jumps or is not finite near t = {}",
                    (a * 1e9).round() / 1e9 + 0.0
                ));
            }
        }
        // Over a few roundings of t the nodes are misplaced, and the polynomial through them would swing.
        if b - a <= 1024.0 * grain {
            span.points = vec![values[0], values[DEGREE]].into();
        }
        spans.push(span);
        breaks.push(b);
    }
    Ok((spans, breaks))
}

fn value<const D: usize>(exact: &Exact<D>, t: f64) -> Result<Point<D>, CurveError> {
    let point = exact.jet(t)[0];
    match (0..D).find(|axis| point[*axis].is_nan() || point[*axis].abs() > MAX_COORDINATE) {
        None => Ok(point),
        Some(axis) => {
            let message = format!(
                "it is not finite, or is past the limit of {MAX_COORDINATE:e}, at t = {}",
                t as f32
            );
            Err(CurveError::Formula {
                axis: AXES[axis],
                message,
            })
        }
    }
}
