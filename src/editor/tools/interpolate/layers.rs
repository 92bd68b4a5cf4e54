//! The constructions that can be switched on over the curve.

use eframe::egui::{Color32, Stroke, Ui};

use super::curve;
use super::figure::{Figure, centre, lifted, shows, spaced, stretches};
use crate::Point;
use crate::editor::canvas::{Comb, Scene, Tooth};
use crate::editor::widgets::theme::{self, Palette};
use crate::interpolate::Node;
use crate::interpolate::spiral::{Spiral, arc_middle, direction};
use crate::interpolate::triangle::Triangle;

/// The least distance on screen between points that get a circle, and between those that get a lesser mark.
const SPACINGS: [f64; 2] = [24.0, 5.0];
/// No layer draws more shapes than this, as more could not be told apart.
const MOST: usize = 600;
/// The opacity of construction lines, and of the inside of a triangle.
const OPACITIES: [f32; 2] = [0.55, 0.3];
/// An arc of the region's edge is halved at most this many times, until its sides are this short on screen.
const HALVING: (u8, f64) = (7, 6.0);

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Layer {
    Contour,
    Comb,
    Evolute,
    Triangles,
    Normals,
    Region,
    Adjacent,
    Tangent,
    Osculating,
    Moves,
}

const LAYERS: [(Layer, &str, &str); 10] = [
    (
        Layer::Contour,
        "Contour and joints",
        "The contour chosen in the settings, with a tick where two pieces meet",
    ),
    (
        Layer::Comb,
        "Curvature comb",
        "Teeth that are longer where the curve bends more. The longest are shortened, and their outline is smoothed between the given points.",
    ),
    (
        Layer::Evolute,
        "Path of centres (evolute)",
        "The path of the centre of curvature. It has a cusp at each extremum.",
    ),
    (
        Layer::Triangles,
        "Triangles round the centres",
        "The basis triangles: two neighbouring normals and the line between their centres. Each holds its span's evolute.",
    ),
    (
        Layer::Normals,
        "Normals and centres",
        "The line from each node to its centre of curvature",
    ),
    (
        Layer::Region,
        "Where the curve can lie",
        "The region of location: the lens that holds every curve of monotone curvature between two nodes. Zoom in to see its width.",
    ),
    (
        Layer::Adjacent,
        "Circles through 3 points",
        "The circle through each given point and its two neighbours",
    ),
    (
        Layer::Tangent,
        "Tangent circles",
        "The circles that touch the curve at a given point and pass through a neighbour",
    ),
    (
        Layer::Osculating,
        "Best-fit (osculating) circles",
        "The circle that fits the curve best at each given point",
    ),
    (
        Layer::Moves,
        "Moves by fairing",
        "Where fairing moved each point, magnified until it can be seen",
    ),
];

/// Which layers are on.
pub struct Layers([bool; LAYERS.len()]);

impl Default for Layers {
    fn default() -> Self {
        Self(LAYERS.map(|(layer, ..)| matches!(layer, Layer::Contour | Layer::Comb | Layer::Moves)))
    }
}

impl Layer {
    fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Comb | Self::Region => palette.tolerance,
            Self::Evolute => palette.curve,
            Self::Contour | Self::Triangles | Self::Osculating => palette.result,
            Self::Normals | Self::Adjacent => palette.control,
            Self::Tangent | Self::Moves => palette.comparison,
        }
    }
}

impl Layers {
    pub fn only(on: &[Layer]) -> Self {
        Self(LAYERS.map(|(layer, ..)| on.contains(&layer)))
    }

    pub fn switch_on(&mut self, layer: Layer) {
        self.0[layer as usize] = true;
    }

    pub fn is_on(&self, layer: Layer) -> bool {
        self.0[layer as usize]
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (layer, name, tip) in LAYERS {
                ui.checkbox(&mut self.0[layer as usize], name)
                    .on_hover_text(tip);
            }
        });
    }

    pub fn paint(&self, scene: &Scene, figure: &Figure, given: &[Point<2>], opacity: f32) {
        for (layer, ..) in LAYERS
            .into_iter()
            .rev()
            .filter(|(layer, ..)| self.0[*layer as usize])
        {
            let colour = layer.colour(&scene.palette).gamma_multiply(opacity);
            match layer {
                Layer::Comb => comb(scene, figure, colour),
                Layer::Evolute => evolute(scene, figure, colour),
                Layer::Triangles => triangles(scene, figure, colour),
                Layer::Normals => normals(scene, figure, colour),
                Layer::Moves if figure.fit.moved > 0.0 => {
                    curve::moves(scene, figure, given, colour)
                }
                // The contour goes over the curve, and these under it.
                Layer::Moves | Layer::Contour => {}
                Layer::Region => region(scene, figure, colour),
                Layer::Adjacent | Layer::Tangent | Layer::Osculating => {
                    circles(scene, figure, layer, colour)
                }
            }
        }
    }
}

fn faint(colour: Color32) -> Stroke {
    Stroke::new(theme::THIN_LINE, colour.gamma_multiply(OPACITIES[0]))
}

fn comb(scene: &Scene, figure: &Figure, colour: Color32) {
    let tooth = |node: &Node| Tooth {
        point: lifted(node.point),
        normal: lifted(node.normal()),
        curvature: node.curvature,
    };
    for stretch in stretches(scene, &figure.fit.nodes, Comb::SPACING, |node, past| {
        figure.bends.at(node, past)
    }) {
        figure.comb.paint(
            scene,
            &stretch.iter().map(tooth).collect::<Vec<_>>(),
            colour,
        );
    }
}

fn evolute(scene: &Scene, figure: &Figure, colour: Color32) {
    // It breaks at a corner, and goes through infinity at an inflection.
    let joined = |a: &Node, b: &Node| a.point != b.point && a.curvature * b.curvature > 0.0;
    let nodes = &figure.fit.nodes;
    let stride = nodes.len().div_ceil(MOST * 20).max(1);
    for branch in nodes.chunk_by(joined) {
        let centres: Vec<_> = branch.iter().step_by(stride).map(centre).collect();
        scene.polyline(&centres, Stroke::new(theme::LINE, colour));
    }
}

/// An even choice of at most [`MOST`] items.
fn some<T>(items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let items: Vec<T> = items.collect();
    let stride = items.len().div_ceil(MOST).max(1);
    items.into_iter().step_by(stride)
}

fn triangles(scene: &Scene, figure: &Figure, colour: Color32) {
    let spans = figure
        .coarse
        .windows(2)
        .filter(|pair| pair[0].point != pair[1].point);
    let all = spans.filter_map(|pair| Triangle::of(&pair[0], &pair[1]));
    for triangle in some(all.filter(|triangle| shows(scene, triangle.apex, triangle.measures()[2])))
    {
        let corners = [
            triangle.centres[0],
            triangle.apex,
            triangle.centres[1],
            triangle.centres[0],
        ]
        .map(lifted);
        scene.triangle(
            [corners[0], corners[1], corners[2]],
            colour.gamma_multiply(OPACITIES[1]),
        );
        scene.polyline(&corners, Stroke::new(theme::LINE, colour));
        scene.dots(&corners[..3], theme::HANDLE / 2.0, colour);
    }
}

fn normals(scene: &Scene, figure: &Figure, colour: Color32) {
    let bent = figure
        .coarse
        .iter()
        .filter(|node| shows(scene, node.point, 1.0 / node.curvature.abs()));
    for node in some(spaced(
        scene,
        bent.filter(|node| centre(node).is_finite()),
        SPACINGS[1],
        |node| node.point,
    )) {
        scene.polyline(&[lifted(node.point), centre(node)], faint(colour));
        scene.dots(&[centre(node)], theme::HANDLE / 2.0, colour);
    }
}

fn region(scene: &Scene, figure: &Figure, colour: Color32) {
    let spans = figure.coarse.windows(2).filter(|pair| {
        let length = pair[0].point.distance(pair[1].point);
        length * scene.scale() > SPACINGS[1] && shows(scene, pair[0].point, length)
    });
    for pair in some(spans) {
        let spiral = Spiral::between(&pair[0], &pair[1]);
        for biarc in spiral.bounding_ratios().map(|ratio| spiral.biarc(ratio)) {
            let mut edge = vec![lifted(pair[0].point)];
            arc(
                scene,
                [pair[0].point, biarc.joint],
                pair[0].angle,
                0,
                &mut edge,
            );
            arc(
                scene,
                [biarc.joint, pair[1].point],
                biarc.angle,
                0,
                &mut edge,
            );
            scene.polyline(&edge, Stroke::new(theme::LINE, colour));
        }
    }
}

/// Adds the points after the first of the arc that leaves in the direction `angle`. Only what shows is refined.
fn arc(
    scene: &Scene,
    [from, to]: [Point<2>; 2],
    angle: f64,
    depth: u8,
    points: &mut Vec<Point<3>>,
) {
    let length = from.distance(to);
    let on_screen = length * scene.scale();
    let wanted = on_screen > HALVING.1
        && (depth < HALVING.0 || on_screen > f64::from(scene.rect().width()) / 8.0);
    if wanted && shows(scene, from, length) {
        let middle = arc_middle(from, angle, to);
        arc(scene, [from, middle.point], angle, depth + 1, points);
        arc(scene, [middle.point, to], middle.angle, depth + 1, points);
    } else {
        points.push(lifted(to));
    }
}

fn circles(scene: &Scene, figure: &Figure, layer: Layer, colour: Color32) {
    let draw = |node: Node| {
        if centre(&node).is_finite() {
            scene.circle(centre(&node), 1.0 / node.curvature.abs(), faint(colour));
        }
    };
    // The circle that touches the curve at `node` and passes through `other`.
    let touching = |node: &Node, other: Point<2>| {
        let chord = other - node.point;
        Node::new(
            node.point,
            node.angle,
            2.0 * chord.dot(node.normal()) / chord.dot(chord),
        )
    };
    let (nodes, spans) = (&figure.fit.nodes, &figure.spans);
    let seen = (0..spans.len()).filter(|span| shows(scene, nodes[spans[*span][0]].point, 0.0));
    for span in spaced(scene, seen, SPACINGS[0], |span| {
        nodes[spans[*span][0]].point
    })
    .take(MOST / 4)
    {
        let [from, to] = spans[span].map(|node| &nodes[node]);
        let before = span
            .checked_sub(1)
            .or(figure.fit.closed.then_some(spans.len() - 1));
        let before = before
            .map(|span| spans[span].map(|node| &nodes[node]))
            .filter(|ends| ends[1].angle == from.angle);
        match (layer, before) {
            (Layer::Adjacent, Some([before, _])) => {
                let [into, across, out] = [
                    from.point - before.point,
                    to.point - before.point,
                    to.point - from.point,
                ];
                let angle = direction(into) + direction(out) - direction(across);
                draw(touching(&Node::new(from.point, angle, 0.0), to.point));
            }
            (Layer::Tangent, _) => [touching(from, to.point), touching(to, from.point)]
                .into_iter()
                .for_each(draw),
            (Layer::Osculating, _) => {
                draw(*from);
                if spans
                    .get(span + 1)
                    .is_none_or(|next| next[0] != spans[span][1])
                {
                    draw(*to);
                }
            }
            _ => {}
        }
    }
}
