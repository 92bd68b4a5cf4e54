//! The points that a layout keeps: corners and pins.

use super::options::{Amount, LayoutOptions};
use crate::Point;
use crate::curve::{Curve, Shape, tangents};
use crate::divide::DivideError;

/// Kept points count as one if they are closer than both this share of the curve's size and that of a part. Drawing
/// programs round to about three decimals, and so close many outlines with a line that no one can see.
const MERGED_OF_SIZE: f64 = 1e-3;
const MERGED_OF_PART: f64 = 0.02;

/// A span under this share of the curve's size has no direction.
const SPECK: f64 = 1e-6;

/// A turn under this, in radians, is the rounding of a smooth joint, whatever the corner angle.
const LEAST_TURN: f64 = 1e-3;

/// A span has a cusp where its speed is under this share of its length, if it turns within that share of its range.
const STOPPED: f64 = 1e-4;
const BESIDE_CUSP: f64 = 1e-2;

/// Where a curve is cut into stretches.
pub(crate) struct Kept<const D: usize> {
    /// Rising. An open curve's ends are left out, and a closed curve's seam counts as its first parameter.
    pub t: Vec<f64>,
    /// The points of the pins that fell on an end or on another pin.
    pub idle_pins: Vec<Point<D>>,
}

/// A change of direction.
#[derive(Clone, Copy)]
struct Turn<const D: usize> {
    t: f64,
    arriving: Point<D>,
    leaving: Point<D>,
}

impl<const D: usize> Turn<D> {
    fn angle(&self) -> f64 {
        let (a, b) = (self.arriving.unit(), self.leaving.unit());
        a.area(b).atan2(a.dot(b))
    }
}

/// Finds the parameters of the corners and pins that `options` asks for.
pub(crate) fn kept_points<const D: usize>(
    shape: &Shape<D>,
    amount: Amount,
    options: &LayoutOptions<D>,
) -> Result<Kept<D>, DivideError> {
    let (mut t, mut idle_pins) = (Vec::new(), Vec::new());
    if !options.keep_corners && options.pins.is_empty() {
        return Ok(Kept { t, idle_pins });
    }
    let part = match amount {
        Amount::Count(count) => shape.length() / count as f64,
        Amount::AtMost(stock) | Amount::About(stock) => stock,
    };
    let reach = (MERGED_OF_SIZE * shape.size()).min(MERGED_OF_PART * part);
    let ruler = Ruler { shape, reach };
    if options.keep_corners {
        t = ruler.corners(options.corner_angle);
    }
    let mut pins = Vec::new();
    for (index, pin) in options.pins.iter().enumerate() {
        options.solver.proceed()?;
        let number = index + 1;
        let nearest = (shape.nearest(*pin)).map_err(|_| DivideError::Pin { number })?;
        let [low, high] = shape.domain();
        let at = if nearest.t < high { nearest.t } else { low };
        if ruler.is_at_open_end(nearest.t) || !ruler.insert(&mut pins, at) {
            idle_pins.push(nearest.point);
        } else {
            ruler.insert(&mut t, at);
        }
    }
    Ok(Kept { t, idle_pins })
}

/// The curve from one kept parameter to the next. Where that passes a closed curve's seam, its parameter runs on
/// past the end of the domain.
pub(crate) fn between<const D: usize>(shape: &Shape<D>, from: f64, to: f64) -> Option<Shape<D>> {
    let [low, high] = shape.domain();
    let from = if from < high { from } else { low };
    let to = if to > low { to } else { high };
    if [from, to] == [low, high] {
        Some(shape.clone())
    } else if from < to {
        shape.part(from, to).ok()
    } else if from == to {
        shape.starting_at(from)
    } else {
        shape.starting_at(from)?.part(from, to + (high - low)).ok()
    }
}

/// Tells which points of a curve are within `reach` of each other along it.
struct Ruler<'a, const D: usize> {
    shape: &'a Shape<D>,
    reach: f64,
}

impl<const D: usize> Ruler<'_, D> {
    /// Whether the way forward from `from` to `to` is short, passing the seam if it must.
    fn is_short(&self, from: f64, to: f64) -> bool {
        let (shape, [low, high]) = (self.shape, self.shape.domain());
        let length = |from: f64, to: f64| shape.part(from, to).map_or(0.0, |part| part.length());
        shape.local(from).distance(shape.local(to)) <= self.reach
            && if from <= to {
                length(from, to) <= self.reach
            } else {
                shape.is_closed() && length(from, high) + length(low, to) <= self.reach
            }
    }

    fn is_at_open_end(&self, t: f64) -> bool {
        let [low, high] = self.shape.domain();
        !self.shape.is_closed() && (self.is_short(low, t) || self.is_short(t, high))
    }

    /// Adds `t` to a rising list, unless it is at a point of it.
    fn insert(&self, list: &mut Vec<f64>, t: f64) -> bool {
        let (place, count) = (list.partition_point(|other| *other < t), list.len());
        let is_new = count == 0
            || !(self.is_short(list[(place + count - 1) % count], t)
                || self.is_short(t, list[place % count]));
        if is_new {
            list.insert(place, t);
        }
        is_new
    }

    /// Turns that are within reach of each other are one turn, from the first direction to the last.
    fn corners(&self, degrees: f64) -> Vec<f64> {
        // A joint that turns by just the angle is a corner, whichever way it was rounded.
        let least = (degrees.to_radians() * (1.0 - 1e-9)).max(LEAST_TURN);
        let mut merged: Vec<Turn<D>> = Vec::new();
        for turn in turns(self.shape) {
            match merged.last_mut() {
                _ if turn.angle() < least => {}
                Some(last) if self.is_short(last.t, turn.t) => last.leaving = turn.leaving,
                _ => merged.push(turn),
            }
        }
        if let [first, .., last] = &mut merged[..]
            && self.is_short(last.t, first.t)
        {
            first.arriving = last.arriving;
            merged.pop();
        }
        merged.retain(|turn| turn.angle() >= least && !self.is_at_open_end(turn.t));
        merged.iter().map(|turn| turn.t).collect()
    }
}

/// The joints, a closed curve's seam and the cusps, in order.
fn turns<const D: usize>(shape: &Shape<D>) -> Vec<Turn<D>> {
    let (spans, speck) = (shape.spans(), SPECK * shape.size());
    let last = || spans.iter().rev().find_map(|span| tangents(span, speck));
    let mut before = shape.is_closed().then(last).flatten().map(|ends| ends[1]);
    let (mut turns, mut t) = (Vec::new(), shape.domain()[0]);
    for (index, span) in spans.iter().enumerate() {
        let Some([leaving, arrives]) = tangents(span, speck) else {
            continue;
        };
        turns.extend(before.map(|arriving| Turn {
            t,
            arriving,
            leaving,
        }));
        if span.degree() > 1 && span.straightness() <= 0.0 {
            span.slow_points(&mut |u| {
                let [point, velocity] = span.point_and_derivative(u);
                let t = shape.parameter(index, u);
                if velocity.length() < STOPPED * span.polygon_length() && t < shape.domain()[1] {
                    turns.push(Turn {
                        t,
                        arriving: point - span.point((u - BESIDE_CUSP).max(0.0)),
                        leaving: span.point((u + BESIDE_CUSP).min(1.0)) - point,
                    });
                }
            });
        }
        (before, t) = (Some(arrives), shape.breaks()[index + 1]);
    }
    turns
}
