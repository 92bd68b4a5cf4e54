//! Partitions of curves with corners, from two walks that meet.
//!
//! At a corner of 90° or sharper the end of a walk moves infinitely fast with the radius, or jumps. Newton's method
//! then needs a start that already passes each corner in a way that a partition does. So walk from both ends with one
//! radius. Closing the gap after k steps from the start gives a chain with only one wrong chord, for every k, and each
//! of those takes the corners before k as the forward walk does and the rest as the backward one does. The rates of
//! the walks tell, to first order, how far the points must move to put that chord right. The chain that needs the
//! least is polished, if that is little enough.
//!
//! The radius is first bracketed, which finds the partition wherever the walk does not jump over the end. Then radii
//! near the bracket are sampled, with walks that sometimes cut across a spike. Each sample tries as many ways round
//! the corners as there are corners, for the price of two walks. Nothing here is sure to succeed, and the constants
//! are budgets, chosen by trial on icons, glyphs and star polygons.

use super::Partition;
use super::chain::{Chain, Patience};
use super::compasses::{Compasses, FARTHEST, Luck};

/// The most radii, before those for the spans of a long path, and the most chords in the walks of all of them.
const RADII: usize = 400;
const RADII_PER_SPAN: usize = 4;
const MAX_WORK: usize = 40_000_000;

/// With more chords than this the work allows too few radii to be worth the memory of the walks.
const MAX_WALKED: usize = 1_000_000;

/// The radius is bracketed until the bracket moves the end of a walk by this share of a chord.
const BRACKET: f64 = 0.2;

/// The first samples keep to the nearest crossings, which follow the curve best. Later ones take up to this share
/// of the other crossings.
const PLAIN_SAMPLES: f64 = 4.0;
const MOST_STRAYING: f64 = 0.6;

/// A chain is polished if its points must move by less than a bound, in chords. The bound falls after a failure and
/// rises after every radius, so that about one radius in four pays for Newton's method.
const FIRST_SHIFT: f64 = 1.0;
const MOST_SHIFT: f64 = 2.0;
const AFTER_FAILURE: f64 = 0.6;
const AFTER_RADIUS: f64 = 1.15;

/// Multiples of these spread evenly over [0, 1), and independently: the fractions of the golden ratio, of √2 and of √3.
const SPREADS: [f64; 3] = [0.618_033_988_75, 0.414_213_562_37, 0.732_050_807_57];

/// A chord that closes the gap between the two walks.
#[derive(Clone, Copy)]
struct Closing {
    /// The steps of the forward walk before it.
    steps: usize,
    /// The change of the radius that makes it as long as the others.
    change: f64,
    /// The most that this moves a point, in chords.
    shift: f64,
}

/// Looks for a partition of the curve that `chain` is on.
pub(super) fn meet<const D: usize>(chain: &mut Chain<D>) -> Option<Partition<D>> {
    let (count, total) = (chain.count(), chain.trace.length());
    if total == 0.0 || count > MAX_WALKED {
        return None;
    }
    let n = count as f64;
    let mut walks = Compasses::at_both_ends(chain.trace);
    let (mut low, mut high, mut radius) = (0.0, 1.01 * total / n, total / n);
    let (mut samples, mut most_shift, mut luck) = (0.0, FIRST_SHIFT, Luck::default());
    let radii = RADII + RADII_PER_SPAN * chain.shape.spans().len();
    for round in 0..radii.min(MAX_WORK / count) {
        if chain.options.control.is_cancelled() {
            break;
        }
        for compasses in &mut walks {
            compasses.walk(
                radius,
                count,
                (samples > PLAIN_SAMPLES).then_some(&mut luck),
            );
        }
        let closing = best_closing(&walks, radius, count, total);
        if let Some(closing) = closing.filter(|closing| closing.shift < most_shift) {
            place(chain, &walks, closing);
            if let Some(partition) = chain.finish_with(Patience::Little) {
                return Some(partition);
            }
            most_shift *= AFTER_FAILURE;
        }
        most_shift = MOST_SHIFT.min(most_shift * AFTER_RADIUS);
        if (high - low) * n > BRACKET * low {
            let overshoot = walks[0].overshoot(radius, count);
            *(if overshoot > 0.0 { &mut high } else { &mut low }) = radius;
            // Scaling is quick where the walk is smooth, and halving is sure where it jumps.
            let scaled = radius * total / (total + overshoot);
            radius = if low < scaled && scaled < high && (round % 3 != 2 || low == 0.0) {
                scaled
            } else {
                low.midpoint(high)
            };
        } else {
            samples += 1.0;
            let [place, odds, reach] = SPREADS.map(|step| (samples * step).fract());
            // The window widens slowly. A few samples go much farther, since the end of a walk that runs out along
            // a thin spike and back hardly moves with the radius.
            let chords = 1.5 + samples.sqrt() * (0.5 + 3.0 * reach.powi(3));
            radius = low * (chords * (place - 0.5) / n).exp();
            luck.odds = MOST_STRAYING * odds;
        }
    }
    None
}

/// The closing chord that is put right by the least move of the points.
fn best_closing<const D: usize>(
    [forward, backward]: &[Compasses<D>; 2],
    radius: f64,
    count: usize,
    total: f64,
) -> Option<Closing> {
    let (mut best, mut least) = (None, f64::MAX);
    for steps in count.saturating_sub(backward.feet.len())..count.min(forward.feet.len()) {
        let (from, to) = (&forward.feet[steps], &backward.feet[count - 1 - steps]);
        if !(0.0..FARTHEST * radius).contains(&(total - to.s - from.s)) {
            continue;
        }
        let chord = to.point - from.point;
        let length = chord.length();
        let slope = chord.dot(to.direction * to.rate - from.direction * from.rate) - length;
        let change = (radius - length) * length / slope;
        let moved = change.abs() * from.fastest.max(to.fastest);
        if moved < least {
            least = moved;
            best = Some(Closing {
                steps,
                change,
                shift: moved / radius,
            });
        }
    }
    best
}

/// Puts the chain's points where the walks would put them with the radius that `closing` asks for.
fn place<const D: usize>(
    chain: &mut Chain<D>,
    [forward, backward]: &[Compasses<D>; 2],
    Closing { steps, change, .. }: Closing,
) {
    let total = chain.trace.length();
    let (first, rest) = chain.s.split_at_mut(steps + 1);
    for (s, foot) in first.iter_mut().zip(&forward.feet) {
        *s = foot.s + change * foot.rate;
    }
    for (s, foot) in rest.iter_mut().rev().zip(&backward.feet) {
        *s = total - foot.s - change * foot.rate;
    }
}
