//! Each operation on each kind of curve, against points sampled before it.

use std::collections::BTreeSet;

use super::cut::{Cut, join, split};
use super::reshape::{close, open, raise_degree, reverse, to_nurbs, to_path};
use super::{add_after, with_knots, with_weight};
use crate::Point;
use crate::curve::AnyCurve;
use crate::document::{Definition, Document, Entry};

fn entries() -> Vec<Entry> {
    let text = r#"{"version": 1, "curves": [
        {"type": "bezier", "points": [[0, 0, 0], [1, 3, 1], [4, -1, 2], [5, 2, 0]]},
        {"type": "nurbs", "degree": 2, "points": [[0, 0], [1, 2], [3, 2], [4, 0], [6, 1]],
         "knots": [0, 0, 0, 1, 3, 4, 4, 4], "weights": [1, 2, 3, 1, 0.5]},
        {"type": "nurbs", "degree": 3, "points": [[0, 0], [1, 2], [3, 2], [4, 0], [6, 1], [7, 3], [9, 0]],
         "knots": [0, 1, 2, 3, 4, 4, 6, 7, 8, 9, 11]},
        {"type": "path", "start": [0, 0], "closed": true, "segments": [
            {"type": "bezier", "controls": [[1, 2], [2, 3]], "to": [4, 0], "weights": [1, 2, 3, 2]},
            {"type": "arc", "via": [5, -1], "to": [4, -2], "sweep": 3.141592653589793}]},
        {"type": "formula", "x": "t", "y": "sin(t)", "range": [1, 4]},
        {"type": "series", "points": [[0, 0], [2, 1], [4, 1.5], [5, 0]], "polyline": true, "closed": true},
        {"type": "series", "points": [[0, 0], [2, 1], [4, 1.5], [6, 1.6]]}]}"#;
    Document::from_json(text).unwrap().curves
}

fn built(entry: &Entry) -> AnyCurve {
    entry.build().unwrap()
}

fn parameters(curve: &AnyCurve, count: usize) -> impl Iterator<Item = f64> + use<> {
    let [low, high] = curve.domain();
    (0..=count).map(move |i| low + (high - low) * i as f64 / count as f64)
}

fn distance(curve: &AnyCurve, point: Point<3>) -> f64 {
    let gap = |t: f64| curve.point(t).distance(point);
    let [low, high] = curve.domain();
    let refined = |mut best: f64| {
        for step in (0..40).map(|round| (high - low) / 24.0 / 2f64.powi(round)) {
            let tried = [best - step, best, best + step].map(|t| (gap(t), t));
            best = tried
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap()
                .1;
        }
        gap(best)
    };
    let mut starts: Vec<_> = parameters(curve, 24).map(|t| (gap(t), t)).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    starts
        .iter()
        .take(4)
        .map(|start| refined(start.1))
        .fold(f64::MAX, f64::min)
}

#[track_caller]
fn assert_same_shape(whole: &AnyCurve, parts: &[Entry]) {
    let parts: Vec<_> = parts.iter().map(built).collect();
    assert!((parts.iter().map(AnyCurve::length).sum::<f64>() - whole.length()).abs() < 1e-7);
    for t in parameters(whole, 7) {
        assert!(
            parts
                .iter()
                .any(|part| distance(part, whole.point(t)) < 1e-7),
            "{t}"
        );
    }
}

#[test]
fn reversing_converting_and_raising_keep_the_shape_the_start_and_the_chosen_points() {
    for mut entry in entries() {
        let curve = built(&entry);
        let t: Vec<_> = parameters(&curve, 7).collect();
        (entry.start, entry.chosen) = (Some(t[2]), Some(t.clone()));
        let mut back = reverse(&entry, &curve);
        back.chosen.as_mut().unwrap().reverse();
        let raised = raise_degree(&entry, &BTreeSet::new());
        assert_eq!(
            raised.is_err(),
            matches!(entry.kind(), "formula" | "series")
        );
        for new in [back, to_path(&entry, &curve), to_nurbs(&entry, &curve)]
            .into_iter()
            .chain(raised)
        {
            let changed = built(&new);
            assert!(
                changed
                    .point(new.start.unwrap())
                    .distance(curve.point(t[2]))
                    < 1e-6,
                "{new:?}"
            );
            for (old, new) in t.iter().zip(new.chosen.as_ref().unwrap()) {
                assert!(
                    changed.point(*new).distance(curve.point(*old)) < 1e-6,
                    "{entry:?}"
                );
            }
            assert!((changed.length() - curve.length()).abs() < 1e-7);
        }
    }
}

#[test]
fn a_raised_spline_gains_one_point_for_each_span() {
    let raised = raise_degree(&entries()[1], &BTreeSet::new()).unwrap();
    assert!(
        matches!(&raised.definition, Definition::Nurbs { degree: 3, points, .. } if points.len() == 8)
    );
}

#[test]
fn the_parts_of_a_split_curve_make_up_the_whole_and_join_to_it_again() {
    for entry in entries() {
        let curve = built(&entry);
        let [low, high] = curve.domain();
        let cuts = [0.25, 0.37].map(|share| Cut::Parameter(low + share * (high - low)));
        for cut in cuts
            .into_iter()
            .chain((entry.kind() != "formula").then_some(Cut::Point(2)))
        {
            let parts = split(&entry, &curve, cut).unwrap();
            assert_same_shape(&curve, &parts);
            let back = reverse(&parts[0], &built(&parts[0]));
            let joined = join((&parts[1], &built(&parts[1])), (&back, &built(&back))).unwrap();
            assert_eq!(built(&joined).is_closed(), curve.is_closed());
            assert_same_shape(&curve, &[joined]);
        }
        assert!(split(&entry, &curve, Cut::Parameter(low)).is_err());
    }
}

#[test]
fn closing_adds_the_line_that_opening_takes_out() {
    for entry in entries()
        .into_iter()
        .filter(|entry| !built(entry).is_closed())
    {
        let curve = built(&entry);
        let closed = close(&entry, &curve);
        assert!(built(&closed).is_closed());
        assert_same_shape(&curve, &[open(&closed).unwrap()]);
    }
}

#[test]
fn an_inserted_point_leaves_the_start_where_it_was() {
    for start in [0.2, 0.7, 2.5] {
        let mut entry = Entry {
            start: Some(start),
            ..entries().remove(5)
        };
        let before = built(&entry).point(start);
        add_after(&mut entry, 0).unwrap();
        assert!(built(&entry).point(entry.start.unwrap()).distance(before) < 1e-12);
    }
}

#[test]
fn faulty_knots_and_weights_are_refused_with_their_place() {
    let spline = &entries()[1];
    assert!(with_knots(spline, "0, 0, 0, 1.5, 3, 4, 4, 4").is_ok());
    assert_eq!(
        with_knots(spline, "0 0 0 x").unwrap_err(),
        "\"x\" is not a number (knot 4)"
    );
    assert!(
        with_knots(spline, "0 0 0 3 1 4 4 4")
            .unwrap_err()
            .contains("knot 5")
    );
    assert!(
        with_weight(spline, 1, 0.0)
            .unwrap_err()
            .contains("weight 2")
    );
    assert_eq!(
        super::weights(&with_weight(&entries()[3], 2, 5.0).unwrap())[..4],
        [None, Some(2.0), Some(5.0), None]
    );
}
