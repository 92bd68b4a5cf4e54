//! Choosing a tangent and a curvature for each point of a section.
//!
//! The priorities, in order, are that each span stays by its chord, that the curve turns the way its points do, that it
//! has the fewest extrema of curvature, and that its curvature changes evenly. So the bounds on the tangents come first,
//! and all that follows works within them.

use super::barrier::Newton;
use super::chain::{CURVATURE, Chain, Knot};
use super::conform::IfHopeless;
use super::polygon::Polygon;
use super::primitives::Primitives;
use super::series::Section;
use super::{
    InterpolateError, InterpolateWarning, Node, bounds, conform, fair, parts, relabel, repair,
    smooth,
};

/// Curvatures that differ by this many times a span's noise are made equal, so that a circle comes out as a circle.
const SNAP: f64 = 2.0;

/// The nodes of a section before densification. On a ring the last repeats the first.
pub(super) fn fit(
    section: &Section,
    rounding: f64,
    newton: &mut Newton,
    warnings: &mut Vec<InterpolateWarning>,
) -> Result<Vec<Node>, InterpolateError> {
    let knots = section.points.iter().map(|given| {
        Knot::new(
            &Node {
                given: Some(given.index),
                ..Node::new(given.local, given.heading, 0.0)
            },
            given.reach,
        )
    });
    let mut chain = Chain {
        knots: knots.collect(),
        ring: section.ring,
        rounding,
    };
    let pins: Vec<Option<f64>> = section.points.iter().map(|given| given.pin).collect();
    let is_faired = section.points.iter().any(|given| given.reach > 0.0);
    if is_faired {
        fair::stiffen(&mut chain, &pins, newton);
    }
    chain.set_noise();
    let polygon = Polygon::new(
        (0..chain.spans()).map(|span| chain.chord(span)),
        pins,
        chain.ring,
        rounding,
    );
    let primitives = if is_faired {
        Primitives::none(&polygon)
    } else {
        Primitives::find(&polygon)
    };
    bounds::set(&mut chain, &polygon, &primitives);
    smooth::smooth(&mut chain, &polygon, newton);
    parts::split(&mut chain, &polygon);
    conform::anchor(&mut chain);
    conform::solve(&mut chain, newton, IfHopeless::Loosen);
    relabel::relabel(&mut chain, newton);
    if is_faired {
        fair::prune(&mut chain, newton);
    }
    if newton.control.is_cancelled() {
        return Err(InterpolateError::Cancelled);
    }
    snap(&mut chain);
    Ok(repair::nodes(&mut chain, newton, warnings))
}

/// Makes curvatures that differ only by rounding equal, and those that are zero to rounding zero.
fn snap(chain: &mut Chain) {
    let grain = |chain: &Chain, knot: usize| {
        let spans = [-1, 0]
            .into_iter()
            .filter_map(|steps| chain.span_after(knot, steps));
        spans
            .map(|span| SNAP * chain.knots[span].noise / chain.chord(span).length())
            .fold(f64::MAX, f64::min)
    };
    let mut before = 0.0;
    for knot in 0..chain.knots.len() {
        let (grain, curvature) = (grain(chain, knot), chain.knots[knot].values[CURVATURE]);
        before = [0.0, before]
            .into_iter()
            .find(|value| (curvature - value).abs() <= grain)
            .unwrap_or(curvature);
        chain.knots[knot].values[CURVATURE] = before;
    }
}
