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

fn arc(centre: [f64; 2], radius: f64, from: f64, sweep: f64) -> Entry {
    let at = |share: f64| {
        let (sine, cosine) = (from + share * sweep).to_radians().sin_cos();
        Point([centre[0] + radius * cosine, centre[1] + radius * sine, 0.0])
    };
    let half = |start: f64| crate::document::Segment::Arc {
        via: at(start + 0.25),
        to: at(start + 0.5),
        sweep: (sweep.abs() / 2.0).to_radians(),
    };
    Entry::new(
        "",
        Definition::path(at(0.0), vec![half(0.0), half(0.5)], sweep.abs() == 360.0),
    )
}

fn through(points: &[[f64; 2]]) -> Vec<Entry> {
    points
        .windows(2)
        .map(|pair| line(pair[0], pair[1]))
        .collect()
}

/// Whether each curve is closed and how long it is, to six decimals, and the messages.
fn outcome(curves: &[Entry], gap: Option<f64>) -> (Vec<(bool, f64)>, String) {
    let mut document = drawing(curves.to_vec());
    let messages: Vec<_> = join_within(&mut document, gap)
        .iter()
        .map(Message::to_string)
        .collect();
    let built = document.curves.iter().map(|entry| entry.build().unwrap());
    (
        built
            .map(|curve| (curve.is_closed(), six(curve.length())))
            .collect(),
        messages.join("\n"),
    )
}

fn six(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

#[test]
fn a_double_of_any_piece_in_either_direction_is_dropped() {
    let points = [[10.0, 10.0], [7.0, 12.0], [3.0, 15.0], [0.0, 10.0]]
        .map(|point| Point(point).resized())
        .to_vec();
    let outline = [
        line([0.0, 0.0], [10.0, 0.0]),
        arc([10.0, 5.0], 5.0, -90.0, 180.0),
        Entry::new("", Definition::Bezier { points }),
        line([0.0, 10.0], [0.0, 0.0]),
    ];
    let length = six(outline
        .iter()
        .map(|entry| entry.build().unwrap().length())
        .sum());
    let parts = [
        line([0.0, 0.0], [4.0, 0.0]),
        line([3.0, 0.0], [4.0, 0.0]),
        arc([10.0, 5.0], 5.0, -90.0, 70.0),
    ];
    for whole in [outline.to_vec(), join(outline.to_vec())] {
        for double in outline
            .iter()
            .chain(&parts)
            .chain(&whole)
            .flat_map(|entry| [entry.clone(), reversed(entry)])
        {
            let (curves, said) = outcome(&[&whole[..], &[double]].concat(), None);
            assert_eq!(curves, [(true, length)]);
            assert!(said.starts_with("1 doubled curve"), "{said}");
        }
    }
    let circles = [
        arc([0.0; 2], 3.0, 0.0, 360.0),
        arc([0.0; 2], 3.0, 37.0, -360.0),
        arc([0.02, 0.0], 3.0, 5.0, 360.0),
    ];
    assert_eq!(
        [None, Some(0.05)].map(|gap| outcome(&circles, gap).0.len()),
        [2, 1]
    );
    assert_eq!(
        outcome(&vec![outline[0].clone(); 3000], None).0,
        [(false, 10.0)]
    );
}

#[test]
fn what_is_no_double_stays() {
    // The line touches the notched edge at its ends and its middle.
    let notched = [
        [0.0, 0.0],
        [2.0, 0.0],
        [2.0, 1.0],
        [3.0, 1.0],
        [3.0, 0.0],
        [10.0, 0.0],
    ];
    let hidden = Entry {
        hidden: true,
        ..line([0.0, 0.0], [9.0, 0.0])
    };
    for (curves, count) in [
        (
            [join(through(&notched)), vec![line([1.0, 0.0], [9.0, 0.0])]].concat(),
            2,
        ),
        (
            vec![line([0.0, 0.0], [6.0, 0.0]), line([4.0, 0.0], [9.0, 0.0])],
            2,
        ),
        (vec![hidden, line([0.0, 0.0], [9.0, 0.0])], 2),
        (
            vec![
                arc([0.0; 2], 3.0, 0.0, 180.0),
                arc([0.0; 2], 3.0, 0.0, -180.0),
            ],
            1,
        ),
        (
            through(&[[0.0, 0.0], [9.0, 0.0], [9.0, 0.04], [0.0, 0.04], [0.0, 0.0]]),
            1,
        ),
    ] {
        let (left, said) = outcome(&curves, Some(0.05));
        assert_eq!((left.len(), said.as_str()), (count, ""));
    }
}

#[test]
fn a_gap_is_reported_with_the_width_that_closes_it() {
    let square = through(&[
        [0.0, 0.025],
        [0.0, 10.0],
        [10.0, 10.0],
        [10.0, 0.0],
        [0.0, 0.0],
    ]);
    let (curves, said) = outcome(&square, None);
    assert_eq!(curves, [(false, 39.975)]);
    assert_eq!(
        said,
        "two ends stay open, with a gap of 0.025 at (0, 0.025): a gap of 0.03 would close it"
    );
    assert!(!outcome(&square, Some(0.02)).0[0].0);
    let (curves, said) = outcome(&square, Some(0.025));
    assert!(curves[0].0 && (curves[0].1 - 40.0).abs() < 0.026 && said.is_empty());
}

#[test]
fn dashes_and_shading_are_not_gaps() {
    let steps = || (0..50).map(f64::from);
    let dashes: Vec<_> = steps()
        .map(|i| line([6.0 * i, 0.0], [6.0 * i + 5.0, 0.0]))
        .collect();
    let shading: Vec<_> = steps()
        .map(|i| line([0.0, 0.2 * i], [100.0, 0.2 * i]))
        .collect();
    for curves in [dashes, shading] {
        let (left, said) = outcome(&curves, None);
        assert_eq!((left.len(), said.as_str()), (50, ""));
    }
}

#[test]
fn closing_gaps_keeps_short_pieces_and_round_arcs() {
    let pieces = [
        line([0.0, 0.0], [1.0, 0.0]),
        line([1.02, 0.0], [1.03, 0.0]),
        line([1.05, 0.0], [2.0, 0.0]),
    ];
    assert_eq!(outcome(&pieces, Some(0.06)).0, [(false, 2.0)]);

    let mut halves = drawing(vec![
        arc([0.0; 2], 5.0, 0.0, 180.0),
        arc([0.02, -0.03], 5.0, 180.0, 180.0),
    ]);
    join_within(&mut halves, Some(0.05));
    assert!(halves.curves.len() == 1 && halves.curves[0].build().unwrap().is_closed());
    let points = halves.curves[0].points();
    assert_eq!(points.len(), 9);
    for arc in points.windows(3).step_by(2) {
        // A quarter of a circle has two equal chords at 135°.
        let (a, b) = (arc[1] - arc[0], arc[2] - arc[1]);
        assert!(
            (a.length() - b.length()).abs() < 1e-12
                && (a.unit().dot(b.unit()) - FRAC_1_SQRT_2).abs() < 1e-12
        );
    }
}
