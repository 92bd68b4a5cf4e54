//! What the targets in `fuzz/` run: a reader, then a job and the writers on whatever it accepts.

use crate::Control;
use crate::divide::DivideMethod;
use crate::document::{
    ContourKind, Definition, DivideSettings, Document, Entry, FlattenSettings, InterpolateSettings,
    LengthSettings, Spacing, SplineDegree,
};
use crate::flatten::FlattenMethod;
use crate::formats::read::BlankRows;
use crate::formats::{self, Format, ReadOptions, WriteOptions};
use crate::job::{self, Request, Task};
use crate::length::LengthMethod;

/// This many curves are saved again, and a job runs on the first. Those with more points are left out, to keep runs short.
const CURVES: usize = 8;
const POINTS: usize = 60;

/// Reads `bytes` as the file called `name`.
pub fn file(bytes: &[u8], name: &str) {
    let choice = checksum(bytes);
    if let Ok(import) = formats::read(
        bytes,
        name,
        &ReadOptions {
            join: choice % 5 == 0,
            blank_rows: [None, Some(BlankRows::Skip), Some(BlankRows::Split)][choice % 3],
            ..ReadOptions::default()
        },
    ) {
        exercise(import.document, choice);
    }
}

/// Takes the lines of `text` as the formulas for y, x and z.
pub fn formula(text: &str) {
    let mut lines = text.lines().map(str::to_owned);
    let (y, x, z) = (
        lines.next().unwrap_or_default(),
        lines.next().unwrap_or("t".to_owned()),
        lines.next(),
    );
    let parameters = crate::curve::parameter_names(text)
        .into_iter()
        .map(|name| (name, 1.5))
        .collect();
    let entry = Entry::new(
        "",
        Definition::Formula {
            x,
            y,
            z,
            range: [-1.0, 2.0],
            transform: Default::default(),
            parameters,
        },
    );
    exercise(
        Document {
            curves: vec![entry],
            ..Document::default()
        },
        checksum(text.as_bytes()),
    );
}

fn checksum(bytes: &[u8]) -> usize {
    bytes.iter().map(|byte| usize::from(*byte)).sum()
}

fn exercise(mut document: Document, choice: usize) {
    document
        .curves
        .retain(|entry| entry.points().len() <= POINTS);
    document.curves.truncate(CURVES);
    document.suit_settings();
    let saved = document.to_json();
    assert!(
        Document::from_json(&saved).is_ok(),
        "a saved document does not open: {saved}"
    );

    let Some([low, high]) = document
        .curves
        .first()
        .and_then(|entry| entry.build().ok())
        .map(|curve| curve.bounds())
    else {
        return;
    };
    let (tolerance, variant) = (0.003 * low.distance(high), choice / 7);
    let task = match choice % 7 {
        0 if variant % 5 > 0 => Task::Convert(job::ConvertSettings {
            repertoire: Format::ALL[variant % 5].repertoire(variant % 2 == 0),
            tolerance: Some(tolerance),
        }),
        0 => Task::Info,
        1 if variant % 4 == 3 => Task::Tune {
            settings: job::TuneSettings {
                goal: match variant / 4 % 3 {
                    0 => crate::tune::Goal::Length(500.0 * tolerance),
                    count => crate::tune::Goal::Chords {
                        chord: 60.0 * tolerance,
                        count: (count == 2).then_some(7),
                    },
                },
                divide: DivideSettings {
                    keep_corners: variant / 12 % 2 == 1,
                    gap: (variant / 24 % 2) as f64 * tolerance,
                    ..DivideSettings::default()
                },
            },
            held: (variant % 5..2).collect(),
            written_as: job::ConvertSettings {
                repertoire: Format::Json.repertoire(false),
                tolerance: None,
            },
        },
        1 => Task::Divide(DivideSettings {
            count: 1 + variant % 6,
            parts: variant % 5 < 2,
            width: [None, Some(tolerance), Some(400.0 * tolerance)][variant / 6 % 3],
            hole: (variant % 7 < 3).then_some(20.0 * tolerance),
            outline: variant % 11 < 5,
            ..DivideSettings::default()
        }),
        2 => {
            let by = Spacing::ALL[variant % Spacing::ALL.len()];
            Task::Divide(DivideSettings {
                count: 11,
                by,
                chord: 60.0 * tolerance,
                method: DivideMethod::Newton,
                keep_corners: variant / 7 % 2 == 1,
                gap: (variant / 14 % 2) as f64 * tolerance,
                ..DivideSettings::default()
            })
        }
        3 => Task::Flatten(FlattenSettings {
            tolerance,
            method: FlattenMethod::ALL[variant % 4],
            arcs: variant / 4 % 2 == 1,
            corner_angle: [None, Some(0.0), Some(45.0), Some(180.0)][variant / 8 % 4],
            ..FlattenSettings::default()
        }),
        4 => Task::Length(LengthSettings {
            tolerance: Some(tolerance),
            method: LengthMethod::ALL[variant % 3],
            ..LengthSettings::default()
        }),
        5 => Task::Trees {
            settings: DivideSettings::default(),
            radius: 90.0 * tolerance,
        },
        _ => {
            let (contour, degree) = (
                ContourKind::ALL[variant % 4],
                Some(SplineDegree::ALL[variant / 4 % 2]),
            );
            Task::Interpolate(InterpolateSettings {
                tolerance,
                contour,
                degree,
                ..InterpolateSettings::default()
            })
        }
    };
    document.curves.truncate(1);
    if let (Definition::Series { marks, .. }, 0) = (&mut document.curves[0].definition, variant % 3)
    {
        marks.fair = tolerance;
    }
    if let (Ok(curve), 0) = (document.curves[0].build(), variant % 4) {
        let distance = tolerance * [-60.0, -5.0, 5.0, 400.0][choice % 4];
        // Trimming catches the debug assertions of cavalier_contours, at which the fuzzer's hook would abort.
        // A panic that is not caught still ends the run.
        let hook = std::panic::take_hook();
        let paths = document.curves[0].offset_paths(&curve, distance, &Control::default());
        std::panic::set_hook(hook);
        for path in paths.into_iter().flatten() {
            let points = Entry::new("", path).points();
            assert!(
                points.iter().all(|point| point.is_finite()),
                "an offset is not finite"
            );
        }
    }
    let request = Request {
        deviations: true,
        details: true,
        ..Request::new(task)
    };
    let outcome = job::run(&document, &request, &Control::default());
    let answers = format!(
        "{:?}",
        outcome
            .curves
            .iter()
            .map(|curve| curve.answer.as_ref().ok())
            .collect::<Vec<_>>()
    );
    let mut words = answers.split(|c: char| !c.is_alphanumeric());
    assert!(
        !words.any(|word| word == "NaN" || word == "inf"),
        "a result is not finite: {answers}"
    );
    let options = WriteOptions {
        details: true,
        feed: Some(100.0),
        ..WriteOptions::default()
    };
    for format in Format::ALL {
        // A refusal is an answer too. Only a panic or a hang is a fault.
        let _ = formats::write(&outcome, format, &options, &mut std::io::sink());
    }
    // Most inputs have no unit, and so would never get as far as a template's sheets.
    let options = WriteOptions {
        source_units: Some(formats::Unit::MM),
        paper: formats::write::Paper::ALL[choice % 3],
        ..options
    };
    let _ = formats::write(&outcome, Format::Pdf, &options, &mut std::io::sink());
    formats::write_warnings(&outcome, Format::Pdf, &options);
}
