//! Subpaths, and the pen that draws them.

use super::affine::{self, Affine};
use super::viewport::Frame;
use crate::Point;
use crate::document::{Definition, Entry, Segment};

/// Relative commands add up rounding errors. Points this close, as a share of the largest coordinate
/// so far, were meant to be one, and a piece between them would be a false corner.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// Lengths are found from squares, which overflow past this.
const MAX_COORDINATE: f64 = 1e150;

/// One subpath.
#[derive(Clone)]
pub(super) struct Outline {
    start: Point<3>,
    pub segments: Vec<Segment>,
    closed: bool,
}

impl Outline {
    fn for_each_point(&mut self, mut visit: impl FnMut(&mut Point<3>)) {
        visit(&mut self.start);
        for segment in &mut self.segments {
            match segment {
                Segment::Line { to } => visit(to),
                Segment::Bezier { controls, to, .. } => {
                    controls.iter_mut().chain([to]).for_each(&mut visit)
                }
                Segment::Arc { via, to, .. } => [via, to].into_iter().for_each(&mut visit),
            }
        }
    }

    pub fn transform(&mut self, map: Affine) {
        self.for_each_point(|point| *point = affine::apply(map, point.resized()).resized());
    }

    pub fn has_length(&mut self) -> bool {
        let (start, mut moves) = (self.start, false);
        self.for_each_point(|point| moves |= *point != start);
        moves
    }

    pub fn is_in_range(&mut self) -> bool {
        let mut in_range = true;
        self.for_each_point(|point| in_range &= point.0.iter().all(|x| x.abs() < MAX_COORDINATE));
        in_range
    }

    pub fn into_entry(self, name: String) -> Entry {
        Entry::new(
            name,
            Definition::Path {
                start: self.start,
                segments: self.segments,
                closed: self.closed,
            },
        )
    }
}

/// The tight box around the curves themselves.
pub(super) fn bounds<'a>(outlines: impl Iterator<Item = &'a Outline>) -> Frame {
    let boxes = outlines.map(|outline| {
        outline
            .clone()
            .into_entry(String::new())
            .build()
            .map_or([outline.start; 2], |curve| curve.bounds())
    });
    let [min, max] = Point::bounds(boxes.flatten()).unwrap_or_default();
    Frame {
        min: [min[0], min[1]],
        size: [max[0] - min[0], max[1] - min[1]],
    }
}

/// Collects the subpaths of one element, without their pieces of no length.
pub(super) struct Pen {
    outlines: Vec<Outline>,
    segments: Vec<Segment>,
    start: Point<2>,
    at: Point<2>,
    /// Whether the subpath has had a command that draws, even one of no length.
    is_down: bool,
    reach: f64,
}

impl Pen {
    pub fn new() -> Self {
        let (start, at) = (Point::ZERO, Point::ZERO);
        Self {
            outlines: Vec::new(),
            segments: Vec::new(),
            start,
            at,
            is_down: false,
            reach: 0.0,
        }
    }

    pub fn at(&self) -> Point<2> {
        self.at
    }

    pub fn is_at(&self, point: Point<2>) -> bool {
        (0..2).all(|axis| (point[axis] - self.at[axis]).abs() <= ROUNDING * self.reach)
    }

    pub fn move_to(&mut self, to: Point<2>) {
        self.end_subpath(false);
        self.start = to;
        self.advance(to);
    }

    pub fn line_to(&mut self, to: Point<2>) {
        self.is_down = true;
        if !self.is_at(to) {
            self.push(Segment::Line { to: to.resized() }, to);
        }
    }

    pub fn bezier_to(&mut self, controls: &[Point<2>], to: Point<2>) {
        self.is_down = true;
        if !(self.is_at(to) && controls.iter().all(|&control| self.is_at(control))) {
            let controls = controls.iter().map(|control| control.resized()).collect();
            self.push(
                Segment::Bezier {
                    controls,
                    to: to.resized(),
                    weights: None,
                },
                to,
            );
        }
    }

    pub fn arc_to(&mut self, via: Point<2>, to: Point<2>, sweep: f64) {
        self.is_down = true;
        self.push(
            Segment::Arc {
                via: via.resized(),
                to: to.resized(),
                sweep,
            },
            to,
        );
    }

    /// Closes the subpath. Whatever is drawn next starts a new one at the same start.
    pub fn close(&mut self) {
        // A second `Z` in a row closes nothing.
        self.is_down |= self
            .outlines
            .last()
            .is_none_or(|last| !last.closed || last.start != self.start.resized());
        self.end_subpath(true);
        self.at = self.start;
    }

    /// The subpaths, of which those with no length have no segments.
    pub fn finish(mut self) -> Vec<Outline> {
        self.end_subpath(false);
        self.outlines
    }

    fn push(&mut self, segment: Segment, to: Point<2>) {
        self.segments.push(segment);
        self.advance(to);
    }

    fn advance(&mut self, to: Point<2>) {
        self.at = to;
        self.reach = self
            .reach
            .max(to[0].abs())
            .max(to[1].abs())
            .min(MAX_COORDINATE);
    }

    fn end_subpath(&mut self, closed: bool) {
        if !std::mem::take(&mut self.is_down) {
            return;
        }
        let (start, returned) = (self.start.resized(), self.is_at(self.start));
        let mut segments = std::mem::take(&mut self.segments);
        match segments.last_mut().filter(|_| returned) {
            // Closing draws that line, and leaves one point to drag where there would be two.
            Some(Segment::Line { .. }) => drop(segments.pop()),
            Some(Segment::Bezier { to, .. } | Segment::Arc { to, .. }) => *to = start,
            None => {}
        }
        segments.shrink_to_fit();
        self.outlines.push(Outline {
            start,
            segments,
            closed: closed || returned,
        });
    }
}
