//! Lets one chart take the place of the canvas.

use eframe::egui::{Context, Id, Key, Modifiers, Rect, Role, Sense, Stroke, Ui, UiBuilder};
use eframe::egui::{Vec2, WidgetInfo, vec2};

use crate::editor::widgets::theme;

/// The room that a chart leaves at its right for the button.
const GUTTER: f32 = theme::ROW_HEIGHT + theme::GAP / 2.0;

/// Which of the charts on view is enlarged.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Only,
    Left,
    Right,
}

fn enlarged(context: &Context) -> Option<Part> {
    context.data(|data| data.get_temp(Id::unique("enlarged chart")).flatten())
}

fn set(context: &Context, part: Option<Part>) {
    context.data_mut(|data| data.insert_temp(Id::unique("enlarged chart"), part));
    context.request_repaint();
}

pub fn is_on(context: &Context) -> bool {
    enlarged(context).is_some()
}

pub fn put_back(context: &Context) {
    if is_on(context) {
        set(context, None);
    }
}

/// Takes Esc, unless it is meant for a menu or a dialog.
pub fn put_back_on_escape(context: &Context) {
    if is_on(context)
        && !context.any_popup_open()
        && context.memory(|memory| memory.top_modal_layer().is_none())
        && context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
    {
        put_back(context);
    }
}

/// Fills `ui` with `charts`, beside the button that puts them back.
pub fn show(ui: &mut Ui, charts: impl FnOnce(&mut Ui)) {
    let room = beside_button(ui, ui.available_rect_before_wrap(), None);
    charts(&mut ui.new_child(UiBuilder::new().max_rect(room)));
}

/// The button of a chart that is alone on view, for a row that is laid out from the right.
pub fn button(ui: &mut Ui) {
    if !is_on(ui.ctx()) {
        let (_, rect) = ui.allocate_space(Vec2::splat(theme::ROW_HEIGHT));
        button_at(ui, rect, Some(Part::Only));
    }
}

/// The rest of `ui` as places for two charts, each with its button. The left has this share of the width.
/// While one is enlarged, the other has no place.
pub fn side_by_side(ui: &mut Ui, share: f32) -> [Option<Ui>; 2] {
    let (room, large) = (ui.available_rect_before_wrap(), enlarged(ui.ctx()));
    let (left, right) = room.split_left_right_at_fraction(share);
    let left = left.with_max_x((left.right() - theme::GAP).max(left.left()));
    [(Part::Left, left), (Part::Right, right)].map(|(part, half)| {
        let place = match large {
            None => beside_button(ui, half, Some(part)),
            Some(Part::Only) => half,
            Some(large) if large == part => room,
            Some(_) => return None,
        };
        Some(ui.new_child(UiBuilder::new().id_salt(part as u8).max_rect(place)))
    })
}

/// Puts the button in the top right corner of `room`, and returns what is left of that.
fn beside_button(ui: &Ui, room: Rect, part: Option<Part>) -> Rect {
    let corner = room.right_top() - vec2(theme::ROW_HEIGHT, 0.0);
    let rect = Rect::from_min_size(corner, Vec2::splat(theme::ROW_HEIGHT));
    button_at(ui, rect, part);
    room.with_max_x((room.right() - GUTTER).max(room.left()))
}

/// Two arrows, which point apart to enlarge `part`, and together to put it back.
fn button_at(ui: &Ui, rect: Rect, part: Option<Part>) {
    let name = match part {
        Some(Part::Only) => "Enlarge the chart",
        Some(Part::Left) => "Enlarge the left chart",
        Some(Part::Right) => "Enlarge the right chart",
        None => "Put the chart back (Esc)",
    };
    let response = ui.interact(rect, Id::unique(name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let (visuals, painter) = (ui.style().interact(&response), ui.painter());
    if response.hovered() || part.is_none() {
        painter.rect_filled(rect, theme::ROUNDING, visuals.weak_bg_fill);
    }
    let stroke = Stroke::new(theme::LINE, visuals.text_color());
    for way in [vec2(1.0, -1.0), vec2(-1.0, 1.0)] {
        let [inner, outer] = [1.5, 6.0].map(|reach| rect.center() + reach * way);
        let (tip, back) = match part {
            Some(_) => (outer, -4.0 * way),
            None => (inner, 4.0 * way),
        };
        painter.line_segment([inner, outer], stroke);
        let head = vec![tip + vec2(back.x, 0.0), tip, tip + vec2(0.0, back.y)];
        painter.line(head, stroke);
    }
    if response.on_hover_text(name).clicked() {
        set(ui.ctx(), part);
    }
}
