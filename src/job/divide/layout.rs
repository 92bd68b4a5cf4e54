//! Dividing with a stock length, kept points, gaps or the best start.

use super::{Division, QUICK_POINTS, Solution, divide_options};
use crate::curve::{AnyCurve, Curve, Shape, with_shape};
use crate::divide::layout::{self, CORNER_ANGLE, Search, kept};
use crate::divide::{Amount, DivideError, Layout, LayoutOptions, Partition, Wanted};
use crate::document::{DivideSettings, Entry, Spacing};
use crate::job::problem::JobWarning;
use crate::job::work::{Effort, Work};
use crate::{Control, Point};

/// A stretch whose parts are under this share of the stock length, or of the mean, has stubs.
const STUB: f64 = 0.25;

/// Whether the settings or the curve's pins ask for more than a number of equal chords from the start.
pub(super) fn is_asked(work: &Work, settings: &DivideSettings) -> bool {
    settings.by.is_equal_chords()
        && (settings.by.is_stock()
            || settings.keep_corners
            || settings.gap != 0.0
            || (settings.best_start && work.curve.is_closed())
            || !work.entry.pins.is_empty())
}

fn amount(settings: &DivideSettings) -> Amount {
    match settings.by {
        Spacing::AtMost => Amount::AtMost(settings.chord),
        Spacing::About => Amount::About(settings.chord),
        _ => Amount::Count(settings.count),
    }
}

pub(super) fn options<const D: usize>(work: &Work, settings: &DivideSettings) -> LayoutOptions<D> {
    LayoutOptions {
        start: work.start.or(work.entry.start),
        ..layout_options(work.entry, settings, work.control)
    }
}

/// The engine's options for these settings, with the entry's pins and start.
pub(in crate::job) fn layout_options<const D: usize>(
    entry: &Entry,
    settings: &DivideSettings,
    control: &Control,
) -> LayoutOptions<D> {
    LayoutOptions {
        multiple_of: settings.multiple_of,
        keep_corners: settings.keep_corners,
        corner_angle: settings.corner_angle.unwrap_or(CORNER_ANGLE),
        pins: entry.pins.iter().map(|pin| pin.resized()).collect(),
        gap: settings.gap,
        start: entry.start,
        best_start: settings.best_start,
        solver: divide_options(settings, control),
    }
}

pub(super) fn run<const D: usize>(
    shape: &Shape<D>,
    work: &mut Work,
    settings: &DivideSettings,
    previous: Option<&Division>,
) -> Result<Division, DivideError> {
    let mut options = options(work, settings);
    let shown = previous
        .filter(|division| division.by.is_equal_chords())
        .and_then(|division| division.solutions.get(division.chosen));
    let picked = work
        .entry
        .chosen
        .as_deref()
        .filter(|_| work.start.is_none());
    let is_quick = work.effort == Effort::Quick;
    if let Some(shown) = shown.filter(|_| is_quick && settings.best_start) {
        options.start = Some(shown.t[0]);
    }
    // The layout on show is followed as the curve changes. On the same curve, what the user has picked since counts.
    let has_moved = |shown: &&Solution| {
        let mut points = shown.t.iter().zip(&shown.points);
        points.any(|(t, point)| shape.point(*t).distance(point.resized()) > 1e-9 * shape.size())
    };
    let held = shown.filter(|shown| is_quick || (picked.is_some() && has_moved(shown)));
    let earlier: Vec<&[f64]> = (held.map(|shown| &shown.t[..]).into_iter())
        .chain(picked)
        .collect();
    let search = match (is_quick, settings.all) {
        (true, _) => Search::Quick,
        (false, true) => Search::Wanted(Wanted::All),
        (false, false) => Search::Wanted(Wanted::One),
    };
    let found = layout::layouts(shape, amount(settings), &options, search, &earlier)?;
    warn(&found.list[found.chosen], settings, work.warnings);
    let solution = |layout: Layout<D>| {
        let affordable = !is_quick || layout.t.len() <= QUICK_POINTS;
        Solution {
            chord: layout.chord,
            chord_range: None,
            deviation: (work.deviations && affordable).then(|| deviation(shape, &layout)),
            t: layout.t,
            points: layout.points.into_iter().map(Point::resized).collect(),
            details: Vec::new(),
            stretches: layout.stretches,
            gap: layout.gap,
            skipped: layout.skipped,
        }
    };
    Ok(Division {
        solutions: found.list.into_iter().map(solution).collect(),
        chosen: found.chosen,
        complete: found.complete,
        infinite: found.infinite,
        iterations: found.iterations,
        method: found.solver,
        ..Division::empty(settings)
    })
}

fn deviation<const D: usize>(shape: &Shape<D>, layout: &Layout<D>) -> f64 {
    let [low, high] = shape.domain();
    let begun = kept::between(shape, layout.t[0], layout.t[0]).unwrap_or_else(|| shape.clone());
    let rising = |(k, t): (usize, &f64)| {
        if k > 0 && *t <= layout.t[0] {
            t + (high - low)
        } else {
            *t
        }
    };
    let partition = Partition {
        chord: layout.chord,
        t: layout.t.iter().enumerate().map(rising).collect(),
        points: Vec::new(),
        remainder: None,
    };
    partition.deviation(&begun)
}

fn warn<const D: usize>(
    layout: &Layout<D>,
    settings: &DivideSettings,
    warnings: &mut Vec<JobWarning>,
) {
    if let Some(first) = layout.idle_pins.first() {
        let (at, count) = (first.0.to_vec(), layout.idle_pins.len());
        warnings.push(JobWarning::IdlePins { at, count });
    }
    let usual = amount(settings).stock().unwrap_or(layout.chord);
    let stubs = || {
        layout
            .stretches
            .iter()
            .filter(|stretch| stretch.chord < STUB * usual)
    };
    if let Some(shortest) = stubs().min_by(|a, b| a.chord.total_cmp(&b.chord))
        && layout.stretches.len() > 1
    {
        let (at, count) = (layout.points[shortest.from].0.to_vec(), stubs().count());
        warnings.push(JobWarning::ShortStretches { at, count });
    }
}

/// The warning for a solution that skips part of `curve`.
pub(super) fn skip_warning(curve: &AnyCurve, solution: &Solution) -> Option<JobWarning> {
    let first = solution.skipped.first()?;
    let length = |&[from, to]: &[f64; 2]| with_shape!(curve, shape => kept::between(shape, from, to).map_or(0.0, |part| part.length()));
    Some(JobWarning::SkipsPartOfCurve {
        places: solution.skipped.len(),
        percent: 100.0 * solution.skipped.iter().map(length).sum::<f64>() / curve.length(),
        at: curve.point(first[0]).0[..curve.dimension()].to_vec(),
    })
}
