//! From SVG's arc (ends, radii and flags) to the document's (ends, middle and sweep).
//!
//! The centre is never formed: for a nearly straight arc it is far away, and would cost all the digits.

use std::f64::consts::{FRAC_PI_2, PI};

use super::affine;
use super::outline::Pen;
use crate::Point;

/// An arc of more than three quarters is split. Near a full turn its ends no longer fix its width.
const MAX_HALF_SWEEP: f64 = 0.75 * PI;
/// A chord this close to a diameter is one. Otherwise the rounding of its ends would move the centre
/// by the square root of that rounding.
const DIAMETER_SLACK: f64 = 1e-13;

/// The arguments of the `A` command, but for its end.
pub(super) struct Arc {
    pub radii: [f64; 2],
    pub degrees: f64,
    pub large: bool,
    /// It runs from the x axis towards the y axis.
    pub positive: bool,
}

impl Arc {
    /// Draws from the pen to `to`, correcting radii as the appendix on arcs of SVG 2 requires.
    pub fn draw(&self, pen: &mut Pen, to: Point<2>) {
        let (from, radii) = (pen.at(), self.radii.map(f64::abs));
        let half_chord = affine::apply(affine::rotate(-self.degrees), (to - from) * 0.5);
        // In the frame where the ellipse is the unit circle, half the chord is the sine of half the sweep.
        let [x, y] = [half_chord[0] / radii[0], half_chord[1] / radii[1]];
        let sine = x.hypot(y);
        if pen.is_at(to) || !sine.is_normal() {
            return pen.line_to(to);
        }
        let (half, growth) = match (sine >= 1.0 - DIAMETER_SLACK, self.large) {
            (true, _) => (FRAC_PI_2, sine),
            (false, true) => (PI - sine.asin(), 1.0),
            (false, false) => (sine.asin(), 1.0),
        };
        let ellipse =
            affine::rotate(self.degrees) * affine::scale(radii.map(|radius| radius * growth));
        let side = if self.positive { 1.0 } else { -1.0 };
        let along = affine::apply(ellipse, Point([x / sine, y / sine]));
        let outward = affine::apply(ellipse, Point([side * y / sine, -side * x / sine]));
        let versine = |angle: f64| 2.0 * (angle / 2.0).sin().powi(2);
        let rise = outward * versine(half);
        let middle = from.lerp(to, 0.5) + rise;

        if rise.length() < f64::EPSILON * from.distance(to) {
            pen.line_to(to);
        } else if half <= MAX_HALF_SWEEP {
            pen.arc_to(middle, to, 2.0 * half);
        } else {
            let at = |angle: f64| middle - outward * versine(angle) + along * angle.sin();
            pen.arc_to(at(-half / 2.0), middle, half);
            pen.arc_to(at(half / 2.0), to, half);
        }
    }
}
