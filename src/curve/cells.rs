//! A curve cut into nearly straight cells, each with bounds that let a search skip it.

use super::Span;
use crate::Point;

/// A cell is gentle when every tangent is within about 14° of its chord, of which this is the cosine.
const GENTLE: f64 = 0.97;

/// No halving makes the cell at a cusp gentle, so it stops at this depth.
const MAX_DEPTH: u32 = 12;

#[derive(Clone, Debug)]
pub(crate) struct Cell<const D: usize> {
    /// The curve's parameter at both ends.
    pub t: [f64; 2],
    pub span: Span<D>,
    /// The cell lies within this distance of its chord.
    pub height: f64,
    /// The cosine of the widest angle between the chord and a tangent, or less.
    pub straightness: f64,
    /// The sum of the control polygons' lengths up to both ends. Differences of it bound arc lengths from above.
    pub reach: [f64; 2],
}

/// Cuts `spans` into cells. `epsilon` is one rounding of a coordinate, and `parameter` gives the curve's parameter
/// at a share of the span with an index.
pub(super) fn cut<const D: usize>(
    spans: &[Span<D>],
    epsilon: f64,
    parameter: impl Fn(usize, f64) -> f64,
) -> Vec<Cell<D>> {
    let (mut cells, mut reach) = (Vec::new(), 0.0);
    let mut waiting = Vec::new();
    for (index, whole) in spans.iter().enumerate() {
        waiting.push(([0.0, 1.0], 0));
        while let Some(([a, b], depth)) = waiting.pop() {
            let span = whole.part([a, b]);
            let (straightness, length) = (span.straightness(), span.polygon_length());
            // On a cell as short as the noise in its points, directions mean nothing.
            let noise = length <= 1e4 * epsilon;
            if straightness < GENTLE && depth < MAX_DEPTH && !noise {
                waiting.extend([
                    ([f64::midpoint(a, b), b], depth + 1),
                    ([a, f64::midpoint(a, b)], depth + 1),
                ]);
                continue;
            }
            let (t, [from, to]) = ([a, b].map(|u| parameter(index, u)), span.ends());
            cells.push(Cell {
                t,
                height: span.hull_distance(from, to),
                span,
                straightness,
                reach: [reach, reach + length],
            });
            reach += length;
        }
    }
    cells
}

impl<const D: usize> Cell<D> {
    /// A polyline of m equal steps of the parameter stays within this, over m², of the cell.
    ///
    /// It is the bound on the second derivative from second differences, taken of the weighted points
    /// and of the weights on a rational cell. A chord over a step h misses a curve by at most h²/8 of its greatest
    /// second derivative, and that of a Bézier curve is at most n(n − 1) times its greatest second difference (Wang's
    /// formula; for weights, Zheng and Sederberg, "Estimating tessellation parameter intervals for rational curves
    /// and surfaces", 2000).
    pub fn chord_error_bound(&self) -> f64 {
        let span = &self.span;
        let centre = span.ends()[0].lerp(span.ends()[1], 0.5);
        let radius = span.hull_distance(centre, centre);
        let weighted = |i: usize| (span.points[i] - centre) * span.weight(i);
        let difference = |i: usize| {
            let of_weights = span.weight(i - 1) - 2.0 * span.weight(i) + span.weight(i + 1);
            (weighted(i - 1) - weighted(i) * 2.0 + weighted(i + 1)).length()
                + radius * of_weights.abs()
        };
        let lightest = (0..=span.degree())
            .map(|i| span.weight(i))
            .fold(f64::MAX, f64::min);
        let n = span.degree() as f64;
        n * (n - 1.0) * (1..span.degree()).map(difference).fold(0.0, f64::max) / (8.0 * lightest)
    }

    /// The local points at both ends.
    #[inline]
    pub fn ends(&self) -> [Point<D>; 2] {
        self.span.ends()
    }
}
