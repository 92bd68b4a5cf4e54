//! An outcome as lines, points and contours: what SVG, DXF and G-code have in common.

use std::collections::HashSet;

use crate::Point;
use crate::divide::CutList;
use crate::document::Page;
use crate::formats::units::Unit;
use crate::interpolate::contour::Contour;
use crate::job::outline::Outline;
use crate::job::report::Geometry;
pub(super) use crate::job::report::Polyline;
use crate::job::{Answer, CurveOutcome, ListedSolution, Outcome};

/// Points nearer than this share of the drawing's size are one, set apart by rounding.
const SAME: f64 = 1e-8;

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
    pub hole: Option<f64>,
    /// The parts of a division's chosen solution, from [`Drawing::with_cut_lists`]. Their kinds are those of the
    /// whole drawing, so the list's own `kinds` are empty.
    pub cut_list: Option<CutList>,
    /// Whether each polyline is a part.
    pub of_parts: bool,
    pub numbers: Vec<PartNumber>,
    /// Whether it is the whole curve, which follows the figure of its division.
    pub undivided: bool,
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

/// A part's number, to be written upright.
pub(crate) struct PartNumber {
    pub number: usize,
    pub centre: Point<3>,
    /// The height of its digits.
    pub height: f64,
}

impl<'a> Drawing<'a> {
    pub fn of(outcome: &'a Outcome) -> Self {
        Self::of_listed(outcome, Vec::new())
    }

    /// The same, with each division's cut list. Like parts share their kind from one curve to another.
    pub fn with_cut_lists(outcome: &'a Outcome, decimals: Option<usize>) -> Self {
        let unit = outcome.units.as_deref().and_then(Unit::named);
        Self::of_listed(
            outcome,
            outcome.cut_lists(unit.and_then(Unit::millimetres), decimals),
        )
    }

    fn of_listed(outcome: &'a Outcome, lists: Vec<Vec<ListedSolution>>) -> Self {
        let (mut figures, mut lists) = (Vec::new(), lists.into_iter());
        for curve in &outcome.curves {
            let chosen = lists
                .next()
                .into_iter()
                .flatten()
                .find(|listed| listed.chosen);
            let cut_list = chosen.map(|listed| listed.list);
            figures.extend(Figure::of(curve).map(|figure| Figure { cut_list, ..figure }));
            figures.extend(Figure::undivided(curve));
        }
        drop_repeated_holes(&mut figures);
        Self {
            unit: outcome.units.as_deref().and_then(Unit::named),
            page: outcome.page,
            figures,
        }
    }
}

impl<'a> Figure<'a> {
    fn undivided(curve: &'a CurveOutcome) -> Option<Self> {
        let Ok(Answer::Divide(division)) = &curve.answer else {
            return None;
        };
        let outline = division.undivided.as_ref()?;
        Some(Self {
            number: curve.index + 1,
            name: &curve.name,
            dimension: curve.dimension,
            undivided: true,
            outline: Some(outline),
            closed: outline
                .segments
                .last()
                .is_some_and(|last| last.end() == outline.start),
            ..Self::default()
        })
    }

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
            of_parts: false,
            numbers: Vec::new(),
            undivided: false,
            contour,
            elevation,
            outline,
            closed: curve.closed,
            tolerance,
        })
    }
}

/// Drops each hole that repeats an earlier one, as where two curves meet or two solutions share an end.
fn drop_repeated_holes(figures: &mut [Figure]) {
    let holed = figures.iter().filter(|figure| figure.hole.is_some());
    let centres = holed.flat_map(|figure| figure.markers.iter().copied());
    let Some([low, high]) = Point::bounds(centres) else {
        return;
    };
    let cell = (SAME * (high - low).magnitude()).max(f64::MIN_POSITIVE);
    let mut seen = HashSet::new();
    for figure in figures {
        if let Some(diameter) = figure.hole {
            let place = |at: &Point<3>| ((*at - low) / cell).0.map(|value| value.round() as i64);
            (figure.markers).retain(|at| seen.insert((place(at), diameter.to_bits())));
        }
    }
}
