//! An element's own transform, in SVG's syntax or in that of CSS.

use svgtypes::{LengthUnit, TransformListParser, TransformListToken as Token, TransformOrigin};

use super::affine::{self, Affine};
use super::length::{Axis, Basis, split_unit};
use super::omissions::Omissions;
use super::style::Style;
use crate::numeric::degrees::sin_cos;

/// CSS properties that each stand for one function, in the order in which they are applied before `transform`.
const SINGLE: [&str; 3] = ["translate", "rotate", "scale"];

/// Whether the element's transform refers to the box around its own content, not to the viewport.
pub(super) fn needs_own_box(style: &Style) -> bool {
    style
        .get("transform-box")
        .is_some_and(|name| name.ends_with("-box") && name != "view-box")
        && (style.get("transform").is_some()
            || SINGLE.iter().any(|name| style.declared(name).is_some()))
}

/// The element's transform. Percentages refer to `basis`, and `transform-origin` is measured from `corner`.
pub(super) fn of(
    style: &Style,
    corner: [f64; 2],
    basis: &Basis,
    omissions: &mut Omissions,
) -> Affine {
    let mut checked = |name: &str, value: &str, map: Option<Affine>| {
        if map.is_none() {
            omissions.bad_value(style.node, name, value);
        }
        map
    };
    let mut map = Affine::identity();
    for name in SINGLE {
        if let Some(value) = style.declared(name).filter(|&value| value != "none") {
            map *= checked(name, value, function(name, value, basis)).unwrap_or(Affine::identity());
        }
    }
    let mut lists = [style.declared("transform"), style.attribute("transform")]
        .into_iter()
        .flatten();
    if let Some(list) = lists.find_map(|text| {
        checked(
            "transform",
            text,
            svg_list(text).or_else(|| css_list(text, basis)),
        )
    }) {
        map *= list;
    }
    if map == Affine::identity() {
        return map;
    }
    // The outermost `<svg>` is a CSS box, and those turn about their middle.
    let default = if style.node.parent_element().is_none() {
        basis.size.map(|side| side / 2.0)
    } else {
        [0.0; 2]
    };
    let [x, y] = style.get("transform-origin").map_or(default, |text| {
        origin(text, basis).unwrap_or_else(|| {
            omissions.bad_value(style.node, "transform-origin", text);
            default
        })
    });
    affine::about(map, [corner[0] + x, corner[1] + y])
}

fn origin(text: &str, basis: &Basis) -> Option<[f64; 2]> {
    let origin: TransformOrigin = text.to_ascii_lowercase().parse().ok()?;
    let resolve = |length: svgtypes::Length, axis| {
        let unit = match length.unit {
            LengthUnit::None | LengthUnit::Px => "",
            LengthUnit::Percent => "%",
            LengthUnit::Em => "em",
            LengthUnit::Ex => "ex",
            LengthUnit::In => "in",
            LengthUnit::Cm => "cm",
            LengthUnit::Mm => "mm",
            LengthUnit::Pt => "pt",
            LengthUnit::Pc => "pc",
        };
        basis.resolve(&format!("{}{unit}", length.number), axis)
    };
    Some([
        resolve(origin.x_offset, Axis::X)?,
        resolve(origin.y_offset, Axis::Y)?,
    ])
}

fn svg_list(text: &str) -> Option<Affine> {
    TransformListParser::from(text).try_fold(Affine::identity(), |map, token| {
        let next = match token.ok()? {
            Token::Matrix { a, b, c, d, e, f } => affine::matrix([a, b, c, d, e, f]),
            Token::Translate { tx, ty } => affine::translate([tx, ty]),
            Token::Scale { sx, sy } => affine::scale([sx, sy]),
            Token::Rotate { angle } => affine::rotate(angle),
            Token::SkewX { angle } => affine::skew([angle, 0.0]),
            Token::SkewY { angle } => affine::skew([0.0, angle]),
        };
        Some(map * next)
    })
}

fn css_list(text: &str, basis: &Basis) -> Option<Affine> {
    if ["none", "initial", "unset"]
        .iter()
        .any(|keyword| text.eq_ignore_ascii_case(keyword))
    {
        return Some(Affine::identity());
    }
    text.strip_suffix(')')?
        .split(')')
        .try_fold(Affine::identity(), |map, call| {
            let (name, arguments) = call.split_once('(')?;
            Some(
                map * function(
                    &name.trim_matches(is_separator).to_ascii_lowercase(),
                    arguments,
                    basis,
                )?,
            )
        })
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

/// One CSS function. Those in space are seen from the front, as they are without perspective.
fn function(name: &str, arguments: &str, basis: &Basis) -> Option<Affine> {
    let arguments: Vec<_> = arguments
        .split(is_separator)
        .filter(|argument| !argument.is_empty())
        .collect();
    let (x, y) = (
        |text| basis.resolve(text, Axis::X),
        |text| basis.resolve(text, Axis::Y),
    );
    Some(match (name, arguments.as_slice()) {
        ("matrix", &[a, b, c, d, e, f])
        | ("matrix3d", &[a, b, _, _, c, d, _, _, _, _, _, _, e, f, _, _]) => affine::matrix([
            factor(a)?,
            factor(b)?,
            factor(c)?,
            factor(d)?,
            factor(e)?,
            factor(f)?,
        ]),
        ("translate" | "translatex", &[a]) => affine::translate([x(a)?, 0.0]),
        ("translatey", &[a]) => affine::translate([0.0, y(a)?]),
        ("translate", &[a, b]) | ("translate3d", &[a, b, _]) => affine::translate([x(a)?, y(b)?]),
        ("translatez" | "scalez", &[_]) => Affine::identity(),
        ("scale", &[a]) => affine::scale([factor(a)?; 2]),
        ("scalex", &[a]) => affine::scale([factor(a)?, 1.0]),
        ("scaley", &[a]) => affine::scale([1.0, factor(a)?]),
        ("scale", &[a, b]) | ("scale3d", &[a, b, _]) => affine::scale([factor(a)?, factor(b)?]),
        ("rotate" | "rotatez", &[a]) => affine::rotate(degrees(a)?),
        ("rotate", &[a, b, c]) => affine::about(affine::rotate(degrees(a)?), [x(b)?, y(c)?]),
        ("rotatex", &[a]) => affine::scale([1.0, sin_cos(degrees(a)?).1]),
        ("rotatey", &[a]) => affine::scale([sin_cos(degrees(a)?).1, 1.0]),
        ("skew" | "skewx", &[a]) => affine::skew([degrees(a)?, 0.0]),
        ("skewy", &[a]) => affine::skew([0.0, degrees(a)?]),
        ("skew", &[a, b]) => affine::skew([degrees(a)?, degrees(b)?]),
        _ => return None,
    })
}

fn factor(text: &str) -> Option<f64> {
    let (number, unit) = split_unit(text)?;
    match unit.as_str() {
        "" => Some(number),
        "%" => Some(number / 100.0),
        _ => None,
    }
}

fn degrees(text: &str) -> Option<f64> {
    let (number, unit) = split_unit(text)?;
    match unit.as_str() {
        "" | "deg" => Some(number),
        "rad" => Some(number.to_degrees()),
        "grad" => Some(number * 0.9),
        "turn" => Some(number * 360.0),
        _ => None,
    }
}
