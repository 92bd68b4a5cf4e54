//! What a frame of the editor costs while the canvas is panned or a point is dragged: layout, painting and
//! tessellation, with no window.

use std::error::Error;
use std::time::Instant;

use chordline::Headless;
use serde_json::{Value, json};

const FRAMES: usize = 200;
/// A million result points may make a frame this many times dearer than a thousand.
const TARGET: f64 = 3.0;

fn wavy(settings: Value) -> Result<Headless, Box<dyn Error>> {
    let mut document: Value = serde_json::from_str(include_str!("../assets/examples/wavy.json"))?;
    document["settings"] = settings;
    Ok(Headless::open(&document.to_string())?)
}

fn divided(points: usize) -> Result<Headless, Box<dyn Error>> {
    wavy(json!({"divide": {"count": points - 1}}))
}

/// The count goes with the inverse root of the tolerance, so one trial finds the tolerance for about `points`.
fn flattened(points: usize) -> Result<Headless, Box<dyn Error>> {
    const TRIAL: f64 = 1e-6;
    let within = |tolerance| {
        wavy(json!({"tool": "flatten", "flatten": {"tolerance": tolerance, "method": "fast"}}))
    };
    within(TRIAL * (within(TRIAL)?.points() as f64 / points as f64).powi(2))
}

/// Small cubics in rows of a hundred.
fn drawing(count: usize, settings: &Value) -> Result<Headless, Box<dyn Error>> {
    let curve = |index: usize| {
        let (x, y) = (10 * (index % 100), 10 * (index / 100));
        json!({"type": "bezier", "points": [[x, y], [x + 2, y + 9], [x + 6, y + index % 7], [x + 8, y + 4]]})
    };
    let curves: Vec<_> = (0..count).map(curve).collect();
    Ok(Headless::open(
        &json!({"version": 1, "curves": curves, "settings": settings}).to_string(),
    )?)
}

/// The median frame of each editor, in milliseconds. They take turns, so that other load falls on all alike.
fn medians<const N: usize>(editors: &mut [Headless; N], frame: fn(&mut Headless)) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..FRAMES {
        for (editor, times) in editors.iter_mut().zip(&mut times) {
            let started = Instant::now();
            frame(editor);
            times.push(1e3 * started.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| *times.select_nth_unstable_by(FRAMES / 2, f64::total_cmp).1)
}

fn main() -> Result<(), Box<dyn Error>> {
    for (tab, open) in [("Divide", divided as fn(_) -> _), ("Flatten", flattened)] {
        let mut editors = [open(1_000)?, open(1_000_000)?];
        let [few, many] = editors.each_ref().map(Headless::points);
        if few < 900 || many < 900_000 {
            return Err(format!("{tab} gave only {few} and {many} points").into());
        }
        let [small, large] = medians(&mut editors, Headless::pan);
        println!(
            "frame-million/thousand: {:.2} ({tab}: {large:.2} ms with {many} points, {small:.2} ms with {few}; \
             the target is at most {TARGET})",
            large / small
        );
    }
    // At the default tolerance the polylines have too many points between them, so only one is drawn.
    for (name, settings) in [
        ("Divide", json!({"tool": "divide"})),
        (
            "Flatten",
            json!({"tool": "flatten", "flatten": {"tolerance": 0.1}}),
        ),
        ("Flatten, one result", json!({"tool": "flatten"})),
    ] {
        let [panned] = medians(&mut [drawing(5_000, &settings)?], Headless::pan);
        let mut editor = [drawing(5_000, &settings)?];
        let [dragged] = medians(&mut editor, Headless::drag);
        if !editor[0].is_editing() {
            return Err("the drag moved no point".into());
        }
        println!(
            "frame-5000-curves: {panned:.2} ms panning, {dragged:.2} ms dragging a point ({name})"
        );
    }
    Ok(())
}
