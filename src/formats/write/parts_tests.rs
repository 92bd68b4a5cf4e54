//! Cut lists, parts and holes in each format, against closed forms.

use std::f64::consts::PI;

use crate::Control;
use crate::document::{DivideSettings, Document};
use crate::formats::{self, Format, ReadOptions, Unit, WriteOptions};
use crate::job::{self, Outcome, Request, Task};

const RING: &str = "<circle cx='100' cy='100' r='100' id='=ring'/>";

fn read(text: &str, name: &str) -> Document {
    let import = formats::read(text.as_bytes(), name, &ReadOptions::default());
    import.unwrap().document
}

fn divided(shapes: &str, count: usize, change: impl Fn(&mut DivideSettings)) -> Outcome {
    let svg = format!("<svg width='200mm' height='200mm' viewBox='0 0 200 200'>{shapes}</svg>");
    let mut settings = DivideSettings {
        count,
        ..DivideSettings::default()
    };
    change(&mut settings);
    let request = Request::new(Task::Divide(settings));
    job::run(&read(&svg, "a.svg"), &request, &Control::default())
}

fn written(outcome: &Outcome, format: Format, change: impl Fn(&mut WriteOptions)) -> String {
    let mut options = WriteOptions {
        feed: Some(100.0),
        ..WriteOptions::default()
    };
    change(&mut options);
    let mut out = Vec::new();
    formats::write(outcome, format, &options, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn lengths(document: &Document) -> Vec<f64> {
    use crate::curve::{Curve, with_shape};
    let curves = document.curves.iter().map(|entry| entry.build().unwrap());
    curves
        .map(|curve| with_shape!(&curve, shape => shape.length()))
        .collect()
}

#[test]
fn a_cut_list_is_rounded_after_conversion_and_counts_across_curves() {
    // Each side is 200 sin 22.5° = 76.5367, and the edges are 20 tan 22.5° = 8.2843 from that.
    let outcome = divided(&RING.repeat(2), 8, |s| {
        (s.parts, s.width) = (true, Some(20.0))
    });
    let csv = written(&outcome, Format::Csv, |_| {});
    let rows: Vec<&str> = csv.lines().collect();
    assert_eq!(
        rows[0],
        "curve,name,units,part,length,mitre_start,mitre_end,left_edge,right_edge,width,kind,count"
    );
    assert_eq!(
        rows[1],
        "1,'=ring (1),mm,1,76.54,-22.50,-22.50,84.82,68.25,20.00,A,16"
    );
    assert_eq!(rows.len(), 17);
    let inches = written(&outcome, Format::Csv, |o| {
        (o.units, o.decimal_comma) = (Some(Unit::IN), true)
    });
    assert!(
        inches.contains(";in;8;3,013;-22,50;-22,50;3,339;2,687;0,787;A;16"),
        "{inches}"
    );
    let json = written(&outcome, Format::Json, |o| o.decimals = Some(0));
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let part = &json["curves"][1]["solutions"][0]["parts"][7];
    assert_eq!([&part["part"], &part["count"]], [8, 16]);
    assert_eq!([&part["length"], &part["left_edge"]], [77.0, 85.0]);
}

#[test]
fn a_width_too_great_names_the_part_and_the_widest() {
    // The inner edges of a regular polygon vanish at twice its apothem.
    let warnings = |width| {
        divided(RING, 6, |s| s.width = Some(width))
            .curves
            .remove(0)
            .warnings
    };
    assert!(warnings(173.0).is_empty());
    let text = warnings(174.0)[0].to_string();
    assert!(
        text.contains("at part ") && text.contains("5 other parts") && text.contains("173.205"),
        "{text}"
    );
}

#[test]
fn parts_read_back_at_their_width() {
    let outcome = divided(RING, 6, |s| s.width = Some(10.0));
    for (format, name) in [(Format::Svg, "a.svg"), (Format::Dxf, "a.dxf")] {
        let found = lengths(&read(&written(&outcome, format, |_| {}), name));
        let perimeter = 200.0 + 20.0 / (PI / 6.0).cos();
        assert_eq!(found.len(), 6);
        assert!(
            found.iter().all(|length| (length - perimeter).abs() < 1e-6),
            "{found:?}"
        );
    }
    assert_eq!(
        written(&outcome, Format::Svg, |_| {})
            .matches("<text")
            .count(),
        6
    );
}

#[test]
fn holes_and_the_outline_read_back_on_a_page_that_holds_them() {
    let outcome = divided(RING, 12, |s| (s.hole, s.outline) = (Some(4.0), true));
    for (format, name) in [(Format::Svg, "a.svg"), (Format::Dxf, "a.dxf")] {
        let document = read(&written(&outcome, format, |_| {}), name);
        let expected = [4.0 * PI; 12].into_iter().chain([200.0 * PI]);
        let found = lengths(&document);
        assert_eq!(found.len(), 13);
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-6),
            "{found:?}"
        );
        assert!(
            document
                .page
                .is_none_or(|page| page.size.iter().all(|side| *side >= 204.0))
        );
    }
}

#[test]
fn holes_are_made_once_and_overlaps_are_told() {
    let warnings =
        |outcome: &Outcome| formats::write_warnings(outcome, Format::Svg, &Default::default());
    let corner = "<path d='M0 0H40'/><path d='M40 0V40'/>";
    let touching = divided(corner, 4, |s| s.hole = Some(10.0));
    assert_eq!(
        written(&touching, Format::Svg, |_| {})
            .matches("<circle")
            .count(),
        9
    );
    assert!(warnings(&touching).is_empty());
    let text = warnings(&divided(corner, 4, |s| s.hole = Some(10.1)))[0].to_string();
    assert!(text.contains("(10, 200)"), "{text}");
}

#[test]
fn a_program_cuts_the_holes_before_the_outline() {
    let outcome = divided(RING, 4, |s| (s.hole, s.outline) = (Some(4.0), true));
    let program = written(&outcome, Format::Gcode, |_| {});
    let (holes, outline) = program.split_once("(Curve 1").unwrap();
    assert_eq!(holes.matches("\nG3 ").count(), 8, "{program}");
    assert!(
        holes.contains("X198") && outline.contains("\nG2 ") && !outline.contains("\nG3 "),
        "{program}"
    );
    // Chords of a radius of 2 keep within 0.005 if there are π / acos(1 − 0.0025) = 44.4 of them.
    let lines = written(&outcome, Format::Gcode, |o| o.lines_only = true);
    let (holes, _) = lines.split_once("(Curve 1").unwrap();
    assert_eq!(
        holes.matches("\nG1 X").count() + holes.matches("\nG1 Y").count(),
        4 * 45
    );
    assert!(!lines.contains("\nG3 ") && !lines.contains("\nG2 "));
}

#[test]
fn no_line_crosses_a_gap() {
    let outcome = divided(RING, 9, |s| (s.gap, s.parts) = (2.0, true));
    let part = 200.0 * (PI / 9.0 - 0.01f64.asin()).sin();
    for (format, name) in [(Format::Svg, "a.svg"), (Format::Dxf, "a.dxf")] {
        let found = lengths(&read(&written(&outcome, format, |_| {}), name));
        assert_eq!(found.len(), 9);
        assert!(
            found.iter().all(|length| (length - part).abs() < 1e-6),
            "{found:?}"
        );
    }
    let program = written(&outcome, Format::Gcode, |o| o.gcode.laser = Some(9.0));
    assert_eq!(
        ["\nM3", "\nG1 "].map(|word| program.matches(word).count()),
        [9, 9]
    );
    let csv = written(&outcome, Format::Csv, |_| {});
    assert_eq!(
        csv.matches(&format!(",{part:.2},-20.00,-20.00,A,9"))
            .count(),
        9,
        "{csv}"
    );
}

#[test]
fn the_outline_of_a_linked_offset_is_its_source_once() {
    let line =
        |y: u8, more: &str| format!(r#"{{"type":"bezier","points":[[0,{y}],[10,{y}]],{more}}}"#);
    let mut document = Document::default();
    let curves = [line(0, r#""id":1"#), line(3, r#""name":"seam""#)].join(",");
    document.curves = read(&format!(r#"{{"version":2,"curves":[{curves}]}}"#), "a.json").curves;
    document.curves[1].offset = serde_json::from_str(r#"{"source":1,"distance":3}"#).unwrap();
    for chosen in [vec![1], vec![0, 1]] {
        let settings = DivideSettings {
            outline: true,
            ..DivideSettings::default()
        };
        let request = Request {
            curves: Some(chosen),
            ..Request::new(Task::Divide(settings))
        };
        let outcome = job::run(&document, &request, &Control::default());
        let figures = super::drawing::Drawing::of(&outcome).figures;
        let heights: Vec<f64> = figures
            .iter()
            .filter_map(|figure| Some(figure.outline?.start[1]))
            .collect();
        assert_eq!(heights, [0.0]);
    }
}
