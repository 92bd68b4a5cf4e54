//! The points that deserve a second look: probable typos, which a click mends, and those that a warning names.

use eframe::egui::{Align2, Color32, Stroke, TextStyle, Ui, Vec2};

use super::figure::{lifted, shows};
use crate::Point;
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::number::{counted, exact, grouped};
use crate::editor::widgets::theme;
use crate::interpolate::Typo;
use crate::job::Interpolated;

/// The panel lists this many typos. The next one moves up when one is mended.
const MOST_LISTED: usize = 2;
/// With more marks than this in sight they go without captions, and no more than `MOST_MARKS` are drawn.
const MOST_CAPTIONS: usize = 8;
const MOST_MARKS: usize = 200;
/// The radius of the ring round a point, which clears the sign of an extremum.
const RING: f32 = 3.0 * theme::HANDLE;
const TIP: &str = "This point alone makes the curve wiggle. The dot on the canvas is where its neighbours would put it. \
    If it is meant, leave it, or mark it as a corner.";

/// Names the first typos, each with the button that mends it.
pub fn show(ui: &mut Ui, state: &mut State, typos: &[Typo]) {
    for typo in typos.iter().take(MOST_LISTED) {
        let (number, [from, to]) = (
            grouped(typo.point + 1),
            [typo.given, typo.suggested].map(|place| changed(typo, place)),
        );
        let text = format!("Point {number} may be a typo: it has {from}.");
        ui.colored_label(ui.visuals().warn_fg_color, text)
            .on_hover_text(TIP);
        if ui
            .button(format!("Move it to {to}"))
            .on_hover_text(TIP)
            .clicked()
        {
            mend(state, typo);
        }
    }
    if typos.len() > MOST_LISTED {
        ui.weak(format!(
            "{} marked on the canvas",
            counted(typos.len() - MOST_LISTED, "more typo")
        ));
    }
}

/// The coordinates of `place` that mending `typo` changes.
fn changed(typo: &Typo, place: Point<2>) -> String {
    let axes = (0..2).filter(|axis| typo.given[*axis] != typo.suggested[*axis]);
    axes.map(|axis| format!("{} = {}", ["x", "y"][axis], exact(place[axis])))
        .collect::<Vec<_>>()
        .join(", ")
}

fn mend(state: &mut State, typo: &Typo) {
    let Some((index, entry)) = edit::current(state) else {
        return;
    };
    // The answer on view may be older than the points.
    if entry
        .points()
        .get(typo.point)
        .is_some_and(|point| point.resized::<2>() == typo.given)
    {
        let place = lifted(typo.suggested);
        state.edit("Mend typo", |document| {
            edit::move_with_repeats(&mut document.curves[index], typo.point, place)
        });
        state.notify(format!(
            "Moved point {} to {}",
            grouped(typo.point + 1),
            changed(typo, typo.suggested)
        ));
    }
}

/// Rings each suspect point, and joins a typo to the place where it probably belongs.
pub fn paint(scene: &Scene, answer: &Interpolated, opacity: f32) {
    let style = scene.painter.ctx().global_style();
    let colour: Color32 = style.visuals.warn_fg_color.gamma_multiply(opacity);
    let stroke = Stroke::new(theme::LINE, colour);
    let typos = answer
        .typos
        .iter()
        .map(|typo| (typo.point, Some(typo.suggested)));
    let is_typo = |point: &usize| {
        answer
            .typos
            .binary_search_by_key(point, |typo| typo.point)
            .is_ok()
    };
    let warned = answer
        .fit
        .warnings
        .iter()
        .map(|warning| warning.point())
        .filter(|point| !is_typo(point));
    let seen = typos
        .chain(warned.map(|point| (point, None)))
        .filter(|(point, _)| shows(scene, answer.given[*point], 0.0));
    let marks: Vec<_> = seen.take(MOST_MARKS).collect();
    for (point, suggested) in &marks {
        let given = lifted(answer.given[*point]);
        let at = scene.to_screen(given);
        scene
            .painter
            .circle(at, RING, colour.gamma_multiply(0.15), stroke);
        if let Some(suggested) = suggested.map(lifted) {
            scene.polyline(&[given, suggested], stroke);
            scene.dots(&[suggested], 0.8 * theme::HANDLE, colour);
        }
        if marks.len() <= MOST_CAPTIONS {
            let text = format!(
                "point {}{}",
                grouped(point + 1),
                if suggested.is_some() { ": typo?" } else { "" }
            );
            // The caption keeps to the side away from the suggested place.
            let is_below = suggested.is_some_and(|place| place[1] > given[1]);
            let (way, anchor) = if is_below {
                (Vec2::Y, Align2::CENTER_TOP)
            } else {
                (-Vec2::Y, Align2::CENTER_BOTTOM)
            };
            scene.painter.text(
                at + way * 1.3 * RING,
                anchor,
                text,
                TextStyle::Small.resolve(&style),
                colour,
            );
        }
    }
}
