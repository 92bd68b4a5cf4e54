//! What all charts share, so that they look and behave alike.
//!
//! From the top, a chart is a [`header`], a [`legend`] or a [`remark`], and a [`plot`] in the room that is left.

mod axis;
pub mod bars;
pub mod enlarge;
pub mod tree;

use eframe::egui::accesskit::Role;
use eframe::egui::containers::menu::{MenuButton, MenuConfig};
use eframe::egui::{
    Align, Color32, Label, Layout, Painter, PopupCloseBehavior, Pos2, Rect, Response, RichText,
    Sense, Shape, Stroke, TextStyle, TextWrapMode, Ui, UiBuilder, Vec2, WidgetInfo, WidgetText,
    vec2,
};
use egui_plot::{AxisHints, HoverPosition, Plot};

pub use axis::{Axis, with_unit};
pub use enlarge::side_by_side;

use super::form::{Choice, sentence};
use super::theme::{self, Palette};

pub use crate::editor::widgets::picture::offer_chart as offer;

const SWATCH_WIDTH: f32 = 14.0;
/// The share of each axis that is left free at both ends.
const MARGIN: Vec2 = vec2(0.03, 0.07);

/// A row that chooses one of a tool's charts. Returns the rest of the row, laid out from the right.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, charts: &[Choice<T>]) -> Ui {
    let row = super::tabs::strip(ui, chosen, charts);
    corner(
        ui,
        row.with_min_x(row.right())
            .with_max_x(ui.max_rect().right()),
    )
}

/// A place for controls, laid out from the right.
pub fn corner(ui: &mut Ui, room: Rect) -> Ui {
    ui.new_child(
        UiBuilder::new()
            .max_rect(room)
            .layout(Layout::right_to_left(Align::Center)),
    )
}

/// The title row. `controls` are laid out from the right, and the title gets what they leave.
///
/// It [`offer`]s the chart as a picture. A chart with no header does that itself.
pub fn header<R>(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    offer(ui, title);
    let size = vec2(ui.available_width(), theme::ROW_HEIGHT);
    let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().button_padding.x = theme::GAP;
        let result = controls(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(RichText::new(title).strong()).truncate());
        });
        result
    });
    row.inner
}

/// A button for the header, with a menu that stays open while its settings are changed.
pub fn options(ui: &mut Ui, label: &str, tooltip: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(label)
        .config(config)
        .ui(ui, contents)
        .0
        .on_hover_text(tooltip);
}

/// The colour of the `index`-th of several series that differ only in a setting.
pub fn series(ui: &Ui, index: usize) -> Color32 {
    let colours = Palette::of(ui.visuals()).series();
    colours[index % colours.len()]
}

/// How a legend's entry is drawn.
#[derive(Clone, Copy)]
pub enum Mark {
    Line,
    Dot,
    Ring,
    Cross,
    Bar,
}

impl Mark {
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let (radius, stroke) = (
            theme::HANDLE - theme::THIN_LINE,
            Stroke::new(theme::LINE, colour),
        );
        let dash = |half: Vec2, stroke: Stroke| {
            Shape::line_segment([centre - half, centre + half], stroke)
        };
        painter.add(match self {
            Self::Line => dash(
                vec2(SWATCH_WIDTH / 2.0, 0.0),
                Stroke::new(theme::THICK_LINE, colour),
            ),
            Self::Dot => Shape::circle_filled(centre, theme::HANDLE / 2.0, colour),
            Self::Bar => Shape::rect_filled(
                Rect::from_center_size(centre, Vec2::splat(2.0 * radius)),
                0,
                colour,
            ),
            Self::Ring => Shape::circle_stroke(centre, radius, stroke),
            Self::Cross => Shape::Vec(
                [radius, -radius]
                    .map(|rise| dash(vec2(radius, rise), stroke))
                    .to_vec(),
            ),
        });
    }
}

/// A row of keys above the plot, where it covers no data.
pub fn legend(ui: &mut Ui, entries: impl IntoIterator<Item = (Mark, Color32, String)>) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = ui.text_style_height(&TextStyle::Small);
        ui.spacing_mut().item_spacing = vec2(theme::GAP, 0.0);
        ui.horizontal_wrapped(|ui| {
            entries
                .into_iter()
                .for_each(|(mark, colour, text)| key(ui, mark, colour, text))
        });
    });
}

fn key(ui: &mut Ui, mark: Mark, colour: Color32, text: String) {
    let faint = Palette::of(ui.visuals()).faint;
    let text = ui
        .painter()
        .layout_no_wrap(text, TextStyle::Small.resolve(ui.style()), faint);
    let size = text.size() + vec2(SWATCH_WIDTH + theme::GAP, 0.0);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text.text()));
    let painter = ui.painter();
    mark.paint(
        painter,
        rect.left_center() + vec2(SWATCH_WIDTH / 2.0, 0.0),
        colour,
    );
    painter.galley(
        rect.min + vec2(SWATCH_WIDTH + theme::GAP / 2.0, 0.0),
        text,
        faint,
    );
}

/// One line about trouble with the data. If it does not fit, its tooltip has the rest.
pub fn remark(ui: &mut Ui, text: &str) {
    ui.add(
        Label::new(
            RichText::new(sentence(text))
                .small()
                .color(ui.visuals().warn_fg_color),
        )
        .truncate(),
    );
}

/// Stands in for a plot that has nothing to show.
pub fn placeholder(ui: &mut Ui, text: &str) {
    // A label would spread the letters of a wrapped line to fill the width.
    let text = WidgetText::from(RichText::new(text).weak());
    let text = text.into_galley(
        ui,
        Some(TextWrapMode::Wrap),
        ui.available_width(),
        TextStyle::Body,
    );
    ui.centered_and_justified(|ui| ui.label(text));
}

/// Tells a screen reader what a drawn [`plot`] shows.
pub fn name(plot: &Response, name: &str) {
    plot.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
}

/// A plot that fills the rest of `ui` and fits its data. It neither pans nor zooms unless the caller allows that.
///
/// On a logarithmic axis, pass each value through [`Axis::place`].
pub fn plot<'a>(ui: &Ui, id: &str, x: &Axis, y: &Axis) -> Plot<'a> {
    let (palette, font) = (
        Palette::of(ui.visuals()),
        TextStyle::Small.resolve(ui.style()),
    );
    let hints = |hints: AxisHints<'a>, axis: &Axis| {
        let scale = axis.scale;
        let hints = hints
            .label(RichText::new(&axis.label).small().color(palette.faint))
            .label_spacing(0.0..=1.0);
        let hints = hints
            .tick_label_font(font.clone())
            .tick_label_color(palette.faint);
        vec![hints.formatter(move |mark, _| scale.tick(mark))]
    };
    let (across, up) = (x.clone(), y.clone());
    let (x_scale, y_scale) = (x.scale, y.scale);
    Plot::new(id)
        .custom_x_axes(hints(AxisHints::new_x(), x))
        .custom_y_axes(hints(
            AxisHints::new_y().min_thickness(theme::ROW_HEIGHT),
            y,
        ))
        .grid_spacing(axis::GRID_UNIT..=axis::GRID_UNIT + 1.0)
        .x_grid_spacer(move |input| x_scale.marks(&input, axis::X_SPACING))
        .y_grid_spacer(move |input| y_scale.marks(&input, axis::Y_SPACING))
        .grid_color(palette.grid)
        .set_margin_fraction(MARGIN)
        .min_size(Vec2::splat(theme::ROW_HEIGHT))
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .label_formatter(move |hover| match hover {
            HoverPosition::NearDataPoint {
                plot_name,
                position,
                ..
            } => Some(
                format!(
                    "{plot_name}\n{}\n{}",
                    across.reading(position.x),
                    up.reading(position.y)
                )
                .trim()
                .into(),
            ),
            HoverPosition::Elsewhere { .. } => None,
        })
}
