use std::f64::consts::{PI, TAU};

use super::groups::SENTINEL;
use crate::Point;
use crate::curve::AnyCurve;
use crate::formats::{Import, ReadOptions};

/// Samples are written as words, a code and a value in turn.
fn drawing(head: &str, entities: &str) -> String {
    format!("{head} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF")
}

fn text(words: &str) -> String {
    words
        .split_whitespace()
        .map(|word| format!("{word}\n"))
        .collect()
}

fn binary(words: &str, wide: bool) -> Vec<u8> {
    let mut bytes = SENTINEL.to_vec();
    for [code, value] in words.split_whitespace().collect::<Vec<_>>().as_chunks().0 {
        let code: u16 = code.parse().unwrap();
        bytes.extend((!wide && code > 254).then_some(255));
        bytes.extend(&code.to_le_bytes()[..if wide || code > 254 { 2 } else { 1 }]);
        match code {
            10..=59 | 210..=239 | 1040 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..=79 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            90..=99 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}

fn open(bytes: &[u8]) -> Result<Import, String> {
    crate::formats::read(bytes, "part", &ReadOptions::default()).map_err(|error| error.to_string())
}

fn import(head: &str, entities: &str) -> Result<Import, String> {
    open(text(&drawing(head, entities)).as_bytes())
}

fn curves(head: &str, entities: &str) -> Vec<AnyCurve> {
    import(head, entities)
        .unwrap()
        .document
        .curves
        .iter()
        .map(|entry| entry.build().unwrap())
        .collect()
}

fn blocks(body: &str) -> String {
    format!("0 SECTION 2 BLOCKS {body} 0 ENDSEC")
}

#[track_caller]
fn assert_box(curve: &AnyCurve, expected: [[f64; 3]; 2]) {
    let found = curve.bounds();
    assert!(
        (0..2).all(|i| found[i].distance(Point(expected[i])) < 1e-9),
        "{found:?}"
    );
}

#[test]
fn each_entity_has_its_exact_length() {
    let cases = [
        ("0 LINE 10 1 20 1 30 1 11 3 21 4 31 7", 7.0, false),
        ("0 CIRCLE 10 4e7 20 5e6 40 2", 2.0 * TAU, true),
        ("0 ARC 40 2 50 350 51 320", 2.0 * 330f64.to_radians(), false),
        (
            "0 ELLIPSE 11 0 21 2 40 0.5 41 0 42 6.28319",
            9.688448220547676,
            true,
        ),
        (
            "0 LWPOLYLINE 70 1 10 0 20 0 10 2 20 0 10 2 20 0 42 1",
            2.0 + PI,
            true,
        ),
        (
            "0 LWPOLYLINE 10 0 20 0 42 -3.732050807568877 10 1 20 0",
            300f64.to_radians(),
            false,
        ),
        (
            "0 POLYLINE 70 9 0 VERTEX 10 0 0 VERTEX 10 3 0 VERTEX 10 3 30 4 0 SEQEND",
            12.0,
            true,
        ),
        (
            "0 POLYLINE 70 4 0 VERTEX 20 9 70 16 0 VERTEX 10 1 70 8 0 VERTEX 10 3 70 8 0 SEQEND",
            2.0,
            false,
        ),
        (
            "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 1 41 2 10 1 20 0 10 1 20 1 10 0 20 1",
            PI / 2.0,
            false,
        ),
        (
            "0 SPLINE 70 3 71 1 40 0 40 1 40 3 40 4 10 0 20 0 10 3 20 0 10 3 20 4",
            12.0,
            true,
        ),
        (
            "0 HELIX 100 AcDbSpline 71 1 10 0 20 0 10 3 20 4 100 AcDbHelix 10 9 20 9 40 1",
            5.0,
            false,
        ),
    ];
    for (entity, length, closed) in cases {
        let curve = &curves("", entity)[0];
        assert!(
            (curve.length() - length).abs() < 1e-7 && curve.is_closed() == closed,
            "{entity}: {}",
            curve.length()
        );
    }
}

#[test]
fn fit_points_take_their_tangents_or_close_smoothly() {
    let points = "11 0 21 0 11 4 21 1 11 3 21 5";
    let clamped = &curves("", &format!("0 SPLINE 12 0 22 5 13 -1 23 0 {points}"))[0];
    assert!(clamped.derivative(0.0).distance(Point([0.0, 1.0, 0.0])) < 1e-12);
    for entity in [
        format!("0 SPLINE 70 1 {points}"),
        "0 SPLINE 70 2 10 0 20 0 10 4 20 1 10 3 20 5 10 0 20 4".into(),
    ] {
        let ring = &curves("", &entity)[0];
        let [start, end] = ring.domain().map(|t| ring.derivative(t));
        assert!(ring.is_closed() && start.distance(end) < 1e-12);
    }
}

#[test]
fn extrusion_directions_place_arcs_but_not_lines() {
    let drawn = curves(
        "",
        "0 ARC 10 5 40 1 50 0 51 90 230 -1 0 LINE 10 5 11 6 230 -1 0 CIRCLE 10 2 30 3 40 1 210 1 230 0",
    );
    assert_box(&drawn[0], [[-6.0, 0.0, 0.0], [-5.0, 1.0, 0.0]]);
    assert_box(&drawn[1], [[5.0, 0.0, 0.0], [6.0, 0.0, 0.0]]);
    assert_box(&drawn[2], [[3.0, 1.0, -1.0], [3.0, 3.0, 1.0]]);
    assert_eq!(
        drawn.iter().map(AnyCurve::dimension).collect::<Vec<_>>(),
        [2, 2, 3]
    );
    let raised = import("", "0 LWPOLYLINE 38 7 10 0 20 0 10 1 20 0").unwrap();
    assert!(!raised.document.curves[0].spatial && raised.warnings[0].text.contains("z = 7"));
}

#[test]
fn blocks_are_scaled_turned_arrayed_and_nested() {
    let head = blocks(
        "0 BLOCK 2 Row 0 INSERT 2 HOLE 41 -2 70 2 44 10 0 ENDBLK 0 BLOCK 2 hole 10 1 0 CIRCLE 10 2 40 1 0 ENDBLK",
    );
    let drawn = curves(&head, "0 INSERT 2 row 10 100 50 90");
    assert_box(&drawn[0], [[99.0, -4.0, 0.0], [101.0, 0.0, 0.0]]);
    assert_box(&drawn[1], [[99.0, 6.0, 0.0], [101.0, 10.0, 0.0]]);
}

#[test]
fn whatever_is_left_out_is_counted() {
    let head = "0 SECTION 2 TABLES 0 LAYER 2 off 62 -7 0 LAYER 2 ice 70 1 0 ENDSEC ".to_owned()
        + &blocks(
            "0 BLOCK 2 B 0 LINE 11 1 0 LINE 8 seen 11 2 0 ENDBLK 0 BLOCK 2 X 70 4 1 other.dxf 0 ENDBLK",
        );
    let entities = "0 INSERT 2 B 8 OFF 0 INSERT 2 B 8 ice 0 LINE 11 1 60 1 0 LINE 11 1 67 1 0 TEXT 0 MTEXT 0 LINE
        0 INSERT 2 X 0 INSERT 2 absent 0 POLYLINE 70 64 0 VERTEX 0 SEQEND 0 SPLINE 10 1 0 RAY";
    let Import {
        document, warnings, ..
    } = import(&head, entities).unwrap();
    assert_eq!(
        document
            .curves
            .iter()
            .map(|entry| &entry.name)
            .collect::<Vec<_>>(),
        ["seen"]
    );
    let starts = [
        "1 curve",
        "1 copy",
        "1 reference",
        "1 entity of",
        "1 mesh",
        "2 text",
        "1 shape",
        "3 entities",
        "1 entity in",
    ];
    assert!(
        warnings.len() == 9
            && warnings
                .iter()
                .zip(starts)
                .all(|(w, start)| w.text.starts_with(start)),
        "{warnings:?}"
    );
}

#[test]
fn every_form_of_a_file_reads_the_same() {
    let head = "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_1251 9 $INSUNITS 70 1 0 ENDSEC";
    let words = drawing(
        head,
        "0 ARC 8 Вісь 102 {APP 40 9 102 } 40 1.5 50 10 51 80 1001 APP 1040 2",
    );
    let plain = text(&words);
    let expected = open(plain.as_bytes()).unwrap().document;
    assert_eq!(
        (expected.units.as_deref(), expected.curves[0].name.as_str()),
        (Some("in"), "Вісь")
    );
    let forms = [
        binary(&words, true),
        binary(&words, false),
        encoding_rs::WINDOWS_1251.encode(&plain).0.into_owned(),
        plain.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}999\na comment\n{plain}junk\nand more\n").into(),
        plain.replace("Ві", r"\U+0412\U+0456").into(),
        plain.replace('\n', "\r").into(),
        plain.replace('\n', " \r\r\n ").into(),
        plain.replace('.', ",").into(),
        plain.replace("0\nEOF\n", "").into(),
    ];
    for form in forms {
        let import = open(&form).unwrap();
        assert_eq!((&import.document, import.warnings.len()), (&expected, 0));
    }
}

#[test]
fn a_file_cut_anywhere_gives_whole_entities_and_says_so() {
    let words = drawing(
        "",
        "0 LINE 11 125 0 POLYLINE 0 VERTEX 0 VERTEX 10 100 0 VERTEX 10 125 0 SEQEND 0 LINE 21 125",
    );
    for bytes in [text(&words).into_bytes(), binary(&words, true)] {
        for import in (0..bytes.len()).filter_map(|length| open(&bytes[..length]).ok()) {
            let curves = import.document.curves;
            assert!(
                curves
                    .iter()
                    .all(|entry| (entry.build().unwrap().length() - 125.0).abs() < 1e-9)
            );
            assert!(curves.len() == 3 || import.warnings[0].text.contains("cut off"));
        }
    }
}

#[test]
fn faults_and_limits_are_named() {
    let chain = |count: usize, copies: &str| {
        blocks(
            &(0..count)
                .map(|i| format!("0 BLOCK 2 B{i} 0 INSERT 2 B{} {copies} 0 ENDBLK ", i + 1))
                .collect::<String>(),
        )
    };
    for (head, entities, words) in [
        (
            String::new(),
            "0 LINE 10 one",
            "line 8: \"one\" is not a finite number",
        ),
        (
            String::new(),
            "0 LINE ten 1",
            "line 7: \"ten\" is not a DXF group code",
        ),
        (String::new(), "0 TEXT", "no curves in model space: 1 text"),
        (
            blocks("0 BLOCK 2 A 0 INSERT 2 a 0 ENDBLK"),
            "0 INSERT 2 A",
            "block \"A\" holds itself",
        ),
        (chain(5000, ""), "0 INSERT 2 B0", "limit of 256 levels"),
        (
            chain(12, "70 10 44 1"),
            "0 INSERT 2 B0",
            "limit of 1000000 entities",
        ),
        (
            chain(1, ""),
            "0 INSERT 2 B0 70 1e30 71 1e30 44 1 45 1",
            "limit of 1000000 entities",
        ),
    ] {
        let message = import(&head, entities).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_slot_of_lines_and_arcs_joins_into_one_closed_curve() {
    let slot = "0 LINE 21 1 20 1 11 4 0 ARC 40 1 50 90 51 270 0 LINE 20 -1 11 4 21 -1 0 ARC 10 4 40 1 50 270 51 90";
    let options = ReadOptions {
        join: true,
        ..ReadOptions::default()
    };
    let joined = crate::formats::read(text(&drawing("", slot)).as_bytes(), "slot", &options)
        .unwrap()
        .document
        .curves;
    let curve = joined[0].build().unwrap();
    assert!(joined.len() == 1 && curve.is_closed() && (curve.length() - 8.0 - TAU).abs() < 1e-12);
}

/// A 4 × 2 rectangle with a half circle on its right, a round island, and a seed point that is no vertex.
const HATCH: &str = "0 HATCH 10 0 20 0 30 0 2 SOLID 70 1 71 0 91 2 \
    92 3 72 1 73 1 93 4 10 0 20 0 42 0 10 4 20 0 42 1 10 4 20 2 42 0 10 0 20 2 42 0 97 0 \
    92 0 93 1 72 2 10 2 20 1 40 0.5 50 0 51 360 73 1 97 0 75 1 76 1 98 1 10 9 20 9";

#[test]
fn a_drawing_of_hatches_alone_is_read_by_their_boundaries() {
    let block = blocks(&format!("0 BLOCK 2 B {HATCH} 0 ENDBLK"));
    for (found, scale) in [
        (curves("", HATCH), 1.0),
        (curves(&block, "0 INSERT 2 B 41 -2 42 2"), 2.0),
    ] {
        assert_eq!(found.len(), 2);
        for (curve, length) in found.iter().zip([10.0 + PI, PI]) {
            assert!(curve.is_closed() && (curve.length() - scale * length).abs() < 1e-12);
        }
    }
    assert_eq!(
        open(&binary(&drawing("", HATCH), true)).unwrap().document,
        import("", HATCH).unwrap().document
    );
}

#[test]
fn a_hatch_s_edges_follow_their_own_conventions() {
    let root = 0.8f64.sqrt();
    for (edges, corners) in [
        // Clockwise from the top to the right, with a line that runs backwards and one that is missing.
        (
            "72 2 10 0 20 0 40 2 50 270 51 360 73 0 72 1 10 0 20 0 11 2 21 0",
            [2.0, 2.0],
        ),
        // The angle of 45° is the true one, at which x = y.
        (
            "72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 45 73 1 72 1 10 0 20 0 11 2 21 0",
            [2.0, root],
        ),
        (
            "72 4 94 2 73 1 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 42 1 10 1 20 4 42 3 10 2 20 0 42 1 97 0",
            [2.0, 3.0],
        ),
    ] {
        let found = curves("", &format!("0 HATCH 91 1 92 1 93 2 {edges} 97 0 75 0"));
        assert!(found[0].is_closed());
        assert_box(&found[0], [[0.0; 3], [corners[0], corners[1], 0.0]]);
    }
}

#[test]
fn beside_other_curves_a_hatch_is_left_out_and_a_lost_shape_is_named() {
    let sides = "0 LINE 10 0 20 0 11 4 21 0 0 ARC 10 4 20 1 40 1 50 270 51 90 0 LWPOLYLINE 10 4 20 2 10 0 20 2 10 0 20 0";
    for (island, count, lost) in [("", 3, true), ("0 CIRCLE 10 2 20 1 40 0.5", 4, false)] {
        let import = import("", &format!("{HATCH} {sides} {island}")).unwrap();
        assert_eq!(import.document.curves.len(), count);
        assert_eq!(
            import
                .warnings
                .iter()
                .any(|warning| warning.text.starts_with("the boundary of a hatch")),
            lost
        );
        assert_eq!(import.warnings.len(), 1 + usize::from(lost));
    }
}

#[test]
fn a_doubtful_unit_is_told_with_the_size_that_it_gives() {
    for (unit, writer, radius, size) in [
        (6, "EZDXF", 50.0, Some("100 × 100 m")),
        (4, "ACAD", 0.05, Some("0.1 × 0.1 mm")),
        (6, "EZDXF", 0.05, None),
        (6, "ACAD", 50.0, None),
        (4, "EZDXF", 50.0, None),
    ] {
        let head = format!(
            "0 SECTION 2 HEADER 9 $INSUNITS 70 {unit} 0 ENDSEC 0 SECTION 2 TABLES 0 APPID 2 {writer} 0 ENDSEC"
        );
        let warnings = import(&head, &format!("0 CIRCLE 40 {radius}"))
            .unwrap()
            .warnings;
        assert_eq!(warnings.len(), usize::from(size.is_some()));
        assert!(
            size.is_none_or(|size| warnings[0].text.contains(size)),
            "{warnings:?}"
        );
    }
}
