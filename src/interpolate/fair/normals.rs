//! The direction in which each point may move. Where points lie within the noise of each other, their own chords say
//! nothing of it, so it is taken from points further off.

use crate::Point;
use crate::interpolate::given::Given;
use crate::interpolate::polygon::{adjacent_circle, index_after};
use crate::interpolate::spiral::{direction, wrapped};

/// Over chords of this many fairing distances, noise can make a turn of at most 2·atan(2/3), which is not a corner.
const CORNER_SCALE: f64 = 3.0;

/// Over chords of this many, it tilts a normal by at most 7°.
const NORMAL_SCALE: f64 = 8.0;

/// Neighbours are moved apart along the curve until they are this share of the fairing distance, or of their mean
/// spacing if that is less, in the right order.
const LEAST_GAP: f64 = 0.3;

/// That may take this share of the fairing distance, which leaves as much for the move along the normal.
const MOST_SLIDE: f64 = 0.7;

/// The steps to the nearest points before and after point `i` that are at least `distance` from it, or else to the ends.
/// The steps double, so that dense points cost little.
fn flanks(points: &[Given], ring: bool, i: usize, distance: f64) -> [usize; 2] {
    let most = if ring {
        [((points.len() - 1) / 2).max(1); 2]
    } else {
        [i, points.len() - 1 - i]
    };
    [0, 1].map(|side| {
        let mut steps = 1;
        while steps < most[side] && vector(points, i, side, steps).length() < distance {
            steps *= 2;
        }
        steps.min(most[side])
    })
}

/// The vector, in the direction of travel, between point `i` and the one `steps` before it (0) or after it (1).
fn vector(points: &[Given], i: usize, side: usize, steps: usize) -> Point<2> {
    let way = [-1, 1][side];
    let other = index_after(i, way * steps as isize, points.len(), true).unwrap_or(i);
    (points[other].local - points[i].local) * way as f64
}

/// The turn at an inner point, seen from far enough off that noise within `fair` cannot make it a corner.
pub(in crate::interpolate) fn wide_turn(points: &[Given], ring: bool, i: usize, fair: f64) -> f64 {
    let steps = flanks(points, ring, i, CORNER_SCALE * fair);
    let [before, after] = [0, 1].map(|side| vector(points, i, side, steps[side]));
    let is_in_noise = !ring && [before, after].iter().any(|chord| chord.length() < fair);
    if is_in_noise {
        0.0
    } else {
        wrapped(direction(after) - direction(before))
    }
}

/// Gives the points of a section their headings and their reach, and slides those that are crowded into order.
pub(in crate::interpolate) fn prepare(points: &mut [Given], ring: bool, fair: f64) {
    let count = points.len();
    let spans = count - usize::from(!ring);
    let (mut headings, mut spacings) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for i in 0..count {
        let steps = flanks(points, ring, i, NORMAL_SCALE * fair);
        let [before, after] = [0, 1].map(|side| vector(points, i, side, steps[side]));
        let lengths = [before.length(), after.length()];
        let turn = wrapped(direction(after) - direction(before));
        // Next to an end, one chord is too short to tell anything.
        let is_even = lengths[0].min(lengths[1]) >= CORNER_SCALE * fair;
        headings.push(if is_even {
            direction(before) + adjacent_circle(lengths, turn)[0]
        } else {
            direction(before + after)
        });
        spacings.push((lengths[0] + lengths[1]) / (steps[0] + steps[1]) as f64);
    }
    let tangents: Vec<Point<2>> = headings
        .iter()
        .map(|heading| Point([heading.cos(), heading.sin()]))
        .collect();
    let shortfall = |span: usize| {
        let far = (span + 1) % count;
        let gap =
            (points[far].local - points[span].local).dot((tangents[span] + tangents[far]).unit());
        LEAST_GAP * fair.min(spacings[span].min(spacings[far])) - gap
    };
    let shortfalls: Vec<f64> = (0..spans).map(shortfall).collect();
    // Pushing every point on, or every point back, would put them in order. The mean of the two moves the farthest point
    // least, as in isotonic regression by the greatest error. A ring takes two laps.
    let (mut forward, mut backward) = (vec![0.0; count], vec![0.0; count]);
    for step in 0..if ring { 2 * spans } else { spans } {
        let (span, back) = (step % spans, spans - 1 - step % spans);
        forward[(span + 1) % count] = f64::max(0.0, forward[span] + shortfalls[span]);
        backward[back] = f64::max(0.0, backward[(back + 1) % count] + shortfalls[back]);
    }
    for (i, point) in points
        .iter_mut()
        .enumerate()
        .filter(|(_, point)| !point.corner)
    {
        let slide = (0.5 * (forward[i] - backward[i])).clamp(-MOST_SLIDE * fair, MOST_SLIDE * fair);
        point.local += tangents[i] * slide;
        (point.heading, point.reach) = (headings[i], fair * (1.0 - (slide / fair).powi(2)).sqrt());
    }
}
