//! Dividing one curve as the settings say.

mod layout;

pub(super) use layout::layout_options;

use super::details::Detail;
use super::outline::Outline;
use super::parameters::{begun_at, gap, same_partition, unwrapped, wrapped};
use super::problem::{JobError, JobWarning};
use super::work::{Effort, Work};
#[cfg(feature = "gui")]
use crate::curve::AnyCurve;
use crate::curve::{Curve, Shape, with_shape};
use crate::divide::{
    self, DivideError, DivideMethod, DivideOptions, Partition, Partitions, Stretch, Wanted,
};
use crate::document::{DivideSettings, Spacing};
use crate::{Control, Point};

/// A quick answer follows and measures solutions of this many points in all, which takes a few milliseconds.
const QUICK_POINTS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Division {
    /// What is equal from one point to the next.
    pub by: Spacing,
    /// All that were found, longest chord first. A quick answer keeps the order of the one before it.
    pub solutions: Vec<Solution>,
    pub chosen: usize,
    /// Whether every solution is written out, or only the chosen one.
    pub all: bool,
    pub complete: bool,
    /// Whether there are infinitely many solutions, of which these are some.
    pub infinite: bool,
    pub iterations: usize,
    pub remainder: Option<f64>,
    /// What found the solutions, in words.
    pub method: &'static str,
    /// The parts' width.
    pub width: Option<f64>,
    /// The diameter of the hole at each point.
    pub hole: Option<f64>,
    /// Whether the cut list is written.
    pub parts: bool,
    /// The whole curve, if it is written too.
    pub undivided: Option<Outline>,
}

impl Division {
    /// All that the settings say of a division, with no solution yet.
    fn empty(settings: &DivideSettings) -> Self {
        Self {
            by: settings.by,
            solutions: Vec::new(),
            chosen: 0,
            all: settings.all,
            complete: false,
            infinite: false,
            iterations: 0,
            remainder: None,
            method: "",
            width: settings.width,
            hole: settings.hole,
            parts: settings.parts,
            undivided: None,
        }
    }

    /// A partition that the caller found, of which nothing more is known.
    pub fn of_partition<const D: usize>(partition: &Partition<D>) -> Self {
        Self {
            by: Spacing::Chord,
            solutions: vec![Solution {
                chord: partition.chord,
                chord_range: None,
                t: partition.t.clone(),
                points: partition.points.iter().map(|p| p.resized()).collect(),
                deviation: None,
                details: Vec::new(),
                stretches: vec![partition.as_stretch()],
                gap: 0.0,
                skipped: Vec::new(),
            }],
            chosen: 0,
            all: false,
            complete: false,
            infinite: false,
            iterations: 0,
            remainder: partition.remainder,
            method: "given by the caller",
            width: None,
            hole: None,
            parts: false,
            undivided: None,
        }
    }

    /// The solutions that an export holds, each with its rank among all that were found.
    pub fn written_solutions(&self) -> impl Iterator<Item = (usize, &Solution)> {
        self.solutions
            .iter()
            .enumerate()
            .filter(|(rank, _)| self.all || *rank == self.chosen)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// The mean length of the chords.
    pub chord: f64,
    /// The shortest and the longest chord, unless the chords are equal.
    pub chord_range: Option<[f64; 2]>,
    /// In the curve's own range, so they fall once on a closed curve that is begun elsewhere.
    pub t: Vec<f64>,
    pub points: Vec<Point<3>>,
    /// The greatest distance of the curve from its chords, if the request asked for it.
    pub deviation: Option<f64>,
    /// One for each point, if the request asked for them.
    pub details: Vec<Detail>,
    /// From one kept point to the next. There is at least one.
    pub stretches: Vec<Stretch>,
    /// If it is not 0, each stretch has parts and gaps in turn.
    pub gap: f64,
    /// The ranges of the parameter that stray from their chord by more than a part's length. Like `t`, a range
    /// falls where it passes the end of a closed curve.
    pub skipped: Vec<[f64; 2]>,
}

impl Solution {
    /// The index of the first point of each part. Gaps are passed over.
    pub fn part_starts(&self) -> impl Iterator<Item = usize> {
        let stretches = self.stretches.iter();
        stretches.flat_map(|stretch| stretch.part_starts(self.gap))
    }

    /// The number of parts in all.
    pub fn part_count(&self) -> usize {
        let stretches = self.stretches.iter();
        stretches
            .map(|stretch| stretch.part_starts(self.gap).len())
            .sum()
    }

    /// No two neighbouring points are farther apart than this.
    #[cfg(feature = "gui")]
    pub fn longest_step(&self) -> f64 {
        let chords = self.stretches.iter().map(|stretch| stretch.chord);
        let longest = self.chord_range.map_or(self.chord, |range| range[1]);
        chords.fold(longest.max(self.gap), f64::max)
    }

    /// One stretch of `curve` as a curve of its own, and its number of parts. `curve` is the entry's, as built.
    #[cfg(feature = "gui")]
    pub fn stretch_curve(&self, curve: &AnyCurve, index: usize) -> Option<(AnyCurve, usize)> {
        let stretch = self.stretches.get(index)?;
        let (from, to) = (self.t[stretch.from], self.t[stretch.to]);
        let own = match curve {
            AnyCurve::Plane(shape) => {
                AnyCurve::Plane(divide::layout::kept::between(shape, from, to)?)
            }
            AnyCurve::Space(shape) => {
                AnyCurve::Space(divide::layout::kept::between(shape, from, to)?)
            }
        };
        Some((own, stretch.part_starts(self.gap).len()))
    }

    /// What to save as [`Entry::chosen`](crate::document::Entry::chosen) to give one stretch the parameters `t`,
    /// which are those of a partition of its [own curve](Self::stretch_curve). `domain` is the whole curve's.
    #[cfg(feature = "gui")]
    pub fn with_stretch(&self, index: usize, t: &[f64], [low, high]: [f64; 2]) -> Vec<f64> {
        let (Stretch { from, to, .. }, mut all) = (self.stretches[index], self.t.clone());
        for (slot, &t) in all[from..to].iter_mut().zip(t).skip(1) {
            *slot = if t > high { t - (high - low) } else { t };
        }
        all
    }
}

/// The engine's options for these settings.
pub(crate) fn divide_options(settings: &DivideSettings, control: &Control) -> DivideOptions {
    DivideOptions {
        method: settings.method,
        tolerance: settings.tolerance,
        forward_steps: settings.n1,
        control: control.clone(),
    }
}

/// `previous` is an earlier answer for this curve, whose chosen solution stays chosen.
pub(super) fn run(
    mut work: Work,
    settings: &DivideSettings,
    previous: Option<&Division>,
) -> Result<Division, JobError> {
    let [low, high] = work.curve.domain();
    match work.start {
        Some(_) if !work.curve.is_closed() => work.warnings.push(JobWarning::StartOnOpenCurve),
        Some(t) if !(low..=high).contains(&t) => {
            return Err(JobError::StartOutsideCurve { t, low, high });
        }
        _ => {}
    }
    let found = if layout::is_asked(&work, settings) {
        with_shape!(work.curve, shape => layout::run(shape, &mut work, settings, previous))
    } else {
        let curve = begun_at(work.curve, work.start.or(work.entry.start));
        let options = divide_options(settings, work.control);
        with_shape!(&curve, shape => {
            Divider { shape, length: shape.length(), work: &work, settings, options, previous }.run()
        })
        .map_err(|error| match error {
            DivideError::NoPartition { count } if work.effort == Effort::Thorough && work.curve.is_closed() => {
                with_shape!(work.curve, shape => divide::layout::no_partition(shape, count, &layout::options(&work, settings)))
            }
            error => error,
        })
    };
    let mut division = found?;
    let chosen = &division.solutions[division.chosen];
    work.warnings
        .extend(layout::skip_warning(work.curve, chosen));
    // To those who want panels, any one of a family will do.
    if division.infinite && (settings.all || !settings.by.is_stock()) {
        work.warnings.push(JobWarning::InfinitelyManyPartitions);
    }
    for solution in &mut division.solutions {
        solution.details = work.details_at(&solution.t, &solution.points);
    }
    Ok(division)
}

struct Divider<'a, const D: usize> {
    /// The curve, begun at its start point.
    shape: &'a Shape<D>,
    length: f64,
    work: &'a Work<'a>,
    settings: &'a DivideSettings,
    options: DivideOptions,
    previous: Option<&'a Division>,
}

impl<const D: usize> Divider<'_, D> {
    fn run(&self) -> Result<Division, DivideError> {
        let (shape, settings, options) = (self.shape, self.settings, &self.options);
        let (partition, method) = match settings.by {
            Spacing::Chord | Spacing::AtMost | Spacing::About => return self.equal_chords(),
            Spacing::Step => (
                divide::step_by_chord(shape, settings.chord, options)?,
                "stepping by the chord",
            ),
            Spacing::ArcStep => (
                divide::step_by_arc(shape, settings.chord, options)?,
                "stepping along the arc",
            ),
            Spacing::Arc => (
                divide::equal_arcs(shape, settings.count, options)?,
                "equal arcs",
            ),
            Spacing::Parameter => (
                divide::equal_parameters(shape, settings.count, options)?,
                "equal parameter steps",
            ),
        };
        let found = Partitions {
            list: vec![partition],
            complete: false,
            infinite: false,
            iterations: 0,
            solver: method,
        };
        Ok(self.division(found, 0))
    }

    fn equal_chords(&self) -> Result<Division, DivideError> {
        let (shape, settings) = (self.shape, self.settings);
        // A named method gives its own answer, with no help from an earlier one.
        let has_choice = settings.all || settings.method == DivideMethod::Auto;
        let (mut options, mut wanted) = (
            self.options.clone(),
            if settings.all {
                Wanted::All
            } else {
                Wanted::One
            },
        );
        if has_choice && self.work.effort == Effort::Quick {
            if let Some(division) = self.followed() {
                return Ok(division);
            }
            (options.method, wanted) = (DivideMethod::Newton, Wanted::One);
        }
        let mut found = divide::solve(shape, settings.count, &options, wanted)?;
        let target = self
            .previous()
            .map(|(division, chosen)| division.solutions[chosen].t.as_slice());
        let target = target.or(self.picked()).filter(|_| has_choice);
        let chosen = target.map_or(0, |t| self.find(&mut found, &unwrapped(t, shape.domain())));
        Ok(self.division(found, chosen))
    }

    /// The parameters that the user picked, if they are of this division.
    fn picked(&self) -> Option<&[f64]> {
        let chosen = self
            .work
            .entry
            .chosen
            .as_deref()
            .filter(|_| self.work.start.is_none());
        chosen.filter(|t| t.len().checked_sub(1) == Some(self.settings.count))
    }

    /// The previous answer if it came from a search like this one, and which of its solutions to hold on to.
    fn previous(&self) -> Option<(&Division, usize)> {
        let division = self.previous?;
        let (count, shown) = (
            self.settings.count,
            division.solutions.get(division.chosen)?,
        );
        let searched = self.settings.all || count <= divide::SEARCHED_CHORDS;
        let picked = division
            .solutions
            .iter()
            .position(|solution| Some(solution.t.as_slice()) == self.picked());
        (searched
            && division.by == Spacing::Chord
            && shown.t.len() - 1 == count
            && shown.stretches.len() == 1
            && shown.gap == 0.0)
            .then_some((division, picked.unwrap_or(division.chosen)))
    }

    /// The place in `found` of the partition that `t` has become. If the search missed that one, it is added.
    fn find(&self, found: &mut Partitions<D>, t: &[f64]) -> usize {
        let range = self.shape.domain();
        let nearest = |list: &[Partition<D>], t: &[f64]| {
            let gaps = list
                .iter()
                .map(|partition| gap(&partition.t, t, range))
                .enumerate();
            gaps.min_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(0, |(index, _)| index)
        };
        let Some(reached) =
            divide::near(self.shape, t, &self.options).and_then(|mut near| near.list.pop())
        else {
            return nearest(&found.list, t);
        };
        let index = nearest(&found.list, &reached.t);
        if found.complete
            || found.infinite
            || same_partition(&found.list[index].t, &reached.t, range)
        {
            return index;
        }
        let index = found
            .list
            .partition_point(|partition| partition.chord >= reached.chord);
        found.list.insert(index, reached);
        index
    }

    /// The previous solutions, each moved by Newton's method to the curve as it is, so that none jumps under the
    /// mouse. The tail of a long list stays as it was until the thorough answer.
    fn followed(&self) -> Option<Division> {
        let (previous, chosen) = self.previous()?;
        let range = self.shape.domain();
        let follow = |solution: &Solution| {
            divide::near(self.shape, &unwrapped(&solution.t, range), &self.options)
        };
        // If the chosen one has ceased to exist, the first that is left takes over.
        let successors = 0..previous
            .solutions
            .len()
            .min(QUICK_POINTS / (self.settings.count + 1));
        let reached = |index: usize| Some((index, follow(&previous.solutions[index])?));
        let (chosen, mut held) = std::iter::once(chosen)
            .chain(successors)
            .find_map(reached)?;
        let partition = held.list.pop()?;
        let mut seen = vec![partition.t.clone()];
        let (mut solutions, mut place) = (Vec::new(), 0);
        for (index, solution) in previous.solutions.iter().enumerate() {
            if index == chosen {
                place = solutions.len();
            } else if (index + 1) * solution.t.len() > QUICK_POINTS {
                solutions.push(solution.clone());
            } else if let Some(moved) = follow(solution).and_then(|mut near| near.list.pop())
                && !seen.iter().any(|t| same_partition(t, &moved.t, range))
            {
                seen.push(moved.t.clone());
                solutions.push(self.solution(moved));
            }
        }
        solutions.insert(place, self.solution(partition));
        Some(Division {
            solutions,
            complete: previous.complete,
            infinite: false,
            ..self.division(held, place)
        })
    }

    fn division(&self, found: Partitions<D>, chosen: usize) -> Division {
        Division {
            remainder: found.list.first().and_then(|partition| partition.remainder),
            solutions: found
                .list
                .into_iter()
                .map(|partition| self.solution(partition))
                .collect(),
            chosen,
            complete: found.complete,
            infinite: found.infinite,
            iterations: found.iterations,
            method: found.solver,
            ..Division::empty(self.settings)
        }
    }

    fn solution(&self, mut partition: Partition<D>) -> Solution {
        let affordable = self.work.effort == Effort::Thorough || partition.t.len() <= QUICK_POINTS;
        let deviation =
            (self.work.deviations && affordable).then(|| partition.deviation(self.shape));
        let chord_range = matches!(
            self.settings.by,
            Spacing::Arc | Spacing::ArcStep | Spacing::Parameter
        )
        .then(|| {
            let chords = partition
                .points
                .windows(2)
                .map(|pair| pair[0].distance(pair[1]));
            chords.fold([f64::MAX, 0.0], |[shortest, longest], chord| {
                [chord.min(shortest), chord.max(longest)]
            })
        });
        let (begun, own) = (self.shape.domain(), self.work.curve.domain());
        let mut skipped = Vec::new();
        if self.settings.by == Spacing::Chord {
            let excess = self.length - (partition.t.len() - 1) as f64 * partition.chord;
            skipped =
                divide::layout::skipped::skipped(self.shape, &partition.t, partition.chord, excess);
        }
        (partition.t.iter_mut().chain(skipped.iter_mut().flatten()))
            .for_each(|t| *t = wrapped(*t, begun, own));
        let stretches = vec![partition.as_stretch()];
        let points = partition.points.into_iter().map(Point::resized).collect();
        Solution {
            chord: partition.chord,
            chord_range,
            t: partition.t,
            points,
            deviation,
            details: Vec::new(),
            stretches,
            gap: 0.0,
            skipped,
        }
    }
}
