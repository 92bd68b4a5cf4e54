//! The basis triangle of a span, and the papers' construction of a new node inside it.
//!
//! The two normals and the line between the centres of curvature bound a triangle that holds the span's evolute.

use super::Node;
use super::spiral::direction;
use crate::Point;

/// A span's basis triangle, named as in the papers, from the end with the smaller radius.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) struct Triangle {
    /// The centres of curvature, which are the ends of the base.
    pub centres: [Point<2>; 2],
    /// Where the normals meet.
    pub apex: Point<2>,
    pub radii: [f64; 2],
    /// 1 where the curve turns left, and −1 where it turns right.
    side: f64,
}

/// One step of densification.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) struct Construction {
    /// h_min and h_max: the least and the greatest height of the new normal over the base.
    pub heights: [f64; 2],
    /// T₁ and T₂, where the new normal meets the sides. They are the apexes of the two new triangles.
    pub crossings: [Point<2>; 2],
    /// C₁ and C₂: the stretch of the new normal that lies in both the triangle and the ellipse. The ellipse has
    /// the centres as foci, the difference of the radii as its long axis, and h_max as half its short one.
    pub stretch: [Point<2>; 2],
    /// The new centre of curvature.
    pub centre: Point<2>,
    /// The least and the greatest radius there.
    pub radii: [f64; 2],
    pub node: Node,
}

impl Triangle {
    /// The triangle of the span between two nodes. There is none if the curvature is zero or changes sign.
    pub fn of(from: &Node, to: &Node) -> Option<Self> {
        let ends = if from.curvature.abs() >= to.curvature.abs() {
            [from, to]
        } else {
            [to, from]
        };
        let [near, far] = ends.map(Node::normal);
        let apex =
            ends[0].point + near * ((ends[1].point - ends[0].point).cross(far) / near.cross(far));
        let centres = ends.map(|node| node.point + node.normal() / node.curvature);
        let triangle = Self {
            centres,
            apex,
            radii: ends.map(|node| 1.0 / node.curvature.abs()),
            side: from.curvature.signum(),
        };
        (from.curvature * to.curvature > 0.0 && apex.is_finite() && centres[1].is_finite())
            .then_some(triangle)
    }

    /// c, ΔR and a + b, which are in rising order if an arc of monotone curvature joins the nodes.
    pub fn measures(&self) -> [f64; 3] {
        let [first, second] = self.centres;
        [
            first.distance(second),
            self.radii[1] - self.radii[0],
            first.distance(self.apex) + second.distance(self.apex),
        ]
    }

    /// Puts the normal, the centre and the radius each in the middle of its range, or fails if a range is empty.
    pub fn construct(&self) -> Option<Construction> {
        let ([first, second], [base, rise, sides]) = (self.centres, self.measures());
        let along = (second - first) / base;
        let top = along.cross(self.apex - first).abs();
        let heights = [
            top * (rise - base) / (sides - base),
            0.5 * ((rise - base) * (rise + base)).sqrt(),
        ];
        let height = heights[0].midpoint(heights[1].min(top));
        let crossings = self
            .centres
            .map(|centre| centre.lerp(self.apex, height / top));
        let reach = 0.5 * rise * (1.0 - (height / heights[1]).powi(2)).sqrt();
        let places = crossings.map(|crossing| (crossing - first).dot(along) - 0.5 * base);
        let stretch = [places[0].max(-reach), places[1].min(reach)]
            .map(|x| crossings[0] + along * (x - places[0]));
        let centre = stretch[0].lerp(stretch[1], 0.5);
        let direct = self.centres.map(|end| end.distance(centre));
        let round =
            [0, 1].map(|i| self.centres[i].distance(crossings[i]) + crossings[i].distance(centre));
        let radii = [
            (self.radii[0] + direct[0]).max(self.radii[1] - round[1]),
            (self.radii[0] + round[0]).min(self.radii[1] - direct[1]),
        ];
        let radius = radii[0].midpoint(radii[1]);
        let node = Node::new(
            centre - along * radius,
            direction(Point([along[1], -along[0]]) * self.side),
            self.side / radius,
        );
        let sound = base < rise
            && rise < sides
            && reach > 0.0
            && radii[0] <= radii[1]
            && node.point.is_finite();
        sound.then_some(Construction {
            heights,
            crossings,
            stretch,
            centre,
            radii,
            node,
        })
    }
}
