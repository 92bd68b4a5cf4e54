//! Icons, drawn as strokes so that they are sharp at any scale, and the button that shows one.

use std::f32::consts::{PI, TAU};

use eframe::egui::epaint::CubicBezierShape;
use eframe::egui::style::WidgetVisuals;
use eframe::egui::{
    Align2, Color32, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, StrokeKind, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::theme;

/// An icon is drawn in a square of this side, with y down. One unit is one screen point.
pub const SIZE: f32 = 18.0;
const STROKE: f32 = 1.4;
/// An arc is drawn as this many chords, which are within a tenth of a point of it.
const ARC_CHORDS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Icon {
    Select,
    Pen,
    Snap,
    Handles,
    Comb,
    Picture,
    Fit,
    ZoomIn,
    ZoomOut,
    Undo,
    Redo,
    LeftPanel,
    BottomPanel,
    RightPanel,
    Present,
    Divide,
    Flatten,
    Length,
    Interpolate,
    /// A few letters in place of a drawing.
    Letters(&'static str),
}

/// Draws in an icon's square.
struct Nib<'a> {
    painter: &'a Painter,
    corner: Pos2,
    stroke: Stroke,
}

impl Nib<'_> {
    fn at(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.corner + vec2(x, y)
    }

    fn places(&self, points: &[[f32; 2]]) -> Vec<Pos2> {
        points.iter().map(|point| self.at(*point)).collect()
    }

    fn line(&self, points: &[[f32; 2]]) {
        self.painter.line(self.places(points), self.stroke);
    }

    fn outline(&self, points: &[[f32; 2]]) {
        self.painter
            .add(Shape::closed_line(self.places(points), self.stroke));
    }

    fn cubic(&self, points: [[f32; 2]; 4]) {
        let points = points.map(|point| self.at(point));
        self.painter.add(CubicBezierShape::from_points_stroke(
            points,
            false,
            Color32::TRANSPARENT,
            self.stroke,
        ));
    }

    /// The angles are in radians, clockwise from the right.
    fn arc(&self, centre: [f32; 2], radius: f32, [from, to]: [f32; 2]) {
        let point = |step| {
            let angle = from + (to - from) * step as f32 / ARC_CHORDS as f32;
            self.at(centre) + radius * Vec2::angled(angle)
        };
        self.painter
            .line((0..=ARC_CHORDS).map(point).collect(), self.stroke);
    }

    fn dots(&self, points: &[[f32; 2]]) {
        for place in self.places(points) {
            self.painter.circle_filled(place, 1.9, self.stroke.color);
        }
    }

    fn frame(&self, low: [f32; 2], high: [f32; 2]) {
        let rect = Rect::from_min_max(self.at(low), self.at(high));
        self.painter
            .rect_stroke(rect, 2, self.stroke, StrokeKind::Inside);
    }

    /// A window, with the part between these corners filled.
    fn window(&self, low: [f32; 2], high: [f32; 2]) {
        self.frame([1.0, 3.0], [17.0, 15.0]);
        let part = Rect::from_min_max(self.at(low), self.at(high));
        self.painter.rect_filled(part, 1, self.stroke.color);
    }
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let nib = Nib {
            painter,
            corner: (centre - Vec2::splat(SIZE / 2.0)).round(),
            stroke: Stroke::new(STROKE, colour),
        };
        match self {
            Self::Select => nib.outline(&[[3.5, 2.5], [15.5, 8.0], [10.0, 10.0], [8.0, 15.5]]),
            Self::Pen => {
                nib.outline(&[
                    [2.0, 16.0],
                    [4.0, 7.0],
                    [9.5, 4.5],
                    [13.5, 8.5],
                    [11.0, 14.0],
                ]);
                nib.line(&[[2.0, 16.0], [7.5, 10.5]]);
                nib.line(&[[11.5, 1.5], [16.5, 6.5]]);
                nib.dots(&[[8.2, 9.8]]);
            }
            Self::Snap => {
                for (radius, left, right) in [(6.5, 2.5, 6.5), (2.5, 11.5, 15.5)] {
                    nib.arc([9.0, 9.5], radius, [0.0, PI]);
                    nib.line(&[[left, 9.5], [left, 2.5], [right, 2.5], [right, 9.5]]);
                    nib.line(&[[left, 5.5], [right, 5.5]]);
                }
            }
            Self::Handles => {
                nib.cubic([[2.5, 16.0], [3.5, 1.5], [14.5, 1.5], [15.5, 16.0]]);
                nib.line(&[[2.0, 4.5], [16.0, 4.5]]);
                nib.dots(&[[2.0, 4.5], [9.0, 4.5], [16.0, 4.5]]);
            }
            Self::Comb => {
                nib.arc([9.0, 17.0], 7.0, [1.1 * PI, 1.9 * PI]);
                for (turn, reach) in [
                    (1.26, 10.5),
                    (1.38, 13.0),
                    (1.5, 14.5),
                    (1.62, 13.0),
                    (1.74, 10.5),
                ] {
                    let way = Vec2::angled(turn * PI);
                    nib.line(&[7.0, reach].map(|far| [9.0 + far * way.x, 17.0 + far * way.y]));
                }
            }
            Self::Picture => {
                nib.frame([1.0, 2.0], [17.0, 16.0]);
                nib.line(&[
                    [2.0, 13.5],
                    [6.5, 9.0],
                    [10.0, 12.5],
                    [12.5, 10.5],
                    [16.0, 13.5],
                ]);
                nib.dots(&[[12.0, 6.5]]);
            }
            Self::Fit => {
                for (x, inner_x) in [(2.5, 6.5), (15.5, 11.5)] {
                    for (y, inner_y) in [(2.5, 6.5), (15.5, 11.5)] {
                        nib.line(&[[x, inner_y], [x, y], [inner_x, y]]);
                    }
                }
                nib.dots(&[[9.0, 9.0]]);
            }
            Self::ZoomIn | Self::ZoomOut => {
                nib.arc([7.5, 7.5], 5.7, [0.0, TAU]);
                nib.line(&[[11.6, 11.6], [16.5, 16.5]]);
                nib.line(&[[4.7, 7.5], [10.3, 7.5]]);
                if self == Self::ZoomIn {
                    nib.line(&[[7.5, 4.7], [7.5, 10.3]]);
                }
            }
            Self::Undo | Self::Redo => {
                let way = if self == Self::Undo { 1.0 } else { -1.0 };
                let x = |offset: f32| 9.0 + way * offset;
                nib.line(&[[x(-2.5), 2.5], [x(-6.5), 6.5], [x(-2.5), 10.5]]);
                nib.line(&[[x(-6.5), 6.5], [x(2.0), 6.5]]);
                nib.arc([x(2.0), 11.0], 4.5, [-PI / 2.0, (way - 0.5) * PI]);
                nib.line(&[[x(2.0), 15.5], [x(-2.0), 15.5]]);
            }
            Self::LeftPanel => nib.window([2.0, 4.0], [7.0, 14.0]),
            Self::BottomPanel => nib.window([2.0, 10.0], [16.0, 14.0]),
            Self::RightPanel => nib.window([11.0, 4.0], [16.0, 14.0]),
            Self::Present => {
                nib.frame([1.0, 2.0], [17.0, 13.0]);
                nib.line(&[[5.5, 16.5], [9.0, 13.0], [12.5, 16.5]]);
            }
            Self::Divide => {
                let ends = [[1.5, 13.0], [5.2, 5.5], [12.8, 5.5], [16.5, 13.0]];
                nib.line(&ends);
                nib.dots(&ends);
            }
            Self::Flatten => {
                nib.arc([16.0, 16.0], 14.0, [PI, 1.5 * PI]);
                nib.line(&[[6.0, 16.0], [9.0, 9.0], [16.0, 6.0]]);
                nib.dots(&[[9.0, 9.0]]);
            }
            Self::Length => {
                nib.frame([0.0, 5.0], [18.0, 14.0]);
                for (x, end) in [(4.5, 9.0), (9.0, 10.5), (13.5, 9.0)] {
                    nib.line(&[[x, 6.0], [x, end]]);
                }
            }
            Self::Interpolate => {
                nib.cubic([[2.0, 14.5], [9.0, 17.0], [9.0, 1.0], [16.0, 3.5]]);
                nib.dots(&[[2.0, 14.5], [9.0, 9.0], [16.0, 3.5]]);
            }
            Self::Letters(text) => {
                painter.text(
                    centre,
                    Align2::CENTER_CENTER,
                    text,
                    theme::small_font(),
                    colour,
                );
            }
        }
    }
}

/// A square button of this `side` that shows `icon`, and is known to a screen reader as `name`.
/// `on` tells the state of a button that switches something.
pub fn button(ui: &mut Ui, icon: Icon, name: &str, side: f32, on: Option<bool>) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
    response.widget_info(|| match on {
        Some(on) => WidgetInfo::selected(Role::Button, ui.is_enabled(), on, name),
        None => WidgetInfo::labeled(Role::Button, ui.is_enabled(), name),
    });
    let visuals = ui.visuals();
    let (ground, ink) = if on == Some(true) {
        (visuals.selection.bg_fill, visuals.selection.stroke.color)
    } else if response.hovered() {
        (visuals.widgets.hovered.bg_fill, visuals.strong_text_color())
    } else {
        (Color32::TRANSPARENT, visuals.text_color())
    };
    ui.painter().rect_filled(rect, theme::ROUNDING, ground);
    icon.paint(ui.painter(), rect.center(), ink);
    response
}

/// The mark at the end of a list that opens, for [`ComboBox::icon`](eframe::egui::ComboBox::icon).
pub fn chevron(ui: &Ui, rect: Rect, visuals: &WidgetVisuals, _open: bool) {
    let points = [vec2(-4.0, -2.0), vec2(0.0, 2.0), vec2(4.0, -2.0)];
    let points = points.map(|offset| rect.center() + offset);
    ui.painter()
        .line(points.to_vec(), Stroke::new(STROKE, visuals.text_color()));
}
