//! Tests of the document format.

use std::f64::consts::PI;

use super::*;
use crate::Point;

fn with_curve(curve: &str) -> String {
    format!("{{\"version\": 1, \"curves\": [\n{curve}\n]}}")
}

fn refusal(text: &str) -> String {
    Document::from_json(text).unwrap_err().to_string()
}

fn entry(curve: &str) -> Entry {
    Document::from_json(&with_curve(curve))
        .unwrap()
        .curves
        .remove(0)
}

#[test]
fn every_kind_of_curve_reads_back_bit_for_bit() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = || {
        std::iter::repeat_with(|| f64::from_bits(random.u64(..)))
            .find(|x| x.is_finite())
            .unwrap()
    };
    for _ in 0..100 {
        let points: Vec<_> = (0..4)
            .map(|_| Point([number(), number(), number()]))
            .collect();
        let segments = vec![
            Segment::Line { to: points[0] },
            Segment::Bezier {
                controls: points.clone(),
                to: points[1],
                weights: Some(vec![number(); 6]),
            },
            Segment::Arc {
                via: points[2],
                to: points[3],
                sweep: number(),
            },
        ];
        let parameters = [("a".into(), number())].into();
        let marks = Marks {
            corners: vec![0, 2],
            smooth: vec![1],
            tangents: vec![(3, number())],
            polyline: true,
            fair: number(),
        };
        let definitions = [
            Definition::Bezier {
                points: vec![Point([-0.0, 1e15, 0.0]), Point([-7.0, 5e-324, 0.0])],
            },
            Definition::Nurbs {
                degree: 2,
                points: points.clone(),
                knots: vec![number(); 7],
                weights: None,
            },
            Definition::Formula {
                x: "a".into(),
                y: "t".into(),
                z: None,
                range: [number(), number()],
                parameters,
                transform: Placement([
                    [number(), 2.0, 0.0, number()],
                    [number(), 1.0, 0.0, 3.0],
                    [0.0, 0.0, 1.0, 0.0],
                ]),
            },
            Definition::Path {
                start: points[0],
                segments,
                closed: true,
            },
            Definition::Series {
                points,
                closed: true,
                marks,
            },
        ];
        let mut document = Document {
            units: Some("µm".into()),
            curves: definitions
                .map(|definition| Entry::new("\"ребро\"\n", definition))
                .into(),
            page: Some(Page {
                min: [number(), number()],
                size: [number(), number()],
                shown: Some([number(), number()]),
                fit: "xMaxYMin slice".parse().ok(),
                pixels_per_inch: Some(72.0),
            }),
            settings: Settings {
                tool: Tool::Length,
                ..Settings::default()
            },
            ..Document::default()
        };
        document.curves[1].hidden = true;
        // Unlike `==`, the debug text tells zero from negative zero.
        assert_eq!(
            format!("{:?}", Document::from_json(&document.to_json()).unwrap()),
            format!("{document:?}")
        );
    }
}

#[test]
fn every_example_builds_and_is_laid_out_as_saving_would() {
    for name in examples::names() {
        let document = examples::get(name).unwrap();
        assert_eq!(document.name_of(0), name);
        assert!(document.curves[0].build().is_ok(), "{name}");
        assert_eq!(document.to_compatible_json(), examples::text(name).unwrap());
    }
}

#[test]
fn the_circle_and_the_helix_have_their_closed_form_lengths() {
    for (name, dimension, length) in [
        ("circle", 2, 20.0 * PI),
        ("helix", 3, 3.0 * (20.0 * PI).hypot(8.0)),
    ] {
        let curve = examples::get(name).unwrap().curves[0].build().unwrap();
        assert_eq!(curve.dimension(), dimension);
        assert!((curve.length() - length).abs() < 1e-9, "{name}");
    }
}

#[test]
fn a_faulty_curve_is_refused_with_its_place_and_cause() {
    for (curve, expected) in [
        (
            r#"{"type": "bezier", "points": [[0, 0], [1, NaN]]}"#,
            r#"line 2: curve 1, "points", item 2, item 2: NaN"#,
        ),
        (
            r#"{"type": "bezier", "points": [[-Infinity, 0]]}"#,
            "every number must be finite",
        ),
        (
            r#"{"type": "bezier", "points": [[1e999, 0]]}"#,
            "too large to be finite",
        ),
        (
            r#"{"type": "bezier", "points": [["1", 0]]}"#,
            r#"found string "1", expected a number"#,
        ),
        (
            r#"{"type": "bezier", "points": [[0, 0], [1]]}"#,
            "item 2: a point needs 2 or 3 coordinates, not 1",
        ),
        (
            r#"{"type": "bezier", "points": [[0, 0], [1, 1, 1]]}"#,
            r#"point 2 of "points" has 3 coordinates"#,
        ),
        (
            r#"{"type": "spiral", "name": "rib"}"#,
            r#"curve 1 ("rib"): unknown type "spiral""#,
        ),
        (
            r#"{"type": "nurbs", "name": "rib", "weigths": []}"#,
            r#"unknown field "weigths""#,
        ),
        (
            r#"{"type": "bezier", "points": [], "weights": []}"#,
            r#""weights" is not a field of the type "bezier""#,
        ),
        (
            r#"{"type": "nurbs", "degree": 1, "points": []}"#,
            r#"the field "knots" is missing"#,
        ),
        (
            r#"{"type": "nurbs", "degree": -1}"#,
            "expected a whole number",
        ),
        (
            r#"{"type": "path", "start": [0, 0], "segments": [{"type": "arc"}]}"#,
            r#"segment 1: the field "via""#,
        ),
        (
            r#"{"type": "series", "points": [], "points": []}"#,
            r#"duplicate field "points""#,
        ),
    ] {
        let message = refusal(&with_curve(curve));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_newer_version_is_refused_before_its_unknown_fields() {
    let message = refusal(r#"{"layers": [], "version": 3}"#);
    assert!(
        message.contains("version 3") && message.contains("newer"),
        "{message}"
    );
    assert!(refusal(r#"{"curves": []}"#).contains("\"version\" is missing"));
}

#[test]
fn whole_numbers_may_have_a_decimal_point() {
    let text = r#"{"version": 1.0, "curves": [{"type": "nurbs", "degree": 2.0, "points": [], "knots": []}]}"#;
    assert!(matches!(
        Document::from_json(text).unwrap().curves[0].definition,
        Definition::Nurbs { degree: 2, .. }
    ));
    assert!(
        refusal(&text.replace("2.0", "2.5"))
            .contains("\"degree\": found 2.5, expected a whole number")
    );
}

#[test]
fn a_misspelt_setting_is_refused() {
    assert!(
        refusal(r#"{"version": 1, "curves": [], "settings": {"divide": {"cuont": 3}}}"#)
            .contains("cuont")
    );
}

#[test]
fn a_file_cut_off_anywhere_says_so() {
    let text = examples::text("circle").unwrap().trim_end();
    for end in 1..text.len() {
        let message = refusal(&text[..end]);
        assert!(
            message.starts_with("line ") && message.contains("cut off"),
            "{end}: {message}"
        );
    }
}

#[test]
fn a_huge_or_deep_value_gives_a_short_error() {
    for value in [format!("\"{}\"", "é".repeat(100_000)), "[".repeat(100_000)] {
        assert!(
            refusal(&with_curve(&format!("{{\"degree\": {value}}}")))
                .chars()
                .count()
                < 400
        );
    }
}

#[test]
fn a_curve_with_falling_knots_loads_but_does_not_build() {
    let entry = entry(
        r#"{"type": "nurbs", "degree": 1, "points": [[0, 0], [1, 1]], "knots": [0, 2, 1, 1]}"#,
    );
    assert!(
        entry
            .build()
            .is_err_and(|error| error.to_string().contains("knot"))
    );
}

#[test]
fn a_paths_points_run_in_order_and_can_be_moved() {
    let mut path = entry(
        r#"{"type": "path", "start": [0, 0], "segments": [{"type": "line", "to": [1, 0]},
            {"type": "bezier", "controls": [[2, 0]], "to": [3, 0]},
            {"type": "arc", "via": [4, 1], "to": [5, 0], "sweep": 3}]}"#,
    );
    for (index, point) in path.points_mut().into_iter().enumerate() {
        point.0[0] += index as f64;
    }
    assert_eq!(
        path.points()
            .iter()
            .map(|point| point[0])
            .collect::<Vec<_>>(),
        [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]
    );
}

#[test]
fn a_reversed_formula_runs_through_the_same_points_however_its_t_is_written() {
    for y in [
        "exp(-t)",
        "sin (-t) * (-t)",
        "atan2(-t, 2) + tau*t^2",
        "(-(-t)) + cos(-(-t))",
        "-t^2 + t_0",
    ] {
        let text = format!(
            r#"{{"type": "formula", "x": "t", "y": "{y}", "range": [1, 3], "parameters": {{"t_0": 2}}}}"#
        );
        let there = entry(&text);
        let back = reversed(&there);
        let [there, back, again] =
            [&there, &back, &reversed(&back)].map(|entry| entry.build().unwrap());
        for t in [1.0, 1.7, 3.0] {
            assert_eq!([back.point(-t), again.point(t)], [there.point(t); 2], "{y}");
        }
    }
}

#[test]
fn a_document_of_version_1_is_saved_again_with_all_that_it_held() {
    for text in [
        include_str!("../../tests/fixtures/v1/curves.json"),
        include_str!("../../tests/fixtures/v1/formulas.json"),
    ] {
        let saved = Document::from_json(text).unwrap().to_compatible_json();
        let [old, new] = [text, &saved].map(|text| text.parse::<serde_json::Value>().unwrap());
        assert_eq!(old, new);
    }
}

#[test]
fn a_document_of_version_2_opens_with_its_fields_and_cannot_be_written_as_version_1() {
    let mut document =
        Document::from_json(include_str!("../../tests/fixtures/v2/series.json")).unwrap();
    assert_eq!(
        document
            .curves
            .iter()
            .map(Entry::fairing)
            .collect::<Vec<_>>(),
        [0.05, 0.0]
    );
    assert_eq!(
        document.settings.interpolate.degree,
        Some(SplineDegree::Cubic)
    );
    let version = |document: &Document| {
        let text = document.to_compatible_json();
        assert_eq!(Document::from_json(&text).unwrap(), *document);
        text.parse::<serde_json::Value>().unwrap()["version"].clone()
    };
    let faired = document.curves.remove(0);
    assert_eq!(version(&document), 2, "for the cubic spline");
    document.settings.interpolate.degree = Some(SplineDegree::Quintic);
    assert_eq!(version(&document), 1);
    assert!(
        !document.to_compatible_json().contains("degree")
            && document.to_json().contains("\"version\": 2")
    );
    document.curves.push(faired);
    assert_eq!(version(&document), 2, "for the fairing");
}

#[test]
fn a_spline_contour_with_no_degree_is_quintic_in_version_1_and_cubic_in_version_2() {
    let text =
        r#"{"version": 1, "curves": [], "settings": {"interpolate": {"contour": "spline"}}}"#;
    let degree = |text: &str| {
        Document::from_json(text)
            .unwrap()
            .settings
            .interpolate
            .degree()
    };
    assert_eq!(degree(text), SplineDegree::Quintic);
    assert_eq!(
        degree(&Document::from_json(text).unwrap().to_json()),
        SplineDegree::Quintic
    );
    assert_eq!(degree(&text.replace('1', "2")), SplineDegree::Cubic);
    assert_eq!(degree(&text.replace("spline", "arcs")), SplineDegree::Cubic);
    assert!(
        refusal(&text.replace("\"spline\"", "\"spline\", \"degree\": 4"))
            .contains("expected 3 or 5")
    );
}

#[test]
fn the_fairing_setting_goes_to_every_plane_series_and_only_when_asked() {
    let mut document =
        Document::from_json(include_str!("../../tests/fixtures/v1/curves.json")).unwrap();
    assert!(document.curves.iter().all(|entry| entry.fairing() == 0.0));
    document.curves.push(entry(
        r#"{"type": "series", "points": [[0, 0, 0], [1, 1, 1], [2, 0, 0]]}"#,
    ));
    document.curves.push(entry(
        r#"{"type": "series", "points": [[0, 0], [1, 1], [2, 0]], "fair": 0.3}"#,
    ));
    document.adopt_fairing_setting();
    assert_eq!(
        document.curves[5..]
            .iter()
            .map(Entry::fairing)
            .collect::<Vec<_>>(),
        [0.0, 0.1, 0.1, 0.0, 0.3]
    );
    assert_eq!(document.settings.interpolate.fair, 0.0);
}

#[test]
fn products_need_no_sign_and_reverse_like_any_formula() {
    let curve = r#"{"type": "formula", "x": "2t(1 + t)^2", "y": "(-t)b sin(2t) / 2pi", "range": [1, 2], "parameters": {"b": 3}}"#;
    let entry = Document::from_json(&with_curve(curve))
        .unwrap()
        .curves
        .remove(0);
    let point = |entry: &Entry, t: f64| match entry.build().unwrap() {
        crate::curve::AnyCurve::Plane(shape) => crate::curve::Curve::point(&shape, t),
        _ => panic!("it left the plane"),
    };
    let expected = Point([18.75, -1.5 * 3.0 * 3.0_f64.sin() / 2.0 * PI]);
    assert!(point(&entry, 1.5).distance(expected) < 1e-12);
    assert!(point(&reversed(&entry), -1.5).distance(expected) < 1e-12);
}
