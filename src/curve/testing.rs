//! Curves and slow, independent measurements for the tests of every job.

use fastrand::Rng;
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

use super::{Bezier, Curve, Formula, Nurbs, Path, Shape};
use crate::Point;

/// A built-in example's first curve, which must be a plane one.
pub(crate) fn example(name: &str) -> Shape<2> {
    match crate::document::examples::get(name).unwrap().curves[0]
        .build()
        .unwrap()
    {
        super::AnyCurve::Plane(shape) => shape,
        super::AnyCurve::Space(_) => panic!("{name} is a space curve"),
    }
}

pub(crate) fn random_points<const D: usize>(rng: &mut Rng, count: usize) -> Vec<Point<D>> {
    (0..count)
        .map(|_| Point(std::array::from_fn(|_| 100.0 * rng.f64())))
        .collect()
}

pub(crate) fn bezier<const D: usize>(points: &[[f64; D]]) -> Shape<D> {
    Bezier::new(points.iter().copied()).unwrap().into()
}

pub(crate) fn random_bezier<const D: usize>(rng: &mut Rng, degree: usize) -> Shape<D> {
    Bezier::new(random_points(rng, degree + 1)).unwrap().into()
}

pub(crate) fn random_nurbs<const D: usize>(rng: &mut Rng) -> Shape<D> {
    let (count, degree) = (rng.usize(6..12), rng.usize(2..5));
    let mut knots: Vec<f64> = (0..=count + degree).map(|_| 5.0 * rng.f64()).collect();
    knots.sort_by(f64::total_cmp);
    let weights: Vec<f64> = (0..count).map(|_| 0.5 + 1.5 * rng.f64()).collect();
    Nurbs::new(degree, random_points(rng, count), &knots, Some(&weights))
        .unwrap()
        .into()
}

pub(crate) fn polyline<const D: usize>(
    points: impl IntoIterator<Item: Into<Point<D>>>,
) -> Shape<D> {
    let mut points = points.into_iter();
    let mut builder = Path::builder(points.next().unwrap());
    points.for_each(|point| _ = builder.line_to(point));
    builder.build().unwrap().into()
}

pub(crate) fn formula<const D: usize>(axes: [&str; D], range: [f64; 2]) -> Shape<D> {
    Formula::new(axes, range, &[]).unwrap().into()
}

pub(crate) fn circle(radius: f64) -> Shape<2> {
    formula(
        [&format!("{radius}*cos(t)"), &format!("{radius}*sin(t)")],
        [0.0, std::f64::consts::TAU],
    )
}

/// Cusps, loops, stops, overshoots and a curve far from the origin.
pub(crate) fn awkward() -> Vec<(&'static str, Shape<2>)> {
    vec![
        (
            "cusp",
            bezier(&[[0.0, 0.0], [100.0, 100.0], [0.0, 100.0], [100.0, 0.0]]),
        ),
        (
            "near cusp",
            bezier(&[[0.0, 0.0], [100.0, 100.0], [0.01, 100.0], [100.0, 0.0]]),
        ),
        (
            "loop",
            bezier(&[[0.0, 0.0], [150.0, 100.0], [-50.0, 100.0], [100.0, 0.0]]),
        ),
        (
            "stopped ends",
            bezier(&[[0.0, 0.0], [0.0, 0.0], [80.0, 30.0], [80.0, 30.0]]),
        ),
        (
            "line that turns back",
            bezier(&[[0.0, 0.0], [30.0, 0.0], [-20.0, 0.0], [10.0, 0.0]]),
        ),
        (
            "far away",
            bezier(&[
                [5e6, 4e6],
                [5e6 + 10.0, 4e6 + 30.0],
                [5e6 + 40.0, 4e6 - 9.0],
                [5e6 + 45.0, 4e6],
            ]),
        ),
        (
            "zigzag",
            polyline([
                [0.0, 0.0],
                [40.0, 3.0],
                [2.0, 7.0],
                [43.0, 12.0],
                [40.0, 40.0],
            ]),
        ),
        (
            "semicubical parabola",
            formula(["50*t^2", "50*t^3"], [-1.0, 1.0]),
        ),
        (
            "formula with a corner",
            formula(["30*t", "40*abs(t - 0.3)"], [-1.0, 1.0]),
        ),
    ]
}

/// `steps + 1` points at equal steps of the parameter.
pub(crate) fn samples<const D: usize>(
    curve: &Shape<D>,
    [from, to]: [f64; 2],
    steps: usize,
) -> Vec<Point<D>> {
    (0..=steps)
        .map(|i| curve.point(from + (to - from) * i as f64 / steps as f64))
        .collect()
}

/// An arc's distance from its segment by sampling, which is never above the true distance.
pub(crate) fn sampled_deviation<const D: usize>(
    curve: &Shape<D>,
    range: [f64; 2],
    steps: usize,
) -> f64 {
    let points = samples(curve, range, steps);
    points
        .iter()
        .map(|point| point.distance_to_segment(points[0], points[steps]))
        .fold(0.0, f64::max)
}

pub(crate) fn chords<const D: usize>(points: &[Point<D>]) -> Vec<f64> {
    points
        .windows(2)
        .map(|pair| pair[0].distance(pair[1]))
        .collect()
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance:e} of {expected}"
    );
}

/// The same cases on every run, and no file of failures: a failure is shrunk and printed.
pub(crate) fn seeded(seed: u64, cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
