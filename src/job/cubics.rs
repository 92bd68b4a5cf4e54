//! Few cubics in place of a run of Bézier spans, with the curve's own points and tangents at their joints.
//!
//! Each cubic reaches as far as it can. Its two handles' lengths are found by Gauss–Newton steps on the distances of
//! samples of the curve, measured square to the cubic. A place on the run is a span's index plus its parameter.

use nalgebra::{Matrix2, Vector2};

use super::problem::JobError;
use crate::curve::Span;
use crate::document::Segment;
use crate::{Control, Point};

/// The most cubics for one run.
const MAX_CUBICS: usize = 1_000_000;
/// A joint that turns by more radians than this is a corner, at which a cubic ends.
const CORNER: f64 = 1e-4;
/// The least number of samples for a cubic. Its error has up to five lobes, so a peak is missed by a few percent.
const SAMPLES: usize = 32;
/// The share of the tolerance that samples may use, which leaves room for those peaks.
const SAMPLED_SHARE: f64 = 0.85;
/// Gauss–Newton steps. From handles of a third of the length, more of them gain nothing.
const STEPS: usize = 5;
/// The search for a cubic's reach stops when that is known to this share.
const REACH_KNOWN: f64 = 0.03;
/// At a standstill the direction is taken this share of a span away, where it is clear of rounding.
const NUDGE: f64 = 1e-6;

/// Cubics within `tolerance` of `spans`, which meet end to end.
pub(super) fn fit(
    spans: &[Span<3>],
    tolerance: f64,
    control: &Control,
) -> Result<Vec<Segment>, JobError> {
    let smooth = |a: &Span<3>, b: &Span<3>| tangent(a, 1.0).distance(tangent(b, 0.0)) <= CORNER;
    let mut cubics = Vec::new();
    for run in spans.chunk_by(smooth) {
        let (mut from, mut reach) = (0.0, 1.0);
        while from < run.len() as f64 {
            if control.is_cancelled() {
                return Err(JobError::Cancelled);
            }
            let (to, cubic) = longest(run, from, reach, SAMPLED_SHARE * tolerance)
                .filter(|_| cubics.len() < MAX_CUBICS)
                .ok_or(JobError::NoCubics { limit: MAX_CUBICS })?;
            cubics.push(cubic);
            (from, reach) = (to, to - from);
        }
    }
    Ok(cubics)
}

/// The cubic from `from` that reaches furthest, and where it ends. The search begins with `reach`.
fn longest(run: &[Span<3>], from: f64, mut reach: f64, allowed: f64) -> Option<(f64, Segment)> {
    let end = run.len() as f64;
    let (mut best, mut good, mut bad) = (None, 0.0, f64::INFINITY);
    loop {
        let to = (from + reach).min(end);
        if to <= from {
            return best;
        }
        match cubic(run, [from, to], allowed) {
            Some(cubic) if to == end => return Some((to, cubic)),
            Some(cubic) => (best, good) = (Some((to, cubic)), reach),
            None => bad = reach.min(end - from),
        }
        if bad - good <= REACH_KNOWN * good {
            return best;
        }
        reach = (2.0 * reach).min(good.midpoint(bad));
    }
}

fn tangent(span: &Span<3>, u: f64) -> Point<3> {
    let velocity = span.point_and_derivative(u)[1];
    if velocity.length() > NUDGE * NUDGE * span.polygon_length() {
        return velocity.unit();
    }
    span.point_and_derivative(u.clamp(NUDGE, 1.0 - NUDGE))[1].unit()
}

/// Adds points of `span` after its start. Halving follows the control polygon, so no part escapes by being fast.
fn sample(span: &Span<3>, spacing: f64, halvings: u32, points: &mut Vec<Point<3>>) {
    if halvings == 0 || span.polygon_length() <= spacing {
        points.extend([span.point(0.5), span.ends()[1]]);
        return;
    }
    for half in [[0.0, 0.5], [0.5, 1.0]] {
        sample(&span.part(half), spacing, halvings - 1, points);
    }
}

/// A cubic for this stretch of the run, if it is within `allowed` of every sample.
fn cubic(run: &[Span<3>], [from, to]: [f64; 2], allowed: f64) -> Option<Segment> {
    let (first, last) = (from as usize, to.ceil() as usize - 1);
    let part = |i: usize| run[i].part([from, to].map(|place| (place - i as f64).clamp(0.0, 1.0)));
    let mut parts: Vec<_> = (first..=last).map(part).collect();
    let (origin, end) = (parts[0].points[0], parts[last - first].ends()[1]);
    parts
        .iter_mut()
        .flat_map(|part| &mut part.points)
        .for_each(|point| *point -= origin);
    let leaving = tangent(&run[first], from - first as f64);
    let arriving = tangent(&run[last], to - last as f64);

    let spacing = 2.0 * parts.iter().map(Span::polygon_length).sum::<f64>() / SAMPLES as f64;
    let mut points = Vec::new();
    parts
        .iter()
        .for_each(|part| sample(part, spacing, f64::MANTISSA_DIGITS, &mut points));
    let (mut length, mut before) = (0.0, Point::ZERO);
    let mut feet: Vec<f64> = points
        .iter()
        .map(|point| {
            length += point.distance(std::mem::replace(&mut before, *point));
            length
        })
        .collect();
    feet.iter_mut()
        .for_each(|foot| *foot /= length.max(f64::MIN_POSITIVE));

    let (chord, mut handles) = (end - origin, Vector2::repeat(length / 3.0));
    for _ in 0..=STEPS {
        let controls = [leaving * handles.x, chord - arriving * handles.y];
        let cubic = Span {
            points: [Point::ZERO, controls[0], controls[1], chord].into(),
            weights: Vec::new(),
        };
        let (mut normal, mut right) = (Matrix2::<f64>::zeros(), Vector2::<f64>::zeros());
        let mut within = true;
        for (point, foot) in points.iter().zip(&mut feet) {
            let [on, velocity] = project(&cubic, *point, foot);
            let (miss, along, u) = (*point - on, velocity.unit(), *foot);
            within &= miss.length() <= allowed;
            let [a, b] = [leaving * (1.0 - u), arriving * -u]
                .map(|pull| (pull - along * pull.dot(along)) * (3.0 * u * (1.0 - u)));
            normal += Matrix2::new(a.dot(a), a.dot(b), a.dot(b), b.dot(b));
            right += Vector2::new(a.dot(miss), b.dot(miss));
        }
        // Feet that leave no gap show that the cubic is near the curve, and not only the curve near the cubic.
        let covered = feet.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.25);
        if length <= allowed || (within && covered) {
            return Some(Segment::Bezier {
                controls: controls.map(|control| control + origin).to_vec(),
                to: end,
                weights: None,
            });
        }
        handles += normal.try_inverse()? * right;
        // A handle of no length would lose the tangent, and a longer one than the curve makes a loop.
        handles = handles.map(|handle| handle.max(0.01 * length).min(length));
    }
    None
}

/// Moves `foot` to the parameter of the nearest point by Gauss–Newton steps, and gives the point and derivative there.
fn project(cubic: &Span<3>, point: Point<3>, foot: &mut f64) -> [Point<3>; 2] {
    for _ in 0..3 {
        let [on, velocity] = cubic.point_and_derivative(*foot);
        let step = (point - on).dot(velocity) / velocity.dot(velocity).max(f64::MIN_POSITIVE);
        *foot = (*foot + step).clamp(0.0, 1.0);
    }
    cubic.point_and_derivative(*foot)
}
