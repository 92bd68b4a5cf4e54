//! The search for fewer segments through a section's [tangles](super::survey).
//!
//! Round each tangle the curve is sampled, and a breadth-first search finds the samples that 1, 2, 3, … segments can
//! reach. The farthest place in each layer is pushed on to where its error is the tolerance, so that the grid costs
//! nothing where greed is right. A [`Wedge`] ends the scan from each start, which keeps the search local (Imai and Iri,
//! "Polygonal approximations of a curve: formulations and algorithms", 1988).
//!
//! Samples only propose. Every segment that is kept has been measured to fit.

use super::FlattenError;
use super::minimal::{End, Greedy};
use super::section::{Nodes, Section};
use super::survey::Survey;
use crate::Point;
use crate::curve::Shape;

/// The search begins and ends this many segments from a tangle. Half of an arc that fits is at most two tolerances
/// from its own chord, which is under two segments' worth.
const BERTH: usize = 2;

/// The most samples on each segment of the first polyline, besides those that its spans need.
const FINEST: usize = 96;

/// The fewest. A long search has these, so that its time is linear with a modest factor.
const COARSEST: usize = 12;

/// Between those limits, the samples are as dense as this many on the whole curve. One segment saved counts for more
/// on a short polyline, and a coarse tolerance leaves more to save.
const ON_THE_CURVE: f64 = 400.0;

/// Samples for each degree of a curved span, so that a segment over many waves sees them all.
const SAMPLES_PER_DEGREE: f64 = 4.0;

/// The most segments of the first polyline in one search, which bounds the memory.
const LONGEST: usize = 2048;

/// A search gives up after this many times the distances that it should need.
const PATIENCE: usize = 64;

/// The share of the tolerance that samples are held to. The curve between them takes the rest.
const SAMPLED: f64 = 0.996;

struct Sample<const D: usize> {
    t: f64,
    point: Point<D>,
    is_reached: bool,
}

/// A place that some segments reach.
#[derive(Clone, Copy)]
struct Reached<const D: usize> {
    t: f64,
    point: Point<D>,
    /// The first sample past it.
    next: usize,
    /// The start of the last of those segments.
    parent: usize,
}

#[derive(Default)]
pub(super) struct Search<const D: usize> {
    samples: Vec<Sample<D>>,
    reached: Vec<Reached<D>>,
    /// Ranges of the first polyline's nodes.
    windows: Vec<[usize; 2]>,
    found: Nodes,
}

impl<const D: usize> Search<D> {
    /// Replaces `nodes`, which fit, if it finds fewer. Returns whether it did.
    #[inline(never)]
    pub fn improve(
        &mut self,
        shape: &Shape<D>,
        section: &mut impl Section<D>,
        greedy: &Greedy,
        survey: &mut Survey,
        nodes: &mut Nodes,
    ) -> Result<bool, FlattenError> {
        let (t, count) = (&nodes.t, nodes.values.len());
        let [first, middle, last] = [0, count / 2, count].map(|node| shape.local(t[node]));
        self.found.start_at(t[0]);
        if middle.distance_to_segment(first, last) <= greedy.tolerance
            && let error = section.error(t[0], t[count])
            && error <= greedy.tolerance
        {
            self.found.push(t[count], error);
        } else if count == 2 {
            return Ok(false);
        } else {
            self.choose_windows(t, &mut survey.tangles);
            let share = (t[count] - t[0]) / (greedy.domain[1] - greedy.domain[0]);
            let density = ((ON_THE_CURVE * share) as usize / count).clamp(COARSEST, FINEST);
            for index in 0..self.windows.len() {
                let [from, to] = self.windows[index];
                let (before, guess) = (self.found.values.len(), t[from + 1] - t[from]);
                if self.found.end() < t[from] {
                    greedy.walk_past(
                        section,
                        [t[from], t[count]],
                        guess,
                        &survey.shortcuts,
                        &mut self.found,
                    )?;
                    if self.found.end() > t[from] + 0.5 * guess && self.found.values.len() > before
                    {
                        self.found.pop();
                    }
                }
                if self.found.end() < t[to] {
                    self.sample(shape, &t[from + 1..=to], density);
                    self.cross(shape, section, greedy, t[count], density)?;
                }
            }
            let guess = t[count] - t[count - 1];
            greedy.walk_past(
                section,
                [t[count]; 2],
                guess,
                &survey.shortcuts,
                &mut self.found,
            )?;
        }
        let is_better = self.found.values.len() < count;
        if is_better {
            std::mem::swap(nodes, &mut self.found);
        }
        Ok(is_better)
    }

    fn choose_windows(&mut self, t: &[f64], tangles: &mut [[f64; 2]]) {
        tangles.sort_by(|a, b| a[0].total_cmp(&b[0]));
        self.windows.clear();
        for tangle in tangles {
            let [from, to] = tangle.map(|end| t.partition_point(|t| *t <= end));
            let (from, to) = (
                from.saturating_sub(1 + BERTH),
                (to + BERTH).min(t.len() - 1),
            );
            match self.windows.last_mut() {
                Some(last) if to <= last[1] => {}
                Some(last) if from <= last[1] && to - last[0] <= LONGEST => last[1] = to,
                Some(&mut [_, end]) => self.windows.push([from.max(end), to]),
                None => self.windows.push([from, to]),
            }
        }
    }

    /// Samples the curve from the last node found, over segments with these ends. Every joint is a sample.
    fn sample(&mut self, shape: &Shape<D>, ends: &[f64], density: usize) {
        self.samples.clear();
        let mut from = self.found.end();
        for &to in ends {
            for (index, [low, high]) in shape.spans_within([from, to]) {
                let span = &shape.spans()[index];
                let [start, end] = [low, high].map(|u| shape.parameter(index, u));
                let own = SAMPLES_PER_DEGREE * (span.degree() - 1) as f64 * (high - low);
                let steps = (density as f64 * (end - start) / (to - from) + own)
                    .ceil()
                    .max(1.0);
                for step in 1..=steps as usize {
                    let u = high - (high - low) * (1.0 - step as f64 / steps);
                    let t = shape.parameter(index, u).min(to);
                    if t > self.samples.last().map_or(from, |last| last.t) {
                        self.samples.push(Sample {
                            t,
                            point: span.point(u),
                            is_reached: false,
                        });
                    }
                }
            }
            from = from.max(to);
        }
    }

    /// Adds the fewest segments that get past the samples, or as far as its patience lasts. None passes `end`.
    fn cross(
        &mut self,
        shape: &Shape<D>,
        section: &mut impl Section<D>,
        greedy: &Greedy,
        end: f64,
        density: usize,
    ) -> Result<(), FlattenError> {
        let (start, Some(goal)) = (self.found.end(), self.samples.last().map(|last| last.t)) else {
            return Ok(());
        };
        self.reached.clear();
        self.reached.push(Reached {
            t: start,
            point: shape.local(start),
            next: 0,
            parent: 0,
        });
        let (mut layer, mut front, mut work) = (0..1, 0, 0);
        let mut guess = self.samples[density.min(self.samples.len() - 1)].t - start;
        while self.reached[front].t < goal && work < PATIENCE * density * self.samples.len() {
            if greedy.control.is_cancelled() {
                return Err(FlattenError::Cancelled);
            }
            // A dense polyline has more vertices to a segment than are worth trying as starts.
            let stride = layer.len().div_ceil(2 * density).max(1);
            for source in layer.clone().rev().step_by(stride) {
                work += self.scan(source, SAMPLED * greedy.tolerance, density);
            }
            let fresh = layer.end..self.reached.len();
            self.reached[fresh.clone()].sort_unstable_by_key(|place| place.next);
            let from = self.reached[front].t;
            let (mut parent, mut far) = (
                front,
                greedy.extend(
                    section,
                    [from, end],
                    End {
                        t: from,
                        error: 0.0,
                    },
                    guess,
                ),
            );
            if let Some(best) = self.reached[fresh].last().filter(|best| best.t > far) {
                let (from, t) = (self.reached[best.parent].t, best.t);
                let fits = End {
                    t,
                    error: section.error(from, t),
                };
                if fits.error <= greedy.tolerance {
                    let step = (t - from) / density as f64;
                    (parent, far) = (best.parent, greedy.extend(section, [from, end], fits, step));
                }
            }
            if far <= from {
                return Err(greedy.too_many());
            }
            let next = self.samples.partition_point(|sample| sample.t <= far);
            (guess, front) = (far - from, self.reached.len());
            self.reached.push(Reached {
                t: far,
                point: shape.local(far),
                next,
                parent,
            });
            layer = layer.end..self.reached.len();
        }
        let back = |place: &usize| Some(self.reached[*place].parent).filter(|_| *place > 0);
        let way: Vec<usize> = std::iter::successors(Some(front), back).collect();
        for to in way.iter().rev().skip(1).map(|place| self.reached[*place].t) {
            let from = self.found.end();
            match section.error(from, to) {
                error if error <= greedy.tolerance => self.found.push(to, error),
                _ => greedy.walk(section, to, to - from, &mut self.found)?,
            }
        }
        Ok(())
    }

    /// Marks the new samples that one segment reaches from `source`, and returns how many distances that took.
    fn scan(&mut self, source: usize, tolerance: f64, density: usize) -> usize {
        let Reached {
            point: start, next, ..
        } = self.reached[source];
        // A segment that fits in space fits in its shadow on each plane of two axes.
        let mut wedges = [Wedge::default(); 3];
        let (mut witness, mut work, stride) = (next, 0, density.div_ceil(COARSEST));
        let mut narrow_at = next;
        for index in next..self.samples.len() {
            let Sample {
                t,
                point,
                is_reached,
            } = self.samples[index];
            let chord = point - start;
            work += 1;
            if !is_reached {
                let (squared, samples) = (chord.dot(chord), &self.samples);
                let scale = if squared > 0.0 { 1.0 / squared } else { 0.0 };
                let distance = |between: usize| {
                    let offset = samples[between].point - start;
                    let gap = offset - chord * (offset.dot(chord) * scale).clamp(0.0, 1.0);
                    gap.dot(gap)
                };
                // The sample that was farthest from the last segment nearly always rules this one out too.
                if distance(witness) <= tolerance * tolerance {
                    let mut worst = 0.0;
                    for between in next..index {
                        let distance = distance(between);
                        if distance > worst {
                            (worst, witness) = (distance, between);
                        }
                    }
                    work += index - next;
                    if worst <= tolerance * tolerance {
                        self.samples[index].is_reached = true;
                        self.reached.push(Reached {
                            t,
                            point,
                            next: index + 1,
                            parent: source,
                        });
                        // With many samples to a segment, that test is made on only so many of them.
                        let skipped = (index - next) / (4 * density);
                        let last = self.samples.len() - 1;
                        for sample in
                            &mut self.samples[index..(index + 1 + skipped).min(last).max(index)]
                        {
                            sample.is_reached = true;
                        }
                    }
                }
            }
            if index == narrow_at {
                narrow_at += stride;
                let shadow = |axis: usize| Point([chord[axis], chord[(axis + 1) % D]]);
                if !(0..2 * D - 3).all(|axis| wedges[axis].narrow(shadow(axis), tolerance)) {
                    break;
                }
            }
        }
        work
    }
}

/// The directions from a start in which a ray passes within the tolerance of all the points so far.
#[derive(Clone, Copy, Default)]
struct Wedge {
    /// Its right and its left edge, less than a half turn apart. There are none while it holds every direction.
    edges: Option<[Point<2>; 2]>,
}

impl Wedge {
    /// Narrows it to the tangents of the circle round `offset`, and returns whether any direction is left.
    #[inline]
    fn narrow(&mut self, offset: Point<2>, tolerance: f64) -> bool {
        let squared = offset.dot(offset) - tolerance * tolerance;
        if squared <= 0.0 {
            return true;
        }
        let (along, across) = (offset * squared.sqrt(), offset.left() * tolerance);
        let new = [along - across, along + across];
        let old = self.edges.unwrap_or(new);
        let holds = |[right, left]: [Point<2>; 2], edge: Point<2>| {
            right.cross(edge) >= 0.0 && edge.cross(left) >= 0.0
        };
        let inner = |side: usize| {
            if holds(old, new[side]) {
                Some(new[side])
            } else {
                holds(new, old[side]).then_some(old[side])
            }
        };
        self.edges = inner(0).zip(inner(1)).map(Into::into);
        self.edges.is_some()
    }
}
