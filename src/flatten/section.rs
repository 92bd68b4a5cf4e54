//! What the methods ask of one smooth section of a curve, and the answers for any curve.

use crate::Point;
use crate::curve::{Gauge, Shape};

/// Cells of the regulator's table for each degree of a span.
const CELLS_PER_DEGREE: usize = 4;

/// Nodes that are written at a time when they are shared out.
const BURST: usize = 4;

/// Nodes, with the error or the weight of each interval between them.
#[derive(Default)]
pub(super) struct Nodes {
    pub t: Vec<f64>,
    pub values: Vec<f64>,
}

impl Nodes {
    pub fn start_at(&mut self, t: f64) {
        self.t.clear();
        self.values.clear();
        self.t.push(t);
    }

    pub fn push(&mut self, t: f64, value: f64) {
        self.t.push(t);
        self.values.push(value);
    }

    pub fn pop(&mut self) {
        self.t.pop();
        self.values.pop();
    }

    /// The last node.
    #[inline]
    pub fn end(&self) -> f64 {
        self.t[self.t.len() - 1]
    }

    /// Adds the given intervals of `other`, which must begin where these end.
    pub fn append(&mut self, other: &Self, intervals: std::ops::Range<usize>) {
        self.t
            .extend_from_slice(&other.t[intervals.start + 1..=intervals.end]);
        self.values.extend_from_slice(&other.values[intervals]);
    }

    /// Becomes `count` intervals that share the weight of `table` equally, whose values add up to `total`.
    /// The values are left unset.
    pub fn share_out(&mut self, table: &Self, total: f64, count: usize) {
        let scale = if total > 0.0 {
            count as f64 / total
        } else {
            0.0
        };
        self.t.resize(count + 2 + BURST, 0.0);
        self.values.resize(count, 0.0);
        // Each cell writes a whole burst of nodes, and the next overwrites those that were not its own.
        // That is quicker than a branch for each node, which no CPU can predict.
        let (mut before, mut first) = (0.0, 0);
        for (ends, weight) in table.t.windows(2).zip(&table.values) {
            let share = weight * scale;
            let (slope, next) = (
                (ends[1] - ends[0]) / share,
                ((before + share) as i32 as usize + 1).min(count + 1),
            );
            loop {
                let start = f64::from(first as i32) - before;
                for (i, t) in self.t[first..first + BURST].iter_mut().enumerate() {
                    *t = ends[0] + (start + i as f64) * slope;
                }
                first += BURST;
                if first >= next {
                    break;
                }
            }
            (before, first) = (before + share, next);
        }
        self.t.truncate(count + 1);
        (self.t[0], self.t[count]) = (table.t[0], table.t[table.values.len()]);
    }

    /// Turns errors into weights, and returns their sum. An error grows as the square of a segment's length.
    pub fn weigh(&mut self) -> f64 {
        self.values
            .iter_mut()
            .for_each(|value| *value = value.sqrt());
        self.values.iter().sum()
    }
}

pub(super) trait Section<const D: usize> {
    /// The greatest distance of the arc between two parameters from its segment.
    fn error(&mut self, from: f64, to: f64) -> f64;

    /// Sets the error of every interval.
    fn measure(&mut self, nodes: &mut Nodes) {
        for (error, pair) in nodes.values.iter_mut().zip(nodes.t.windows(2)) {
            *error = if pair[0] < pair[1] {
                self.error(pair[0], pair[1])
            } else {
                f64::INFINITY
            };
        }
    }

    /// Adds the points at `t`, in the caller's coordinates.
    fn points(&self, t: &[f64], points: &mut Vec<Point<D>>);
}

pub(super) struct AnySection<'a, const D: usize> {
    pub shape: &'a Shape<D>,
    gauge: Gauge<'a, D>,
}

impl<'a, const D: usize> AnySection<'a, D> {
    pub fn new(shape: &'a Shape<D>) -> Self {
        Self {
            shape,
            gauge: Gauge::new(shape),
        }
    }

    /// Sets the errors that a quicker way could not find, which are negative or NaN.
    pub fn measure_unknown(&mut self, nodes: &mut Nodes) {
        for (error, pair) in nodes.values.iter_mut().zip(nodes.t.windows(2)) {
            if error.is_nan() || *error < 0.0 {
                *error = if pair[0] < pair[1] {
                    self.error(pair[0], pair[1])
                } else {
                    f64::INFINITY
                };
            }
        }
    }

    /// Tabulates the regulator: for each cell, the square root of the error that a segment would have
    /// if it spanned the cell with the curvature at its middle.
    pub fn tabulate(&self, range: [f64; 2], table: &mut Nodes) {
        table.start_at(range[0]);
        for (index, _) in self.shape.spans_within(range) {
            let span = &self.shape.spans()[index];
            let cells = if span.degree() == 1 {
                1
            } else {
                CELLS_PER_DEGREE * span.degree()
            };
            for cell in 0..cells {
                let [_, first, second] = span.jet((cell as f64 + 0.5) / cells as f64);
                let weight = (first.unit().area(second) / 8.0).sqrt() / cells as f64;
                table.push(
                    self.shape
                        .parameter(index, (cell + 1) as f64 / cells as f64),
                    weight,
                );
            }
        }
    }
}

impl<const D: usize> Section<D> for AnySection<'_, D> {
    fn error(&mut self, from: f64, to: f64) -> f64 {
        self.gauge.deviation([from, to], 0.0)
    }

    fn points(&self, t: &[f64], points: &mut Vec<Point<D>>) {
        points.extend(t.iter().map(|t| self.shape.to_world(self.shape.local(*t))));
    }
}
