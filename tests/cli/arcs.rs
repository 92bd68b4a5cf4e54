//! Flattening into lines and arcs, and thinning by a corner angle.

use std::f64::consts::{PI, TAU};

use chordline::curve::Curve;
use chordline::files::Drawing;
use serde_json::{Value, json};

use super::Desk;

/// Two lines of 20, and two half circles of radius 5 about (20, 5) and (0, 5), at a height if one is given.
fn slot(z: Option<f64>) -> Value {
    let at = |x: f64, y: f64| json!([x, y].into_iter().chain(z).collect::<Vec<_>>());
    json!({"type": "path", "name": "slot", "closed": true, "start": at(0.0, 0.0), "segments": [
        {"type": "line", "to": at(20.0, 0.0)},
        {"type": "arc", "via": at(25.0, 5.0), "to": at(20.0, 10.0), "sweep": PI},
        {"type": "line", "to": at(0.0, 10.0)},
        {"type": "arc", "via": at(-5.0, 5.0), "to": at(0.0, 0.0), "sweep": PI}]})
}

fn circle(radius: f64) -> Value {
    json!({"type": "path", "closed": true, "start": [radius, 0], "segments": [
        {"type": "arc", "via": [0, radius], "to": [-radius, 0], "sweep": PI},
        {"type": "arc", "via": [0, -radius], "to": [radius, 0], "sweep": PI}]})
}

/// The X and Y of each straight cut in the plane.
fn straight_cuts(program: &str) -> Vec<[f64; 2]> {
    let cuts = program.lines().filter_map(|line| line.strip_prefix("G1 X"));
    cuts.map(|words| {
        let mut numbers = words.split(' ').map(|word| word.trim_start_matches('Y'));
        [(); 2].map(|()| numbers.next().unwrap().parse().unwrap())
    })
    .collect()
}

fn arc_moves(program: &str) -> usize {
    let is_arc = |line: &&str| line.starts_with("G2 ") || line.starts_with("G3 ");
    program.lines().filter(is_arc).count()
}

#[test]
fn the_table_has_each_pieces_sweep_radius_and_centre_in_the_unit_asked_for() {
    let run = Desk::with(json!([slot(None)]))
        .run("flatten in.json --arcs --tolerance 0.01 --to-units cm --details");
    assert!(
        run.err
            .starts_with("slot: 2 lines and 2 arcs, worst error 0 cm"),
        "{}",
        run.err
    );
    assert_eq!(run.column("piece"), ["", "line", "arc", "line", "arc"]);
    for (column, expected) in [
        ("length", &[2.0, PI / 2.0, 2.0, PI / 2.0][..]),
        ("sweep_degrees", &[0.0, 180.0, 0.0, 180.0]),
        ("radius", &[0.5, 0.5]),
        ("centre_x", &[2.0, 0.0]),
        ("centre_y", &[0.5, 0.5]),
        ("curvature", &[0.0, 2.0, 0.0, 2.0, 0.0]),
        ("turn_degrees", &[0.0; 5]),
        ("x", &[0.0, 2.0, 2.0, 0.0, 0.0]),
    ] {
        let cells = run.column(column);
        let found: Vec<f64> = cells.iter().filter_map(|cell| cell.parse().ok()).collect();
        assert_eq!(found.len(), expected.len(), "{column}");
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-9),
            "{column}: {found:?}"
        );
    }
}

#[test]
fn a_full_circle_is_real_arcs_in_every_format() {
    let desk = Desk::with(json!([circle(10.0)]));
    let flatten = |format: &str| {
        desk.run(&format!(
            "flatten in.json --arcs --tolerance 0.01 --format {format}"
        ))
    };
    let contour = &flatten("json").curves()[0]["contour"];
    let pieces = contour["pieces"].as_array().unwrap();
    let sweep: f64 = pieces
        .iter()
        .map(|piece| piece["sweep"].as_f64().unwrap())
        .sum();
    assert!((sweep - TAU).abs() < 1e-9 && contour["distance"].as_f64().unwrap() < 1e-6);
    for format in ["svg", "dxf"] {
        let drawing = Drawing::parse(flatten(format).out, &Default::default()).unwrap();
        let curve = drawing.curves[0].plane().unwrap();
        assert!(
            curve.is_closed() && (curve.length() - 10.0 * TAU).abs() < 1e-8,
            "{format}"
        );
    }
    let program = flatten("gcode --feed 300");
    assert!((2..=4).contains(&arc_moves(&program.out)) && straight_cuts(&program.out).is_empty());
    assert!(!program.err.contains("--arcs"));
}

#[test]
fn lines_in_place_of_arcs_stay_within_the_tolerance() {
    // A controller takes no arc of the second radius.
    for (radius, option) in [(10.0, "--lines-only"), (12_000.0, "")] {
        let ring = json!({"type": "formula", "range": [0, 1],
            "x": format!("{radius} * (1 + t / 1000) * cos(t)"), "y": format!("{radius} * (1 + t / 1000) * sin(t)")});
        let run = Desk::with(json!([ring])).run(&format!(
            "flatten in.json --arcs --tolerance 0.01 --format gcode --feed 300 {option}"
        ));
        let cuts = straight_cuts(&run.out);
        assert!(cuts.len() > 5 && arc_moves(&run.out) == 0, "{}", run.err);
        for ends in cuts.windows(2) {
            for share in [0.0, 0.5] {
                let [x, y] =
                    [0, 1].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis]));
                let gap = x.hypot(y) - radius * (1.0 + y.atan2(x) / 1000.0);
                assert!(gap.abs() <= 0.01 + 2e-4, "{gap} at radius {radius}");
            }
        }
    }
}

#[test]
fn a_level_curve_in_space_keeps_its_height() {
    let desk = Desk::with(json!([slot(Some(3.0))]));
    let flatten = |format: &str| {
        desk.run(&format!(
            "flatten in.json --arcs --tolerance 0.01 --format {format}"
        ))
    };
    assert_eq!(flatten("csv").numbers("z"), [3.0; 5]);
    let program = flatten("gcode --feed 300 --depth 1").out;
    assert!(program.contains("G0 Z8\n") && program.contains("G1 Z2 ") && arc_moves(&program) > 0);
    let drawing = flatten("dxf").out;
    let lines: Vec<_> = drawing.lines().map(str::trim).collect();
    let elevation = lines.chunks(2).find(|group| group[0] == "38").unwrap();
    assert_eq!(elevation[1].parse(), Ok(3.0));
}

#[test]
fn what_arcs_cannot_do_is_refused_with_its_cause() {
    let desk = Desk::with(json!([{"type": "bezier", "points": [[0, 0, 0], [1, 2, 1], [3, 0, 2]]}]));
    for (options, status, cause) in [
        ("--tolerance 0.1", 1, "z runs from 0 to 2"),
        ("--segments 5", 2, "give --tolerance in place of --segments"),
        ("--tolerance 0.1 --method lrbs", 2, "lines only"),
        ("--tolerance 0.1 --corner-angle -1", 2, "from 0 to 180"),
    ] {
        let run = desk.run(&format!("flatten in.json --arcs {options}"));
        assert!(
            run.status == status && run.out.is_empty() && run.err.contains(cause),
            "{}",
            run.err
        );
    }
}

#[test]
fn a_program_of_lines_points_to_arcs_only_if_the_curve_has_some() {
    let ellipse = json!({"type": "path", "start": [2, 0], "segments": [
        {"type": "arc", "via": [0, 1], "to": [-2, 0], "sweep": PI}]});
    for (curve, noted) in [(slot(None), true), (ellipse, false)] {
        let run = Desk::with(json!([curve]))
            .run("flatten in.json --tolerance 0.01 --format gcode --feed 300");
        assert!(
            run.status == 0 && run.err.contains("--arcs") == noted,
            "{}",
            run.err
        );
    }
}

#[test]
fn a_corner_angle_thins_a_dense_polyline() {
    let points: Vec<_> = (0..360)
        .map(|degrees| f64::from(degrees).to_radians().sin_cos())
        .map(|(sin, cos)| [10.0 * cos, 10.0 * sin])
        .collect();
    let desk =
        Desk::with(json!([{"type": "series", "polyline": true, "closed": true, "points": points}]));
    let segments = |option: &str| {
        desk.run(&format!("flatten in.json --tolerance 0.1 {option}"))
            .numbers("x")
            .len()
            - 1
    };
    // A chord of a circle of radius 10 that is within 0.1 spans at most 16.2°.
    assert_eq!([segments(""), segments("--corner-angle 20")], [360, 23]);
}
