//! Airfoils. Selig's layout runs from the trailing edge over the top to the nose and back underneath. Lednicer's gives
//! each side from the nose, after a line with their numbers of points, which is often wrong or missing.

use crate::Point;

/// Both sides start and end within this part of the chord from the section's two ends.
const NEAR_END: f64 = 0.03;
/// The sides of a flat-backed section end up to this part of the chord apart.
const OPEN_TAIL: f64 = 0.25;
/// ISES and MSES put a point with both coordinates at this value between the elements of a wing.
const ELEMENT_BREAK: f64 = 999.0;
/// A wing whose chord is about 1 stays within this of the origin, with its flaps.
const UNIT_REACH: f64 = 3.0;

/// The elements of a wing with slats or flaps; any other series is its own one element.
pub(super) fn elements(points: Vec<Point<3>>) -> Vec<Vec<Point<3>>> {
    let is_break = |point: &Point<3>| point.0 == [ELEMENT_BREAK, ELEMENT_BREAK, 0.0];
    if points.iter().any(is_break)
        && points
            .iter()
            .all(|point| is_break(point) || is_unit_sized(point))
    {
        return points
            .split(is_break)
            .filter(|element| !element.is_empty())
            .map(<[_]>::to_vec)
            .collect();
    }
    vec![points]
}

fn is_unit_sized(point: &Point<3>) -> bool {
    point.0.iter().all(|value| value.abs() < UNIT_REACH)
}

/// Puts an airfoil in Selig order, and says what that changed. Other series stay as they are.
pub(super) fn arrange(points: &mut Vec<Point<3>>) -> Option<&'static str> {
    if let Some(joined) = join_sides(points) {
        *points = joined;
        return Some(
            "the points are an airfoil's two sides (Lednicer layout), and were joined into one loop",
        );
    }
    let (&Point([upper, lower, _]), rest) = points.split_first()?;
    if upper.fract() != 0.0 || lower.fract() != 0.0 || upper < 2.0 {
        return None;
    }
    if let Some(joined) = join_sides(rest).filter(|_| lower >= 2.0) {
        *points = joined;
        return Some(
            "the points are an airfoil's two sides (Lednicer layout) after their counts, and were joined into one loop",
        );
    }
    // The sides may each count the nose.
    let counts = (upper + lower - rest.len() as f64).abs() <= 1.0;
    if counts && upper > UNIT_REACH && is_loop(rest) && rest.iter().all(is_unit_sized) {
        points.remove(0);
        return Some("the first row counts the airfoil's points, and was left out");
    }
    None
}

/// The least x and the chord.
fn extent(points: &[Point<3>]) -> (f64, f64) {
    let along = || points.iter().map(|point| point[0]);
    let nose = along().fold(f64::INFINITY, f64::min);
    (nose, along().fold(nose, f64::max) - nose)
}

/// Whether the points leave the trailing edge and come back to it.
pub(super) fn is_loop(points: &[Point<3>]) -> bool {
    let ((nose, chord), [first, _, _, .., last]) = (extent(points), points) else {
        return false;
    };
    let at_tail = |point: &Point<3>| point[0] - nose > (1.0 - NEAR_END) * chord;
    at_tail(first) && at_tail(last) && (first[1] - last[1]).abs() < OPEN_TAIL * chord
}

/// The loop, if the points are two runs along the whole chord in the same direction that meet at the nose.
fn join_sides(points: &[Point<3>]) -> Option<Vec<Point<3>>> {
    let (nose, chord) = extent(points);
    let direction = (points.last()?[0] - points.first()?[0]).signum();
    let mut returns = (1..points.len())
        .filter(|&i| (points[i - 1][0] - points[i][0]) * direction > NEAR_END * chord);
    let (Some(second), None) = (returns.next(), returns.next()) else {
        return None;
    };
    let mut sides = [points[..second].to_vec(), points[second..].to_vec()];
    if direction < 0.0 {
        sides.iter_mut().for_each(|side| side.reverse());
    }
    let [[start, _, .., end], [other_start, _, .., other_end]] = [&sides[0][..], &sides[1][..]]
    else {
        return None;
    };
    let near = |one: f64, other: f64| (one - other).abs() < NEAR_END * chord;
    let spans = [start, other_start]
        .iter()
        .all(|point| near(point[0], nose))
        && [end, other_end]
            .iter()
            .all(|point| near(point[0], nose + chord));
    let meet = near(start[1], other_start[1]) && (end[1] - other_end[1]).abs() < OPEN_TAIL * chord;
    if !spans || !meet || points.iter().any(|point| point[2] != points[0][2]) {
        return None;
    }
    let area = |side: &[Point<3>]| -> f64 {
        side.windows(2)
            .map(|pair| (pair[1][0] - pair[0][0]) * (pair[0][1] + pair[1][1] - 2.0 * start[1]))
            .sum()
    };
    let upside_down = area(&sides[0]) < area(&sides[1]);
    let [upper, lower] = if upside_down {
        [&sides[1], &sides[0]]
    } else {
        [&sides[0], &sides[1]]
    };
    let shared = usize::from(upper[0] == lower[0]);
    Some(
        upper
            .iter()
            .rev()
            .chain(&lower[shared..])
            .copied()
            .collect(),
    )
}
