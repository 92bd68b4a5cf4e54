//! How a method's work on one curve depends on n, n₁ and the tolerance, as in Frolov's experiments.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{OnceLock, mpsc};
use std::time::Instant;

use crate::Control;
use crate::curve::{AnyCurve, Shape, with_shape};
use crate::divide::DivideMethod;
use crate::divide::trees::Trees;
use crate::divide::{self, DivideOptions, Wanted, strategy};
use crate::document::DivideSettings;
use crate::job::divide_options;

/// The most runs in a study, and the most chords in a run.
const MAX_RUNS: usize = 10_000;
const MAX_CHORDS: usize = 10_000;

/// Solutions are counted up to this many chords. The search for all of them costs far more than the runs.
const COUNTED_CHORDS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    pub counts: RangeInclusive<usize>,
    /// Whether each count is run with every n₁, or only with half the count.
    pub every_n1: bool,
    pub tolerances: Vec<f64>,
    pub method: DivideMethod,
}

/// One run of the method.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Run {
    pub count: usize,
    pub n1: usize,
    pub tolerance: f64,
    /// The chord that was found, or why none was.
    pub chord: Result<f64, String>,
    /// The steps taken, also by a strategy that failed.
    pub iterations: Option<usize>,
    /// The most full-depth branches in either tree, over all the radii tried.
    pub branches: Option<usize>,
    /// The same at the radius that was found.
    pub final_branches: Option<usize>,
    /// How many partitions the curve has, if a search for all of them ran to its end.
    pub solutions: Option<usize>,
    /// The time of the method alone, without the counting of branches and solutions.
    pub seconds: f64,
}

impl Plan {
    /// The n, n₁ and tolerance of each run, in the order of the table.
    fn cases(&self) -> Result<Vec<(usize, usize, f64)>, String> {
        if *self.counts.end() > MAX_CHORDS {
            return Err(format!("a study has a limit of {MAX_CHORDS} chords"));
        }
        let depths = |count: usize| {
            if self.every_n1 {
                0..count
            } else {
                count / 2..count / 2 + 1
            }
        };
        let splits = self
            .counts
            .clone()
            .flat_map(|count| depths(count).map(move |n1| (count, n1)));
        let cases = splits.flat_map(|(count, n1)| {
            self.tolerances
                .iter()
                .map(move |tolerance| (count, n1, *tolerance))
        });
        let cases: Vec<_> = cases.take(MAX_RUNS + 1).collect();
        if cases.len() > MAX_RUNS {
            Err(format!("a study has a limit of {MAX_RUNS} runs"))
        } else {
            Ok(cases)
        }
    }
}

/// Carries out `plan`. As runs end, `so_far` gets all that have, in order. A cancelled study returns those too.
pub(crate) fn run(
    curve: &AnyCurve,
    plan: &Plan,
    control: &Control,
    mut so_far: impl FnMut(&[Run]),
) -> Result<Vec<Run>, String> {
    let cases = plan.cases()?;
    let solutions: Vec<OnceLock<Option<usize>>> = vec![OnceLock::new(); COUNTED_CHORDS + 1];
    let (next, (finished, inbox)) = (AtomicUsize::new(0), mpsc::channel());
    let work = |finished: mpsc::Sender<(usize, Run)>| loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(&(count, n1, tolerance)) = cases.get(index) else {
            break;
        };
        let (n1, tolerance) = (Some(n1), Some(tolerance));
        let settings = DivideSettings {
            count,
            n1,
            tolerance,
            method: plan.method,
            ..DivideSettings::default()
        };
        let options = divide_options(&settings, &control.part());
        let run = with_shape!(curve, shape => {
            let run = measure(shape, &settings, &options);
            let counted = solutions.get(count).and_then(|cell| *cell.get_or_init(|| count_all(shape, count, control)));
            Run { solutions: counted, ..run }
        });
        if control.is_cancelled() || finished.send((index, run)).is_err() {
            break;
        }
    };
    let (mut order, mut runs) = (Vec::new(), Vec::new());
    // On the shared pool a long study would hold up the editor's other work, and a run's time would include others'.
    std::thread::scope(|scope| {
        for finished in std::iter::repeat_n(finished, rayon::current_num_threads()) {
            scope.spawn(|| work(finished));
        }
        while let Ok(first) = inbox.recv() {
            for (index, run) in std::iter::once(first).chain(inbox.try_iter()) {
                let place = order.partition_point(|earlier| *earlier < index);
                order.insert(place, index);
                runs.insert(place, run);
            }
            control.report(runs.len() as f64 / cases.len() as f64);
            so_far(&runs);
        }
    });
    Ok(runs)
}

fn measure<const D: usize>(
    shape: &Shape<D>,
    settings: &DivideSettings,
    options: &DivideOptions,
) -> Run {
    let (count, started) = (settings.count, Instant::now());
    let (tried, result) = if matches!(
        settings.method,
        DivideMethod::Redistribute | DivideMethod::Brent
    ) {
        let attempt = strategy::attempt(shape, count, options);
        (attempt.iterates, attempt.result)
    } else {
        (
            Vec::new(),
            divide::solve(shape, count, options, Wanted::One),
        )
    };
    let seconds = started.elapsed().as_secs_f64();
    let branches = |radius: f64| {
        let trees = Trees::grow(shape, count, radius, options).ok()?;
        Some(trees.forward.leaves.len().max(trees.backward.leaves.len()))
    };
    let iterations = result
        .as_ref()
        .map_or((!tried.is_empty()).then_some(tried.len()), |found| {
            Some(found.iterations)
        });
    let chord = result
        .map(|found| found.list[0].chord)
        .map_err(|error| error.to_string());
    let final_branches = chord
        .as_ref()
        .ok()
        .and_then(|chord| branches(tried.last().map_or(*chord, |last| last.radius)));
    Run {
        count,
        n1: settings.n1.unwrap_or_default(),
        tolerance: settings.tolerance.unwrap_or_default(),
        chord,
        iterations,
        branches: tried
            .iter()
            .filter_map(|iterate| branches(iterate.radius))
            .chain(final_branches)
            .max(),
        final_branches,
        solutions: None,
        seconds,
    }
}

fn count_all<const D: usize>(shape: &Shape<D>, count: usize, control: &Control) -> Option<usize> {
    let options = DivideOptions {
        control: control.part(),
        ..DivideOptions::default()
    };
    match divide::solve(shape, count, &options, Wanted::All) {
        Ok(found) => (found.complete && !found.infinite).then_some(found.list.len()),
        Err(error) => matches!(error, divide::DivideError::NoPartition { .. }).then_some(0),
    }
}
