//! Tests of writing CSV, JSON and SVG, by reading the result back and by closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::curve::{Curve, Shape, with_shape};
use crate::document::{
    ContourKind, DivideSettings, Document, FlattenSettings, InterpolateSettings,
};
use crate::formats::*;
use crate::job::{self, Answer, Outcome, Request, Task};
use crate::{Control, Point};

fn opened(text: &str, name: &str) -> Document {
    read(text.as_bytes(), name, &ReadOptions::default())
        .unwrap()
        .document
}

fn document(units: Option<&str>, curve: Value) -> Document {
    opened(
        &json!({"version": 1, "units": units, "curves": [curve]}).to_string(),
        "a.json",
    )
}

fn circle() -> Document {
    document(
        Some("in"),
        json!({"type": "formula", "x": "2*cos(t)", "y": "2*sin(t)", "range": [0.0, 2.0 * PI]}),
    )
}

fn run(document: &Document, task: Task) -> Outcome {
    job::run(
        document,
        &Request {
            details: true,
            deviations: true,
            ..Request::new(task)
        },
        &Control::default(),
    )
}

fn divided(document: &Document, count: usize) -> Outcome {
    run(
        document,
        Task::Divide(DivideSettings {
            count,
            ..DivideSettings::default()
        }),
    )
}

fn interpolated(points: &[[f64; 2]], contour: ContourKind) -> Outcome {
    let mut series = document(None, json!({"type": "series", "points": points}));
    series.page = Some(crate::document::Page {
        min: [-70.0, -30.0],
        size: [150.0, 110.0],
        ..Default::default()
    });
    run(
        &series,
        Task::Interpolate(InterpolateSettings {
            tolerance: 1e-3,
            contour,
            ..InterpolateSettings::default()
        }),
    )
}

fn text(outcome: &Outcome, format: Format, options: &WriteOptions) -> String {
    let mut out = Vec::new();
    write(outcome, format, options, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn record(outcome: &Outcome, options: WriteOptions) -> Value {
    let text = text(
        outcome,
        Format::Json,
        &WriteOptions {
            details: true,
            ..options
        },
    );
    serde_json::from_str::<Value>(&text).unwrap()["curves"][0].take()
}

fn details(document: &Document, count: usize) -> Vec<Value> {
    record(&divided(document, count), WriteOptions::default())["solutions"][0]["details"]
        .as_array()
        .unwrap()
        .clone()
}

fn points(outcome: &Outcome) -> &[Point<3>] {
    let Ok(Answer::Divide(division)) = &outcome.curves[0].answer else {
        panic!("no partition")
    };
    &division.solutions[0].points
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < 1e-6,
        "{found} is not {expected}"
    );
}

#[test]
fn csv_reads_back_exactly_with_every_separator_and_decimal_mark() {
    let curve = json!({"type": "bezier", "name": "a;b,\t\"c\"", "points": [[0.5, 1e-7], [1, 3], [4000.25, -2]]});
    let outcome = divided(&document(None, curve), 5);
    let styles = [
        (None, false),
        (None, true),
        (Some(Separator::Semicolon), false),
        (Some(Separator::Tab), true),
    ];
    for ((separator, decimal_comma), details) in styles
        .into_iter()
        .flat_map(|style| [(style, false), (style, true)])
    {
        let options = WriteOptions {
            separator,
            decimal_comma,
            details,
            ..WriteOptions::default()
        };
        let table = text(&outcome, Format::Csv, &options);
        assert_eq!(table.contains('.'), !decimal_comma);
        assert_eq!(
            opened(&table, "a.csv").curves[0].points(),
            points(&outcome),
            "{table}"
        );
    }
}

#[test]
fn the_clipboard_gets_cells_between_tabs() {
    let points = [Point([1.5, -2.0, 3.25])];
    assert_eq!(clipboard_cells(&points, 2, false), "x\ty\n1.5\t-2.0\n");
    assert_eq!(
        clipboard_cells(&points, 3, true),
        "x\ty\tz\n1,5\t-2,0\t3,25\n"
    );
}

#[test]
fn a_hexagon_in_a_circle_turns_sixty_degrees_at_every_point_and_its_lengths_convert() {
    let in_mm = WriteOptions {
        units: Some(Unit::MM),
        ..WriteOptions::default()
    };
    let found = &record(&divided(&circle(), 6), in_mm)["solutions"][0];
    assert_near(&found["chord"], 50.8);
    assert_near(&found["deviation"], 50.8 * (1.0 - (PI / 6.0).cos()));
    for k in 0..=6 {
        let (angle, detail) = (k as f64 * PI / 3.0, &found["details"][k]);
        assert_near(&found["t"][k], angle);
        assert_near(&found["points"][k][1], 50.8 * angle.sin());
        assert_near(&detail["tangent"][0], -angle.sin());
        assert_near(&detail["curvature"], 1.0 / 50.8);
        assert_near(&detail["turn_degrees"], 60.0);
    }
}

#[test]
fn the_errors_of_flattening_convert_and_their_statistics_do_not() {
    let outcome = run(
        &circle(),
        Task::Flatten(FlattenSettings {
            tolerance: 0.01,
            ..FlattenSettings::default()
        }),
    );
    let [inches, mm] = [None, Some(Unit::MM)].map(|units| {
        record(
            &outcome,
            WriteOptions {
                units,
                ..Default::default()
            },
        )
    });
    assert_near(&mm["tolerance"], 0.254);
    assert_near(
        &mm["errors"][3],
        25.4 * inches["errors"][3].as_f64().unwrap(),
    );
    assert_near(&mm["details"][3]["curvature"], 1.0 / 50.8);
    assert_eq!(
        (&mm["statistics"], &mm["t"]),
        (&inches["statistics"], &inches["t"])
    );
}

#[test]
fn a_corner_has_the_tangent_that_leaves_it_and_open_ends_have_no_turn() {
    let letter = opened(
        r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0V20H10"/></svg>"#,
        "a.svg",
    );
    let found = details(&letter, 3);
    assert!(found[0]["turn_degrees"].is_null() && found[3]["turn_degrees"].is_null());
    assert_near(&found[1]["tangent"][1], -1.0);
    assert_near(&found[2]["tangent"][0], 1.0);
    assert_near(&found[2]["turn_degrees"], 90.0);
}

#[test]
fn a_standstill_has_a_tangent_and_no_curvature() {
    let found = details(
        &document(
            None,
            json!({"type": "bezier", "points": [[0, 0], [0, 0], [3, 4], [9, 0]]}),
        ),
        2,
    );
    assert_near(&found[0]["tangent"][1], 0.8);
    assert!(found[0]["curvature"].is_null() && found[1]["turn_degrees"].as_f64().unwrap() < 0.0);
}

#[test]
fn a_helix_has_its_own_curvature_and_is_drawn_from_above_with_a_warning() {
    let helix =
        json!({"type": "formula", "x": "3*cos(t)", "y": "-3*sin(t)", "z": "4*t", "range": [0, 5]});
    let helix = document(None, helix);
    let found = &details(&helix, 5)[2];
    assert_near(&found["curvature"], 3.0 / 25.0);
    assert_near(&found["tangent"][2], 0.8);
    assert!(
        write_warnings(&divided(&helix, 5), Format::Svg, &WriteOptions::default())[0]
            .text
            .contains("from above")
    );
}

#[test]
fn what_cannot_be_written_is_refused_before_the_first_byte() {
    let line = |units| {
        divided(
            &document(units, json!({"type": "bezier", "points": [[0, 0], [1, 1]]})),
            2,
        )
    };
    let with = |source_units, units| WriteOptions {
        source_units,
        units,
        ..WriteOptions::default()
    };
    let commas = WriteOptions {
        separator: Some(Separator::Comma),
        decimal_comma: true,
        ..WriteOptions::default()
    };
    for (outcome, format, options, words) in [
        (
            line(None),
            Format::Csv,
            with(None, Some(Unit::MM)),
            "no unit",
        ),
        (
            line(Some("cubit")),
            Format::Svg,
            with(None, Some(Unit::MM)),
            "cubit",
        ),
        (line(None), Format::Csv, commas, "both"),
        (
            run(&circle(), Task::Info),
            Format::Svg,
            with(None, None),
            "CSV or JSON",
        ),
    ] {
        let mut out = Vec::new();
        let error = write(&outcome, format, &options, &mut out)
            .unwrap_err()
            .to_string();
        assert!(error.contains(words) && out.is_empty(), "{error}");
    }
    let named = text(
        &line(Some("px")),
        Format::Csv,
        &with(Some(Unit::IN), Some(Unit::MM)),
    );
    assert!(
        named.starts_with("curve,name,units,")
            && named.contains(",mm,")
            && named.ends_with(",25.4,25.4\n")
    );
}

#[test]
fn svg_reads_back_on_the_page_of_its_source() {
    for page in [
        r#"width="10cm" height="5cm" viewBox="-20 7 200 100""#,
        r#"viewBox="-20 7 200 100""#,
        "",
    ] {
        let source = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {page}><path d="M20 10Q0 90 60 80"/></svg>"#
        );
        let source = opened(&source, "a.svg");
        let outcome = divided(&source, 4);
        let copy = opened(
            &text(&outcome, Format::Svg, &WriteOptions::default()),
            "b.svg",
        );
        assert_eq!(
            (&copy.units, copy.page, copy.curves.len()),
            (&source.units, source.page, 1)
        );
        let found = copy.curves[0].points();
        assert!(
            found.len() == 5
                && found
                    .iter()
                    .zip(points(&outcome))
                    .all(|(a, b)| a.distance(*b) < 1e-12)
        );
    }
}

#[test]
fn svg_is_at_true_size_in_any_unit() {
    for units in ["in", "ft", "cm", "m"].map(Unit::named) {
        let drawing = text(
            &divided(&circle(), 6),
            Format::Svg,
            &WriteOptions {
                units,
                ..WriteOptions::default()
            },
        );
        let hexagon = opened(&drawing, "a.svg").curves[0].build().unwrap();
        assert!(
            hexagon.is_closed() && (hexagon.length() - 6.0 * 50.8).abs() < 1e-6,
            "{drawing}"
        );
    }
}

#[test]
fn svg_keeps_a_name_as_text() {
    let mut outcome = divided(&circle(), 3);
    outcome.curves[0].name = "</title><a b='\"'>&amp;]]>\r\n\0\u{1b}\u{ffff}ж".into();
    let drawing = text(&outcome, Format::Svg, &WriteOptions::default());
    let tree = roxmltree::Document::parse(&drawing).unwrap();
    let title = tree
        .descendants()
        .find(|node| node.has_tag_name("title"))
        .unwrap();
    assert_eq!(
        title.text(),
        Some("</title><a b='\"'>&amp;]]>\r\n␀␛\u{fffd}ж")
    );
}

/// The distance from `point` to `shape`, by scanning ever more finely round the nearest sample.
fn distance(shape: &Shape<2>, point: Point<2>) -> f64 {
    let gap = |t: f64| shape.point(t).distance(point);
    let [mut low, mut high] = shape.domain();
    for samples in [1001, 20, 20, 20, 20, 20, 20] {
        let step = (high - low) / f64::from(samples);
        let tried = (0..=samples)
            .map(|i| low + f64::from(i) * step)
            .map(|t| (gap(t), t));
        let (_, nearest) = tried.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        [low, high] = [nearest - step, nearest + step];
    }
    gap(low)
}

#[test]
fn svg_holds_arcs_and_ellipses_exactly_and_splines_within_the_tolerance() {
    let sampled =
        |at: fn(f64) -> [f64; 2]| (0..12).map(|i| at(f64::from(i) / 2.0)).collect::<Vec<_>>();
    let round = sampled(|t| [20.0 * t.cos(), -20.0 * t.sin()]);
    let tilted = sampled(|t| {
        [
            40.0 * t.cos() + 9.0 * t.sin(),
            15.0 * t.cos() + 25.0 * t.sin(),
        ]
    });
    let wave = sampled(|t| [10.0 * t, 10.0 * t.sin()]);
    let kinds = [
        (ContourKind::Arcs, "\nA", 1e-6),
        (ContourKind::Ellipses, "\nA", 1e-6),
        (ContourKind::Spline, "\nC", 1e-3),
    ];
    for (given, (kind, command, allowed)) in [round, tilted, wave]
        .iter()
        .flat_map(|given| kinds.map(|k| (given, k)))
    {
        let outcome = interpolated(given, kind);
        let Ok(Answer::Interpolate(found)) = &outcome.curves[0].answer else {
            panic!("no contour")
        };
        let contour = found.contour.as_ref().unwrap().to_curve().unwrap();
        let drawing = text(&outcome, Format::Svg, &WriteOptions::default());
        let copy = opened(&drawing, "a.svg").curves[0].build().unwrap();
        let copy: Shape<2> = with_shape!(&copy, shape => shape.resized().unwrap());
        let [low, high] = copy.domain();
        let gaps = (1..60).map(|i| {
            distance(
                &contour,
                copy.point(low + (high - low) * f64::from(i) / 60.1),
            )
        });
        let worst = gaps.fold(0.0, f64::max);
        assert!(
            drawing.contains(command) && worst < allowed,
            "{kind:?}: {worst}"
        );
        assert!(
            (copy.length() - contour.length()).abs() < 10.0 * allowed,
            "{kind:?}"
        );
    }
}

#[test]
fn a_drawing_in_pixels_is_written_as_large_as_its_source_is_shown() {
    for (size, source_units, expected) in [
        (
            r#"width="96" height="48""#,
            None,
            r#"width="96" height="48""#,
        ),
        (r#"height="36px""#, None, r#"width="72" height="36""#),
        (r#"width="100%""#, None, r#"width="24" height="12""#),
        (
            r#"width="96" height="48""#,
            Some(Unit::MM),
            r#"width="24mm" height="12mm""#,
        ),
    ] {
        let source = format!(r#"<svg {size} viewBox="0 0 24 12"><path d="M1 1Q9 9 20 1"/></svg>"#);
        let document = read(source.as_bytes(), "a.svg", &ReadOptions::default())
            .unwrap()
            .document;
        let outcome = crate::job::run(
            &document,
            &Request::new(Task::Divide(Default::default())),
            &Default::default(),
        );
        let mut out = Vec::new();
        write(
            &outcome,
            Format::Svg,
            &WriteOptions {
                source_units,
                ..Default::default()
            },
            &mut out,
        )
        .unwrap();
        assert!(
            String::from_utf8(out)
                .unwrap()
                .contains(&format!(r#"{expected} viewBox="0 0 24 12""#)),
            "{size}"
        );
    }
}

#[test]
fn a_named_unit_overrules_the_files_with_a_warning() {
    let line = json!({"type": "bezier", "points": [[0, 0], [3, 4]]});
    let options = WriteOptions {
        source_units: Some(Unit::IN),
        units: Some(Unit::MM),
        ..WriteOptions::default()
    };
    for (own, warns) in [("m", true), ("cubit", true), ("inch", false), ("px", false)] {
        let outcome = divided(&document(Some(own), line.clone()), 1);
        assert!(text(&outcome, Format::Csv, &options).ends_with(",101.6\n"));
        let warnings = write_warnings(&outcome, Format::Csv, &options);
        assert_eq!(warnings.len(), usize::from(warns), "{own}");
    }
}
