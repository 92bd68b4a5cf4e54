//! The export dialog's part for a PDF template: the paper, and a map of the sheets.

use eframe::egui::accesskit::Role;
use eframe::egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use crate::Point;
use crate::choice::NamedChoice;
use crate::editor::widgets::form::choose;
use crate::formats::write::{Paper, SheetMap};

/// A sheet's name is at most this high, and is left out if it would be under half of that.
const NAME_SIZE: f32 = 12.0;

/// A row of the settings' grid.
pub fn paper(ui: &mut Ui, chosen: &mut Paper) {
    let papers = Paper::ALL.map(|paper| (paper, paper.title(), paper.about()));
    choose(
        ui,
        "Paper",
        "What the template is printed on",
        chosen,
        &papers,
    );
}

pub fn show(ui: &mut Ui, map: &SheetMap) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Map of the sheets"));
    let corners = map.sheets.iter().flat_map(|(_, corners)| *corners);
    let [low, high] = Point::bounds(corners).unwrap_or_default();
    let flat = |point: Point<2>| vec2(point[0] as f32, -point[1] as f32);
    let room = response.rect.shrink(NAME_SIZE / 2.0);
    let scale = (room.size() / flat(high - low).abs()).min_elem();
    let place = |point| room.center() + flat(point - low.lerp(high, 0.5)) * scale;
    let visuals = ui.visuals();
    let (faint, strong) = (visuals.weak_text_color(), visuals.strong_text_color());
    for (name, [low, high]) in &map.sheets {
        let sheet = Rect::from_two_pos(place(*low), place(*high));
        let edge = Stroke::new(1.0, faint);
        painter.rect(sheet, 0.0, visuals.faint_bg_color, edge, StrokeKind::Middle);
        let size = (sheet.size().min_elem() / 2.5).min(NAME_SIZE).floor();
        if size >= NAME_SIZE / 2.0 {
            let corner = sheet.left_top() + Vec2::splat(size / 5.0);
            painter.text(
                corner,
                Align2::LEFT_TOP,
                name,
                FontId::proportional(size),
                faint,
            );
        }
    }
    for ends in &map.lines {
        painter.line_segment(ends.map(place), Stroke::new(1.0, strong));
    }
}
