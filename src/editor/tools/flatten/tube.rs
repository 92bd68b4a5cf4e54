//! The polyline, or the lines and arcs, in the tolerance tube, on the canvas.
//!
//! To magnify the error, the curve stays where it is, and the polyline and the tube's walls move away from it.

use std::ops::Range;

use eframe::egui::{Align2, Color32, Pos2, Rect, Stroke, TextStyle, vec2};

use super::trace;
use crate::Point;
use crate::curve::AnyCurve;
use crate::editor::canvas::Scene;
use crate::editor::widgets::number::{grouped, round_step};
use crate::editor::widgets::theme;
use crate::job::Flattening;
use crate::job::polyline_index::PolylineIndex;
use crate::numeric::range_extrema::Spread;

/// A magnified tube reaches at least this far from the curve on screen.
const WIDE_TUBE: f64 = 7.0;
/// A tube that reaches less far than this on screen is hidden by the polyline.
const HIDDEN_TUBE: f64 = 1.0;
/// Segments are drawn together until they are this long on screen.
const SHORTEST_PIECE: f32 = 4.0;
/// An arc that rises less than this from its chord on screen is drawn as the chord.
const FLAT: f64 = 0.1;
/// The most steps along one segment's arc. They miss the arc by about its error over their count squared.
const MOST_STEPS: usize = 48;
/// Nodes get a dot only where segments are this many dot radii long on screen.
const DOT_SPACING: f32 = 2.2;
const DOT: f32 = 0.65 * theme::HANDLE;
/// How near the pointer must come to a segment, on screen.
const REACH: f64 = 10.0;

/// The round factor that makes `tolerance` plain to see at the canvas's zoom.
fn magnification(tolerance: f64, scale: f64) -> f64 {
    let factor = round_step(WIDE_TUBE / (tolerance * scale));
    if factor.is_finite() {
        factor.max(1.0)
    } else {
        1.0
    }
}

/// Draws the result of a curve that is not the current one.
pub fn paint_plain(scene: &Scene, flattening: &Flattening, opacity: f32) {
    let stroke = |colour: Color32| Stroke::new(theme::LINE, colour.gamma_multiply(opacity));
    if flattening.arcs.is_none() {
        return scene.polyline(&flattening.points, stroke(scene.palette.result));
    }
    let indices: Vec<_> = (0..flattening.errors.len()).collect();
    let colour = |index: &usize| colour_of(scene, flattening, *index);
    for alike in indices.chunk_by(|a, b| colour(a) == colour(b)) {
        let lines = alike
            .iter()
            .map(|index| true_line(scene, flattening, *index));
        scene.polyline(
            &lines.flatten().collect::<Vec<_>>(),
            stroke(colour(&alike[0])),
        );
    }
}

fn colour_of(scene: &Scene, flattening: &Flattening, index: usize) -> Color32 {
    if flattening.piece(index).is_line() {
        scene.palette.result
    } else {
        scene.palette.arc
    }
}

/// The points that draw a line or an arc where it really is.
fn true_line(scene: &Scene, flattening: &Flattening, index: usize) -> Vec<Point<3>> {
    if flattening.piece(index).sagitta() * scene.scale() <= FLAT {
        return flattening.points[index..index + 2].to_vec();
    }
    let point = |share| flattening.point(index, share);
    let shares = trace::parameters(scene, [0.0, 1.0], 0.0, point);
    shares.into_iter().map(point).collect()
}

/// One segment, or several that are too short on screen to tell apart.
struct Piece {
    segments: Range<usize>,
    /// The one with the greatest error, which stands for them all.
    worst: usize,
    ends: [Pos2; 2],
    /// On screen.
    length: f32,
}

/// One frame's picture of one curve's polyline.
pub struct Tube<'a> {
    scene: &'a Scene,
    curve: &'a AnyCurve,
    flattening: &'a Flattening,
    factor: f64,
    /// The pieces that can show, in order.
    pieces: Vec<Piece>,
}

impl<'a> Tube<'a> {
    pub fn new(
        scene: &'a Scene,
        curve: &'a AnyCurve,
        flattening: &'a Flattening,
        magnified: bool,
    ) -> Self {
        let Flattening {
            points,
            errors,
            tolerance,
            ..
        } = flattening;
        let factor = if magnified {
            magnification(*tolerance, scene.scale())
        } else {
            1.0
        };
        let PolylineIndex {
            errors: extremes,
            along,
        } = flattening.index();
        let stray =
            |error: f64| error.max(*tolerance) * factor * scene.scale() + f64::from(SHORTEST_PIECE);
        let widest = stray(extremes.within(errors, 0..errors.len()).most);
        let (mut pieces, mut first) = (Vec::new(), 0);
        while first < errors.len() {
            // The last node within `length` on screen, going along the polyline.
            let within = |length: f64| {
                first
                    + along[first + 1..]
                        .partition_point(|at| *at <= along[first] + length / scene.scale())
            };
            let unseen = scene.distance_outside(points[first]) - widest;
            if let Some(next) = (unseen > 0.0)
                .then(|| within(unseen))
                .filter(|next| *next > first)
            {
                first = next;
                continue;
            }
            // A long arc cannot be drawn by one stroke with the short pieces before it, as a long segment can.
            let (last, bulge) = match (within(SHORTEST_PIECE.into()), &flattening.arcs) {
                (near, None) => ((near + 1).min(errors.len()), 0.0),
                (near, Some(_)) => (near.max(first + 1), flattening.piece(first).sagitta()),
            };
            let ends = [first, last].map(|node| scene.to_screen(points[node]));
            let Spread { most, worst, .. } = extremes.within(errors, first..last);
            if Rect::from_two_pos(ends[0], ends[1])
                .expand((stray(most) + bulge * scene.scale()) as f32)
                .intersects(scene.rect())
            {
                pieces.push(Piece {
                    segments: first..last,
                    worst,
                    ends,
                    length: ends[0]
                        .distance(ends[1])
                        .max((bulge * scene.scale()) as f32),
                });
            }
            first = last;
        }
        Self {
            scene,
            curve,
            flattening,
            factor,
            pieces,
        }
    }

    /// The segment that is drawn nearest to `pointer`, if one is within reach.
    pub fn pick(&self, pointer: Pos2) -> Option<usize> {
        let point = |at: Pos2| Point([f64::from(at.x), f64::from(at.y)]);
        let place = self.scene.to_model(pointer).resized();
        let distance = |piece: &Piece| match self.flattening.piece(piece.worst) {
            arc if arc.is_line() => {
                point(pointer).distance_to_segment(point(piece.ends[0]), point(piece.ends[1]))
            }
            arc => {
                let foot = self.level(arc.nearest(place));
                pointer.distance(self.scene.to_screen(foot)).into()
            }
        };
        let nearest = self
            .pieces
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        (distance(nearest) <= REACH.max(self.radius() * self.scene.scale()))
            .then_some(nearest.worst)
    }

    fn radius(&self) -> f64 {
        self.flattening.tolerance * self.factor
    }

    /// A point of the plane in which lines and arcs lie.
    fn level(&self, Point([x, y]): Point<2>) -> Point<3> {
        Point([x, y, self.flattening.points[0][2]])
    }

    fn runs(&self) -> impl Iterator<Item = &[Piece]> {
        self.pieces
            .chunk_by(|a, b| a.segments.end == b.segments.start)
    }

    /// The curve's parameter at a node. That of a stale answer can lie outside the curve that is being edited.
    fn parameter(&self, node: usize) -> f64 {
        let [first, last] = self.curve.domain();
        self.flattening.t[node].clamp(first, last)
    }

    /// Parameters over `segments`, ends included, as many as `length` on screen calls for.
    fn parameters(&self, segments: &Range<usize>, length: f32) -> Vec<f64> {
        let [from, to] = [segments.start, segments.end].map(|node| self.parameter(node));
        if self.flattening.arcs.is_some() {
            let margin = (self.radius() * self.scene.scale()).min(self.scene.rect().width().into());
            return trace::parameters(self.scene, [from, to], margin, |t| self.curve.point(t));
        }
        let steps = ((length / SHORTEST_PIECE) as usize)
            .saturating_mul(2)
            .clamp(2, MOST_STEPS);
        (0..=steps)
            .map(|step| (from + (to - from) * step as f64 / steps as f64).min(to))
            .collect()
    }

    /// Where `foot`, the point of segment `index` beside the curve's `point`, is drawn.
    fn magnified(&self, point: Point<3>, foot: Point<3>, index: usize) -> Point<3> {
        let gap = foot - point;
        // While the answer is stale the gap can be any size, and magnified it would cross the canvas.
        point + gap * (self.factor * (self.flattening.errors[index] / gap.length()).min(1.0))
    }

    /// Where the two ends of segment `index` are drawn. The joints of arcs lie beside the curve.
    fn ends(&self, index: usize) -> [Point<3>; 2] {
        [index, index + 1].map(|node| {
            let joint = self.flattening.points[node];
            if self.factor == 1.0 || self.flattening.arcs.is_none() {
                return joint;
            }
            self.magnified(self.curve.point(self.parameter(node)), joint, index)
        })
    }

    /// The line that stands for segment `index`.
    fn segment(&self, index: usize) -> Vec<Point<3>> {
        if self.factor == 1.0 {
            return true_line(self.scene, self.flattening, index);
        }
        let length = (self.flattening.length(index) * self.scene.scale()) as f32;
        let parameters = self.parameters(&(index..index + 1), length);
        let part: Vec<_> = parameters.iter().map(|t| self.curve.point(*t)).collect();
        let (from, to) = (part[0], part[part.len() - 1]);
        let foot = |point: Point<3>| match self.flattening.arcs {
            Some(_) => self.level(self.flattening.piece(index).nearest(point.resized())),
            None => from.lerp(to, point.nearest_on_segment(from, to).1),
        };
        let moved = |point: &Point<3>| self.magnified(*point, foot(*point), index);
        part.iter().map(moved).collect()
    }

    /// Magnified segments that are too short to tell apart would be a comb, so the line joins the tips of its teeth.
    fn line(&self, pieces: &[Piece]) -> Vec<Point<3>> {
        let part = |Piece {
                        segments, worst, ..
                    }: &Piece| {
            if self.factor == 1.0 && segments.len() > 1 {
                return [segments.start, segments.end]
                    .map(|node| self.flattening.points[node])
                    .to_vec();
            }
            let line = self.segment(*worst);
            if segments.len() == 1 {
                line
            } else {
                vec![line[line.len() / 2]; 2]
            }
        };
        pieces.iter().flat_map(part).collect()
    }

    /// Draws the two equidistants and the room between them.
    pub fn paint_walls(&self, opacity: f32) {
        if self.radius() * self.scene.scale() < HIDDEN_TUBE {
            return;
        }
        for run in self.runs() {
            let parameters = run
                .iter()
                .flat_map(|piece| self.parameters(&piece.segments, piece.length));
            let spine = parameters.map(|t| [self.curve.point(t), self.curve.derivative(t)]);
            self.scene.tube(
                spine,
                self.radius(),
                self.scene.palette.tolerance.gamma_multiply(opacity),
            );
        }
    }

    /// Draws the segments, those over the tolerance in the colour of a fault, and the nodes where there is room.
    pub fn paint_segments(&self, opacity: f32) {
        let Flattening {
            errors, tolerance, ..
        } = self.flattening;
        let (scene, palette) = (self.scene, &self.scene.palette);
        let is_over = |piece: &Piece| errors[piece.worst] > *tolerance;
        let stroke =
            |colour: Color32| Stroke::new(theme::THICK_LINE, colour.gamma_multiply(opacity));
        for run in self.runs() {
            let colour = |piece: &Piece| colour_of(scene, self.flattening, piece.worst);
            for alike in run.chunk_by(|a, b| colour(a) == colour(b)) {
                scene.polyline(&self.line(alike), stroke(colour(&alike[0])));
            }
            for over in run
                .split(|piece| !is_over(piece))
                .filter(|over| !over.is_empty())
            {
                scene.polyline(&self.line(over), stroke(palette.over));
            }
        }
        let roomy = self
            .pieces
            .iter()
            .filter(|piece| piece.segments.len() == 1 && piece.length >= DOT_SPACING * DOT);
        let mut nodes: Vec<_> = roomy.flat_map(|piece| self.ends(piece.worst)).collect();
        nodes.dedup();
        scene.dots(&nodes, DOT, palette.result.gamma_multiply(opacity));
    }

    /// Lights up segment `index`, if there is one.
    pub fn paint_lit(&self, index: usize) {
        if index < self.flattening.errors.len() {
            let colour = self.scene.palette.selection;
            self.scene.polyline(
                &self.segment(index),
                Stroke::new(2.0 * theme::THICK_LINE, colour),
            );
            self.scene.dots(&self.ends(index), theme::HANDLE, colour);
        }
    }

    /// Says on the canvas that the picture is not to scale.
    pub fn paint_caption(&self) {
        let text = match self.factor {
            1.0 => "Error at its true size".to_owned(),
            factor => format!("Error magnified × {}", grouped(factor as usize)),
        };
        let painter = &self.scene.painter;
        let font = TextStyle::Body.resolve(&painter.ctx().global_style());
        let place = self.scene.rect().center_top() + vec2(0.0, theme::GAP);
        painter.text(
            place,
            Align2::CENTER_TOP,
            text,
            font,
            self.scene.palette.faint,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_magnified_by_a_round_factor_and_never_shrunk() {
        assert_eq!(magnification(0.001, 40.0), 200.0);
        assert_eq!(magnification(5.0, 40.0), 1.0);
        assert_eq!(magnification(0.0, 40.0), 1.0);
    }
}
