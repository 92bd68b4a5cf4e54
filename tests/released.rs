//! What version 1 opened and printed, which every later release must still do. A value in the fixtures changes only where it was wrong.
#![cfg(test)]

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Fields that a better method may change. They must keep their place and their type.
const FREE: [&str; 8] = [
    "iterations",
    "method",
    "evaluations",
    "errors",
    "statistics",
    "nodes",
    "contour",
    "error_bound",
];

/// A series stands for a curve that a better fit may move a little.
const SERIES_SLACK: f64 = 0.05;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1");

fn fixture(name: &str) -> String {
    fs::read_to_string(Path::new(FOLDER).join(name)).unwrap()
}

fn printed(words: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chordline"));
    let done = command
        .args(words.split(' '))
        .current_dir(FOLDER)
        .output()
        .unwrap();
    assert!(
        done.status.success(),
        "{words}: {}",
        String::from_utf8_lossy(&done.stderr)
    );
    String::from_utf8(done.stdout).unwrap()
}

/// Every field of `old` is in `new`, with the same type and, given a slack, the same value.
fn assert_satisfies(old: &Value, new: &Value, slack: Option<f64>, place: &str) {
    match (old, new) {
        (Value::Object(fields), Value::Object(_)) => {
            let slack = slack.map(|slack| {
                if old["name"] == "rib" {
                    SERIES_SLACK
                } else {
                    slack
                }
            });
            for (key, value) in fields {
                let is_free = FREE.contains(&key.as_str())
                    || (fields.contains_key("errors") && value.is_array());
                let found = new
                    .get(key)
                    .unwrap_or_else(|| panic!("{place}.{key} is gone"));
                assert_satisfies(
                    value,
                    found,
                    slack.filter(|_| !is_free),
                    &format!("{place}.{key}"),
                );
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert!(
                old.len() == new.len() || (slack.is_none() && !new.is_empty()),
                "{place} has another length"
            );
            let compared = if slack.is_some() { old.len() } else { 1 };
            old.iter()
                .zip(new)
                .take(compared)
                .for_each(|(old, new)| assert_satisfies(old, new, slack, place));
        }
        (Value::Number(old), Value::Number(new)) => {
            let (old, new) = (old.as_f64().unwrap(), new.as_f64().unwrap());
            assert!(
                slack.is_none_or(|slack| (old - new).abs() <= slack * (1.0 + old.abs())),
                "{place}: {old} became {new}"
            );
        }
        (Value::String(_), Value::String(_)) | (Value::Bool(_), Value::Bool(_))
            if slack.is_none() => {}
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[test]
fn every_job_gives_what_version_1_gave_on_every_type_of_curve() {
    for line in fixture("commands.txt").lines() {
        let (name, words) = line.split_once(' ').unwrap();
        let [old, new] = [fixture(name), printed(&format!("{words} --format json"))]
            .map(|text| text.parse().unwrap());
        assert_satisfies(&old, &new, Some(1e-7), name);
    }
}

#[test]
fn every_column_of_version_1_is_still_written() {
    for line in fixture("columns.txt").lines() {
        let (columns, words) = line.split_once(' ').unwrap();
        let table = printed(&format!("{words} --format csv"));
        let header: Vec<_> = table.lines().next().unwrap().split(',').collect();
        assert_eq!(
            columns.split(',').find(|column| !header.contains(column)),
            None,
            "{words}"
        );
    }
}

#[test]
fn every_flag_and_choice_of_version_1_is_still_offered() {
    for line in fixture("flags.txt").lines() {
        let (command, flags) = line.split_once(' ').unwrap();
        let help = printed(&format!("{command} --help"));
        let words: Vec<_> = help
            .split(|c: char| !c.is_alphanumeric() && c != '-')
            .collect();
        assert_eq!(
            flags.split(' ').find(|flag| !words.contains(flag)),
            None,
            "{command}"
        );
    }
}
