//! A result's points as the rows of a table. Each row is worked out when it is asked for.

use std::sync::Arc;

use super::ruler::Ruler;
use crate::Point;
use crate::editor::tools::rounding::Decimals;
use crate::editor::widgets::table::Column;
use crate::interpolate::Node;
use crate::job::details::{comes_round, turn};
use crate::job::{Answer, Flattening, Solution};

const TURN: &str =
    "How far the direction changes here. In the plane, a turn to the left is positive.";
/// A radius of more than this many times the curve's size is shown as straight.
const STRAIGHT: f64 = 1e6;

/// What the rows need to know of the curve.
#[derive(Clone)]
pub struct About {
    pub unit: String,
    pub dimension: usize,
    pub closed: bool,
    pub size: f64,
    /// Nothing while it is being made.
    pub ruler: Option<Arc<Ruler>>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Chords(&'a Solution),
    Pieces(&'a Flattening),
    Nodes(&'a [Node]),
}

#[derive(Clone, Copy)]
pub struct Rows<'a>(Source<'a>);

impl<'a> Rows<'a> {
    /// Nothing for an answer that has no points.
    pub fn of(answer: &'a Answer) -> Option<Self> {
        Some(Self(match answer {
            Answer::Divide(found) => Source::Chords(found.solutions.get(found.chosen)?),
            Answer::Flatten(found) => Source::Pieces(found),
            Answer::Interpolate(found) => Source::Nodes(&found.fit.nodes),
            _ => return None,
        }))
    }

    pub fn needs_ruler(self) -> bool {
        matches!(self.0, Source::Chords(_))
    }

    pub fn count(self) -> usize {
        match self.0 {
            Source::Chords(solution) => solution.points.len(),
            Source::Pieces(flattening) => flattening.points.len(),
            Source::Nodes(nodes) => nodes.len(),
        }
    }

    pub fn point(self, row: usize) -> Point<3> {
        match self.0 {
            Source::Chords(solution) => solution.points[row],
            Source::Pieces(flattening) => flattening.points[row],
            Source::Nodes(nodes) => nodes[row].point.resized(),
        }
    }

    /// A later row, such that all rows between lie within `distance` of this one.
    pub fn beyond(self, row: usize, distance: f64) -> usize {
        let skipped = match self.0 {
            Source::Chords(solution) => (distance / solution.longest_step()) as usize,
            Source::Pieces(flattening) => {
                let along = &flattening.index().along[row..];
                along.partition_point(|length| *length < along[0] + distance)
            }
            Source::Nodes(_) => 1,
        };
        row.saturating_add(skipped.max(1))
    }

    pub fn columns(self, about: &About) -> Vec<Column> {
        let length = |name, tip| Column::new(name, &about.unit, tip);
        let angle = |name, tip| Column::new(name, "°", tip);
        let mut columns = vec![Column::new("Point", "", "Counted from the start")];
        let axes = ["x", "y", "z"].into_iter().take(about.dimension);
        columns.extend(axes.map(|axis| length(axis, "Where the point is")));
        let to_next = "The straight distance to the next point";
        match self.0 {
            Source::Chords(_) => columns.extend([
                length("Chord", to_next),
                length(
                    "Along curve",
                    "The length of the curve from the first point",
                ),
                angle("Turn", TURN),
            ]),
            Source::Pieces(flattening) => {
                columns.push(length("Length", "Of the piece that leaves this point"));
                if flattening.arcs.is_some() {
                    columns.extend([
                        length("Radius", "Of the arc that leaves this point"),
                        angle("Sweep", "Of that arc. To the left is positive."),
                    ]);
                }
                columns.extend([
                    length("From start", "The sum of the pieces before this point"),
                    angle("Turn", TURN),
                ]);
            }
            Source::Nodes(_) => columns.extend([
                length("Chord", to_next),
                angle("Direction", "Of the tangent, from the x axis"),
                length(
                    "Radius",
                    "Of curvature. It is positive where the curve bends left.",
                ),
                Column::new(
                    "Given",
                    "",
                    "The number of your point. The others were added.",
                ),
            ]),
        }
        columns
    }

    pub fn cells(self, row: usize, about: &About) -> Vec<String> {
        let (decimals, point) = (self.decimals(about), self.point(row));
        let length = |value: Option<f64>| value.map(|it| decimals.write(it)).unwrap_or_default();
        let angle = |value: Option<f64>| {
            let text = value.map(|radians| Decimals::ANGLE.write(radians.to_degrees()));
            text.unwrap_or_default()
        };
        let next = Some(row + 1).filter(|next| *next < self.count());
        let chord = next.map(|next| point.distance(self.point(next)));
        let mut cells = vec![(row + 1).to_string()];
        cells.extend((0..about.dimension).map(|axis| decimals.write(point[axis])));
        match self.0 {
            Source::Chords(solution) => cells.extend([
                length(chord),
                length(along(solution, row, about)),
                angle(self.turn(&solution.points, row, about)),
            ]),
            Source::Pieces(flattening) => {
                cells.push(length(next.map(|_| flattening.length(row))));
                if flattening.arcs.is_some() {
                    let arc = next.map(|_| flattening.piece(row));
                    let arc = arc.filter(|piece| !piece.is_line());
                    cells.push(length(arc.map(|arc| arc.radius())));
                    cells.push(angle(arc.map(|arc| arc.sweep)));
                }
                cells.push(decimals.write(flattening.index().along[row]));
                cells.push(angle(self.turn(&flattening.points, row, about)));
            }
            Source::Nodes(nodes) => {
                let (node, (sin, cos)) = (&nodes[row], nodes[row].angle.sin_cos());
                let radius = Some(1.0 / node.curvature);
                let radius = radius.filter(|radius| radius.abs() < STRAIGHT * about.size);
                let given = node.given.map(|index| (index + 1).to_string());
                cells.extend([
                    length(chord),
                    angle(Some(sin.atan2(cos))),
                    radius.map_or("straight".to_owned(), |radius| decimals.write(radius)),
                    given.unwrap_or_default(),
                ]);
            }
        }
        cells
    }

    /// A usual step gets three digits, and rounding stays within a polyline's tolerance.
    fn decimals(self, about: &About) -> Decimals {
        let finest = match self.0 {
            Source::Chords(solution) => solution.chord / 100.0,
            Source::Pieces(flattening) => flattening.tolerance.max(1e-9 * about.size),
            Source::Nodes(nodes) => about.size / nodes.len() as f64 / 100.0,
        };
        Decimals::of(about.size, finest)
    }

    /// From the piece that arrives to the piece that leaves. The ends of an open result have none.
    fn turn(self, points: &[Point<3>], row: usize, about: &About) -> Option<f64> {
        let (pieces, ring) = (points.len() - 1, about.closed && comes_round(points));
        let before = row
            .checked_sub(1)
            .or(pieces.checked_sub(1).filter(|_| ring))?;
        let after = (row < pieces).then_some(row).or(ring.then_some(0))?;
        let ways = [(before, 1.0), (after, 0.0)].map(|(piece, share)| match self.0 {
            Source::Pieces(flattening) if flattening.arcs.is_some() => {
                flattening.piece(piece).tangent(share).resized()
            }
            _ => points[piece + 1] - points[piece],
        });
        match about.dimension {
            2 => turn::<2>(ways),
            _ => turn::<3>(ways),
        }
    }
}

/// The length of the curve from the first point, which on a closed curve may be anywhere.
fn along(solution: &Solution, row: usize, about: &About) -> Option<f64> {
    let (ruler, Solution { t, points, .. }) = (about.ruler.as_ref()?, solution);
    if about.closed && row + 1 == points.len() && comes_round(points) {
        return Some(ruler.total());
    }
    let lap = if t[row] < t[0] { ruler.total() } else { 0.0 };
    Some(lap + ruler.up_to(t[row], points[row]) - ruler.up_to(t[0], points[0]))
}
