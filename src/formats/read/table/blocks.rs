//! Decides whether the blocks of points between a table's empty rows are curves of their own.

use super::airfoil;
use super::points::Run;
use crate::Point;
use crate::formats::read::options::{BlankRows, ReadOptions};
use crate::message::{Message, Remedy};

/// A jump of this many times the longest step on either side is no step of the same curve. Points that were picked by
/// hand are seldom spaced more unevenly.
const FAR: f64 = 3.0;
/// The same for a jump that turns back from both blocks, as from the end of one line of a plan to the start of the next.
const FAR_BACK: f64 = 1.5;
/// The cosine of the turn, about 25°, within which a jump goes straight on, as over a gap in a record.
const STRAIGHT: f64 = 0.9;
/// A block is closed if its ends are within this part of its length, which allows for six digits.
const CLOSED: f64 = 1e-6;

/// The curves that the blocks make.
pub(super) fn assemble(
    blocks: Vec<Run>,
    options: &ReadOptions,
    warnings: &mut Vec<Message>,
) -> Vec<Run> {
    let asked = if blocks.iter().all(|block| block.after.is_none()) {
        return blocks;
    } else if is_one_airfoil(&blocks, options.blank_rows) {
        Some(BlankRows::Skip)
    } else {
        options.blank_rows
    };
    let (mut curves, mut steps) = (Vec::<Run>::new(), Steps::default());
    let (mut joined, mut parted) = (None, None);
    for block in blocks {
        let next = Steps::of(&block.points);
        if let (Some(at), Some(curve)) = (block.after, curves.last_mut()) {
            let closed = [steps.close(&curve.points), next.close(&block.points)];
            let plain = at.titled || closed == [true; 2];
            let split = match asked {
                Some(asked) => asked == BlankRows::Split,
                None => plain || is_jump(&curve.points, &block.points, steps.and(next), closed),
            };
            if !split {
                joined.get_or_insert(at.line);
                steps = steps.and(next);
                curve.points.extend(block.points);
                continue;
            }
            parted = parted.or((!plain).then_some(at.line));
        }
        steps = next;
        curves.push(block);
    }
    let noun = options.line_noun();
    if let (None, Some(line)) = (asked, parted) {
        let text = format!(
            "blocks of points that do not continue one another were read as separate curves (first at {noun} {line}): "
        );
        warnings.push(Message::with_remedy(text, Remedy::SkipBlankRows));
    }
    if let (None, Some(line)) = (asked, joined) {
        let text = format!(
            "blocks of points with empty rows or a header between them were read as one curve (first at {noun} {line}): "
        );
        warnings.push(Message::with_remedy(text, Remedy::SplitAtBlankRows));
    }
    curves
}

/// Whether the empty rows belong to an airfoil's layout. Only a line of counts overrules the user's wish to split.
fn is_one_airfoil(blocks: &[Run], asked: Option<BlankRows>) -> bool {
    let counted = blocks.len() == 3 && blocks[0].points.len() == 1;
    if blocks[1..].iter().any(|block| block.after.is_none()) || (asked.is_some() && !counted) {
        return false;
    }
    let points = blocks.iter().flat_map(|block| &block.points).copied();
    let mut elements = airfoil::elements(points.collect());
    elements.len() > 1
        || elements
            .iter_mut()
            .any(|element| airfoil::arrange(element).is_some())
}

/// The distances between a block's neighbouring points.
#[derive(Clone, Copy, Default)]
struct Steps {
    longest: f64,
    total: f64,
}

impl Steps {
    fn of(points: &[Point<3>]) -> Self {
        let steps = points.windows(2).map(|pair| pair[0].distance(pair[1]));
        steps.fold(Self::default(), |all, step| {
            all.and(Self {
                longest: step,
                total: step,
            })
        })
    }

    fn and(self, other: Self) -> Self {
        Self {
            longest: self.longest.max(other.longest),
            total: self.total + other.total,
        }
    }

    /// Whether the points that these are the steps of come back to their start.
    fn close(self, points: &[Point<3>]) -> bool {
        matches!(points, [first, _, _, .., last] if first.distance(*last) < CLOSED * self.total)
    }
}

/// Whether the way from one block to the next is plainly no part of a curve through both. A lone point shows nothing.
fn is_jump(before: &[Point<3>], after: &[Point<3>], steps: Steps, closed: [bool; 2]) -> bool {
    let (&[.., inner, end], &[start, onward, ..]) = (before, after) else {
        return false;
    };
    let jump = end.distance(start);
    let cosines =
        [end - inner, onward - start].map(|step| step.dot(start - end) / (step.length() * jump));
    let far = if closed.contains(&true) {
        0.0
    } else if cosines.iter().all(|&cosine| cosine < 0.0) {
        FAR_BACK * steps.longest
    } else if cosines.iter().all(|&cosine| cosine > STRAIGHT) {
        steps.total.max(FAR * steps.longest)
    } else {
        FAR * steps.longest
    };
    jump > far
}
