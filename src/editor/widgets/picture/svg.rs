//! The painter's shapes as SVG, with lines as lines and text as text.

use eframe::egui::epaint::{
    ClippedShape, ColorMode, PathShape, RectShape, TessellationOptions, Tessellator, TextShape,
};
use eframe::egui::{
    Color32, FontFamily, Mesh, Pos2, Rect, Shape, Stroke, StrokeKind, TextureId, Vec2,
};

use crate::formats::escaped;

/// The editor's fonts, then common ones of about their width.
const PROPORTIONAL: &str =
    "Ubuntu, Segoe UI, Helvetica, Arial, Liberation Sans, DejaVu Sans Condensed, sans-serif";
const MONOSPACE: &str = "Hack, Consolas, monospace";
/// Text is set this much smaller, so that it fits in a viewer that has a wider font and ignores the stated width.
const TEXT_SCALE: f32 = 0.92;

/// The part of `shapes` that is within `area`, one screen point to a pixel.
pub fn document(title: &str, area: Rect, shapes: &[ClippedShape]) -> String {
    let [left, top, width, height] =
        [area.left(), area.top(), area.width(), area.height()].map(number);
    let mut svg = Svg(vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}" font-family="{PROPORTIONAL}" stroke-linejoin="round" xml:space="preserve">"#
        ),
        format!("<title>{}</title>", escaped(title)),
    ]);
    for (index, group) in shapes
        .chunk_by(|a, b| a.clip_rect == b.clip_rect)
        .enumerate()
    {
        let clip = group[0].clip_rect.intersect(area);
        if clip.is_positive() {
            svg.0.push(format!(
                r#"<clipPath id="clip{index}"><rect {}/></clipPath>"#,
                placed(clip)
            ));
            svg.0.push(format!(r#"<g clip-path="url(#clip{index})">"#));
            group
                .iter()
                .for_each(|clipped| svg.shape(&clipped.shape, clip));
            svg.0.push("</g>".into());
        }
    }
    svg.0.join("\n") + "\n</svg>\n"
}

/// The lines of the file.
struct Svg(Vec<String>);

impl Svg {
    fn shape(&mut self, shape: &Shape, clip: Rect) {
        if !shape.visual_bounding_rect().intersects(clip) {
            return;
        }
        match shape {
            Shape::Noop | Shape::Callback(_) => {}
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| self.shape(shape, clip)),
            Shape::Circle(circle) => {
                // The painter puts a circle's stroke outside it.
                let radius = circle.radius + circle.stroke.width / 2.0;
                let [x, y, radius] = [circle.center.x, circle.center.y, radius].map(number);
                self.element(
                    format!(r#"circle cx="{x}" cy="{y}" r="{radius}""#),
                    circle.fill,
                    circle.stroke,
                );
            }
            Shape::LineSegment { points, stroke } => {
                self.path(outline(points, false), Color32::TRANSPARENT, *stroke)
            }
            Shape::Path(path) => self.path_shape(path),
            Shape::CubicBezier(curve) => curve
                .to_path_shapes(None, None)
                .iter()
                .for_each(|path| self.path_shape(path)),
            Shape::QuadraticBezier(curve) => self.path_shape(&curve.to_path_shape(None)),
            Shape::Rect(rect) if rect.brush.is_some() => {}
            Shape::Rect(rect) if rect.angle == 0.0 => self.rect(rect),
            Shape::Text(text) => self.text(text),
            Shape::Mesh(mesh) => self.mesh(mesh),
            Shape::Rect(_) | Shape::Ellipse(_) | Shape::Band(_) => {
                let options = TessellationOptions {
                    feathering: false,
                    ..TessellationOptions::default()
                };
                let mut mesh = Mesh::default();
                Tessellator::new(1.0, options, [1, 1], Vec::new())
                    .tessellate_shape(shape.clone(), &mut mesh);
                self.mesh(&mesh);
            }
        }
    }

    fn element(&mut self, start: String, fill: Color32, stroke: Stroke) {
        if !stroke.is_empty() {
            let (colour, width) = (paint("stroke", stroke.color), number(stroke.width));
            self.0.push(format!(
                r#"<{start} {} {colour} stroke-width="{width}"/>"#,
                paint("fill", fill)
            ));
        } else if fill.a() > 0 {
            self.0.push(format!("<{start} {}/>", paint("fill", fill)));
        }
    }

    fn path(&mut self, data: String, fill: Color32, stroke: Stroke) {
        self.element(format!(r#"path d="{data}""#), fill, stroke);
    }

    fn path_shape(&mut self, path: &PathShape) {
        let Some(first) = path.points.first() else {
            return;
        };
        let colour = match &path.stroke.color {
            ColorMode::Solid(colour) => *colour,
            ColorMode::UV(colour_at) => colour_at(Rect::from_points(&path.points), *first),
        };
        self.path(
            outline(&path.points, path.closed),
            path.fill,
            Stroke::new(path.stroke.width, colour),
        );
    }

    fn rect(&mut self, shape: &RectShape) {
        let outward = match shape.stroke_kind {
            StrokeKind::Inside => -0.5,
            StrokeKind::Middle => 0.0,
            StrokeKind::Outside => 0.5,
        };
        let place = placed(shape.rect.expand(outward * shape.stroke.width));
        self.element(
            format!(r#"rect {place} rx="{}""#, shape.corner_radius.nw),
            shape.fill,
            shape.stroke,
        );
    }

    /// Triangles of one colour become one path, since a viewer shows seams between separate ones.
    fn mesh(&mut self, mesh: &Mesh) {
        if mesh.texture_id != TextureId::default() {
            return;
        }
        let triangles = mesh.indices.as_chunks::<3>().0;
        let mut paths: Vec<(Color32, String)> = Vec::new();
        for corners in triangles
            .iter()
            .map(|corners| corners.map(|index| mesh.vertices[index as usize]))
        {
            let ([a, b, c], mut colours) = (
                corners.map(|corner| corner.pos),
                corners.map(|corner| corner.color),
            );
            // SVG cannot shade a triangle, so one that fades gets the colour of halfway.
            colours.sort_by_key(Color32::a);
            let colour = colours[0].lerp_to_gamma(colours[2], 0.5);
            let turn = (b - a).rot90().dot(c - a);
            if turn == 0.0 {
                continue;
            }
            // Overlapping triangles of opposite turn would cancel.
            let data = outline(&if turn > 0.0 { [a, b, c] } else { [a, c, b] }, true);
            match paths.iter_mut().find(|(own, _)| *own == colour) {
                Some((_, path)) => path.push_str(&data),
                None => paths.push((colour, data)),
            }
        }
        paths
            .into_iter()
            .for_each(|(colour, data)| self.path(data, colour, Stroke::NONE));
    }

    /// An element for each row. It states its width, so that another font takes the same room.
    fn text(&mut self, shape: &TextShape) {
        let Some(format) = shape
            .galley
            .job
            .sections
            .first()
            .map(|section| &section.format)
        else {
            return;
        };
        let own = if format.color == Color32::PLACEHOLDER {
            shape.fallback_color
        } else {
            format.color
        };
        let colour = shape
            .override_text_color
            .unwrap_or(own)
            .gamma_multiply(shape.opacity_factor);
        let mut style = format!(
            r#"font-size="{}" {}"#,
            number(TEXT_SCALE * format.font_id.size),
            paint("fill", colour)
        );
        if format.font_id.family == FontFamily::Monospace {
            style += &format!(r#" font-family="{MONOSPACE}""#);
        }
        if shape.angle != 0.0 {
            style += &format!(
                r#" transform="rotate({} {})""#,
                number(shape.angle.to_degrees()),
                pair(shape.pos)
            );
        }
        for row in &shape.galley.rows {
            let (Some(first), Some(last)) = (row.glyphs.first(), row.glyphs.last()) else {
                continue;
            };
            let start: Vec2 = shape.pos.to_vec2() + row.pos.to_vec2() + first.pos.to_vec2();
            let [x, y, width] = [start.x, start.y, last.max_x() - first.pos.x].map(number);
            let text = escaped(&row.text());
            self.0.push(format!(
                r#"<text x="{x}" y="{y}" textLength="{width}" lengthAdjust="spacingAndGlyphs" {style}>{text}</text>"#
            ));
        }
    }
}

/// To a hundredth of a screen point.
fn number(value: f32) -> f64 {
    (f64::from(value) * 100.0).round() / 100.0
}

fn pair(point: Pos2) -> String {
    format!("{} {}", number(point.x), number(point.y))
}

fn placed(rect: Rect) -> String {
    let [x, y, width, height] = [
        rect.left(),
        rect.top(),
        rect.width().max(0.0),
        rect.height().max(0.0),
    ]
    .map(number);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn outline(points: &[Pos2], closed: bool) -> String {
    let pairs: Vec<_> = points
        .iter()
        .filter(|point| point.is_finite())
        .map(|point| pair(*point))
        .collect();
    format!("M{}{}", pairs.join("L"), if closed { "Z" } else { "" })
}

fn paint(property: &str, colour: Color32) -> String {
    match colour.to_srgba_unmultiplied() {
        [.., 0] => format!(r#"{property}="none""#),
        [r, g, b, 255] => format!(r##"{property}="#{r:02x}{g:02x}{b:02x}""##),
        [r, g, b, a] => {
            format!(
                r##"{property}="#{r:02x}{g:02x}{b:02x}" {property}-opacity="{}""##,
                number(f32::from(a) / 255.0)
            )
        }
    }
}
