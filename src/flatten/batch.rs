//! The method `fast` on many sections of [pieces](Piece) at once.
//!
//! A real outline has a dozen short pieces with a few segments on each. Taken one section at a time, the work would be
//! a chain of steps that each wait for the one before. So each step here runs over all the pieces before the next
//! begins: tabulate the regulator, count the nodes, place them, and measure the segments.

use std::ops::Range;

use super::Polyline;
use super::fast::MARGIN;
use super::piece::{Form, Piece, Regulator, error_across, lesser, with_form, within};
use super::run::{LANES, group, rounding};
use crate::Point;
use crate::curve::Shape;
use crate::numeric::vector::{Arch, vectorised};

/// The cells in a block, and the nodes that are placed at a time: one vector of single precision with AVX2.
const CELLS: usize = 8;

/// A piece gets a block for about this many segments, up to [`ENOUGH_BLOCKS`].
const STEPS_PER_BLOCK: f64 = 12.0;

/// A cubic's regulator has at most a few humps, which this many blocks follow closely enough that few segments fail.
const ENOUGH_BLOCKS: f64 = 4.0;

/// Single precision places this many nodes in a block to 10⁻⁴ of a step.
const MOST_STEPS_PER_BLOCK: f64 = 1000.0;

/// The least weight of a cell, which keeps its reciprocal finite on a straight piece.
const LEAST_WEIGHT: f32 = 1e-12;

/// Room past the last node, for the surplus of a vector.
const PADDING: usize = CELLS + LANES + 1;

/// A part of a piece, with its regulator in equal cells. A weight is a number of segments.
#[derive(Clone, Copy, Default)]
struct Block {
    /// The weight of the cells before each.
    before: [f32; CELLS],
    /// One over each cell's weight.
    lightness: [f32; CELLS],
    weight: f64,
    /// The curve's parameter at its ends.
    range: [f64; 2],
    /// Its first node, and how many it has.
    first: usize,
    count: usize,
    /// The weight before its first node, and from one node to the next.
    lead: f64,
    step: f64,
}

/// Where a section starts.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// Its first piece, and that piece's place among the curve's spans.
    pub piece: usize,
    span: usize,
    /// Its first node. Until the nodes are counted, only those that start a line are counted in.
    pub node: usize,
    /// How many stretches come before it.
    stretches: usize,
    starts_with_line: bool,
}

/// Curved pieces in a row, between corners or lines.
///
/// A segment that spans a line can run on into a curve until that is a tolerance away from the line. That is half a step,
/// since a parabola is as far from its tangent over h/2 as from its chord over h. So the nodes are shared evenly over each
/// stretch, which begins and ends at a node or half a step from one.
struct Stretch {
    curves: Range<usize>,
    /// The steps from its start to its first node, and from its end to the next node: 0 or ½.
    lead: f64,
    trail: f64,
    /// How many sections start with a line before it, each with a node of its own.
    lines: usize,
}

/// A curved piece, and what it has been given.
struct Curved {
    piece: usize,
    ends_section: bool,
    blocks: Range<usize>,
    nodes: Range<usize>,
}

/// Lines are sorted from curves once, as they are added. The later steps then have few branches that a CPU cannot predict.
#[derive(Default)]
pub(super) struct Batch {
    pub pieces: Vec<Piece>,
    /// The start of each section and, once the nodes are counted, the end of the last.
    pub corners: Vec<Corner>,
    stretches: Vec<Stretch>,
    curves: Vec<Curved>,
    blocks: Vec<Block>,
    /// How many sections start with a line.
    lines: usize,
    /// The corners at which a line starts a section of several pieces.
    leading_lines: Vec<usize>,
    /// How many nodes the stretches before each one have.
    counted: Vec<usize>,
    /// The piece and the node at which each segment starts that runs on into another piece.
    crossings: Vec<(usize, usize)>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.corners.clear();
        self.stretches.clear();
        self.curves.clear();
        self.leading_lines.clear();
        self.lines = 0;
    }

    /// Adds the section that follows the last, if all its spans have a form.
    #[inline(always)]
    pub fn add<const D: usize>(&mut self, shape: &Shape<D>, spans: Range<usize>) -> bool {
        let first = self.pieces.len();
        if !Piece::add_all(shape, spans.clone(), &mut self.pieces) {
            return false;
        }
        let (end, starts_with_line) = (self.pieces.len(), self.pieces[first].is_line());
        if starts_with_line && first + 1 < end {
            self.leading_lines.push(self.corners.len());
        }
        self.corners.push(Corner { piece: first, span: spans.start, node: self.lines, stretches: self.stretches.len(), starts_with_line });
        self.lines += usize::from(starts_with_line);
        let mut piece = first;
        while piece < end {
            let (from, curve) = (piece, self.curves.len());
            while piece < end && !self.pieces[piece].is_line() {
                self.curves.push(Curved { piece, ends_section: piece + 1 == end, blocks: 0..0, nodes: 0..0 });
                piece += 1;
            }
            if piece > from {
                let half = |at_line: bool| 0.5 * f64::from(u8::from(at_line));
                self.stretches.push(Stretch { curves: curve..self.curves.len(), lead: half(from > first), trail: half(piece < end), lines: self.lines });
            }
            piece += 1;
        }
        true
    }

    /// Adds the sections' segments to `polyline`, each with its error or [`UNMEASURED`](super::piece::UNMEASURED).
    /// Returns whether all are within the tolerance, or `None` if there would be more than `most`.
    pub fn place<const D: usize>(
        &mut self,
        shape: &Shape<D>,
        tolerance: f64,
        most: usize,
        arch: Arch,
        polyline: &mut Polyline<D>,
    ) -> Option<bool> {
        vectorised(
            arch,
            #[inline(always)]
            || {
                let first = polyline.errors.len();
                self.tabulate(tolerance);
                let last = self.count_nodes(first);
                if last > most {
                    return None;
                }
                polyline.t.resize(last + PADDING, 0.0);
                polyline.points.resize(last + PADDING, Point::ZERO);
                polyline.errors.resize(last + PADDING, 0.0);
                self.place_nodes(shape, &mut polyline.t);
                self.measure(shape, polyline);
                polyline.t.truncate(last + 1);
                polyline.points.truncate(last + 1);
                polyline.errors.truncate(last);
                let fits = |all: bool, error: &f64| all & (0.0 <= *error) & (*error <= tolerance);
                Some(polyline.errors[first..].iter().fold(true, fits))
            },
        )
    }

    #[inline(always)]
    fn tabulate(&mut self, tolerance: f64) {
        let scale = 1.0 / tolerance;
        self.blocks.clear();
        for curved in &mut self.curves {
            let (piece, first) = (&self.pieces[curved.piece], self.blocks.len());
            with_form!(piece, form => add_blocks(piece, form, scale, &mut self.blocks));
            curved.blocks = first..self.blocks.len();
        }
        for block in &mut self.blocks {
            block.sum_up();
        }
    }

    /// Shares out the nodes from `first` on, and returns the last.
    #[inline(always)]
    fn count_nodes(&mut self, first: usize) -> usize {
        let mut counted = first;
        self.counted.clear();
        for stretch in &self.stretches {
            self.counted.push(counted);
            let curves = &mut self.curves[stretch.curves.clone()];
            counted += stretch.count_nodes(curves, &mut self.blocks, counted + stretch.lines);
        }
        self.counted.push(counted);
        let last = self.corners[self.corners.len() - 1];
        self.corners.push(Corner { piece: self.pieces.len(), span: last.span + self.pieces.len() - last.piece, node: self.lines, stretches: self.stretches.len(), starts_with_line: false });
        for corner in &mut self.corners {
            corner.node += self.counted[corner.stretches];
        }
        // Each is written, and kept only if it is a crossing, which saves a branch.
        self.crossings.resize(self.curves.len(), (0, 0));
        let mut kept = 0;
        for curved in &self.curves {
            self.crossings[kept] = (curved.piece, curved.nodes.end.wrapping_sub(1));
            kept += usize::from(!curved.ends_section & (curved.nodes.start < curved.nodes.end));
        }
        self.crossings.truncate(kept);
        let leading = self.leading_lines.iter().map(|corner| self.corners[*corner]);
        self.crossings.extend(leading.map(|corner| (corner.piece, corner.node)));
        counted + self.lines
    }

    /// The share of a block that lies before a given weight is the mean of its cells' shares, each of which is clamped.
    /// So no node has to look for its cell.
    #[inline(always)]
    fn place_nodes<const D: usize>(&self, shape: &Shape<D>, t: &mut [f64]) {
        for block in &self.blocks {
            let [from, to] = block.range;
            let (width, step) = ((to - from) * (1.0 / CELLS as f64), block.step as f32);
            let mut done = 0;
            loop {
                let lead = (block.lead + f64::from(done as i32) * block.step) as f32;
                let (mut weights, mut cells) = ([0.0; CELLS], [0.0_f32; CELLS]);
                for (lane, weight) in weights.iter_mut().enumerate() {
                    *weight = lead + lane as f32 * step;
                }
                for cell in 0..CELLS {
                    for lane in 0..CELLS {
                        cells[lane] += within(
                            (weights[lane] - block.before[cell]) * block.lightness[cell],
                            [0.0, 1.0],
                        );
                    }
                }
                for (t, cells) in t[block.first + done..][..CELLS].iter_mut().zip(cells) {
                    *t = lesser(from + width * f64::from(cells), to);
                }
                done += CELLS;
                if done >= block.count {
                    break;
                }
            }
        }
        for corner in &self.corners {
            t[corner.node] = shape.breaks()[corner.span];
        }
    }

    #[inline(always)]
    fn measure<const D: usize>(&self, shape: &Shape<D>, polyline: &mut Polyline<D>) {
        let (origin, rounding) = (shape.to_world(Point::ZERO).resized::<2>(), rounding(shape));
        for curved in &self.curves {
            let piece = &self.pieces[curved.piece];
            with_form!(piece, form => measure_piece(*piece, *form, curved.nodes.clone(), origin, rounding, polyline));
        }
        for corner in &self.corners {
            polyline.points[corner.node] = shape.joint(corner.span);
            let error = &mut polyline.errors[corner.node];
            *error = if corner.starts_with_line { 0.0 } else { *error };
        }
        for &(piece, node) in &self.crossings {
            polyline.errors[node] = error_across(
                &self.pieces[piece..],
                polyline.t[node],
                polyline.t[node + 1],
                rounding,
            );
        }
    }
}

impl Stretch {
    /// Gives its blocks their nodes from `first` on, and returns how many. With m nodes its weight is m + lead − trail steps.
    #[inline(always)]
    fn count_nodes(&self, curves: &mut [Curved], blocks: &mut [Block], first: usize) -> usize {
        let (lead, trail) = (self.lead, self.trail);
        let own = &mut blocks[curves[0].blocks.start..curves[curves.len() - 1].blocks.end];
        let total: f64 = own.iter().map(|block| block.weight).sum();
        let count = (MARGIN * total + 1.0 - lead + trail) as i32;
        let steps = f64::from(count) + lead - trail;
        let (step, rate) = (total / steps, steps / total);
        let (mut before, mut placed) = (0.0, 0);
        for block in own {
            (block.lead, block.step) = ((f64::from(placed) + lead) * step - before, step);
            before += block.weight;
            // At the stretch's end this is count + 1 − trail, so the last block takes all that are left.
            let next = ((before * rate - lead + 1.0) as i32).min(count);
            (block.first, block.count) = (first + placed as usize, (next - placed) as usize);
            placed = next;
        }
        for curved in curves {
            let last = &blocks[curved.blocks.end - 1];
            curved.nodes = blocks[curved.blocks.start].first..last.first + last.count;
        }
        placed as usize
    }
}

#[inline(always)]
fn add_blocks(piece: &Piece, form: &impl Form, scale: f64, blocks: &mut Vec<Block>) {
    // Wang's bound: a step h strays at most |p″|·h²/8. Most pieces need one block, and then nothing waits for a root.
    let (steps_to_the_fourth, regulator) = (
        form.squared_bend() * (0.0625 * scale * scale),
        form.regulator(scale),
    );
    if steps_to_the_fourth < STEPS_PER_BLOCK.powi(4) {
        return blocks.push(block(&regulator, 0.0, 1.0, [piece.start, piece.end]));
    }
    let steps = steps_to_the_fourth.sqrt().sqrt();
    let count = (lesser(steps / STEPS_PER_BLOCK, ENOUGH_BLOCKS - 1.0)
        + steps * (1.0 / MOST_STEPS_PER_BLOCK)) as i32
        + 1;
    let share = 1.0 / f64::from(count);
    let mut from = piece.start;
    for index in 1..=count {
        let to = if index == count {
            piece.end
        } else {
            piece.start + (piece.end - piece.start) * (f64::from(index) * share)
        };
        blocks.push(block(
            &regulator,
            (index - 1) as f32 * share as f32,
            share as f32,
            [from, to],
        ));
        from = to;
    }
}

/// The block that covers `width` of its piece from `u`, by the midpoint rule.
#[inline(always)]
fn block(regulator: &impl Regulator, u: f32, width: f32, range: [f64; 2]) -> Block {
    let (cell, mut block) = (
        width * (1.0 / CELLS as f32),
        Block {
            range,
            ..Block::default()
        },
    );
    for lane in 0..CELLS {
        block.before[lane] = cell * regulator(u + cell * (lane as f32 + 0.5)) + LEAST_WEIGHT;
    }
    block
}

impl Block {
    /// Turns the cells' own weights, which `before` holds at first, into their sums and their reciprocals.
    #[inline(always)]
    fn sum_up(&mut self) {
        let (weights, mut sum) = (self.before, 0.0);
        for (lightness, weight) in self.lightness.iter_mut().zip(weights) {
            *lightness = 1.0 / weight;
        }
        for (before, weight) in self.before.iter_mut().zip(weights) {
            *before = sum;
            sum += weight;
        }
        self.weight = f64::from(sum);
    }
}

/// Sets the points of `nodes`, and the errors of the segments that start at them as if all lay in this piece. It may
/// spoil some beyond them.
#[inline(always)]
fn measure_piece<const D: usize>(
    piece: Piece,
    form: impl Form,
    nodes: Range<usize>,
    origin: Point<2>,
    rounding: f64,
    polyline: &mut Polyline<D>,
) {
    let mut first = nodes.start;
    while first < nodes.end {
        let (from, to) = (group(&polyline.t[first..]), group(&polyline.t[first + 1..]));
        let (mut errors, mut x, mut y) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let u = piece.u(from[lane]);
            errors[lane] = form.error(u, piece.u(to[lane]), rounding);
            [x[lane], y[lane]] = (form.point(u) + origin).0;
        }
        polyline.errors[first..first + LANES].copy_from_slice(&errors);
        for (lane, point) in polyline.points[first..first + LANES].iter_mut().enumerate() {
            *point = Point([x[lane], y[lane]]).resized();
        }
        first += LANES;
    }
}
