//! Parts, reversals, images, nearest points and parameters at a length, against kurbo and closed forms.

use std::f64::consts::{PI, TAU};

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, ParamCurveNearest};
use nalgebra::{Affine2, Affine3, Isometry3, Matrix3, Point3, Vector3};

use super::testing::{
    assert_close, awkward, circle, formula, random_nurbs, random_points, samples,
};
use super::*;
use crate::divide::equal_chords;
use crate::flatten::flatten;

#[track_caller]
fn assert_near<const D: usize>(found: Point<D>, expected: impl Into<Point<D>>, tolerance: f64) {
    assert_close(found.distance(expected.into()), 0.0, tolerance);
}

/// Random cubics beside kurbo's, each also reversed, and also turned, scaled and moved by both crates.
fn cubics() -> Vec<(Shape<2>, CubicBez)> {
    let (mut rng, mut all) = (fastrand::Rng::with_seed(15), Vec::new());
    for _ in 0..20 {
        let points = random_points::<2>(&mut rng, 4);
        let theirs = CubicBez::new(points[0], points[1], points[2], points[3]);
        let ours = Bezier::new(points).unwrap();
        let moved = ours
            .rotated(0.7)
            .unwrap()
            .scaled(-1.5)
            .unwrap()
            .translated([4e3, -9e3]);
        let map = kurbo::Affine::rotate(0.7)
            .then_scale(-1.5)
            .then_translate((4e3, -9e3).into());
        all.push((moved.unwrap(), map * theirs));
        all.push((ours.reversed(), theirs.subsegment(1.0..0.0)));
        all.push((ours.into(), theirs));
    }
    all
}

#[test]
fn a_part_of_a_cubic_has_the_control_points_of_kurbos() {
    for (ours, theirs) in cubics() {
        let [start, _] = ours.domain();
        let spans = ours.part(start + 0.2, start + 0.9).unwrap().bezier_spans();
        let CubicBez { p0, p1, p2, p3 } = theirs.subsegment(0.2..0.9);
        assert_eq!(
            (spans.len(), spans[0].range),
            (1, [start + 0.2, start + 0.9])
        );
        for (i, expected) in [p0, p1, p2, p3].into_iter().enumerate() {
            assert_near(spans[0].points[i], expected, 1e-10);
        }
    }
}

#[test]
fn the_nearest_point_and_the_parameter_at_a_length_are_kurbos() {
    let mut rng = fastrand::Rng::with_seed(16);
    for (ours, theirs) in cubics() {
        let [start, end] = ours.domain();
        let target = ours.point(start + 0.5) + random_points(&mut rng, 1)[0] - Point([50.0; 2]);
        let (found, expected) = (
            ours.nearest(target).unwrap(),
            theirs.nearest(target.into(), 1e-10),
        );
        assert_close(found.distance, expected.distance_sq.sqrt(), 1e-7);
        assert_near(found.point, theirs.eval(found.t - start), 1e-10);

        let length = ours.length() * rng.f64();
        let t = ours.parameter_at_length(length).unwrap();
        assert_close(
            theirs.subsegment(0.0..t - start).arclen(1e-11),
            length,
            1e-8,
        );
        assert_eq!(
            [-1.0, 0.0, ours.length(), 1e9, f64::NAN].map(|s| ours.parameter_at_length(s)),
            [None, Some(start), Some(end), None, None]
        );
    }
}

#[test]
fn no_sample_of_an_awkward_curve_is_nearer_than_the_nearest_point() {
    let mut rng = fastrand::Rng::with_seed(17);
    let spline = random_nurbs(&mut rng);
    for (name, curve) in awkward().into_iter().chain([("NURBS", spline)]) {
        let points = samples(&curve, curve.domain(), 500);
        for offset in random_points::<2>(&mut rng, 5) {
            let target = points[250] + offset - Point([50.0; 2]);
            let sampled = points
                .iter()
                .map(|point| point.distance(target))
                .fold(f64::MAX, f64::min);
            let found = curve.nearest(target).unwrap();
            assert!(found.distance <= sampled + 1e-8, "{name}");
            assert_close(found.point.distance(target), found.distance, 1e-8);
            let moved = curve.reversed().translated(offset).unwrap();
            assert_close(
                moved.nearest(target + offset).unwrap().distance,
                found.distance,
                1e-8,
            );
        }
    }
}

#[test]
fn a_circle_of_arcs_or_of_a_formula_keeps_its_closed_forms() {
    let arcs = Path::builder([2.0, 0.0])
        .arc_to([0.0, 2.0], [-2.0, 0.0], PI)
        .arc_to([0.0, -2.0], [2.0, 0.0], PI)
        .build()
        .unwrap();
    for ring in [arcs.into(), circle(2.0)] {
        let centre = Point([7e3, -3.0]);
        let moved = ring
            .reversed()
            .scaled(2.5)
            .unwrap()
            .translated(centre)
            .unwrap();
        assert!(moved.is_closed());
        let t = moved.parameter_at_length(5.0).unwrap();
        assert_near(
            moved.point(t),
            centre + 5.0 * Point([1f64.cos(), -1f64.sin()]),
            1e-10,
        );
        assert_close(moved.curvature(t), -0.2, 1e-11);
        assert_close(
            moved.part(t, f64::INFINITY).unwrap().length(),
            5.0 * TAU - 5.0,
            1e-9,
        );
        assert_near(
            moved.nearest(centre + Point([6.0, 8.0])).unwrap().point,
            centre + Point([3.0, 4.0]),
            1e-9,
        );

        // The jobs take what comes of it, even back at the origin with the rounding of far away.
        let back = moved.translated(-centre).unwrap().starting_at(t).unwrap();
        assert_close(
            equal_chords(&back, 6, &Default::default()).unwrap().chord,
            5.0,
            1e-8,
        );
        let segments = flatten(&back, 0.01, &Default::default())
            .unwrap()
            .errors
            .len();
        assert_eq!(segments as f64, (PI / (1.0 - 0.01 / 5f64).acos()).ceil());

        // The perimeter of the ellipse with the half axes 50 and 30, from its elliptic integral.
        let stretch =
            Affine2::from_matrix_unchecked(Matrix3::from_diagonal(&Vector3::new(25.0, 15.0, 1.0)));
        assert_close(
            ring.transformed(&stretch).unwrap().length(),
            255.269989,
            1e-6,
        );
    }
}

#[test]
fn a_formula_stays_exact_through_one_operation_after_another() {
    let helix = formula(["cos(t)", "sin(t)", "t"], [0.0, 9.0]);
    let motion = Isometry3::new(Vector3::new(1.0, 2.0, 3.0), Vector3::new(0.3, -0.4, 0.5));
    let map: Affine3<f64> = nalgebra::convert(motion);
    let curve = helix
        .translated([0.0, 0.0, 1.0])
        .unwrap()
        .reversed()
        .transformed(&map)
        .unwrap()
        .part(-5.0, -1.0)
        .unwrap();
    let (sin, cos) = 2f64.sin_cos();
    assert_near(
        curve.point(-2.0),
        motion * Point3::new(cos, sin, 3.0),
        1e-14,
    );
    assert_near(
        curve.derivative(-2.0),
        motion * Vector3::new(sin, -cos, -1.0),
        1e-14,
    );
    assert_near(
        curve.second_derivative(-2.0),
        motion * Vector3::new(-cos, -sin, 0.0),
        1e-14,
    );

    // The first loop of a figure of eight is closed, and a new start must wrap round that loop alone.
    let eight = formula(["sin(t)", "sin(2*t)"], [0.0, TAU])
        .starting_at(0.0)
        .unwrap();
    let lobe = eight.part(0.0, PI).unwrap().starting_at(1.0).unwrap();
    assert_near(lobe.point(PI + 0.5), [0.5f64.sin(), 1f64.sin()], 1e-14);
}

#[test]
fn the_spans_of_a_uniform_cubic_spline_are_the_textbooks() {
    let points = [[0.0, 0.0], [6.0, 12.0], [18.0, 6.0], [24.0, 0.0]].map(Point);
    let knots: Vec<f64> = (0..8).map(f64::from).collect();
    let spline = Nurbs::new(3, points, &knots, None).unwrap();
    assert_eq!(
        (spline.control_points(), spline.knots(), spline.degree()),
        (&points[..], &knots[..], 3)
    );
    let [a, b, c, d] = points;
    let expected = [
        (a + 4.0 * b + c) / 6.0,
        (2.0 * b + c) / 3.0,
        (b + 2.0 * c) / 3.0,
        (b + 4.0 * c + d) / 6.0,
    ];
    let (forward, back) = (
        spline.bezier_spans(),
        spline.reversed().translated(d).unwrap().bezier_spans(),
    );
    for (i, point) in expected.into_iter().enumerate() {
        assert_near(forward[0].points[i], point, 1e-13);
        assert_near(back[0].points[3 - i], point + d, 1e-13);
    }
}

#[test]
fn what_leaves_no_curve_is_refused() {
    let ring = circle(1.0);
    assert_eq!(ring.part(2.0, 1.0).err(), Some(CurveError::Range(2.0, 1.0)));
    assert!(matches!(
        ring.part(f64::NAN, 1.0),
        Err(CurveError::Range(..))
    ));
    for empty in [ring.part(7.0, 8.0), ring.part(-2.0, -1.0), ring.scaled(0.0)] {
        assert_eq!(empty.err(), Some(CurveError::NoLength));
    }
    for huge in [
        ring.scaled(1e40),
        ring.rotated(f64::NAN),
        ring.translated([f64::INFINITY, 0.0]),
    ] {
        assert!(matches!(huge, Err(CurveError::Coordinate(_))));
    }
    assert!(ring.nearest([f64::NAN, 0.0]).is_err());
    // The trait still makes objects.
    assert!((&ring as &dyn Curve<2>).reversed().is_closed());
}
