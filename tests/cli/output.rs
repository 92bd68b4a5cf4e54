//! The curves themselves, the choice and scale of curves, and what is cut first.

use std::f64::consts::{PI, TAU};

use chordline::curve::{Curve, Shape};
use chordline::files::Drawing;
use serde_json::{Value, json};

use super::Desk;

fn done(desk: &Desk, words: &str) -> String {
    let run = desk.run(words);
    assert_eq!(run.status, 0, "{words}: {}", run.err);
    run.out
}

fn refused(desk: &Desk, words: &str, cause: &str) {
    let run = desk.run(words);
    assert!(
        run.status != 0 && run.out.is_empty() && run.err.contains(cause),
        "{words}: {}",
        run.err
    );
}

fn parsed(text: &str) -> Drawing {
    Drawing::parse(text, &Default::default()).unwrap()
}

fn polygon(points: Value, closed: bool) -> Value {
    json!({"type": "series", "polyline": true, "closed": closed, "points": points})
}

fn square(x: f64, y: f64, half: f64) -> Value {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    polygon(
        json!(corners.map(|[a, b]| [x + a * half, y + b * half])),
        true,
    )
}

fn formula(x: &str, y: &str, range: [f64; 2]) -> Value {
    json!({"type": "formula", "x": x, "y": y, "range": range})
}

fn arc(via: [f64; 2], to: [f64; 2]) -> Value {
    json!({"type": "arc", "via": via, "to": to, "sweep": PI})
}

fn path(segments: Value, closed: bool) -> Value {
    json!({"type": "path", "start": [4, 0], "segments": segments, "closed": closed})
}

fn quintic() -> Value {
    json!({"type": "bezier", "points": [[0, 0], [1, 5], [4, -3], [6, 6], [9, 1], [7, -2]]})
}

/// The greatest distance of either curve from the other, by samples.
fn apart<const D: usize>(a: &Shape<D>, b: &Shape<D>) -> f64 {
    let one_way = |from: &Shape<D>, to: &Shape<D>| {
        let [start, end] = from.domain();
        let points = (0..=300).map(|i| from.point(start + (end - start) * f64::from(i) / 300.0));
        points
            .map(|point| to.nearest(point).unwrap().distance)
            .fold(0.0, f64::max)
    };
    one_way(a, b).max(one_way(b, a))
}

#[test]
fn each_kind_of_curve_comes_back_as_one_curve_exactly_or_within_the_tolerance() {
    let conic = |weight: f64| {
        json!({"type": "nurbs", "degree": 2, "points": [[0, 0], [3, 5], [8, 1]],
            "knots": [0, 0, 0, 1, 1, 1], "weights": [1, weight, 2]})
    };
    let unclamped = json!({"type": "nurbs", "degree": 3, "points": [[0, 0], [2, 5], [5, 4], [6, -1], [9, 3]],
        "knots": [0, 1, 2, 3, 4, 5, 6, 7, 8], "weights": [1, 30, 1, 0.2, 1]});
    let cubic = json!({"type": "bezier", "controls": [[-5, -3], [0, -6]], "to": [2, -4]});
    let series = json!({"type": "series", "points": [[0, 0], [2, 3], [5, 4], [9, 2], [12, 3]]});
    let (top, oval) = (arc([0.0, 4.0], [-4.0, 0.0]), arc([1.0, 2.0], [-4.0, 0.0]));
    // Each with its DXF entity, and whether SVG and DXF hold it exactly.
    let cases = [
        (
            polygon(json!([[0, 0], [3, 4]]), false),
            "LINE",
            [true, true],
        ),
        (square(1.0, 2.0, 3.0), "LWPOLYLINE", [true, true]),
        (path(json!([top]), false), "ARC", [true, true]),
        (
            path(json!([arc([0.0, -4.0], [-4.0, 0.0])]), false),
            "LWPOLYLINE",
            [true, true],
        ),
        (path(json!([top]), true), "LWPOLYLINE", [true, true]),
        (
            path(json!([top, arc([0.0, -4.0], [4.0, 0.0])]), true),
            "CIRCLE",
            [true, true],
        ),
        (path(json!([oval]), false), "ELLIPSE", [true, true]),
        (
            path(json!([oval, arc([-1.0, -2.0], [4.0, 0.0])]), true),
            "ELLIPSE",
            [true, true],
        ),
        (path(json!([oval, cubic]), true), "SPLINE", [true, true]),
        (conic(0.6), "SPLINE", [true, true]),
        (conic(4.0), "SPLINE", [false, true]),
        (unclamped, "SPLINE", [false, true]),
        (quintic(), "SPLINE", [false, true]),
        (
            formula("cos(3*t)", "sin(2*t)", [0.0, TAU]),
            "SPLINE",
            [false, false],
        ),
        (
            formula("t - sin(t)", "1 - cos(t)", [0.0, 9.0]),
            "SPLINE",
            [false, false],
        ),
        (
            formula("t", "abs(t^2 - 1)", [0.0, 1.7]),
            "SPLINE",
            [false, false],
        ),
        (series, "SPLINE", [false, false]),
    ];
    for (mut entry, entity, exact) in cases {
        entry["name"] = json!("rib");
        let desk = Desk::with(json!([entry]));
        let source = parsed(&desk.get("in.json"));
        let source = source.curves[0].plane().unwrap();
        let [low, high] = source.bounds();
        for (format, exact) in ["svg", "dxf"].into_iter().zip(exact) {
            let text = done(&desk, &format!("convert in.json --format {format}"));
            assert!(
                format == "svg" || text.contains(&format!("  0\n{entity}\n")),
                "{entry}"
            );
            let read = parsed(&text);
            assert_eq!((read.curves.len(), read.unit.as_deref()), (1, Some("mm")));
            assert!(read.curves[0].name == "rib");
            let curve = read.curves[0].plane().unwrap();
            // An SVG at true size is read from the corner of its page.
            let shift = (source.point(source.domain()[0]) - curve.point(curve.domain()[0]))
                * f64::from(format == "svg");
            let curve = &curve.translated(shift).unwrap();
            let share = apart(source, curve) / low.distance(high);
            assert!(
                share < if exact { 1e-11 } else { 1e-6 },
                "{format} {entry}: {share}"
            );
            assert_eq!(curve.is_closed(), source.is_closed(), "{format} {entry}");
            assert!(
                curve.is_closed()
                    || curve
                        .point(curve.domain()[0])
                        .distance(source.point(source.domain()[0]))
                        < 1e-9
            );
        }
    }
}

#[test]
fn a_circle_takes_as_few_cubics_as_theory_allows_and_they_share_their_tangents() {
    // A cubic is about 2.7e-4 r from a quarter circle, and the error falls with the sixth power of the angle. So 9
    // cubics are within 1e-6 of the box's diagonal.
    let desk = Desk::with(json!([formula("cos(t)", "sin(t)", [0.0, TAU])]));
    let read = parsed(&done(&desk, "convert in.json --format svg"));
    let spans = read.curves[0].plane().unwrap().bezier_spans();
    assert!((8..=11).contains(&spans.len()), "{}", spans.len());
    for pair in spans.windows(2) {
        let (a, b) = (
            pair[0].points[3] - pair[0].points[2],
            pair[1].points[1] - pair[1].points[0],
        );
        assert!((a / a.length()).distance(b / b.length()) < 1e-9);
    }
    refused(
        &desk,
        "convert in.json --format svg --tolerance 1e-20",
        "at least",
    );
    refused(&desk, "convert in.json --format csv", "divide or flatten");
}

#[test]
fn a_curve_in_space_keeps_its_height_in_dxf() {
    let helix =
        json!({"type": "formula", "x": "3*cos(t)", "y": "3*sin(t)", "z": "t", "range": [0, 8]});
    let desk = Desk::with(json!([
        helix,
        polygon(json!([[0, 0, 1], [3, 0, 5], [3, 4, 5]]), true)
    ]));
    let (source, read) = (
        parsed(&desk.get("in.json")),
        parsed(&done(&desk, "convert in.json --format dxf")),
    );
    assert_eq!(read.curves.len(), 2);
    for (a, b) in source.curves.iter().zip(&read.curves) {
        assert!(apart(a.space().unwrap(), b.space().unwrap()) < 1.2e-5);
    }
}

#[test]
fn a_high_degree_gets_a_warning_or_cubics() {
    let desk = Desk::with(json!([quintic()]));
    let (own, cubic) = (
        desk.run("convert in.json --format dxf"),
        desk.run("convert in.json --format dxf --degree 3"),
    );
    assert!(own.err.contains("LibreCAD") && own.out.contains(" 71\n5\n"));
    assert!(!cubic.err.contains("LibreCAD") && cubic.out.contains(" 71\n3\n"));
}

#[test]
fn a_hidden_curve_stays_hidden_in_a_document_and_out_of_a_drawing() {
    let mut hidden = quintic();
    hidden["hidden"] = json!(true);
    let desk = Desk::with(json!([hidden, square(0.0, 0.0, 1.0)]));
    let document: Value = serde_json::from_str(&done(&desk, "convert in.json")).unwrap();
    assert!(document["version"] == 1 && document["curves"][0]["hidden"] == true);
    let run = desk.run("convert in.json --format svg");
    assert!(parsed(&run.out).curves.len() == 1 && run.err.contains("1 hidden curve is left out"));
    refused(
        &Desk::with(json!([hidden])),
        "convert in.json --format dxf",
        "leaves none",
    );
}

#[test]
fn scale_and_units_change_every_kind_of_curve_and_the_page() {
    let series = json!({"type": "series", "fair": 0.3, "points": [[0, 0], [2, 1.2], [4, 1.4], [6, 2.1], [8, 1.5], [10, 0]]});
    let desk = Desk::with(json!([]));
    let curves = json!([quintic(), formula("t + 1", "t^2 - 1", [0.0, 2.0]), series]);
    let page = json!({"min": [1, 2], "size": [30, 20]});
    desk.put(
        "in.json",
        &json!({"version": 2, "units": "cm", "page": page, "curves": curves}).to_string(),
    );
    let source = parsed(&desk.get("in.json"));
    for words in ["--scale 10", "--to-units mm"] {
        let text = done(&desk, &format!("convert in.json {words}"));
        let document: Value = serde_json::from_str(&text).unwrap();
        assert!(
            document["page"]["size"][0].as_f64() == Some(300.0)
                && document["curves"][2]["fair"].as_f64() == Some(3.0)
        );
        for (a, b) in source.curves.iter().zip(&parsed(&text).curves) {
            assert!(
                apart(
                    &a.plane().unwrap().scaled(10.0).unwrap(),
                    b.plane().unwrap()
                ) < 1e-3,
                "{words}"
            );
        }
    }
}

fn cut_order(desk: &Desk, words: &str) -> Vec<usize> {
    let program = done(
        desk,
        &format!("flatten in.json --tolerance 0.01 --format gcode --feed 500 {words}"),
    );
    let numbers = program
        .lines()
        .filter_map(|line| line.strip_prefix("(Curve ")?.split_once(':'));
    numbers.map(|(number, _)| number.parse().unwrap()).collect()
}

#[test]
fn a_list_chooses_curves_in_its_order() {
    let desk = Desk::with(
        (0..6)
            .map(|i| square(f64::from(i) * 3.0, 0.0, 1.0))
            .collect(),
    );
    assert_eq!(cut_order(&desk, "--curve 3,1,4-6"), [3, 1, 4, 5, 6]);
    for (list, cause) in [
        ("2-999999999999", "only 6 curves"),
        ("4-2", "as in 2-4"),
        ("1-3,2", "curve 2 twice"),
        ("1,,2", "4,1,6-9"),
    ] {
        refused(&desk, &format!("info in.json --curve {list}"), cause);
    }
}

#[test]
fn what_an_outline_holds_is_cut_before_it() {
    let ell = polygon(
        json!([[20, 0], [40, 0], [40, 5], [25, 5], [25, 20], [20, 20]]),
        true,
    );
    let score = polygon(json!([[-10, 8], [10, 8]]), false);
    let in_the_bay = square(35.0, 15.0, 2.0);
    let desk = Desk::with(json!([
        ell,
        square(0.0, 0.0, 10.0),
        square(0.0, 0.0, 5.0),
        in_the_bay,
        score,
        square(0.0, 0.0, 1.0)
    ]));
    assert_eq!(cut_order(&desk, "--order inside-first"), [1, 6, 3, 5, 2, 4]);
    assert_eq!(cut_order(&desk, ""), [1, 2, 3, 4, 5, 6]);
    let warns = |words: &str| {
        desk.run(&format!(
            "flatten in.json --tolerance 0.01 -o a.nc --feed 9 {words}"
        ))
        .err
        .contains("--order")
    };
    assert!(warns("") && !warns("--curve 1,6,3,5,2,4") && !warns("--order inside-first"));

    let rings = Desk::with(
        (0..2000)
            .map(|i| square(0.0, 0.0, f64::from(2000 - i)))
            .collect(),
    );
    assert!(
        cut_order(&rings, "--order inside-first")
            .into_iter()
            .eq((1..=2000).rev())
    );
}

#[test]
fn a_program_has_the_modes_that_are_asked_for_and_no_arcs_far_out() {
    let bow = |x: f64| json!([{"type": "series", "points": [[x, 0], [x + 10.0, 6], [x + 20.0, 8], [x + 40.0, 0]]}]);
    let words =
        "interpolate in.json --tolerance 0.01 --contour arcs --format gcode --feed 500 --laser 80";
    let near = done(&Desk::with(bow(0.0)), words);
    assert!(near.contains("\nG2 ") && near.contains("\nM3 S80\n") && near.contains("\nG61\n"));
    let far = done(
        &Desk::with(bow(20_000.0)),
        &format!("{words} --laser-mode dynamic --blend 0.02"),
    );
    assert!(far.contains("\nM4 S80\n") && far.contains("\nG64 P0.02\n"));
    assert!(
        !["\nG2 ", "\nG3 ", "\nM3", "G61"]
            .iter()
            .any(|word| far.contains(word))
    );
}

#[test]
fn steps_along_the_arc_go_round_corners_and_leave_a_remainder() {
    let desk = Desk::with(json!([square(1.0, 1.0, 1.0)]));
    let divided = |step: f64| {
        let text = done(
            &desk,
            &format!("divide in.json --chord {step} --by arc --format json"),
        );
        serde_json::from_str::<Value>(&text).unwrap()["curves"][0].take()
    };
    let (short, whole) = (divided(3.0), divided(0.1));
    let points: Vec<[f64; 2]> =
        serde_json::from_value(short["solutions"][0]["points"].clone()).unwrap();
    let expected = [0.0, 0.0, 2.0, 1.0, 0.0, 2.0];
    assert!(
        points.len() == 3
            && points
                .as_flattened()
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-9)
    );
    assert_eq!(
        (short["remainder"].as_f64(), whole["remainder"].as_f64()),
        (Some(2.0), Some(0.0))
    );
    assert_eq!(
        whole["solutions"][0]["points"][80],
        whole["solutions"][0]["points"][0]
    );
    refused(
        &desk,
        "divide in.json --chord 9 --by arc",
        "shorter than one step",
    );
    refused(&desk, "divide in.json --chord 1e-300 --by arc", "limit");
    refused(&desk, "divide in.json --chord 1 --by parameter", "--by arc");
}

#[test]
fn csv_has_a_byte_order_mark_on_request() {
    let desk = Desk::with(json!([quintic()]));
    let plain = done(&desk, "length in.json --format csv");
    assert!(plain.starts_with("curve"));
    assert_eq!(
        done(&desk, "length in.json --format csv --bom"),
        format!("\u{feff}{plain}")
    );
}
