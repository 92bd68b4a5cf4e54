//! The curve across the gap that a point leaves when it is taken out.
//!
//! The circle through the gap's two ends and a third point of a smooth curve has a curvature that changes smoothly as
//! that point slides along the curve: it is the plane's counterpart of a second divided difference. It is known at the
//! next two points on either side, and Lagrange's formula gives it in between. So lines and circles come out exactly,
//! and other curves about as well as from a polynomial of degree 5.

use crate::Point;

/// The points that are used on either side, beyond the gap's end.
const BEYOND: usize = 2;

/// Halving a share this often leaves it good to 10⁻¹².
const HALVINGS: usize = 40;

/// The signed curvature of the circle through three points.
pub fn curvature(a: Point<2>, b: Point<2>, c: Point<2>) -> f64 {
    let (first, second) = (b - a, c - b);
    let product = first.length() * second.length() * a.distance(c);
    if product > 0.0 {
        2.0 * (first[0] * second[1] - first[1] * second[0]) / product
    } else {
        0.0
    }
}

/// How far a point is from the curve across its gap.
#[derive(Clone, Copy)]
pub struct Miss {
    pub distance: f64,
    /// The standard deviation of that distance, if each of the points has noise of deviation 1.
    pub gain: f64,
}

impl Miss {
    /// The noise that would explain it.
    pub fn scaled(self) -> f64 {
        self.distance / self.gain
    }
}

pub struct Gap {
    ends: [Point<2>; 2],
    pub length: f64,
    /// Each point beyond the ends: its place along the curve, where the ends are at 0 and 1, and its circle's curvature.
    known: Vec<(f64, f64)>,
}

impl Gap {
    /// The gap of `points[at]`, unless that is an end or its neighbours coincide.
    pub fn at(points: &[Point<2>], at: usize) -> Option<Self> {
        let ends = [*points.get(at.checked_sub(1)?)?, *points.get(at + 1)?];
        let length = ends[0].distance(ends[1]);
        let mut known = Vec::with_capacity(2 * BEYOND);
        let mut walk = |side: &mut dyn Iterator<Item = &Point<2>>,
                        mut last: Point<2>,
                        mut place: f64,
                        way: f64| {
            for point in side.take(BEYOND) {
                (place, last) = (place + way * point.distance(last) / length, *point);
                known.push((place, curvature(ends[0], ends[1], *point)));
            }
        };
        walk(&mut points[..at - 1].iter().rev(), ends[0], 0.0, -1.0);
        walk(&mut points[at + 2..].iter(), ends[1], 1.0, 1.0);
        let gap = Self {
            ends,
            length,
            known,
        };
        (length > 0.0 && !gap.known.is_empty() && gap.point(0.5).is_finite()).then_some(gap)
    }

    /// The curve's point over a share of the chord.
    pub fn point(&self, share: f64) -> Point<2> {
        let places = self.known.iter().map(|known| known.0);
        let curvature: f64 = self
            .known
            .iter()
            .map(|(place, value)| value * lagrange(places.clone(), *place, share))
            .sum();
        // The circle's sagitta, in chords. No circle through both ends is tighter than a half circle.
        let bend = (curvature * self.length).clamp(-2.0, 2.0);
        let cosine = |from_middle: f64| (1.0 - (bend * from_middle).powi(2)).max(0.0).sqrt();
        let sagitta =
            bend * share * (1.0 - share) / (cosine(share - 0.5) + cosine(0.5)).max(f64::EPSILON);
        let chord = self.ends[1] - self.ends[0];
        self.ends[0] + chord * share + Point([chord[1], -chord[0]]) * sagitta
    }

    /// The share of the chord that `point` is over, if it is between the ends.
    pub fn share_of(&self, point: Point<2>) -> Option<f64> {
        let share = (point - self.ends[0]).dot(self.ends[1] - self.ends[0]) / self.length.powi(2);
        (0.0..=1.0).contains(&share).then_some(share)
    }

    pub fn miss(&self, point: Point<2>) -> Miss {
        let Some(share) = self.share_of(point) else {
            return Miss {
                distance: point
                    .distance(self.ends[0])
                    .min(point.distance(self.ends[1])),
                gain: 2f64.sqrt(),
            };
        };
        let places = self.known.iter().map(|known| known.0).chain([0.0, 1.0]);
        let squares: f64 = places
            .clone()
            .map(|place| lagrange(places.clone(), place, share).powi(2))
            .sum();
        Miss {
            distance: point.distance(self.point(share)),
            gain: (1.0 + squares).sqrt(),
        }
    }

    /// The share at which the curve's coordinate `axis` is `value`, if that lies between those of the ends.
    pub fn crossing(&self, axis: usize, value: f64) -> Option<f64> {
        let [from, to] = self.ends.map(|end| end[axis] - value);
        let halve = |[low, high]: [f64; 2], _| {
            let middle = low.midpoint(high);
            if (self.point(middle)[axis] - value) * from > 0.0 {
                [middle, high]
            } else {
                [low, middle]
            }
        };
        (from * to < 0.0).then(|| (0..HALVINGS).fold([0.0, 1.0], halve)[0])
    }

    /// The share at which a point would carry on the spacing of its neighbours, were each step a fixed multiple of the last.
    pub fn even_share(&self) -> f64 {
        let before = self
            .known
            .iter()
            .find(|known| known.0 < 0.0)
            .map(|known| -known.0);
        let after = self
            .known
            .iter()
            .find(|known| known.0 > 1.0)
            .map(|known| known.0 - 1.0);
        let growth = match (before, after) {
            (Some(before), Some(after)) => (after / before).cbrt(),
            // The two steps across the gap, g + g² times the one outside it, are 1.
            (Some(before), None) => (0.25 + 1.0 / before).sqrt() - 0.5,
            (None, Some(after)) => 1.0 / ((0.25 + 1.0 / after).sqrt() - 0.5),
            (None, None) => 1.0,
        };
        1.0 / (1.0 + growth)
    }
}

/// The polynomial that is 1 at `own` and 0 at the other `places`, at `x`.
fn lagrange(places: impl Iterator<Item = f64>, own: f64, x: f64) -> f64 {
    places
        .filter(|place| *place != own)
        .map(|place| (x - place) / (own - place))
        .product()
}
