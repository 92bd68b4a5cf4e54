use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use kurbo::{ParamCurve, ParamCurveArclen, ParamCurveExtrema};

use super::testing::*;
use super::*;

#[test]
fn cubics_agree_with_kurbo() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..100 {
        let points = random_points::<2>(&mut rng, 4);
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| (points[i][0], points[i][1]));
        let (ours, theirs, t) = (
            Bezier::new(points).unwrap(),
            kurbo::CubicBez::new(a, b, c, d),
            rng.f64(),
        );
        assert_close(
            ours.point(t)
                .distance(Point([theirs.eval(t).x, theirs.eval(t).y])),
            0.0,
            1e-12,
        );
        assert_close(ours.length(), theirs.arclen(1e-12), 1e-8);
        let ([low, high], tight) = (ours.bounds(), theirs.bounding_box());
        assert_close(
            low.distance(Point([tight.x0, tight.y0])) + high.distance(Point([tight.x1, tight.y1])),
            0.0,
            1e-11,
        );
    }
}

#[test]
fn a_nurbs_agrees_with_the_cox_de_boor_recursion() {
    fn basis(knots: &[f64], degree: usize, t: f64) -> f64 {
        if degree == 0 {
            return f64::from(knots[0] <= t && t < knots[1]);
        }
        let share = |a: f64, b: f64| if a == b { 0.0 } else { (t - a) / (b - a) };
        share(knots[0], knots[degree]) * basis(knots, degree - 1, t)
            + share(knots[degree + 1], knots[1]) * basis(&knots[1..], degree - 1, t)
    }
    let mut rng = Rng::with_seed(2);
    for degree in 1..=6 {
        let points = random_points::<3>(&mut rng, 11);
        let weights: Vec<f64> = points.iter().map(|_| 0.2 + 3.0 * rng.f64()).collect();
        let mut knots: Vec<f64> = (0..12 + degree)
            .map(|i| i as f64 + 0.9 * rng.f64())
            .collect();
        if degree > 1 {
            knots[8] = knots[7];
        }
        let curve = Nurbs::new(degree, points.clone(), &knots, Some(&weights)).unwrap();
        assert_eq!(curve.domain(), [knots[degree], knots[11]]);
        for _ in 0..50 {
            let t = knots[degree] + (knots[11] - knots[degree]) * rng.f64();
            let terms = || (0..11).map(|i| (points[i], weights[i] * basis(&knots[i..], degree, t)));
            let expected = terms().fold(Point::ZERO, |sum, (p, w)| sum + p * w)
                / terms().map(|(_, w)| w).sum::<f64>();
            assert_close(curve.point(t).distance(expected), 0.0, 1e-11);
        }
    }
}

#[test]
fn derivatives_agree_with_differences() {
    let mut rng = Rng::with_seed(3);
    let mut curves: Vec<Shape<2>> = vec![
        random_bezier(&mut rng, 2),
        random_bezier(&mut rng, 3),
        random_bezier(&mut rng, 32),
    ];
    curves.push(random_nurbs(&mut rng));
    curves.push(
        Nurbs::new(
            1,
            [[0.0, 0.0], [9.0, 4.0]],
            &[0.0, 0.0, 1.0, 1.0],
            Some(&[1.0, 3.0]),
        )
        .unwrap()
        .into(),
    );
    let functions =
        "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp ln log2 log10 sqrt cbrt abs";
    curves.extend(
        functions
            .split(' ')
            .map(|name| formula([&format!("{name}(t*t)"), "acosh(t + 1)/t"], [0.2, 0.9])),
    );
    curves.push(formula(
        [
            "atan2(t^2, 1 - t) + hypot(t, 2)",
            "t^t - 2^-t + min(t^3, 9) * max(-t, -9)",
        ],
        [0.2, 0.9],
    ));
    for curve in curves {
        let ([start, end], step) = (curve.domain(), 1e-6);
        let t = start + 0.377 * (end - start);
        let first = (curve.point(t + step) - curve.point(t - step)) / (2.0 * step);
        let second = (curve.derivative(t + step) - curve.derivative(t - step)) / (2.0 * step);
        assert_close(
            first.distance(curve.derivative(t)),
            0.0,
            1e-6 * first.length(),
        );
        assert_close(
            second.distance(curve.second_derivative(t)),
            0.0,
            1e-6 * second.length(),
        );
    }
}

#[test]
fn an_elliptical_arc_lies_on_its_ellipse() {
    let on = |angle: f64| Point([7.0 * angle.cos(), 2.0 * angle.sin()]);
    for sweep in [1e-3, 1.0, PI, 6.0] {
        let arc = Path::builder(on(0.4))
            .arc_to(on(0.4 + sweep / 2.0), on(0.4 + sweep), sweep)
            .build()
            .unwrap();
        for point in samples(arc.shape(), [0.0, 1.0], 50) {
            assert_close((point[0] / 7.0).hypot(point[1] / 2.0), 1.0, 1e-14);
        }
        assert_close(arc.point(0.5).distance(on(0.4 + sweep / 2.0)), 0.0, 1e-13);
    }
}

#[test]
fn lengths_match_closed_forms() {
    assert_close(
        formula(["5e9 + cos(t)", "4e9 + sin(t)"], [0.0, 3.0]).length(),
        3.0,
        1e-4,
    );
    assert_close(circle(10.0).length(), 10.0 * TAU, 1e-11);
    assert_close(
        formula(["3*cos(t)", "3*sin(t)", "t/2"], [0.0, 6.0 * PI]).length(),
        6.0 * PI * 3f64.hypot(0.5),
        5e-11,
    );
    assert_close(
        formula(["t - sin(t)", "1 - cos(t)"], [0.0, 3.0 * TAU]).length(),
        24.0,
        2e-11,
    );
    assert_close(
        formula(["t", "sqrt(1 - t^2)"], [-1.0, 1.0]).length(),
        PI,
        1e-9,
    );
    assert_close(
        bezier(&[[-1.0, 0.0], [1.03, 0.0], [1.0, 0.0]]).length(),
        2.0 * (4.06f64.powi(2) / 8.24 - 1.0),
        2e-12,
    );
    // This turns back within the last five thousandth of its range, past the last node of the rule.
    let overshoot = 2.0 * (1.0002f64.powi(2) / 1.0004 - 1.0);
    assert_close(
        bezier(&[[0.0, 0.0], [1.0002, 0.0], [1.0, 0.0]]).length(),
        1.0 + overshoot,
        1e-12,
    );
}

#[test]
fn the_deviation_is_what_dense_sampling_approaches() {
    let mut rng = Rng::with_seed(4);
    fn check<const D: usize>(curve: &Shape<D>, rng: &mut Rng) {
        let [start, end] = curve.domain();
        for _ in 0..6 {
            let range = [
                start + 0.5 * (end - start) * rng.f64(),
                end - 0.5 * (end - start) * rng.f64(),
            ];
            let (exact, sampled) = (
                Gauge::new(curve).deviation(range, 0.0),
                sampled_deviation(curve, range, 4000),
            );
            assert!(
                sampled <= exact + 1e-8 && exact <= sampled + 0.03,
                "{exact} against {sampled}"
            );
        }
    }
    awkward()
        .iter()
        .for_each(|(_, curve)| check(curve, &mut rng));
    for degree in 2..12 {
        check(&random_bezier::<2>(&mut rng, degree), &mut rng);
        check(&random_nurbs::<3>(&mut rng), &mut rng);
    }
}

#[test]
fn a_trace_stays_within_its_tolerance() {
    let mut rng = Rng::with_seed(5);
    for curve in [
        random_nurbs::<2>(&mut rng),
        random_bezier(&mut rng, 9),
        circle(30.0),
        awkward().remove(0).1,
    ] {
        let trace = Trace::within(&curve, 0.01);
        assert!(
            trace
                .t
                .windows(2)
                .all(|pair| sampled_deviation(&curve, [pair[0], pair[1]], 16) <= 0.01)
        );
    }
}

#[test]
fn formulas_follow_the_usual_precedence() {
    for (text, expected) in [
        ("-t^2", -4.0),
        ("2^t^3", 256.0),
        ("8/t/2", 2.0),
        ("1 - t - 3", -4.0),
        ("t^-1*4", 2.0),
        ("1e1*t**2", 40.0),
    ] {
        assert_eq!(
            formula(["t", text], [1.0, 2.0]).point(2.0)[1],
            expected,
            "{text}"
        );
    }
    assert_eq!(
        parameter_names("a*sin(t) + b2/a + pi + 1e3 + sine(t) + f(1 + t)"),
        ["a", "b2", "f"]
    );
}

#[test]
fn a_narrow_bump_in_a_formula_is_seen() {
    assert_close(
        formula(["t", "exp(-((t - 0.3712)/0.0005)^2)"], [0.0, 1.0]).bounds()[1][1],
        1.0,
        1e-11,
    );
}

#[test]
fn faulty_curves_are_refused_with_their_cause() {
    let long: Vec<f64> = (0..700_000).map(f64::from).collect();
    let of_formula = |text: &str| {
        Formula::new(["t", text], [-1.0, 2.0], &[])
            .unwrap_err()
            .to_string()
    };
    let points = [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]];
    let of_nurbs = |degree, knots: &[f64], weights| {
        Nurbs::new(degree, points, knots, weights)
            .unwrap_err()
            .to_string()
    };
    for (message, word) in [
        (of_formula("1/t"), "finite"),
        (of_formula("tan(t)"), "finite"),
        (of_formula("sqrt(t)"), "finite"),
        (of_formula("atan2(t, -1)"), "jumps"),
        (of_formula("sin(1e9*t)"), "limit"),
        (
            Nurbs::new(32, long.iter().map(|x| [*x, 0.0]).skip(33), &long, None)
                .unwrap_err()
                .to_string(),
            "limit of 2000",
        ),
        (of_formula("foo(t)"), "\"foo\" at character 1"),
        (of_formula("t 2"), "\"2\" at character 3"),
        (of_formula("sin(t"), "ends"),
        (of_formula(&format!("{}t", "-(".repeat(2000))), "limit"),
        (
            of_nurbs(2, &[0.0, 0.0, 0.0, 3.0, 2.0, 2.0, 2.0], None),
            "knot 5",
        ),
        (of_nurbs(2, &[0.0, 1.0], None), "7 knots"),
        (of_nurbs(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], None), "breaks"),
        (
            of_nurbs(
                2,
                &[0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0],
                Some(&[0.0, 1.0, 1.0, 1.0]),
            ),
            "weight 1",
        ),
        (
            Formula::new(["1.5^1.5", "2.25"], [0.0, 1.0], &[])
                .unwrap_err()
                .to_string(),
            "no length",
        ),
        (
            Bezier::new([[5.0, 5.0]; 4]).unwrap_err().to_string(),
            "no length",
        ),
        (
            Bezier::new([[0.0, 0.0], [f64::NAN, 1.0]])
                .unwrap_err()
                .to_string(),
            "not finite",
        ),
        (
            Bezier::new((0..40).map(|i| [f64::from(i), 0.0]))
                .unwrap_err()
                .to_string(),
            "limit",
        ),
    ] {
        assert!(message.contains(word), "{message:?} lacks {word:?}");
    }
}
