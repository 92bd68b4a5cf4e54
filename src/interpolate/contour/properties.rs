//! What every contour promises, on seeded series of many kinds, measured by sampling the finished curves.

use std::f64::consts::{FRAC_PI_2, TAU};

use proptest::collection::vec;
use proptest::prelude::*;

use super::gap::{self, Bezier};
use super::guide::Guide;
use super::middle::stretches;
use super::tests::{fitted, gap};
use super::wiggle::turning_values;
use super::*;
use crate::curve::Curve;
use crate::curve::testing::seeded;
use crate::interpolate::Node;

type Maker = fn(&Interpolation, f64, &Control) -> Option<Contour>;

const MAKERS: [Maker; 4] = [
    Contour::arcs,
    Contour::ellipses,
    Contour::spline,
    Contour::cubic_spline,
];

/// Steps of any length up to `range` times the shortest, with turns of up to `turn`.
fn walk(range: f64, turn: f64) -> impl Strategy<Value = Vec<[f64; 2]>> {
    vec((0.0..1.0, -turn..turn), 4..=12).prop_map(move |steps| {
        let (mut heading, mut at) = (0.0f64, Point::ZERO);
        let step = |(exponent, turn): (f64, f64)| {
            heading += turn;
            at += Point([heading.cos(), heading.sin()]) * (30.0 / range.powf(exponent));
            at.0
        };
        steps.into_iter().map(step).collect()
    })
}

/// A rounded rectangle with four points to a corner, or an unevenly sampled ellipse.
fn convex() -> impl Strategy<Value = Vec<[f64; 2]>> {
    let rectangle =
        [20.0..80.0, 10.0..40.0, 3.0..12.0].prop_map(|[width, height, radius]: [f64; 3]| {
            let corner = |i: u8| {
                let (sin, cos) =
                    (FRAC_PI_2 * (f64::from(i / 4) + f64::from(i % 4) / 3.0)).sin_cos();
                let [x, y] =
                    [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]][usize::from(i / 4)];
                [x * width + radius * cos, y * height + radius * sin]
            };
            (0..16).map(corner).collect()
        });
    let ellipse = vec(0.0..0.9, 14).prop_map(|delays: Vec<f64>| {
        let angles = (0..14)
            .zip(delays)
            .map(|(i, delay)| TAU * (f64::from(i) + delay) / 14.0);
        angles.map(|t| [50.0 * t.cos(), 30.0 * t.sin()]).collect()
    });
    prop_oneof![rectangle, ellipse]
}

/// Points, and whether they are closed.
fn series() -> impl Strategy<Value = (Vec<[f64; 2]>, bool)> {
    prop_oneof![
        1 => (walk(2.0, 0.4), Just(false)),
        1 => (walk(1e3, 0.3), Just(false)),
        1 => (walk(3.0, 1.8), Just(true)),
        2 => (convex(), Just(true)),
    ]
}

/// The curvature at many places along each run between corners.
///
/// Rounding its control points by ε changes the curvature of a span of length h by up to 24ε/h². Spans for which
/// that is above `noise` are left out: a cubic spline takes a step of curvature in spans as short as 10⁻⁹ of its size.
fn sampled(curve: &Shape<2>, noise: f64) -> Vec<Vec<f64>> {
    let smooth = |a: &crate::curve::Span<2>, b: &crate::curve::Span<2>| {
        a.point_and_derivative(1.0)[1]
            .unit()
            .distance(b.point_and_derivative(0.0)[1].unit())
            < 1e-3
    };
    let along = |span: &crate::curve::Span<2>| {
        let jets: [_; 17] = std::array::from_fn(|i| span.jet(i as f64 / 16.0));
        jets.map(|[_, first, second]| first.cross(second) / first.length().powi(3))
    };
    let resolved = |span: &&crate::curve::Span<2>| {
        24.0 * curve.coordinate_epsilon() <= noise * span.polygon_length().powi(2)
    };
    curve
        .spans()
        .chunk_by(smooth)
        .map(|run| run.iter().filter(resolved).flat_map(along).collect())
        .filter(|run: &Vec<f64>| !run.is_empty())
        .collect()
}

/// The number of times that values turn back by more than `depth`.
fn swings(values: &[f64], depth: f64) -> usize {
    let (mut count, mut rising, mut low, mut high) = (0, None, values[0], values[0]);
    for &value in values {
        (low, high) = (low.min(value), high.max(value));
        if (rising != Some(true) && value > low + depth)
            || (rising != Some(false) && value < high - depth)
        {
            count += usize::from(rising.is_some());
            (rising, low, high) = (
                Some(rising.map_or(value > low + depth, |was| !was)),
                value,
                value,
            );
        }
    }
    count
}

proptest! {
    #![proptest_config(seeded(1, 60))]

    #[test]
    fn no_contour_adds_an_extremum_and_none_hides_one((points, closed) in series(), digits in 1..=6i32) {
        let tolerance = 10f64.powi(-digits);
        let fit = fitted(&points, tolerance, closed);
        let sharpest = fit.nodes.iter().map(|node| node.curvature.abs()).fold(0.0, f64::max);
        for (form, make) in MAKERS.into_iter().enumerate() {
            let contour = make(&fit, tolerance, &Control::default()).unwrap();
            let runs = sampled(&contour.to_curve()?, 1e-4 * sharpest);
            let greatest = runs.iter().flatten().fold(0.0, |most, value| value.abs().max(most));
            let seen: usize = runs.iter().map(|run| swings(run, 1e-4 * greatest)).sum();
            let counts = [seen, contour.extrema, fit.extrema];
            prop_assert!(counts.is_sorted(), "form {form}: {counts:?}");
            prop_assert!(contour.distance <= 0.9 * tolerance);
        }
    }
}

proptest! {
    #![proptest_config(seeded(2, 18))]

    #[test]
    fn convex_nodes_give_convex_curves(points in convex(), digits in 0..=5i32) {
        let tolerance = 10f64.powi(-digits);
        let fit = fitted(&points, tolerance, true);
        let contours = MAKERS.map(|make| make(&fit, tolerance, &Control::default()).unwrap().to_curve());
        for (form, curve) in contours.into_iter().chain([fit.to_curve()]).enumerate() {
            let values = sampled(&curve?, f64::INFINITY).concat();
            let greatest = values.iter().copied().fold(0.0, f64::max);
            prop_assert!(values.iter().all(|value| *value >= -2e-6 * greatest), "form {form}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(3, 10))]

    #[test]
    fn however_coarse_the_tolerance_each_span_keeps_within_a_hundredth_of_its_chord(
        (points, closed) in series(),
    ) {
        let fit = fitted(&points, 100.0, closed);
        let middle = Contour::arcs(&fit, 1e-9, &Control::default()).unwrap().to_curve()?;
        let contours = MAKERS[1..]
            .iter()
            .map(|make| make(&fit, 100.0, &Control::default()).unwrap().to_curve());
        for curve in contours.chain([fit.to_curve()]).map(Result::unwrap) {
            let (mut next, at) = (1, |i: usize| Point(points[i % points.len()]));
            for span in curve.spans() {
                let stray = |u: f64| gap(&middle, curve.to_world(span.point(u)));
                // Merged arcs may pass given points, and are the middle curve itself.
                let Some(passed) = (next..=points.len())
                    .find(|i| curve.to_world(span.ends()[1]).distance(at(*i)) < 1e-9)
                else {
                    prop_assert!(stray(0.3) <= 0.01 * at(next - 1).distance(at(next)));
                    continue;
                };
                for u in [0.2, 0.4, 0.6, 0.8] {
                    prop_assert!(stray(u) <= 0.01 * at(passed - 1).distance(at(passed)));
                }
                next = passed + 1;
            }
        }
    }
}

#[test]
fn the_bound_on_a_distance_is_a_closed_forms_and_sees_a_curve_that_doubles_back() {
    let nodes = [0.0, 1.0].map(|x| Node::new(Point([x, 0.0]), 0.0, 0.0));
    let line = stretches(&nodes, f64::EPSILON).next().unwrap();
    let bound = |points: [[f64; 2]; 4]| {
        gap::distance(
            &line,
            Point::ZERO,
            [Bezier::new(points.map(|p| (Point(p), 1.0)))],
        )
    };
    // The greatest value of 3u(1 − u)² is 4/9.
    let ratio = bound([[0.0, 0.0], [1e-9, 0.1], [2e-9, 0.0], [1.0, 0.0]]) / (0.4 / 9.0);
    assert!((1.0..=1.01).contains(&ratio), "{ratio}");
    assert_eq!(
        bound([[0.0, 0.0], [1.5, 0.0], [-0.5, 0.0], [1.0, 0.0]]),
        f64::INFINITY
    );
    assert_eq!(
        bound([[0.0, 0.0], [0.3, f64::NAN], [0.6, 0.0], [1.0, 0.0]]),
        f64::INFINITY
    );
    assert!(bound([[0.0, 0.0], [0.5, 0.0], [1.0, 0.0], [1.5, 0.0]]) >= 0.5);
}

#[test]
fn a_cubic_parabola_has_its_one_extremum_where_calculus_puts_it() {
    // On y = x³ the curvature 6x / (1 + 9x⁴)^1.5 is greatest where 45x⁴ = 1.
    let mut values = Vec::new();
    turning_values(
        &[[1.0, 0.0], [1.0, 0.0], [1.0, 3.0]].map(Point),
        &mut values,
    );
    let expected = [
        0.0,
        6.0 * 45_f64.powf(-0.25) / 1.2_f64.powf(1.5),
        6.0 / 10_f64.powf(1.5),
    ];
    assert!(
        values.len() == 3
            && values
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-12),
        "{values:?}"
    );
}

#[test]
fn the_guide_between_two_nodes_of_a_clothoid_is_that_clothoid() {
    // Fresnel's integrals at 1 and at ½, from Abramowitz and Stegun, table 7.7.
    let end = Node::new(
        Point([0.779_893_4, 0.438_259_1]),
        FRAC_PI_2,
        2.0 * FRAC_PI_2,
    );
    let guide = Guide::between(&Node::new(Point::ZERO, 0.0, 0.0), &end, 0.0).unwrap();
    assert!((guide.length() - 1.0).abs() < 1e-6);
    assert!(
        guide
            .at(0.5)
            .point
            .distance(Point([0.492_344_2, 0.064_732_4]))
            < 1e-6
    );
}

#[test]
fn a_spline_of_a_circle_has_its_length_and_a_cubic_has_simple_knots() {
    let points: Vec<_> = (0..7)
        .map(|i| TAU * f64::from(i) / 7.0)
        .map(|t| [20.0 * t.cos(), 20.0 * t.sin()])
        .collect();
    let fit = fitted(&points, 1e-3, true);
    for (make, degree, most) in [(MAKERS[2], 5, 50), (MAKERS[3], 3, 500)] {
        let contour = make(&fit, 1e-3, &Control::default()).unwrap();
        let Form::Spline(spline) = &contour.form else {
            panic!("not a spline")
        };
        assert!(
            spline.degree == degree && spline.points.len() <= most,
            "{}",
            spline.points.len()
        );
        assert!(degree == 5 || spline.knots[3..spline.knots.len() - 3].is_sorted_by(|a, b| a < b));
        assert!(
            contour.extrema == 0
                && (contour.to_curve().unwrap().length() - 20.0 * TAU).abs() < 1e-3
        );
    }
}
