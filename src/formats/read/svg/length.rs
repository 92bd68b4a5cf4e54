//! Lengths with units, and what percentages and font sizes refer to.

use svgtypes::Number;

/// CSS fixes the inch at 96 user units.
pub(super) const MM_PER_PX: f64 = 25.4 / 96.0;
/// The `medium` font of every browser.
pub(super) const DEFAULT_FONT_SIZE: f64 = 16.0;

/// Physical units, each with its millimetres as a fraction, which keeps round sizes round.
const PHYSICAL: [(&str, f64, f64); 6] = [
    ("mm", 1.0, 1.0),
    ("cm", 10.0, 1.0),
    ("in", 25.4, 1.0),
    ("pt", 25.4, 72.0),
    ("pc", 25.4, 6.0),
    ("q", 1.0, 4.0),
];

/// The direction that a percentage is measured in.
#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Diagonal,
}

/// What relative lengths refer to, in user units.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    pub size: [f64; 2],
    pub font_size: f64,
}

impl Basis {
    /// `text` in user units, if it is a length.
    pub fn resolve(&self, text: &str, axis: Axis) -> Option<f64> {
        let (number, unit) = split_unit(text)?;
        let [width, height] = self.size;
        let length = match (unit.as_str(), axis) {
            ("" | "px", _) => number,
            ("%", Axis::X) | ("vw", _) => number * width / 100.0,
            ("%", Axis::Y) | ("vh", _) => number * height / 100.0,
            ("%", Axis::Diagonal) => {
                number * width.hypot(height) / std::f64::consts::SQRT_2 / 100.0
            }
            ("vmin", _) => number * width.min(height) / 100.0,
            ("vmax", _) => number * width.max(height) / 100.0,
            ("em", _) => number * self.font_size,
            ("ex" | "ch", _) => number * self.font_size / 2.0,
            ("rem", _) => number * DEFAULT_FONT_SIZE,
            _ => millimetres(text)? * 96.0 / 25.4,
        };
        length.is_finite().then_some(length)
    }

    /// The basis inside an element that may set its own `font-size`. Keywords keep the parent's.
    pub fn with_font_size(self, text: Option<&str>) -> Self {
        let of_parent = Self {
            size: [self.font_size; 2],
            ..self
        };
        Self {
            font_size: text
                .and_then(|text| of_parent.resolve(text, Axis::X))
                .unwrap_or(self.font_size),
            ..self
        }
    }
}

/// `text` in millimetres, if it has a physical unit.
pub(super) fn millimetres(text: &str) -> Option<f64> {
    let (number, unit) = split_unit(text)?;
    let (_, over, under) = PHYSICAL.iter().find(|(name, ..)| *name == unit)?;
    Some(number * over / under).filter(|length| length.is_finite())
}

/// A finite number, and its unit in lower case.
pub(super) fn split_unit(text: &str) -> Option<(f64, String)> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    Some((
        number.parse::<Number>().ok()?.0,
        text[number.len()..].to_ascii_lowercase(),
    ))
}
