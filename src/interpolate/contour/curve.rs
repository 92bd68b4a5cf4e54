//! The interpolated curve as a curve like any other.

use super::hermite::{Hermite, turns_one_way};
use super::middle::{Middle, stretches};
use crate::Point;
use crate::curve::{CurveError, Shape, Span, arc_spans};
use crate::interpolate::Interpolation;

impl Interpolation {
    /// The curve through the nodes, to divide, flatten or measure. Its parameter at a given point is that point's index.
    ///
    /// It stays within [`error_bound`](Self::error_bound) of the middle of the region, and within a hundredth of the
    /// chord between two given points. Lines and circles are exact, and it is convex where the nodes are.
    ///
    /// ```
    /// use chordline::curve::Curve;
    /// use chordline::interpolate::{InterpolateOptions, interpolate};
    ///
    /// let points = [[5.0, 0.0], [4.0, 3.0], [0.0, 5.0], [-3.0, 4.0], [-5.0, 0.0]];
    /// let half_circle = interpolate(points, 1e-6, &InterpolateOptions::default())?.to_curve()?;
    /// assert_eq!(half_circle.point(3.0).0, [-3.0, 4.0]);
    /// assert!((half_circle.length() - 5.0 * std::f64::consts::PI).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the curve is too large or too small to compute with.
    pub fn to_curve(&self) -> Result<Shape<2>, CurveError> {
        let rounding = self.coordinate_epsilon();
        let (mut spans, mut breaks, mut lengths) = (Vec::new(), vec![0.0], Vec::new());
        for middle in self
            .smooth_runs()
            .flat_map(|run| stretches(run, rounding))
            .flatten()
        {
            if let Some(quintic) = quintic(&middle, self.error_bound) {
                spans.extend(quintic.spans(Point::ZERO));
                lengths.push(quintic.length);
            } else {
                for arc in middle.arcs() {
                    let parts = match arc.is_straight() {
                        true => vec![Span::new(vec![arc.from.point, arc.to], Vec::new())?],
                        false => {
                            arc_spans([arc.from.point, arc.middle(), arc.to], arc.sweep.abs())?
                        }
                    };
                    lengths.extend(parts.iter().map(|_| arc.length / parts.len() as f64));
                    spans.extend(parts);
                }
            }
            if let Some(index) = middle.ends[1].given {
                extend_breaks(&mut breaks, &lengths, index as f64);
                lengths.clear();
            }
        }
        extend_breaks(&mut breaks, &lengths, 0.0);
        Shape::new(spans, breaks)
    }
}

/// The quintic between two nodes, unless they lie on one circle, or it strays, or it turns a way that neither does.
fn quintic(middle: &Middle, tolerance: f64) -> Option<Hermite> {
    middle.second?;
    let (quintic, [from, to]) = (
        Hermite {
            ends: middle.ends,
            length: middle.length(),
            knots: None,
        },
        middle.ends,
    );
    let (sign, noise) = (
        (from.curvature + to.curvature).signum(),
        f64::EPSILON * quintic.length.powi(2),
    );
    let keeps_side = from.curvature * to.curvature < 0.0
        || turns_one_way(&quintic.spans(from.point)[0], sign, noise);
    (keeps_side && quintic.distance(std::slice::from_ref(middle)) <= middle.allowed(tolerance))
        .then_some(quintic)
}

/// Shares out the parameter up to `index` by length. Where a closed curve returns to point 0, it grows by one.
fn extend_breaks(breaks: &mut Vec<f64>, lengths: &[f64], index: f64) {
    let start = breaks[breaks.len() - 1];
    let (end, total) = (index.max(start.round() + 1.0), lengths.iter().sum::<f64>());
    let mut along = 0.0;
    for length in lengths {
        along += length;
        let least = breaks[breaks.len() - 1].next_up();
        breaks.push((start + (end - start) * (along / total)).max(least));
    }
}
