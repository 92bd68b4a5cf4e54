//! The extrema that the user's pins and corners force: those that the same points don't have without them.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::Context;

use super::by_address::ByAddress;
use super::marks::series;
use crate::Control;
use crate::Point;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::interpolate::{InterpolateOptions, Interpolation, interpolate};
use crate::job::Interpolated;

pub struct Forced(Worker<ByAddress<Interpolation>, Vec<usize>>);

impl Forced {
    pub fn new(context: &Context) -> Self {
        Self(Worker::new(context))
    }

    /// `answer` must be that of the current curve as it is.
    pub fn ask(&mut self, state: &State, answer: &Interpolated) {
        self.0.receive();
        let key = ByAddress(Arc::clone(&answer.fit));
        let Some(series) = series(state).filter(|_| self.0.asked() != Some(&key)) else {
            return;
        };
        if series.marks.corners.len() + series.marks.smooth.len() + series.marks.tangents.len() == 0
        {
            return self.0.reset();
        }
        let points: Vec<_> = series
            .points
            .iter()
            .map(|point| point.resized::<2>())
            .collect();
        let (closed, fair, tolerance) = (series.closed, series.marks.fair, answer.tolerance);
        self.0.request(
            key.clone(),
            FindForced {
                marked: key.0,
                points,
                closed,
                fair,
                tolerance,
            },
        );
    }

    /// The forced nodes of `fit`, once they are known.
    pub fn of(&self, fit: &Arc<Interpolation>) -> &[usize] {
        let reply = self
            .0
            .reply()
            .filter(|reply| Arc::ptr_eq(&reply.key.0, fit));
        reply
            .and_then(|reply| reply.result.as_deref().ok())
            .unwrap_or_default()
    }
}

/// Each extremum as its place, counted in half spans, and its node.
fn extrema(fit: &Interpolation) -> BTreeSet<(usize, usize)> {
    let mut given = 0;
    let places = fit.nodes.iter().enumerate().filter_map(|(index, node)| {
        given = node.given.unwrap_or(given);
        node.extremum
            .then_some((2 * given + usize::from(node.given.is_none()), index))
    });
    places.collect()
}

/// The extrema of `marked` that are left when each one of `free` has claimed the nearest.
fn surplus(marked: &Interpolation, free: &Interpolation) -> Vec<usize> {
    let mut left = extrema(marked);
    for (place, _) in extrema(free) {
        let neighbours = left
            .range(..(place, 0))
            .next_back()
            .into_iter()
            .chain(left.range((place, 0)..).next());
        if let Some(nearest) = neighbours
            .min_by_key(|other| other.0.abs_diff(place))
            .copied()
        {
            left.remove(&nearest);
        }
    }
    left.into_iter().map(|(_, node)| node).collect()
}

/// Interpolates the points with no marks, and gives the extrema that only `marked` has.
struct FindForced {
    marked: Arc<Interpolation>,
    points: Vec<Point<2>>,
    closed: bool,
    fair: f64,
    tolerance: f64,
}

impl BackgroundTask for FindForced {
    type Answer = Vec<usize>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let options = InterpolateOptions {
            closed: self.closed,
            fair: self.fair,
            control: control.clone(),
            ..Default::default()
        };
        interpolate(self.points, self.tolerance, &options)
            .map_or(Vec::new(), |free| surplus(&self.marked, &free))
    }
}
