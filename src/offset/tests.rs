use std::f64::consts::{PI, TAU};

use super::*;
use crate::Point;
use crate::curve::{Bezier, Formula};

fn polygon(points: &[[f64; 2]]) -> Path<2> {
    let mut path = Path::builder(points[0]);
    for point in &points[1..] {
        path.line_to(*point);
    }
    path.close().build().unwrap()
}

fn run(curve: &impl Curve<2>, distance: f64) -> Result<Vec<Path<2>>, OffsetError> {
    offset(curve, distance, &OffsetOptions::default())
}

fn length(curves: &[Path<2>]) -> f64 {
    curves.iter().map(Curve::length).sum()
}

fn heart() -> Path<2> {
    Path::builder([0.0, 20.0])
        .bezier_to([[20.0, 60.0], [85.0, 15.0]], [0.0, -45.0])
        .bezier_to([[-85.0, 15.0], [-20.0, 60.0]], [0.0, 20.0])
        .build()
        .unwrap()
}

/// Measures against the curve itself, not against the arcs that were fitted to it.
#[track_caller]
fn assert_parallel(source: &impl Curve<2>, found: &[Path<2>], distance: f64) {
    let [low, high] = source.bounds();
    for curve in found {
        assert!(curve.is_closed() || !source.is_closed());
        for step in 0..=60 {
            let at = curve.point(curve.domain()[1] * f64::from(step) / 60.0);
            let error = source.nearest(at).unwrap().distance - distance.abs();
            assert!(
                error.abs() <= 1e-5 * low.distance(high),
                "{error} at {at:?}"
            );
        }
    }
}

#[test]
fn a_rectangle_gains_round_corners_outside_and_keeps_sharp_ones_inside_whichever_way_it_runs() {
    let rectangle = polygon(&[[0.0, 0.0], [40.0, 0.0], [40.0, 20.0], [0.0, 20.0]]);
    for (source, turn) in [
        (rectangle.shape().clone(), 1.0),
        (rectangle.reversed(), -1.0),
    ] {
        let outside = run(&source, 3.0).unwrap();
        assert!((length(&outside) - (120.0 + 3.0 * TAU)).abs() < 1e-9);
        assert!((outside[0].curvature(0.5) - turn / 3.0).abs() < 1e-9);
        let inside = run(&source, -3.0).unwrap();
        assert_eq!(inside[0].domain(), [0.0, 4.0]);
        assert!((length(&inside) - 96.0).abs() < 1e-9);
        assert!(inside[0].point(0.0).distance(Point([3.0, 3.0])) < 1e-9);
    }
}

#[test]
fn an_open_curve_moves_to_its_left() {
    let line = Bezier::new([[0.0, 0.0], [10.0, 0.0]]).unwrap();
    for distance in [2.0, -2.0, 0.0] {
        let found = run(&line, distance).unwrap();
        assert!(found[0].point(0.0).distance(Point([0.0, distance])) < 1e-12);
        assert!(found[0].point(1.0).distance(Point([10.0, distance])) < 1e-12);
    }
}

#[test]
fn a_waist_parts_the_offset_into_loops() {
    let peanut = Formula::new(
        ["(20+15*cos(2*t))*cos(t)", "(20+15*cos(2*t))*sin(t)"],
        [0.0, TAU],
        &[],
    )
    .unwrap();
    for (distance, count) in [(-4.0, 1), (-6.0, 2), (10.0, 1)] {
        let found = run(&peanut, distance).unwrap();
        assert_eq!(found.len(), count);
        assert_parallel(&peanut, &found, distance);
    }
}

#[test]
fn a_figure_of_eight_has_one_outside_and_two_insides() {
    let eight = Formula::new(["40*cos(t)", "15*sin(2*t)"], [0.0, TAU], &[]).unwrap();
    let (outside, inside) = (run(&eight, 2.0).unwrap(), run(&eight, -2.0).unwrap());
    assert_eq!((outside.len(), inside.len()), (1, 2));
    let [low, high] = outside[0].bounds();
    assert!((low[0] + 42.0).abs() < 1e-3 && (high[0] - 42.0).abs() < 1e-3);
    assert_parallel(&eight, &outside, 2.0);
    assert_parallel(&eight, &inside, 2.0);
}

#[test]
fn a_heart_starts_on_its_axis_and_has_one_corner() {
    for distance in [-3.0, 3.0] {
        let found = run(&heart(), distance).unwrap().remove(0);
        assert!(found.point(0.0)[0].abs() < 1e-3);
        let end = found.domain()[1];
        let kinks = (0..end as usize).filter(|&joint| {
            let before = (joint as f64 - 1e-9).rem_euclid(end);
            let [from, to] = [before, joint as f64].map(|t| found.derivative(t).unit());
            from.distance(to) > 1e-3
        });
        assert_eq!(kinks.count(), 1);
        for step in 0..50 {
            let Point([x, y]) = found.point(end * f64::from(step) / 50.0);
            assert!(found.nearest([-x, y]).unwrap().distance < 1e-3);
        }
    }
}

#[test]
fn an_offset_that_leaves_nothing_names_a_distance_that_does() {
    let slot = polygon(&[[0.0, 0.0], [100.0, 0.0], [100.0, 6.0], [0.0, 6.0]]);
    let circle = Formula::new(["3*cos(t)", "3*sin(t)"], [0.0, TAU], &[]).unwrap();
    let half = circle.part(0.0, PI).unwrap();
    for (shape, side) in [(slot.shape(), -1.0), (circle.shape(), -1.0), (&half, 1.0)] {
        for distance in [3.001, 5.0, 500.0] {
            let Err(OffsetError::NothingLeft {
                most: Some(most), ..
            }) = run(shape, side * distance)
            else {
                panic!("{distance} leaves something");
            };
            assert!((2.97..=3.0).contains(&most), "{most}");
            assert!(run(shape, side * most).is_ok());
        }
    }
    assert!(matches!(
        run(&slot, -3.0),
        Err(OffsetError::NothingLeft { .. })
    ));
}

#[test]
fn limits_and_cancellation_are_errors() {
    for distance in [f64::NAN, f64::INFINITY, -1e9] {
        assert!(matches!(
            run(&heart(), distance),
            Err(OffsetError::Distance { .. })
        ));
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut scribble = |count| {
        polygon(&Vec::from_iter(
            (0..count).map(|_| [random.f64(), random.f64()]),
        ))
    };
    assert_eq!(
        run(&scribble(MAX_PIECES + 1), 0.1).err(),
        Some(OffsetError::TooManyPieces)
    );
    assert_eq!(
        run(&scribble(5000), 0.1).err(),
        Some(OffsetError::TooTangled)
    );
    let options = OffsetOptions::default();
    options.control.cancel();
    assert_eq!(
        offset(&heart(), 1.0, &options).err(),
        Some(OffsetError::Cancelled)
    );
}

#[test]
fn random_curves_keep_their_distance_also_reversed_and_moved() {
    let mut random = fastrand::Rng::with_seed(5);
    for case in 0..60 {
        let mut point = || [random.f64() * 100.0, random.f64() * 100.0];
        let mut path = Path::builder(point());
        for piece in 0..2 + case % 4 {
            match (case / 2 + piece) % 3 {
                0 => path.line_to(point()),
                _ => path.bezier_to([point(), point()], point()),
            };
        }
        let closed = case % 2 == 0;
        if closed {
            path.close();
        }
        let (source, distance) = (path.build().unwrap(), (random.f64() - 0.5) * 16.0);
        let lengths = |source: &Shape<2>, distance: f64| match run(source, distance) {
            Ok(found) => {
                assert_parallel(source, &found, distance);
                length(&found)
            }
            Err(OffsetError::NothingLeft { .. }) => 0.0,
            Err(error) => panic!("case {case}: {error}"),
        };
        let plain = lengths(source.shape(), distance);
        let back = lengths(
            &source.reversed(),
            if closed { distance } else { -distance },
        );
        let moved = source
            .scaled(1e-3)
            .unwrap()
            .translated([5e4, -7e4])
            .unwrap();
        for other in [back, 1e3 * lengths(&moved, 1e-3 * distance)] {
            assert!(
                (other - plain).abs() < 0.2,
                "case {case}: {other} and {plain}"
            );
        }
    }
}
