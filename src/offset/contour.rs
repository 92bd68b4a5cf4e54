//! Lines and arcs as the trimming takes them, in a frame in which every source has the same size.

use cavalier_contours::core::math::Vector2;
use cavalier_contours::polyline::{
    PlineSource, PlineVertex, Polyline, seg_closest_point, seg_midpoint, seg_tangent_vector,
};
use cavalier_contours::static_aabb2d_index::StaticAABB2DIndex;

use crate::Point;

/// Joints, each with the bulge of the piece that leaves it: the tangent of a quarter of its sweep.
pub(super) type Contour = Polyline<f64>;

/// One line or arc.
pub(super) type Piece = (PlineVertex<f64>, PlineVertex<f64>);

/// The diagonal of a source's box. The trimming's own thresholds are absolute, 10⁻⁵ for equal points and 10⁻⁴ for
/// distances, so at this size they are a hundredth of the promised accuracy or less.
pub(super) const SIZE: f64 = 1000.0;

/// The promise is 10⁻⁵ of the size. Fitting arcs takes this much of it.
pub(super) const FIT: f64 = 4e-6 * SIZE;

/// The offset of the fitted arcs may be out by this much, and by as much again where its distance was nudged.
pub(super) const SLACK: f64 = 2e-6 * SIZE;

/// Points that are this near are the same.
pub(super) const SAME: f64 = 1e-5;

pub(super) fn point(vector: Vector2<f64>) -> Point<2> {
    Point([vector.x, vector.y])
}

pub(super) fn vector(point: Point<2>) -> Vector2<f64> {
    Vector2::new(point[0], point[1])
}

/// The start, the middle and the end of a piece.
pub(super) fn stations((from, to): Piece) -> [Point<2>; 3] {
    [from.pos(), seg_midpoint(from, to), to.pos()].map(point)
}

/// The unit direction of a piece at a point of it.
pub(super) fn tangent((from, to): Piece, at: Point<2>) -> Point<2> {
    point(seg_tangent_vector(from, to, vector(at))).unit()
}

/// A contour with an index of its pieces' boxes.
pub(super) struct Indexed {
    pub contour: Contour,
    pub boxes: StaticAABB2DIndex<f64>,
}

impl Indexed {
    pub fn new(contour: Contour) -> Self {
        let boxes = contour.create_approx_aabb_index();
        Self { contour, boxes }
    }

    /// Whether some piece comes within `reach` of `target`.
    pub fn is_within(&self, target: Point<2>, reach: f64) -> bool {
        let [x, y] = target.0;
        let mut near = (self.boxes).query_iter(x - reach, y - reach, x + reach, y + reach);
        near.any(|index| {
            let next = self.contour.next_wrapping_index(index);
            let (from, to) = (self.contour.at(index), self.contour.at(next));
            point(seg_closest_point(from, to, vector(target), SAME)).distance(target) <= reach
        })
    }
}
