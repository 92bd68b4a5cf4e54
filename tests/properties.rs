//! All four jobs on awkward curves of every size and place: the answer is a checked result or a typed error,
//! and it is the same answer when the curve is reversed, moved and scaled.
#![cfg(test)]

use chordline::Point;
use chordline::curve::{Curve, Nurbs};
use chordline::divide::{DivideError, DivideMethod, DivideOptions, equal_chords};
use chordline::flatten::{FlattenMethod, FlattenOptions, flatten};
use chordline::interpolate::{InterpolateError, InterpolateOptions, interpolate};
use chordline::length::{LengthMethod, LengthOptions, length};
use fastrand::Rng;

/// Points on a small grid, so that they often coincide, line up and make cusps; and the same points elsewhere.
struct Case {
    points: Vec<[f64; 2]>,
    placed: Vec<[f64; 2]>,
    scale: f64,
    /// A few roundings of the placed coordinates.
    rounding: f64,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let mut points: Vec<[f64; 2]> = Vec::new();
        for _ in 0..rng.usize(4..10) {
            let fresh = [rng.i32(0..5), rng.i32(0..4)].map(f64::from);
            points.push(
                points
                    .last()
                    .copied()
                    .filter(|_| rng.u8(0..5) == 0)
                    .unwrap_or(fresh),
            );
        }
        let scale = 10f64.powi(rng.i32(-6..=9));
        let shift = if rng.bool() {
            0.0
        } else {
            10f64.powi(rng.i32(0..7))
        };
        let placed = points
            .iter()
            .rev()
            .map(|[x, y]| [(x + shift) * scale, (y - shift) * scale])
            .collect();
        Self {
            points,
            placed,
            scale,
            rounding: 1e-14 * (shift + 5.0) * scale,
        }
    }

    /// A spline with repeated knots on the points, and its placed and reversed twin. `None` if it has no length.
    fn curves(&self, rng: &mut Rng) -> Option<[Nurbs<2>; 2]> {
        let (count, degree) = (self.points.len(), rng.usize(1..=3));
        let (mut knots, mut run) = (vec![0.0; degree + 1], degree);
        for _ in degree + 1..count {
            let repeat = run < degree && rng.bool();
            run = if repeat { run + 1 } else { 1 };
            knots.push(knots[knots.len() - 1] + f64::from(!repeat));
        }
        let end = knots[knots.len() - 1] + 1.0;
        knots.extend(vec![end; degree + 1]);
        let rational = rng.bool();
        let mut weights: Vec<f64> = (0..count)
            .map(|_| if rational { 0.3 + 2.0 * rng.f64() } else { 1.0 })
            .collect();
        let first = Nurbs::new(degree, self.points.iter().copied(), &knots, Some(&weights)).ok()?;
        let knots: Vec<f64> = knots.iter().rev().map(|knot| end - knot).collect();
        weights.reverse();
        Some([
            first,
            Nurbs::new(degree, self.placed.iter().copied(), &knots, Some(&weights)).unwrap(),
        ])
    }
}

fn for_curves(seed: u64, mut test: impl FnMut(&Case, &Nurbs<2>, &Nurbs<2>, &mut Rng)) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..150 {
        let case = Case::new(&mut rng);
        if let Some([plain, placed]) = case.curves(&mut rng) {
            test(&case, &plain, &placed, &mut rng);
        }
    }
}

fn samples(curve: &Nurbs<2>, [from, to]: [f64; 2], steps: u32) -> Vec<Point<2>> {
    (0..=steps)
        .map(|i| curve.point(from + (to - from) * f64::from(i) / f64::from(steps)))
        .collect()
}

#[test]
fn every_open_curve_divides_into_equal_chords() {
    for_curves(1, |case, _, curve, rng| {
        let (count, mut options) = (rng.usize(1..60), DivideOptions::default());
        options.method = if count < 6 {
            DivideMethod::Auto
        } else {
            DivideMethod::Newton
        };
        match equal_chords(curve, count, &options) {
            Ok(partition) => {
                assert!(partition.t.len() == count + 1 && partition.t.is_sorted_by(|a, b| a < b));
                for pair in partition.t.windows(2) {
                    let chord = curve.point(pair[0]).distance(curve.point(pair[1]));
                    assert!(
                        (chord - partition.chord).abs() <= 1e-9 * chord + case.rounding,
                        "{curve:?}"
                    );
                }
            }
            Err(DivideError::NoPartition { .. } | DivideError::NotFound { .. })
                if curve.is_closed() => {}
            Err(error) => panic!("{error}: {:?}, n = {count}", case.points),
        }
    });
}

#[test]
fn no_sample_is_further_from_its_segment_than_the_tolerance() {
    for_curves(2, |case, _, curve, rng| {
        let (tolerance, mut options) = (
            case.scale * 10f64.powi(rng.i32(-4..0)),
            FlattenOptions::default(),
        );
        options.method = if rng.bool() {
            FlattenMethod::Minimal
        } else {
            FlattenMethod::Fast
        };
        let polyline = flatten(curve, tolerance, &options).unwrap();
        assert_eq!(
            [polyline.t[0], polyline.t[polyline.errors.len()]],
            curve.domain()
        );
        for (range, ends) in polyline.t.windows(2).zip(polyline.points.windows(2)) {
            let chord = ends[1] - ends[0];
            for point in samples(curve, [range[0], range[1]], 40) {
                let share = ((point - ends[0]).dot(chord)
                    / chord.dot(chord).max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0);
                assert!(
                    point.distance(ends[0] + chord * share) <= tolerance + case.rounding,
                    "{:?}",
                    case.points
                );
            }
        }
    });
}

#[test]
fn every_method_gives_the_length_that_dense_chords_approach() {
    for_curves(3, |case, plain, placed, _| {
        let sum: f64 = samples(plain, plain.domain(), 6720)
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        assert!(
            (-1e-11..0.01).contains(&(plain.length() - sum)),
            "{:?}",
            case.points
        );
        let (expected, mut options) = (plain.length() * case.scale, LengthOptions::default());
        assert!(
            (placed.length() - expected).abs() <= 1e-12 * expected + 9.0 * case.rounding,
            "{:?}",
            case.points
        );
        options.tolerance = Some(1e-3 * case.scale);
        for method in [LengthMethod::TwoChord, LengthMethod::Perpendicular] {
            options.method = method;
            assert!(
                (length(placed, &options).unwrap().value - expected).abs() <= 1e-3 * case.scale,
                "{:?}",
                case.points
            );
        }
    });
}

#[test]
fn an_interpolant_passes_through_its_points_within_its_error_bound() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let (case, mut options) = (Case::new(&mut rng), InterpolateOptions::default());
        options.closed = rng.bool();
        options.smooth = (0..case.points.len()).filter(|_| rng.bool()).collect();
        let found = match interpolate(case.placed.iter().copied(), 1e-4 * case.scale, &options) {
            Err(InterpolateError::TooFewPoints)
                if case.points.iter().all(|point| *point == case.points[0]) =>
            {
                continue;
            }
            other => other.unwrap_or_else(|error| panic!("{error}: {:?}", case.placed)),
        };
        assert!(found.error_bound <= 1e-4 * case.scale);
        assert!(
            found
                .nodes
                .iter()
                .all(|node| node.point.is_finite() && (node.angle + node.curvature).is_finite())
        );
        let curve = found.to_curve().unwrap();
        for point in &case.placed {
            let node = found
                .nodes
                .iter()
                .find(|node| node.given.is_some() && node.point.0 == *point)
                .unwrap();
            assert!(
                curve.point(node.given.unwrap() as f64).distance(node.point) <= case.rounding,
                "{:?}",
                case.placed
            );
        }
    }
}
