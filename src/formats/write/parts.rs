//! Parts as SVG, DXF and G-code show them: each by itself at its width, and with its number.

use super::drawing::{Drawing, Figure, PartNumber, Polyline};
use crate::Point;
use crate::divide::Part;
use crate::job::{Answer, Outcome};

/// More numbers than this on one curve could not be read.
const MOST_NUMBERS: usize = 2000;
/// A digit is about this share of its height wide, with its spacing.
const DIGIT_WIDTH: f64 = 0.8;
/// Numbers are at most this share of their curve's size high.
const LARGEST_NUMBER: f64 = 0.035;
/// Mitres that add up to fewer degrees make no bend, so rounding does not choose a number's side.
const STRAIGHT: f64 = 0.01;

impl PartNumber {
    /// The corners of its box.
    pub fn extremes(&self) -> [Point<3>; 2] {
        let reach = Point([DIGIT_WIDTH * digits(self.number), 1.0, 0.0]) * (self.height / 2.0);
        [self.centre - reach, self.centre + reach]
    }
}

impl<'a> Drawing<'a> {
    /// The drawing with parts in place of the polylines of each division that has a width or a gap.
    pub fn with_parts(outcome: &'a Outcome) -> Self {
        let mut drawing = Self::of(outcome);
        let curves = outcome
            .answered()
            .map(|(curve, answer)| (curve.index + 1, curve, answer));
        let mut figures = drawing
            .figures
            .iter_mut()
            .filter(|figure| !figure.undivided);
        for (number, curve, answer) in curves {
            let Answer::Divide(division) = answer else {
                continue;
            };
            let Some(figure) = figures.find(|figure| figure.number == number) else {
                break;
            };
            let has_gaps = division.solutions.iter().any(|solution| solution.gap > 0.0);
            if division.width.is_none() && (!has_gaps || division.hole.is_some()) {
                continue;
            }
            figure.polylines.clear();
            figure.markers.retain(|_| division.hole.is_some());
            figure.of_parts = true;
            for (rank, solution) in division.written_solutions() {
                let parts = solution.ungrouped_parts(curve.closed, division.width).parts;
                figure.polylines.extend(parts.iter().map(outline));
                if rank == division.chosen && (2..=MOST_NUMBERS).contains(&parts.len()) {
                    figure.numbers = numbers(&parts, division.width);
                }
            }
        }
        drawing
    }
}

impl Figure<'_> {
    /// The size of the finest thing in it that a thick line would blot out.
    pub fn finest_detail(&self) -> Option<f64> {
        let heights = self.numbers.iter().map(|number| number.height);
        heights.chain(self.hole).reduce(f64::min)
    }
}

fn outline<'a>(part: &Part) -> Polyline<'a> {
    let (corners, closed) = (part.corners(), part.edges.is_some());
    let points = if closed {
        [&corners[..], &corners[..1]].concat()
    } else {
        vec![part.start, part.end]
    };
    Polyline {
        points: points.into(),
        closed,
    }
}

fn digits(number: usize) -> f64 {
    f64::from(number.ilog10() + 1)
}

/// Each number stands on its part if that is wide enough to leave it legible, and otherwise beside it, on the
/// outside of its bend, where its neighbours' numbers are furthest away.
fn numbers(parts: &[Part], width: Option<f64>) -> Vec<PartNumber> {
    let ends = parts.iter().flat_map(|part| [part.start, part.end]);
    let [low, high] = Point::bounds(ends).unwrap_or_default();
    // The diagonal of the longest number, in heights.
    let span = (DIGIT_WIDTH * digits(parts.len())).hypot(1.0);
    let width = width.unwrap_or(0.0);
    let number = |part: &Part| {
        let free = (0.6 * part.length / span).min(LARGEST_NUMBER * low.distance(high));
        let (within, middle) = (0.85 * width / span, part.start.lerp(part.end, 0.5));
        let left: Point<3> = (part.end - part.start)
            .resized::<2>()
            .unit()
            .left()
            .resized();
        let inside = if part.mitre_start + part.mitre_end < -STRAIGHT {
            -left
        } else {
            left
        };
        let (centre, height) = if within >= free / 2.0 {
            (middle, within.min(free))
        } else {
            (middle - inside * (width / 2.0 + 0.65 * span * free), free)
        };
        PartNumber {
            number: part.number,
            centre,
            height,
        }
    };
    parts.iter().map(number).collect()
}
