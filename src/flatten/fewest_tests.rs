//! `minimal` against brute force and closed forms, counts of segments, and thinning.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::tests::{OURS, assert_within, by};
use super::*;
use crate::Point;
use crate::curve::Shape;
use crate::curve::testing::*;

fn count<const D: usize>(curve: &Shape<D>, tolerance: f64) -> usize {
    by(FlattenMethod::Minimal, curve, tolerance).errors.len()
}

fn thinning(method: FlattenMethod, degrees: f64) -> FlattenOptions {
    FlattenOptions {
        method,
        corner_angle: Some(degrees),
        ..FlattenOptions::default()
    }
}

/// The shortest way by any segments between the nodes of a grid. It holds samples to a little under the tolerance, so
/// that the curve between them fits too.
fn fewest_on_a_grid<const D: usize>(curve: &Shape<D>, tolerance: f64) -> usize {
    const NODES: usize = 80;
    const STEP: usize = 8;
    let points = samples(curve, curve.domain(), NODES * STEP);
    let mut steps = vec![0];
    for to in 1..=NODES {
        let fits = |from: &usize| {
            let arc = &points[from * STEP..=to * STEP];
            let is_near = |point: &Point<D>| {
                point.distance_to_segment(arc[0], arc[arc.len() - 1]) <= 0.98 * tolerance
            };
            is_near(&arc[arc.len() / 2]) && arc.iter().all(is_near)
        };
        steps.push(
            (0..to)
                .filter(fits)
                .map(|from| steps[from] + 1)
                .min()
                .unwrap_or(NODES),
        );
    }
    steps[NODES]
}

fn assert_fewest<const D: usize>(curve: &Shape<D>, tolerance: f64) {
    assert_within(curve, tolerance);
    let (found, best) = (count(curve, tolerance), fewest_on_a_grid(curve, tolerance));
    assert!(
        found <= best,
        "{found} segments where {best} suffice at {tolerance}: {curve:?}"
    );
}

#[test]
fn brute_force_finds_no_fewer_segments() {
    let mut rng = Rng::with_seed(44);
    for degree in [3, 3, 3, 3, 4, 5, 6, 7, 8, 10].repeat(4) {
        assert_fewest(&random_bezier::<2>(&mut rng, degree), 1.0 + 5.0 * rng.f64());
    }
    for degree in 3..9 {
        assert_fewest(&random_bezier::<3>(&mut rng, degree), 1.0 + 5.0 * rng.f64());
    }
    assert_fewest(
        &bezier(&[[89.0, 10.0], [56.0, 30.0], [48.0, 55.0], [50.0, 21.0]]),
        1.0,
    );
    assert_fewest(&formula(["t", "sin(t) + 0.6*sin(2.3*t)"], [0.0, 40.0]), 1.2);
}

#[test]
fn waves_inside_the_tube_take_one_segment() {
    assert_eq!(count(&formula(["t", "sin(t)"], [0.0, 30.0 * PI]), 1.1), 1);
    assert_eq!(
        count(
            &formula(["t", "sin(t)", "0.1*sin(2*t)"], [0.0, 30.0 * PI]),
            1.1
        ),
        1
    );
}

/// The chord of y = x³ − x from −1 to 1 is the x axis, and each bulge is 2/√27 from it.
#[test]
fn one_segment_spans_an_inflection_as_soon_as_both_bulges_fit() {
    let curve = bezier(&[
        [-1.0, 0.0],
        [-1.0 / 3.0, 4.0 / 3.0],
        [1.0 / 3.0, -4.0 / 3.0],
        [1.0, 0.0],
    ]);
    let bulge = 2.0 / 27f64.sqrt();
    assert_eq!(count(&curve, 1.000_001 * bulge), 1);
    assert!(count(&curve, 0.999_999 * bulge) > 1);
}

/// A regular polygon of n sides is r·(1 − cos(π/n)) from its circle.
#[test]
fn a_circle_takes_the_sides_of_the_least_regular_polygon() {
    let circle = circle(10.0);
    for sides in [3, 4, 7, 23, 100, 1500] {
        let sagitta = 10.0 * (1.0 - (PI / sides as f64).cos());
        assert_eq!(count(&circle, 1.0001 * sagitta), sides);
        assert_eq!(count(&circle, 0.9999 * sagitta), sides + 1);
    }
}

#[test]
fn a_count_is_never_exceeded_and_no_finer_tolerance_meets_it() {
    let mut rng = Rng::with_seed(45);
    let mut curves = vec![
        bezier(&[[17.0, 74.0], [70.0, 98.0], [13.0, 41.0], [5.0, 52.0]]),
        formula(["t", "sin(t)"], [0.0, 9.0 * PI]),
        circle(3.0),
    ];
    curves.extend((0..3).map(|_| random_bezier(&mut rng, 3)));
    for curve in &curves {
        for most in [1, 2, 3, 7] {
            let best = flatten_to_count(curve, most, &FlattenOptions::default()).unwrap();
            assert!(best.errors.len() <= most);
            assert!(fewest_on_a_grid(curve, 0.99 * best.max_error()) > most);
        }
    }
}

#[test]
fn a_dense_polyline_is_thinned_and_its_corners_stay() {
    let ring = polyline(
        (0..=720)
            .map(|i| f64::from(i) * TAU / 720.0)
            .map(|a| [10.0 * a.cos(), 10.0 * a.sin()]),
    );
    let bent = polyline((0..=2000).map(|i| [0.1 * f64::from(i), 0.3 * f64::from(i.max(1000))]));
    for method in OURS {
        let options = thinning(method, 20.0);
        assert_eq!(flatten(&ring, 0.1, &options).unwrap().errors.len(), 23);
        assert_eq!(
            flatten(&bent, 0.1, &options).unwrap().t,
            [0.0, 1000.0, 2000.0]
        );
    }
}

#[test]
fn every_point_of_a_noisy_track_stays_within_the_tolerance() {
    let mut rng = Rng::with_seed(46);
    let points: Vec<_> = (0..1500)
        .map(|i| {
            Point([
                0.5 * f64::from(i) + rng.f64(),
                30.0 * (0.01 * f64::from(i)).sin() + rng.f64(),
            ])
        })
        .collect();
    let track = polyline(points.iter().copied());
    for tolerance in [0.3, 1.0, 5.0] {
        let [minimal, fast] = OURS.map(|method| {
            let thinned = flatten(&track, tolerance, &thinning(method, 180.0)).unwrap();
            for (t, ends) in thinned.t.windows(2).zip(thinned.points.windows(2)) {
                for point in &points[t[0].ceil() as usize..=t[1] as usize] {
                    assert!(point.distance_to_segment(ends[0], ends[1]) <= tolerance + 1e-12);
                }
            }
            thinned.errors.len()
        });
        assert!(
            minimal <= fast && 2 * minimal < points.len(),
            "{minimal} and {fast}"
        );
    }
}

#[test]
fn a_corner_angle_out_of_range_is_refused() {
    let curve = circle(1.0);
    for degrees in [-1.0, 180.5, f64::INFINITY, f64::NAN] {
        let options = thinning(FlattenMethod::Minimal, degrees);
        for result in [
            flatten(&curve, 0.1, &options),
            flatten_to_count(&curve, 9, &options),
        ] {
            assert!(matches!(result, Err(FlattenError::CornerAngle { .. })));
        }
    }
}

#[test]
fn a_tiny_curve_far_from_the_origin_flattens_at_any_tolerance_that_it_is_told() {
    for size in [1e-6, 2e-6, 1e-5, 1e-4, 1e-2] {
        let curve = bezier(&[
            [1e9, 1e9],
            [1e9 + size, 1e9 + size],
            [1e9 + 2.0 * size, 1e9],
        ]);
        for method in OURS {
            let options = FlattenOptions {
                method,
                ..FlattenOptions::default()
            };
            let Err(FlattenError::Tolerance { least }) = flatten(&curve, 1e-12, &options) else {
                panic!("a tolerance under the rounding was taken");
            };
            assert!(least > 0.0 && by(method, &curve, least).max_error() <= least);
            assert_eq!(by(method, &curve, 1.0).errors.len(), 1);
        }
        assert!(
            flatten_to_count(&curve, 3, &FlattenOptions::default())
                .unwrap()
                .errors
                .len()
                <= 3
        );
    }
}

#[test]
fn a_cancelled_search_stops() {
    let options = FlattenOptions::default();
    options.control.cancel();
    let waves = formula(["t", "sin(t) + 0.6*sin(2.3*t)"], [0.0, 40.0]);
    assert_eq!(flatten(&waves, 0.8, &options), Err(FlattenError::Cancelled));
}
