//! An outcome as lines, points and contours: what SVG, DXF and G-code have in common.

use std::borrow::Cow;

use crate::Point;
use crate::document::Page;
use crate::formats::{Unit, written_solutions};
use crate::interpolate::contour::Contour;
use crate::job::{Answer, CurveOutcome, Outcome};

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
    /// Whether the curve is closed, and so its contour. Each polyline says so for itself.
    pub closed: bool,
    /// How far a writer may stray from the contour where it has to approximate it. It is 0 without a contour.
    pub tolerance: f64,
}

pub(crate) struct Polyline<'a> {
    /// If it is closed, the last repeats the first.
    pub points: Cow<'a, [Point<3>]>,
    /// Steps of a given chord stop short of the end, and so leave even a closed curve open.
    pub closed: bool,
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
        let polyline = |points: Cow<'a, [Point<3>]>| Polyline {
            closed: comes_round(curve, &points),
            points,
        };
        let (mut polylines, mut markers, mut contour, mut tolerance) =
            (Vec::new(), Vec::new(), None, 0.0);
        match curve.answer.as_ref().ok()? {
            Answer::Divide(division) => {
                polylines.extend(
                    written_solutions(division)
                        .map(|(_, found)| polyline(Cow::from(&found.points))),
                );
                for Polyline { points, closed } in &polylines {
                    markers.extend_from_slice(&points[..points.len() - usize::from(*closed)]);
                }
            }
            Answer::Flatten(flattening) => polylines.push(polyline(Cow::from(&flattening.points))),
            Answer::Interpolate(found) => {
                let nodes = found.fit.nodes.iter();
                markers.extend(
                    nodes
                        .clone()
                        .filter(|node| node.given.is_some())
                        .map(|node| node.point.resized()),
                );
                markers.dedup();
                markers.truncate(markers.len() - usize::from(comes_round(curve, &markers)));
                contour = found.contour.as_deref();
                if contour.is_some() {
                    tolerance = found.tolerance;
                } else {
                    // A corner is two nodes at one point.
                    let mut points: Vec<Point<3>> =
                        nodes.map(|node| node.point.resized()).collect();
                    points.dedup();
                    polylines.push(polyline(points.into()));
                }
            }
            Answer::Info(_) | Answer::Length(_) | Answer::Trees(_) => return None,
        }
        let CurveOutcome {
            index,
            ref name,
            dimension,
            closed,
            ..
        } = *curve;
        Some(Self {
            number: index + 1,
            name,
            dimension,
            polylines,
            markers,
            contour,
            closed,
            tolerance,
        })
    }
}

fn comes_round(curve: &CurveOutcome, points: &[Point<3>]) -> bool {
    curve.closed && crate::job::details::comes_round(points)
}
