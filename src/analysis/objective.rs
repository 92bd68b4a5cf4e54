//! The objective function Δ(r) of the partition trees, sampled for a chart.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::Control;
use crate::curve::{AnyCurve, Curve, Shape, with_shape};
use crate::divide::DivideMethod;
use crate::divide::strategy::{self, Iterate};
use crate::divide::trees::Trees;
use crate::divide::{DivideError, DivideOptions};
use crate::document::DivideSettings;
use crate::job::divide_options;

/// Each sample walks the whole chain, and long before this many chords Δ is one straight line.
pub(crate) const MAX_CHORDS: usize = 2000;

/// The range of radii starts as this many intervals, each of which is refined on its own.
const INTERVALS: usize = 96;

/// An interval is halved at most this often, which places a jump to a millionth of the range.
const HALVINGS: u32 = 14;

/// The most tree nodes to spend on refining one interval.
const MAX_WORK: usize = 30_000;

/// A line may miss Δ by this share of the curve's size, which is well under a pixel.
const FLATNESS: f64 = 5e-4;

/// Δ has no value at radius zero, so the samples start at this share of the range.
pub(crate) const FIRST_RADIUS: f64 = 1e-3;

/// Δ over (0, length/n], for one n and one n₁.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Graph {
    pub count: usize,
    pub n1: usize,
    /// The mean arc, which no chord of a partition can exceed.
    pub reach: f64,
    /// Runs of `[r, Δ]` with r rising. Between two runs Δ jumps, or a tree dies out.
    pub runs: Vec<Vec<[f64; 2]>>,
    /// Whether some radii are left out because their trees passed a limit of work.
    pub cut_short: bool,
}

/// The radii that a strategy tried, and why it failed if it did.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    pub iterates: Vec<Iterate>,
    pub failure: Option<String>,
}

/// Samples Δ. The radii in `known`, such as the chords of solutions, are sampled too, however narrow their branches.
pub(crate) fn graph(
    curve: &AnyCurve,
    settings: &DivideSettings,
    known: &[f64],
    control: &Control,
) -> Result<Graph, String> {
    if settings.count > MAX_CHORDS {
        return Err(format!("this chart has a limit of {MAX_CHORDS} chords"));
    }
    let options = divide_options(settings, control);
    with_shape!(curve, shape => graph_of(shape, settings.count, known, &options))
        .map_err(|error| error.to_string())
}

/// Runs the strategy that `settings` name. Other methods try no radii, and leave no trail.
pub(crate) fn trail(curve: &AnyCurve, settings: &DivideSettings, control: &Control) -> Trail {
    if !matches!(
        settings.method,
        DivideMethod::Redistribute | DivideMethod::Brent
    ) {
        return Trail::default();
    }
    with_shape!(curve, shape => {
        let attempt = strategy::attempt(shape, settings.count, &divide_options(settings, control));
        Trail { iterates: attempt.iterates, failure: attempt.result.err().map(|error| error.to_string()) }
    })
}

fn graph_of<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    known: &[f64],
    options: &DivideOptions,
) -> Result<Graph, DivideError> {
    let reach = shape.length() / count.max(1) as f64;
    let even =
        (0..=INTERVALS).map(|index| reach * (index as f64 / INTERVALS as f64).max(FIRST_RADIUS));
    let mut radii: Vec<f64> = even
        .chain(known.iter().copied().filter(|r| *r > 0.0 && *r < reach))
        .collect();
    radii.sort_by(f64::total_cmp);
    radii.dedup();

    let done = AtomicUsize::new(0);
    let refined = radii.par_windows(2).map(|ends| {
        let mut sampler = Sampler {
            shape,
            count,
            options,
            work: 0,
            cut_short: false,
            steps: Vec::new(),
        };
        let ends = [sampler.sample(ends[0])?, sampler.sample(ends[1])?];
        sampler.refine(ends, HALVINGS)?;
        options
            .control
            .report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / radii.len() as f64);
        Ok(sampler)
    });
    let samplers: Vec<Sampler<D>> = refined.collect::<Result<_, DivideError>>()?;

    let mut runs: Vec<Vec<[f64; 2]>> = Vec::new();
    for &[from, to] in samplers.iter().flat_map(|sampler| &sampler.steps) {
        match runs.last_mut() {
            Some(run) if run.last() == Some(&from) => run.push(to),
            _ => runs.push(vec![from, to]),
        }
    }
    let cut_short = samplers.iter().any(|sampler| sampler.cut_short);
    Ok(Graph {
        count,
        n1: options.forward_steps.unwrap_or(count / 2),
        reach,
        runs,
        cut_short,
    })
}

/// Refines one interval, with a budget of its own so that the result does not depend on the threads.
struct Sampler<'a, const D: usize> {
    shape: &'a Shape<D>,
    count: usize,
    options: &'a DivideOptions,
    work: usize,
    cut_short: bool,
    /// The pairs of samples between which Δ is continuous.
    steps: Vec<[[f64; 2]; 2]>,
}

impl<const D: usize> Sampler<'_, D> {
    fn sample(&mut self, radius: f64) -> Result<Iterate, DivideError> {
        let residual = match Trees::grow(self.shape, self.count, radius, self.options) {
            Ok(trees) => {
                // One branch is free, so that a long chain is refined as far as a short one.
                self.work += (trees.forward.nodes.len() + trees.backward.nodes.len())
                    .saturating_sub(self.count)
                    + 64;
                trees.residual
            }
            Err(DivideError::TreeTooLarge { .. }) => {
                (self.work, self.cut_short) = (MAX_WORK, true);
                None
            }
            Err(error) => return Err(error),
        };
        Ok(Iterate { radius, residual })
    }

    /// Halves until the middle lies on the line between the ends. At a jump it never does.
    fn refine(&mut self, [low, high]: [Iterate; 2], halvings: u32) -> Result<(), DivideError> {
        if halvings == 0 {
            return Ok(());
        }
        if self.work >= MAX_WORK {
            self.cut_short = true;
            return Ok(());
        }
        let middle = self.sample(low.radius.midpoint(high.radius))?;
        match [low, middle, high].map(|sample| Some([sample.radius, sample.residual?])) {
            [None, None, None] => {}
            [Some(a), Some(b), Some(c)]
                if (b[1] - a[1].midpoint(c[1])).abs() <= FLATNESS * self.shape.size() =>
            {
                self.steps.extend([[a, b], [b, c]]);
            }
            _ => {
                self.refine([low, middle], halvings - 1)?;
                self.refine([middle, high], halvings - 1)?;
            }
        }
        Ok(())
    }
}
