//! Parts along a whole curve.

use super::piece::Piece;
use crate::Point;
use crate::curve::{Curve, Shape};
use crate::divide::{Partition, Stretch};

/// Parts along a curve, in stretches that each have equal chords. See [`lay_out`](super::lay_out).
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Layout<const D: usize> {
    /// The mean length of the parts.
    pub chord: f64,
    /// The parameter of each point. They rise, but fall once on a closed curve that is begun elsewhere.
    pub t: Vec<f64>,
    /// The points. On a closed curve the last repeats the first.
    pub points: Vec<Point<D>>,
    /// From one kept point to the next. There is at least one.
    pub stretches: Vec<Stretch>,
    /// If it is not 0, each stretch has parts and gaps in turn.
    pub gap: f64,
    /// The ranges of the parameter that stray from their chord by more than a part's length. Like `t`, a range falls
    /// where it passes the end of a closed curve.
    pub skipped: Vec<[f64; 2]>,
    /// The points of the pins that had no effect, as they fell on an end of the curve or on another pin.
    pub idle_pins: Vec<Point<D>>,
}

impl<const D: usize> Layout<D> {
    /// The index of the first point of each part. Gaps are passed over.
    pub fn part_starts(&self) -> impl Iterator<Item = usize> {
        let stretches = self.stretches.iter();
        stretches.flat_map(|stretch| stretch.part_starts(self.gap))
    }

    /// Puts the partitions of the pieces of `shape` end to end.
    pub(super) fn joined(
        shape: &Shape<D>,
        pieces: &[Piece<D>],
        partitions: &[&Partition<D>],
    ) -> Self {
        let [low, high] = shape.domain();
        let own = |t: f64| {
            if t > high {
                (t - (high - low)).max(low)
            } else {
                t
            }
        };
        let (mut t, mut points) = (Vec::new(), Vec::new());
        let (mut stretches, mut skipped) = (Vec::new(), Vec::new());
        let (mut parts, mut excess, first) = (0, 0.0, partitions[0].chord);
        for (piece, partition) in pieces.iter().zip(partitions) {
            let (from, links) = (t.len(), partition.t.len() - 1);
            t.extend(partition.t[..links].iter().copied().map(own));
            points.extend_from_slice(&partition.points[..links]);
            stretches.push(Stretch {
                from,
                to: from + links,
                chord: partition.chord,
            });
            skipped.extend(piece.skipped(partition).iter().map(|range| range.map(own)));
            parts += piece.count(partition);
            excess += piece.count(partition) as f64 * (partition.chord - first);
        }
        t.push(if t[0] > low { t[0] } else { high });
        points.push(if shape.is_closed() {
            points[0]
        } else {
            shape.point(high)
        });
        Self {
            chord: first + excess / parts as f64,
            t,
            points,
            stretches,
            gap: pieces[0].gap,
            skipped,
            idle_pins: Vec::new(),
        }
    }
}
