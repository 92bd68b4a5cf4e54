//! Parts along a curve: a count or a stock length, kept points, and gaps.
//!
//! The kept points cut the curve into stretches, which are solved one by one and put end to end.

mod earlier;
pub(crate) mod gaps;
pub(crate) mod kept;
mod options;
mod piece;
mod result;
mod sharing;
pub(crate) mod skipped;
mod start;
mod stock;
mod symmetry;
#[cfg(test)]
mod tests;

pub(crate) use options::CORNER_ANGLE;
pub use options::{Amount, LayoutOptions, MAX_PINS};
pub use result::Layout;

use super::solve::Wanted;
use super::{DivideError, MAX_CHORDS, Partition, Partitions, SEARCHED_CHORDS};
use crate::curve::{Curve, Shape};
use earlier::Earlier;
use piece::Piece;

/// The most points in all the layouts of one list, beyond the first.
const MAX_LISTED_POINTS: usize = 2_000_000;

/// Partitions whose points all agree to this share of the chord are one.
const SAME: f64 = 1e-4;

/// Lays parts along `curve` from end to end, with a point on each corner and pin that `options` asks to keep.
///
/// Each stretch between kept points has equal chords of its own. A symmetric stretch gets a symmetric partition where
/// one is found, and stretches that are mirror images get points that are. A count with no kept point and no gap gives
/// what [`equal_chords`](super::equal_chords) does.
///
/// ```
/// use chordline::curve::Path;
/// use chordline::divide::{Amount, LayoutOptions, lay_out};
///
/// let mut wall = Path::builder([0.0, 0.0]);
/// wall.line_to([3000.0, 0.0]).line_to([3000.0, 1000.0]);
/// let mut options = LayoutOptions::default();
/// options.keep_corners = true;
/// let panels = lay_out(&wall.build()?, Amount::AtMost(600.0), &options)?;
/// assert_eq!(panels.part_starts().count(), 5 + 2);
/// assert_eq!(panels.stretches[1].chord, 500.0);
/// assert!(panels.skipped.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If an option is out of range, or the parts cannot fit. [`DivideError::NoPartitionFromStart`] offers a closed curve
/// another start.
pub fn lay_out<const D: usize>(
    curve: &impl Curve<D>,
    amount: Amount,
    options: &LayoutOptions<D>,
) -> Result<Layout<D>, DivideError> {
    let mut found = layouts(
        curve.shape(),
        amount,
        options,
        Search::Wanted(Wanted::First),
        &[],
    )?;
    Ok(found.list.swap_remove(found.chosen))
}

/// How hard to look.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    /// Follow an earlier layout, or take what Newton's method soon finds.
    Quick,
    Wanted(Wanted),
}

/// The layouts that were found. One stretch has a layout for each of its partitions. Several have the chosen layout,
/// and if all are wanted, each that differs from it in one stretch.
pub(crate) struct Layouts<const D: usize> {
    /// Longest chord first.
    pub list: Vec<Layout<D>>,
    pub chosen: usize,
    pub complete: bool,
    pub infinite: bool,
    pub iterations: usize,
    pub solver: &'static str,
}

/// Like [`lay_out`]. Each stretch keeps to the first of the `earlier` lists of parameters that has as many parts in it.
pub(crate) fn layouts<const D: usize>(
    shape: &Shape<D>,
    amount: Amount,
    options: &LayoutOptions<D>,
    search: Search,
    earlier: &[&[f64]],
) -> Result<Layouts<D>, DivideError> {
    options.check(amount, shape.length())?;
    let kept = kept::kept_points(shape, amount, options)?;
    let is_ring = shape.is_closed() && kept.t.is_empty();
    let mut start = options.start;
    if is_ring && options.best_start && search != Search::Quick {
        start = start::best_start(shape, amount, options)?.or(start);
    }
    let pieces = cut(shape, kept.t, start, options)?;
    let run = Run {
        amount,
        options,
        search,
        earlier: earlier.iter().map(|t| Earlier::new(shape, t)).collect(),
    };
    let mut found = run.all(shape, &pieces).map_err(|error| match error {
        DivideError::NoPartition { count } if is_ring && search != Search::Quick => {
            no_partition(shape, count, options)
        }
        error => error,
    })?;
    for layout in &mut found.list {
        layout.idle_pins.clone_from(&kept.idle_pins);
    }
    Ok(found)
}

/// The error for a closed curve with no partition into `count` chords from its start, with a start that has one.
pub(crate) fn no_partition<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &LayoutOptions<D>,
) -> DivideError {
    match start::best_start(shape, Amount::Count(count), options) {
        Ok(Some(start)) => DivideError::NoPartitionFromStart { count, start },
        Ok(None) => DivideError::NoPartition { count },
        Err(error) => error,
    }
}

/// The stretches between the `kept` parameters, in order from the start.
fn cut<const D: usize>(
    shape: &Shape<D>,
    mut kept: Vec<f64>,
    start: Option<f64>,
    options: &LayoutOptions<D>,
) -> Result<Vec<Piece<D>>, DivideError> {
    let [low, high] = shape.domain();
    let is_ring = shape.is_closed() && kept.is_empty();
    if shape.is_closed() {
        let start = match start.filter(|t| t.is_finite()).unwrap_or(low) {
            t if (low..high).contains(&t) => t,
            t => low + (t - low).rem_euclid(high - low),
        };
        let before = kept.partition_point(|t| *t < start);
        kept.rotate_left(before);
        kept.extend(is_ring.then_some(start));
        kept.push(kept[0]);
    } else {
        kept.insert(0, low);
        kept.push(high);
    }
    let piece = |ends: &[f64]| {
        let own = kept::between(shape, ends[0], ends[1]).ok_or(DivideError::TooFine)?;
        let solver = if kept.len() == 2 {
            options.solver.clone()
        } else {
            options.solver.for_part()
        };
        Ok(Piece::new(own, options.gap, is_ring, solver))
    };
    let mut pieces: Vec<Piece<D>> = kept
        .windows(2)
        .map(piece)
        .collect::<Result<_, DivideError>>()?;
    // Two chords there and back enclose nothing.
    if shape.is_closed() && pieces.len() == 2 {
        for piece in pieces.iter_mut().filter(|piece| !piece.is_line()) {
            piece.fewest = piece.fewest.max(2);
        }
    }
    Ok(pieces)
}

struct Run<'a, const D: usize> {
    amount: Amount,
    options: &'a LayoutOptions<D>,
    search: Search,
    earlier: Vec<Earlier<'a>>,
}

impl<const D: usize> Run<'_, D> {
    fn all(&self, shape: &Shape<D>, pieces: &[Piece<D>]) -> Result<Layouts<D>, DivideError> {
        let step = self.options.multiple_of;
        let counts = match self.amount {
            Amount::Count(total) => sharing::share(pieces, total)?,
            Amount::AtMost(stock) | Amount::About(stock) => pieces
                .iter()
                .map(|piece| stock::first_count(piece, stock, step))
                .collect(),
        };
        if counts.iter().sum::<usize>() > MAX_CHORDS {
            return Err(DivideError::TooManyChords);
        }
        let mut found = Vec::with_capacity(pieces.len());
        for (piece, count) in pieces.iter().zip(counts) {
            let one = self.one(piece, count, pieces.len() == 1);
            found.push(one.map_err(|error| placed(error, piece))?);
            self.options
                .solver
                .control
                .report(found.len() as f64 / pieces.len() as f64);
        }

        let mut chosen: Vec<Partition<D>> =
            found.iter().map(|found| found.list[0].clone()).collect();
        let is_plain = pieces.len() == 1
            && self.amount.stock().is_none()
            && self.options.gap == 0.0
            && (pieces[0].is_ring || !shape.is_closed());
        if self.search != Search::Quick && !is_plain {
            let allowed = |piece: &Piece<D>, other: &Partition<D>| {
                self.fits(piece, other) && piece.follows_curve(other)
            };
            for (piece, partition) in pieces.iter().zip(&mut chosen) {
                if let Some(even) =
                    symmetry::symmetric(piece, partition, |other| allowed(piece, other))
                {
                    *partition = even;
                }
            }
            symmetry::match_twins(pieces, &mut chosen, allowed);
        }
        for (piece, partition) in pieces.iter().zip(&mut chosen) {
            if let Some(held) = self
                .followed(piece, piece.count(partition))
                .filter(|held| self.fits(piece, held))
            {
                *partition = held;
            }
        }
        self.options.solver.proceed()?;
        Ok(self.listed(shape, pieces, &found, &chosen))
    }

    /// The partitions of one stretch, the default first. With a stock length `count` is only the first guess.
    fn one(
        &self,
        piece: &Piece<D>,
        count: usize,
        is_alone: bool,
    ) -> Result<Partitions<D>, DivideError> {
        let wanted = match self.search {
            Search::Wanted(Wanted::One) if !is_alone => Wanted::First,
            Search::Wanted(wanted) => wanted,
            Search::Quick => Wanted::First,
        };
        let Some(stock) = self.amount.stock() else {
            return match self.search {
                Search::Quick => self.quickly(piece, count).or_else(|_| piece.briefly(count)),
                Search::Wanted(_) => piece.solve(count, wanted),
            };
        };
        let step = self.options.multiple_of;
        if self.search == Search::Quick {
            let found = stock::by_stock(piece, self.amount, stock, step, |count| {
                self.quickly(piece, count)
            });
            return found.or_else(|_| piece.briefly(count));
        }
        let found = stock::by_stock(piece, self.amount, stock, step, |count| {
            piece.solve(count, Wanted::First)
        })?;
        let count = piece.count(&found.list[0]);
        let has_more = wanted == Wanted::All || (wanted == Wanted::One && count <= SEARCHED_CHORDS);
        if !has_more || piece.gap > 0.0 {
            return Ok(found);
        }
        let mut more = piece.solve(count, wanted)?;
        more.list
            .retain(|other| self.fits(piece, other) && !is_same(other, &found.list[0]));
        more.list.splice(..0, found.list);
        Ok(more)
    }

    fn quickly(&self, piece: &Piece<D>, count: usize) -> Result<Partitions<D>, DivideError> {
        piece.check(count)?;
        let found = self.followed(piece, count).or_else(|| piece.at_once(count));
        found.map_or_else(
            || piece.by_walks(count),
            |found| Ok(Partitions::single(found, 0, "Newton's method")),
        )
    }

    /// What an earlier partition of this stretch into `count` parts has become.
    fn followed(&self, piece: &Piece<D>, count: usize) -> Option<Partition<D>> {
        let (range, links) = (piece.shape.domain(), count + piece.gaps(count));
        self.earlier
            .iter()
            .find_map(|earlier| piece.near(&earlier.within(range, links)?))
    }

    fn fits(&self, piece: &Piece<D>, partition: &Partition<D>) -> bool {
        !matches!(self.amount, Amount::AtMost(stock) if !stock::fits(piece, partition.chord, stock))
    }

    fn listed(
        &self,
        shape: &Shape<D>,
        pieces: &[Piece<D>],
        found: &[Partitions<D>],
        chosen: &[Partition<D>],
    ) -> Layouts<D> {
        let mut partitions: Vec<&Partition<D>> = chosen.iter().collect();
        let first = Layout::joined(shape, pieces, &partitions);
        let lists_all = pieces.len() == 1 || self.search == Search::Wanted(Wanted::All);
        let mut complete = lists_all && found.iter().all(|found| found.complete);
        let mut list = Vec::new();
        for (index, found) in found.iter().enumerate().filter(|_| lists_all) {
            for other in found
                .list
                .iter()
                .filter(|other| !is_same(other, &chosen[index]))
            {
                if list.len() * first.t.len() > MAX_LISTED_POINTS {
                    complete = false;
                    break;
                }
                partitions[index] = other;
                list.push(Layout::joined(shape, pieces, &partitions));
            }
            partitions[index] = &chosen[index];
        }
        list.sort_by(|a, b| b.chord.total_cmp(&a.chord));
        let chosen = list.partition_point(|other| {
            other.chord > first.chord * (1.0 + super::partition::AGREEMENT)
        });
        list.insert(chosen, first);
        Layouts {
            list,
            chosen,
            complete,
            infinite: found.iter().any(|found| found.infinite),
            iterations: found.iter().map(|found| found.iterations).sum(),
            solver: match found {
                [only] => only.solver,
                _ => "each stretch by itself",
            },
        }
    }
}

fn is_same<const D: usize>(a: &Partition<D>, b: &Partition<D>) -> bool {
    let mut pairs = a.points.iter().zip(&b.points);
    pairs.all(|(p, q)| p.distance(*q) <= SAME * a.chord)
}

/// Names the stretch that has no partition, unless it is the whole curve and another start may help.
fn placed<const D: usize>(error: DivideError, piece: &Piece<D>) -> DivideError {
    match error {
        DivideError::NoPartition { count } | DivideError::NotFound { count }
            if !piece.is_ring || piece.gap > 0.0 =>
        {
            let [from, to] = piece.ends();
            DivideError::PartsDoNotFit {
                count,
                gap: piece.gap,
                from,
                to,
            }
        }
        error => error,
    }
}
