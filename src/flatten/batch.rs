//! The method `fast` on many sections of [pieces](Piece) at once.
//!
//! A real outline has a dozen short pieces with a few segments on each. Taken one section at a time, the work would be
//! a chain of steps that each wait for the one before. So each step here runs over all the pieces before the next
//! begins: tabulate the regulator, count the nodes, place them, and measure the segments.

use std::ops::Range;

use super::Polyline;
use super::fast::MARGIN;
use super::piece::{Form, Piece, Regulator, error_across, lesser, with_form, within};
use super::run::{LANES, rounding};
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

/// A batch has about this many pieces, which stay in the CPU's nearest cache from one step to the next.
const PIECES: usize = 96;

/// Adding this and dropping the fraction rounds up, to within a rounding, and leaves 0 as it is.
const ALMOST_ONE: f64 = 1.0 - 1e-12;

/// Room past the last node, for the surplus of a vector.
const PADDING: usize = CELLS + LANES + 1;

/// A part of a piece, with its regulator in equal cells. A weight is a number of segments.
#[derive(Clone, Copy, Default)]
struct Block {
    /// The weight of the cells before each.
    before: [f32; CELLS],
    /// One over each cell's weight.
    lightness: [f32; CELLS],
    /// The curve's parameter at its ends.
    range: [f64; 2],
    stretch: usize,
    /// The weight of its stretch up to its start, and up to its end.
    weights: [f64; 2],
    /// Its first node, and the node after its last.
    nodes: [usize; 2],
}

/// Where a section starts.
#[derive(Clone, Copy, Default)]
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
#[derive(Clone, Copy, Default)]
struct Stretch {
    /// The steps from its start to its first node, and from its end to the next node: 0 or ½.
    lead: f64,
    trail: f64,
    /// How many sections start with a line before it, each with a node of its own.
    lines: usize,
    weight: f64,
    /// Its first node, and how many it has.
    first: usize,
    count: f64,
    /// The weight from one node to the next, and its reciprocal.
    step: f64,
    rate: f64,
}

/// A curved piece.
#[derive(Clone, Copy, Default)]
struct Curved {
    piece: usize,
    stretch: usize,
    ends_section: bool,
    /// Its first block and its last.
    blocks: [usize; 2],
}

/// Lines are sorted from curves once, as they are added. The later steps then have few branches that a CPU cannot predict.
#[derive(Default)]
pub(super) struct Batch {
    pub pieces: Vec<Piece>,
    /// The start of each section, and the end of the last.
    pub corners: Vec<Corner>,
    stretches: Vec<Stretch>,
    curves: Vec<Curved>,
    blocks: Vec<Block>,
    /// The piece and the node at which each segment starts that runs on into another piece.
    crossings: Vec<(usize, usize)>,
}

impl Batch {
    /// Takes sections from the front of `corners`, which are those of [`find`](super::corners::find), for as long as all
    /// their spans have a form. Returns how many it took.
    #[inline(always)]
    pub fn take<const D: usize>(&mut self, shape: &Shape<D>, corners: &[usize]) -> usize {
        let first = corners[0];
        let within = |corners: &[usize], pieces: usize| {
            corners[1..].partition_point(|corner| *corner <= first + pieces)
        };
        let wanted = within(&corners[..corners.len().min(PIECES)], PIECES).max(1);
        self.pieces.clear();
        let is_whole = Piece::add_all(shape, first..corners[wanted], &mut self.pieces);
        let taken = if is_whole {
            wanted
        } else {
            within(&corners[..=wanted], self.pieces.len())
        };
        self.pieces.truncate(corners[taken] - first);
        self.sort_pieces(&corners[..=taken]);
        taken
    }

    /// Lists the corners, the curved pieces and their stretches. Each entry is written, and kept only if it applies.
    #[inline(always)]
    fn sort_pieces(&mut self, spans: &[usize]) {
        let (count, first) = (self.pieces.len(), spans[0]);
        self.corners.resize(spans.len(), Corner::default());
        self.curves.resize(count + 1, Curved::default());
        self.stretches.clear();
        self.stretches.resize(count + 1, Stretch::default());
        let (mut section, mut curves, mut stretches, mut lines) = (0, 0, 0, 0);
        let (mut is_corner, mut is_in_stretch) = (true, false);
        for (piece, own) in self.pieces.iter().enumerate() {
            let (is_line, span) = (own.is_line(), first + piece);
            self.corners[section] = Corner {
                piece,
                span,
                node: lines,
                stretches,
                starts_with_line: is_line,
            };
            section += usize::from(is_corner);
            lines += usize::from(is_corner & is_line);
            let ends_section = spans[section] == span + 1;
            let half = |at_line: bool| if at_line { 0.5 } else { 0.0 };
            let stretch = &mut self.stretches[stretches];
            (stretch.lead, stretch.lines) = (half(!is_corner), lines);
            stretches += usize::from(!is_line & (is_corner | !is_in_stretch));
            let curved = &mut self.curves[curves];
            (curved.piece, curved.stretch, curved.ends_section) =
                (piece, stretches.wrapping_sub(1), ends_section);
            curves += usize::from(!is_line);
            (is_corner, is_in_stretch) = (ends_section, !is_line);
        }
        self.corners[section] = Corner {
            piece: count,
            span: first + count,
            node: lines,
            stretches,
            starts_with_line: false,
        };
        self.stretches[stretches].lines = lines;
        self.curves.truncate(curves);
        self.stretches.truncate(stretches + 1);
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
                self.place_nodes(shape.breaks(), &mut polyline.t);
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
            with_form!(piece, form => add_blocks(piece, form, scale, curved.stretch, &mut self.blocks));
            curved.blocks = [first, self.blocks.len() - 1];
            self.stretches[curved.stretch].trail = if curved.ends_section { 0.0 } else { 0.5 };
        }
        for block in &mut self.blocks {
            let total = &mut self.stretches[block.stretch].weight;
            block.weights = [*total, *total + block.sum_up()];
            *total = block.weights[1];
        }
    }

    /// Shares out the nodes from `first` on, and returns the last. With m nodes a stretch's weight is m + lead − trail steps.
    #[inline(always)]
    fn count_nodes(&mut self, first: usize) -> usize {
        let mut counted = first;
        for stretch in &mut self.stretches {
            let count = whole_part(MARGIN * stretch.weight + 1.0 - stretch.lead + stretch.trail);
            stretch.count = f64::from(count);
            let steps = stretch.count + stretch.lead - stretch.trail;
            (stretch.step, stretch.rate) = (stretch.weight / steps, steps / stretch.weight);
            stretch.first = counted + stretch.lines;
            counted += count as usize;
        }
        for corner in &mut self.corners {
            let next = &self.stretches[corner.stretches];
            corner.node += next.first - next.lines;
        }
        self.corners[self.corners.len() - 1].node
    }

    /// The share of a block that lies before a given weight is the mean of its cells' shares, each of which is clamped.
    /// So no node has to look for its cell.
    #[inline(always)]
    fn place_nodes(&mut self, breaks: &[f64], t: &mut [f64]) {
        for block in &mut self.blocks {
            let stretch = &self.stretches[block.stretch];
            // At the stretch's end this is count + 1 − trail, so the last block takes all that are left.
            let nodes_before = |weight: f64| {
                whole_part(lesser(
                    weight * stretch.rate - stretch.lead + ALMOST_ONE,
                    stretch.count,
                ))
            };
            let (mut node, end) = (
                nodes_before(block.weights[0]),
                nodes_before(block.weights[1]),
            );
            block.nodes = [node, end].map(|node| stretch.first + node as usize);
            let [from, to] = block.range;
            let (width, step) = ((to - from) * (1.0 / CELLS as f64), stretch.step as f32);
            loop {
                let lead =
                    ((f64::from(node) + stretch.lead) * stretch.step - block.weights[0]) as f32;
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
                for (t, cells) in t[stretch.first + node as usize..][..CELLS]
                    .iter_mut()
                    .zip(cells)
                {
                    *t = lesser(from + width * f64::from(cells), to);
                }
                node += CELLS as u32;
                if node >= end {
                    break;
                }
            }
        }
        for corner in &self.corners {
            t[corner.node] = breaks[corner.span];
        }
    }

    #[inline(always)]
    fn measure<const D: usize>(&mut self, shape: &Shape<D>, polyline: &mut Polyline<D>) {
        let (origin, rounding) = (shape.to_world(Point::ZERO).resized::<2>(), rounding(shape));
        let (t, points, errors) = (
            &polyline.t[..],
            &mut polyline.points[..],
            &mut polyline.errors[..],
        );
        let room = self.curves.len() + self.corners.len();
        self.crossings
            .resize(self.crossings.len().max(room), (0, 0));
        let (crossings, mut kept) = (&mut self.crossings[..], 0);
        for curved in &self.curves {
            let (piece, [first, last]) = (&self.pieces[curved.piece], curved.blocks);
            let (from, to) = (self.blocks[first].nodes[0], self.blocks[last].nodes[1]);
            with_form!(piece, form => measure_piece(piece, form, from..to, origin, rounding, (t, points, errors)));
            crossings[kept] = (curved.piece, to.wrapping_sub(1));
            kept += usize::from(!curved.ends_section & (from < to));
        }
        for (corner, next) in self.corners.iter().zip(&self.corners[1..]) {
            let error = &mut errors[corner.node];
            *error = if corner.starts_with_line { 0.0 } else { *error };
            points[corner.node] = shape.to_world(shape.spans()[corner.span].points[0]);
            crossings[kept] = (corner.piece, corner.node);
            kept += usize::from(corner.starts_with_line & (corner.piece + 1 < next.piece));
        }
        let end = self.corners[self.corners.len() - 1];
        points[end.node] = shape.joint(end.span);
        for &(piece, node) in &crossings[..kept] {
            errors[node] = error_across(&self.pieces[piece..], t[node], t[node + 1], rounding);
        }
    }
}

/// The whole part of a number from 0 to 2³¹. Adding 2⁵² rounds it into the low bits, with none of a cast's checks.
#[inline(always)]
fn whole_part(value: f64) -> u32 {
    (lesser(value, f64::from(i32::MAX)).floor() + 4_503_599_627_370_496.0).to_bits() as u32
}

#[inline(always)]
fn add_blocks(
    piece: &Piece,
    form: &impl Form,
    scale: f64,
    stretch: usize,
    blocks: &mut Vec<Block>,
) {
    // Wang's bound: a step h strays at most |p″|·h²/8. Most pieces need one block, and then nothing waits for a root.
    let (steps_to_the_fourth, regulator) = (
        form.squared_bend() * (0.0625 * scale * scale),
        form.regulator(scale),
    );
    if steps_to_the_fourth < STEPS_PER_BLOCK.powi(4) {
        return blocks.push(block(
            &regulator,
            0.0,
            1.0,
            [piece.start, piece.end],
            stretch,
        ));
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
            stretch,
        ));
        from = to;
    }
}

/// The block that covers `width` of its piece from `u`, by the midpoint rule.
#[inline(always)]
fn block(regulator: &impl Regulator, u: f32, width: f32, range: [f64; 2], stretch: usize) -> Block {
    let (cell, mut block) = (
        width * (1.0 / CELLS as f32),
        Block {
            range,
            stretch,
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
    /// Returns their total.
    #[inline(always)]
    fn sum_up(&mut self) -> f64 {
        let (weights, mut sum) = (self.before, 0.0);
        for (lightness, weight) in self.lightness.iter_mut().zip(weights) {
            *lightness = 1.0 / weight;
        }
        for (before, weight) in self.before.iter_mut().zip(weights) {
            *before = sum;
            sum += weight;
        }
        f64::from(sum)
    }
}

/// Sets the points of `nodes`, and the errors of the segments that start at them as if all lay in this piece. It may
/// spoil some beyond them.
#[inline(always)]
fn measure_piece<const D: usize>(
    piece: &Piece,
    form: &impl Form,
    nodes: Range<usize>,
    origin: Point<2>,
    rounding: f64,
    (t, points, errors): (&[f64], &mut [Point<D>], &mut [f64]),
) {
    let mut first = nodes.start;
    while first < nodes.end {
        let t = &t[first..][..=LANES];
        let (mut found, mut x, mut y) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let u = piece.u(t[lane]);
            found[lane] = form.error(u, piece.u(t[lane + 1]), rounding);
            [x[lane], y[lane]] = (form.point(u) + origin).0;
        }
        errors[first..][..LANES].copy_from_slice(&found);
        for (lane, point) in points[first..][..LANES].iter_mut().enumerate() {
            *point = Point([x[lane], y[lane]]).resized();
        }
        first += LANES;
    }
}
