//! Every crossing of a circle, or in space a sphere, with the curve.
//!
//! The curve is cut at stations between which its distance from the centre only rises or only falls: the ends
//! of cells, and roots of a polynomial where a cell is not plainly one or the other. So a close pair of
//! crossings has a station between them, and a touching point is itself a station.

use std::ops::ControlFlow;

use crate::Point;
use crate::curve::{Cell, Shape};
use crate::numeric::roots;

/// A station within this share of the curve's size of the circle is on it. Formulas are fitted to about this.
const TOUCHING: f64 = 1.5e-14;

/// Tangents within 45° of a chord are within 90° of each other, so the cell leads away from any of its own points.
const LEADS_AWAY: f64 = 0.72;

/// Which way along the curve to look.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
}

/// Gives `visit` the parameter of each crossing of the circle about the point at `from`, nearest first.
pub(super) fn crossings<const D: usize>(
    shape: &Shape<D>,
    from: f64,
    radius: f64,
    way: Way,
    visit: &mut impl FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (cells, centre, forward) = (shape.cells(), shape.local(from), way == Way::Forward);
    let noise = (TOUCHING * shape.size() + 4.0 * shape.local_rounding()).min(0.25 * radius);
    let (entry, exit) = if forward { (0, 1) } else { (1, 0) };
    let mut last = (from, -radius);
    // Moves on to a station, and returns how far that is from the circle.
    let mut station = |t: f64, point: Point<D>| {
        let gap = point.distance(centre) - radius;
        if t == last.0 || (t > last.0) != forward {
            return ControlFlow::Continue(gap.abs());
        }
        let before = std::mem::replace(&mut last, (t, gap));
        if before.1.abs() > noise && gap.abs() <= noise {
            visit(t)?;
        } else if before.1.abs() > noise && before.1 * gap < 0.0 {
            let function = |t: f64| {
                let [point, velocity] = shape.point_and_derivative(t);
                let distance = point.distance(centre);
                (distance - radius, (point - centre).dot(velocity) / distance)
            };
            visit(roots::bracketed(
                function,
                before,
                (t, gap),
                shape.local_rounding(),
            ))?;
        }
        ControlFlow::Continue(gap.abs())
    };

    let first = cells[1..].partition_point(|cell| {
        if forward {
            cell.t[0] <= from
        } else {
            cell.t[0] < from
        }
    });
    let (mut index, mut turns) = (first, Vec::new());
    loop {
        let cell = &cells[index];
        let simple = (index == first && cell.straightness > LEADS_AWAY)
            || is_simple(cell, centre, radius, noise);
        if !simple {
            turns.clear();
            cell.span
                .length_extrema(|point| point - centre, &mut |u| turns.push(u));
            if !forward {
                turns.reverse();
            }
            for u in &turns {
                station(cell.t[0] + (cell.t[1] - cell.t[0]) * u, cell.span.point(*u))?;
            }
        }
        // The curve cannot reach the circle in less arc than its distance from it.
        let clear = station(cell.t[exit], cell.ends()[exit])? - noise;
        let next = if forward {
            Some(
                index
                    + 1
                    + leading(&cells[index + 1..], |ahead| {
                        ahead.reach[1] - cell.reach[1] < clear
                    }),
            )
        } else {
            cells[..index]
                .partition_point(|ahead| cell.reach[0] - ahead.reach[0] >= clear)
                .checked_sub(1)
        };
        let Some(next) = next.filter(|next| *next < cells.len()) else {
            return ControlFlow::Continue(());
        };
        if next.abs_diff(index) > 1 {
            station(cells[next].t[entry], cells[next].ends()[entry])?;
        }
        index = next;
    }
}

/// How many cells at the front pass `test`, which most often is none.
fn leading<const D: usize>(cells: &[Cell<D>], test: impl Fn(&Cell<D>) -> bool) -> usize {
    if cells.first().is_some_and(&test) {
        cells.partition_point(test)
    } else {
        0
    }
}

/// Whether the cell plainly misses the circle, or plainly only nears or only leaves its centre.
fn is_simple<const D: usize>(cell: &Cell<D>, centre: Point<D>, radius: f64, noise: f64) -> bool {
    let [a, b] = cell.ends();
    let along = (b - a).unit();
    if cell.straightness > 0.0 {
        let slope = (1.0 - cell.straightness.powi(2)).max(0.0).sqrt() / cell.straightness;
        let margin = ((a - centre).area(along) + cell.height) * slope;
        if (a - centre).dot(along) > margin || (centre - b).dot(along) > margin {
            return true;
        }
    }
    let slack = cell.height + noise;
    a.distance(centre).max(b.distance(centre)) + slack < radius
        || centre.distance_to_segment(a, b) - slack > radius
}

/// The parameters of a walk of up to `steps` chords from `from`, each to the nearest crossing. The first is `from`.
pub(super) fn walk<const D: usize>(
    shape: &Shape<D>,
    from: f64,
    radius: f64,
    way: Way,
    steps: usize,
) -> Vec<f64> {
    let nearest = |from: &f64| {
        let mut found = None;
        let _ = crossings(shape, *from, radius, way, &mut |t| {
            found = Some(t);
            ControlFlow::Break(())
        });
        found.filter(|t| t != from)
    };
    std::iter::successors(Some(from), nearest)
        .take(steps + 1)
        .collect()
}
