//! The contour that an export would hold, drawn over the curve with a tick at each joint.

use std::sync::Arc;

use eframe::egui::{Color32, Context, Stroke};

use super::by_address::ByAddress;
use super::figure::{lifted, shows, spaced};
use crate::Control;
use crate::Point;
use crate::analysis::span_analysis::sketch::Sketch;
use crate::curve::Curve;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::widgets::theme;
use crate::interpolate::contour::Contour;
use crate::job::Interpolated;

/// The longest side of the drawn line, and the least distance between ticks, in screen points.
const SIDE: f64 = 5.0;
/// Half the length of a tick, in screen points.
const TICK: f64 = 5.0;
/// After this many halvings a parameter has no digits left.
const DEEPEST: u8 = 48;
/// With more joints than this in sight, their ticks would be a fringe that says nothing.
const MOST_TICKS: usize = 400;

pub struct Sketcher(Worker<ByAddress<Contour>, Option<Sketch>>);

impl Sketcher {
    pub fn new(context: &Context) -> Self {
        Self(Worker::new(context))
    }

    pub fn ask(&mut self, answer: &Interpolated) {
        self.0.receive();
        let Some(key) = answer.contour.clone().map(ByAddress) else {
            return self.0.reset();
        };
        if self.0.asked() != Some(&key) {
            self.0.request(key.clone(), SketchContour(key.0));
        }
    }

    /// The sketch of the contour that was last asked for, once it is made.
    pub fn sketch(&self) -> Option<&Sketch> {
        self.0
            .reply()
            .filter(|reply| Some(&reply.key) == self.0.asked())?
            .result
            .as_ref()
            .ok()?
            .as_ref()
    }
}

pub fn paint(scene: &Scene, sketch: &Sketch, colour: Color32) {
    let mut line: Vec<_> = sketch
        .breaks
        .first()
        .map(|start| lifted(start.1))
        .into_iter()
        .collect();
    for pair in sketch.breaks.windows(2) {
        trace(scene, sketch, [pair[0], pair[1]], DEEPEST, &mut line);
    }
    scene.polyline(&line, Stroke::new(theme::THIN_LINE, colour));
    let seen: Vec<_> = sketch
        .joints
        .iter()
        .filter(|[at, _]| shows(scene, *at, 0.0))
        .take(MOST_TICKS + 1)
        .collect();
    if seen.len() <= MOST_TICKS {
        for [at, across] in spaced(scene, seen.into_iter(), SIDE, |joint| joint[0]) {
            let reach = *across * (TICK / scene.scale());
            scene.polyline(
                &[*at - reach, *at + reach].map(lifted),
                Stroke::new(theme::LINE, colour),
            );
        }
    }
}

/// Adds the points after the first between two parameters. Only what shows is refined.
fn trace(
    scene: &Scene,
    sketch: &Sketch,
    [from, to]: [(f64, Point<2>); 2],
    depth: u8,
    line: &mut Vec<Point<3>>,
) {
    let length = from.1.distance(to.1);
    if depth > 0 && length * scene.scale() > SIDE && shows(scene, from.1, 2.0 * length) {
        let t = from.0.midpoint(to.0);
        let middle = (t, sketch.curve.point(t));
        trace(scene, sketch, [from, middle], depth - 1, line);
        trace(scene, sketch, [middle, to], depth - 1, line);
    } else {
        line.push(lifted(to.1));
    }
}

/// Prepares a contour for drawing.
struct SketchContour(Arc<Contour>);

impl BackgroundTask for SketchContour {
    type Answer = Option<Sketch>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Sketch::of(&self.0).ok()
    }
}
