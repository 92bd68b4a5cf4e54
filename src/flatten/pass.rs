//! One pass of a method over a curve's sections, each by the quickest way that it allows.

use std::ops::Range;

use super::batch::Batch;
use super::bracket::Bracket;
use super::minimal::{Greedy, even_out};
use super::piece::{Kind, Piece};
use super::run::{Lone, Run};
use super::search::Search;
use super::section::{AnySection, Nodes, Section};
use super::survey::Survey;
use super::{FlattenError, Polyline, corners, fast};
use crate::Point;
use crate::curve::Shape;
use crate::numeric::vector::Arch;

/// A first segment is guessed at one part in this many of its section, or at one span if that is less.
const FIRST_GUESS: usize = 32;

/// The errors are evened out across at most this many of a section's last inflections. Across more, they seldom settle.
const EVENED_INFLECTIONS: usize = 2;

/// What a pass does on each section.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placing {
    Fast,
    Greedy,
    Even,
}

/// What is kept from one curve to the next, to save allocations.
#[derive(Default)]
pub(super) struct Memory<const D: usize> {
    corners: Vec<usize>,
    batch: Batch,
    nodes: Nodes,
    scratch: [Nodes; 3],
    points: Vec<Point<D>>,
    survey: Survey,
    search: Search<D>,
}

pub(super) struct Pass<'a, const D: usize> {
    pub shape: &'a Shape<D>,
    pub general: AnySection<'a, D>,
    /// Its limit of segments is that of the whole curve.
    pub greedy: Greedy<'a>,
    pub corner_angle: Option<f64>,
    pub arch: Arch,
    pub memory: &'a mut Memory<D>,
    pub polyline: &'a mut Polyline<D>,
}

impl<const D: usize> Pass<'_, D> {
    pub fn run(&mut self, placing: Placing) -> Result<(), FlattenError> {
        let shape = self.shape;
        self.polyline.t.clear();
        self.polyline.points.clear();
        self.polyline.errors.clear();
        self.polyline.t.push(shape.breaks()[0]);
        self.polyline.points.push(shape.joint(0));
        corners::find(shape, self.corner_angle, &mut self.memory.corners);
        let mut done = 0;
        while let rest @ &[from, to, ..] = &self.memory.corners[done..] {
            let taken = if placing == Placing::Fast {
                self.memory.batch.take(shape, rest)
            } else {
                0
            };
            if taken > 0 {
                self.add_batch()?;
            } else {
                self.add_section(from..to, placing)?;
            }
            done += taken.max(1);
        }
        Ok(())
    }

    /// The walk for the next section, which may use the segments that are left.
    fn next_walk<'a>(
        greedy: &Greedy<'a>,
        polyline: &Polyline<D>,
    ) -> Result<Greedy<'a>, FlattenError> {
        match greedy.most.saturating_sub(polyline.errors.len()) {
            0 => Err(greedy.too_many()),
            most => Ok(Greedy { most, ..*greedy }),
        }
    }

    fn add_section(&mut self, spans: Range<usize>, placing: Placing) -> Result<(), FlattenError> {
        let (shape, greedy) = (self.shape, Self::next_walk(&self.greedy, self.polyline)?);
        let (range, end) = (corners::range(shape, &spans), shape.joint(spans.end));
        let Memory {
            batch,
            nodes,
            scratch,
            survey,
            search,
            ..
        } = self.memory;
        if spans.len() == 1 && shape.spans()[spans.start].degree() == 1 {
            self.polyline.t.push(range[1]);
            self.polyline.errors.push(0.0);
            self.polyline.points.push(end);
            return Ok(());
        }
        if placing == Placing::Fast {
            fast::place(&mut self.general, range, &greedy, nodes, scratch)?;
            append(&self.general, nodes, end, self.polyline);
            return Ok(());
        }
        survey.look_at(
            shape,
            spans.clone(),
            self.corner_angle.is_some(),
            greedy.tolerance,
        );
        let (pieces, [_, scratch @ ..]) = (&mut batch.pieces, scratch);
        let fewest = Fewest {
            shape,
            spans: spans.len(),
            range,
            end,
            greedy,
            placing,
            nodes,
            scratch,
            survey,
            search,
        };
        pieces.clear();
        if !Piece::add_all(shape, spans, pieces) {
            return fewest.add(&mut self.general, self.polyline);
        }
        let mut run = Run::new(&mut self.general, pieces, self.arch);
        match pieces[..] {
            [
                piece @ Piece {
                    kind: Kind::Cubic(form),
                    ..
                },
            ] => fewest.add(&mut Lone { run, piece, form }, self.polyline),
            _ => fewest.add(&mut run, self.polyline),
        }
    }

    fn add_batch(&mut self) -> Result<(), FlattenError> {
        let (batch, greedy) = (&mut self.memory.batch, &self.greedy);
        if greedy.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        let fits = batch.place(
            self.shape,
            greedy.tolerance,
            greedy.most,
            self.arch,
            self.polyline,
        );
        if !fits.ok_or_else(|| greedy.too_many())? {
            self.mend_batch()?;
        }
        Ok(())
    }

    /// Replaces the segments of each section in which some failed. It works backwards, so the others stay in place.
    #[inline(never)]
    fn mend_batch(&mut self) -> Result<(), FlattenError> {
        let Memory {
            batch,
            nodes,
            scratch,
            points,
            ..
        } = self.memory;
        let (polyline, tolerance) = (&mut *self.polyline, self.greedy.tolerance);
        let (mut end, mut corners) = (polyline.errors.len(), &batch.corners[..]);
        let first = corners[0].node;
        while let Some(failed) = polyline.errors[first..end]
            .iter()
            .rposition(|error| !(0.0..=tolerance).contains(error))
        {
            let index = corners.partition_point(|corner| corner.node <= first + failed);
            let (from, to) = (corners[index - 1], corners[index]);
            (end, corners) = (from.node, &corners[..index]);
            nodes.t.clear();
            nodes.t.extend_from_slice(&polyline.t[from.node..=to.node]);
            nodes.values.clear();
            nodes
                .values
                .extend_from_slice(&polyline.errors[from.node..to.node]);
            self.general.measure_unknown(nodes);
            let mut run = Run::new(
                &mut self.general,
                &batch.pieces[from.piece..to.piece],
                self.arch,
            );
            fast::mend(&mut run, &self.greedy, nodes, scratch)?;
            let inner = &nodes.t[1..nodes.values.len()];
            points.clear();
            run.points(inner, points);
            replace(&mut polyline.t, from.node + 1..to.node, inner);
            replace(&mut polyline.points, from.node + 1..to.node, points);
            replace(&mut polyline.errors, from.node..to.node, &nodes.values);
        }
        if polyline.errors.len() > self.greedy.most {
            return Err(self.greedy.too_many());
        }
        Ok(())
    }
}

/// What `splice` does, in two plain copies.
fn replace<T: Copy + Default>(values: &mut Vec<T>, old: Range<usize>, new: &[T]) {
    let (length, end) = (values.len(), old.start + new.len());
    if end != old.end {
        values.resize(length.max(length + end - old.end), T::default());
        values.copy_within(old.end..length, end);
        values.truncate(length + end - old.end);
    }
    values[old.start..end].copy_from_slice(new);
}

/// What it takes to find the fewest segments for one section.
struct Fewest<'a, const D: usize> {
    shape: &'a Shape<D>,
    spans: usize,
    range: [f64; 2],
    end: Point<D>,
    greedy: Greedy<'a>,
    placing: Placing,
    nodes: &'a mut Nodes,
    scratch: &'a mut [Nodes; 2],
    survey: &'a mut Survey,
    search: &'a mut Search<D>,
}

impl<const D: usize> Fewest<'_, D> {
    /// Adds the greedy walk's segments, and replaces them if they show a tangle through which the search finds fewer.
    fn add(
        mut self,
        section: &mut impl Section<D>,
        polyline: &mut Polyline<D>,
    ) -> Result<(), FlattenError> {
        let ([start, end], tolerance, first) =
            (self.range, self.greedy.tolerance, polyline.errors.len());
        self.survey
            .find_shortcuts(self.shape, section, self.range, tolerance);
        let shortcuts = &self.survey.shortcuts;
        let bracket = Bracket {
            range: self.range,
            spans: self.spans,
            tolerance,
            most: self.greedy.most,
        };
        // The search for the least error works where a count is about to change, which no bracket settles.
        if self.placing == Placing::Even
            && shortcuts.is_empty()
            && self.survey.tangles.is_empty()
            && bracket.settle(section, self.nodes, self.scratch)
        {
            append(section, self.nodes, self.end, polyline);
        } else {
            self.nodes.start_at(start);
            let guess = (end - start) / FIRST_GUESS.max(self.spans) as f64;
            self.greedy
                .walk_past(section, [end; 2], guess, shortcuts, self.nodes)?;
            self.finish(section, polyline);
        }
        if self.nodes.values.len() == 1 {
            return Ok(());
        }
        self.survey
            .look_along(&self.nodes.t, &polyline.points[first..], tolerance);
        if !self.survey.tangles.is_empty()
            && self
                .search
                .improve(self.shape, section, &self.greedy, self.survey, self.nodes)?
        {
            polyline.t.truncate(first + 1);
            polyline.points.truncate(first + 1);
            polyline.errors.truncate(first);
            self.finish(section, polyline);
        }
        Ok(())
    }

    fn finish(&mut self, section: &mut impl Section<D>, polyline: &mut Polyline<D>) {
        if self.placing == Placing::Even {
            let before = self.survey.shortcuts.iter().nth_back(EVENED_INFLECTIONS);
            let from = before.map_or(self.range[0], |shortcut| shortcut.to);
            even_out(
                section,
                self.greedy.tolerance,
                from,
                self.nodes,
                self.scratch,
            );
        }
        append(section, self.nodes, self.end, polyline);
    }
}

/// Adds a section's segments to the polyline. Its `end` is a corner or the curve's end, which are given exactly.
fn append<const D: usize>(
    section: &impl Section<D>,
    nodes: &Nodes,
    end: Point<D>,
    polyline: &mut Polyline<D>,
) {
    polyline.t.extend_from_slice(&nodes.t[1..]);
    polyline.errors.extend_from_slice(&nodes.values);
    section.points(&nodes.t[1..nodes.values.len()], &mut polyline.points);
    polyline.points.push(end);
}
