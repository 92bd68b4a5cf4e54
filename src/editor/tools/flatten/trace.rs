//! Points enough to draw a smooth line, however far the canvas is zoomed in.

use crate::Point;
use crate::editor::canvas::Scene;

/// The longest side of the drawn line, in screen points.
const SIDE: f64 = 6.0;
/// A range is halved this often before its chords are trusted, since its ends may meet.
const FEWEST_HALVINGS: u8 = 2;
/// After this many halvings a parameter has no digits left.
const MOST_HALVINGS: u8 = 48;

/// Parameters over `range`, ends included, whose points lie close together wherever they are within `margin`
/// screen points of the canvas. Elsewhere they are few.
pub fn parameters(
    scene: &Scene,
    range: [f64; 2],
    margin: f64,
    point: impl Fn(f64) -> Point<3>,
) -> Vec<f64> {
    let (mut found, mut from) = (vec![range[0]], point(range[0]));
    // The ends that are still to be reached, the nearest last, each with the halvings of the step to it.
    let mut ahead = vec![(range[1], point(range[1]), 0)];
    while let Some((t, to, halvings)) = ahead.pop() {
        let side = from.distance(to) * scene.scale();
        let is_coarse = side > SIDE && scene.distance_outside(from) < margin + 2.0 * side;
        if halvings < FEWEST_HALVINGS || (is_coarse && halvings < MOST_HALVINGS) {
            let middle = t.midpoint(found[found.len() - 1]);
            ahead.extend([(t, to, halvings + 1), (middle, point(middle), halvings + 1)]);
        } else {
            found.push(t);
            from = to;
        }
    }
    found
}
