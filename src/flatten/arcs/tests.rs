use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;

use super::chain::Chain;
use super::geometry::turn;
use super::{ArcSpline, biarc, flatten_to_arcs, sections};
use crate::Point;
use crate::curve::testing::{
    awkward, bezier, circle, example, formula, polyline, random_bezier, random_nurbs, samples,
};
use crate::curve::{Curve, Path, Shape};
use crate::flatten::{FlattenError, FlattenOptions};

/// How many random curves are tried.
const CASES: usize = 24;

fn fit(curve: &Shape<2>, tolerance: f64) -> ArcSpline {
    flatten_to_arcs(curve, tolerance, &FlattenOptions::default()).unwrap()
}

/// The count of greedy biarcs with their nodes on the curve.
fn biarcs(curve: &Shape<2>, tolerance: f64) -> usize {
    let control = crate::Control::default();
    let mut chain = Chain::new(curve, tolerance, &control);
    for [start, end] in sections::find(curve, 20.0, tolerance).unwrap() {
        let (from, to) = (chain.course.pose(start, end), chain.course.pose(end, start));
        chain.begin(None);
        biarc::bridge(&mut chain, from, to, end).unwrap();
    }
    chain.len()
}

/// The joints that turn by more than 10⁻⁶ radians, as the written points and sweeps give it. The seam is joint 0.
fn kinks(spline: &ArcSpline) -> Vec<usize> {
    let (count, points) = (spline.sweeps.len(), &spline.points);
    let is_kink = |i: &usize| {
        let before = (i + count - 1) % count;
        let chords = turn(
            points[before + 1] - points[before],
            points[i + 1] - points[*i],
        );
        let angle = chords - spline.sweeps[before].midpoint(spline.sweeps[*i]);
        (angle / 2.0).sin().abs() > 0.5e-6
    };
    (usize::from(points[0] != points[count])..count)
        .filter(is_kink)
        .collect()
}

/// How far some of the points are from the polyline through `others`.
fn furthest(points: &[Point<2>], others: &[Point<2>]) -> f64 {
    let distance = |point: &Point<2>| {
        let distances = others
            .windows(2)
            .map(|pair| point.distance_to_segment(pair[0], pair[1]));
        distances.fold(f64::MAX, f64::min)
    };
    points
        .iter()
        .step_by(points.len() / 60)
        .map(distance)
        .fold(0.0, f64::max)
}

/// Fits the curve, and holds each piece's error against dense samples of it and of its part of the curve.
#[track_caller]
fn checked(curve: &Shape<2>, tolerance: f64) -> ArcSpline {
    let (spline, [start, end]) = (fit(curve, tolerance), curve.domain());
    let count = spline.sweeps.len();
    assert_eq!([spline.t[0], spline.t[count]], [start, end]);
    assert_eq!(
        [spline.points[0], spline.points[count]],
        [curve.point(start), curve.point(end)]
    );
    for (i, error) in spline.errors.iter().enumerate() {
        let range = [spline.t[i], spline.t[i + 1]];
        assert!(range[0] < range[1] && spline.sweeps[i].abs() < TAU && *error <= tolerance);
        let arc: Vec<_> = (0..=300)
            .map(|k| spline.point(i, f64::from(k) / 300.0))
            .collect();
        let part = samples(curve, range, 300);
        let mut found = furthest(&arc, &part).max(furthest(&part, &arc));
        found = found
            .max(arc[0].distance(part[0]))
            .max(arc[300].distance(part[300]));
        let joints = curve
            .breaks()
            .iter()
            .filter(|t| (range[0]..range[1]).contains(t));
        for point in joints.map(|t| curve.point(*t)) {
            let distances = arc
                .windows(2)
                .map(|pair| point.distance_to_segment(pair[0], pair[1]));
            found = found.max(distances.fold(f64::MAX, f64::min));
        }
        // The polylines through the samples cut inside both by this much.
        let sag = 0.02 * tolerance + arc[0].distance(arc[1]) * spline.sweeps[i].abs() / 600.0;
        assert!(
            found <= error + sag,
            "piece {i} is {found} away, and reports {error}"
        );
        assert!(
            *error <= found + sag + 0.1 * tolerance,
            "piece {i} is {found} away, and reports {error}"
        );
    }
    spline
}

fn polygon(sides: u32, radius: f64) -> Shape<2> {
    let angles = (0..=sides).map(|i| TAU * f64::from(i % sides) / f64::from(sides));
    polyline(angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]))
}

fn lines(spline: &ArcSpline) -> usize {
    spline.sweeps.iter().filter(|sweep| **sweep == 0.0).count()
}

/// A square with straight sides of twice `side`. Each corner is 8 wide, and `corner` is given its start, tip and end.
fn rounded(
    side: f64,
    corner: impl Fn(&mut crate::curve::PathBuilder<2>, [Point<2>; 3]),
) -> Shape<2> {
    let mut points = [
        [side, -side - 8.0],
        [side + 8.0, -side - 8.0],
        [side + 8.0, -side],
    ]
    .map(Point);
    let mut path = Path::builder([-side, -side - 8.0]);
    for _ in 0..4 {
        corner(path.line_to(points[0]), points);
        points = points.map(Point::left);
    }
    path.build().unwrap().into()
}

#[test]
fn smooth_curves_take_far_fewer_arcs_than_biarcs() {
    let ellipse = formula(["50*cos(t)", "20*sin(t)"], [0.0, PI]);
    for curve in [example("arch"), example("wavy"), example("snail"), ellipse] {
        for tolerance in [1e-2, 1e-3] {
            let spline = checked(&curve, tolerance);
            let (ours, theirs) = (spline.sweeps.len(), biarcs(&curve, tolerance));
            assert!(4 * ours <= 3 * theirs, "{ours} arcs against {theirs}");
            assert_eq!(kinks(&spline), [0; 0]);
        }
    }
}

#[test]
fn random_curves_are_followed_with_no_kink_but_at_cusps() {
    let mut rng = Rng::with_seed(16);
    for case in 0..CASES {
        let curve = if case % 3 == 0 {
            random_nurbs(&mut rng)
        } else {
            random_bezier(&mut rng, 2 + case % 7)
        };
        let tolerance = [0.02, 0.2, 2.0, 20.0][case % 4];
        let (spline, ends) = (
            checked(&curve, tolerance),
            sections::find(&curve, 20.0, tolerance).unwrap(),
        );
        let is_cusp = |joint: &usize| ends.iter().any(|range| range[0] == spline.t[*joint]);
        assert!(kinks(&spline).iter().all(is_cusp), "case {case}");
    }
}

#[test]
fn awkward_curves_are_followed() {
    for (name, curve) in awkward() {
        for tolerance in [0.01, 1.0] {
            let corners = match name {
                "zigzag" => 3,
                "line that turns back" => 2,
                "loop" | "stopped ends" | "far away" => 0,
                _ => 1,
            };
            assert_eq!(kinks(&checked(&curve, tolerance)).len(), corners, "{name}");
        }
    }
}

#[test]
fn a_rounded_square_is_four_lines_and_four_arcs() {
    let exact = rounded(20.0, |path, [_, corner, to]| {
        _ = path.rational_to([corner], to, &[1.0, 0.5f64.sqrt(), 1.0])
    });
    let cubic = rounded(20.0, |path, [from, corner, to]| {
        _ = path.bezier_to([from, to].map(|end| end.lerp(corner, 0.5523)), to)
    });
    for (curve, most) in [(exact, 1e-12), (cubic, 0.003)] {
        let spline = checked(&curve.rotated(0.3).unwrap(), 0.01);
        assert!(spline.sweeps.len() == 8 && lines(&spline) == 4 && spline.max_error() < most);
        assert!(
            spline.sweeps[1..]
                .iter()
                .step_by(2)
                .all(|sweep| (sweep - FRAC_PI_2).abs() < 1e-9)
        );
        assert!((spline.to_curve().unwrap().length() - (160.0 + 8.0 * TAU)).abs() < 1e-9);
    }
}

#[test]
fn circles_are_two_halves_however_they_are_drawn() {
    let conics = rounded(0.0, |path, [_, corner, to]| {
        _ = path.rational_to([corner], to, &[1.0, 0.5f64.sqrt(), 1.0])
    });
    let cubics = rounded(0.0, |path, [from, corner, to]| {
        _ = path.bezier_to([from, to].map(|end| end.lerp(corner, 0.5523)), to)
    });
    let most_of_one = conics.part(0.0, 3.3).unwrap();
    for curve in [conics, cubics, circle(8.0), polygon(360, 25.0)] {
        let sweeps = checked(&curve, 0.01).sweeps;
        assert!(
            sweeps.len() == 2 && sweeps.iter().all(|sweep| (sweep - PI).abs() < 1e-9),
            "{sweeps:?}"
        );
    }
    let spline = checked(&most_of_one, 1e-6);
    assert!(spline.sweeps.len() == 1 && spline.max_error() < 1e-12);
}

#[test]
fn a_slight_bend_between_lines_is_one_fillet_and_a_corner_stays() {
    let bend = polyline([[0.0, 0.0], [50.0, 0.0], [100.0, 10.0]]);
    let spline = checked(&bend, 0.01);
    assert!(spline.sweeps.len() == 3 && lines(&spline) == 2 && kinks(&spline).is_empty());
    let options = FlattenOptions {
        corner_angle: Some(5.0),
        ..FlattenOptions::default()
    };
    assert_eq!(
        flatten_to_arcs(&bend, 0.01, &options).unwrap().points[1].0,
        [50.0, 0.0]
    );
    let coarse = checked(&polygon(24, 100.0), 0.01);
    assert!(lines(&coarse) == 24 && coarse.sweeps.len() <= 49 && kinks(&coarse).is_empty());
}

#[test]
fn a_line_that_doubles_back_is_two_lines_at_any_corner_angle() {
    let options = FlattenOptions {
        corner_angle: Some(180.0),
        ..FlattenOptions::default()
    };
    for aside in [0.0, 1e-12, 1e-3] {
        let curve = polyline(
            [[1.0, 0.03], [1.0, 0.4], [1.0 + aside, 0.0]]
                .map(Point)
                .to_vec(),
        );
        let spline = flatten_to_arcs(&curve, 0.0012, &options).unwrap();
        assert_eq!(spline.sweeps, [0.0, 0.0]);
        assert!(spline.points[1].distance(Point([1.0, 0.4])) < 1e-12);
    }
}

#[test]
fn a_smooth_turn_back_along_a_line_takes_no_arc_without_a_radius() {
    let curve = formula(["1.3744360978112327", "hypot(t, 0.001)"], [-1.0, 2.0]);
    for tolerance in [0.003 * curve.size(), 1e-3, 1e-4] {
        let spline = fit(&curve, tolerance);
        for (ends, sweep) in spline.points.windows(2).zip(&spline.sweeps) {
            assert!(*sweep == 0.0 || ends[0] != ends[1], "{spline:?}");
        }
        let lowest = spline.points.iter().map(|point| point[1]);
        assert!((lowest.fold(f64::MAX, f64::min) - 0.001).abs() <= tolerance);
    }
}

#[test]
fn a_nearly_straight_curve_is_a_line() {
    let curve = bezier(&[[0.0, 0.0], [50.0, 0.01], [100.0, 0.0]]);
    assert_eq!(checked(&curve, 0.01).sweeps, [0.0]);
    assert!(checked(&curve, 0.001).sweeps[0] < 0.0);
}

#[test]
fn a_noisy_track_grows_long_arcs() {
    let mut rng = Rng::with_seed(3);
    let clean = formula(["t", "20*sin(t/15)"], [0.0, 200.0]);
    let noisy = samples(&clean, [0.0, 200.0], 400)
        .into_iter()
        .map(|point| point + Point([0.0, 0.06 * (rng.f64() - 0.5)]));
    let spline = checked(&polyline(noisy), 0.1);
    assert!(spline.sweeps.len() <= biarcs(&clean, 0.1) && kinks(&spline).is_empty());
}

#[test]
fn reversed_and_moved_copies_take_about_as_many() {
    let curve = example("wavy");
    let count = fit(&curve, 0.01).sweeps.len();
    let moved = curve.rotated(1.0).unwrap().translated([4e5, -3e5]).unwrap();
    for (copy, tolerance) in [
        (curve.reversed(), 0.01),
        (moved, 0.01),
        (curve.scaled(1e-6).unwrap(), 1e-8),
    ] {
        let spline = checked(&copy, tolerance);
        assert!(spline.sweeps.len().abs_diff(count) <= 1 && kinks(&spline).is_empty());
    }
}

#[test]
fn bad_tolerances_and_cancellation_are_errors() {
    let (curve, options) = (example("arch"), FlattenOptions::default());
    for tolerance in [0.0, -1.0, f64::NAN, 1e-20] {
        let result = flatten_to_arcs(&curve, tolerance, &options);
        assert!(matches!(result, Err(FlattenError::Tolerance { .. })));
    }
    assert_eq!(fit(&curve, f64::INFINITY).sweeps, [0.0]);
    options.control.cancel();
    assert_eq!(
        flatten_to_arcs(&curve, 0.01, &options),
        Err(FlattenError::Cancelled)
    );
}
