//! Paths and basic shapes as outlines, with the start and direction that SVG 2 gives them.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use roxmltree::Node;
use svgtypes::NumberListParser;

use super::length::{Axis, Basis};
use super::limits::Budget;
use super::omissions::{Omission, Omissions};
use super::outline::{Outline, Pen};
use super::style::Style;
use super::{path_data, xml};
use crate::Point;
use crate::document::Fault;

pub(super) fn is_shape(tag: &str) -> bool {
    matches!(
        tag,
        "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon"
    )
}

/// The subpaths of a shape, in its own user units.
pub(super) fn outlines(
    style: &Style,
    basis: &Basis,
    pieces: &mut Budget,
    omissions: &mut Omissions,
) -> Result<Vec<Outline>, Fault> {
    let (node, mut pen) = (style.node, Pen::new());
    let mut fault = None;
    match node.tag_name().name() {
        "path" => {
            let data = style
                .declared("d")
                .and_then(unwrap_path)
                .or(xml::attribute(node, "d"))
                .unwrap_or("");
            if data.trim() != "none" {
                fault = path_data::draw(data, &mut pen, pieces)?.map(|at| ("d", data, at));
            }
        }
        tag @ ("polyline" | "polygon") => {
            let data = xml::attribute(node, "points").unwrap_or("").trim_end();
            fault = polyline(data, &mut pen, pieces)?.map(|at| ("points", data, at));
            if tag == "polygon" {
                pen.close();
            }
        }
        tag => {
            basic_shape(tag, style, basis, &mut pen, omissions);
            pieces.spend(4)?;
        }
    }
    let outlines = pen.finish();
    match fault {
        Some((name, data, at)) => {
            omissions.count_with(Omission::BrokenData, || place(node, name, data, at))
        }
        None if outlines.is_empty() => omissions.count(Omission::NoLength, node),
        None => {}
    }
    Ok(outlines)
}

fn basic_shape(tag: &str, style: &Style, basis: &Basis, pen: &mut Pen, omissions: &mut Omissions) {
    if tag == "line" {
        pen.move_to(Point(style.position(["x1", "y1"], basis, omissions)));
        return pen.line_to(Point(style.position(["x2", "y2"], basis, omissions)));
    }
    let radii = match tag {
        "circle" => [style.length("r", Axis::Diagonal, basis, omissions); 2],
        _ => style.pair(["rx", "ry"], basis, omissions),
    };
    // A radius that is missing or negative takes the other's value.
    let [rx, ry] = radii.map(|radius| radius.filter(|&radius| radius >= 0.0));
    let radii = [rx.or(ry).unwrap_or(0.0), ry.or(rx).unwrap_or(0.0)];
    if tag == "rect" {
        let corner = style.position(["x", "y"], basis, omissions);
        rectangle(
            corner,
            style.position(["width", "height"], basis, omissions),
            radii,
            pen,
        );
    } else if radii.iter().all(|&radius| radius > 0.0) {
        let centre = Point(style.position(["cx", "cy"], basis, omissions));
        let [x, y] = [Point([radii[0], 0.0]), Point([0.0, radii[1]])];
        pen.move_to(centre + x);
        [(x, y), (y, -x), (-x, -y), (-y, x)]
            .into_iter()
            .for_each(|(from, to)| quarter(centre, from, to, pen));
        pen.close();
    }
}

fn rectangle([left, top]: [f64; 2], [width, height]: [f64; 2], radii: [f64; 2], pen: &mut Pen) {
    if width <= 0.0 || height <= 0.0 {
        return;
    }
    let is_round = radii.iter().all(|&radius| radius > 0.0);
    let [rx, ry] = if is_round {
        [radii[0].min(width / 2.0), radii[1].min(height / 2.0)]
    } else {
        [0.0; 2]
    };
    let (x, y) = (Point([rx, 0.0]), Point([0.0, ry]));
    let (left, top, right, bottom) = (left + rx, top + ry, left + width - rx, top + height - ry);
    pen.move_to(Point([left, top]) - y);
    for (centre, from, to) in [
        ([right, top], -y, x),
        ([right, bottom], x, y),
        ([left, bottom], y, -x),
        ([left, top], -x, -y),
    ] {
        pen.line_to(Point(centre) + from);
        if is_round {
            quarter(Point(centre), from, to, pen);
        }
    }
    pen.close();
}

/// A quarter of an ellipse, between the ends of two of its half axes.
fn quarter(centre: Point<2>, from: Point<2>, to: Point<2>, pen: &mut Pen) {
    if !pen.is_at(centre + to) {
        pen.arc_to(centre + (from + to) * FRAC_1_SQRT_2, centre + to, FRAC_PI_2);
    }
}

/// Draws the valid pairs in `data`, and gives the number of characters before a fault.
fn polyline(data: &str, pen: &mut Pen, pieces: &mut Budget) -> Result<Option<usize>, Fault> {
    let (mut x, mut started) = (None, false);
    for number in NumberListParser::from(data) {
        match (number, x.take()) {
            (Err(error), _) => return Ok(Some(path_data::fault(&error, data))),
            (Ok(number), None) => x = Some(number),
            (Ok(y), Some(x)) => {
                pieces.spend(1)?;
                if std::mem::replace(&mut started, true) {
                    pen.line_to(Point([x, y]));
                } else {
                    pen.move_to(Point([x, y]));
                }
            }
        }
    }
    Ok(x.map(|_| data.chars().count()))
}

/// The data in the CSS value `path("…")`.
fn unwrap_path(value: &str) -> Option<&str> {
    Some(
        value
            .strip_prefix("path(")?
            .strip_suffix(')')?
            .trim()
            .trim_matches(['"', '\'']),
    )
}

/// Where the fault is that follows `at` characters of an attribute's `data`, which may span many lines.
fn place(node: Node, name: &str, data: &str, at: usize) -> String {
    let range =
        xml::attribute_node(node, name).map_or(node.range(), |attribute| attribute.range_value());
    let written = node
        .document()
        .input_text()
        .get(range.clone())
        .unwrap_or("");
    // The parser made one space of each line break, also of those that are two characters.
    let mut kept = written
        .char_indices()
        .filter(|&(byte, _)| !written[byte..].starts_with("\r\n"));
    let line = xml::line_at(
        node,
        kept.nth(at)
            .map_or(range.end, |(byte, _)| range.start + byte),
    );
    match data.char_indices().nth(at) {
        Some((byte, _)) => format!("line {line}, at {}", xml::quoted(&data[byte..])),
        None => format!("line {line}, where a number is missing"),
    }
}
