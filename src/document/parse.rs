//! Reads a document's text, and says in a user's words where and why it is wrong.

use serde::Deserialize;
use serde_json::Value;
use serde_path_to_error::Segment;

use super::stored::StoredDocument;
use super::version::{NEWEST, OLDEST};
use super::{Document, Fault, excerpt};

/// Room for any message of ours; only one that quotes a huge value from the file is cut.
const MESSAGE_LIMIT: usize = 300;

pub(super) fn document(text: &str) -> Result<(Document, bool), Fault> {
    if !text.trim_start().starts_with('{') {
        return Err(Fault::new(
            "not a Chordline document, which starts with {\"version\": 1, \"curves\": [",
        ));
    }
    check_version(text).map_err(Fault::new)?;
    let mut reader = serde_json::Deserializer::from_str(text);
    let stored: StoredDocument =
        serde_path_to_error::deserialize(&mut reader).map_err(|error| {
            let path: Vec<_> = error.path().iter().collect();
            explain(text, error.inner(), &path)
        })?;
    reader.end().map_err(|error| explain(text, &error, &[]))?;
    // Version 1 saved default settings by leaving them out.
    let has_settings = stored.settings.is_some() || stored.version() == super::version::OLDEST;
    stored
        .into_document()
        .map(|document| (document, has_settings))
        .map_err(|(index, fault)| Fault::new(format!("{}: {fault}", curve_label(text, index))))
}

/// The version is read on its own first, since a newer file may differ in any other field.
fn check_version(text: &str) -> Result<(), String> {
    #[derive(Deserialize)]
    struct Head {
        version: Option<Value>,
    }
    // Broken syntax is left to the full reading, which can say in which curve it is.
    let Ok(head) = serde_json::from_str::<Head>(text) else {
        return Ok(());
    };
    match head.version {
        None => Err("not a Chordline document: the field \"version\" is missing".into()),
        Some(version) if (OLDEST..=NEWEST).any(|known| version.as_f64() == Some(known as f64)) => {
            Ok(())
        }
        Some(version)
            if version
                .as_f64()
                .is_some_and(|number| number > NEWEST as f64) =>
        {
            Err(format!(
                "the document has format version {version}, but this Chordline reads up to version {NEWEST}: \
             open it with a newer Chordline"
            ))
        }
        Some(version) => Err(format!(
            "\"version\" must be {OLDEST} or {NEWEST}, not {}",
            excerpt(&version.to_string(), 40)
        )),
    }
}

fn explain(text: &str, error: &serde_json::Error, path: &[&Segment]) -> Fault {
    let line = Some(error.line().max(1));
    if error.is_eof() {
        return Fault {
            line,
            message: "the file is cut off: it ends in the middle of the document".into(),
            remedy: None,
        };
    }
    let full = error.to_string();
    let cause = full
        .rsplit_once(" at line ")
        .map_or(full.as_str(), |(cause, _)| cause);
    let rest = rest_of_line(text, error)
        .trim_start_matches('-')
        .to_ascii_lowercase();
    let cause = if error.is_syntax() && (rest.starts_with("nan") || rest.starts_with("inf")) {
        "NaN and infinity are not allowed: every number must be finite".into()
    } else if cause == "number out of range" {
        "the number is too large to be finite".into()
    } else {
        plain_words(cause)
    };
    // The path ends at an unknown field, which the cause names already.
    let path = &path[..path
        .len()
        .saturating_sub(cause.starts_with("unknown field").into())];
    let message = match place(text, path) {
        place if place.is_empty() => cause,
        place => format!("{place}: {cause}"),
    };
    Fault {
        line,
        message: excerpt(&message, MESSAGE_LIMIT),
        remedy: None,
    }
}

/// The text from the character that the parser stopped at, or from the one before if that starts a word.
fn rest_of_line<'a>(text: &'a str, error: &serde_json::Error) -> &'a str {
    let line = text
        .split('\n')
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let before = line.get(..error.column()).unwrap_or_default();
    let start = before
        .trim_end_matches(|c: char| c.is_ascii_alphabetic())
        .len();
    &line[start..line.floor_char_boundary(start + 4)]
}

/// Replaces Rust's names for things in a message of serde's.
fn plain_words(cause: &str) -> String {
    const WORDS: [(&str, &str); 11] = [
        ("invalid type: sequence", "found a list"),
        ("invalid type: map", "found an object"),
        ("invalid type:", "found"),
        ("invalid value:", "found"),
        ("floating point `", "the number `"),
        ("expected f64", "expected a number"),
        ("expected usize", "expected a whole number, 0 or more"),
        ("expected a sequence", "expected a list"),
        ("expected a map", "expected an object"),
        ("unknown variant", "unknown choice"),
        ("`", "\""),
    ];
    WORDS
        .iter()
        .fold(excerpt(cause, MESSAGE_LIMIT), |cause, (theirs, ours)| {
            cause.replace(theirs, ours)
        })
}

/// Such as `curve 2 ("rib"), "points", item 3`.
fn place(text: &str, path: &[&Segment]) -> String {
    let (curve, rest) = match path {
        [Segment::Map { key }, Segment::Seq { index }, rest @ ..] if key == "curves" => {
            (Some(curve_label(text, *index)), rest)
        }
        _ => (None, path),
    };
    let steps = rest.iter().filter_map(|segment| match segment {
        Segment::Map { key } => Some(format!("\"{}\"", excerpt(key, 40))),
        Segment::Seq { index } => Some(format!("item {}", index + 1)),
        _ => None,
    });
    curve
        .into_iter()
        .chain(steps)
        .collect::<Vec<_>>()
        .join(", ")
}

/// The curve's number, and its name if the text is sound enough to give it.
fn curve_label(text: &str, index: usize) -> String {
    #[derive(Deserialize)]
    struct Names {
        curves: Vec<Named>,
    }
    #[derive(Deserialize)]
    struct Named {
        name: Option<String>,
    }
    let names = serde_json::from_str::<Names>(text).ok();
    match names.and_then(|names| names.curves.into_iter().nth(index)?.name) {
        Some(name) => format!("curve {} (\"{}\")", index + 1, excerpt(&name, 40)),
        None => format!("curve {}", index + 1),
    }
}
