//! Sharing a number of parts among the stretches, so that the longest chord exceeds the shortest by the least.
//!
//! Giving each next part to the stretch with the longest chord makes the longest as short as it can be. Any better
//! share must then have a longer shortest chord. So the stretch that has it gives up a part, to the one with the longest
//! chord among those that stay above it, and so on until none can. The best share on that way is taken.

use std::collections::{BinaryHeap, HashMap};

use super::piece::Piece;
use crate::curve::Curve;
use crate::divide::{DivideError, DivideOptions, equal_arcs};

/// Above this many parts a chord is taken to be as long as its arc, which is far nearer than the next count's chord.
const SOLVED_PARTS: usize = 64;

/// A chord counts as at least this share of its arc. One that cuts off a loop is short, and yet needs more parts.
const LEAST_OF_ARC: f64 = 0.6;

/// The most stretches that are looked at in all the exchanges, each of which looks at every one.
const MAX_WORK: usize = 2_000_000;

/// The chord that each stretch has for a count, worked out once.
struct Chords<'a, const D: usize> {
    pieces: &'a [Piece<D>],
    known: HashMap<(usize, usize), f64>,
}

impl<const D: usize> Chords<'_, D> {
    fn of(&mut self, index: usize, count: usize) -> f64 {
        let piece = &self.pieces[index];
        let gaps = piece.gaps(count) as f64 * piece.gap / count as f64;
        let arc = piece.length / count as f64 - gaps;
        if count > SOLVED_PARTS || piece.is_line() || arc <= 0.0 {
            return arc.max(0.0);
        }
        *self.known.entry((index, count)).or_insert_with(|| {
            let even = || equal_arcs(&piece.shape, count, &DivideOptions::default());
            let chord = piece.at_once(count).map(|found| found.chord);
            let chord = chord.unwrap_or_else(|| even().map_or(arc, |even| even.chord - gaps));
            chord.max(LEAST_OF_ARC * arc)
        })
    }
}

/// The number of parts for each stretch.
pub(super) fn share<const D: usize>(
    pieces: &[Piece<D>],
    total: usize,
) -> Result<Vec<usize>, DivideError> {
    if let [_] = pieces {
        return Ok(vec![total]);
    }
    let least = |piece: &Piece<D>| {
        if piece.shape.is_closed() {
            piece.fewest
        } else {
            1
        }
    };
    let needed: usize = pieces.iter().map(least).sum();
    if total < needed {
        return Err(DivideError::TooFewChords {
            count: total,
            needed,
            stretches: pieces.len(),
            first: pieces[0].ends()[1].clone(),
        });
    }
    let mut chords = Chords {
        pieces,
        known: HashMap::new(),
    };
    // Parts of this length, with a gap each, use up no more than the total, so the longest chord will not exceed it.
    let pitch = pieces
        .iter()
        .map(|piece| piece.length + piece.gap)
        .sum::<f64>()
        / (total - needed) as f64;
    let mut counts = Vec::with_capacity(pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        piece.proceed()?;
        let mut count = (((piece.length + piece.gap) / pitch) as usize).max(least(piece));
        while count > least(piece) && chords.of(index, count - 1) + piece.gap < pitch {
            count -= 1;
        }
        counts.push(count);
    }
    // Lengths are not negative, so their bits are in their order.
    let mut longest: BinaryHeap<(u64, usize)> = (0..pieces.len())
        .map(|index| (chords.of(index, counts[index]).to_bits(), index))
        .collect();
    for _ in counts.iter().sum::<usize>()..total {
        if let Some(mut top) = longest.peek_mut() {
            let index = top.1;
            pieces[index].proceed()?;
            counts[index] += 1;
            top.0 = chords.of(index, counts[index]).to_bits();
        }
    }

    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..=MAX_WORK / pieces.len() {
        let now: Vec<f64> = (0..pieces.len())
            .map(|index| chords.of(index, counts[index]))
            .collect();
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by(|a, b| now[*a].total_cmp(&now[*b]));
        let (giver, longest) = (order[0], now[order[order.len() - 1]]);
        let shortest = now[giver];
        if longest - shortest < best.0 {
            best = (longest - shortest, counts.clone());
        }
        pieces[giver].proceed()?;
        if counts[giver] == least(&pieces[giver]) {
            break;
        }
        let stays_above = |index: &&usize| chords.of(**index, counts[**index] + 1) > shortest;
        let Some(&taker) = order[1..].iter().rev().find(stays_above) else {
            break;
        };
        counts[giver] -= 1;
        counts[taker] += 1;
    }
    Ok(best.1)
}
