use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use super::*;
use crate::document::{Definition, convert::as_path, reversed};

fn drawing(curves: Vec<Entry>) -> Document {
    Document {
        curves,
        ..Document::default()
    }
}

fn join(curves: Vec<Entry>) -> Vec<Entry> {
    let mut document = drawing(curves);
    super::join(&mut document);
    document.curves
}

fn line(from: [f64; 2], to: [f64; 2]) -> Entry {
    Entry::new(
        "",
        Definition::Bezier {
            points: [from, to].map(|point| Point(point).resized()).to_vec(),
        },
    )
}

#[test]
fn the_shuffled_and_flipped_sides_of_a_polygon_become_that_polygon() {
    let mut random = fastrand::Rng::with_seed(6);
    for count in [3, 4, 17, 2000] {
        let step = std::f64::consts::TAU / count as f64;
        let corner = |i: usize| [(step * i as f64).cos(), (step * i as f64).sin()];
        let mut sides: Vec<_> = (0..count).map(|i| line(corner(i), corner(i + 1))).collect();
        sides
            .iter_mut()
            .filter(|_| random.bool())
            .for_each(|side| *side = reversed(side));
        random.shuffle(&mut sides);
        for missing in [0, 1] {
            let joined = join(sides[missing..].to_vec());
            let curve = joined[0].build().unwrap();
            assert_eq!((joined.len(), curve.is_closed()), (1, missing == 0));
            assert!(
                (curve.length() - (count - missing) as f64 * 2.0 * (step / 2.0).sin()).abs() < 1e-9
            );
        }
    }
}

#[test]
fn joining_stops_at_branches_and_real_gaps_but_not_at_tiny_pieces() {
    let star = vec![
        line([0.0, 0.0], [1.0, 0.0]),
        line([0.0, 0.0], [0.0, 1.0]),
        line([-1.0, 0.0], [0.0, 1e-9]),
    ];
    assert_eq!(join(star.clone()), star);
    assert_eq!(
        join(vec![
            line([0.0, 0.0], [1.0, 0.0]),
            line([1.001, 0.0], [2.0, 0.0])
        ])
        .len(),
        2
    );
    let stops = [0.0, 1.0, 1.0 + 1e-7, 1.0 + 2e-7, 2.0];
    assert_eq!(
        join(
            stops
                .windows(2)
                .map(|x| line([x[0], 0.0], [x[1], 0.0]))
                .collect()
        )
        .len(),
        1
    );
}

#[test]
fn a_rational_spline_stays_exact_in_a_chain() {
    let quarter = Definition::Nurbs {
        degree: 2,
        points: vec![
            Point([1.0, 0.0, 0.0]),
            Point([1.0, 1.0, 0.0]),
            Point([0.0, 1.0, 0.0]),
        ],
        knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
        weights: Some(vec![1.0, FRAC_1_SQRT_2, 1.0]),
    };
    let joined = join(vec![
        line([0.0, 0.0], [0.0, 1.0]),
        Entry::new("", quarter),
        line([0.0, 0.0], [1.0, 0.0]),
    ]);
    assert!((joined[0].build().unwrap().length() - 2.0 - FRAC_PI_2).abs() < 1e-12);
}

#[test]
fn every_kind_of_curve_runs_backwards_and_becomes_a_path() {
    let text = r#"{"version": 1, "curves": [
        {"type": "formula", "x": "t^2 + sqrt(t)", "y": "tan(t)", "range": [0.5, 1]},
        {"type": "series", "points": [[0, 0], [2, 1], [4, 1.5], [5, 0]], "polyline": true},
        {"type": "nurbs", "degree": 2, "points": [[0, 0], [1, 2], [3, 2], [4, 0]],
         "knots": [0, 0, 0, 1, 3, 3, 3], "weights": [1, 2, 3, 1]},
        {"type": "path", "start": [0, 0], "closed": true, "segments": [
            {"type": "bezier", "controls": [[1, 2], [2, 3]], "to": [4, 0], "weights": [1, 2, 3, 1]}]}]}"#;
    for entry in Document::from_json(text).unwrap().curves {
        let [curve, back, path] = [entry.clone(), reversed(&entry), as_path(&entry).unwrap()]
            .map(|entry| entry.build().unwrap());
        let ([a, b], [c, d]) = (curve.domain(), back.domain());
        assert!(
            curve
                .point(a + 0.3 * (b - a))
                .distance(back.point(d - 0.3 * (d - c)))
                < 1e-12
        );
        assert!((curve.length() - path.length()).abs() < 1e-9);
    }
}
