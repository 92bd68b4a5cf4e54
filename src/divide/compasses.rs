//! Stepping a chord off along a polyline, where each step is one quadratic equation.

use crate::Point;
use crate::curve::Trace;

/// A walk that strays looks this many chords along the polyline for another crossing. That is enough to cut across
/// a spike of 20°, and too little to leave out a part of the curve that the chords could follow.
pub(super) const FARTHEST: f64 = 6.0;

/// A point of a walk.
#[derive(Clone, Copy)]
pub(super) struct Foot<const D: usize> {
    pub point: Point<D>,
    /// The direction of travel there.
    pub direction: Point<D>,
    /// The length of the polyline behind it.
    pub s: f64,
    /// The derivative of `s` with respect to the radius.
    pub rate: f64,
    /// The greatest size of `rate` up to here.
    pub fastest: f64,
}

/// A fixed sequence of choices between crossings.
#[derive(Default)]
pub(super) struct Luck {
    state: u32,
    /// The share of the further crossings that are taken.
    pub odds: f64,
}

impl Luck {
    /// A linear congruential generator, with the constants of *Numerical Recipes*.
    fn strays(&mut self) -> bool {
        self.state = self
            .state
            .wrapping_mul(1_664_525)
            .wrapping_add(1_013_904_223);
        f64::from(self.state) < self.odds * f64::from(u32::MAX)
    }
}

struct Side<const D: usize> {
    start: Point<D>,
    end: Point<D>,
    direction: Point<D>,
    /// The length of the polyline up to both ends.
    s: [f64; 2],
    /// The sum of the changes of direction up to here, each as a distance between unit vectors.
    turned: f64,
}

impl<const D: usize> Side<D> {
    /// The length at which the side's line is nearest to `centre`, and half of its chord in the circle, squared.
    #[inline]
    fn cut(&self, centre: Point<D>, radius: f64) -> [f64; 2] {
        let offset = centre - self.start;
        let ahead = offset.dot(self.direction);
        let across = offset - self.direction * ahead;
        [self.s[0] + ahead, radius * radius - across.dot(across)]
    }
}

/// Walks a polyline from one of its ends.
pub(super) struct Compasses<const D: usize> {
    sides: Vec<Side<D>>,
    /// The last walk, from the end where it starts. It is cut short if it runs off the other.
    pub feet: Vec<Foot<D>>,
}

impl<const D: usize> Compasses<D> {
    /// The compasses for the start of `trace`, and those for its end. It must have some length.
    pub fn at_both_ends(trace: &Trace<D>) -> [Self; 2] {
        let mut forward = Vec::with_capacity(trace.s.len());
        for (points, s) in trace.points.windows(2).zip(trace.s.windows(2)) {
            if s[0] < s[1] {
                let direction = (points[1] - points[0]).unit();
                let turned = |last: &Side<D>| last.turned + last.direction.distance(direction);
                forward.push(Side {
                    turned: forward.last().map_or(0.0, turned),
                    start: points[0],
                    end: points[1],
                    direction,
                    s: [s[0], s[1]],
                });
            }
        }
        let reversed = |side: &Side<D>| Side {
            turned: -side.turned,
            start: side.end,
            end: side.start,
            direction: -side.direction,
            s: [trace.length() - side.s[1], trace.length() - side.s[0]],
        };
        let backward = forward.iter().rev().map(reversed).collect();
        [forward, backward].map(|sides| Self {
            sides,
            feet: Vec::new(),
        })
    }

    /// Takes up to `steps` steps, each to the nearest crossing of the circle or, with `luck`, sometimes to
    /// another close by. There is no other until the polyline has turned through a right angle.
    ///
    /// The chord from a point that moves at the rate x to one that moves at y grows at far·y − near·x, where near and
    /// far are its cosines with the polyline. That must be 1, which gives each rate from the one before.
    pub fn walk(&mut self, radius: f64, steps: usize, mut luck: Option<&mut Luck>) {
        let (sides, mut index, inverse) = (&self.sides[..], 0, 1.0 / radius);
        let mut foot = Foot {
            point: sides[0].start,
            direction: sides[0].direction,
            s: 0.0,
            rate: 0.0,
            fastest: 0.0,
        };
        let mut horizon = 0;
        self.feet.clear();
        self.feet.reserve(steps + 1);
        self.feet.push(foot);
        for _ in 0..steps {
            let (centre, from, home) = (foot.point, foot.s, index);
            let (mut s, mut far) = (from + radius, radius);
            if s > sides[index].s[1] {
                // The distance is convex along a side, so the first to end outside the circle is the first to leave it.
                let leaves =
                    |side: &Side<D>| (side.end - centre).dot(side.end - centre) >= radius * radius;
                let Some(ahead) = sides[index..].iter().position(leaves) else {
                    return;
                };
                index += ahead;
                let [middle, squared] = sides[index].cut(centre, radius);
                far = squared.max(f64::MIN_POSITIVE).sqrt();
                s = middle + far;
            }
            if let Some(luck) = &mut luck {
                while horizon + 1 < sides.len() && sides[horizon].s[1] < from + FARTHEST * radius {
                    horizon += 1;
                }
                if sides[horizon].turned - sides[home].turned > std::f64::consts::SQRT_2 {
                    for (i, side) in sides[..=horizon].iter().enumerate().skip(index + 1) {
                        let [middle, squared] = side.cut(centre, radius);
                        if squared <= 0.0 {
                            continue;
                        }
                        for half in [-squared.sqrt(), squared.sqrt()] {
                            let to = middle + half;
                            let end = side.s[1].min(from + FARTHEST * radius);
                            if (side.s[0]..end).contains(&to) && luck.strays() {
                                (index, s, far) = (i, to, half);
                            }
                        }
                    }
                }
            }
            let side = &sides[index];
            let point = side.start + side.direction * (s - side.s[0]);
            let near = (point - centre).dot(foot.direction) * inverse;
            let rate = (1.0 + near * foot.rate) * (radius / far);
            foot = Foot {
                point,
                direction: side.direction,
                s,
                rate,
                fastest: foot.fastest.max(rate.abs()),
            };
            self.feet.push(foot);
        }
    }

    /// About how far the last walk would end beyond the polyline, had it taken all its steps.
    pub fn overshoot(&self, radius: f64, steps: usize) -> f64 {
        let (last, side) = (self.feet.len() - 1, &self.sides[self.sides.len() - 1]);
        if last < steps {
            (steps - last) as f64 * radius - self.feet[last].point.distance(side.end)
        } else {
            self.feet[last].s - side.s[1]
        }
    }
}
