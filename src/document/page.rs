//! The page of the drawing that a document came from, and the size at which it is shown.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, de};
use svgtypes::{Align, AspectRatio};

/// Scales across and down that differ by less than this share come from a size rounded to three or four digits.
const EVEN: f64 = 1e-3;

/// The page of the drawing that a document came from, in model units. SVG's y is mirrored about its middle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a page with \"min\" and \"size\"")]
pub(crate) struct Page {
    pub min: [f64; 2],
    pub size: [f64; 2],
    /// The width and height at which a page in `px` is shown, if they are not its `size`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shown: Option<[f64; 2]>,
    /// How the page is fitted into `shown`, if the drawing says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fit: Option<Fit>,
    /// How many shown pixels make an inch, if not the 96 of CSS.
    #[serde(
        default,
        skip_serializing_if = "Option::is_none",
        deserialize_with = "positive"
    )]
    pub pixels_per_inch: Option<f64>,
}

fn positive<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    match Option::<f64>::deserialize(from)? {
        Some(number) if number <= 0.0 => Err(de::Error::custom(format!(
            "found {number:?}, expected a number of pixels to the inch above 0"
        ))),
        number => Ok(number),
    }
}

impl Page {
    /// `shown`, unless a hand-written document has left it or the page without an area.
    fn sound_shown(&self) -> Option<[f64; 2]> {
        self.shown
            .filter(|shown| shown.iter().chain(&self.size).all(|side| *side > 0.0))
    }

    /// How many shown pixels a unit measures, across and down.
    pub fn shown_scale(&self) -> [f64; 2] {
        self.sound_shown().map_or([1.0; 2], |shown| {
            self.fit.unwrap_or_default().scale(self.size, shown)
        })
    }

    /// How many shown pixels a unit measures, if that is the same in every direction.
    pub fn even_scale(&self) -> Option<f64> {
        let [x, y] = self.shown_scale();
        ((x - y).abs() <= EVEN * x.max(y)).then(|| x.midpoint(y))
    }

    /// The part of the model that is on view at the shown size, as a page that has no pixels.
    pub fn viewport(&self) -> Self {
        let mut page = Self {
            shown: None,
            pixels_per_inch: None,
            ..*self
        };
        if let Some(shown) = self.sound_shown() {
            let [across, down] = self.fit.unwrap_or_default().shares();
            let (scale, share) = (self.shown_scale(), [across, 1.0 - down]);
            for axis in 0..2 {
                // On the axis that sets the scale, dividing would only bring in rounding.
                if shown[axis] / self.size[axis] != scale[axis] {
                    page.size[axis] = shown[axis] / scale[axis];
                    page.min[axis] -= share[axis] * (page.size[axis] - self.size[axis]);
                }
            }
        }
        page
    }

    /// Whether version 1 of the file format can hold it.
    pub(super) fn fits_oldest_version(&self) -> bool {
        self.fit.is_none() && self.pixels_per_inch.is_none()
    }

    pub(super) fn is_finite(&self) -> bool {
        (self.min.iter().chain(&self.size))
            .chain(self.shown.iter().flatten())
            .chain(&self.pixels_per_inch)
            .all(|value| value.is_finite())
    }
}

/// How a `viewBox` is fitted into a viewport of another shape: SVG's `preserveAspectRatio`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Fit(AspectRatio);

impl Fit {
    /// The scale, across and down, at which a `view` of one size is shown in a `viewport` of another.
    pub fn scale(self, view: [f64; 2], viewport: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| viewport[axis] / view[axis]);
        match (self.0.align, self.0.slice) {
            (Align::None, _) => [x, y],
            (_, true) => [x.max(y); 2],
            (_, false) => [x.min(y); 2],
        }
    }

    /// The share of the spare room that goes to the left of the view, and the share that goes above it.
    pub fn shares(self) -> [f64; 2] {
        match self.0.align {
            Align::None | Align::XMinYMin => [0.0, 0.0],
            Align::XMidYMin => [0.5, 0.0],
            Align::XMaxYMin => [1.0, 0.0],
            Align::XMinYMid => [0.0, 0.5],
            Align::XMidYMid => [0.5, 0.5],
            Align::XMaxYMid => [1.0, 0.5],
            Align::XMinYMax => [0.0, 1.0],
            Align::XMidYMax => [0.5, 1.0],
            Align::XMaxYMax => [1.0, 1.0],
        }
    }
}

impl FromStr for Fit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut ratio: AspectRatio = text
            .parse()
            .map_err(|_| "expected a fit such as \"none\" or \"xMinYMin slice\"")?;
        // `defer` is for images alone, and nothing is sliced from a view that fills its viewport.
        ratio.defer = false;
        ratio.slice &= ratio.align != Align::None;
        Ok(Self(ratio))
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.0.align == Align::None {
            return formatter.write_str("none");
        }
        let [x, y] = self
            .shares()
            .map(|share| ["Min", "Mid", "Max"][(2.0 * share) as usize]);
        let rule = if self.0.slice { "slice" } else { "meet" };
        write!(formatter, "x{x}Y{y} {rule}")
    }
}

impl TryFrom<String> for Fit {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Fit> for String {
    fn from(fit: Fit) -> Self {
        fit.to_string()
    }
}
