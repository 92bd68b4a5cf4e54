use std::f64::consts::PI;

use fastrand::Rng;

use super::*;
use crate::Point;
use crate::curve::testing::*;
use crate::curve::{Bezier, Path, Shape};
use crate::interpolate::{InterpolateOptions, interpolate};

pub(super) const OURS: [FlattenMethod; 2] = [FlattenMethod::Minimal, FlattenMethod::Fast];

pub(super) fn by<const D: usize>(
    method: FlattenMethod,
    curve: &Shape<D>,
    tolerance: f64,
) -> Polyline<D> {
    flatten(
        curve,
        tolerance,
        &FlattenOptions {
            method,
            ..FlattenOptions::default()
        },
    )
    .unwrap()
}

pub(super) fn assert_within<const D: usize>(curve: &Shape<D>, tolerance: f64) {
    for method in OURS {
        let Polyline { t, points, errors } = by(method, curve, tolerance);
        assert_eq!(
            ([t[0], t[errors.len()]], points.len()),
            (curve.domain(), errors.len() + 1)
        );
        let rounding = 1e-14
            * points
                .iter()
                .map(|point| point.magnitude())
                .fold(curve.size(), f64::max);
        for ((pair, error), point) in t.windows(2).zip(errors).zip(&points[1..]) {
            let sampled = sampled_deviation(curve, [pair[0], pair[1]], 100);
            assert!(pair[0] < pair[1] && point.distance(curve.point(pair[1])) <= rounding);
            assert!(
                sampled <= error + rounding && error <= tolerance,
                "{method:?}: {sampled}, {error}, {tolerance}"
            );
        }
    }
}

#[test]
fn no_arc_is_over_the_tolerance_by_dense_sampling() {
    let mut rng = Rng::with_seed(41);
    for tolerance in [30.0, 2.0, 0.25, 0.01] {
        awkward()
            .iter()
            .for_each(|(_, curve)| assert_within(curve, tolerance));
        for degree in 2..12 {
            assert_within(&random_bezier::<2>(&mut rng, degree), tolerance);
            assert_within(&random_nurbs::<3>(&mut rng), tolerance);
        }
        for flatness in (0..60).map(|i| 10f64.powi(-(i % 6))) {
            let points = random_points::<2>(&mut rng, 4)
                .into_iter()
                .map(|p| Point([p[0], p[1] * flatness]));
            assert_within(Bezier::new(points).unwrap().shape(), tolerance);
        }
        assert_within(&formula(["100*t", "sin(32*pi*t)"], [0.0, 1.0]), tolerance);
    }
}

/// Lines, quadratics, cubics and conics that meet smoothly, with now and then a corner.
fn random_run(rng: &mut Rng) -> Shape<2> {
    let (mut at, mut heading) = (Point([50.0, 50.0]), 0.0_f64);
    let mut builder = Path::builder(at);
    for _ in 0..rng.usize(2..24) {
        let (kind, size) = (rng.usize(..4), 40.0 * 0.01_f64.powf(rng.f64()));
        heading += if rng.usize(..6) == 0 { 2.0 } else { 0.0 };
        let mut leg = |turn: f64| {
            heading += turn * (rng.f64() - 0.5);
            at += Point([heading.cos(), heading.sin()]) * (size * (0.1 + rng.f64()));
            at
        };
        match kind {
            0 => builder.line_to(leg(0.0)),
            1 => builder.bezier_to([leg(0.0)], leg(5.0)),
            2 => builder.bezier_to([leg(0.0), leg(5.0)], leg(5.0)),
            _ => builder.rational_to([leg(0.0)], leg(5.0), &[1.0, 0.3 + 0.07 * size, 1.0]),
        };
    }
    builder.build().unwrap().into()
}

#[test]
fn no_arc_of_a_run_or_a_series_is_over_the_tolerance_by_dense_sampling() {
    let mut rng = Rng::with_seed(47);
    for tolerance in [10.0, 1.0, 0.1, 0.005] {
        for _ in 0..12 {
            assert_within(&random_run(&mut rng), tolerance);
        }
        for _ in 0..2 {
            let points = (0..9).map(|i| [10.0 * f64::from(i), 12.0 * rng.f64()]);
            let series = interpolate(points, 1e-3, &InterpolateOptions::default()).unwrap();
            assert_within(&series.to_curve().unwrap(), tolerance);
        }
    }
}

#[test]
fn minimal_needs_no_more_than_the_greedy_counts_and_evens_its_errors() {
    for (name, tolerance, count) in [
        ("arch", 0.001, 121),
        ("arch", 0.01, 39),
        ("snail", 0.001, 285),
        ("snail", 0.01, 90),
    ] {
        let errors = by(FlattenMethod::Minimal, &example(name), tolerance).errors;
        assert_eq!(errors.len(), count);
        assert!(errors.iter().all(|error| *error > 0.9 * tolerance));
    }
}

#[test]
fn fast_is_within_six_percent_of_minimal() {
    let mut rng = Rng::with_seed(42);
    for degree in [3, 7] {
        let curves: Vec<Shape<2>> = (0..60).map(|_| random_bezier(&mut rng, degree)).collect();
        let [minimal, fast] = OURS.map(|method| {
            curves
                .iter()
                .map(|c| by(method, c, 0.01).errors.len())
                .sum::<usize>()
        });
        assert!(
            minimal <= fast && fast as f64 <= 1.06 * minimal as f64,
            "{minimal} and {fast}"
        );
    }
}

#[test]
fn corners_are_kept_and_straight_runs_take_one_segment() {
    let corners = [[0.0, 0.0], [10.0, 0.0], [20.0, 0.1], [20.0, 9.0]];
    let path = polyline([corners[0], [4.0, 0.0], corners[1], corners[2], corners[3]]);
    for method in OURS {
        assert_eq!(by(method, &path, 1.0).points, corners.map(Point));
        let vee = by(method, &formula(["t", "abs(t - 0.3)"], [-1.0, 1.0]), 0.5);
        assert_eq!(vee.points.len(), 3);
        assert_close(vee.t[1], 0.3, 1e-11);
    }
}

#[test]
fn the_best_polygon_in_a_circle_is_regular() {
    let best = flatten_to_count(&circle(10.0), 17, &FlattenOptions::default()).unwrap();
    assert_eq!(best.errors.len(), 17);
    assert_close(best.max_error(), 10.0 * (1.0 - (PI / 17.0).cos()), 2e-5);
    let zigzag = polyline([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]);
    assert_eq!(
        flatten_to_count(&zigzag, 1, &FlattenOptions::default()),
        Err(FlattenError::Segments { least: 2 })
    );
    assert_eq!(
        flatten_to_count(&zigzag, 9, &FlattenOptions::default())
            .unwrap()
            .errors,
        [0.0; 2]
    );
}

#[test]
fn a_tolerance_that_is_too_fine_is_refused_with_one_that_would_do() {
    let curve = bezier(&[[1e9, 0.0], [1e9 + 5.0, 9.0], [1e9 + 9.0, 0.0]]);
    for tolerance in [0.0, -1.0, f64::NAN, 1e-300] {
        let Err(FlattenError::Tolerance { least }) =
            flatten(&curve, tolerance, &FlattenOptions::default())
        else {
            panic!("{tolerance} was taken");
        };
        assert_within(&curve, least);
    }
}

#[test]
fn vector_and_scalar_instructions_give_the_same_polyline() {
    let mut rng = Rng::with_seed(43);
    for method in OURS {
        let options = FlattenOptions {
            method,
            ..FlattenOptions::default()
        };
        let (mut vector, mut scalar) = (Flattener::new(&options), Flattener::new(&options));
        scalar.arch = pulp::Arch::Scalar;
        for _ in 0..100 {
            let curve = random_bezier::<2>(&mut rng, 3);
            assert_eq!(vector.flatten(&curve, 0.01), scalar.flatten(&curve, 0.01));
        }
    }
}
