//! The fewest segments on a plain section, found and proved without a walk.
//!
//! Suppose that every segment of some polyline is over the tolerance, where the parts of a segment that fits fit too.
//! By induction, no polyline that fits has its k-th node as far along as this one's, so it needs more segments. Two even
//! polylines therefore settle the count: one of n segments that all fit, and one of n − 1 that all fail. Their segments
//! are measured many at a time, whereas each step of a walk must wait for the one before.

use super::minimal::{EVEN, extremes};
use super::section::{Nodes, Section};

/// The first table has this many equal cells for each span, and twice as many on a lone span.
const CELLS_PER_SPAN: usize = 4;

/// With more spans than this, the first table could cost more than a walk.
const MOST_SPANS: usize = 16;

/// The errors of n and of n − 1 segments differ by a share of 2/n. Past this many, evening cannot separate them.
const MOST_SEGMENTS: f64 = 1000.0;

/// The most passes for the polyline that fits, and for the one that fails.
const FITTING_PASSES: usize = 5;
const FAILING_PASSES: usize = 3;

/// A section's first table, and how far to go with it.
pub(super) struct Bracket {
    pub range: [f64; 2],
    pub spans: usize,
    pub tolerance: f64,
    /// The most segments that the section may have.
    pub most: usize,
}

impl Bracket {
    /// Fills `nodes` with the fewest segments, with even errors, and returns whether it has proved them so.
    #[inline]
    pub fn settle<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        nodes: &mut Nodes,
        [trial, table]: &mut [Nodes; 2],
    ) -> bool {
        let ([start, end], tolerance) = (self.range, self.tolerance);
        if self.spans > MOST_SPANS {
            return false;
        }
        let cells = CELLS_PER_SPAN * self.spans.max(2);
        let width = (end - start) / cells as f64;
        table.t.clear();
        table
            .t
            .extend((0..cells).map(|cell| start + width * cell as f64));
        table.t.push(end);
        table.values.resize(cells, 0.0);
        section.measure(table);
        let (mut total, scale, mut count) = (table.weigh(), tolerance.sqrt().recip(), 0);
        let most = MOST_SEGMENTS.min(self.most as f64);
        for _ in 0..FITTING_PASSES {
            if !(0.0..most).contains(&(total * scale)) {
                return false;
            }
            trial.share_out(table, total, (total * scale) as usize + 1);
            section.measure(trial);
            let [least, most] = extremes(&trial.values);
            if most <= tolerance {
                count = trial.values.len();
                nodes.t.clone_from(&trial.t);
                nodes.values.clone_from(&trial.values);
            }
            std::mem::swap(trial, table);
            total = table.weigh();
            if most <= tolerance
                && most - least <= EVEN * tolerance
                && total * scale >= (count - 1) as f64
            {
                break;
            }
        }
        if count <= 1 {
            return count == 1;
        }
        for _ in 0..FAILING_PASSES {
            if !total.is_finite() {
                return false;
            }
            trial.share_out(table, total, count - 1);
            section.measure(trial);
            let [least, most] = extremes(&trial.values);
            if least > tolerance && most.is_finite() {
                return true;
            }
            std::mem::swap(trial, table);
            total = table.weigh();
        }
        false
    }
}
