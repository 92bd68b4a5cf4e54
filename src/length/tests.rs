use std::f64::consts::{PI, TAU};

use super::*;
use crate::curve::testing::*;

const RECURSIVE: [LengthMethod; 2] = [LengthMethod::TwoChord, LengthMethod::Perpendicular];

fn options(method: LengthMethod, tolerance: f64) -> LengthOptions {
    LengthOptions {
        method,
        tolerance: Some(tolerance),
        ..Default::default()
    }
}

/// The length by sums of equal steps on each span, with Richardson's extrapolation: the shortfall of such a sum falls
/// fourfold when the steps are halved.
fn sum_of_fine_chords(curve: &Shape<2>) -> f64 {
    let steps = (40_000 / curve.spans().len()).max(200);
    let sum = |steps: usize| -> f64 {
        curve
            .breaks()
            .windows(2)
            .flat_map(|range| chords(&samples(curve, [range[0], range[1]], steps)))
            .sum()
    };
    (4.0 * sum(2 * steps) - sum(steps)) / 3.0
}

#[track_caller]
fn meets<const D: usize>(name: &str, curve: &Shape<D>, exact: f64) {
    meets_within(name, curve, exact, 1e-8);
}

/// Both recursions are short of `exact`, which is good to `doubt`, by at most their tolerance.
#[track_caller]
fn meets_within<const D: usize>(name: &str, curve: &Shape<D>, exact: f64, doubt: f64) {
    for method in RECURSIVE {
        for tolerance in [1.0, 0.1, 0.03, 1e-2, 1e-4] {
            let short = exact - length(curve, &options(method, tolerance)).unwrap().value;
            assert!(
                (-doubt..=tolerance + doubt).contains(&short),
                "{name}, {method:?}, {tolerance}: short by {short}"
            );
        }
    }
}

#[test]
fn every_method_agrees_with_closed_forms() {
    let ripples = formula(["t", "cos(200*t)/200", "sin(200*t)/200"], [0.0, TAU]);
    meets("thin helix", &ripples, TAU * 2f64.sqrt());
    for (name, curve, exact) in [
        ("circle", circle(10.0), 20.0 * PI),
        (
            "cycloid",
            formula(["t - sin(t)", "1 - cos(t)"], [0.0, 3.0 * TAU]),
            24.0,
        ),
        (
            "astroid",
            formula(["cos(t)^3", "sin(t)^3"], [0.3, 0.3 + TAU]),
            6.0,
        ),
        (
            "catenary",
            formula(["t", "(exp(t) + exp(-t))/2"], [0.0, 2.0]),
            2f64.sinh(),
        ),
        (
            "overshoot",
            bezier(&[[-1.0, 0.0], [1.03, 0.0], [1.0, 0.0]]),
            2.0 * (4.06 * 4.06 / 8.24 - 1.0),
        ),
        (
            "to and fro",
            formula(["cos(t)", "0"], [0.0, 4.0 * TAU]),
            16.0,
        ),
        (
            "notch",
            polyline([
                [0.0, 0.0],
                [500.0, 0.0],
                [500.03, 0.04],
                [500.06, 0.0],
                [900.0, 0.0],
            ]),
            900.04,
        ),
    ] {
        assert_close(
            length(&curve, &LengthOptions::default()).unwrap().value,
            exact,
            1e-12 * exact,
        );
        meets(name, &curve, exact);
    }
}

#[test]
fn the_recursion_meets_its_tolerance_on_awkward_and_random_curves() {
    let mut curves = awkward();
    curves.push((
        "narrow bump",
        formula(["t", "exp(-((t - 3.3)*100)^2)"], [0.0, 10.0]),
    ));
    curves.push(("root", formula(["t", "sqrt(t)"], [0.0, 1.0])));
    curves.push(("low sine", formula(["t", "sin(32*pi*t)/50"], [0.0, 1.0])));
    curves.push((
        "ripple",
        formula(["t", "0.001337*sin(83.9904*pi*t + 4.58)"], [0.0, 1.0]),
    ));
    curves.push((
        "steep sine",
        formula(["t", "0.13244*sin(66*pi*t)"], [0.0, 1.0]),
    ));
    curves.push((
        "hairpins",
        formula(["t", "0.48704*sin(70*pi*t + 4.829)"], [0.0, 1.0]),
    ));
    curves.push((
        "aliased ripple",
        formula(["t", "0.001983*sin(128*pi*t + 3.8277)"], [0.0, 1.0]),
    ));
    let mut rng = fastrand::Rng::with_seed(4);
    for degree in 2..12 {
        curves.extend([
            ("Bézier", random_bezier(&mut rng, degree)),
            ("NURBS", random_nurbs(&mut rng)),
        ]);
    }
    for (name, curve) in &curves {
        // The recursion retries against the quadrature, so that cannot be its judge.
        let reference = sum_of_fine_chords(curve);
        assert_close(curve.length(), reference, 1e-5);
        meets_within(name, curve, reference, 1e-5);
    }
}

#[test]
fn the_sine_fools_unshifted_probes_only() {
    let sine = example("sine");
    for method in RECURSIVE {
        let fooled = length(
            &sine,
            &LengthOptions {
                shift: 0.0,
                ..options(method, 1e-3)
            },
        )
        .unwrap();
        assert_eq!(fooled.chords, Some(1));
        assert!(fooled.value < 0.5 * sine.length());
    }
    meets_within("sine", &sine, sum_of_fine_chords(&sine), 1e-5);
}

#[test]
fn the_leaves_of_the_tree_add_up_to_the_length() {
    let (found, nodes) =
        with_tree(&example("wavy"), &options(LengthMethod::TwoChord, 0.01)).unwrap();
    let leaves: Vec<_> = nodes
        .iter()
        .filter(|node| node.verdict == Verdict::Accepted)
        .collect();
    assert_eq!(
        (Some(leaves.len()), nodes.len()),
        (found.chords, 2 * leaves.len() - 1)
    );
    assert!(leaves.windows(2).all(|pair| pair[0].t[1] == pair[1].t[0]));
    assert_close(
        leaves
            .iter()
            .map(|leaf| leaf.ends[0].distance(leaf.ends[1]))
            .sum(),
        found.value,
        1e-12,
    );
}

#[test]
fn a_refusal_names_a_tolerance_that_would_do() {
    let line = bezier(&[[0.0, 0.0], [3.0, 4.0]]);
    for method in [LengthMethod::Gauss, LengthMethod::TwoChord] {
        for tolerance in [0.0, -1.0, 1e-30, f64::NAN] {
            let Err(LengthError::Tolerance { least }) = length(&line, &options(method, tolerance))
            else {
                panic!()
            };
            assert_close(
                length(&line, &options(method, least)).unwrap().value,
                5.0,
                least,
            );
        }
    }
    assert_eq!(
        length(
            &line,
            &LengthOptions {
                levels: 40,
                ..Default::default()
            }
        ),
        Err(LengthError::Levels(40))
    );
}
