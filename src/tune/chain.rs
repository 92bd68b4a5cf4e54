//! The parts of one stretch: following them as the curve changes, and the gradient of their chord.
//!
//! Link k joins points k and k + 1, along the unit vector uₖ. When the curve's point at each fixed parameter moves by
//! δpₖ, and the parameters by δtₖ, its length changes by
//!
//! ```text
//! δLₖ = farₖ·δtₖ₊₁ − nearₖ·δtₖ + uₖ·(δpₖ₊₁ − δpₖ),   with nearₖ = uₖ·p′ₖ and farₖ = uₖ·p′ₖ₊₁.
//! ```
//!
//! That is δc for a part and 0 for a gap. The transposed system asks for weights with μₖ·farₖ = μₖ₊₁·nearₖ₊₁, under
//! which every δt cancels from Σ μₖ·δLₖ. Scaled so that those of the parts add up to 1, they leave
//!
//! ```text
//! δc = Σ (μₖ₋₁·uₖ₋₁ − μₖ·uₖ)·δpₖ.
//! ```
//!
//! So μ is the tension in a taut chain, and the gradient is the force with which that presses on the curve. The
//! parts' weights add up to 0 at a fold, where two partitions meet and end.

use super::fit::{Branch, FitStretch};
use crate::Point;
use crate::curve::{Curve, LANES, Shape};
use crate::divide::layout::{gaps::Gapped, kept::between};
use crate::divide::{DivideOptions, near};
use crate::numeric::vector::{Arch, vectorised};

/// From a good start Newton's method needs three steps or four. One that needs more is left to the slower method.
const MAX_STEPS: usize = 8;

/// The links are right to this share of the chord, a hundredth of what is promised.
const POLISHED: f64 = 1e-12;

/// Where other partitions may be near, no point slides by more than this share of a link in one step.
const SLIDE: f64 = 0.5;

/// A force under this share of the tension is the rounding of a straight stretch.
const STRAIGHT: f64 = 1e-10;

/// The parameter within the curve's range, for one that may have passed a closed curve's seam.
pub(super) fn own([low, high]: [f64; 2], t: f64) -> f64 {
    if t > high {
        (t - (high - low)).clamp(low, high)
    } else {
        t
    }
}

/// Points on a curve, and the links between them.
pub(super) struct Chain<const D: usize> {
    t: Vec<f64>,
    /// Each local point, and the derivative there.
    jets: Vec<[Point<D>; 2]>,
    /// The length and the direction of each link.
    links: Vec<(f64, Point<D>)>,
    gap: f64,
    /// The mean of the parts.
    pub chord: f64,
}

impl<const D: usize> Chain<D> {
    pub fn at(shape: &Shape<D>, t: Vec<f64>, gap: f64) -> Self {
        let jets = jets(shape, &t);
        let link = |pair: &[[Point<D>; 2]]| {
            let step = pair[1][0] - pair[0][0];
            let length = step.length();
            (length, step * (1.0 / (length + f64::MIN_POSITIVE)))
        };
        let links: Vec<_> = jets.windows(2).map(link).collect();
        let parts = links.iter().step_by(if gap > 0.0 { 2 } else { 1 });
        // Summed as differences from the first, so that their small errors keep their digits.
        let (count, first) = (parts.len() as f64, links[0].0);
        let chord = first + parts.map(|link| link.0 - first).sum::<f64>() / count;
        Self {
            t,
            jets,
            links,
            gap,
            chord,
        }
    }

    /// What `earlier` has become on `shape`, unless it has ended or only another partition is found.
    pub fn follow(
        shape: &Shape<D>,
        earlier: &FitStretch,
        gap: f64,
        options: &DivideOptions,
    ) -> Option<(Self, FitStretch)> {
        let before = Self::at(shape, earlier.t.clone(), gap);
        let places: Vec<Point<D>> = before.jets.iter().map(|jet| jet[0]).collect();
        let chain = (before.polished(shape)).or_else(|| {
            let t = by_arc_length(shape, &earlier.t, gap, options)?;
            Some(Self::at(shape, t, gap))
        })?;
        let branch = chain.branch();
        let slides: Vec<f64> = (places.iter().zip(&chain.jets))
            .map(|(place, jet)| place.distance(jet[0]))
            .collect();
        let link = chain.chord.max(gap);
        let is_same = if [earlier.branch, branch] == [Branch::Plain; 2] {
            // The whole chain may run along, but no link leaps over a loop.
            slides.windows(2).all(|two| (two[1] - two[0]).abs() <= link)
        } else {
            (earlier.branch == Branch::Reversed) == (branch == Branch::Reversed)
                && slides.iter().all(|slide| *slide <= SLIDE * link)
        };
        let stretch = FitStretch {
            count: earlier.count,
            t: chain.t.clone(),
            branch,
        };
        is_same.then_some((chain, stretch))
    }

    fn is_part(&self, link: usize) -> bool {
        self.gap == 0.0 || link.is_multiple_of(2)
    }

    /// What a link lacks of its length.
    fn missing(&self, link: usize) -> f64 {
        let is_part = self.is_part(link);
        (if is_part { self.chord } else { self.gap }) - self.links[link].0
    }

    /// `far` of the link that arrives at each inner point, and `near` of the one that leaves it.
    fn joints(&self) -> impl Iterator<Item = [f64; 2]> {
        (self.links.windows(2).zip(&self.jets[1..]))
            .map(|(links, jet)| [links[0].1.dot(jet[1]), links[1].1.dot(jet[1])])
    }

    /// Plain Newton's method in the parameter. Each δt is a constant plus a multiple of δc, and the last is 0.
    fn polished(mut self, shape: &Shape<D>) -> Option<Self> {
        let (count, mut last) = (self.links.len(), f64::INFINITY);
        let speed = (self.jets.iter()).fold(0.0, |most, jet| jet[1].magnitude().max(most));
        let grain = f64::EPSILON * self.t[0].abs().max(self.t[count].abs()) * speed;
        let noise = 4.0 * (shape.local_rounding() + grain.min(1e-12 * shape.size()));
        for _ in 0..MAX_STEPS {
            let worst = (0..count).fold(0.0, |most, link| self.missing(link).abs().max(most));
            if worst <= POLISHED * self.chord + noise {
                return (self.chord > noise).then_some(self);
            }
            if worst >= last {
                break;
            }
            last = worst;
            let (mut terms, mut carried) = (Vec::with_capacity(count), [0.0; 2]);
            for (link, [far, near]) in self.joints().chain([[1.0; 2]]).enumerate() {
                let own = [self.missing(link), f64::from(self.is_part(link))];
                let term = [0, 1].map(|i| (own[i] + carried[i]) / far);
                carried = term.map(|term| near * term);
                terms.push(term);
            }
            let (change, mut t) = (-carried[0] / carried[1], self.t);
            for (t, [constant, multiple]) in t[1..count].iter_mut().zip(terms) {
                *t += constant + multiple * change;
            }
            if !t.windows(2).all(|pair| pair[0] < pair[1]) {
                return None;
            }
            self = Self::at(shape, t, self.gap);
        }
        None
    }

    /// μ, times the sign of the product of every `near`. The sum over the parts then has the sign of the Jacobian's
    /// determinant.
    fn tensions(&self) -> Vec<f64> {
        let (mut tensions, mut sign) = (vec![1.0], 1.0);
        for [far, near] in self.joints() {
            let mut next = tensions[tensions.len() - 1] * far / near;
            if near < 0.0 {
                sign = -sign;
            }
            if next.is_nan() {
                // The curve stops at this point.
                next = tensions[tensions.len() - 1];
            } else if next.abs() > 1e100 {
                // A link at right angles to the curve takes no pull from those before it.
                tensions.fill(0.0);
                next = next.signum();
            }
            tensions.push(next);
        }
        tensions.iter_mut().for_each(|tension| *tension *= sign);
        tensions
    }

    fn of_parts(&self, tensions: &[f64]) -> f64 {
        let step = if self.gap > 0.0 { 2 } else { 1 };
        tensions.iter().step_by(step).sum()
    }

    pub fn branch(&self) -> Branch {
        if self.joints().all(|[far, near]| far > 0.0 && near > 0.0) {
            Branch::Plain
        } else if self.of_parts(&self.tensions()) >= 0.0 {
            Branch::Bent
        } else {
            Branch::Reversed
        }
    }

    /// The forces whose work is `count` times the change of the chord.
    pub fn chord_loads(&self, shape: &Shape<D>, count: usize) -> Vec<(f64, Point<D>)> {
        let tensions = self.tensions();
        let scale = count as f64 / self.of_parts(&tensions);
        self.loads(shape, |link| scale * tensions[link])
    }

    /// The forces whose work is the change of the sum of the links, with the parameters fixed.
    pub fn length_loads(&self, shape: &Shape<D>) -> Vec<(f64, Point<D>)> {
        self.loads(shape, |_| 1.0)
    }

    fn loads(&self, shape: &Shape<D>, tension: impl Fn(usize) -> f64) -> Vec<(f64, Point<D>)> {
        let (range, mut behind) = (shape.domain(), Point::ZERO);
        let mut loads = Vec::with_capacity(self.t.len());
        for (k, t) in self.t.iter().enumerate() {
            let ahead = (self.links.get(k)).map_or(Point::ZERO, |link| link.1 * tension(k));
            let force = behind - ahead;
            if !force.is_finite() || force.magnitude() > STRAIGHT * ahead.magnitude() {
                loads.push((own(range, *t), force));
            }
            behind = ahead;
        }
        loads
    }
}

/// The local point and the derivative at each of the rising parameters `t`.
fn jets<const D: usize>(shape: &Shape<D>, t: &[f64]) -> Vec<[Point<D>; 2]> {
    let (range, mut jets) = (shape.domain(), Vec::with_capacity(t.len()));
    vectorised(
        Arch::new(),
        #[inline(always)]
        || {
            for chunk in t.chunks(LANES) {
                match <&[f64; LANES]>::try_from(chunk) {
                    Ok(lanes) if lanes[LANES - 1] <= range[1] => {
                        let both = shape.points_and_derivatives(lanes);
                        let lane = |i: usize| {
                            [0, 1].map(|j| Point(std::array::from_fn(|axis| both[j][axis][i])))
                        };
                        jets.extend((0..LANES).map(lane));
                    }
                    _ => {
                        let jet = |t: &f64| shape.point_and_derivative(own(range, *t));
                        jets.extend(chunk.iter().map(jet));
                    }
                }
            }
        },
    );
    jets
}

/// The parameters that the divider's own iteration reaches from `t`. It steps by arc length, and so copes with corners
/// and with sudden changes of speed.
fn by_arc_length<const D: usize>(
    shape: &Shape<D>,
    t: &[f64],
    gap: f64,
    options: &DivideOptions,
) -> Option<Vec<f64>> {
    let (links, [low, high]) = (t.len() - 1, shape.domain());
    let is_ring = t[0] > low && (t[links] - t[0]) >= (high - low) * (1.0 - 1e-14);
    let end = own([low, high], t[links]);
    let piece = between(shape, t[0], if is_ring { t[0] } else { end })?;
    let mut found = if links < 2 {
        return None;
    } else if gap > 0.0 {
        Gapped::new(&piece, links, gap, options).near(t)?.t
    } else {
        near(&piece, t, options)?.list.pop()?.t
    };
    (found[0], found[links]) = (t[0], t[links]);
    Some(found)
}
