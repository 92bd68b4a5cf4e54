//! What the user has said about a series, and the curve that it stands for.

use crate::Point;
use crate::curve::spline::{Ends, Spline};
use crate::curve::{CurveError, Shape};
use crate::interpolate::{InterpolateError, InterpolateOptions, interpolate};

/// The tolerance of a series' curve, as a share of its size: finer than any machine, at a few dozen nodes to a bend.
const ACCURACY: f64 = 1e-7;

/// Far from the origin the tolerance also allows for this many roundings of the coordinates.
const ROUNDINGS: f64 = 256.0;

/// If some span cannot be narrowed that far, the tolerance grows at least this many times.
const RETREAT: f64 = 100.0;

/// The user's word on a series. Points are named by their index, from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marks {
    /// Points that are corners, however gently the series turns there.
    pub corners: Vec<usize>,
    /// Points that are not corners, however sharply it turns.
    pub smooth: Vec<usize>,
    /// Points whose tangent is pinned, each with its angle in radians.
    pub tangents: Vec<(usize, f64)>,
    /// Whether the points are joined by straight lines, for every job but interpolating.
    pub polyline: bool,
    /// How far each point may move, to remove extrema that are only noise.
    pub fair: f64,
}

impl Marks {
    pub fn options(&self, closed: bool) -> InterpolateOptions {
        let Self {
            corners,
            smooth,
            tangents,
            fair,
            ..
        } = self.clone();
        InterpolateOptions {
            closed,
            fair,
            corners,
            smooth,
            tangents,
            ..InterpolateOptions::default()
        }
    }
}

/// The curve of fewest extrema through the points, or the ordinary spline if they leave the plane z = 0.
pub(super) fn smooth_curve<const D: usize>(
    points: &[Point<3>],
    closed: bool,
    marks: &Marks,
    warnings: &mut Vec<String>,
) -> Result<Shape<D>, CurveError> {
    if D == 3 && !is_flat(points) {
        warnings.push(
            "a series in space is an ordinary cubic spline, whose curvature may wiggle".into(),
        );
        if marks.fair != 0.0 {
            warnings
                .push("the fairing has no effect: only a series in the plane can be faired".into());
        }
        return ordinary(points, closed)?.resized();
    }
    let flat: Vec<Point<2>> = points.iter().map(|point| point.resized()).collect();
    let share = |point: &Point<2>| {
        ACCURACY * point.distance(flat[0]) + ROUNDINGS * f64::EPSILON * point.magnitude()
    };
    let (tolerance, options) = (
        flat.iter().map(share).fold(0.0, f64::max),
        marks.options(closed),
    );
    let fit = match interpolate(flat.iter().copied(), tolerance, &options) {
        Err(InterpolateError::Tolerance { least }) => {
            interpolate(flat, least.max(RETREAT * tolerance), &options)
        }
        fit => fit,
    };
    match fit {
        Ok(fit) => {
            warnings.extend(fit.warnings.iter().map(ToString::to_string));
            fit.to_curve()?.resized()
        }
        Err(InterpolateError::TooFewPoints) => Err(CurveError::NoLength),
        Err(error) => Err(CurveError::Series(error.to_string())),
    }
}

pub(super) fn is_flat(points: &[Point<3>]) -> bool {
    points.iter().all(|point| point[2] == 0.0)
}

/// The cubic spline, with each point's index as its parameter.
fn ordinary(points: &[Point<3>], closed: bool) -> Result<Shape<3>, CurveError> {
    let closed = closed || (points.len() > 2 && points.first() == points.last());
    let curve = Spline::through(
        points,
        if closed {
            Ends::Periodic
        } else {
            Ends::NATURAL
        },
    )?
    .to_curve()?;
    let mut spans = curve.spans().to_vec();
    spans
        .iter_mut()
        .flat_map(|span| &mut span.points)
        .for_each(|point| *point = curve.to_world(*point));
    Shape::new(
        spans,
        (0..curve.breaks().len())
            .map(|index| index as f64)
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use crate::document::{Definition, Entry};

    use super::*;

    fn arch(rise: f64, polyline: bool) -> Entry {
        let points = [
            [5.0, 0.0, 0.0],
            [3.0, 4.0, rise],
            [-3.0, 4.0, 0.0],
            [-5.0, 0.0, 0.0],
        ]
        .map(Point)
        .to_vec();
        Entry::new(
            "",
            Definition::Series {
                points,
                closed: false,
                marks: Marks {
                    polyline,
                    ..Marks::default()
                },
            },
        )
    }

    #[test]
    fn a_series_is_smooth_unless_it_is_marked_as_a_polyline() {
        assert!(
            (arch(0.0, false).build().unwrap().length() - 5.0 * std::f64::consts::PI).abs() < 1e-9
        );
        assert!(
            (arch(0.0, true).build().unwrap().length() - 6.0 - 2.0 * 20f64.sqrt()).abs() < 1e-12
        );
    }

    #[test]
    fn a_series_in_space_passes_through_its_points_and_says_what_it_is() {
        let entry = arch(2.0, false);
        let curve = entry.build().unwrap();
        assert!(
            entry
                .points()
                .iter()
                .enumerate()
                .all(|(i, point)| curve.point(i as f64).distance(*point) < 1e-12)
        );
        assert!(entry.build_with_warnings().unwrap().1[0].contains("cubic spline"));
        assert!(arch(0.0, false).build_with_warnings().unwrap().1.is_empty());
    }
}
