//! The curve itself on the canvas: its monotone parts, its nodes, and the places where curvature turns.

use eframe::egui::{
    Align2, Color32, Painter, Pos2, Sense, Shape, Stroke, TextStyle, Ui, Vec2, vec2,
};

use super::figure::{Figure, Trend, lifted, shows, spaced, stretches};
use crate::Point;
use crate::editor::canvas::Scene;
use crate::editor::widgets::theme::{self, Palette};
use crate::interpolate::Node;

/// The length of a side of the drawn curve, in screen points.
const SIDE: f64 = 4.0;
/// Half the size of a sign. It stands clear of the handle of a point under it.
const SIGN: f32 = 1.5 * theme::HANDLE;
/// With more forced extrema than this, they go without a caption.
const MOST_CAPTIONS: usize = 3;

#[derive(Clone, Copy)]
enum Sign {
    Part,
    Extremum,
    Inflection,
    Corner,
}

impl Sign {
    fn paint(self, painter: &Painter, at: Pos2, size: f32, colour: Color32) {
        let stroke = Stroke::new(theme::LINE, colour);
        let outline = |corners: &[Vec2]| {
            Shape::closed_line(corners.iter().map(|to| at + *to * size).collect(), stroke)
        };
        painter.add(match self {
            Self::Part => Shape::line_segment(
                [at - Vec2::X * size, at + Vec2::X * size],
                (theme::BOLD_LINE, colour),
            ),
            Self::Extremum => outline(&[
                vec2(1.2, 0.0),
                vec2(0.0, 1.2),
                vec2(-1.2, 0.0),
                vec2(0.0, -1.2),
            ]),
            Self::Inflection => Shape::circle_stroke(at, 0.9 * size, stroke),
            Self::Corner => outline(&[vec2(0.0, -1.4), vec2(1.25, 0.8), vec2(-1.25, 0.8)]),
        });
    }
}

/// Says what the colours and the signs mean.
pub fn legend(ui: &mut Ui) {
    let palette = Palette::of(ui.visuals());
    let rows: [&[_]; 2] = [
        &[
            (Sign::Part, palette.rising, "curvature rises"),
            (Sign::Part, palette.falling, "falls"),
        ],
        &[
            (Sign::Extremum, palette.curve, "extremum"),
            (Sign::Inflection, palette.curve, "inflection"),
            (Sign::Corner, palette.curve, "corner"),
        ],
    ];
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        for row in rows {
            ui.horizontal(|ui| {
                for (sign, colour, name) in row {
                    let (rect, _) =
                        ui.allocate_exact_size(Vec2::splat(theme::WIDE_GAP), Sense::hover());
                    sign.paint(ui.painter(), rect.center(), theme::HANDLE, *colour);
                    ui.small(*name);
                }
            });
        }
    });
}

fn line(scene: &Scene, nodes: &[Node], stroke: Stroke) {
    for stretch in stretches(scene, nodes, SIDE, |node, _| {
        nodes[node]
            .curvature
            .abs()
            .max(nodes[node + 1].curvature.abs())
    }) {
        scene.polyline(
            &stretch
                .iter()
                .map(|node| lifted(node.point))
                .collect::<Vec<_>>(),
            stroke,
        );
    }
}

pub fn parts(scene: &Scene, figure: &Figure, opacity: f32) {
    let start = |part: &&([usize; 2], Trend)| figure.fit.nodes[part.0[1]].point;
    // Parts too short to be seen are drawn with the next one.
    let mut first = 0;
    for ([_, last], trend) in spaced(scene, figure.parts.iter(), SIDE / 2.0, start) {
        let colour = match trend {
            Trend::Rising => scene.palette.rising,
            Trend::Falling => scene.palette.falling,
            Trend::Steady => scene.palette.curve,
        };
        let nodes = figure.nodes([std::mem::replace(&mut first, *last), *last]);
        line(
            scene,
            nodes,
            Stroke::new(theme::BOLD_LINE, colour.gamma_multiply(opacity)),
        );
    }
}

/// Marks the added nodes, the extrema, the inflections and the corners. `forced` are nodes to point out.
pub fn signs(scene: &Scene, figure: &Figure, forced: &[usize], opacity: f32) {
    let (nodes, colour) = (
        &figure.fit.nodes,
        scene.palette.curve.gamma_multiply(opacity),
    );
    let added: Vec<_> = figure
        .coarse
        .iter()
        .filter(|node| node.given.is_none())
        .map(|n| lifted(n.point))
        .collect();
    scene.dots(
        &added,
        0.6 * theme::HANDLE,
        scene.palette.result.gamma_multiply(opacity),
    );
    let mark = |sign: Sign, nodes: &mut dyn Iterator<Item = &Node>, colour| {
        let seen = nodes.filter(|node| shows(scene, node.point, 0.0));
        for node in spaced(scene, seen, f64::from(SIGN), |node| node.point) {
            sign.paint(
                &scene.painter,
                scene.to_screen(lifted(node.point)),
                SIGN,
                colour,
            );
        }
    };
    mark(
        Sign::Extremum,
        &mut nodes.iter().filter(|node| node.extremum),
        colour,
    );
    mark(
        Sign::Inflection,
        &mut nodes.iter().filter(|node| node.inflection),
        colour,
    );
    mark(
        Sign::Corner,
        &mut figure.corners.iter().map(|node| &nodes[*node]),
        colour,
    );
    let warning = scene.palette.over.gamma_multiply(opacity);
    for node in forced
        .iter()
        .map(|node| &nodes[*node])
        .filter(|node| shows(scene, node.point, 0.0))
    {
        let at = scene.to_screen(lifted(node.point));
        scene
            .painter
            .circle_filled(at, 1.7 * SIGN, warning.gamma_multiply(0.25));
        Sign::Extremum.paint(&scene.painter, at, SIGN, warning);
        if forced.len() <= MOST_CAPTIONS {
            let font = TextStyle::Small.resolve(&scene.painter.ctx().global_style());
            scene.painter.text(
                at + Vec2::Y * 2.0 * SIGN,
                Align2::CENTER_TOP,
                "forced",
                font,
                warning,
            );
        }
    }
}

/// Draws where fairing moved each of `points`, magnified so that the farthest move can be seen.
pub fn moves(scene: &Scene, figure: &Figure, points: &[Point<2>], colour: Color32) {
    /// The length on screen to which the farthest move is magnified, to the nearest power of ten.
    const SEEN: f64 = 18.0;
    let factor = 10f64
        .powf((SEEN / (figure.fit.moved * scene.scale())).log10().round())
        .max(1.0);
    let seen = figure
        .coarse
        .iter()
        .filter(|node| node.given.is_some() && shows(scene, node.point, 0.0));
    for node in spaced(scene, seen, SIDE, |node| node.point) {
        if let Some(given) = node.given.and_then(|index| points.get(index)) {
            let ends = [*given, *given + (node.point - *given) * factor];
            scene.polyline(&ends.map(lifted), Stroke::new(theme::LINE, colour));
        }
    }
    let text = match factor > 1.0 {
        true => format!(
            "Moves by fairing, drawn {} times as long",
            crate::editor::widgets::number::short(factor)
        ),
        false => "Moves by fairing, to scale".to_owned(),
    };
    let font = TextStyle::Small.resolve(&scene.painter.ctx().global_style());
    scene.painter.text(
        scene.rect().center_top() + Vec2::Y * theme::GAP,
        Align2::CENTER_TOP,
        text,
        font,
        colour,
    );
}
