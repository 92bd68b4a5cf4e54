//! The curvature that the comb shows.
//!
//! Densification is free to put a node's curvature anywhere between those of its neighbours, so a line through all
//! the nodes' values is a ragged stair. This is a monotone cubic through those of the fitted nodes alone (Fritsch and
//! Butland, 1984). It has the same extrema and inflections, and keeps within each span's range.

use crate::interpolate::Node;

pub struct Bends {
    /// The cubic is one of asinh(curvature / typical), as the length of a tooth is.
    typical: f64,
    /// The distance along the curve to each node, and the last knot up to there.
    places: Vec<(f64, usize)>,
    /// The distance, the value and the slope at each fitted node.
    knots: Vec<[f64; 3]>,
}

impl Bends {
    pub fn new(nodes: &[Node], typical: f64) -> Self {
        let (mut places, mut knots, mut along) = (Vec::new(), Vec::new(), 0.0);
        for (i, node) in nodes.iter().enumerate() {
            along += node.point.distance(nodes[i.saturating_sub(1)].point);
            if node.level == 0 || i == 0 || i + 1 == nodes.len() {
                knots.push([along, (node.curvature / typical).asinh(), 0.0]);
            }
            places.push((along, knots.len() - 1));
        }
        // There is no slope across a corner.
        let slope = |pair: &[[f64; 3]]| Some((pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]));
        let slopes: Vec<_> = knots
            .windows(2)
            .map(|pair| slope(pair).filter(|slope| slope.is_finite()))
            .collect();
        for (i, knot) in knots.iter_mut().enumerate() {
            knot[2] = match (
                i.checked_sub(1).and_then(|i| slopes[i]),
                slopes.get(i).copied().flatten(),
            ) {
                (Some(a), Some(b)) if a * b > 0.0 => 2.0 * a * b / (a + b),
                (Some(only), None) | (None, Some(only)) => only,
                _ => 0.0,
            };
        }
        Self {
            typical,
            places,
            knots,
        }
    }

    /// The curvature at `distance` past a node, which is not the last before a corner or the end.
    pub fn at(&self, node: usize, distance: f64) -> f64 {
        let (along, knot) = self.places[node];
        let ([start, a, slope_a], [end, b, slope_b]) = (self.knots[knot], self.knots[knot + 1]);
        let (length, u) = (end - start, (along + distance - start) / (end - start));
        let bulge = (1.0 - u) * (slope_a * length - (b - a)) - u * (slope_b * length - (b - a));
        self.typical * (a + u * (b - a) + u * (1.0 - u) * bulge).sinh()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;

    #[test]
    fn the_comb_has_no_kink_at_a_node_and_no_extremum_between_fitted_ones() {
        let curvatures = [0.0, 0.01, 1.0, 4.9, 5.0, 3.0, 2.0];
        let mut nodes: Vec<_> = (0..)
            .zip(curvatures)
            .map(|(x, k)| Node::new(Point([x.into(), 0.0]), 0.0, k))
            .collect();
        nodes
            .iter_mut()
            .skip(1)
            .step_by(2)
            .for_each(|node| node.level = 1);
        let bends = Bends::new(&nodes, 1.0);
        for (node, curvature) in curvatures.into_iter().enumerate().take(6).skip(1) {
            let [before, at, after] = [
                bends.at(node - 1, 1.0 - 1e-6),
                bends.at(node, 0.0),
                bends.at(node, 1e-6),
            ];
            assert!(((after - at) - (at - before)).abs() < 1e-10);
            assert!(node % 2 == 1 || (at - curvature).abs() < 1e-12);
        }
        let samples: Vec<_> = (0..60)
            .map(|i| bends.at(i / 10, (i % 10) as f64 / 10.0))
            .collect();
        assert!(samples[..=40].is_sorted() && samples[40..].iter().rev().is_sorted());
    }
}
