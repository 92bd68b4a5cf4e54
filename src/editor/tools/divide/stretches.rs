//! The list of the stretches between kept points, and its link to the canvas.

use eframe::egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::marks::{self, Parts};
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::tools::rounding;
use crate::editor::widgets::number::{counted_as, grouped};
use crate::editor::widgets::theme;
use crate::job::{Division, Solution};

/// The list scrolls beyond this many rows. The half row shows that there is more.
const ROWS_IN_VIEW: f32 = 4.5;
/// The opacity of the band under the selected stretch, and under the one that is pointed at.
const BAND: [f32; 2] = [0.2, 0.45];

#[derive(Default)]
pub struct Stretches {
    pub selected: usize,
    /// The stretch under the pointer in the list, in this frame.
    pub in_list: Option<usize>,
    /// The stretch under the pointer on the canvas, which is drawn after the list.
    pub on_canvas: Option<usize>,
    /// Whether the list has yet to scroll to the selected one.
    reveal: bool,
}

impl Stretches {
    pub fn select(&mut self, stretch: usize) {
        (self.selected, self.reveal) = (stretch, true);
    }

    pub fn list(&mut self, ui: &mut Ui, state: &mut State, solution: &Solution) {
        let count = solution.stretches.len();
        ui.label(theme::section_title(counted_as(
            count,
            ["stretch", "stretches"],
        )));
        let settings = &state.settings().divide;
        let (asked, basis) = match settings.by.is_stock() {
            true => (settings.chord, "the length asked for"),
            false => (solution.chord, "the mean chord"),
        };
        let height = theme::ROW_HEIGHT * ROWS_IN_VIEW.min(count as f32);
        let mut area = ScrollArea::vertical()
            .id_salt("stretches")
            .max_height(height)
            .min_scrolled_height(height);
        if std::mem::take(&mut self.reveal) {
            let offset = self.selected.saturating_sub(1) as f32 * theme::ROW_HEIGHT;
            area = area.vertical_scroll_offset(offset);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        area.show_rows(ui, theme::ROW_HEIGHT, count, |ui, rows| {
            for index in rows {
                let stretch = &solution.stretches[index];
                let parts = grouped(stretch.part_starts(solution.gap).len());
                let text = format!(
                    "{parts} × {}",
                    rounding::length(stretch.chord, state.unit())
                );
                let off = percent(stretch.chord / asked - 1.0);
                let name = format!("Stretch {}: {text}, {off}", index + 1);
                let row = Button::selectable(
                    index == self.selected,
                    (RichText::new(grouped(index + 1)).weak(), text),
                )
                .right_text(RichText::new(&off).weak())
                .frame_when_inactive(index == self.selected || self.on_canvas == Some(index))
                .truncate()
                .min_size(vec2(ui.available_width(), theme::ROW_HEIGHT));
                let row = ui.add(row).accessible_name(name);
                if row.hovered() {
                    self.in_list = Some(index);
                    state.hint = format!(
                        "Its chord is {off} from {basis} · click for its solutions and its trees"
                    );
                }
                if row.clicked() {
                    self.selected = index;
                    ui.ctx().request_repaint();
                }
            }
        });
    }

    /// Draws a band under the selected stretch and the one that is pointed at, and finds that on the canvas.
    pub fn paint(
        &mut self,
        scene: &Scene,
        division: &Division,
        solution: &Solution,
        pointer: Option<eframe::egui::Pos2>,
    ) {
        let several = solution.stretches.len() > 1;
        let part = (pointer.filter(|_| several))
            .and_then(|at| Parts::of(division, solution).pick(scene, at));
        let under = part.map(|part| part.stretch);
        if std::mem::replace(&mut self.on_canvas, under) != under {
            scene.painter.ctx().request_repaint();
        }
        for (index, opacity) in [Some(self.selected), self.in_list].into_iter().zip(BAND) {
            if let Some(stretch) = index
                .and_then(|at| solution.stretches.get(at))
                .filter(|_| several)
            {
                marks::stretch(scene, solution, stretch, opacity);
            }
        }
    }
}

/// A share as a signed percentage, such as `−0.4%`.
fn percent(share: f64) -> String {
    match format!("{:+.1}%", 100.0 * share).as_str() {
        "+0.0%" | "-0.0%" => "0%".to_owned(),
        text => text.replace('-', "−"),
    }
}
