//! A titled picture of something thin, stretched across to fill its room, with figures under it.

use eframe::egui::accesskit::Role;
use eframe::egui::{
    Align2, Color32, FontId, Label, Mesh, Painter, Pos2, Rect, RichText, Sense, Shape, Stroke,
    TextStyle, Ui, Vec2, WidgetInfo, pos2, vec2,
};

use crate::Point;
use crate::editor::widgets::number::significant;
use crate::editor::widgets::theme::{self, Palette};

/// Captions give way to the picture, last first, if it would be lower than this. Its tooltip has them all.
const LEAST_HEIGHT: f32 = 70.0;
/// The opacity of an area.
const FILL: f32 = 0.2;
/// The size of a subscript, as a share of its letter's.
const SUBSCRIPT: f32 = 0.82;
/// The room that a label of two letters needs, with a little air.
const SHORT_LABEL: Vec2 = vec2(17.0, 15.0);
/// Where such a label is tried, best first: distances from its point, and degrees above the horizontal.
const REACHES: [f32; 4] = [13.0, 17.0, 21.0, 26.0];
const BEARINGS: [f32; 6] = [45.0, 70.0, 20.0, 90.0, -45.0, -70.0];

pub struct Picture {
    painter: Painter,
    pub palette: Palette,
    centre: Point<2>,
    scales: [f64; 2],
    pub rect: Rect,
}

impl Picture {
    /// Fits `extent` into `ui` with `margin` to spare for labels. Without `stretched` both scales are equal.
    pub fn new(
        ui: &mut Ui,
        title: &str,
        extent: &[Point<2>],
        stretched: bool,
        margin: Vec2,
        lines: &[String],
    ) -> Self {
        crate::editor::widgets::charts::offer(ui, title);
        let [low, high] = Point::bounds(extent.iter().copied()).unwrap_or_default();
        let (mut rect, ink) = (ui.available_rect_before_wrap(), ui.visuals().text_color());
        let (font, width) = (TextStyle::Small.resolve(ui.style()), rect.width());
        let wrapped = |text: &str| {
            ui.painter()
                .layout(text.to_owned(), font.clone(), ink, width)
        };
        // The stretch is not known until the picture has its room, so it gets that of a long number.
        let (top, heading_height) = (
            rect.top(),
            wrapped(&format!("{title}, height × 000000")).size().y,
        );
        rect.min.y += heading_height + theme::GAP / 2.0;
        let mut captions = Vec::new();
        for caption in lines.iter().map(|text| wrapped(text)) {
            let height = caption.size().y + theme::THICK_LINE;
            if rect.height() - height < LEAST_HEIGHT {
                break;
            }
            rect.max.y -= height;
            captions.push(caption);
        }
        rect.max.y = rect.max.y.max(rect.min.y);
        let room = (rect.size() - 2.0 * margin).max(Vec2::splat(1.0));
        let (along, across) = (
            f64::from(room.x) / (high[0] - low[0]),
            f64::from(room.y) / (high[1] - low[1]),
        );
        let factor = round_down(across / along)
            .filter(|_| stretched)
            .unwrap_or(1.0);
        let along = along.min(across / factor);
        let scale = if factor > 1.0 {
            format!("height × {}", significant(factor, 6))
        } else {
            "to scale".into()
        };

        let palette = Palette::of(ui.visuals());
        let bottom = ui.max_rect().bottom();
        let mut write = |top: f32, label: Label| {
            let room = Rect::from_x_y_ranges(rect.x_range(), top..=f32::max(top, bottom));
            ui.new_child(eframe::egui::UiBuilder::new().max_rect(room))
                .add(label.wrap())
                .rect
                .bottom()
        };
        let heading = if extent.is_empty() {
            title.to_owned()
        } else {
            format!("{title}, {scale}")
        };
        write(top, Label::new(RichText::new(heading).small().strong()));
        captions.into_iter().fold(rect.bottom(), |top, caption| {
            write(top + theme::THICK_LINE, Label::new(caption))
        });
        let response = ui.interact(rect, ui.scope_id().with(title), Sense::hover());
        response
            .widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Picture: {title}")));
        if !lines.is_empty() {
            response.on_hover_text(lines.join("\n"));
        }
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, theme::ROUNDING, palette.background);
        Self {
            painter,
            palette,
            centre: low.lerp(high, 0.5),
            scales: [along, along * factor],
            rect,
        }
    }

    pub fn place(&self, point: Point<2>) -> Pos2 {
        let [x, y] = [0, 1].map(|i| ((point[i] - self.centre[i]) * self.scales[i]) as f32);
        pos2(self.rect.center().x + x, self.rect.center().y - y)
    }

    pub fn line(&self, points: &[Point<2>], width: f32, colour: Color32) {
        self.painter.line(
            points.iter().map(|point| self.place(*point)).collect(),
            Stroke::new(width, colour),
        );
    }

    pub fn dashes(&self, ends: [Pos2; 2], colour: Color32) {
        self.painter.extend(Shape::dashed_line(
            &ends,
            Stroke::new(theme::THIN_LINE, colour),
            theme::HANDLE,
            theme::HANDLE,
        ));
    }

    /// Fills and outlines the area between two lines of equally many points.
    pub fn area(&self, edges: [&[Point<2>]; 2], colour: Color32) {
        let mut mesh = Mesh::default();
        for (index, (a, b)) in (0..).zip(edges[0].iter().zip(edges[1])) {
            [a, b]
                .into_iter()
                .for_each(|end| mesh.colored_vertex(self.place(*end), colour.gamma_multiply(FILL)));
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        self.painter.add(Shape::mesh(mesh));
        edges
            .into_iter()
            .for_each(|edge| self.line(edge, theme::LINE, colour));
    }

    pub fn dot(&self, point: Point<2>, colour: Color32) {
        self.painter
            .circle_filled(self.place(point), theme::HANDLE - theme::LINE, colour);
    }

    /// Names `point` from the left or the right, as `side` is −1 or 1, where none of `lines` runs.
    pub fn label_clear_of(&self, lines: &[&[Point<2>]], point: Point<2>, side: f32, text: &str) {
        let lines: Vec<_> = lines
            .iter()
            .map(|line| line.iter().map(|point| self.place(*point)).collect())
            .collect();
        self.label(
            clear_place(&lines, self.place(point), side),
            Align2::CENTER_CENTER,
            text,
            self.palette.curve,
        );
    }

    /// Writes `text` with its `anchor` a little clear of `at`. What follows an underscore is a subscript.
    pub fn label(&self, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
        let font = TextStyle::Small.resolve(&self.painter.ctx().global_style());
        let (letter, subscript) = text.split_once('_').unwrap_or((text, ""));
        let letter = self
            .painter
            .layout_no_wrap(letter.to_owned(), font.clone(), colour);
        let small = FontId {
            size: SUBSCRIPT * font.size,
            ..font
        };
        let subscript = self
            .painter
            .layout_no_wrap(subscript.to_owned(), small, colour);
        let clear = anchor.to_sign() * vec2(theme::HANDLE + theme::THIN_LINE, theme::THICK_LINE);
        let corner = anchor
            .anchor_size(at - clear, letter.size() + vec2(subscript.size().x, 0.0))
            .min;
        self.painter.galley(
            corner + vec2(letter.size().x, theme::HANDLE),
            subscript,
            colour,
        );
        self.painter.galley(corner, letter, colour);
    }
}

/// The middle of a short label near `at`, on the `side` (±1) given, that touches none of `lines`.
/// Where there is no such place, the last lines give way.
fn clear_place(lines: &[Vec<Pos2>], at: Pos2, side: f32) -> Pos2 {
    let touches = |room: Rect, pair: &[Pos2]| {
        let steps = pair[0].distance(pair[1]).clamp(1.0, 1000.0).ceil();
        room.intersects(Rect::from_two_pos(pair[0], pair[1]))
            && (0..=steps as u16)
                .any(|step| room.contains(pair[0].lerp(pair[1], f32::from(step) / steps)))
    };
    let place = |reach: f32, degrees: f32| {
        at + vec2(side, -1.0) * Vec2::angled(degrees.to_radians()) * reach
    };
    let clear_of = |lines: &[Vec<Pos2>]| {
        REACHES
            .into_iter()
            .flat_map(|reach| BEARINGS.map(|degrees| place(reach, degrees)))
            .find(|middle| {
                let room = Rect::from_center_size(*middle, SHORT_LABEL);
                !lines
                    .iter()
                    .flat_map(|line| line.windows(2))
                    .any(|pair| touches(room, pair))
            })
    };
    (0..=lines.len())
        .rev()
        .find_map(|count| clear_of(&lines[..count]))
        .unwrap_or(at)
}

/// The number of two digits next below a factor that is worth stretching by.
fn round_down(factor: f64) -> Option<f64> {
    let power = 10f64.powi(factor.log10().floor() as i32 - 1);
    (factor.is_finite() && factor > 1.0).then(|| (factor / power).floor() * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stands_clear_of_a_line_through_its_point_at_any_slope() {
        for degrees in (0..180u8).step_by(5) {
            let way = Vec2::angled(f32::from(degrees).to_radians());
            let middle = clear_place(
                &[vec![Pos2::ZERO - 99.0 * way, Pos2::ZERO + 99.0 * way]],
                Pos2::ZERO,
                1.0,
            );
            let reach = 0.5 * SHORT_LABEL.dot(way.rot90().abs());
            assert!(
                middle.to_vec2().dot(way.rot90()).abs() > reach - 0.5,
                "{degrees}"
            );
        }
    }
}
