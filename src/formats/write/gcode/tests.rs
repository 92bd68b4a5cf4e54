//! Programs are run by a small interpreter that shares no code with the writer.

use std::f64::consts::TAU;

use super::*;
use crate::cli::wording::worded;
use crate::curve::Curve;
use crate::formats::write::drawing::Polyline;
use crate::interpolate::contour::Contour;
use crate::interpolate::interpolate;

/// One move, in millimetres.
#[derive(Debug)]
struct Move {
    code: u8,
    from: [f64; 3],
    to: [f64; 3],
    /// An arc's centre and its angle, positive to the left.
    arc: Option<([f64; 2], f64)>,
    feed: f64,
    /// Whether the spindle or the laser is on.
    on: bool,
}

impl Move {
    fn point(&self, share: f64) -> Point<2> {
        let Some(([cx, cy], angle)) = self.arc else {
            return Point([0, 1].map(|i| self.from[i] + share * (self.to[i] - self.from[i])));
        };
        let (x, y, (sin, cos)) = (
            self.from[0] - cx,
            self.from[1] - cy,
            (share * angle).sin_cos(),
        );
        Point([cx + x * cos - y * sin, cy + x * sin + y * cos])
    }
}

/// Runs a program from an unknown place, and fails on whatever a controller would refuse or misread.
fn run(program: &str) -> Vec<Move> {
    assert!(
        program.is_ascii()
            && !program.contains(['%', '!', '?', '~', ';'])
            && program.ends_with("\nM2\n")
    );
    let (mut at, mut unit, mut feed, mut on) = ([f64::NAN; 3], f64::NAN, f64::NAN, false);
    let (mut modes, mut moves) = (Vec::new(), Vec::new());
    for line in program.lines() {
        assert!(line.len() <= 79, "{line}");
        if let Some(comment) = line.strip_prefix('(') {
            let comment = comment.strip_suffix(')').unwrap();
            assert!(
                !comment.contains(['(', ')'])
                    && (comment.starts_with("Curve") || comment.starts_with("Chordline"))
            );
            continue;
        }
        let (mut to, mut offset, mut motion) = (at, [f64::NAN; 2], None);
        for word in line.split(' ') {
            assert!(
                word[1..]
                    .chars()
                    .all(|c| c.is_ascii_digit() || c == '.' || c == '-'),
                "{line}"
            );
            let value: f64 = word[1..].parse().unwrap();
            match (word, word.as_bytes()[0]) {
                ("G0" | "G1" | "G2" | "G3", _) => motion = Some(value as u8),
                ("G20", _) => unit = 25.4,
                ("G21", _) => unit = 1.0,
                ("M3" | "M5", _) => on = word == "M3",
                ("G17" | "G90" | "G94" | "G40" | "G91.1" | "G61" | "G4" | "M2", _)
                | (_, b'S' | b'P') => modes.push(word),
                (_, axis @ b'X'..=b'Z') => to[usize::from(axis - b'X')] = value * unit,
                (_, axis @ (b'I' | b'J')) => offset[usize::from(axis - b'I')] = value * unit,
                (_, b'F') => feed = value * unit,
                _ => panic!("unknown word in {line}"),
            }
        }
        let Some(code) = motion else { continue };
        assert!(
            unit > 0.0
                && ["G17", "G90", "G94"]
                    .iter()
                    .all(|mode| modes.contains(mode))
        );
        assert!(code == 0 || feed > 0.0, "no feed: {line}");
        assert!(
            to.map(f64::to_bits) != at.map(f64::to_bits),
            "no length: {line}"
        );
        let arc = (code >= 2).then(|| {
            let centre = [at[0] + offset[0], at[1] + offset[1]];
            let radius = |point: [f64; 3]| (point[0] - centre[0]).hypot(point[1] - centre[1]);
            assert!((radius(at) - radius(to)).abs() <= 0.002, "{line}");
            // GRBL has single precision, and takes an angle that is nearly nothing for a full turn.
            let ([a, b], sign) = (
                offset.map(|value| -value as f32),
                if code == 3 { 1.0 } else { -1.0 },
            );
            let [c, d] = [
                to[0] as f32 - (at[0] as f32 - a),
                to[1] as f32 - (at[1] as f32 - b),
            ];
            let angle = sign * f64::from((a * d - b * c).atan2(a * c + b * d));
            (
                centre,
                sign * if angle <= 5e-7 { angle + TAU } else { angle },
            )
        });
        moves.push(Move {
            code,
            from: at,
            to,
            arc,
            feed,
            on,
        });
        at = to;
    }
    assert!(!on, "the tool is left on");
    moves
}

fn figure<'a>(points: &[[f64; 3]]) -> Figure<'a> {
    let polyline = Polyline {
        points: points.iter().copied().map(Point).collect(),
        closed: false,
    };
    let dimension = if points.iter().all(|point| point[2] == 0.0) {
        2
    } else {
        3
    };
    let (polylines, markers) = (vec![polyline], Vec::new());
    Figure {
        number: 1,
        name: "rib",
        dimension,
        polylines,
        markers,
        contour: None,
        elevation: 0.0,
        outline: None,
        closed: false,
        tolerance: 0.0,
        ..Figure::default()
    }
}

fn outline(contour: &Contour, tolerance: f64) -> Figure<'_> {
    Figure {
        polylines: Vec::new(),
        contour: Some(contour),
        tolerance,
        ..figure(&[])
    }
}

fn options(gcode: GcodeOptions) -> WriteOptions {
    WriteOptions {
        feed: Some(300.0),
        gcode,
        ..WriteOptions::default()
    }
}

fn text(figures: Vec<Figure>, unit: &str, options: &WriteOptions) -> Result<String, String> {
    let mut out = Vec::new();
    let written = write(
        &Drawing {
            unit: Unit::named(unit),
            page: None,
            figures,
        },
        options,
        &mut out,
    );
    assert!(
        written.is_ok() || out.is_empty(),
        "half a program was written"
    );
    written
        .map(|()| String::from_utf8(out).unwrap())
        .map_err(|error| worded(&error))
}

fn moves(figures: Vec<Figure>, unit: &str, options: &WriteOptions) -> Vec<Move> {
    run(&text(figures, unit, options).unwrap())
}

/// The cuts along a curve in the plane, without the plunge.
fn cuts(moves: &[Move]) -> impl Iterator<Item = &Move> {
    moves
        .iter()
        .filter(|step| step.code > 0 && step.from[2] == step.to[2])
}

const FIRST: [[f64; 3]; 4] = [
    [0.0; 3],
    [10.0, -0.05, 0.0],
    [10.00001, -0.05, 0.0],
    [10.0, 7.0, 0.0],
];
const SECOND: [[f64; 3]; 2] = [[20.0, 1e-9, 0.0], [30.0, -1e-9, 0.0]];

#[test]
fn a_cutter_travels_at_the_safe_height_and_cuts_at_its_depth() {
    let tool = GcodeOptions {
        depth: Some(1.5),
        plunge_feed: Some(60.0),
        spindle: Some(9000.0),
        ..Default::default()
    };
    let moves = moves(vec![figure(&FIRST), figure(&SECOND)], "mm", &options(tool));
    assert!(
        moves
            .iter()
            .filter(|step| step.code == 0)
            .all(|step| step.to[2] == 5.0)
    );
    let work: Vec<_> = moves
        .iter()
        .filter(|step| step.code == 1 && step.on)
        .map(|step| (step.to, step.feed))
        .collect();
    let expected = [
        (0.0, 0.0, 60.0),
        (10.0, -0.05, 300.0),
        (10.0, 7.0, 300.0),
        (20.0, 0.0, 60.0),
        (30.0, 0.0, 300.0),
    ];
    assert_eq!(work, expected.map(|(x, y, feed)| ([x, y, -1.5], feed)));
    // Each lift is straight up, and each travel starts from the top.
    assert!(
        moves[1..]
            .iter()
            .all(|step| step.code > 0 || step.from[2] == 5.0 || step.from[..2] == step.to[..2])
    );
    assert!(moves[0].to[0].is_nan() && moves[moves.len() - 1].to == [30.0, 0.0, 5.0]);
}

#[test]
fn a_laser_is_on_only_while_it_cuts_and_keeps_its_height() {
    let laser = options(GcodeOptions {
        laser: Some(800.0),
        ..Default::default()
    });
    let moves = moves(vec![figure(&FIRST), figure(&SECOND)], "mm", &laser);
    assert_eq!(
        moves.iter().map(|step| step.code).collect::<Vec<_>>(),
        [0, 1, 1, 0, 1]
    );
    assert!(
        moves
            .iter()
            .all(|step| step.on == (step.code == 1) && step.to[2].is_nan())
    );
}

#[test]
fn a_space_curve_is_followed_in_z_and_cleared_by_the_travel() {
    let points = [[0.0, 0.0, -2.0], [1.0, 2.0, 4.0], [1.0, 2.0, 3.0]];
    let moves = moves(
        vec![figure(&SECOND), figure(&points)],
        "cm",
        &options(GcodeOptions::default()),
    );
    assert!(
        moves
            .iter()
            .filter(|step| step.code == 0)
            .all(|step| step.to[2] == 45.0)
    );
    let ends: Vec<_> = moves
        .iter()
        .filter(|step| step.code == 1)
        .skip(2)
        .map(|step| step.to)
        .collect();
    assert_eq!(ends, points.map(|point| point.map(|value| 10.0 * value)));
}

#[test]
fn arcs_of_any_size_and_angle_keep_to_their_circle() {
    let (mut random, mut arcs) = (fastrand::Rng::with_seed(6), 0);
    for case in 0..1500 {
        let (unit, size) = if case % 2 == 0 {
            ("mm", 1.0)
        } else {
            ("in", 25.4)
        };
        let radius = 10f64.powf(random.f64() * 11.0 - 5.0) / size;
        let angle = 10f64.powf(-8.0 * random.f64().powi(2)) * TAU;
        let angle = if case % 5 == 0 { TAU - angle } else { angle }.min(500.0 / size / radius);
        let (start, sweep) = (
            random.f64() * TAU,
            if random.bool() { angle } else { -angle },
        );
        let from = Point([random.f64(), random.f64()]) * (100.0 / size);
        let centre = from - Point([start.cos(), start.sin()]) * radius;
        let at = |share: f64| {
            centre + Point([(start + share * sweep).cos(), (start + share * sweep).sin()]) * radius
        };
        let pieces = vec![Piece::Arc {
            via: at(0.5),
            to: at(1.0),
            sweep,
        }];
        let contour = Contour {
            form: Form::Pieces {
                start: from,
                pieces,
            },
            distance: 0.0,
            extrema: 0,
        };
        let moves = moves(
            vec![outline(&contour, 0.001 / size)],
            unit,
            &options(GcodeOptions::default()),
        );
        let mut length = 0.0;
        for step in cuts(&moves) {
            let (a, b) = (step.point(0.0), step.point(1.0));
            length += step.arc.map_or(a.distance(b), |(centre, angle)| {
                a.distance(Point(centre)) * angle.abs()
            });
            assert!(
                (step.point(0.5).distance(centre * size) - radius * size).abs() < 0.0015,
                "{step:?}"
            );
            assert!(
                step.arc
                    .is_none_or(|(_, angle)| angle * sweep > 0.0 && angle.abs() < 3.3),
                "{step:?}"
            );
            arcs += usize::from(step.arc.is_some());
        }
        assert!(
            (length - radius * size * angle).abs() < 0.005,
            "case {case}: {moves:?}"
        );
        assert!(moves[moves.len() - 1].point(1.0).distance(at(1.0) * size) < 2e-4);
    }
    assert!(arcs > 300, "{arcs}");
}

#[test]
fn other_contours_and_lines_only_give_lines_within_the_tolerance() {
    let points = (0..9).map(|i| Point([f64::from(i) * 5.0, 10.0 * (f64::from(i) * 0.6).sin()]));
    let fit = interpolate(points, 0.01, &Default::default()).unwrap();
    for (contour, lines_only) in [
        (
            Contour::arcs(&fit, 0.01, &Default::default()).unwrap(),
            true,
        ),
        (
            Contour::ellipses(&fit, 0.01, &Default::default()).unwrap(),
            false,
        ),
        (
            Contour::spline(&fit, 0.01, &Default::default()).unwrap(),
            false,
        ),
    ] {
        let options = WriteOptions {
            lines_only,
            ..options(GcodeOptions::default())
        };
        let moves = moves(vec![outline(&contour, 0.01)], "mm", &options);
        assert!(moves.iter().all(|step| step.arc.is_none()));
        let curve = contour.to_curve().unwrap();
        let [first, last] = curve.domain();
        for point in (0..=300).map(|i| curve.point(first + (last - first) * f64::from(i) / 300.0)) {
            let distances = cuts(&moves)
                .map(|step| point.distance_to_segment(step.point(0.0), step.point(1.0)));
            assert!(distances.fold(f64::MAX, f64::min) + contour.distance < 0.0111);
        }
    }
}

#[test]
fn a_name_stays_inside_a_comment_that_no_controller_acts_on() {
    let options = options(GcodeOptions::default());
    let plain = text(vec![figure(&FIRST)], "mm", &options).unwrap();
    assert!(plain.contains("\n(Curve 1: rib)\n"));
    for name in [
        "MSG, hi",
        "LOGOPEN,a",
        "a) G0 Z-50 (",
        "x\r\nM3\u{18}",
        "100% !?~;",
        "ребро",
        "",
        &"ab ".repeat(99),
    ] {
        let program = text(
            vec![Figure {
                name,
                ..figure(&FIRST)
            }],
            "mm",
            &options,
        )
        .unwrap();
        assert_eq!(format!("{:?}", run(&program)), format!("{:?}", run(&plain)));
    }
}

#[test]
fn what_is_missing_or_out_of_range_is_named_before_anything_is_written() {
    let refusal =
        |unit, options: &WriteOptions| text(vec![figure(&FIRST)], unit, options).unwrap_err();
    let good = options(GcodeOptions::default());
    assert!(refusal("", &good).contains("--units") && refusal("px", &good).contains("--units"));
    assert!(refusal("km", &good).contains("limit of 1000000 mm"));
    for feed in [None, Some(0.0), Some(1e-9), Some(f64::NAN), Some(1e300)] {
        assert!(
            refusal(
                "mm",
                &WriteOptions {
                    feed,
                    ..good.clone()
                }
            )
            .contains("--feed")
        );
    }
    let both = GcodeOptions {
        laser: Some(1.0),
        depth: Some(1.0),
        ..Default::default()
    };
    assert!(refusal("mm", &options(both)).contains("--depth is for a cutter"));
}
