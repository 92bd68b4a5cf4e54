//! Lengths along a curve, for any of its points.

use std::sync::Arc;

use crate::curve::AnyCurve;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::{Control, Point};

/// The outline keeps within this share of the curve's size. A chord with sagitta h on a radius R falls short of its
/// arc by the share h / 3R, so the lengths are good to about seven digits.
const CLOSENESS: f64 = 2e-8;

/// A fine outline of a curve, with the length up to each of its points.
pub struct Ruler {
    t: Vec<f64>,
    points: Vec<Point<3>>,
    lengths: Vec<f64>,
}

impl Ruler {
    fn of(curve: &AnyCurve) -> Self {
        let [low, high] = curve.bounds();
        let (t, points) = curve.outline(CLOSENESS * low.distance(high));
        let sums = points.windows(2).scan(0.0, |sum, pair| {
            *sum += pair[0].distance(pair[1]);
            Some(*sum)
        });
        let lengths = std::iter::once(0.0).chain(sums).collect();
        Self { t, points, lengths }
    }

    pub fn total(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The length up to `point`, whose parameter is `t`.
    pub fn up_to(&self, t: f64, point: Point<3>) -> f64 {
        let step = self.t[1..].partition_point(|start| *start <= t);
        self.lengths[step] + self.points[step].distance(point)
    }
}

pub struct MakeRuler(pub AnyCurve);

impl BackgroundTask for MakeRuler {
    type Answer = Result<Arc<Ruler>, String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Ok(Arc::new(Ruler::of(&self.0)))
    }
}
