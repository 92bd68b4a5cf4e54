//! An outcome as lines, points and contours: what SVG, DXF and G-code have in common.

use crate::Point;
use crate::document::Page;
use crate::formats::units::Unit;
use crate::interpolate::contour::Contour;
use crate::job::outline::Outline;
use crate::job::report::Geometry;
pub(super) use crate::job::report::Polyline;
use crate::job::{CurveOutcome, Outcome};

/// Every length here is already in the unit that the user asked for, so a writer has nothing to scale.
pub(crate) struct Drawing<'a> {
    /// `None` if there is none, or if its name is not a known one.
    pub unit: Option<Unit>,
    pub page: Option<Page>,
    /// The curves that have a result.
    pub figures: Vec<Figure<'a>>,
}

/// One curve's result.
pub(crate) struct Figure<'a> {
    /// The curve's place in its document, from 1.
    pub number: usize,
    /// The user's own text, which may hold any character.
    pub name: &'a str,
    /// 2 or 3. In the plane every z is 0.
    pub dimension: usize,
    /// Empty if there is a contour, which takes their place.
    pub polylines: Vec<Polyline<'a>>,
    /// The points to mark, each once: a partition's, or the given points of an interpolation.
    pub markers: Vec<Point<3>>,
    pub contour: Option<&'a Contour>,
    /// The z at which the contour lies.
    pub elevation: f64,
    /// The curve itself.
    pub outline: Option<&'a Outline>,
    /// Whether the curve is closed, and so its contour. Each polyline says so for itself.
    pub closed: bool,
    /// How far a writer may stray from the contour where it has to approximate it. It is 0 without a contour.
    pub tolerance: f64,
}

impl<'a> Drawing<'a> {
    pub fn of(outcome: &'a Outcome) -> Self {
        let figures = outcome.curves.iter().filter_map(Figure::of).collect();
        Self {
            unit: outcome.units.as_deref().and_then(Unit::named),
            page: outcome.page,
            figures,
        }
    }
}

impl<'a> Figure<'a> {
    fn of(curve: &'a CurveOutcome) -> Option<Self> {
        let Geometry {
            polylines,
            markers,
            contour,
            elevation,
            outline,
            tolerance,
        } = curve.answer.as_ref().ok()?.drawing(curve.closed)?;
        Some(Self {
            number: curve.index + 1,
            name: &curve.name,
            dimension: curve.dimension,
            polylines,
            markers,
            contour,
            elevation,
            outline,
            closed: curve.closed,
            tolerance,
        })
    }
}
