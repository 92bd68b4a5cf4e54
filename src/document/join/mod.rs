//! Makes one path of pieces that meet end to end, drops those that are drawn twice, and finds the gaps that are left.

mod chains;
mod doubles;
mod ends;
mod gaps;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use chains::closed_loop;
pub(crate) use gaps::OpenEnds;

use super::{Definition, Document, Entry, extent};
use crate::Point;
use crate::message::{Message, Remedy};
use crate::number::{short, significant};
use doubles::Doubles;

/// Ends meet within this share of the drawing's size, which covers coordinates saved to six digits.
const GAP: f64 = 1e-5;
/// Before joining, a double strays by at most this share of its own size. The short lines on the two sides of a sharp
/// tip lie close together too, and are not doubles.
const SHARE_OF_DOUBLED_PIECE: f64 = 1e-3;
/// After joining, those lines are parts of one curve, and the share need only keep a small shape beside a large one.
const SHARE_OF_DOUBLED_CURVE: f64 = 0.1;
/// A gap is this share wider than it is given, so that 0.05 closes a gap of 10.05 − 10.
const GAP_SLACK: f64 = 1e-6;

/// Joins pieces whose ends are at most `gap` apart, and returns what the user should know.
pub(crate) fn join_within(document: &mut Document, gap: Option<f64>) -> Vec<Message> {
    let doubles = join_pieces(document, gap);
    let mut messages = doubles.warnings();
    messages.extend(gap_warning(&open_ends(document)));
    messages
}

/// Joins at the usual gap, in silence.
#[cfg(any(test, feature = "gui"))]
pub(crate) fn join(document: &mut Document) {
    join_pieces(document, None);
}

/// Drops doubles, and joins the curves wherever exactly two ends meet. A chain takes the place, name and direction of
/// its first curve. Hidden and unsound curves, formulas and series stay as they are.
///
/// What meets at the usual gap is joined before a wider one is used, so that the two sides of a narrow slot are one
/// curve by the time that they could be taken for doubles.
fn join_pieces(document: &mut Document, gap: Option<f64>) -> Doubles {
    let curves = &mut document.curves;
    let usual = usual_gap(curves);
    let gap = gap.map_or(usual, |gap| gap * (1.0 + GAP_SLACK));
    let narrow = gap.min(usual);
    let join_meeting = |curves: &mut Vec<Entry>| {
        let partners = ends::partners(&ends::of(curves, is_open), narrow, curves.len());
        chains::link(curves, &partners);
    };
    let mut doubles = Doubles::default();
    doubles.drop_from(curves, narrow, SHARE_OF_DOUBLED_PIECE);
    join_meeting(curves);
    if doubles.drop_from(curves, gap, SHARE_OF_DOUBLED_CURVE) {
        join_meeting(curves);
    }
    if gap > usual {
        let mut partners = vec![None; 2 * curves.len()];
        for [a, b] in gaps::nearest_first(ends::of(curves, is_open), usual, gap) {
            (partners[a.id], partners[b.id]) = (Some(b.id), Some(a.id));
        }
        chains::link(curves, &partners);
    }
    doubles
}

/// The pairs of ends that nearly meet, from the narrowest gap to the widest.
pub(crate) fn open_ends(document: &Document) -> Vec<OpenEnds> {
    open_ends_among(document, is_open)
}

/// Like [`open_ends`], for a caller that has built the curves, and so knows which are sound and open.
pub(crate) fn open_ends_among(
    document: &Document,
    is_open: impl Fn(usize, &Entry) -> bool,
) -> Vec<OpenEnds> {
    let size = drawing_size(&document.curves);
    gaps::near_misses(ends::of(&document.curves, is_open), GAP * size, size)
}

/// The gap to ask for so that all these ends are joined: the widest, rounded up to one digit.
pub(crate) fn closing_gap(open: &[OpenEnds]) -> Option<f64> {
    let widest = open.last()?.gap / (1.0 + GAP_SLACK / 2.0);
    let power = widest.log10().floor();
    format!("{}e{power}", (widest / 10f64.powf(power)).ceil())
        .parse()
        .ok()
}

/// A point on each of the `curves` of which some part lies on none of the `others`.
pub(crate) fn not_drawn_by(curves: &[Entry], others: &[Entry]) -> Vec<Point<3>> {
    doubles::uncovered(curves, others, usual_gap(others).max(usual_gap(curves)))
}

fn gap_warning(open: &[OpenEnds]) -> Option<Message> {
    let widest = open.last()?;
    let (gap, place) = (significant(widest.gap, 3), place(widest.points[0]));
    let text = match open.len() {
        1 => format!("two ends stay open, with a gap of {gap} at {place}: "),
        count => {
            format!("{count} pairs of ends stay open, and the widest gap is {gap}, at {place}: ")
        }
    };
    Some(Message::with_remedy(
        text,
        Remedy::WidenJoinGap(closing_gap(open)?),
    ))
}

/// A point as a message gives it.
pub(crate) fn place(point: Point<3>) -> String {
    let shown = if point[2] == 0.0 { 2 } else { 3 };
    // The rounding that a sine leaves in a coordinate is not shown.
    let noise = 1e-12 * point.magnitude();
    let coordinates = point
        .0
        .map(|value| short(if value.abs() <= noise { 0.0 } else { value }));
    format!("({})", coordinates[..shown].join(", "))
}

fn usual_gap(curves: &[Entry]) -> f64 {
    GAP * drawing_size(curves)
}

fn drawing_size(curves: &[Entry]) -> f64 {
    extent(curves.iter().flat_map(Entry::points))
}

fn takes_part(entry: &Entry) -> bool {
    !entry.hidden
        && !matches!(
            entry.definition,
            Definition::Formula { .. } | Definition::Series { .. }
        )
}

fn is_open(_: usize, entry: &Entry) -> bool {
    entry.build().is_ok_and(|curve| !curve.is_closed())
}
