//! Choosing a tangent and a curvature for each point of a section.

use super::barrier::{Newton, Pull};
use super::chain::{ANGLE, CURVATURE, Chain, Knot};
use super::series::{Section, Series, WIDEST_ANGLE};
use super::spiral::direction;
use super::{InterpolateError, InterpolateOptions, Node, conform, fair, parts};

/// Gauss–Newton steps towards the smoothest curve, and the share of its energy that is not worth another.
const SMOOTHING: (usize, f64) = (12, 1e-6);

/// A point moves by at most this many times the chord to its nearer neighbour, or its normal would mean nothing.
const CROWDING: f64 = 4.0;

/// Curvatures that differ by this many times a span's noise are made equal, so that a circle comes out as a circle.
const SNAP: f64 = 2.0;

pub(super) fn fit(series: &Series, section: &Section, options: &InterpolateOptions) -> Result<Chain, InterpolateError> {
    let mut chain = first_guess(section, series.rounding);
    smooth(&mut chain);
    // The margin keeps a moved point within its distance after its coordinates are rounded.
    let reach = options.fair - 4.0 * series.rounding;
    if reach > 0.0 && chain.spans() > 2 {
        for (i, given) in section.points.iter().enumerate().filter(|(_, given)| !given.corner) {
            let chords = [-1, 0].into_iter().filter_map(|steps| chain.span_after(i, steps));
            let nearest = chords.map(|span| chain.chord(span).length()).fold(f64::MAX, f64::min);
            let knot = Knot {
                noise: chain.knots[i].noise,
                ..Knot::new(&chain.knots[i].node(), reach.min(CROWDING * nearest))
            };
            chain.knots[i] = Knot { free: [given.pin.is_none(), true, true], normal: chain.knots[i].normal, ..knot };
        }
        fair::smooth(&mut chain, reach, &options.control)?;
    }
    parts::split(&mut chain);
    conform::conform(&mut chain, &options.control)?;
    if reach > 0.0 {
        fair::prune(&mut chain, reach, &options.control)?;
    }
    snap(&mut chain);
    Ok(chain)
}

/// Takes each tangent and curvature from the circle through the point and its neighbours.
fn first_guess(section: &Section, rounding: f64) -> Chain {
    let knot = |given: &super::series::Given| {
        Knot::new(&Node { given: Some(given.index), ..Node::new(given.local, 0.0, 0.0) }, 0.0)
    };
    let mut chain = Chain { knots: section.points.iter().map(knot).collect(), ring: section.ring, rounding };
    let limit = 0.99 * WIDEST_ANGLE;
    for (i, given) in section.points.iter().enumerate() {
        let circle = |near: usize| {
            chain.span_after(near, 1).map(|far| parts::adjacent_circle(chain.chord(near), chain.chord(far)))
        };
        let (span, angle, curvature) = match chain.span_after(i, -1) {
            None => circle(0).map_or((0, 0.0, 0.0), |(angle, curvature)| (0, -angle, curvature)),
            Some(before) if i < chain.spans() => {
                circle(before).map_or((before, 0.0, 0.0), |(angle, curvature)| (before, angle, curvature))
            }
            Some(before) => {
                let curvature = chain.span_after(before, -1).and_then(circle).map_or(0.0, |(_, curvature)| curvature);
                (before, (0.5 * curvature * chain.chord(before).length()).clamp(-1.0, 1.0).asin(), curvature)
            }
        };
        let heading = direction(chain.chord(span)) + angle.clamp(-limit, limit);
        let knot = &mut chain.knots[i];
        knot.normal = Node::new(knot.base, heading, 0.0).normal();
        (knot.values[ANGLE], knot.values[CURVATURE], knot.free[ANGLE]) =
            (given.pin.unwrap_or(heading), curvature, given.pin.is_none());
    }
    chain.set_noise();
    chain
}

/// Finds the curve with the least integral of the squared change of curvature.
fn smooth(chain: &mut Chain) {
    let (mut newton, unit) = (Newton::default(), chain.chord(0).length());
    let pull = |span: usize| Pull { towards: [0.0; 3], weight: (unit / chain.chord(span).length()).powi(3) };
    newton.pulls = (0..chain.spans()).map(pull).collect();
    newton.minimise(chain, SMOOTHING.0, 0.0, SMOOTHING.1);
}

/// Makes curvatures that differ only by rounding equal, and those that are zero to rounding zero.
fn snap(chain: &mut Chain) {
    let grain = |chain: &Chain, knot: usize| {
        let spans = [-1, 0].into_iter().filter_map(|steps| chain.span_after(knot, steps));
        spans.map(|span| SNAP * chain.knots[span].noise / chain.chord(span).length()).fold(f64::MAX, f64::min)
    };
    let mut before = 0.0;
    for knot in 0..chain.knots.len() {
        let (grain, curvature) = (grain(chain, knot), chain.knots[knot].values[CURVATURE]);
        before = [0.0, before].into_iter().find(|value| (curvature - value).abs() <= grain).unwrap_or(curvature);
        chain.knots[knot].values[CURVATURE] = before;
    }
}
