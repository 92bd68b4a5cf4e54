//! An outcome as lines, points and contours: what SVG, DXF and G-code have in common.

use crate::Point;
use crate::divide::CutList;
use crate::document::Page;
use crate::formats::units::Unit;
use crate::interpolate::contour::Contour;
use crate::job::outline::Outline;
use crate::job::report::Geometry;
pub(super) use crate::job::report::Polyline;
use crate::job::{CurveOutcome, ListedSolution, Outcome};

/// Every length here is already in the unit that the user asked for, so a writer has nothing to scale.
pub(crate) struct Drawing<'a> {
    /// `None` if there is none, or if its name is not a known one.
    pub unit: Option<Unit>,
    pub page: Option<Page>,
    /// The curves that have a result.
    pub figures: Vec<Figure<'a>>,
}

/// One curve's result.
#[derive(Default)]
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
    /// The diameter of a hole at each marker.
    #[allow(dead_code)]
    pub hole: Option<f64>,
    /// The parts of a division's chosen solution, from [`Drawing::with_cut_lists`]. Their kinds are those of the
    /// whole drawing, so the list's own `kinds` are empty.
    #[allow(dead_code)]
    pub cut_list: Option<CutList>,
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

    /// The same, with each division's cut list. Like parts share their kind from one curve to another.
    #[allow(dead_code)]
    pub fn with_cut_lists(outcome: &'a Outcome, decimals: Option<usize>) -> Self {
        let mut drawing = Self::of(outcome);
        let lists = outcome.cut_lists(drawing.unit.and_then(Unit::millimetres), decimals);
        let figure = |(curve, lists): (_, Vec<ListedSolution>)| {
            let list = lists
                .into_iter()
                .find(|listed| listed.chosen)
                .map(|listed| listed.list);
            Some(Figure {
                cut_list: list,
                ..Figure::of(curve)?
            })
        };
        drawing.figures = outcome
            .curves
            .iter()
            .zip(lists)
            .filter_map(figure)
            .collect();
        drawing
    }
}

impl<'a> Figure<'a> {
    fn of(curve: &'a CurveOutcome) -> Option<Self> {
        let Geometry {
            polylines,
            markers,
            hole,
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
            hole,
            cut_list: None,
            contour,
            elevation,
            outline,
            closed: curve.closed,
            tolerance,
        })
    }
}
