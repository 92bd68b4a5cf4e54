//! Finding a point that was copied wrongly.
//!
//! Each point is compared with where its neighbours would put it. It is a typo if it misses that place by far more than
//! the points round it miss theirs once it is moved there, and if the move removes extrema of curvature.

mod digits;
mod gap;
#[cfg(test)]
mod tests;

use super::{InterpolateError, InterpolateOptions, Series};
use crate::Point;
use gap::{Gap, curvature};

/// A point is judged among this many on either side, and never among fewer than `FEWEST` in all.
const REACH: usize = 20;
const FEWEST: usize = 8;

/// Once a typo is mended, the points up to `NEAR` places away must miss by `NEAR_RATIO` times less than it did, and the
/// median of all in reach by `USUAL_RATIO` times less. The ratios were set on the seeded series of the tests: lower
/// ones find a few more typos, and begin to blame noise.
const NEAR: usize = 2;
const NEAR_RATIO: f64 = 6.0;
const USUAL_RATIO: f64 = 12.0;

/// The median of few misses may be small by luck, so `USUAL_RATIO` is doubled for this many, and grows fast for fewer.
const FEW_MISSES: f64 = 15.0;

/// A miss of under this many units of the last decimal may be rounding.
const ROUNDING_STEPS: f64 = 2.0;

/// A miss of under this share of the distance between the two neighbours is too small to matter.
const LEAST_SHARE: f64 = 2e-4;

/// Where the series turns by more than this even without the point, that is a tip, such as an airfoil's trailing edge.
const WIDEST_TURN: f64 = 120.0 * std::f64::consts::PI / 180.0;

/// Only an extremum that is at least this deep is counted, as a share of what the move does to the point's curvature.
const DEPTH: f64 = 0.25;

/// A point that is probably wrong. Its index counts from 0, and from 1 in the message.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Typo {
    /// The index of the point.
    pub point: usize,
    /// Where it is.
    pub given: Point<2>,
    /// Where it probably belongs. As a rule this differs in one coordinate, and has as many decimals as the others.
    pub suggested: Point<2>,
}

impl std::fmt::Display for Typo {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self {
            point,
            given: Point([x, y]),
            suggested: Point([to_x, to_y]),
        } = *self;
        write!(
            f,
            "point {} may be a typo: its neighbours suggest ",
            point + 1
        )?;
        match (x == to_x, y == to_y) {
            (true, _) => write!(f, "y = {to_y}, not {y}"),
            (_, true) => write!(f, "x = {to_x}, not {x}"),
            _ => write!(f, "({to_x}, {to_y}), not ({x}, {y})"),
        }
    }
}

/// Finds each point that alone causes extrema of curvature which the rest do not need, in order, and in linear time.
///
/// Ends, marked corners and points that fairing can bring into line are not named. Two wrong points within five
/// places of each other may hide each other. Noise that all the points share is no typo.
///
/// ```
/// use chordline::interpolate::{InterpolateOptions, find_typos};
///
/// let offsets = [0.0, 1.81, 3.24, 4.29, 4.96, 5.52, 5.16, 4.69, 3.84, 2.61, 1.0];
/// let points = offsets.iter().zip(0..).map(|(y, station)| [10.0 * f64::from(station), *y]);
/// let typos = find_typos(points, &InterpolateOptions::default())?;
/// assert_eq!(typos[0].to_string(), "point 6 may be a typo: its neighbours suggest y = 5.25, not 5.52");
/// # Ok::<(), chordline::interpolate::InterpolateError>(())
/// ```
///
/// # Errors
/// If the points or the options are such that [`interpolate`](super::interpolate) refuses them, or if it is cancelled.
pub fn find_typos(
    points: impl IntoIterator<Item: Into<Point<2>>>,
    options: &InterpolateOptions,
) -> Result<Vec<Typo>, InterpolateError> {
    let points: Vec<Point<2>> = points.into_iter().map(Into::into).collect();
    if !(options.fair >= 0.0 && options.fair.is_finite()) {
        return Err(InterpolateError::Fairing(options.fair));
    }
    let series = Series::new(
        &points,
        &InterpolateOptions {
            fair: 0.0,
            ..options.clone()
        },
    )?;
    let mut marked = vec![false; points.len()];
    options
        .corners
        .iter()
        .for_each(|index| marked[*index] = true);
    let count = series.points.len();
    let steps: Vec<[f64; 2]> = series
        .points
        .iter()
        .map(|given| points[given.index].0.map(digits::step))
        .collect();
    let mut found: Vec<(usize, Suspect)> = Vec::new();
    for place in (0..count).filter(|place| !marked[series.points[*place].index]) {
        if options.control.is_cancelled() {
            return Err(InterpolateError::Cancelled);
        }
        let [before, after] = [false, true].map(|forward| reach(&series, &marked, place, forward));
        if before.min(after) == 0 || before + after + 1 < FEWEST {
            continue;
        }
        let places = (0..=before + after).map(|i| (place + count - before + i) % count);
        let mut window = Window {
            points: places
                .clone()
                .map(|i| points[series.points[i].index])
                .collect(),
            at: before,
            steps: [0, 1].map(|axis| places.clone().map(|i| steps[i][axis]).fold(1.0, f64::min)),
        };
        found.extend(window.judge(options.fair).map(|suspect| (place, suspect)));
    }
    // Of two suspects side by side, one is the other's victim.
    let is_outdone = |i: usize| {
        let rivals = [i + found.len() - 1, i + 1].map(|other| &found[other % found.len()]);
        rivals.into_iter().any(|(place, rival)| {
            let apart = place.abs_diff(found[i].0);
            (apart <= NEAR || (series.closed && count - apart <= NEAR))
                && rival.clarity > found[i].1.clarity
        })
    };
    let typo = |(place, suspect): &(usize, Suspect)| {
        let point = series.points[*place].index;
        Typo {
            point,
            given: points[point],
            suggested: suspect.suggested,
        }
    };
    Ok((0..found.len())
        .filter(|i| !is_outdone(*i))
        .map(|i| typo(&found[i]))
        .collect())
}

/// How many points on one side of `place` belong to its stretch of the curve.
fn reach(series: &Series, marked: &[bool], place: usize, forward: bool) -> usize {
    let count = series.points.len();
    let room = match (series.closed, forward) {
        (true, _) => (count - 1) / 2,
        (false, true) => count - 1 - place,
        (false, false) => place,
    };
    let is_corner = |steps: &usize| {
        let given = &series.points[if forward {
            place + steps
        } else {
            place + count - steps
        } % count];
        // A gross typo makes corners of its own neighbours.
        marked[given.index] || (given.corner && *steps > 1)
    };
    (1..=room.min(REACH))
        .find(is_corner)
        .unwrap_or(room.min(REACH))
}

struct Suspect {
    suggested: Point<2>,
    /// How many times farther it misses than its neighbours do once it is mended.
    clarity: f64,
}

/// The point `at` among its neighbours.
struct Window {
    points: Vec<Point<2>>,
    at: usize,
    /// The unit of the last decimal of x and of y.
    steps: [f64; 2],
}

impl Window {
    fn judge(&mut self, fair: f64) -> Option<Suspect> {
        let (at, given) = (self.at, self.points[self.at]);
        let gap = Gap::at(&self.points, at)?;
        let miss = gap.miss(given);
        // Rounding moves a point across the curve by the step of the coordinate that is measured, not of the stations.
        let step = self.steps[0].min(self.steps[1]);
        if miss.distance <= fair.max(LEAST_SHARE * gap.length)
            || miss.scaled() <= ROUNDING_STEPS * step
        {
            return None;
        }
        if self.turn_across_gap() > WIDEST_TURN {
            return None;
        }
        let typed = self.curvatures();
        self.points[at] = gap.point(
            gap.share_of(given)
                .filter(|share| (0.1..0.9).contains(share))
                .unwrap_or(0.5),
        );
        let others =
            |reach: usize| (at.saturating_sub(reach)..=at + reach).filter(move |i| *i != at);
        let miss_at =
            |i: usize| Gap::at(&self.points, i).map(|gap| gap.miss(self.points[i]).scaled());
        let near = others(NEAR).filter_map(miss_at).fold(0.0, f64::max);
        if miss.scaled() <= NEAR_RATIO * near {
            return None;
        }
        let mut all: Vec<f64> = others(REACH).filter_map(miss_at).collect();
        all.sort_by(f64::total_cmp);
        let usual = *all.get(all.len() / 2)?;
        if miss.scaled() <= USUAL_RATIO * usual {
            return None;
        }
        let doubt = miss.gain * (2.0 * near.max(usual) + 0.5 * step);
        self.points[at] = self.suggestion(&gap, given, doubt.min(0.2 * miss.distance));
        let mended = self.curvatures();
        let depth = DEPTH * (typed[at - 1] - mended[at - 1]).abs();
        // Noise hardly ever leaves the rest with a single extremum, however shallow, so that is evidence enough.
        let is_fair = extrema(&mended, 0.0) <= 1 && extrema(&typed, depth) >= 3;
        if !is_fair
            && miss.scaled()
                <= USUAL_RATIO * (1.0 + (FEW_MISSES / all.len() as f64).powi(2)) * usual
        {
            return None;
        }
        let runs_back = gap.share_of(given).is_none();
        (runs_back || extrema(&mended, depth) < extrema(&typed, depth)).then_some(Suspect {
            suggested: self.points[at],
            clarity: miss.scaled() / near,
        })
    }

    /// The angle between the chords that lead into the point's gap and out of it.
    fn turn_across_gap(&self) -> f64 {
        let [from, to] = [
            self.at.saturating_sub(2),
            (self.at + 1).min(self.points.len() - 2),
        ];
        // Beside an end, the gap's own chord stands in for the missing one.
        let across = self.points[self.at + 1] - self.points[self.at - 1];
        let chord = |i: usize| {
            if i == self.at || i + 1 == self.at {
                across
            } else {
                self.points[i + 1] - self.points[i]
            }
        };
        (chord(from).dot(chord(to)) / (chord(from).length() * chord(to).length()))
            .clamp(-1.0, 1.0)
            .acos()
    }

    /// That of the circle through each inner point and its two neighbours. A curve through the points has at least as
    /// many extrema as these have.
    fn curvatures(&self) -> Vec<f64> {
        self.points
            .windows(3)
            .map(|three| curvature(three[0], three[1], three[2]))
            .collect()
    }

    /// A place within about `doubt` of the curve across `gap`.
    ///
    /// A typo is in one coordinate. The better guess is the one that a slip of the pen explains, and else the one that
    /// keeps the spacing of the points more even.
    fn suggestion(&self, gap: &Gap, given: Point<2>, doubt: f64) -> Point<2> {
        let even = gap.even_share();
        let along = |axis: usize| {
            let share = gap.crossing(1 - axis, given[1 - axis])?;
            let with = |value: f64| {
                Point(std::array::from_fn(|i| {
                    if i == axis { value } else { given[i] }
                }))
            };
            let off = |value: &f64| gap.miss(with(*value)).distance;
            let slips = digits::slips(given[axis], self.steps[axis])
                .into_iter()
                .filter(|value| off(value) <= doubt);
            let slip = slips.min_by(|a, b| off(a).total_cmp(&off(b)));
            let value = slip.unwrap_or_else(|| {
                digits::rounded(gap.point(share)[axis], self.steps[axis].max(0.01 * doubt))
            });
            // A slip that fits is worth this much of unevenness, as a share of the gap.
            let cost = (share - even).abs() - if slip.is_some() { 0.02 } else { 0.0 };
            (off(&value) <= 2.0 * doubt).then_some((with(value), cost))
        };
        let best = [1, 0]
            .into_iter()
            .filter_map(along)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let step = self.steps[0].min(self.steps[1]).max(0.01 * doubt);
        best.map_or_else(
            || Point(gap.point(even).0.map(|value| digits::rounded(value, step))),
            |best| best.0,
        )
    }
}

/// The number of extrema of `values` that are more than `depth` deep.
fn extrema(values: &[f64], depth: f64) -> usize {
    let (mut count, mut rising, mut low, mut high) = (0, None, f64::INFINITY, f64::NEG_INFINITY);
    for &value in values {
        (low, high) = (low.min(value), high.max(value));
        if rising != Some(true) && value > low + depth {
            (count, rising, high) = (count + usize::from(rising.is_some()), Some(true), value);
        } else if rising != Some(false) && value < high - depth {
            (count, rising, low) = (count + usize::from(rising.is_some()), Some(false), value);
        }
    }
    count
}
