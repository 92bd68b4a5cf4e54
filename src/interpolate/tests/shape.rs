//! The curve stays by its points, and keeps their shape.

use std::f64::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;

use super::{checked, counts, faired, rounded};
use crate::Point;
use crate::curve::Curve;
use crate::curve::testing::assert_close;
use crate::interpolate::{InterpolateOptions, InterpolateWarning, interpolate};

pub(super) fn closed() -> InterpolateOptions {
    InterpolateOptions {
        closed: true,
        ..InterpolateOptions::default()
    }
}

pub(super) fn length(points: &[[f64; 2]], options: &InterpolateOptions) -> f64 {
    checked(points, options).to_curve().unwrap().length()
}

#[test]
fn a_dropout_in_a_track_is_crossed_nearly_straight() {
    let track = [
        [0.0, 0.0],
        [9.0, 1.5],
        [20.0, 0.5],
        [31.0, 3.0],
        [430.0, 20.0],
        [441.0, 18.0],
        [452.0, 21.0],
    ];
    let polyline: f64 = track
        .windows(2)
        .map(|pair| Point(pair[0]).distance(Point(pair[1])))
        .sum();
    assert_close(
        length(&track, &InterpolateOptions::default()) / polyline,
        1.0,
        0.005,
    );
}

/// A rectangle of 100 by 60 whose corners have the radius 5, with `count` points on each.
fn rounded_rectangle(count: u32) -> Vec<[f64; 2]> {
    let centres = [[45.0, 25.0], [-45.0, 25.0], [-45.0, -25.0], [45.0, -25.0]];
    let corner = |(quarter, [x, y]): (u32, [f64; 2])| {
        let angles = (0..count)
            .map(move |i| FRAC_PI_2 * (f64::from(quarter) + f64::from(i) / f64::from(count - 1)));
        angles.map(move |angle| [x + 5.0 * angle.cos(), y + 5.0 * angle.sin()])
    };
    (0..).zip(centres).flat_map(corner).collect()
}

#[test]
fn lines_and_arcs_come_back_from_their_ends_and_middles() {
    for count in [3, 4, 8] {
        let (exact, true_length) = (rounded_rectangle(count), 280.0 + 5.0 * TAU);
        assert_close(length(&exact, &closed()), true_length, 1e-6);
        assert_close(length(&rounded(&exact, 3), &closed()), true_length, 0.005);
        assert!(
            checked(&rounded(&exact, 3), &closed())
                .nodes
                .iter()
                .all(|node| node.curvature >= 0.0)
        );
    }
    let slot = [
        [0.0, -3.0],
        [40.0, -3.0],
        [43.0, 0.0],
        [40.0, 3.0],
        [0.0, 3.0],
        [-3.0, 0.0],
    ];
    let smooth = InterpolateOptions {
        smooth: vec![2, 5],
        ..closed()
    };
    assert_close(length(&slot, &smooth), 80.0 + 3.0 * TAU, 1e-6);
}

#[test]
fn symmetric_points_give_a_symmetric_curve() {
    let plain = InterpolateOptions::default();
    let half = [[2.0, 9.0], [7.0, 8.0], [9.0, 6.5], [30.0, 2.0], [34.0, 2.5]];
    let whole: Vec<_> = half
        .iter()
        .rev()
        .map(|[x, y]| [-x, *y])
        .chain(half)
        .collect();
    let curve = checked(&whole, &plain).to_curve().unwrap();
    for t in (0..45).map(|step| 0.1 * f64::from(step)) {
        let [x, y] = curve.point(9.0 - t).0;
        assert_close(curve.point(t).distance(Point([-x, y])), 0.0, 1e-3);
    }
}

#[test]
fn the_trend_of_the_curvature_goes_on_at_open_ends() {
    let points: Vec<_> = (0..16)
        .map(|i| 30.0 + 18.0 * f64::from(i))
        .map(|x| [x, x * x / 300.0])
        .collect();
    let result = checked(&points, &InterpolateOptions::default());
    for node in [result.nodes[0], result.nodes[result.nodes.len() - 1]] {
        assert_close(
            node.curvature / super::on_parabola(node.point[0]).curvature,
            1.0,
            0.02,
        );
    }
    assert!(
        result
            .nodes
            .iter()
            .all(|node| (node.point[1] - node.point[0].powi(2) / 300.0).abs() < 0.002)
    );
}

#[test]
fn four_points_keep_their_circle_across_a_gap_and_three_do_not() {
    let on_circle = |degrees: f64| {
        [
            10.0 * degrees.to_radians().cos(),
            10.0 * degrees.to_radians().sin(),
        ]
    };
    let plain = InterpolateOptions::default();
    let four = checked(
        &[0.0, 10.0, 170.0, 180.0].map(on_circle),
        &InterpolateOptions {
            smooth: vec![1, 2],
            ..plain.clone()
        },
    );
    four.nodes
        .iter()
        .for_each(|node| assert_close(node.curvature, 0.1, 1e-9));
    assert_eq!(
        four.warnings,
        [InterpolateWarning::WideArc { point: 1, next: 2 }]
    );
    let three = [0.0, 2.0, 130.0].map(on_circle);
    assert!(length(&three, &plain) < 1.05 * (0.35 + Point(three[1]).distance(Point(three[2]))));
}

#[test]
fn a_warning_names_the_point_that_forces_something_odd() {
    let twice = [
        [0.0, 0.0],
        [10.0, 0.0],
        [20.0, 0.0],
        [20.001, 0.001],
        [30.0, 0.0],
        [40.0, 0.0],
    ];
    let result = checked(&twice, &InterpolateOptions::default());
    assert_eq!(
        result.warnings,
        [InterpolateWarning::NearRepeat {
            point: 3,
            previous: 2
        }]
    );
    assert_close(result.to_curve().unwrap().length(), 40.0, 0.01);

    let across = InterpolateOptions {
        tangents: vec![(1, FRAC_PI_2)],
        ..InterpolateOptions::default()
    };
    let result = checked(&[[0.0, 0.0], [10.0, 0.0], [20.0, 0.0]], &across);
    assert_eq!(
        result.warnings,
        [InterpolateWarning::TightTurn { point: 1 }]
    );
}

#[test]
fn fairing_finds_a_wave_under_heavy_noise_and_leaves_exact_arcs_alone() {
    let mut rng = Rng::with_seed(57);
    let wave = (0..600).map(|i| {
        [
            3.0 * f64::from(i),
            100.0 * (0.02 * f64::from(i) + 0.5).sin(),
        ]
    });
    let noisy: Vec<_> = wave
        .map(|point| point.map(|value| value + 2.0 * (rng.f64() - 0.5)))
        .collect();
    assert_eq!(
        counts(&interpolate(noisy, 0.01, &faired(3.0)).unwrap()),
        (4, 3)
    );
    let exact = checked(&rounded_rectangle(4), &closed()).extrema;
    assert!(
        checked(
            &rounded_rectangle(4),
            &InterpolateOptions {
                closed: true,
                ..faired(0.001)
            }
        )
        .extrema
            <= exact
    );
}
