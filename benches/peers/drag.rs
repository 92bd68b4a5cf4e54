//! A step of a locked drag, beside one division of the same curve by Newton's method.

use std::error::Error;

use chordline::Point;
use chordline::curve::{Bezier, Curve, Nurbs};
use chordline::divide::{DivideMethod, DivideOptions, equal_chords};
use chordline::tune::{Goal, TuneError, Tuned, tune_bezier, tune_nurbs};

use crate::timing::{BOUT, race, report};

const PARTS: usize = 100;

/// The point that is dragged, and its step on a curve 950 wide: a few pixels.
const DRAGGED: usize = 7;
const STEP: Point<2> = Point([1.0, 3.0]);

/// One Bézier curve and one cubic B-spline, on the same 20 control points.
pub fn dragging() -> Result<(), Box<dyn Error>> {
    let point = |i: u8| Point([50.0 * f64::from(i), 100.0 * (0.7 * f64::from(i)).sin()]);
    let points: Vec<Point<2>> = (0..20).map(point).collect();
    let knots: Vec<f64> = (-3..=20).map(|i: i32| f64::from(i.clamp(0, 17))).collect();
    let bezier = Bezier::new(points.clone())?;
    let spline = Nurbs::new(3, points.clone(), &knots, None)?;
    let (to, options) = (points[DRAGGED] + STEP, Default::default());
    step("bezier", &bezier, to, |goal| {
        tune_bezier(&bezier, goal, &options)
    })?;
    step("spline", &spline, to, |goal| {
        tune_nurbs(&spline, goal, &options)
    })
}

fn step<C: Curve<2> + Clone>(
    name: &str,
    curve: &C,
    to: Point<2>,
    lock: impl Fn(Goal) -> Result<Tuned<C>, TuneError>,
) -> Result<(), Box<dyn Error>> {
    let mut newton = DivideOptions::default();
    newton.method = DivideMethod::Newton;
    let (chord, count) = (equal_chords(curve, PARTS, &newton)?.chord, Some(PARTS));
    let locked = lock(Goal::Chords { chord, count })?;
    let dragged = locked.dragged::<2>(DRAGGED, to)?;
    let after = equal_chords(&dragged.curve, PARTS, &newton)?.chord;
    assert!(dragged.moved > 0.0 && (after / chord - 1.0).abs() < 1e-9);
    let times = race(
        BOUT,
        || locked.dragged::<2>(DRAGGED, to),
        || equal_chords(curve, PARTS, &newton),
    );
    report(&format!("locked-drag-{name}/newton"), times);
    Ok(())
}
