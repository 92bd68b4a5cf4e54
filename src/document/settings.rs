//! The tools' settings, saved with the document. Every field has a default, so a file may leave any out.

use serde::{Deserialize, Serialize};

use crate::choice::choices;
use crate::divide::DivideMethod;
use crate::flatten::FlattenMethod;
use crate::length::LengthMethod;
use crate::length::LengthOptions;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct Settings {
    /// The tool that the editor opens with.
    pub tool: Tool,
    pub divide: DivideSettings,
    pub flatten: FlattenSettings,
    pub length: LengthSettings,
    pub interpolate: InterpolateSettings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tool {
    #[default]
    Divide,
    Flatten,
    Length,
    Interpolate,
}

impl Tool {
    pub const ALL: [Self; 4] = [Self::Divide, Self::Flatten, Self::Length, Self::Interpolate];

    /// Whether its result takes the curve's place in a drawing.
    pub fn replaces_curves(self) -> bool {
        self != Self::Length
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct DivideSettings {
    /// The number of chords.
    pub count: usize,
    pub by: Spacing,
    /// The chord or the arc to step by, or the stock length, when `by` says so.
    pub chord: f64,
    pub method: DivideMethod,
    /// The depth of the forward tree; half of `count` if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub n1: Option<usize>,
    /// The most by which the longest chord may exceed the shortest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Search for every partition whatever the count, and write them all.
    pub all: bool,
    /// With a stock length, the number of chords in each stretch is a multiple of this.
    #[serde(skip_serializing_if = "is_one")]
    pub multiple_of: usize,
    /// Put a point on every corner.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep_corners: bool,
    /// The least turn, in degrees, that is a corner; 20 if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner_angle: Option<f64>,
    /// The chord between one part and the next.
    #[serde(skip_serializing_if = "is_zero")]
    pub gap: f64,
    /// Begin a closed curve where the deviation is least.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub best_start: bool,
    /// The parts' width, centred on the chord.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
    /// The diameter of a hole at each point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hole: Option<f64>,
    /// Write the cut list.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub parts: bool,
    /// Also write the undivided curve.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub outline: bool,
}

fn is_one(number: &usize) -> bool {
    *number == 1
}

fn is_zero(length: &f64) -> bool {
    *length == 0.0
}

impl DivideSettings {
    /// Whether version 1 of the file format can hold them.
    pub(super) fn fit_oldest_version(&self) -> bool {
        let oldest = Self {
            count: self.count,
            by: self.by,
            chord: self.chord,
            method: self.method,
            n1: self.n1,
            tolerance: self.tolerance,
            all: self.all,
            ..Self::default()
        };
        *self == oldest && self.by != Spacing::ArcStep && !self.by.is_stock()
    }
}

impl Default for DivideSettings {
    fn default() -> Self {
        Self {
            count: 3,
            by: Spacing::Chord,
            chord: 1.0,
            method: DivideMethod::Auto,
            n1: None,
            tolerance: None,
            all: false,
            multiple_of: 1,
            keep_corners: false,
            corner_angle: None,
            gap: 0.0,
            best_start: false,
            width: None,
            hole: None,
            parts: false,
            outline: false,
        }
    }
}

/// What is equal from one point to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Spacing {
    Chord,
    Arc,
    Parameter,
    /// A chord of a given length, as often as it fits.
    Step,
    /// A given length along the curve, as often as it fits.
    #[serde(rename = "arc_step")]
    ArcStep,
    /// The fewest equal chords that are no longer than a stock length.
    #[serde(rename = "at_most")]
    AtMost,
    /// The equal chords that are nearest to a stock length.
    About,
}

choices!(Spacing {
    Chord => "chord", "The straight distance between points";
    Arc => "arc", "The length along the curve";
    Parameter => "parameter", "The step of the curve's parameter";
    Step => "step", "A chord of a given length, as often as it fits";
    ArcStep => "arc_step", "A given length along the curve, as often as it fits";
    AtMost => "at_most", "Equal chords of at most a given length";
    About => "about", "Equal chords of about a given length";
});

impl Spacing {
    /// Whether the length of a step is given, and not the number of steps.
    pub fn is_stepped(self) -> bool {
        matches!(self, Self::Step | Self::ArcStep)
    }

    /// Whether the number of equal chords follows from a stock length.
    pub fn is_stock(self) -> bool {
        matches!(self, Self::AtMost | Self::About)
    }

    /// Whether the number of steps is given.
    pub fn is_counted(self) -> bool {
        !self.is_stepped() && !self.is_stock()
    }

    /// Whether it gives equal chords from end to end. Corners, pins and gaps apply to these alone.
    pub fn is_equal_chords(self) -> bool {
        self == Self::Chord || self.is_stock()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct FlattenSettings {
    /// The greatest distance allowed between the curve and a segment.
    pub tolerance: f64,
    /// Find the least error for this many segments. The tolerance, the method and the samples then do not apply.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub segments: Option<usize>,
    pub method: FlattenMethod,
    pub samples: Samples,
    /// Use circular arcs as well as lines. Only `tolerance` and `corner_angle` then apply.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub arcs: bool,
    /// The least turn, in degrees, that is kept as a corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner_angle: Option<f64>,
}

impl FlattenSettings {
    /// The values that `corner_angle` can have.
    pub const CORNER_ANGLES: std::ops::RangeInclusive<f64> = 0.0..=180.0;

    /// The number of segments to find the least error for, if that is what is asked.
    #[cfg(feature = "gui")]
    pub fn given_count(&self) -> Option<usize> {
        self.segments.filter(|_| !self.arcs)
    }
}

impl Default for FlattenSettings {
    fn default() -> Self {
        Self {
            tolerance: 0.01,
            segments: None,
            method: FlattenMethod::Minimal,
            samples: Samples::Auto,
            arcs: false,
            corner_angle: None,
        }
    }
}

/// The saved form of [`Sampling`](crate::flatten::Sampling). A `delta` that is not given is the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Samples {
    Auto,
    Count(usize),
    Reciprocal,
    Linear { delta: Option<f64> },
    Quadratic { delta: Option<f64> },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct LengthSettings {
    pub method: LengthMethod,
    /// The greatest error; a share of the length if there is none.
    pub tolerance: Option<f64>,
    /// The recursion's levels of probes, their shift, and its safety factor.
    pub s: u32,
    pub q: f64,
    pub alpha: f64,
}

impl Default for LengthSettings {
    fn default() -> Self {
        let LengthOptions {
            levels,
            shift,
            alpha,
            ..
        } = LengthOptions::default();
        Self {
            method: LengthMethod::Gauss,
            tolerance: Some(0.5),
            s: levels,
            q: shift,
            alpha,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct InterpolateSettings {
    /// The greatest width of the region of location.
    pub tolerance: f64,
    /// Version 1's fairing of every series, which no job reads: see [`super::Document::adopt_fairing_setting`].
    pub fair: f64,
    pub contour: ContourKind,
    /// That of the spline contour, if one was chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<SplineDegree>,
}

impl Default for InterpolateSettings {
    fn default() -> Self {
        Self {
            tolerance: 0.001,
            fair: 0.0,
            contour: ContourKind::Points,
            degree: None,
        }
    }
}

impl InterpolateSettings {
    pub fn degree(&self) -> SplineDegree {
        self.degree.unwrap_or(SplineDegree::Cubic)
    }
}

/// The degree of the spline contour. A file holds it as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "u8")]
pub(crate) enum SplineDegree {
    Cubic = 3,
    Quintic = 5,
}

choices!(SplineDegree {
    Cubic => "3", "Cubic, which drawing programs read most widely";
    Quintic => "5", "Quintic, which LibreCAD drops from a DXF file";
});

impl From<SplineDegree> for u8 {
    fn from(degree: SplineDegree) -> Self {
        degree as Self
    }
}

impl TryFrom<f64> for SplineDegree {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let found = Self::ALL
            .into_iter()
            .find(|degree| f64::from(u8::from(*degree)) == number);
        found.ok_or_else(|| format!("found {number}, expected 3 or 5"))
    }
}

/// What is drawn through the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ContourKind {
    Points,
    Arcs,
    Ellipses,
    Spline,
}

choices!(ContourKind {
    Points => "points", "The nodes alone, each with its tangent and curvature";
    Arcs => "arcs", "Circular arcs and lines that share their tangents";
    Ellipses => "ellipses", "Elliptical arcs that share their tangents; circular arcs or lines where none fits";
    Spline => "spline", "A B-spline whose curvature is continuous";
});
