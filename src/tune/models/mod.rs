//! What may move in each kind of curve, and what must stay as it is.
//!
//! Every model's unknowns are moves, so they are lengths, and zero on the curve as it was given.

mod arc;
mod formula;
mod freedom;
mod joints;
mod nurbs;
mod pieces;
mod points;
mod rules;
mod series;
#[cfg(test)]
mod tests;

use super::solve::attempt;
use super::{Fit, Goal, Model, TuneError, TuneWarning, solve};
use crate::curve::{Curve, Shape};
use crate::divide::LayoutOptions;
use crate::document::{Definition, Entry};
use formula::FormulaModel;
use points::PointModel;

/// A step of a drag has time to try this many ways of moving a series.
const WIDTHS_IN_A_DRAG: usize = 2;

/// A series has gained a kink if the turn at one of its points has changed by this many radians, which are 6°.
const KINK: f64 = 0.1;

/// One of this many, which are 20°, changes its look.
const PLAIN_KINK: f64 = 0.35;

/// A tuned entry, its curve, and the fit in that curve's parameters.
pub(crate) struct Reshaped<const D: usize> {
    pub entry: Entry,
    pub shape: Shape<D>,
    pub fit: Fit,
}

/// A model that is made from an entry, and gives one back.
trait EntryModel<const D: usize>: Model<D> {
    fn entry(&self, x: &[f64]) -> Entry;

    /// The unknowns that give `other`, or nearly, which is the same curve in another shape.
    fn unknowns_of(&self, other: &Entry) -> Vec<f64>;

    /// Turns parameters of the model's curve at x into those of the entry's.
    fn renumber(&self, _x: &[f64], _t: &mut [f64]) {}
}

/// Tunes `entry`, whose own held points stay, as do `also_held`.
///
/// `follow` is an earlier result. It gives the partition, and says which nodes are smooth, which pieces straight and
/// which arcs circular.
pub(crate) fn tune<const D: usize>(
    entry: &Entry,
    goal: Goal,
    options: &LayoutOptions<D>,
    follow: Option<(&Entry, &Fit)>,
    also_held: &[usize],
) -> Result<Reshaped<D>, TuneError> {
    let count = entry.points().len();
    if let Some(index) = also_held.iter().find(|index| **index >= count) {
        let number = index + 1;
        return Err(TuneError::NoSuchPoint { number, count });
    }
    let follow =
        follow.filter(|(last, _)| last.kind() == entry.kind() && last.points().len() == count);
    let run = |model: &dyn EntryModel<D>| {
        let warm = follow.map(|(last, fit)| Fit {
            x: model.unknowns_of(last),
            ..fit.clone()
        });
        let fit = solve(model, goal, options, warm.as_ref())?;
        reshape(model, fit, options, follow)
    };
    if matches!(entry.definition, Definition::Formula { .. }) {
        return run(&FormulaModel::new(entry)?);
    }
    if follow.is_none() {
        // The models take a sound definition for granted.
        entry.shape::<D>(&mut Vec::new())?;
    }
    let pattern = follow.map_or(entry, |(last, _)| last);
    let model = PointModel::new(entry, pattern, also_held);
    let widths = model.bell_widths(goal);
    let models = || widths.iter().map(|width| model.moving_together(*width));
    if widths.is_empty() {
        return run(&model);
    }
    if follow.is_some() {
        return (models().take(WIDTHS_IN_A_DRAG).map(|model| run(&model)))
            .find(|result| !matches!(result, Err(TuneError::Lost)))
            .unwrap_or(Err(TuneError::Lost));
    }
    match plainest(models(), goal, options)? {
        Some((model, fit)) => reshape(&model, fit, options, None),
        None => run(&model.moving_together(widths[0])),
    }
}

/// The first of `models` that meets the goal with no warning and no kink, or else the one that comes nearest to that.
fn plainest<'a, const D: usize>(
    models: impl Iterator<Item = PointModel<'a, D>>,
    goal: Goal,
    options: &LayoutOptions<D>,
) -> Result<Option<(PointModel<'a, D>, Fit)>, TuneError> {
    let mut odd = Vec::new();
    for model in models {
        let fit = match attempt(&model, goal, options) {
            Ok(fit) => fit,
            Err(TuneError::Cancelled) => return Err(TuneError::Cancelled),
            Err(_) => continue,
        };
        let (warnings, kink) = (fit.warnings.len(), model.kink(&fit.x));
        if warnings == 0 && kink <= KINK {
            return Ok(Some((model, fit)));
        }
        odd.push((warnings, kink, (model, fit)));
    }
    let least = (odd.into_iter()).min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Ok(least.map(|(warnings, kink, (model, mut fit))| {
        if warnings == 0 && kink > PLAIN_KINK {
            let moved = fit.curve_moved;
            fit.warnings.push(TuneWarning::LargeMove { moved });
        }
        (model, fit)
    }))
}

fn reshape<const D: usize>(
    model: &dyn EntryModel<D>,
    mut fit: Fit,
    options: &LayoutOptions<D>,
    follow: Option<(&Entry, &Fit)>,
) -> Result<Reshaped<D>, TuneError> {
    for stretch in &mut fit.stretches {
        model.renumber(&fit.x, &mut stretch.t);
    }
    let mut entry = model.entry(&fit.x);
    let shape = entry.shape::<D>(&mut Vec::new())?;
    // A parameter keeps its meaning from one step of a drag to the next, though the spans of a series change.
    fit.range = shape.domain();
    (entry.offset, entry.chosen) = (None, None);
    if !fit.stretches.is_empty() {
        let t = fit.parameters(shape.domain());
        if shape.is_closed() && (options.best_start || entry.start.is_some()) {
            entry.start = Some(t[0]);
        }
        entry.chosen = (!fit.is_default).then_some(t);
        if !entry.pins.is_empty() {
            let before = match follow {
                Some((last, _)) => last.shape(&mut Vec::new())?,
                None => model.shape(&model.unknowns())?,
            };
            carry_pins(&mut entry, [&before, &shape], &fit);
        }
    }
    Ok(Reshaped { entry, shape, fit })
}

/// Puts each pin on the end of a stretch that it stood for, since its nearest point on the tuned curve is another.
fn carry_pins<const D: usize>(entry: &mut Entry, [before, after]: [&Shape<D>; 2], fit: &Fit) {
    let [low, high] = after.domain();
    let last = fit.stretches.last().and_then(|stretch| stretch.t.last());
    let starts = fit.stretches.iter().map(|stretch| &stretch.t[0]);
    let own = |t: &f64| if *t > high { t - (high - low) } else { *t };
    let ends: Vec<_> = (starts.chain(last).map(own))
        .map(|t| [before.point(t), after.point(t)])
        .collect();
    for pin in &mut entry.pins {
        let Ok(foot) = before.nearest(pin.resized::<D>()) else {
            continue;
        };
        let apart = |end: &&[crate::Point<D>; 2]| end[0].distance(foot.point);
        if let Some(end) = ends.iter().min_by(|a, b| apart(a).total_cmp(&apart(b))) {
            *pin = end[1].resized();
        }
    }
}
