use std::collections::HashSet;

use super::*;
use crate::curve::Curve;
use crate::formats::write::drawing::Polyline;
use crate::formats::{ReadOptions, read};
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::interpolate::interpolate;

const RING: [[f64; 3]; 4] = [
    [0.1, 1e-20, 0.0],
    [4e7 / 3.0, 0.0, 0.0],
    [0.0, 3.0, 0.0],
    [0.1, 1e-20, 0.0],
];
const SKEW: [[f64; 3]; 4] = [
    [0.0, 0.0, 1.0],
    [3.0, 0.0, 5.0],
    [3.0, 4.0, 5.0],
    [0.0, 0.0, 1.0],
];

fn figure<'a>(name: &'a str, points: &[[f64; 3]], dimension: usize) -> Figure<'a> {
    let (markers, closed): (Vec<_>, _) = (
        points.iter().copied().map(Point).collect(),
        points.first() == points.last(),
    );
    let polylines = vec![Polyline {
        points: markers.clone().into(),
        closed,
    }];
    Figure {
        number: 1,
        name,
        dimension,
        polylines,
        markers,
        contour: None,
        elevation: 0.0,
        outline: None,
        closed,
        tolerance: 0.0,
        ..Figure::default()
    }
}

fn outline(contour: &Contour, closed: bool) -> Figure<'_> {
    Figure {
        polylines: Vec::new(),
        contour: Some(contour),
        closed,
        tolerance: 0.01,
        ..figure("outline", &[], 2)
    }
}

fn text(figures: Vec<Figure>, unit: &str) -> String {
    let mut out = Vec::new();
    write(
        &Drawing {
            unit: Unit::named(unit),
            page: None,
            figures,
        },
        &WriteOptions::default(),
        &mut out,
    )
    .unwrap();
    assert!(out.is_ascii());
    String::from_utf8(out).unwrap()
}

fn groups(text: &str) -> Vec<(u16, &str)> {
    let lines: Vec<_> = text.lines().collect();
    lines
        .chunks(2)
        .map(|pair| (pair[0].trim().parse().unwrap(), pair[1]))
        .collect()
}

/// The values under `code` in all records of a kind.
fn values<'a>(text: &'a str, kind: &str, code: u16) -> Vec<&'a str> {
    let groups = groups(text);
    let records = groups
        .chunk_by(|_, next| next.0 != 0)
        .filter(|record| record[0].1 == kind);
    records
        .flatten()
        .filter(|group| group.0 == code)
        .map(|group| group.1)
        .collect()
}

fn variable<'a>(text: &'a str, name: &str) -> &'a str {
    groups(text)
        .windows(2)
        .find(|pair| pair[0] == (9, name))
        .unwrap()[1]
        .1
}

#[test]
fn handles_are_unique_and_under_the_seed_and_every_pointer_finds_one() {
    for figures in [
        vec![],
        vec![figure("a", &RING, 2), figure("b", &SKEW.repeat(50), 3)],
    ] {
        let text = text(figures, "mm");
        let seed = usize::from_str_radix(variable(&text, "$HANDSEED"), 16).unwrap();
        let (groups, mut handles) = (groups(&text), HashSet::from(["0"]));
        for (_, handle) in groups
            .iter()
            .filter(|group| matches!(group.0, 5 | 105))
            .skip(1)
        {
            assert!(
                handles.insert(handle) && usize::from_str_radix(handle, 16).unwrap() < seed,
                "{handle}"
            );
        }
        assert!(
            groups
                .iter()
                .all(|(code, value)| !(330..370).contains(code) && *code != 390
                    || handles.contains(value))
        );
        assert_eq!(
            values(&text, "SECTION", 2),
            [
                "HEADER", "CLASSES", "TABLES", "BLOCKS", "ENTITIES", "OBJECTS"
            ]
        );
        assert_eq!(values(&text, "TABLE", 2).len(), 9);
    }
}

#[test]
fn the_header_names_the_unit() {
    for (unit, expected) in [
        ("mm", ["4", "1"]),
        ("m", ["6", "1"]),
        ("in", ["1", "0"]),
        ("px", ["0", "1"]),
    ] {
        let text = text(Vec::new(), unit);
        assert_eq!(
            ["$INSUNITS", "$MEASUREMENT"].map(|name| variable(&text, name)),
            expected
        );
    }
}

#[test]
fn closed_polylines_have_the_flag_and_exact_vertices() {
    let text = text(
        vec![
            figure("a", &RING, 2),
            figure("b", &RING[..3], 2),
            figure("c", &SKEW, 3),
        ],
        "mm",
    );
    assert_eq!(values(&text, "LWPOLYLINE", 70), ["1", "0"]);
    let xs: Vec<f64> = values(&text, "LWPOLYLINE", 10)
        .iter()
        .map(|x| x.parse().unwrap())
        .collect();
    assert_eq!(xs, [0.1, 4e7 / 3.0, 0.0].repeat(2));
    assert_eq!(
        (values(&text, "POLYLINE", 70), values(&text, "VERTEX", 30)),
        (vec!["9"], vec!["1", "5", "5"])
    );
    assert!(
        values(&text, "POINT", 8)
            .iter()
            .all(|layer| layer.ends_with(" points"))
    );
}

#[test]
fn names_become_legal_and_distinct_layers() {
    let long = "я".repeat(300);
    let names = [
        "rib",
        "RIB",
        "rib points",
        "0",
        "Defpoints",
        " ",
        "a\n0\r\nEOF",
        "ось 🙂",
        "\\U+000A^J<*>",
        &long,
    ];
    let text = text(names.map(|name| figure(name, &RING, 2)).into(), "mm");
    let used = values(&text, "LWPOLYLINE", 8);
    assert_eq!(
        used[..7],
        [
            "rib",
            "RIB (2)",
            "rib points (3)",
            "0 (2)",
            "Defpoints (2)",
            "Curve",
            "a 0  EOF"
        ]
    );
    assert_eq!(used[7..9], ["\\U+043E\\U+0441\\U+044C _", "_U+000A_J___"]);
    let layers = values(&text, "LAYER", 2);
    assert_eq!(
        layers
            .iter()
            .map(|name| name.to_lowercase())
            .collect::<HashSet<_>>()
            .len(),
        2 * names.len() + 1
    );
    assert!(
        layers.iter().all(|name| name.len() <= 255)
            && used.iter().all(|name| layers.contains(name))
    );
}

#[test]
fn names_units_and_space_curves_read_back() {
    let text = text(vec![figure("ребро 2", &SKEW, 3)], "in");
    let document = read(text.as_bytes(), "out.dxf", &ReadOptions::default())
        .unwrap()
        .document;
    assert_eq!(
        (document.units.as_deref(), document.curves.len()),
        (Some("in"), 1)
    );
    assert_eq!(document.curves[0].name, "ребро 2");
    assert_eq!(
        document.curves[0].build().unwrap().bounds(),
        [Point([0.0, 0.0, 1.0]), Point([3.0, 4.0, 5.0])]
    );
}

#[test]
fn every_kind_of_contour_reads_back_as_the_same_curve() {
    let wave: Vec<_> = (0..9)
        .map(|i| Point([f64::from(i) * 5.0, 10.0 * (f64::from(i) * 0.6).sin()]))
        .collect();
    let oval = (0..=9)
        .map(|i| f64::from(i % 9) * 0.7)
        .map(|t| Point([30.0 * t.cos() + 9.0 * t.sin(), -10.0 * t.sin()]));
    let mut contours = Vec::new();
    for (points, closed) in [(wave, false), (oval.collect(), true)] {
        let fit = interpolate(points, 0.01, &Default::default()).unwrap();
        contours.extend(
            [Contour::arcs, Contour::ellipses, Contour::spline]
                .map(|make| (make(&fit, 0.01, &Default::default()).unwrap(), closed)),
        );
    }
    let needle = Piece::Ellipse {
        via: Point([0.6, 1e-5]),
        to: Point([1.0, 0.0]),
        sweep: -1e-4,
    };
    let (via, sweep) = (
        Point([-1.0 - 0.5f64.sqrt(), 0.5f64.sqrt()]),
        1.5 * std::f64::consts::PI,
    );
    let most_of_a_circle = Piece::Arc {
        via,
        to: Point([-1.0, -1.0]),
        sweep,
    };
    for piece in [needle, most_of_a_circle] {
        let form = Form::Pieces {
            start: Point::ZERO,
            pieces: vec![piece],
        };
        contours.push((
            Contour {
                form,
                distance: 0.0,
                extrema: 0,
            },
            false,
        ));
    }
    for (contour, closed) in &contours {
        let text = text(vec![outline(contour, *closed)], "mm");
        let document = read(text.as_bytes(), "out.dxf", &ReadOptions::default())
            .unwrap()
            .document;
        let corners = document
            .curves
            .iter()
            .flat_map(|entry| entry.build().unwrap().bounds())
            .map(Point::resized::<2>);
        let found =
            [f64::min, f64::max].map(|pick| corners.clone().reduce(|a, b| a.zip(b, pick)).unwrap());
        let expected = contour.to_curve().unwrap().bounds();
        assert!(
            found[0].distance(expected[0]) + found[1].distance(expected[1]) < 1e-7,
            "{found:?} {expected:?}"
        );
    }
}

#[test]
fn lines_only_turns_a_contour_into_one_polyline_without_bulges() {
    let pieces = vec![Piece::Arc {
        via: Point([0.0, 1.0]),
        to: Point([-1.0, 0.0]),
        sweep: std::f64::consts::PI,
    }];
    let contour = Contour {
        form: Form::Pieces {
            start: Point([1.0, 0.0]),
            pieces,
        },
        distance: 0.0,
        extrema: 0,
    };
    let (drawing, mut out) = (
        Drawing {
            unit: None,
            page: None,
            figures: vec![outline(&contour, false)],
        },
        Vec::new(),
    );
    write(
        &drawing,
        &WriteOptions {
            lines_only: true,
            ..Default::default()
        },
        &mut out,
    )
    .unwrap();
    let text = String::from_utf8(out).unwrap();
    // A chord within 0.01 of the unit circle spans at most 2 acos 0.99, so half a turn takes 12.
    assert_eq!(
        (
            values(&text, "LWPOLYLINE", 90),
            values(&text, "LWPOLYLINE", 42)
        ),
        (vec!["13"], vec![])
    );
}
