//! The same curve run backwards, or written as a path.

use super::{Definition, Entry, Segment};
use crate::Point;
use crate::curve::{AnyCurve, Curve, CurveError, Shape, with_shape, with_t_replaced};

/// The same curve from its end to its start. The chosen partition and start are parameters, so they are dropped.
pub(crate) fn reversed(entry: &Entry) -> Entry {
    let mut entry = Entry {
        start: None,
        chosen: None,
        ..entry.clone()
    };
    match &mut entry.definition {
        Definition::Bezier { points } => points.reverse(),
        Definition::Nurbs {
            points,
            knots,
            weights,
            ..
        } => {
            points.reverse();
            weights.iter_mut().for_each(|weights| weights.reverse());
            let sum = knots
                .first()
                .zip(knots.last())
                .map_or(0.0, |(first, last)| first + last);
            *knots = knots.iter().rev().map(|knot| sum - knot).collect();
        }
        Definition::Formula { x, y, z, range, .. } => {
            [x, y]
                .into_iter()
                .chain(z)
                .for_each(|formula| *formula = with_t_negated(formula));
            *range = [0.0 - range[1], 0.0 - range[0]];
        }
        Definition::Path {
            start,
            segments,
            closed,
        } => {
            let first = *start;
            if *closed
                && segments
                    .last_mut()
                    .is_some_and(|last| *last.end_mut() != first)
            {
                segments.push(Segment::Line { to: first });
            }
            for segment in segments.iter_mut() {
                std::mem::swap(start, segment.end_mut());
                if let Segment::Bezier {
                    controls, weights, ..
                } = segment
                {
                    controls.reverse();
                    weights.iter_mut().for_each(|weights| weights.reverse());
                }
            }
            segments.reverse();
            segments.pop_if(|last| *closed && matches!(last, Segment::Line { .. }));
        }
        Definition::Series { points, marks, .. } => {
            points.reverse();
            let last = points.len().saturating_sub(1);
            let mirror = |index: &mut usize| *index = last.checked_sub(*index).unwrap_or(*index);
            for indices in [&mut marks.corners, &mut marks.smooth] {
                indices.iter_mut().for_each(mirror);
                indices.reverse();
            }
            for (index, angle) in &mut marks.tangents {
                mirror(index);
                *angle -= std::f64::consts::PI.copysign(*angle);
            }
            marks.tangents.reverse();
        }
    }
    entry
}

/// Puts `(-t)` for each `t` that is a whole name, and `t` for each `(-t)`, so that reversing twice adds nothing.
fn with_t_negated(formula: &str) -> String {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let negated = with_t_replaced(formula, "(-t)");
    let mut parts = negated.split("(-(-t))");
    let first = parts.next().unwrap_or_default().to_owned();
    // After a name the outer brackets are a function's own, as in exp(-t).
    parts.fold(first, |text, rest| {
        let t = if text.trim_end().ends_with(in_name) || rest.starts_with(in_name) {
            "(t)"
        } else {
            "t"
        };
        text + t + rest
    })
}

/// The same curve as a path. A NURBS gives its exact rational pieces, and a formula the pieces that are fitted to it.
pub(super) fn as_path(entry: &Entry) -> Result<Entry, CurveError> {
    if matches!(entry.definition, Definition::Path { .. }) {
        return Ok(entry.clone());
    }
    Ok(path_of(entry, &entry.build()?))
}

/// The pieces of `curve`, which is built from `entry`, as a path.
pub(crate) fn path_of(entry: &Entry, curve: &AnyCurve) -> Entry {
    let definition = with_shape!(curve, shape => pieces(shape, curve.is_closed()));
    Entry {
        hidden: entry.hidden,
        overrides: entry.overrides.clone(),
        as_is: entry.as_is,
        id: entry.id,
        pins: entry.pins.clone(),
        spatial: curve.dimension() == 3,
        ..Entry::new(entry.name.clone(), definition)
    }
}

fn pieces<const D: usize>(shape: &Shape<D>, closed: bool) -> Definition {
    let placed = |point: &Point<D>| shape.to_world(*point).resized::<3>();
    let start = placed(&shape.spans()[0].points[0]);
    let segments = shape.spans().iter().map(|span| match span.degree() {
        1 => Segment::Line {
            to: placed(&span.points[1]),
        },
        degree => Segment::Bezier {
            controls: span.points[1..degree].iter().map(placed).collect(),
            to: placed(&span.points[degree]),
            weights: span.is_rational().then(|| span.weights.clone()),
        },
    });
    Definition::path(start, segments.collect(), closed)
}

impl Entry {
    /// The spans of `shape` as a path.
    pub fn of_shape<const D: usize>(name: &str, shape: &Shape<D>) -> Self {
        Self {
            spatial: D == 3,
            ..Self::new(name, pieces(shape, shape.is_closed()))
        }
    }
}

impl Segment {
    pub fn end(&self) -> Point<3> {
        match self {
            Self::Line { to } | Self::Bezier { to, .. } | Self::Arc { to, .. } => *to,
        }
    }

    /// The degree of its Bézier spans.
    pub fn degree(&self) -> usize {
        self.points().count()
    }

    pub fn end_mut(&mut self) -> &mut Point<3> {
        match self {
            Self::Line { to } | Self::Bezier { to, .. } | Self::Arc { to, .. } => to,
        }
    }
}

impl Definition {
    /// A path whose last piece, if it is `closed`, is taken to end at `start`.
    pub fn path(start: Point<3>, mut segments: Vec<Segment>, closed: bool) -> Self {
        // Closing draws a last line, and leaves one point to drag where there would be two.
        if closed
            && segments
                .pop_if(|last| matches!(last, Segment::Line { .. }))
                .is_none()
            && let Some(last) = segments.last_mut()
        {
            *last.end_mut() = start;
        }
        Self::Path {
            start,
            segments,
            closed,
        }
    }
}

/// The diagonal of the box round some points.
pub(crate) fn extent(points: impl IntoIterator<Item = Point<3>>) -> f64 {
    Point::bounds(points).map_or(0.0, |[low, high]| low.distance(high))
}
