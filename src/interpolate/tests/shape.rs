//! The curve stays by its points, and keeps their shape.

use std::f64::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;

use super::{checked, counts, faired, rounded};
use crate::Point;
use crate::curve::Curve;
use crate::curve::testing::assert_close;
use crate::interpolate::{InterpolateOptions, InterpolateWarning, interpolate};

fn closed() -> InterpolateOptions {
    InterpolateOptions {
        closed: true,
        ..InterpolateOptions::default()
    }
}

fn length(points: &[[f64; 2]], options: &InterpolateOptions) -> f64 {
    checked(points, options).to_curve().unwrap().length()
}

/// A noisy walk whose steps are from 1 to `longest`, with some points given twice, exactly or nearly.
fn measured(rng: &mut Rng, longest: f64) -> Vec<[f64; 2]> {
    let (mut heading, mut place, mut points) = (0.0f64, Point([0.0; 2]), Vec::new());
    let (noise, wander) = (
        [0.0, 0.02, 1.0][rng.usize(..3)],
        [0.1, 0.8, 2.5][rng.usize(..3)],
    );
    for _ in 0..rng.usize(3..16) {
        heading += wander * (rng.f64() - 0.5);
        place += Point([heading.cos(), heading.sin()]) * longest.powf(rng.f64());
        let point = place.0.map(|value| value + noise * (rng.f64() - 0.5));
        points.push(point);
        if rng.usize(..10) == 0 {
            let apart = [0.0, 1e-7, 1e-3][rng.usize(..3)];
            points.push(point.map(|value| value + apart * (rng.f64() - 0.5)));
        }
    }
    points
}

#[test]
fn every_span_stays_by_its_chord_through_gaps_noise_and_repeats() {
    let mut rng = Rng::with_seed(54);
    for case in 0..150 {
        let points = measured(&mut rng, [3.0, 30.0, 1000.0][case % 3]);
        let mut options = InterpolateOptions {
            closed: case % 4 == 0,
            ..faired(if case % 7 == 0 { 0.1 } else { 0.0 })
        };
        let chord = Point(points[2]) - Point(points[1]);
        if case % 5 == 0
            && chord.length() > 0.1
            && Point(points[0]).distance(Point(points[1])) > 0.1
        {
            options
                .tangents
                .push((1, chord[1].atan2(chord[0]) + 0.5 * (rng.f64() - 0.5)));
        }
        let result = checked(&points, &options);
        let curve = result.to_curve().unwrap();
        let mut stops: Vec<f64> = result
            .nodes
            .iter()
            .filter_map(|node| node.given)
            .map(|index| index as f64)
            .collect();
        *stops.last_mut().unwrap() = curve.domain()[1];
        for pair in stops.windows(2).filter(|pair| pair[0] < pair[1]) {
            let (from, to) = (curve.point(pair[0]), curve.point(pair[1]));
            let probes = (1..40)
                .map(|step| curve.point(pair[0] + (pair[1] - pair[0]) * f64::from(step) / 40.0));
            let stray = probes
                .map(|point| point.distance_to_segment(from, to))
                .fold(0.0, f64::max)
                / from.distance(to);
            assert!(
                stray <= 0.3,
                "case {case}: the span from {} strays {stray} of its chord",
                pair[0]
            );
        }
    }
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
fn unevenly_spaced_convex_points_give_a_convex_curve() {
    let mut rng = Rng::with_seed(55);
    for _ in 0..10 {
        let mut angles: Vec<f64> = (0..40).map(|_| TAU * rng.f64()).collect();
        angles.sort_by(f64::total_cmp);
        let points: Vec<_> = angles
            .iter()
            .map(|t| [50.0 * t.cos(), 30.0 * t.sin()])
            .collect();
        let result = checked(&points, &closed());
        assert!(result.nodes.iter().all(|node| node.curvature >= 0.0));
        // The perimeter of the ellipse, from its elliptic integral.
        assert_close(result.to_curve().unwrap().length(), 255.269989, 1.0);
    }
}

#[test]
fn reversed_mirrored_and_symmetric_points_give_the_same_curve() {
    let (mut rng, plain) = (Rng::with_seed(56), InterpolateOptions::default());
    for _ in 0..20 {
        let mut half = measured(&mut rng, 10.0);
        half.dedup_by(|a, b| Point(*a).distance(Point(*b)) < 0.01);
        let mirrored: Vec<_> = half.iter().map(|[x, y]| [-x, *y]).collect();
        let reversed: Vec<_> = half.iter().rev().copied().collect();
        let expected = length(&half, &plain);
        assert_close(length(&mirrored, &plain), expected, 1e-4 * expected);
        assert_close(length(&reversed, &plain), expected, 1e-4 * expected);
    }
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
