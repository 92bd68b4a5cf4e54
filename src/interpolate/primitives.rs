//! Recognising lines and circular arcs among the points, so that they come back as they were drawn.
//!
//! The smoothest curve would spread each step of curvature over several spans, and ring beside it. Two kinds of evidence
//! count here, and smooth or noisy points give neither except by a rare chance, which then does no harm:
//!
//! - A *run* of points that lie on one circle or line, far more closely than the points next to them do.
//! - A chain of *joints*: points at which the circle or the chord on one side touches the one on the other.
//!   This finds arcs of only three points, and lines of only two.

use super::polygon::{Polygon, WIDEST_HALF_ANGLE};
use super::spiral::wrapped;

/// A run's curvature changes by under this share of the fastest change nearby. On a smooth curve two spans in a row
/// come down to a fifth, at an extremum.
const RUN_CONTRAST: f64 = 0.01;

/// The spans on either side that are nearby.
const NEARBY: isize = 3;

/// The tangents at a joint differ by under this share of the step of curvature there, taken over the shorter chord.
/// It admits arcs of 3 mm whose points are rounded to 0.001 mm.
const LINE_JOINT: f64 = 0.03;

/// The same between two arcs. It is stricter, since evenly spaced points of any smooth curve come close to it.
const ARC_JOINT: f64 = 0.003;

/// A step of curvature is at least this many times the noise.
const CLEAR_STEP: f64 = 1e3;

/// A tangent is known to this many times the most by which its primitive's points miss their circle.
const SPREAD: f64 = 4.0;

/// Primitives that meet at this many times the doubt about their tangents meet at a corner.
const CORNER: f64 = 5.0;

/// A line or an arc.
#[derive(Clone, Copy, Debug)]
struct Primitive {
    first: usize,
    spans: usize,
    /// How far its tangents may be off, in radians.
    doubt: f64,
}

/// What a primitive says of one of its points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub angle: f64,
    pub curvature: f64,
    /// How far the angle may be off.
    pub doubt: f64,
}

/// For each span that belongs to a line or an arc, the claims on its two ends.
pub(super) struct Primitives(Vec<Option<[Claim; 2]>>);

impl Primitives {
    pub fn find(polygon: &Polygon) -> Self {
        let mut claims = vec![None; polygon.spans()];
        for primitive in runs(polygon).into_iter().chain(jointed(polygon)) {
            let spans =
                (0..primitive.spans).map(|step| (step, (primitive.first + step) % polygon.spans()));
            let found: Vec<_> = spans
                .map(|(step, span)| (span, primitive.claims(polygon, step, span)))
                .collect();
            let respects_pins = found.iter().all(|(span, ends)| {
                let pins = polygon.ends(*span).map(|point| polygon.pins[point]);
                (0..2).all(|end| {
                    pins[end]
                        .is_none_or(|pin| wrapped(pin - ends[end].angle).abs() <= primitive.doubt)
                })
            });
            // An arc that strays far from a chord needs the stricter evidence of four points on its circle.
            let is_credible = found.iter().all(|(span, ends)| {
                let is_near = |end: usize| {
                    polygon.half_angle(*span, end, ends[end].angle).abs() <= WIDEST_HALF_ANGLE
                };
                (is_near(0) && is_near(1)) || polygon.is_on_circle(*span)
            });
            if respects_pins && is_credible {
                found
                    .into_iter()
                    .for_each(|(span, ends)| claims[span] = Some(ends));
            }
        }
        Self(claims)
    }

    pub fn none(polygon: &Polygon) -> Self {
        Self(vec![None; polygon.spans()])
    }

    /// How far a span's tangents may be off, if it belongs to a primitive.
    pub fn doubt(&self, span: usize) -> Option<f64> {
        self.0[span].map(|ends| ends[0].doubt)
    }

    fn claims(&self, polygon: &Polygon, point: usize) -> [Option<Claim>; 2] {
        let [before, after] = polygon.spans_at(point);
        [
            before.and_then(|span| self.0[span]).map(|ends| ends[1]),
            after.and_then(|span| self.0[span]).map(|ends| ends[0]),
        ]
    }

    /// The angle at which two primitives meet at a point, if they clearly do not touch.
    pub fn kink(&self, polygon: &Polygon, point: usize) -> Option<f64> {
        let [before, after] = self.claims(polygon, point);
        let (before, after) = before.zip(after)?;
        Some(wrapped(after.angle - before.angle).abs())
            .filter(|kink| *kink > CORNER * (before.doubt + after.doubt))
    }

    /// The tangent and the curvature at a point. At a joint the flatter side gives both, so a line stays straight, and
    /// the step of curvature falls in the span on the other side.
    pub fn claim(&self, polygon: &Polygon, point: usize) -> Option<Claim> {
        match self.claims(polygon, point) {
            _ if self.kink(polygon, point).is_some() => None,
            [Some(before), Some(after)] => {
                let (gap, bends) = (
                    wrapped(after.angle - before.angle),
                    [before, after].map(|c| c.curvature.abs()),
                );
                let share = if bends[0] + bends[1] > 0.0 {
                    bends[0] / (bends[0] + bends[1])
                } else {
                    0.5
                };
                let same_side = before.curvature * after.curvature > 0.0;
                let curvature = if same_side {
                    bends[0].min(bends[1]).copysign(before.curvature)
                } else {
                    0.0
                };
                Some(Claim {
                    angle: before.angle + share * gap,
                    curvature,
                    doubt: before.doubt.max(after.doubt),
                })
            }
            [before, after] => before.or(after),
        }
    }
}

impl Primitive {
    /// Each end of a span goes by its own adjacent circle if that lies within the primitive, and else by the other's.
    fn claims(&self, polygon: &Polygon, step: usize, span: usize) -> [Claim; 2] {
        let [near, far] = polygon.ends(span);
        let closes = polygon.ring && self.spans == polygon.spans();
        let halves = [
            (step > 0 || closes).then_some(polygon.circles[near][1]),
            (step + 1 < self.spans || closes).then_some(polygon.circles[far][0]),
        ];
        [0, 1].map(|end| {
            let half = halves[end].or(halves[1 - end]).unwrap_or(0.0);
            Claim {
                angle: polygon.tangent(span, end, half),
                curvature: polygon.curvature(span, half),
                doubt: self.doubt,
            }
        })
    }
}

/// By how much the adjacent circles at a span's two ends differ in their half-angle on it.
fn disagreement(polygon: &Polygon, span: usize) -> Option<f64> {
    let (near, far) = (polygon.inner_after(span, 0)?, polygon.inner_after(span, 1)?);
    Some(polygon.circles[far][0] - polygon.circles[near][1])
}

/// The maximal stretches of true values, each as its first index and its count.
fn stretches(flags: &[bool], ring: bool) -> Vec<(usize, usize)> {
    let count = flags.len();
    if flags.iter().all(|flag| *flag) {
        return vec![(0, count)];
    }
    let begins = |i: &usize| flags[*i] && !((*i > 0 || ring) && flags[(i + count - 1) % count]);
    let length = |first: usize| {
        (first..)
            .take_while(|i| (ring || *i < count) && flags[i % count])
            .count()
    };
    (0..count)
        .filter(begins)
        .map(|first| (first, length(first)))
        .collect()
}

/// Lines and arcs whose own points are evidence enough.
fn runs(polygon: &Polygon) -> Vec<Primitive> {
    let spans = polygon.spans();
    // The rate at which curvature changes, but for a constant factor.
    let slope = |span: usize| {
        let reach: f64 = (-1..=1)
            .filter_map(|steps| polygon.span_after(span, steps))
            .map(|i| polygon.lengths[i])
            .sum();
        disagreement(polygon, span).map_or(0.0, |gap| gap / (polygon.lengths[span] * reach))
    };
    let slopes: Vec<f64> = (0..spans).map(slope).collect();
    let slope_after = |span: usize, steps: isize| {
        polygon
            .span_after(span, steps)
            .map_or(0.0, |other| slopes[other])
    };
    let is_tie = |span: usize| {
        // Beside long chords a short one has small half-angles on any circle, and rounding moves them that much less.
        let beside = [-1, 1]
            .into_iter()
            .filter_map(|steps| polygon.span_after(span, steps));
        let share = beside
            .map(|other| 2.0 * polygon.lengths[span] / polygon.lengths[other])
            .fold(0.0, f64::max);
        disagreement(polygon, span)
            .is_some_and(|gap| gap.abs() <= polygon.noise[span] * share.min(1.0))
    };
    let is_level = |span: usize| {
        let fastest = || {
            (-NEARBY..=NEARBY)
                .map(|steps| slope_after(span, steps).abs())
                .fold(0.0, f64::max)
        };
        is_tie(span)
            || (disagreement(polygon, span).is_some()
                && slopes[span].abs() <= RUN_CONTRAST * fastest())
    };
    let bend_after = |point: usize, steps| {
        polygon
            .inner_after(point, steps)
            .map(|other| polygon.mean_curvature(other))
    };
    // Whether `count` inner points from `first` on are straight beside the inner points that flank them.
    let is_straight = |first: usize, count: isize| {
        let flanks = [-1, count]
            .into_iter()
            .filter_map(|steps| bend_after(first, steps));
        let flattest = flanks.map(f64::abs).reduce(f64::min).unwrap_or(0.0);
        (0..count).all(|steps| {
            bend_after(first, steps).is_some_and(|bend| bend.abs() <= RUN_CONTRAST * flattest)
        })
    };

    let (level, mut found) = ((0..spans).map(is_level).collect::<Vec<_>>(), Vec::new());
    for (first, count) in stretches(&level, polygon.ring) {
        // Any symmetric extremum has four points on a circle. Within a monotone part only a true arc has.
        let is_arc = is_tie(first) && slope_after(first, -1) * slope_after(first, 1) >= 0.0;
        if count > 1 || is_arc || is_straight(first, 2) {
            let misses = (first..first + count).map(|span| span % spans).map(|span| {
                polygon.noise[span]
                    .max(disagreement(polygon, span).map_or(0.0, |gap| SPREAD * gap.abs()))
            });
            let doubt = misses.fold(0.0, f64::max);
            found.push(Primitive {
                first: (first + spans - 1) % spans,
                spans: (count + 2).min(spans),
                doubt,
            });
        }
    }
    // Three points in line are a line between bends to the same side. Between opposite ones they are an inflection.
    for point in (0..spans).filter_map(|point| polygon.inner_after(point, 0)) {
        let before = (point + spans - 1) % spans;
        let same_side =
            bend_after(point, -1).unwrap_or(0.0) * bend_after(point, 1).unwrap_or(0.0) >= 0.0;
        if same_side && !level[before] && !level[point] && is_straight(point, 1) {
            let doubt = polygon.noise[before]
                .max(polygon.noise[point])
                .max(SPREAD * polygon.turns[point].abs());
            found.push(Primitive {
                first: before,
                spans: 2,
                doubt,
            });
        }
    }
    // Two runs that share a span cannot both be right about it.
    let mut uses = vec![0u8; spans];
    let spans_of =
        |run: Primitive| (run.first..run.first + run.spans).map(move |span| span % spans);
    found
        .iter()
        .flat_map(|run| spans_of(*run))
        .for_each(|span| uses[span] += 1);
    found.retain(|run| spans_of(*run).all(|span| uses[span] == 1));
    found
}

#[derive(Clone, Copy)]
struct Joint {
    point: usize,
    /// Whether it takes the chord for a line, before the point and after it. If not, it takes the next circle.
    lines: [bool; 2],
    /// The angle by which the two sides miss each other.
    miss: f64,
    /// The step of curvature, as a half-angle on the shorter chord.
    step: f64,
}

fn joint(polygon: &Polygon, point: usize) -> Option<Joint> {
    let [before, after] = polygon.spans_at(point);
    let spans = [before?, after?];
    let circles = [0, 1].map(|side| {
        polygon
            .inner_after(point, [-1, 1][side])
            .map(|i| polygon.circles[i][1 - side])
    });
    let lengths = spans.map(|span| polygon.lengths[span]);
    let candidate = |lines: [bool; 2]| {
        let [left, right] = [0, 1].map(|side| {
            if lines[side] {
                Some(0.0)
            } else {
                circles[side]
            }
        });
        let (left, right) = left.zip(right)?;
        let step = (left / lengths[0] - right / lengths[1]).abs() * lengths[0].min(lengths[1]);
        let miss = (polygon.turns[point] - left - right).abs();
        let share = if lines == [false; 2] {
            ARC_JOINT
        } else {
            LINE_JOINT
        };
        let is_clear = step > CLEAR_STEP * polygon.noise[spans[0]].max(polygon.noise[spans[1]]);
        (is_clear && miss <= share * step).then_some(Joint {
            point,
            lines,
            miss,
            step,
        })
    };
    let candidates = [[true, false], [false, true], [false, false]]
        .into_iter()
        .filter_map(candidate);
    // A line is preferred, since it also accounts for a side whose next circle is straight.
    candidates.min_by(|a, b| {
        (a.lines == [false; 2])
            .cmp(&(b.lines == [false; 2]))
            .then(a.miss.total_cmp(&b.miss))
    })
}

/// Lines and arcs that are confirmed by touching one another.
fn jointed(polygon: &Polygon) -> Vec<Primitive> {
    let spans = polygon.spans();
    let mut stops: Vec<Option<Joint>> = (0..spans)
        .filter_map(|point| joint(polygon, point))
        .map(Some)
        .collect();
    match stops.first().copied() {
        None => return Vec::new(),
        Some(first) if polygon.ring => stops.push(first),
        Some(_) => {
            stops.insert(0, None);
            stops.push(None);
        }
    }
    let between = |pair: &[Option<Joint>]| {
        let first = pair[0].map_or(0, |joint| joint.point);
        let count = (pair[1].map_or(spans, |joint| joint.point) + spans - first - 1) % spans + 1;
        let joints = || pair.iter().flatten();
        let step = joints().map(|joint| joint.step).fold(f64::MAX, f64::min);
        let inner =
            (first + 1..first + count - 1).filter_map(|span| disagreement(polygon, span % spans));
        let mut miss = inner.map(f64::abs).fold(0.0, f64::max);
        let lines = [
            pair[0].map(|joint| joint.lines[1]),
            pair[1].map(|joint| joint.lines[0]),
        ];
        if count == 1 && lines.contains(&Some(false)) {
            return None;
        }
        if lines.contains(&Some(true)) {
            miss = (first + 1..first + count)
                .map(|point| polygon.turns[point % spans].abs())
                .fold(miss, f64::max);
        }
        let noise = (first..first + count)
            .map(|span| polygon.noise[span % spans])
            .fold(0.0, f64::max);
        let doubt = noise.max(SPREAD * joints().map(|joint| joint.miss).fold(miss, f64::max));
        (miss <= LINE_JOINT * step).then_some(Primitive {
            first,
            spans: count,
            doubt,
        })
    };
    let candidates: Vec<Option<Primitive>> = stops.windows(2).map(between).collect();
    let sound: Vec<bool> = candidates.iter().map(Option::is_some).collect();
    // One joint can be chance, so it counts only if it accounts for the whole section.
    let chains = stretches(&sound, polygon.ring)
        .into_iter()
        .filter(|(_, count)| *count > 2 || *count == sound.len());
    chains
        .flat_map(|(first, count)| first..first + count)
        .filter_map(|i| candidates[i % sound.len()])
        .collect()
}
