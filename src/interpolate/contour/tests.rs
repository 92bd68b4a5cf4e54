use std::f64::consts::{PI, TAU};

use super::*;
use crate::curve::Curve;
use crate::curve::spline::Ends;
use crate::document::{Definition, examples};
use crate::interpolate::{InterpolateOptions, interpolate, turns};

pub(super) fn fitted(points: &[[f64; 2]], tolerance: f64, closed: bool) -> Interpolation {
    interpolate(
        points.iter().copied(),
        tolerance,
        &InterpolateOptions {
            closed,
            ..Default::default()
        },
    )
    .unwrap()
}

fn oval(a: f64, b: f64, count: u32) -> Vec<[f64; 2]> {
    (0..count)
        .map(|i| TAU * (f64::from(i) + 0.3) / f64::from(count))
        .map(|t| [a * t.cos(), b * t.sin()])
        .collect()
}

/// Open and closed, with inflections, corners, straight runs and map coordinates.
fn samples() -> Vec<(Vec<[f64; 2]>, bool)> {
    let parabola = [30.0, 60.0, 90.0, 120.0, 180.0, 240.0, 300.0].map(|x| [x, x * x / 300.0]);
    let mut random = fastrand::Rng::with_seed(2);
    vec![
        (parabola.to_vec(), false),
        (parabola.map(|[x, y]| [x + 5e5, y + 4e6]).to_vec(), false),
        (oval(50.0, 30.0, 12), true),
        (oval(20.0, 20.0, 7), true),
        (
            vec![
                [0.0, 0.0],
                [10.0, 0.0],
                [20.0, 0.0],
                [30.0, 0.0],
                [37.0, 3.0],
                [40.0, 10.0],
                [40.0, 20.0],
            ],
            true,
        ),
        (
            (0..12)
                .map(|i| [10.0 * f64::from(i), 9.0 * random.f64()])
                .collect(),
            false,
        ),
    ]
}

/// By brute force: the nearest of many points, and then ever closer looks round it.
pub(super) fn gap(curve: &Shape<2>, point: Point<2>) -> f64 {
    let nearest = curve.spans().iter().enumerate().map(|(i, span)| {
        (
            i,
            point.distance_to_segment(
                curve.to_world(span.ends()[0]),
                curve.to_world(span.ends()[1]),
            ),
            span.polygon_length(),
        )
    });
    let search = |i: usize| {
        let ([mut low, mut high], at) = ([0.0, 1.0], |u| {
            curve.to_world(curve.spans()[i].point(u)).distance(point)
        });
        for _ in 0..60 {
            let third = (high - low) / 3.0;
            if at(low + third) < at(high - third) {
                high -= third
            } else {
                low += third
            }
        }
        at(low)
    };
    nearest
        .filter(|(_, away, length)| away < length)
        .map(|(i, ..)| search(i))
        .fold(f64::MAX, f64::min)
}

#[test]
fn every_contour_is_as_far_from_the_arcs_as_it_says_and_turns_only_at_corners() {
    for (points, closed) in samples() {
        let fit = fitted(&points, 0.01, closed);
        let corners = fit
            .nodes
            .windows(2)
            .filter(|pair| pair[0].point == pair[1].point)
            .count();
        let arcs = Contour::arcs(&fit, 0.01, &Default::default()).unwrap();
        assert!(
            arcs.distance < 1e-7 && arcs.extrema <= fit.extrema,
            "{} {}",
            arcs.distance,
            arcs.extrema
        );
        let middle = arcs.to_curve().unwrap();
        for contour in [
            arcs,
            Contour::ellipses(&fit, 0.01, &Default::default()).unwrap(),
            Contour::spline(&fit, 0.01, &Default::default()).unwrap(),
            Contour::cubic_spline(&fit, 0.01, &Default::default()).unwrap(),
        ] {
            let curve = contour.to_curve().unwrap();
            let probes = curve
                .spans()
                .iter()
                .flat_map(|span| (0..20).map(|i| span.point(f64::from(i) / 20.0)));
            let found = probes
                .map(|point| gap(&middle, curve.to_world(point)))
                .fold(0.0, f64::max);
            assert!(
                contour.distance <= 0.01 && (found - contour.distance).abs() < 4e-4,
                "{found} {}",
                contour.distance
            );
            assert!(points.iter().all(|point| gap(&curve, Point(*point)) < 1e-7));
            assert_eq!(curve.is_closed(), closed);
            let kinked = |pair: &&[crate::curve::Span<2>]| {
                pair[0].point_and_derivative(1.0)[1]
                    .unit()
                    .distance(pair[1].point_and_derivative(0.0)[1].unit())
                    > 1e-6
            };
            assert_eq!(curve.spans().windows(2).filter(kinked).count(), corners);
        }
    }
}

#[test]
fn the_spline_has_each_given_points_curvature_on_both_sides() {
    let fit = fitted(&oval(50.0, 30.0, 12), 1e-4, true);
    let curve = Contour::spline(&fit, 1e-4, &Default::default())
        .unwrap()
        .to_curve()
        .unwrap();
    for node in fit.nodes[1..fit.nodes.len() - 1]
        .iter()
        .filter(|node| node.given.is_some())
    {
        let t = curve
            .breaks()
            .iter()
            .find(|t| curve.point(**t).distance(node.point) < 1e-9)
            .unwrap();
        assert!(
            [t - 1e-9, t + 1e-9]
                .iter()
                .all(|t| (curve.curvature(*t) - node.curvature).abs() < 1e-8)
        );
    }
}

#[test]
fn a_line_is_one_piece_and_a_circle_is_two() {
    let line = Contour::ellipses(
        &fitted(
            &[[0.0, 0.0], [0.3, 0.4], [3.0, 4.0], [6.0, 8.0]],
            1e-6,
            false,
        ),
        1e-6,
        &Default::default(),
    )
    .unwrap();
    assert_eq!(
        line.form,
        Form::Pieces {
            start: Point::ZERO,
            pieces: vec![Piece::Line {
                to: Point([6.0, 8.0])
            }]
        }
    );
    let circle = Contour::arcs(
        &fitted(&oval(20.0, 20.0, 40), 1e-6, true),
        1e-6,
        &Default::default(),
    )
    .unwrap();
    assert_eq!((circle.count(), circle.extrema), (2, 0));
    assert!((circle.to_curve().unwrap().length() - 40.0 * PI).abs() < 1e-9);
}

#[test]
fn an_oval_takes_fewer_ellipses_than_arcs() {
    let fit = fitted(&oval(50.0, 30.0, 12), 1e-3, true);
    let (arcs, ellipses) = (
        Contour::arcs(&fit, 1e-3, &Default::default()).unwrap(),
        Contour::ellipses(&fit, 1e-3, &Default::default()).unwrap(),
    );
    assert!(
        2 * ellipses.count() < arcs.count(),
        "{} {}",
        ellipses.count(),
        arcs.count()
    );
    assert_eq!(arcs.extrema, 4);
}

#[test]
fn the_curve_is_at_each_given_point_when_t_is_its_index() {
    for (points, closed) in samples() {
        let curve = fitted(&points, 1e-5, closed).to_curve().unwrap();
        assert_eq!(
            curve.domain(),
            [0.0, (points.len() - usize::from(!closed)) as f64]
        );
        assert!(
            points
                .iter()
                .enumerate()
                .all(|(i, point)| curve.point(i as f64).0 == *point)
        );
        let arcs = Contour::arcs(&fitted(&points, 1e-5, closed), 1e-5, &Default::default())
            .unwrap()
            .to_curve()
            .unwrap();
        assert!((curve.length() - arcs.length()).abs() < 1e-4);
    }
}

#[test]
fn the_airfoil_keeps_its_trailing_edge_and_has_fewer_extrema_than_a_cubic_spline() {
    let entry = examples::get("airfoil").unwrap().curves.remove(0);
    assert!(matches!(entry.definition, Definition::Series { .. }));
    let points: Vec<Point<2>> = entry.points().into_iter().map(Point::resized).collect();
    let [exact, faired] = [0.0, 1e-4].map(|fair| {
        interpolate(
            points.clone(),
            1e-6,
            &InterpolateOptions {
                fair,
                ..Default::default()
            },
        )
        .unwrap()
    });
    for fit in [&exact, &faired] {
        let (first, last) = (fit.nodes[0], fit.nodes[fit.nodes.len() - 1]);
        assert!(fit.closed && first.point == Point([1.0, 0.0]) && last.point == first.point);
        assert!(first.tangent().dot(last.tangent()) < -0.9);
        assert_eq!(fit.smooth_runs().count(), 1);
    }
    let cubic = Spline::through(&points, Ends::NATURAL)
        .unwrap()
        .to_curve()
        .unwrap();
    let along = (0..60).flat_map(|span| (0..64).map(move |i| (span, f64::from(i) / 64.0)));
    let curvatures: Vec<f64> = along
        .map(|(span, u)| cubic.curvature(cubic.parameter(span, u)))
        .collect();
    let ordinary = turns(&curvatures, cubic.length(), false).extrema.len();
    println!(
        "extrema: {ordinary} cubic, {} exact, {} faired",
        exact.extrema, faired.extrema
    );
    assert!(faired.extrema < exact.extrema && exact.extrema < ordinary);
}

#[test]
fn a_cancelled_contour_is_not_made() {
    let (fit, control) = (
        fitted(&oval(30.0, 20.0, 12), 1e-3, true),
        crate::Control::default(),
    );
    control.cancel();
    for make in [
        Contour::arcs,
        Contour::ellipses,
        Contour::spline,
        Contour::cubic_spline,
    ] {
        assert_eq!(make(&fit, 1e-3, &control), None);
    }
}

#[test]
fn the_public_contours_follow_an_ellipse_forwards_backwards_and_far_away() {
    let makers = [
        Interpolation::arcs,
        Interpolation::ellipses,
        Interpolation::cubic_spline,
        Interpolation::quintic_spline,
    ];
    let (forwards, control) = (oval(50.0, 30.0, 24), Control::default());
    let backwards = forwards
        .iter()
        .rev()
        .map(|[x, y]| [x + 5e5, y - 4e4])
        .collect();
    for points in [forwards, backwards] {
        let fit = fitted(&points, 0.01, true);
        for (make, degree) in makers.into_iter().zip([None, None, Some(3), Some(5)]) {
            let contour = make(&fit, 0.01, &control).unwrap();
            // The perimeter of the ellipse, from its elliptic integral.
            assert!((contour.to_curve().unwrap().length() - 255.269989).abs() < 0.05);
            let json = serde_json::to_value(&contour).unwrap();
            assert_eq!(json["form"]["degree"].as_u64(), degree);
            assert_eq!(
                make(&fit, 0.5 * fit.error_bound, &control),
                Err(InterpolateError::TooFewNodes)
            );
            for tolerance in [0.0, f64::NAN] {
                assert!(matches!(
                    make(&fit, tolerance, &control),
                    Err(InterpolateError::Tolerance { .. })
                ));
            }
        }
    }
}
