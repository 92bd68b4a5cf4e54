//! Tabs, for the tools and for their charts.

use eframe::egui::{
    Align2, CornerRadius, Rect, Response, Role, Sense, TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use super::form::Choice;
use super::icons::{self, Icon};
use super::theme::{self, Palette};

const PADDING: f32 = 10.0;

/// One tab of this `height`. The chosen one is raised from the line that the row stands on, and marked in the accent.
pub fn tab(ui: &mut Ui, icon: Option<Icon>, name: &str, chosen: bool, height: f32) -> Response {
    let palette = Palette::of(ui.visuals());
    let font = TextStyle::Button.resolve(ui.style());
    let words = ui
        .painter()
        .layout_no_wrap(name.to_owned(), font.clone(), palette.faint);
    let indent = PADDING + icon.map_or(0.0, |_| icons::SIZE + theme::GAP);
    let size = vec2((indent + words.size().x + PADDING).round(), height);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, ui.is_enabled(), chosen, name));

    let (painter, visuals) = (ui.painter(), ui.visuals());
    let top = CornerRadius {
        nw: theme::ROUNDING,
        ne: theme::ROUNDING,
        ..CornerRadius::ZERO
    };
    let (mut ink, mut icon_ink) = (palette.faint, palette.faint);
    if chosen {
        painter.rect_filled(rect, top, palette.background);
        let foot = Rect::from_x_y_ranges(
            rect.x_range(),
            rect.bottom() - theme::THICK_LINE..=rect.bottom(),
        );
        painter.rect_filled(foot, 0, palette.accent);
        (ink, icon_ink) = (visuals.strong_text_color(), palette.accent);
    } else if response.hovered() {
        painter.rect_filled(rect, top, visuals.widgets.inactive.bg_fill);
        (ink, icon_ink) = (visuals.text_color(), visuals.text_color());
    }
    let at = |x: f32| pos2(rect.left() + x, rect.center().y);
    if let Some(icon) = icon {
        icon.paint(painter, at(PADDING + icons::SIZE / 2.0), icon_ink);
    }
    painter.text(at(indent), Align2::LEFT_CENTER, name, font, ink);
    response
}

/// A row of tabs that sets `chosen`, on a line across `ui`. Returns the room that the tabs take.
pub fn strip<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, choices: &[Choice<T>]) -> Rect {
    let height = theme::ROW_HEIGHT + theme::THICK_LINE;
    let line = ui.visuals().widgets.noninteractive.bg_stroke;
    let foot = ui.cursor().top() + height - line.width / 2.0;
    ui.painter().hline(ui.max_rect().x_range(), foot, line);
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for &(choice, name, tip) in choices {
            let tab = tab(ui, None, name, choice == *chosen, height);
            if tab.on_hover_text(tip).clicked() {
                *chosen = choice;
                ui.ctx().request_repaint();
            }
        }
    });
    row.response.rect.with_max_y(foot - theme::THIN_LINE)
}
