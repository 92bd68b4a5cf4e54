//! Symmetric partitions for symmetric stretches, and like partitions for like stretches.
//!
//! A mirror or a turn that takes one stretch to another, or to itself run backwards, keeps distances. So two stretches
//! are alike if points at equal shares of their lengths are equally far apart, and a partition is carried from one to
//! the other by its lengths along the curve. Newton's method then takes up what rounding the drawing has.

use super::piece::Piece;
use crate::Point;
use crate::curve::{ArcLengths, Curve};
use crate::divide::solve::{Wanted, solve};
use crate::divide::{Partition, SEARCHED_CHORDS};

/// Distances are alike within this share of the stretch's length, which allows for a drawing's rounded coordinates.
const ALIKE: f64 = 2e-4;

/// The arcs that stand for a stretch. The number is prime, so that it is not in step with a pattern.
const SAMPLES: usize = 11;

/// A stretch is compared with at most this many kinds of stretch of its length.
const KINDS: usize = 16;

/// Whether two chains of points have the same distances from their ends and from their third-way point.
fn are_alike<const D: usize>(a: &[Point<D>], b: &[Point<D>], backwards: bool, length: f64) -> bool {
    let last = a.len() - 1;
    let other = |k: usize| b[if backwards { last - k } else { k }];
    a.len() == b.len()
        && [0, last / 3, last].into_iter().all(|from| {
            (0..=last).all(|k| {
                (a[from].distance(a[k]) - other(from).distance(other(k))).abs() <= ALIKE * length
            })
        })
}

fn samples<const D: usize>(piece: &Piece<D>) -> Vec<Point<D>> {
    let lengths = ArcLengths::new(&piece.shape);
    let at = |k: usize| lengths.parameter(lengths.total * (k as f64 / SAMPLES as f64));
    (0..=SAMPLES).map(|k| piece.shape.local(at(k))).collect()
}

/// The share of the stretch's length at each parameter.
fn shares<const D: usize>(piece: &Piece<D>, t: &[f64]) -> Vec<f64> {
    let arc = |pair: &[f64]| {
        piece
            .shape
            .part(pair[0], pair[1])
            .map_or(0.0, |part| part.length())
    };
    let running = t.windows(2).scan(0.0, |sum, pair| {
        *sum += arc(pair) / piece.length;
        Some(*sum)
    });
    std::iter::once(0.0).chain(running).collect()
}

/// The partition that Newton's method reaches from these shares of the stretch's length.
fn at_shares<const D: usize>(
    piece: &Piece<D>,
    shares: impl Iterator<Item = f64>,
) -> Option<Partition<D>> {
    let lengths = ArcLengths::new(&piece.shape);
    let at = |share: f64| lengths.parameter(share.clamp(0.0, 1.0) * lengths.total);
    piece.near(&shares.map(at).collect::<Vec<_>>())
}

/// A symmetric partition that is `allowed`, if the stretch is symmetric and `found` is not.
pub(super) fn symmetric<const D: usize>(
    piece: &Piece<D>,
    found: &Partition<D>,
    allowed: impl Fn(&Partition<D>) -> bool,
) -> Option<Partition<D>> {
    let is_symmetric = |points: &[Point<D>]| are_alike(points, points, true, piece.length);
    let ends_in_gap = piece.is_ring && piece.gap > 0.0;
    if ends_in_gap || is_symmetric(&found.points) || !is_symmetric(&samples(piece)) {
        return None;
    }
    let is_good = |other: &Partition<D>| is_symmetric(&other.points) && allowed(other);
    let count = piece.count(found);
    let searched = || {
        let all =
            (count <= SEARCHED_CHORDS && piece.gap == 0.0).then(|| piece.solve(count, Wanted::One));
        all?.ok()?.list.into_iter().find(is_good)
    };
    // Either half of a partition, with its own mirror image, is near to a symmetric one.
    let doubled = |half: &[f64]| {
        let last = found.t.len() - 1;
        let share = |k: usize| match (2 * k).cmp(&last) {
            std::cmp::Ordering::Less => half[k].min(0.5),
            std::cmp::Ordering::Equal => 0.5,
            std::cmp::Ordering::Greater => 1.0 - half[last - k].min(0.5),
        };
        at_shares(piece, (0..=last).map(share)).filter(is_good)
    };
    let halved = || {
        let middle = piece.shape.parameter_at_length(piece.length / 2.0)?;
        let half = piece.shape.part(piece.shape.domain()[0], middle).ok()?;
        let options = piece.options_for(count / 2);
        let found = solve(&half, count / 2, &options, Wanted::First).ok()?;
        doubled(&shares(piece, &found.list[0].t))
    };
    searched()
        .or_else(|| (count.is_multiple_of(2) && piece.gap == 0.0).then(halved)?)
        .or_else(|| piece.at_once(count).filter(is_good))
        .or_else(|| {
            let own = shares(piece, &found.t);
            let other: Vec<f64> = own.iter().rev().map(|share| 1.0 - share).collect();
            doubled(&own).or_else(|| doubled(&other))
        })
}

/// Gives each stretch the partition of the first that is like it and has as many parts, where that is `allowed`.
pub(super) fn match_twins<const D: usize>(
    pieces: &[Piece<D>],
    found: &mut [Partition<D>],
    allowed: impl Fn(&Piece<D>, &Partition<D>) -> bool,
) {
    let has_choice = |index: &usize| !pieces[*index].is_line() && found[*index].t.len() > 2;
    let mut order: Vec<usize> = (0..pieces.len()).filter(has_choice).collect();
    order.sort_by(|a, b| pieces[*a].length.total_cmp(&pieces[*b].length));
    let equally_long =
        |a: &usize, b: &usize| pieces[*b].length - pieces[*a].length <= ALIKE * pieces[*b].length;
    for group in order
        .chunk_by_mut(equally_long)
        .filter(|group| group.len() > 1)
    {
        group.sort_unstable();
        let mut kinds: Vec<(usize, Vec<Point<D>>)> = Vec::new();
        for &index in &*group {
            let (piece, own) = (&pieces[index], samples(&pieces[index]));
            let twin = kinds.iter().find_map(|(first, theirs)| {
                let is_alike = |backwards: &bool| are_alike(theirs, &own, *backwards, piece.length);
                let backwards = [true, false].into_iter().find(is_alike)?;
                (found[*first].t.len() == found[index].t.len()).then_some((*first, backwards))
            });
            let Some((first, backwards)) = twin else {
                if kinds.len() < KINDS {
                    kinds.push((index, own));
                }
                continue;
            };
            if are_alike(
                &found[first].points,
                &found[index].points,
                backwards,
                piece.length,
            ) {
                continue;
            }
            let mut image = shares(&pieces[first], &found[first].t);
            if backwards {
                image = image.iter().rev().map(|share| 1.0 - share).collect();
            }
            if let Some(like) =
                at_shares(piece, image.into_iter()).filter(|like| allowed(piece, like))
            {
                found[index] = like;
            }
        }
    }
}
