//! An earlier layout of a curve, from which each stretch takes up its own part.

use crate::curve::{Curve, Shape};

/// An earlier point stands for a stretch's end if it is within this share of a link's range of the parameter.
const SAME_END: f64 = 0.25;

pub(super) struct Earlier<'a> {
    t: &'a [f64],
    /// The indices of all points but the last, by rising parameter.
    order: Vec<usize>,
    /// The range of the parameter if the curve is closed, and otherwise infinite.
    lap: f64,
}

impl<'a> Earlier<'a> {
    pub fn new<const D: usize>(shape: &Shape<D>, t: &'a [f64]) -> Self {
        let mut order: Vec<usize> = (0..t.len().saturating_sub(1)).collect();
        order.sort_by(|a, b| t[*a].total_cmp(&t[*b]));
        let [low, high] = shape.domain();
        let lap = if shape.is_closed() {
            high - low
        } else {
            f64::INFINITY
        };
        Self { t, order, lap }
    }

    /// The parameters that it had over `[from, to]`, fitted to that range, if they make as many `links`.
    pub fn within(&self, [from, to]: [f64; 2], links: usize) -> Option<Vec<f64>> {
        let apart = |index: &usize| {
            let apart = (self.t[*index] - from).abs();
            apart.min((self.lap - apart).abs())
        };
        let (place, count) = (
            self.order.partition_point(|index| self.t[*index] < from),
            self.order.len(),
        );
        let neighbours =
            [place + count.checked_sub(1)?, place].map(|place| self.order[place % count]);
        let first = neighbours
            .into_iter()
            .min_by(|a, b| apart(a).total_cmp(&apart(b)))?;
        let mut run = vec![0.0];
        for pair in self.t.get(first..=first + links)?.windows(2) {
            let step = pair[1] - pair[0];
            run.push(run[run.len() - 1] + if step > 0.0 { step } else { step + self.lap });
        }
        let (range, reach) = (to - from, SAME_END * (to - from) / links as f64);
        let fitted = |along: &f64| from + range * (along / run[links]);
        (apart(&first) <= reach && (run[links] - range).abs() <= 2.0 * reach)
            .then(|| run.iter().map(fitted).collect())
    }
}
