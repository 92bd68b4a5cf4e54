//! The number of parts that follows from a stock length.
//!
//! No chord is longer than its arc, so ⌈length / stock⌉ parts are never too long. The count goes down from there until
//! they are. On a smooth curve that takes a step or two. On one that wiggles within a chord it can take thousands, so
//! the count leaps: n parts of c cover n·c, fewer cover no more, and so the chord stays under the stock down to about
//! n·c / stock. A leap goes half of the way there, and the last steps are taken one by one.

use super::options::Amount;
use super::piece::Piece;
use crate::divide::partition::{AGREEMENT, ROUNDINGS};
use crate::divide::{DivideError, Partitions};

/// The last steps, which are taken one by one, are this share of the count, within these bounds. The chord of a
/// wiggly curve scatters about its trend, and must not pass the stock unseen.
const CAREFUL_SHARE: usize = 16;
const CAREFUL_STEPS: [usize; 2] = [16, 64];

/// The counting ends after passing over this many counts in a row, or fewer if they come to that many parts.
const PATIENCE: usize = 32;
const PATIENCE_IN_PARTS: usize = 20_000;

/// It also ends at a partition that skips with chords of this many times the stock.
const FAR_OVER: f64 = 2.0;

/// Whether a chord is no longer than the stock, as far as either is known.
pub(super) fn fits<const D: usize>(piece: &Piece<D>, chord: f64, stock: f64) -> bool {
    chord <= stock * (1.0 + AGREEMENT) + ROUNDINGS * piece.shape.coordinate_epsilon()
}

/// The first count that is tried, which is a multiple of `step`.
pub(super) fn first_count<const D: usize>(piece: &Piece<D>, stock: f64, step: usize) -> usize {
    let spare_gap = if piece.is_ring { 0.0 } else { piece.gap };
    let count = ((piece.length + spare_gap) / (stock + piece.gap)).ceil() as usize;
    count.max(piece.fewest).next_multiple_of(step)
}

/// The partition that a stock length asks for. `solve` gives the default partition for a count.
///
/// If every count that is tried skips part of the curve, it is the one within the stock that covers most.
pub(super) fn by_stock<const D: usize>(
    piece: &Piece<D>,
    amount: Amount,
    stock: f64,
    step: usize,
    solve: impl Fn(usize) -> Result<Partitions<D>, DivideError>,
) -> Result<Partitions<D>, DivideError> {
    let first = first_count(piece, stock, step);
    let patience = (PATIENCE_IN_PARTS / first).clamp(2, PATIENCE);
    let mut counter = Counter {
        piece,
        stock,
        solve,
        skipping: None,
        failure: None,
    };
    let (mut within, mut over) = (None, None);
    let (mut count, mut passed, mut floor) = (first, 0, 0);
    while count >= piece.fewest && passed < patience {
        match counter.attempt(count)? {
            Trial::Within(mut found) => {
                loop {
                    let reach = (found.list[0].chord + piece.gap) / (stock + piece.gap);
                    let foreseen = ((count as f64 * reach) as usize)
                        .max(floor)
                        .max(piece.fewest);
                    let steps = count.saturating_sub(foreseen) / step;
                    let careful =
                        (count / step / CAREFUL_SHARE).clamp(CAREFUL_STEPS[0], CAREFUL_STEPS[1]);
                    if steps < 2 * careful {
                        break;
                    }
                    let landing = count - steps / 2 * step;
                    match counter.attempt(landing)? {
                        Trial::Within(there) => (found, count) = (there, landing),
                        _ => floor = landing,
                    }
                }
                (within, passed) = (Some(found), 0);
            }
            Trial::Over(found) => {
                over = Some(found);
                break;
            }
            Trial::PassedOver => passed += 1,
            Trial::FarOver => break,
        }
        count -= step;
    }
    // With no count to take on the way down, more parts may follow the curve.
    for count in (1..=patience).map(|more| first + more * step) {
        if within.is_some() || piece.check(count).is_err() {
            break;
        }
        if let Trial::Within(found) = counter.attempt(count)? {
            within = Some(found);
        }
    }
    let miss = |found: &Partitions<D>| (found.list[0].chord - stock).abs();
    match (within, over.filter(|_| matches!(amount, Amount::About(_)))) {
        // A tie goes to the shorter parts, however it is rounded.
        (Some(within), Some(over)) if miss(&over) < miss(&within) - AGREEMENT * stock => Ok(over),
        (Some(found), _) | (None, Some(found)) => Ok(found),
        (None, None) => (counter.skipping.map(|(_, found)| found)).ok_or(
            counter
                .failure
                .unwrap_or(DivideError::NotFound { count: first }),
        ),
    }
}

enum Trial<const D: usize> {
    Within(Partitions<D>),
    Over(Partitions<D>),
    PassedOver,
    FarOver,
}

struct Counter<'a, const D: usize, F> {
    piece: &'a Piece<D>,
    stock: f64,
    solve: F,
    /// Of the partitions within the stock that skip, the one that covers most, and how much.
    skipping: Option<(f64, Partitions<D>)>,
    /// Why the first count without a partition had none.
    failure: Option<DivideError>,
}

impl<const D: usize, F: Fn(usize) -> Result<Partitions<D>, DivideError>> Counter<'_, D, F> {
    fn attempt(&mut self, count: usize) -> Result<Trial<D>, DivideError> {
        self.piece.proceed()?;
        let found = match (self.solve)(count) {
            Ok(found) => found,
            Err(error) if error.is_of_this_count() => {
                self.failure.get_or_insert(error);
                return Ok(Trial::PassedOver);
            }
            Err(error) => return Err(error),
        };
        let chord = found.list[0].chord;
        let (is_within, covered) = (fits(self.piece, chord, self.stock), count as f64 * chord);
        Ok(match self.piece.follows_curve(&found.list[0]) {
            true if is_within => Trial::Within(found),
            true => Trial::Over(found),
            false if chord > FAR_OVER * self.stock => Trial::FarOver,
            false => {
                if is_within && self.skipping.as_ref().is_none_or(|best| covered > best.0) {
                    self.skipping = Some((covered, found));
                }
                Trial::PassedOver
            }
        })
    }
}
