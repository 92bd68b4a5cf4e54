//! Virchenko's recursion: an arc that passes its probes counts as its chord, and any other is split in two.

use super::probes::{self, SUM_NOISE};
use super::{Length, LengthError, LengthMethod, LengthOptions, MAX_EVALUATIONS};
use crate::Point;
use crate::curve::Shape;

/// Cuts need at most 30 levels, and an arc halved 60 times more is as narrow as rounding allows.
const MAX_DEPTH: u32 = 90;
/// The most nodes that are recorded. A larger tree is not recorded at all.
const MAX_NODES: usize = 200_000;
/// The probes' tangents may show this many times what their points may. On a smooth arc they show about as much.
const SLOPE_ALLOWANCE: f64 = 1.25;
/// How many roundings a point may be off.
const POINT_NOISE: f64 = 4.0;

/// What became of an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Accepted,
    /// Split without probing, at a knot, a corner or a cusp.
    Cut,
    /// Halved, because the probe with this index failed.
    Failed(usize),
    /// Halved, because the tangents at the probes show a ripple.
    Rippled,
}

/// An arc in the recursion's tree.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) struct Node {
    pub parent: Option<usize>,
    pub t: [f64; 2],
    pub ends: [Point<3>; 2],
    pub verdict: Verdict,
}

#[derive(Clone, Copy)]
struct Part<const D: usize> {
    t: [f64; 2],
    ends: [Point<D>; 2],
    /// The cuts at or round its ends.
    cuts: [usize; 2],
    /// α times its share of the tolerance.
    allowed: f64,
    depth: u32,
    parent: Option<usize>,
}

struct Judge<'a, const D: usize> {
    shape: &'a Shape<D>,
    method: LengthMethod,
    places: Vec<f64>,
    noise: f64,
    evaluations: usize,
}

impl<const D: usize> Judge<'_, D> {
    fn verdict(
        &mut self,
        &Part {
            t: [a, b],
            ends: [from, to],
            cuts,
            allowed,
            depth,
            ..
        }: &Part<D>,
    ) -> Verdict {
        if cuts[1] - cuts[0] > 1 {
            return Verdict::Cut;
        }
        if depth >= MAX_DEPTH || [a, b].contains(&a.midpoint(b)) {
            return Verdict::Accepted;
        }
        let (chord, noise) = (to - from, self.noise);
        let (direction, mut travel, mut advance) = (chord.unit(), 0.0, 0.0);
        for (index, place) in self.places.iter().enumerate() {
            let [point, velocity] = self.shape.point_and_derivative(a + (b - a) * place);
            self.evaluations += 1;
            let probe = point - from;
            let passes = match self.method {
                LengthMethod::Perpendicular => probes::perpendicular(chord, probe, allowed, noise),
                _ => probes::two_chord(chord, probe, allowed),
            };
            if !passes && probe.magnitude().min((point - to).magnitude()) > noise {
                return Verdict::Failed(index);
            }
            let step = velocity * ((b - a) / self.places.len() as f64);
            (travel, advance) = (travel + step.length(), advance + step.dot(direction));
        }
        // A low ripple adds much length and moves no probe far, but it tilts their tangents.
        let rippled =
            travel > noise && travel * (1.0 - SUM_NOISE) - advance > SLOPE_ALLOWANCE * allowed;
        if rippled {
            Verdict::Rippled
        } else {
            Verdict::Accepted
        }
    }
}

/// Each piece between two `cuts` gets an equal share of the tolerance. `tree` is left empty if it is too large.
pub(super) fn run<const D: usize>(
    shape: &Shape<D>,
    cuts: &[f64],
    tolerance: f64,
    options: &LengthOptions,
    mut tree: Option<&mut Vec<Node>>,
) -> Result<Length, LengthError> {
    if let Some(nodes) = &mut tree {
        nodes.clear();
    }
    let places = probes::probe_places(options.levels, options.shift);
    let noise = POINT_NOISE * shape.local_rounding();
    let mut judge = Judge {
        shape,
        method: options.method,
        places,
        noise,
        evaluations: 2,
    };
    let last = cuts.len() - 1;
    let range = [cuts[0], cuts[last]];
    let (ends, allowed) = (range.map(|t| shape.local(t)), options.alpha * tolerance);
    let mut waiting = vec![Part {
        t: range,
        ends,
        cuts: [0, last],
        allowed,
        depth: 0,
        parent: None,
    }];
    let (mut value, mut lost, mut chords) = (0.0, 0.0, 0);
    while let Some(part) = waiting.pop() {
        if options.control.is_cancelled() {
            return Err(LengthError::Cancelled);
        }
        if judge.evaluations > MAX_EVALUATIONS {
            return Err(LengthError::TooMuchWork);
        }
        let verdict = judge.verdict(&part);
        if let Some(nodes) = tree.take_if(|nodes| nodes.len() >= MAX_NODES) {
            nodes.clear();
        }
        let parent = tree.as_mut().map(|nodes| {
            let ends = part.ends.map(|end| shape.to_world(end).resized());
            nodes.push(Node {
                parent: part.parent,
                t: part.t,
                ends,
                verdict,
            });
            nodes.len() - 1
        });
        let Part {
            t: [a, b],
            ends: [from, to],
            cuts: [i, j],
            allowed,
            depth,
            ..
        } = part;
        if verdict == Verdict::Accepted {
            // Kahan's summation, since a million chords would otherwise lose the last digits.
            let term = from.distance(to) - lost;
            let sum = value + term;
            (lost, value, chords) = ((sum - value) - term, sum, chords + 1);
            options
                .control
                .report((b - range[0]) / (range[1] - range[0]));
            continue;
        }
        let k = i.midpoint(j);
        let (t, share, [left, right]) = match verdict {
            Verdict::Cut => (cuts[k], (k - i) as f64 / (j - i) as f64, [[i, k], [k, j]]),
            _ => (a.midpoint(b), 0.5, [[i, j]; 2]),
        };
        let (middle, depth) = (shape.local(t), depth + 1);
        judge.evaluations += 1;
        waiting.extend([
            Part {
                t: [t, b],
                ends: [middle, to],
                cuts: right,
                allowed: allowed * (1.0 - share),
                depth,
                parent,
            },
            Part {
                t: [a, t],
                ends: [from, middle],
                cuts: left,
                allowed: allowed * share,
                depth,
                parent,
            },
        ]);
    }
    Ok(Length {
        value,
        tolerance,
        evaluations: judge.evaluations,
        chords: Some(chords),
    })
}
