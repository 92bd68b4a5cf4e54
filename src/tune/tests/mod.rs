//! The solver against finite differences, closed forms and brute force, on models of its own.

mod beziers;

use std::f64::consts::PI;

use super::problem::Problem;
use super::solve::start;
use super::{Fit, Goal, Model, TuneError, TuneWarning, solve};
use crate::Point;
use crate::curve::Curve;
use crate::divide::{Amount, LayoutOptions, lay_out};
use beziers::{Beziers, Counted, bezier, leaf, oval, ring, wall};

fn chords(chord: f64, count: usize) -> Goal {
    let count = Some(count);
    Goal::Chords { chord, count }
}

fn tuned<const D: usize>(model: &Beziers<D>, goal: Goal) -> Result<Fit, TuneError> {
    solve(model, goal, &LayoutOptions::default(), None)
}

fn with_corners() -> LayoutOptions<2> {
    LayoutOptions {
        keep_corners: true,
        ..LayoutOptions::default()
    }
}

fn divided<const D: usize>(
    model: &Beziers<D>,
    x: &[f64],
    count: usize,
    options: &LayoutOptions<D>,
) -> Vec<f64> {
    let layout = lay_out(&model.shape(x).unwrap(), Amount::Count(count), options).unwrap();
    layout
        .stretches
        .iter()
        .map(|stretch| stretch.chord)
        .collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    let is_near = (found - expected).abs() <= share * expected.abs();
    assert!(is_near, "{found} is not {expected}");
}

/// Measures the parts, and checks that dividing the tuned curve gives them.
#[track_caller]
fn assert_fits<const D: usize>(
    model: &Beziers<D>,
    fit: &Fit,
    chord: f64,
    options: &LayoutOptions<D>,
) {
    let shape = model.shape(&fit.x).unwrap();
    for (link, t) in fit.parameters(shape.domain()).windows(2).enumerate() {
        let is_gap = options.gap > 0.0 && link % 2 == 1;
        let length = shape.point(t[0]).distance(shape.point(t[1]));
        assert_near(length, if is_gap { options.gap } else { chord }, 1e-10);
    }
    for found in divided(model, &fit.x, fit.count(), options) {
        assert_near(found, chord, 1e-9);
    }
}

fn assert_gradient<const D: usize>(model: &Beziers<D>, goal: Goal, options: &LayoutOptions<D>) {
    let problem = Problem::new(model, goal, options.gap, &options.solver).unwrap();
    let state = start(&problem, options).unwrap();
    let (x, step) = (model.unknowns(), 1e-3);
    for index in 0..x.len() {
        let [ahead, behind] = [step, -step].map(|step| {
            let mut x = x.clone();
            x[index] += step;
            match goal {
                Goal::Chords { count, .. } => divided(model, &x, count.unwrap(), options),
                Goal::Length(_) => vec![model.shape(&x).unwrap().length()],
            }
        });
        for row in 0..ahead.len() {
            let expected = state.count(row) * (ahead[row] - behind[row]) / (2.0 * step);
            let entry = state.rows[row]
                .gradient
                .iter()
                .find(|entry| entry.0 == index);
            let found = entry.map_or(0.0, |entry| entry.1);
            let allowed = if state.stretches.is_empty() {
                1e-4
            } else {
                1e-5
            };
            assert!(
                (found - expected).abs() < allowed,
                "{found} is not {expected}"
            );
        }
    }
}

#[test]
fn the_gradient_is_that_of_finite_differences() {
    let plain = LayoutOptions::default();
    let gapped = LayoutOptions {
        gap: 1.5,
        ..plain.clone()
    };
    let turned = LayoutOptions {
        start: Some(1.3),
        ..gapped.clone()
    };
    assert_gradient(&wall(), chords(9.0, 7), &plain);
    assert_gradient(&wall(), chords(1.0, 50), &plain);
    assert_gradient(&wall(), chords(9.0, 6), &gapped);
    assert_gradient(&wall(), Goal::Length(70.0), &plain);
    assert_gradient(&oval(4), chords(9.0, 11), &turned);
    assert_gradient(&leaf(), chords(9.0, 12), &with_corners());
    let twisted = bezier(&[
        [0.0, 0.0, 0.0],
        [9.0, 0.0, 2.0],
        [9.0, 9.0, 7.0],
        [0.0, 9.0, 9.0],
    ]);
    assert_gradient(&twisted, chords(3.0, 6), &LayoutOptions::default());
}

#[test]
fn an_arch_of_two_parts_rises_as_pythagoras_says() {
    // From a straight line, from a nearly straight one, and by a large change either way.
    for (height, chord) in [
        (10.0, 51.0),
        (0.0, 51.0),
        (1e-6, 51.0),
        (10.0, 90.0),
        (90.0, 50.01),
    ] {
        let arch = bezier(&[[0.0, 0.0], [50.0, height], [100.0, 0.0]]);
        let fit = tuned(&arch, chords(chord, 2)).unwrap();
        let rise = (chord * chord - 2500.0_f64).sqrt();
        assert_near(fit.x[1], 2.0 * rise, 1e-6);
        assert_near(fit.moved, (2.0 * rise - height).abs(), 1e-6);
        assert_near(fit.curve_moved, fit.moved / 2.0, 1e-6);
        let is_large = matches!(fit.warnings[..], [TuneWarning::LargeMove { .. }, ..]);
        assert_eq!(is_large, fit.curve_moved > 10.0, "{:?}", fit.warnings);
    }
}

#[test]
fn a_parabola_gets_the_length_of_its_closed_form() {
    let length = |slope: f64| 50.0 * (slope.hypot(1.0) + slope.asinh() / slope);
    for height in [0.0, 10.0, 60.0] {
        let arch = bezier(&[[0.0, 0.0], [50.0, height], [100.0, 0.0]]);
        let fit = tuned(&arch, Goal::Length(length(0.5))).unwrap();
        assert_near(fit.x[1], 25.0, 1e-8);
    }
}

#[test]
fn a_square_grows_about_its_centre() {
    let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];
    let square = ring(corners.map(Point).to_vec(), 1);
    let goal = Goal::Chords {
        chord: 2.6,
        count: None,
    };
    let fit = solve(&square, goal, &with_corners(), None).unwrap();
    assert!(fit.is_default && fit.warnings.is_empty() && fit.count() == 16);
    assert_near(fit.moved, 0.2 * 8.0_f64.sqrt(), 1e-9);
    assert_fits(&square, &fit, 2.6, &with_corners());
}

#[test]
fn no_direction_gives_a_shorter_move() {
    let model = Beziers {
        free: vec![1],
        ..wall()
    };
    let plain = LayoutOptions::default();
    let chord_at = |x: &[f64]| divided(&model, x, 40, &plain)[0];
    for factor in [0.995, 1.01, 1.1] {
        let chord = factor * chord_at(&model.unknowns());
        let fit = tuned(&model, chords(chord, 40)).unwrap();
        assert_fits(&model, &fit, chord, &plain);
        for angle in (0..180).map(|i| f64::from(i) * PI / 90.0) {
            let x = model.points[1] + Point([angle.cos(), angle.sin()]) * (0.9999 * fit.moved);
            assert_eq!(chord_at(&x.0) < chord, factor > 1.0, "{factor} at {angle}");
        }
    }
}

#[test]
fn seeded_curves_in_space_fit_with_gaps_and_move_along_the_gradient() {
    let mut rng = fastrand::Rng::with_seed(19);
    for case in 0..14 {
        let point = |i: usize| [10.0 * i as f64, 20.0 * rng.f64(), 20.0 * rng.f64()];
        let model = bezier(&Vec::from_iter((0..6 + case % 7).map(point)));
        let gap = [0.0, 0.3][case % 2];
        let (options, count) = (
            LayoutOptions {
                gap,
                ..Default::default()
            },
            rng.usize(8..60),
        );
        let chord =
            divided(&model, &model.unknowns(), count, &options)[0] * (0.995 + 0.1 * rng.f64());
        let fit = solve(&model, chords(chord, count), &options, None).unwrap();
        assert_fits(&model, &fit, chord, &options);
        // Lagrange: the move is parallel to the gradient, so the chord changes fastest along it.
        let slope = |index: usize| {
            let mut x = fit.x.clone();
            x[index] += 1e-3;
            divided(&model, &x, count, &options)[0] - chord
        };
        let slopes = nalgebra::DVector::from_fn(fit.x.len(), |index, _| slope(index));
        let moves =
            nalgebra::DVector::from(fit.x.clone()) - nalgebra::DVector::from(model.unknowns());
        assert_near(slopes.dot(&moves).abs(), slopes.norm() * fit.moved, 1e-3);
    }
}

#[test]
fn repeated_conditions_change_nothing() {
    let (once, mut twice) = (oval(4), oval(4));
    twice.even.extend(once.even.clone());
    let [first, second] = [&once, &twice].map(|model| tuned(model, chords(12.7, 20)).unwrap());
    assert_near(second.moved, first.moved, 1e-8);
    assert_fits(&twice, &second, 12.7, &LayoutOptions::default());
    assert!(
        twice
            .conditions(&second.x)
            .iter()
            .all(|row| row.value.abs() < 1e-10)
    );
}

#[test]
fn hundreds_of_points_and_pins_fit_at_once() {
    let (model, mut options) = (oval(120), LayoutOptions::default());
    let shape = model.shape(&model.unknowns()).unwrap();
    options.pins = (0..30)
        .map(|i| shape.point(4.0 * f64::from(i) + 1.5))
        .collect();
    let goal = Goal::Chords {
        chord: 0.25,
        count: None,
    };
    let fit = solve(&model, goal, &options, None).unwrap();
    assert!(
        fit.is_default && fit.stretches.len() == 30,
        "{:?}",
        fit.warnings
    );
    let shape = model.shape(&fit.x).unwrap();
    options.pins = fit
        .stretches
        .iter()
        .map(|stretch| shape.point(stretch.t[0]))
        .collect();
    assert_fits(&model, &fit, 0.25, &options);
}

#[test]
fn a_refusal_offers_what_can_be_reached() {
    let arch = bezier(&[[0.0, 0.0], [50.0, 10.0], [100.0, 0.0]]);
    let Err(TuneError::Length { nearest, .. }) = tuned(&arch, Goal::Length(99.0)) else {
        panic!("no curve is shorter than the line between its ends");
    };
    assert_near(nearest, 100.0, 1e-4);
    let error = tuned(&arch, chords(9.0, 10)).unwrap_err();
    let TuneError::Chords {
        nearest_chord,
        nearest_count,
        ..
    } = error
    else {
        panic!("{error}")
    };
    assert_near(nearest_chord.unwrap(), 10.0, 1e-4);
    assert_eq!(nearest_count, Some(12));
    assert!(tuned(&arch, chords(nearest_chord.unwrap(), 10)).is_ok());

    let held = Beziers {
        free: Vec::new(),
        ..arch
    };
    let Err(TuneError::Length { nearest, .. }) = tuned(&held, Goal::Length(101.0)) else {
        panic!("nothing may move");
    };
    assert_near(nearest, held.shape(&[]).unwrap().length(), 1e-12);
    assert_eq!(tuned(&held, Goal::Length(nearest)).unwrap().moved, 0.0);
}

#[test]
fn a_refusal_names_the_stretch_that_is_held_straight() {
    let model = Beziers {
        degree: 1,
        free: vec![2],
        ..bezier(&[[0.0, 0.0], [10.0, 0.0], [10.0, 8.0], [3.0, 14.0]])
    };
    let goal = Goal::Chords {
        chord: 2.1,
        count: None,
    };
    assert_eq!(
        solve(&model, goal, &with_corners(), None)
            .unwrap_err()
            .to_string(),
        "5 parts of 2.1 cannot be made to fit the stretch from (0, 0) to (10, 0): the nearest chord that fits is 2"
    );
}

#[test]
fn bad_goals_limits_and_cancellation_are_errors() {
    for target in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            tuned(&wall(), Goal::Length(target)),
            Err(TuneError::Target(_))
        ));
    }
    assert!(matches!(
        tuned(&wall(), chords(1.0, 0)),
        Err(TuneError::Divide(_))
    ));
    assert!(matches!(
        tuned(&wall(), chords(1e30, 5)),
        Err(TuneError::Chords { .. })
    ));
    assert!(matches!(
        tuned(&wall(), chords(1e-300, 5)),
        Err(TuneError::Chords { .. })
    ));
    assert!(matches!(
        tuned(&wall(), chords(1.0, 100_001)),
        Err(TuneError::TooLarge { .. })
    ));
    assert!(matches!(
        tuned(&oval(501), chords(1.0, 250)),
        Err(TuneError::TooLarge { .. })
    ));
    let options = LayoutOptions::default();
    options.solver.control.cancel();
    assert_eq!(
        solve(&wall(), chords(9.0, 7), &options, None),
        Err(TuneError::Cancelled)
    );
}

#[test]
fn a_drag_keeps_its_parts_until_the_chain_is_taut() {
    let (mut model, goal, options) = (wall(), chords(1.6, 40), LayoutOptions::default());
    let mut fit = tuned(&model, goal).unwrap();
    loop {
        model.points = model.at(&fit.x);
        model.points[4][0] += 0.25;
        let reach = model.points[4].length();
        match solve(&model, goal, &options, Some(&fit)) {
            Ok(next) => fit = next,
            Err(error) => {
                assert!(
                    error == TuneError::Lost && reach > 64.0,
                    "{error} at {reach}"
                );
                break;
            }
        }
        assert_fits(&model, &fit, 1.6, &options);
        assert!(fit.moved <= 1.001 * tuned(&model, goal).unwrap().moved);
    }
}

#[test]
fn a_drag_stays_with_each_of_three_partitions() {
    let mut model = bezier(&[[0.0, 0.0], [9.0, 1.5], [-5.0, 2.0], [4.0, 3.0]]);
    let (shape, options) = (
        model.shape(&model.unknowns()).unwrap(),
        LayoutOptions::default(),
    );
    let all = crate::divide::all_partitions(&shape, 2, &options.solver)
        .unwrap()
        .list;
    let mut warm = tuned(&model, chords(all[0].chord, 2)).unwrap();
    model.points[3][0] += 0.001;
    assert_eq!(all.len(), 3);
    for partition in all {
        warm.stretches[0].t.clone_from(&partition.t);
        warm.stretches[0].branch =
            super::chain::Chain::at(&shape, partition.t.clone(), 0.0).branch();
        let fit = solve(&model, chords(partition.chord, 2), &options, Some(&warm)).unwrap();
        assert_near(fit.stretches[0].t[1], partition.t[1], 0.02);
    }
}

/// The joint of two parts lies on the bisector of the ends, which the middle of three partitions crosses backwards.
#[test]
fn a_drag_into_a_fold_stops_and_does_not_jump() {
    let mut model = bezier(&[[0.0, 0.0], [9.0, 1.5], [-5.0, 2.0], [4.0, 3.0]]);
    let options = LayoutOptions::default();
    let shape = model.shape(&model.unknowns()).unwrap();
    let mut all = crate::divide::all_partitions(&shape, 2, &options.solver)
        .unwrap()
        .list;
    all.sort_by(|a, b| a.t[1].total_cmp(&b.t[1]));
    let goal = chords(all[1].chord, 2);
    let mut fit = tuned(&model, goal).unwrap();
    fit.x = model.unknowns();
    fit.stretches[0].t.clone_from(&all[1].t);
    fit.stretches[0].branch = super::chain::Chain::at(&shape, all[1].t.clone(), 0.0).branch();
    // Drawing the first handle in straightens the curve, until it crosses the bisector only once.
    model.free = vec![2];
    let steps = (0..200).take_while(|_| {
        model.points[1][0] -= 0.05;
        fit.x = model.unknowns();
        let Ok(next) = solve(&model, goal, &options, Some(&fit)) else {
            return false;
        };
        let (shape, t) = (model.shape(&next.x).unwrap(), next.stretches[0].t[1]);
        assert!(shape.derivative(t).dot(model.points[3]) < 0.0);
        assert_near(shape.point(t).length(), all[1].chord, 1e-9);
        model.points = model.at(&next.x);
        fit = next;
        true
    });
    let steps = steps.count();
    assert!((10..200).contains(&steps), "{steps} steps");
}

#[test]
fn a_step_of_a_drag_makes_only_a_few_curves() {
    let point = |i: u8| [50.0 * f64::from(i), 200.0 * (0.7 * f64::from(i)).sin()];
    let (mut model, options) = (
        bezier(&Vec::from_iter((0..20).map(point))),
        LayoutOptions::default(),
    );
    let goal = chords(divided(&model, &model.unknowns(), 100, &options)[0], 100);
    let mut fit = tuned(&model, goal).unwrap();
    model.free.retain(|index| *index != 7);
    for _ in 0..20 {
        model.points[7] += Point([1.0, 3.0]);
        let counted = Counted(model.clone(), 0.into());
        fit.x = model.unknowns();
        fit = solve(&counted, goal, &options, Some(&fit)).unwrap();
        assert!(counted.1.get() <= 4, "{} curves", counted.1.get());
        model.points = model.at(&fit.x);
    }
}
