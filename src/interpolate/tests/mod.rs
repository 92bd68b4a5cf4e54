mod properties;
mod shape;

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::spiral::{Spiral, arc_middle};
use super::triangle::Triangle;
use super::*;
use crate::curve::testing::assert_close;

const PARABOLA: [f64; 7] = [30.0, 60.0, 90.0, 120.0, 180.0, 240.0, 300.0];

fn on_parabola(x: f64) -> Node {
    let slope = x / 150.0;
    Node::new(
        Point([x, x * x / 300.0]),
        slope.atan(),
        1.0 / (150.0 * (1.0 + slope * slope).powf(1.5)),
    )
}

/// `count` unevenly spaced values from 0 to `total`.
fn uneven(rng: &mut Rng, count: usize, total: f64) -> Vec<f64> {
    let mut sum = 0.0;
    let step = |_| {
        let next = sum + 0.4 + 1.2 * rng.f64();
        std::mem::replace(&mut sum, next)
    };
    let values: Vec<f64> = (0..count).map(step).collect();
    values
        .iter()
        .map(|value| total * value / values[count - 1])
        .collect()
}

fn rounded(points: &[[f64; 2]], decimals: i32) -> Vec<[f64; 2]> {
    points
        .iter()
        .map(|point| {
            point.map(|value| (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals))
        })
        .collect()
}

fn faired(fair: f64) -> InterpolateOptions {
    InterpolateOptions {
        fair,
        ..InterpolateOptions::default()
    }
}

/// Interpolates, and checks that the osculating circles of neighbouring nodes do not cross, as on any arc of monotone
/// curvature (Tait and Kneser), and that the given points are kept.
#[track_caller]
fn checked(points: &[[f64; 2]], options: &InterpolateOptions) -> Interpolation {
    let result = interpolate(points.iter().copied(), 1e-4, options).unwrap();
    assert!(result.error_bound <= 1e-4 && result.moved <= options.fair);
    for pair in result
        .nodes
        .windows(2)
        .filter(|pair| pair[0].point != pair[1].point)
    {
        let ([from, to], chord) = ([pair[0], pair[1]], pair[1].point - pair[0].point);
        let cosine = from.normal().dot(to.normal()) + to.curvature * chord.dot(from.normal())
            - from.curvature * chord.dot(to.normal())
            - 0.5 * from.curvature * to.curvature * chord.dot(chord);
        let rounding = 1e-12 * from.point.magnitude() / chord.length();
        assert!(
            cosine >= 1.0 - 1e-8 - rounding,
            "the circles at {:?} and the next node cross: {cosine}",
            from.point
        );
    }
    for node in &result.nodes {
        assert!(
            node.given
                .is_none_or(|index| node.point.distance(Point(points[index])) <= options.fair)
        );
    }
    result
}

fn counts(result: &Interpolation) -> (usize, usize) {
    (result.extrema, result.inflections)
}

#[test]
fn the_adjacent_circles_of_the_parabola_are_those_of_the_papers_table() {
    let points = PARABOLA.map(|x| on_parabola(x).point);
    for (three, radius) in points
        .windows(3)
        .zip([188.58, 238.73, 348.37, 570.09, 1002.64])
    {
        let polygon = polygon::Polygon::new(
            three.windows(2).map(|pair| pair[1] - pair[0]),
            vec![None; 3],
            false,
            0.0,
        );
        assert_close(1.0 / polygon.mean_curvature(1), radius, 0.006);
    }
}

#[test]
fn the_worked_span_of_the_parabola_comes_out_in_both_directions() {
    let reversed = |node: Node| Node::new(node.point, node.angle - PI, -node.curvature);
    for [from, to] in [
        [on_parabola(90.0), on_parabola(120.0)],
        [120.0, 90.0].map(|x| reversed(on_parabola(x))),
    ] {
        let triangle = Triangle::of(&from, &to).unwrap();
        let (step, [base, rise, sides]) = (triangle.construct().unwrap(), triangle.measures());
        let found = [
            (base, 77.07373093),
            (rise, 77.13087517),
            (sides, 77.24633134),
            (step.heights[0], 0.85052964),
            (step.heights[1], 1.48424264),
            (step.stretch[0].distance(step.stretch[1]), 42.05002427),
            (step.radii[1] - step.radii[0], 0.01856549),
            (1.0 / step.node.curvature.abs(), 274.81398791),
            (step.node.point[0], 105.62113477),
            (step.node.point[1], 37.18566023),
        ];
        found
            .into_iter()
            .for_each(|(found, expected)| assert_close(found, expected, 2e-8));
        assert!(
            Spiral::between(&from, &step.node).is_feasible(0.0)
                && Spiral::between(&step.node, &to).is_feasible(0.0)
        );
    }
}

#[test]
fn the_regions_of_the_parabola_have_their_known_widths() {
    for (pair, width) in PARABOLA
        .windows(2)
        .zip([0.01928, 0.02655, 0.02870, 0.21016, 0.16455, 0.12368])
    {
        let (from, to) = (on_parabola(pair[0]), on_parabola(pair[1]));
        let spiral = Spiral::between(&from, &to);
        assert_close(spiral.width(), width, 1e-5);
        let edge = spiral.biarc(spiral.bounding_ratios()[0]);
        assert_close(
            arc_middle(from.point, from.angle, edge.joint).curvature,
            from.curvature,
            1e-12,
        );
        assert_close(
            arc_middle(edge.joint, edge.angle, to.point).curvature,
            edge.curvatures[1],
            1e-12,
        );
    }
}

#[test]
fn known_shapes_have_only_the_extrema_and_inflections_that_they_need() {
    let (mut rng, plain) = (Rng::with_seed(51), InterpolateOptions::default());
    for shift in [0.0, 0.0, 0.0, 4e6] {
        let mut sampled = |count, total, at: fn(f64) -> [f64; 2]| -> Vec<[f64; 2]> {
            uneven(&mut rng, count, total)
                .into_iter()
                .map(|t| at(t).map(|value| value + shift))
                .collect()
        };
        let cases = [
            (
                sampled(17, TAU, |t| [50.0 * t.cos(), 30.0 * t.sin()]),
                (4, 0),
            ),
            (
                sampled(17, TAU, |t| [20.0 * t.cos(), 20.0 * t.sin()]),
                (0, 0),
            ),
            (sampled(9, 9.0, |t| [3.0 * t, 4.0 * t]), (0, 0)),
            (
                sampled(25, 2.0 * TAU - 1.0, |t| [10.0 * t, 4.0 * (t + 0.5).sin()]),
                (4, 3),
            ),
            (
                sampled(14, 7.0, |t| {
                    [(0.3 * t).exp() * t.cos(), (0.3 * t).exp() * t.sin()]
                }),
                (0, 0),
            ),
            (
                sampled(30, 60.0, |t| {
                    if t < 31.0 {
                        [t - 31.0, 9.0]
                    } else {
                        [
                            9.0 * ((t - 31.0) / 9.0).sin(),
                            9.0 * ((t - 31.0) / 9.0).cos(),
                        ]
                    }
                }),
                (0, 0),
            ),
        ];
        for (points, expected) in cases {
            assert_eq!(counts(&checked(&points, &plain)), expected, "{points:?}");
        }
    }
}

#[test]
fn two_points_give_a_line_and_three_a_circle() {
    let plain = InterpolateOptions::default();
    assert!(
        checked(&[[1.0, 1.0], [4.0, 5.0]], &plain)
            .nodes
            .iter()
            .all(|node| node.curvature == 0.0)
    );
    let arc = checked(&[[5.0, 0.0], [4.0, 3.0], [3.0, 4.0]], &plain);
    arc.nodes
        .iter()
        .for_each(|node| assert_close(node.curvature, 0.2, 1e-12));
}

#[test]
fn growing_adjacent_circles_can_still_need_an_extremum() {
    let points = [
        [0.0, 0.0],
        [10.0, 0.0],
        [19.95, 0.998749],
        [29.730106, 3.084299],
        [38.451522, 7.976836],
        [45.255517, 15.30525],
    ];
    assert_eq!(
        counts(&checked(&points, &InterpolateOptions::default())),
        (1, 0)
    );
}

#[test]
fn fairing_removes_the_extrema_that_rounding_made() {
    let ellipse: Vec<_> = uneven(&mut Rng::with_seed(52), 81, TAU)
        .iter()
        .map(|t| [50.0 * t.cos(), 30.0 * t.sin()])
        .collect();
    assert!(checked(&rounded(&ellipse, 2), &faired(0.0)).extrema > 20);
    assert_eq!(
        counts(&checked(&rounded(&ellipse, 2), &faired(0.01))),
        (4, 0)
    );
    let line: Vec<_> = (0..40)
        .map(|i| [f64::from(i), 0.3137 * f64::from(i)])
        .collect();
    assert_eq!(counts(&checked(&rounded(&line, 2), &faired(0.01))), (0, 0));
}

#[test]
fn corners_are_found_marked_and_overruled() {
    let corners = |points: &[[f64; 2]], options: &InterpolateOptions| -> Vec<usize> {
        let nodes = checked(points, options).nodes;
        nodes
            .windows(2)
            .filter(|pair| pair[0].point == pair[1].point)
            .filter_map(|pair| pair[0].given)
            .collect()
    };
    let square = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]];
    let closed = InterpolateOptions {
        closed: true,
        ..InterpolateOptions::default()
    };
    assert_eq!(corners(&square, &closed), [2, 3, 4]);
    assert_eq!(
        corners(
            &square,
            &InterpolateOptions {
                corners: vec![1],
                smooth: vec![0, 3],
                ..closed.clone()
            }
        ),
        [1, 2, 4]
    );
    let round = checked(
        &[[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]],
        &InterpolateOptions {
            smooth: vec![0, 1, 2, 3],
            ..closed
        },
    );
    round
        .nodes
        .iter()
        .for_each(|node| assert_close(node.curvature, 1.0, 1e-12));
}

#[test]
fn a_pinned_tangent_is_kept_and_costs_extrema_only_if_it_must() {
    let points = PARABOLA.map(|x| on_parabola(x).point.0);
    for (turn, needs_extrema) in [(0.0, false), (0.1, true)] {
        let angle = on_parabola(120.0).angle + turn;
        let result = checked(
            &points,
            &InterpolateOptions {
                tangents: vec![(3, angle)],
                ..InterpolateOptions::default()
            },
        );
        assert_eq!(
            result
                .nodes
                .iter()
                .find(|node| node.given == Some(3))
                .unwrap()
                .angle,
            angle
        );
        assert_eq!(result.extrema > 0, needs_extrema);
    }
}

#[test]
fn faulty_input_is_refused() {
    let (plain, points) = (
        InterpolateOptions::default(),
        [[0.0, 0.0], [1.0, 0.2], [2.0, 0.0]],
    );
    assert_eq!(
        interpolate([[1.0, 2.0]; 3], 0.1, &plain),
        Err(InterpolateError::TooFewPoints)
    );
    assert_eq!(
        interpolate([[1.0, 2.0], [f64::NAN, 0.0]], 0.1, &plain),
        Err(InterpolateError::Coordinate(1))
    );
    assert!(matches!(
        interpolate(points, 0.0, &plain),
        Err(InterpolateError::Tolerance { .. })
    ));
    assert_eq!(
        interpolate(points, 0.1, &faired(-1.0)),
        Err(InterpolateError::Fairing(-1.0))
    );
    let backwards = InterpolateOptions {
        tangents: vec![(1, PI)],
        ..plain
    };
    assert_eq!(
        interpolate(points, 0.1, &backwards),
        Err(InterpolateError::Tangent(1))
    );
}
