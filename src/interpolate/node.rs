//! The result of interpolating, and the count of its extrema and inflections.

use super::InterpolateWarning;
use crate::Point;

/// Curvatures, and changes of curvature, under this share of the largest are rounding.
const NOISE: f64 = 1e-9;

/// A point of the curve, with its tangent and its curvature.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Node {
    /// Where it lies.
    pub point: Point<2>,
    /// The direction of the tangent, in radians from the x axis.
    pub angle: f64,
    /// The curvature, which is positive where the curve turns left.
    pub curvature: f64,
    /// The index of the given point that this is, or `None` for a node that was added.
    pub given: Option<usize>,
    /// Whether the curvature has an extremum here.
    pub extremum: bool,
    /// Whether the curvature changes sign here.
    pub inflection: bool,
    /// The round of densification that added it, or 0.
    #[serde(skip)]
    pub(crate) level: u8,
}

impl Node {
    pub(crate) fn new(point: Point<2>, angle: f64, curvature: f64) -> Self {
        Self {
            point,
            angle,
            curvature,
            given: None,
            extremum: false,
            inflection: false,
            level: 0,
        }
    }

    pub(crate) fn tangent(&self) -> Point<2> {
        let (sin, cos) = self.angle.sin_cos();
        Point([cos, sin])
    }

    /// The unit normal to the left of the tangent.
    pub(crate) fn normal(&self) -> Point<2> {
        self.tangent().left()
    }
}

/// A curve as nodes, each two neighbours of which can be joined by an arc of monotone curvature.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Interpolation {
    /// The nodes in order. A corner is two nodes at one point, and a closed curve ends with its first point.
    pub nodes: Vec<Node>,
    /// The number of extrema of curvature. Ends and corners do not count.
    pub extrema: usize,
    /// The number of inflections.
    pub inflections: usize,
    /// The greatest width of the region that holds every curve of monotone curvature between these nodes.
    /// It says nothing of the distance from whatever shape the points were taken from.
    pub error_bound: f64,
    /// The farthest that fairing moved a point.
    pub moved: f64,
    /// Whether the curve ends where it starts.
    pub closed: bool,
    /// The places where the points force the curve to do something odd, in the order of the points.
    pub warnings: Vec<InterpolateWarning>,
}

impl Interpolation {
    pub(super) fn empty(closed: bool) -> Self {
        Self {
            nodes: Vec::new(),
            extrema: 0,
            inflections: 0,
            error_bound: 0.0,
            moved: 0.0,
            closed,
            warnings: Vec::new(),
        }
    }

    /// Marks and counts the extrema and inflections of the section that starts at node `first`.
    pub(super) fn count_turns(&mut self, first: usize, ring: bool) {
        let nodes = &mut self.nodes[first..];
        let length = nodes
            .windows(2)
            .map(|pair| pair[0].point.distance(pair[1].point))
            .sum();
        let found = turns(
            &nodes.iter().map(|node| node.curvature).collect::<Vec<_>>(),
            length,
            ring,
        );
        found.extrema.iter().for_each(|i| nodes[*i].extremum = true);
        found
            .inflections
            .iter()
            .for_each(|i| nodes[*i].inflection = true);
        self.extrema += found.extrema.len();
        self.inflections += found.inflections.len();
    }
}

/// Indices into a sequence of curvatures.
pub(crate) struct Turns {
    pub extrema: Vec<usize>,
    pub inflections: Vec<usize>,
}

/// Finds the extrema and inflections of the curvatures along a smooth curve of the given length.
/// On a ring the last value repeats the first.
pub(crate) fn turns(curvatures: &[f64], length: f64, ring: bool) -> Turns {
    let noise = NOISE
        * curvatures
            .iter()
            .fold(1.0 / length, |largest, value| value.abs().max(largest));
    let steps: Vec<f64> = curvatures
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .collect();
    let nearest_zero = |before: usize| {
        let after = (before + 1) % curvatures.len();
        if curvatures[before].abs() < curvatures[after].abs() {
            before
        } else {
            after
        }
    };
    Turns {
        extrema: sign_changes(&steps, noise, ring)
            .map(|before| before + 1)
            .collect(),
        inflections: sign_changes(curvatures, noise, ring)
            .map(nearest_zero)
            .collect(),
    }
}

/// The index of the last value that is above the noise before each change of sign.
fn sign_changes(values: &[f64], noise: f64, ring: bool) -> impl Iterator<Item = usize> {
    let clear = move || (0..values.len()).filter(move |i| values[*i].abs() > noise);
    let following = clear().skip(1).chain(clear().take(usize::from(ring)));
    clear()
        .zip(following)
        .filter(|(a, b)| (values[*a] > 0.0) != (values[*b] > 0.0))
        .map(|(before, _)| before)
}
