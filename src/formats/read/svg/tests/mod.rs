//! Small drawings whose geometry is known in closed form.

mod faults;
mod geometry;
mod size;
mod structure;

use crate::Point;
use crate::curve::AnyCurve;
use crate::document::{Document, Fault};
use crate::formats::ReadOptions;

fn read(text: &str) -> Result<(Document, Vec<String>), Fault> {
    read_with(text, &ReadOptions::default())
}

fn read_with(text: &str, options: &ReadOptions) -> Result<(Document, Vec<String>), Fault> {
    let (document, warnings) = super::read(text, options)?;
    Ok((document, warnings.iter().map(ToString::to_string).collect()))
}

/// A page whose middle is the x axis, so that reading only changes the sign of y.
fn page(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -50 200 100">{body}</svg>"#)
}

fn curves_in(text: &str) -> Vec<AnyCurve> {
    read(text)
        .unwrap()
        .0
        .curves
        .iter()
        .map(|entry| entry.build().unwrap())
        .collect()
}

fn curves(body: &str) -> Vec<AnyCurve> {
    curves_in(&page(body))
}

fn names(body: &str) -> Vec<String> {
    read(&page(body))
        .unwrap()
        .0
        .curves
        .into_iter()
        .map(|entry| entry.name)
        .collect()
}

fn warnings(body: &str) -> Vec<String> {
    read(&page(body)).unwrap().1
}

/// The start and end of the only curve in `text`.
fn ends_in(text: &str) -> [f64; 4] {
    let [curve] = &curves_in(text)[..] else {
        panic!("not one curve in {text}")
    };
    let [Point([a, b, _]), Point([c, d, _])] = curve.domain().map(|t| curve.point(t));
    [a, b, c, d]
}

/// The start and end of the only curve in `body`, with y down as it is written.
fn ends(body: &str) -> [f64; 4] {
    let [a, b, c, d] = ends_in(&page(body));
    [a, -b, c, -d]
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    let near = found
        .iter()
        .zip(expected)
        .all(|(found, expected)| (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()));
    assert!(near, "{found:?}, expected {expected:?}");
}
