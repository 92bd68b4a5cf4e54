//! The saved documents of version 2, which every later release must open whole.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::Document;

/// Asserts that `saved` has every value of `given`, and gathers the names of the fields.
fn assert_holds(saved: &Value, given: &Value, place: &str, names: &mut Vec<String>) {
    match given {
        Value::Object(fields) => {
            for (name, value) in fields {
                // A formula's parameters are named by its author.
                names.extend((!place.ends_with(".parameters")).then(|| name.clone()));
                assert_holds(&saved[name], value, &format!("{place}.{name}"), names);
            }
        }
        Value::Array(items) => {
            assert_eq!(saved.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_holds(&saved[index], item, &format!("{place}[{index}]"), names);
            }
        }
        Value::Number(number) => assert_eq!(saved.as_f64(), number.as_f64(), "{place}"),
        _ => assert_eq!(saved, given, "{place}"),
    }
}

#[test]
fn every_document_of_version_2_opens_saves_and_reads_back_whole_and_is_in_the_manual() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v2");
    let mut names = Vec::new();
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let (place, text) = (
            path.display().to_string(),
            fs::read_to_string(&path).unwrap(),
        );
        let document = Document::from_json(&text).expect(&place);
        assert!(document.curves.iter().all(|entry| entry.build().is_ok()));
        // The second is version 1 wherever that will do, and it will not do for any of these.
        for saved in [document.to_json(), document.to_compatible_json()] {
            assert_eq!(Document::from_json(&saved).unwrap(), document, "{place}");
            let [saved, given] = [&saved, &text].map(|text| text.parse::<Value>().unwrap());
            assert_holds(&saved, &given, &place, &mut names);
        }
    }
    for field in [
        "fair",
        "degree",
        "arcs",
        "corner_angle",
        "fit",
        "pixels_per_inch",
    ] {
        assert!(
            names.iter().any(|name| name == field),
            "no file has {field}"
        );
    }
    let manual = include_str!("../../docs/document.md");
    for name in names {
        let spellings = [
            format!("`{name}`"),
            format!(".{name}`"),
            format!("\"{name}\""),
        ];
        assert!(
            spellings.iter().any(|word| manual.contains(word)),
            "the manual lacks {name}"
        );
    }
}

#[test]
fn a_document_of_version_1_with_no_settings_keeps_the_defaults() {
    let decides = |version| {
        let text = format!(r#"{{"version": {version}, "curves": []}}"#);
        Document::read(&text).unwrap().1
    };
    assert_eq!([decides(1), decides(2)], [true, false]);
}

#[test]
fn pins_and_a_stock_length_survive_saving_and_need_version_2() {
    let text = include_str!("../../tests/fixtures/v2/stock.json");
    let mut document = Document::from_json(text).unwrap();
    assert_eq!(document.curves[0].pins[0].0, [2250.0, 750.0, 0.0]);
    assert_eq!(Document::from_json(&document.to_json()).unwrap(), document);
    let pins = std::mem::take(&mut document.curves[0].pins);
    assert!(document.in_oldest_version().is_none());
    document.settings = Default::default();
    assert!(document.in_oldest_version().is_some());
    document.curves[0].pins = pins;
    assert!(document.in_oldest_version().is_none());
}
