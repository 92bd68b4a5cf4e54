//! Reads a table of points.

use crate::Point;
use crate::document::{Definition, Document, Entry};

/// The series in a plain table of x and y, or the line and the cause of its fault.
pub(super) fn read(text: &str) -> Result<Document, (usize, String)> {
    let mut points = Vec::new();
    for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let number = |cell: &str| cell.trim().parse::<f64>().ok().filter(|value| value.is_finite());
        match line.split_once(',').and_then(|(x, y)| number(x).zip(number(y))) {
            Some((x, y)) => points.push(Point([x, y, 0.0])),
            None if index == 0 && line.trim().eq_ignore_ascii_case("x,y") => {}
            None => return Err((index + 1, "this is not a pair of numbers".into())),
        }
    }
    let series = Definition::Series { points, closed: false, marks: Default::default() };
    Ok(Document { curves: vec![Entry::new("", series)], ..Document::default() })
}
