//! Whether a shape leaves any ink.

use svgtypes::Color;

use super::length::split_unit;
use super::style::Style;

/// The inherited properties that say whether a shape is painted. Each is `true` unless it rules that out.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    fill: Ink,
    fill_opacity: bool,
    stroke: Ink,
    stroke_opacity: bool,
    stroke_width: bool,
    color: bool,
    /// Unlike the others, no child can undo an `opacity` of 0.
    opacity: bool,
}

#[derive(Clone, Copy)]
enum Ink {
    None,
    /// Whatever `color` is where the shape stands.
    Current,
    Some,
}

impl Paint {
    /// A black fill and no stroke.
    pub const INITIAL: Self = Self {
        fill: Ink::Some,
        fill_opacity: true,
        stroke: Ink::None,
        stroke_opacity: true,
        stroke_width: true,
        color: true,
        opacity: true,
    };

    /// The paint of a child that has `style`. A value that the reader does not know counts as visible.
    pub fn inside(self, style: &Style) -> Self {
        let own = |name| {
            style
                .get(name)
                .filter(|_| !style.is(name, "inherit") && !style.is(name, "unset"))
        };
        let above_zero =
            |name| own(name).map(|text| split_unit(text).is_none_or(|(number, _)| number > 0.0));
        Self {
            fill: own("fill").map_or(self.fill, Ink::of),
            fill_opacity: above_zero("fill-opacity").unwrap_or(self.fill_opacity),
            stroke: own("stroke").map_or(self.stroke, Ink::of),
            stroke_opacity: above_zero("stroke-opacity").unwrap_or(self.stroke_opacity),
            stroke_width: above_zero("stroke-width").unwrap_or(self.stroke_width),
            color: own("color").map_or(self.color, |text| Ink::of(text).shows(self.color)),
            opacity: self.opacity && above_zero("opacity").unwrap_or(true),
        }
    }

    /// Whether a shape of the kind `tag` has a fill or a stroke that shows. A `line` has no inside to fill.
    pub fn shows_on(self, tag: &str) -> bool {
        let filled = tag != "line" && self.fill.shows(self.color) && self.fill_opacity;
        let stroked = self.stroke.shows(self.color) && self.stroke_opacity && self.stroke_width;
        self.opacity && (filled || stroked)
    }
}

impl Ink {
    fn of(text: &str) -> Self {
        if text.eq_ignore_ascii_case("currentColor") {
            Self::Current
        } else if text.eq_ignore_ascii_case("none")
            || text.parse().is_ok_and(|color: Color| color.alpha == 0)
        {
            Self::None
        } else {
            Self::Some
        }
    }

    fn shows(self, color: bool) -> bool {
        match self {
            Self::None => false,
            Self::Current => color,
            Self::Some => true,
        }
    }
}
