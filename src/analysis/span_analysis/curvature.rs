//! Curvature against arc length, of an interpolation and of the ordinary cubic spline through the same points.

use super::{arc_length, held_curvature};
use crate::Point;
use crate::curve::spline::{Ends, Spline};
use crate::interpolate::{Interpolation, turns};

/// A line keeps its lowest and highest point in each of this many columns, which is more than a chart has pixels.
const COLUMNS: usize = 2_000;

/// More marks than this would hide the line.
const MOST_MARKS: usize = 200;

/// The spline's curvature is sampled about this often in all, and within these limits in each span.
const SAMPLES: (usize, [usize; 2]) = (20_000, [8, 64]);

pub(crate) struct Graph {
    /// Arc length and curvature.
    pub line: Vec<[f64; 2]>,
    pub extrema: usize,
    /// The extrema, unless they are too many to mark.
    pub marks: Vec<[f64; 2]>,
}

pub(crate) struct Profile {
    /// The arc length at which each span starts, and then the whole length.
    pub starts: Vec<f64>,
    pub ours: Graph,
    /// Each span of the spline is drawn over the same span of the interpolation, so that the given points line up.
    pub spline: Graph,
}

impl Profile {
    pub(super) fn of(fit: &Interpolation, given: &[Point<2>], spans: &[[usize; 2]]) -> Self {
        let (mut line, mut marks, mut length) = (Vec::new(), Vec::new(), 0.0);
        let mut places = Vec::new();
        for (i, node) in fit.nodes.iter().enumerate() {
            let (before, start) = (&fit.nodes[i.saturating_sub(1)], length);
            length += arc_length(before, node.point);
            if let Some(held) = held_curvature(before, node) {
                line.extend([[start, held], [length, held]]);
            }
            places.push(length);
            line.push([length, node.curvature]);
            marks.extend(node.extremum.then_some([length, node.curvature]));
        }
        let starts: Vec<f64> = spans
            .iter()
            .map(|[from, _]| places[*from])
            .chain([length])
            .collect();
        Self {
            ours: Graph::new(line, fit.extrema, marks),
            spline: spline(fit, given, spans, &starts),
            starts,
        }
    }
}

impl Graph {
    fn new(mut line: Vec<[f64; 2]>, extrema: usize, marks: Vec<[f64; 2]>) -> Self {
        if let Some([length, _]) = line.last().copied().filter(|_| line.len() > 2 * COLUMNS) {
            let column = |point: &[f64; 2]| (point[0] / length * COLUMNS as f64) as usize;
            let extremes = |run: &[[f64; 2]]| {
                let lower = |a: &usize, b: &usize| run[*a][1].total_cmp(&run[*b][1]);
                let [a, b] = [(0..run.len()).min_by(lower), (0..run.len()).max_by(lower)]
                    .map(|i| i.unwrap_or(0));
                [run[a.min(b)], run[a.max(b)]]
            };
            line = line
                .chunk_by(|a, b| column(a) == column(b))
                .flat_map(extremes)
                .collect();
        }
        Self {
            line,
            extrema,
            marks: if marks.len() > MOST_MARKS {
                Vec::new()
            } else {
                marks
            },
        }
    }
}

/// One spline from each corner or end to the next, with natural ends, or a periodic one if there are none.
fn spline(fit: &Interpolation, given: &[Point<2>], spans: &[[usize; 2]], starts: &[f64]) -> Graph {
    let order: Vec<usize> = (0..spans.len()).collect();
    let mut sections: Vec<Vec<usize>> = order
        .chunk_by(|a, b| spans[*a][1] == spans[*b][0])
        .map(Vec::from)
        .collect();
    let shape = |i: usize| (fit.nodes[i].angle, fit.nodes[i].curvature);
    let smooth_seam = fit.closed && shape(0) == shape(fit.nodes.len() - 1);
    let ring = smooth_seam && sections.len() == 1;
    if smooth_seam
        && !ring
        && let Some(last) = sections.pop()
    {
        sections[0].splice(0..0, last);
    }
    let steps = (SAMPLES.0 / spans.len().max(1)).clamp(SAMPLES.1[0], SAMPLES.1[1]);
    let (mut drawn, mut marks) = (vec![Vec::new(); spans.len()], Vec::new());
    for section in &sections {
        let ends = section
            .iter()
            .map(|span| spans[*span][0])
            .chain(section.last().map(|span| spans[*span][1]));
        let places = ends.filter_map(|node| given.get(fit.nodes[node].given?));
        let points: Vec<Point<2>> = places.map(|point| *point - fit.nodes[0].point).collect();
        let spline = Spline::through(&points, if ring { Ends::Periodic } else { Ends::NATURAL });
        // The points that the fit kept are finite and distinct, so there is always a spline.
        let Ok((curve, knots)) = spline.and_then(|spline| Ok((spline.to_curve()?, spline.knots)))
        else {
            continue;
        };
        let mut samples = Vec::new();
        for (span, range) in section.iter().zip(knots[3..].windows(2)) {
            let sample = |step: usize| {
                let share = step as f64 / steps as f64;
                let jet = curve.jet(range[0] + share * (range[1] - range[0]));
                let curvature =
                    (jet[1][0] * jet[2][1] - jet[1][1] * jet[2][0]) / jet[1].length().powi(3);
                [
                    starts[*span] + share * (starts[span + 1] - starts[*span]),
                    curvature,
                ]
            };
            drawn[*span] = (0..=steps)
                .map(sample)
                .filter(|[_, curvature]| curvature.is_finite())
                .collect();
            samples.pop();
            samples.extend(&drawn[*span]);
        }
        let curvatures: Vec<f64> = samples
            .iter()
            .map(|[_, curvature]: &[f64; 2]| *curvature)
            .collect();
        marks.extend(
            turns(&curvatures, knots[knots.len() - 1], ring)
                .extrema
                .into_iter()
                .map(|i| samples[i]),
        );
    }
    Graph::new(drawn.concat(), marks.len(), marks)
}
