//! Every kind of curve: its derivatives against differences, and its tuned chords against a walk with compasses.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::*;
use crate::Point;
use crate::document::Document;

fn entry(curve: &Value) -> Entry {
    let text = json!({"version": 2, "curves": [curve]}).to_string();
    Document::from_json(&text).unwrap().curves.remove(0)
}

/// One of each kind, varied by two numbers from 0 to 1. The first [`EXACT`] have exact derivatives.
fn kinds(a: f64, b: f64) -> Vec<Value> {
    let (high, low, w) = (25.0 + 15.0 * a, 15.0 + 15.0 * b, FRAC_1_SQRT_2);
    let wall = json!([
        [0, 0],
        [20, high],
        [45, high + low / 2.0],
        [75, low],
        [100, 0]
    ]);
    let rising = json!([
        [0, 0, 0],
        [20, high, 5],
        [45, high + 5.0, low],
        [75, low, 20],
        [100, 0, 9]
    ]);
    let ring = |count: usize, more: usize| -> Vec<[f64; 2]> {
        let angles = (0..count + more).map(|k| TAU * (k % count) as f64 / count as f64);
        angles
            .map(|t| [50.0 * t.cos() + 4.0 * b * (2.0 * t).sin(), high * t.sin()])
            .collect()
    };
    let cubic = |a: [f64; 2], b: [f64; 2], to: [f64; 2]| json!({"type": "bezier", "controls": [a, b], "to": to});
    let arc = |via: Value, to: Value| json!({"type": "arc", "via": via, "to": to, "sweep": PI});
    let square = [
        [1, 0],
        [1, 1],
        [0, 1],
        [-1, 1],
        [-1, 0],
        [-1, -1],
        [0, -1],
        [1, -1],
        [1, 0],
    ];
    let wave: Vec<_> = (0..=60)
        .map(|k| f64::from(k) / 60.0)
        .map(|t| [100.0 * t, high * (PI * t).sin() + low * t * t])
        .collect();
    vec![
        json!({"type": "bezier", "points": wall, "held": [1]}),
        json!({"type": "bezier", "points": rising}),
        json!({"type": "nurbs", "degree": 3, "points": rising, "knots": [0, 0, 0, 0, 0.4, 1, 1, 1, 1], "weights": [1, 2, 1, 0.7, 1]}),
        json!({"type": "nurbs", "degree": 2, "points": wall, "knots": [0, 1, 2, 3, 4, 5, 6, 7]}),
        json!({"type": "nurbs", "degree": 3, "points": ring(6, 3), "knots": (0..13).collect::<Vec<_>>()}),
        json!({"type": "nurbs", "degree": 2, "points": square.map(|p| p.map(|v| high * f64::from(v))),
            "knots": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], "weights": [1, w, 1, w, 1, w, 1, w, 1]}),
        json!({"type": "path", "start": [0, 0], "closed": true, "segments": [
            cubic([20.0, 0.0], [40.0, 0.0], [60.0, 0.0]),
            arc(json!([60.0 + low, low]), json!([60, 2.0 * low])),
            {"type": "line", "to": [20, 2.0 * low]},
            cubic([-high, 2.0 * low], [-high, 0.0], [0.0, 0.0])]}),
        json!({"type": "path", "start": [0, 0, 0], "segments": [
            arc(json!([low, low, 0]), json!([0, 2.0 * low, 0])),
            {"type": "bezier", "controls": [[-high, 2.0 * low, 0], [-50, 40, 20]], "to": [-60, 10, 30]}]}),
        json!({"type": "path", "start": [high, 0], "closed": true, "segments": [
            arc(json!([0, high]), json!([-high, 0])), arc(json!([0, -high]), json!([high, 0]))]}),
        json!({"type": "path", "start": [50, 0], "closed": true, "segments": [
            arc(json!([0, high]), json!([-50, 0])), arc(json!([0, -high]), json!([50, 0]))]}),
        json!({"type": "series", "polyline": true, "points": wall}),
        json!({"type": "formula", "x": "100*t", "y": "h*sin(pi*t) + k*t", "range": [0, 1], "parameters": {"h": high, "k": low}}),
        json!({"type": "formula", "x": "a*cos(w*t)", "y": "b*sin(w*t)", "z": "5*sin(2*w*t)", "range": [0, TAU], "parameters": {"a": 50, "b": high, "w": 1}}),
        json!({"type": "series", "points": wall, "held": [2]}),
        json!({"type": "series", "points": rising}),
        json!({"type": "series", "points": ring(9, 0), "closed": true}),
        json!({"type": "series", "points": wave, "fair": 0.01}),
    ]
}

const EXACT: usize = 13;

fn check_derivatives<const D: usize>(model: &dyn Model<D>, kind: usize) {
    let x: Vec<f64> = (0..model.unknowns().len())
        .map(|k| 0.3 * (k as f64 + 1.0).sin())
        .collect();
    let shape = model.shape(&x).unwrap();
    let [low, high] = shape.domain();
    let load = |k: i32| {
        let force = std::array::from_fn(|axis| (f64::from(k) + axis as f64).cos());
        (low + (high - low) * f64::from(k) / 11.0, Point(force))
    };
    let loads: Vec<_> = (0..=11).map(load).collect();
    let values = |x: &[f64]| -> Vec<f64> {
        let shape = model.shape(x).unwrap();
        let work = loads
            .iter()
            .map(|(t, force)| force.dot(shape.point(*t)))
            .sum();
        let conditions = model
            .conditions(x)
            .into_iter()
            .map(|condition| condition.value);
        std::iter::once(work).chain(conditions).collect()
    };
    let pulled = model.pull_back(&x, &shape, &loads);
    for unknown in 0..x.len() {
        let [before, after] = [-1e-4, 1e-4].map(|step| {
            let mut x = x.clone();
            x[unknown] += step;
            values(&x)
        });
        let slopes = model.conditions(&x).into_iter().map(|condition| {
            let own = condition.gradient.iter().filter(|entry| entry.0 == unknown);
            own.map(|entry| entry.1).sum()
        });
        for (row, slope) in std::iter::once(pulled[unknown]).chain(slopes).enumerate() {
            let difference = (after[row] - before[row]) / 2e-4;
            assert!(
                (slope - difference).abs() < 1e-6,
                "kind {kind}, row {row}: {slope} for {difference}"
            );
        }
    }
}

#[test]
fn derivatives_agree_with_differences() {
    fn check<const D: usize>(entry: &Entry, kind: usize) {
        match entry.kind() {
            "formula" => check_derivatives::<D>(&FormulaModel::new(entry).unwrap(), kind),
            _ => check_derivatives::<D>(&PointModel::new(entry, entry, &[]), kind),
        }
    }
    for (kind, curve) in kinds(0.3, 0.6)[..EXACT].iter().enumerate() {
        let entry = entry(curve);
        [check::<2>, check::<3>][usize::from(entry.is_in_space())](&entry, kind);
    }
}

/// Where compasses of this width arrive after `steps`, by bisection.
fn walk<const D: usize>(shape: &Shape<D>, chord: f64, steps: usize) -> Point<D> {
    let [mut t, high] = shape.domain();
    let stride = (high - t) / 2000.0;
    for _ in 0..steps {
        let from = shape.point(t);
        let is_within = |t: f64| t < high && shape.point(t).distance(from) < chord;
        while is_within(t + stride) {
            t += stride;
        }
        for halvings in 1..45 {
            let next = t + stride / 2f64.powi(halvings);
            t = if is_within(next) { next } else { t };
        }
    }
    shape.point(t)
}

/// The turn at each joint and at the seam, and how far each span is from being straight and from being circular.
fn features<const D: usize>(shape: &Shape<D>) -> Vec<f64> {
    let spans = shape.spans();
    let mut found = Vec::new();
    for (index, span) in spans.iter().enumerate() {
        let next = &spans[(index + 1) % spans.len()];
        let [a, b] = [span.jet(1.0)[1], next.jet(0.0)[1]];
        let curvature = |u: f64| {
            let [_, first, second] = span.jet(u);
            first.area(second) / first.length().powi(3)
        };
        let change = (curvature(0.1) - curvature(0.45)).abs();
        found.extend([a.unit().distance(b.unit()), curvature(0.3), change]);
    }
    found
}

fn check_tuning<const D: usize>(entry: &Entry, count: usize, growth: f64) {
    let before = entry.shape::<D>(&mut Vec::new()).unwrap();
    let own = crate::divide::equal_chords(&before, count, &Default::default()).unwrap();
    let (chord, options) = (own.chord * growth, LayoutOptions::<D>::default());
    let goal = Goal::Chords {
        chord,
        count: Some(count),
    };
    let tuned = tune(entry, goal, &options, None, &[]).unwrap();
    let (after, [low, high]) = (&tuned.shape, before.domain());
    let last = walk(after, chord, count - 1).distance(after.point(high));
    assert!((last - chord).abs() < 1e-7 * chord, "{last} for {chord}");
    assert_eq!(after.is_closed(), before.is_closed());
    // Fairing leaves each curve's end anywhere within its tolerance of the given end.
    let slack = 2.0 * entry.fairing();
    let end_moved = |t: &f64| before.point(*t).distance(after.point(*t)) > slack + 1e-9;
    assert!(before.is_closed() || ![low, high].iter().any(end_moved));
    for index in &entry.held {
        assert_eq!(tuned.entry.points()[*index], entry.points()[*index]);
    }
    assert!(tuned.fit.curve_moved < 0.05 * before.size());
    if matches!(entry.kind(), "path" | "nurbs") {
        let model = PointModel::<D>::new(entry, entry, &[]);
        let pairs = features(&before)
            .into_iter()
            .zip(features(&model.shape(&tuned.fit.x).unwrap()));
        for (feature, (was, is)) in pairs.enumerate() {
            assert!(was > 1e-12 || is < 1e-9, "feature {feature} is {is}");
        }
    }
    let length = before.length() * growth;
    let stretched = tune(entry, Goal::Length(length), &options, None, &[]).unwrap();
    assert!((stretched.shape.length() - length).abs() < 1e-9 * length);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(19),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_kind_of_curve_is_tuned_and_keeps_its_character(a in 0.0..1.0, b in 0.0..1.0, count in 9..20usize, growth in 0.99..1.01) {
        for curve in kinds(a, b) {
            println!("{curve}");
            let entry = entry(&curve);
            [check_tuning::<2>, check_tuning::<3>][usize::from(entry.is_in_space())](&entry, count, growth);
        }
    }
}

#[test]
fn a_drag_mends_the_seam_and_the_smooth_node_that_it_tore() {
    let (entry, options) = (entry(&kinds(0.5, 0.5)[6]), LayoutOptions::<2>::default());
    let goal = Goal::Chords {
        chord: 10.0,
        count: None,
    };
    let first = tune(&entry, goal, &options, None, &[]).unwrap();
    let mut dragged = first.entry.clone();
    dragged.points_mut()[0][1] += 0.5;
    let next = tune(
        &dragged,
        goal,
        &options,
        Some((&first.entry, &first.fit)),
        &[0],
    )
    .unwrap();
    assert_eq!(next.entry.points()[0], dragged.points()[0]);
    assert!(next.shape.is_closed());
    assert!(
        features(&next.shape)
            .iter()
            .step_by(3)
            .all(|turn| *turn < 1e-9)
    );
    let last = walk(&next.shape, 10.0, next.fit.count() - 1);
    assert!((last.distance(next.shape.point(0.0)) - 10.0).abs() < 1e-6);
}

#[test]
fn an_unevenly_measured_wall_gains_no_kink_without_a_warning() {
    let rows = include_str!("../../../assets/samples/garden-wall.csv").lines();
    let points: Vec<Value> = (rows.skip(1))
        .map(|row| serde_json::from_str(&format!("[{row}]")).unwrap())
        .collect();
    let entry = entry(&json!({"type": "series", "points": points}));
    for chord in [300.0, 450.0, 1200.0] {
        let goal = Goal::Chords { chord, count: None };
        let tuned = tune(&entry, goal, &LayoutOptions::<2>::default(), None, &[]).unwrap();
        // Six parts of 1,200 are only 49 longer than the line between the ends, so the wall must lose its shape.
        let (is_taut, moved) = (chord == 1200.0, tuned.fit.curve_moved);
        let expected = Vec::from_iter(is_taut.then_some(TuneWarning::LargeMove { moved }));
        assert_eq!(tuned.fit.warnings, expected, "{chord}");
        let sides = |entry: &Entry| -> Vec<f64> {
            let heading =
                |pair: &[Point<3>]| (pair[1][1] - pair[0][1]).atan2(pair[1][0] - pair[0][0]);
            entry.points().windows(2).map(heading).collect()
        };
        for (was, is) in sides(&entry).windows(2).zip(sides(&tuned.entry).windows(2)) {
            let change = (is[1] - is[0]) - (was[1] - was[0]);
            assert!(is_taut || change.abs() < 0.1, "{change} at {chord}");
        }
        let end = tuned.shape.point(tuned.shape.domain()[1]);
        let last = walk(&tuned.shape, chord, tuned.fit.count() - 1).distance(end);
        assert!((last - chord).abs() < 1e-7 * chord, "{last} for {chord}");
    }
}
