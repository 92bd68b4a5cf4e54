//! Where to begin a closed curve that has no kept point.

use super::kept::{between, kept_points};
use super::options::{Amount, LayoutOptions};
use super::piece::Piece;
use super::stock::by_stock;
use crate::curve::{ArcLengths, Curve, Shape};
use crate::divide::DivideError;

/// The most corners that are tried, and the number of starts at equal arcs.
const CORNERS: usize = 16;
const EVEN_STARTS: usize = 23;

/// With many parts fewer starts are tried, so that there are about this many parts in all.
const MAX_WORK: f64 = 2e6;

/// Nothing has a partition from any start, as a line out and back has none, if this many in a row have none.
const HOPELESS: usize = 12;

/// Deviations that differ by less than this share are equal, and the earlier start is kept.
const TIE: f64 = 1e-6;

/// The start with the least deviation among the curve's own, its corners and points at equal arcs. It is `None` if
/// none of them has a partition.
pub(super) fn best_start<const D: usize>(
    shape: &Shape<D>,
    amount: Amount,
    options: &LayoutOptions<D>,
) -> Result<Option<f64>, DivideError> {
    let (starts, mut best) = (starts(shape, amount, options)?, None::<(f64, f64)>);
    for (tried, &start) in starts.iter().enumerate() {
        options
            .solver
            .control
            .report(tried as f64 / starts.len() as f64);
        if tried == HOPELESS && best.is_none() {
            break;
        }
        let Some(ring) = between(shape, start, start) else {
            continue;
        };
        let piece = Piece::new(ring, options.gap, true, options.solver.for_part());
        let found = match amount {
            Amount::Count(count) => piece.briefly(count),
            Amount::AtMost(stock) | Amount::About(stock) => {
                by_stock(&piece, amount, stock, options.multiple_of, |count| {
                    piece.briefly(count)
                })
            }
        };
        let deviation = match found {
            Ok(found) => found.list[0].deviation(&piece.shape),
            Err(error) if error.is_of_this_count() => continue,
            Err(error) => return Err(error),
        };
        if best.is_none_or(|(_, least)| deviation < least * (1.0 - TIE)) {
            best = Some((start, deviation));
        }
    }
    Ok(best.map(|(start, _)| start))
}

/// The starts to try, in an order that soon covers the whole curve.
fn starts<const D: usize>(
    shape: &Shape<D>,
    amount: Amount,
    options: &LayoutOptions<D>,
) -> Result<Vec<f64>, DivideError> {
    let ([low, high], lengths) = (shape.domain(), ArcLengths::new(shape));
    let with_corners = LayoutOptions {
        keep_corners: true,
        ..options.clone()
    };
    let corners = kept_points(shape, amount, &with_corners)?.t;
    let mut corners = corners
        .iter()
        .step_by(corners.len().div_ceil(CORNERS).max(1));
    // A start that is offered to the user should be short to type.
    let scale = 10f64.powi(4 - (high - low).log10().floor() as i32);
    let mut starts = vec![options.start.unwrap_or(low)];
    for k in 1..EVEN_STARTS {
        // Steps of 9 in 23 are near the golden section of the way round.
        let share = (9 * k % EVEN_STARTS) as f64 / EVEN_STARTS as f64;
        let even = (lengths.parameter(share * lengths.total) * scale).round() / scale;
        for start in corners.next().copied().into_iter().chain([even]) {
            if (low..high).contains(&start) && !starts.contains(&start) {
                starts.push(start);
            }
        }
    }
    let parts = match amount {
        Amount::Count(count) => count as f64,
        Amount::AtMost(stock) | Amount::About(stock) => lengths.total / stock,
    };
    starts.truncate(((MAX_WORK / parts) as usize).max(2));
    Ok(starts)
}
