//! A curve's points, what each is for, and the lines that tie them together.

use super::piece::point_count;
use crate::Point;
use crate::document::{Definition, Entry, Segment};

/// Points closer than this share of the curve's size are one point, as the ends of a loop read from a file are.
const SAME_POINT: f64 = 1e-9;

/// What a point does for its curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The curve starts, ends or passes from one piece to the next here.
    Node,
    /// It pulls the curve towards itself.
    Control,
    /// The middle of an arc.
    ArcMiddle,
}

/// The editable points of one curve.
#[derive(Clone, Debug, Default)]
pub(crate) struct Skeleton {
    pub points: Vec<Point<3>>,
    pub roles: Vec<Role>,
    /// The control polygon, as runs of point numbers.
    pub legs: Vec<std::ops::Range<usize>>,
    /// Pairs of a node and a handle that it carries along.
    pub handles: Vec<[usize; 2]>,
    /// How many points at the end repeat those at the start, to close the curve.
    pub overlap: usize,
    /// Whether the points are a series, which lie on the curve and often close together.
    pub series: bool,
}

impl Skeleton {
    pub(crate) fn of(entry: &Entry) -> Self {
        let points = entry.points();
        let count = points.len();
        let mut skeleton = Self {
            roles: vec![Role::Node; count],
            points,
            ..Self::default()
        };
        let mut longest_overlap = 1;
        match &entry.definition {
            Definition::Bezier { .. } => skeleton.add_polygon(0..count),
            Definition::Nurbs { degree, .. } => {
                skeleton.add_polygon(0..count);
                longest_overlap = *degree;
            }
            Definition::Path { segments, .. } => skeleton.add_segments(segments),
            Definition::Series { .. } => skeleton.series = true,
            Definition::Formula { .. } => {}
        }
        skeleton.overlap = overlap(&skeleton.points, longest_overlap);
        skeleton
    }

    /// The point that lies on `index` because the curve is closed there.
    pub(crate) fn twin(&self, index: usize) -> Option<usize> {
        let period = self.points.len() - self.overlap;
        if index < self.overlap {
            Some(index + period)
        } else {
            (period..self.points.len())
                .contains(&index)
                .then(|| index - period)
        }
    }

    fn add_polygon(&mut self, run: std::ops::Range<usize>) {
        if run.len() > 2 {
            self.roles[run.start + 1..run.end - 1].fill(Role::Control);
            self.legs.push(run);
        }
    }

    fn add_segments(&mut self, segments: &[Segment]) {
        let mut from = 0;
        for segment in segments {
            let to = from + point_count(segment);
            match segment {
                Segment::Arc { .. } => self.roles[from + 1] = Role::ArcMiddle,
                Segment::Bezier { controls, .. } if controls.len() == 2 => {
                    self.roles[from + 1..to].fill(Role::Control);
                    self.legs.extend([from..from + 2, to - 1..to + 1]);
                }
                Segment::Bezier { .. } | Segment::Line { .. } => self.add_polygon(from..to + 1),
            }
            // A quadratic's one control point belongs to neither end.
            if to - from > 2 {
                self.handles.extend([[from, from + 1], [to, to - 1]]);
            }
            from = to;
        }
    }
}

/// A periodic spline repeats as many points as its degree, and any other closed curve just one.
fn overlap(points: &[Point<3>], longest: usize) -> usize {
    let size = points
        .iter()
        .map(|point| point.distance(points[0]))
        .fold(0.0, f64::max);
    let repeats = |count: &usize| {
        points.len() >= count.saturating_mul(2).max(3)
            && points
                .iter()
                .zip(&points[points.len() - count..])
                .all(|(a, b)| a.distance(*b) <= SAME_POINT * size)
    };
    [longest, 1].into_iter().find(repeats).unwrap_or(0)
}
