//! The bounds on each point's tangent that keep the curve by its chords, and turning the way that its points do.
//!
//! An arc of monotone curvature lies between the two circular arcs that share its chord and one of its end tangents.
//! A circular arc with the half-angle γ strays tan(γ/2)/2 of its chord, so bounding the angles bounds the curve.

use super::chain::{ANGLE, CURVATURE, Chain, Knot};
use super::interval::Bounds;
use super::polygon::{Polygon, WIDEST_HALF_ANGLE};
use super::primitives::Primitives;
use super::spiral::wrapped;

/// Near an inflection a tangent may leave the wedge between its two chords by this share of the turns nearby.
/// On a cubic it leaves it by a sixth of them at even spacing, and by up to a half at uneven.
const BEYOND_WEDGE: f64 = 0.75;

/// A span between faired points counts as part of a circle only with this many more spans on either side.
const FAIRED_WITNESSES: isize = 3;

/// `angle`, give or take whole turns, as near to a knot's own as it can be.
pub(super) fn near(knot: &Knot, angle: f64) -> f64 {
    knot.values[ANGLE] + wrapped(angle - knot.values[ANGLE])
}

/// The way that the points turn on the spans beside a point: 1 to the left, −1 to the right, and 0 if both or neither.
fn side(polygon: &Polygon, point: usize) -> f64 {
    let spans = polygon.spans_at(point).into_iter().flatten();
    let (mut left, mut right) = (false, false);
    for (span, half) in
        spans.flat_map(|span| [0, 1].map(|end| (span, polygon.suggested(span, end).unwrap_or(0.0))))
    {
        (left, right) = (
            left || half > polygon.noise[span],
            right || half < -polygon.noise[span],
        );
    }
    f64::from(left) - f64::from(right)
}

/// The tangents at a point with which the curve can turn as the points do. A convex curve has its tangent in the wedge
/// between the two chords. `freedom` is the angle by which fairing may yet turn those.
pub(super) fn wedge(polygon: &Polygon, point: usize, knot: &Knot) -> Bounds {
    let nearby = || {
        (-1..=1)
            .filter_map(|steps| polygon.inner_after(point, steps))
            .map(|i| polygon.turns[i].abs())
    };
    let pinned = polygon
        .spans_at(point)
        .into_iter()
        .flatten()
        .flat_map(|span| polygon.ends(span));
    let margin = match knot.side == 0.0 {
        true if pinned.into_iter().any(|end| polygon.pins[end].is_some()) => f64::INFINITY,
        true => BEYOND_WEDGE * nearby().fold(0.0, f64::max),
        false => 0.0,
    };
    let heading = |span: usize| near(knot, polygon.headings[span]);
    let [from, to] = match polygon.spans_at(point) {
        [Some(before), Some(_)] => [heading(before), heading(before) + polygon.turns[point]],
        [Some(before), None] => [heading(before), heading(before) + 3.0 * knot.side],
        [None, Some(after)] => [heading(after), heading(after) - 3.0 * knot.side],
        [None, None] => return Bounds::NONE,
    };
    Bounds::spanning(from, to, margin + fairing_freedom(polygon, point, knot))
}

/// The angle by which fairing may yet turn the chords at a point.
pub(super) fn fairing_freedom(polygon: &Polygon, point: usize, knot: &Knot) -> f64 {
    let spans = polygon.spans_at(point).into_iter().flatten();
    spans
        .map(|span| 2.0 * knot.reach / polygon.lengths[span])
        .fold(0.0, f64::max)
}

/// Starts each knot on its adjacent circle, gives it its bounds, and holds those that a pin or a primitive settles.
pub(super) fn set(chain: &mut Chain, polygon: &Polygon, primitives: &Primitives) {
    for span in 0..polygon.spans() {
        let knot = &mut chain.knots[span];
        knot.primitive = primitives.doubt(span);
        // Fairing puts a few points on a circle whether they belong there or not.
        let is_witnessed = knot.reach == 0.0
            || [-FAIRED_WITNESSES, FAIRED_WITNESSES]
                .iter()
                .all(|steps| polygon.span_after(span, *steps).is_some());
        knot.is_circular = knot.primitive.is_some() || (is_witnessed && polygon.is_on_circle(span));
    }
    for point in 0..polygon.points() {
        let spans = polygon.spans_at(point);
        let sides = || (0..2).filter_map(|i| Some((spans[i]?, 1 - i)));
        let half = |span, end: usize| {
            polygon
                .suggested(span, end)
                .or(polygon.suggested(span, 1 - end))
                .unwrap_or(0.0)
        };
        let mut knot = chain.knots[point];
        knot.values[CURVATURE] = 0.0;
        for (span, end) in sides() {
            knot.values[ANGLE] =
                polygon.pins[point].unwrap_or(polygon.tangent(span, end, half(span, end)));
            knot.values[CURVATURE] +=
                polygon.curvature(span, half(span, end)) / sides().count() as f64;
        }
        knot.side = side(polygon, point);

        let by_chord = |(span, end): (usize, usize)| {
            let circle = if chain.knots[span].is_circular {
                half(span, end).abs() + 0.1
            } else {
                0.0
            };
            let heading = near(&knot, polygon.headings[span]);
            Bounds::spanning(heading, heading, WIDEST_HALF_ANGLE.max(circle))
        };
        let [low, high] = sides()
            .map(by_chord)
            .fold([f64::MIN, f64::MAX], |[a, b], by| {
                [a.max(by.low), b.min(by.high)]
            });
        // A turn that is too sharp for both chords is shared between them, and its spans are made to turn tightly.
        let by_chords = if low < high {
            Bounds { low, high }
        } else {
            Bounds::spanning(low.midpoint(high), low.midpoint(high), 0.0)
        };
        let wedge = wedge(polygon, point, &knot);
        knot.bounds = wedge.within(by_chords);

        if let Some(claim) = primitives.claim(polygon, point) {
            let angle = polygon.pins[point].unwrap_or(wedge.clamp(near(&knot, claim.angle)));
            let is_exact = sides().any(|(span, _)| claim.doubt <= 2.0 * polygon.noise[span]);
            (knot.values[ANGLE], knot.values[CURVATURE]) = (angle, claim.curvature);
            knot.bounds = Bounds::spanning(angle, angle, claim.doubt).within(wedge);
            (knot.free[ANGLE], knot.free[CURVATURE], knot.is_settled) =
                (!is_exact, !is_exact, true);
        }
        if let Some(pin) = polygon.pins[point] {
            (knot.bounds, knot.is_pinned) = (Bounds::spanning(pin, pin, 0.0), true);
        }
        knot.values[ANGLE] = knot.bounds.clamp(knot.values[ANGLE]);
        knot.free[ANGLE] &= knot.bounds.width() > knot.noise;
        chain.knots[point] = knot;
    }
}
