//! A finished recursion, and its chords and probes on the canvas.

use eframe::egui::{Pos2, Rect, Stroke};

use crate::Point;
use crate::curve::AnyCurve;
use crate::document::LengthSettings;
use crate::editor::canvas::Scene;
use crate::editor::widgets::charts::tree::{TreeDiagram, cross};
use crate::editor::widgets::theme;
use crate::job::length::Measurement;
use crate::length::{Node, Verdict, probe_places};

/// How near the pointer must come to a chord, in screen points.
const REACH: f64 = 9.0;
/// Marks along a chord are drawn only if they are this many screen points apart.
const MARK_SPACING: f64 = 5.0;
/// The most probes that are drawn in a frame.
const MOST_PROBES: usize = 4000;
/// Up to this many probes are large, as each of them then matters.
const FEW_PROBES: usize = 31;

pub struct Recursion {
    pub measurement: Measurement,
    pub nodes: Vec<Node>,
    pub diagram: TreeDiagram,
    pub depth: usize,
    curve: AnyCurve,
    places: Vec<f64>,
    leaves: Vec<usize>,
    /// The ends of the accepted chords, and the longest of those.
    points: Vec<Point<3>>,
    longest: f64,
}

fn chord(node: &Node) -> f64 {
    node.ends[0].distance(node.ends[1])
}

impl Recursion {
    pub fn new(
        curve: AnyCurve,
        settings: &LengthSettings,
        (measurement, nodes): (Measurement, Vec<Node>),
    ) -> Self {
        let diagram = TreeDiagram::new(nodes.iter().map(|node| (node.parent, false)));
        let depth = diagram
            .nodes()
            .iter()
            .map(|node| node.depth)
            .max()
            .unwrap_or(0);
        let leaves: Vec<usize> = (0..nodes.len())
            .filter(|&node| nodes[node].verdict == Verdict::Accepted)
            .collect();
        let start = nodes.first().map(|root| root.ends[0]);
        let points = start
            .into_iter()
            .chain(leaves.iter().map(|&leaf| nodes[leaf].ends[1]))
            .collect();
        let longest = leaves
            .iter()
            .map(|&leaf| chord(&nodes[leaf]))
            .fold(0.0, f64::max);
        let places = probe_places(settings.s, settings.q);
        Self {
            measurement,
            nodes,
            diagram,
            depth,
            curve,
            places,
            leaves,
            points,
            longest,
        }
    }

    /// The accepted chord that the pointer is on.
    pub fn leaf_at(&self, scene: &Scene, pointer: Pos2) -> Option<usize> {
        let flat = |at: Pos2| Point([f64::from(at.x), f64::from(at.y)]);
        let distances = self.leaves.iter().map(|&leaf| {
            let [from, to] = self.nodes[leaf].ends.map(|end| flat(scene.to_screen(end)));
            (leaf, flat(pointer).distance_to_segment(from, to))
        });
        distances
            .filter(|near| near.1 <= REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|near| near.0)
    }

    /// The probes that were tried on an arc, in order.
    fn probes(&self, node: &Node) -> impl Iterator<Item = Point<3>> {
        let tried = match node.verdict {
            Verdict::Cut => 0,
            Verdict::Failed(probe) => probe + 1,
            Verdict::Accepted | Verdict::Rippled => self.places.len(),
        };
        let [a, b] = node.t;
        self.places[..tried]
            .iter()
            .map(move |place| self.curve.point(a + (b - a) * place))
    }

    pub fn paint(&self, scene: &Scene, opacity: f32, lit: Option<usize>) {
        let (palette, room) = (scene.palette, MARK_SPACING / scene.scale());
        let colour = palette.result.gamma_multiply(opacity);
        let points = scene.thinned(&self.points, self.longest);
        scene.polyline(&points, Stroke::new(theme::THICK_LINE, colour));
        let roomy = self
            .leaves
            .iter()
            .map(|&leaf| &self.nodes[leaf])
            .filter(|node| {
                chord(node) > room * (self.places.len() + 1) as f64
                    && scene.rect().intersects(Rect::from_points(
                        &node.ends.map(|end| scene.to_screen(end)),
                    ))
            });
        let probes: Vec<_> = roomy
            .flat_map(|node| self.probes(node))
            .take(MOST_PROBES)
            .collect();
        let radius = if probes.len() <= FEW_PROBES {
            theme::HANDLE
        } else {
            theme::HANDLE / 2.0
        };
        scene.dots(&probes, radius, palette.forward.gamma_multiply(opacity));
        if self.measurement.length.value > 1.5 * room * self.leaves.len() as f64 {
            scene.dots(&points, 0.8 * theme::HANDLE, colour);
        }

        let Some(node) = lit.and_then(|node| self.nodes.get(node)) else {
            return;
        };
        let stroke = Stroke::new(theme::THICK_LINE + theme::THIN_LINE, palette.selection);
        scene.curve(&self.curve, node.t[0], node.t[1], stroke);
        scene.polyline(&node.ends, stroke);
        scene.dots(&node.ends, theme::HANDLE, palette.selection);
        let probes: Vec<_> = self.probes(node).collect();
        scene.dots(&probes, 0.7 * theme::HANDLE, palette.forward);
        if let (Verdict::Failed(_), Some(&probe)) = (node.verdict, probes.last()) {
            scene.polyline(
                &[node.ends[0], probe, node.ends[1]],
                Stroke::new(theme::LINE, palette.over),
            );
            cross(
                &scene.painter,
                scene.to_screen(probe),
                theme::HANDLE,
                palette.over,
            );
        }
    }
}
