//! Conversions to and from the types of the kurbo crate.

use kurbo::{BezPath, CubicBez, Line, PathEl, PathSeg, QuadBez};

use crate::Point;
use crate::curve::{Bezier, Curve, CurveError, Path, Shape};
use crate::flatten::Polyline;

impl From<kurbo::Point> for Point<2> {
    #[inline]
    fn from(other: kurbo::Point) -> Self {
        Self([other.x, other.y])
    }
}

impl From<Point<2>> for kurbo::Point {
    #[inline]
    fn from(point: Point<2>) -> Self {
        Self::new(point[0], point[1])
    }
}

impl From<kurbo::Vec2> for Point<2> {
    #[inline]
    fn from(other: kurbo::Vec2) -> Self {
        Self([other.x, other.y])
    }
}

impl From<Point<2>> for kurbo::Vec2 {
    #[inline]
    fn from(point: Point<2>) -> Self {
        Self::new(point[0], point[1])
    }
}

impl TryFrom<Line> for Bezier<2> {
    type Error = CurveError;

    fn try_from(line: Line) -> Result<Self, CurveError> {
        Self::new([line.p0, line.p1])
    }
}

impl TryFrom<QuadBez> for Bezier<2> {
    type Error = CurveError;

    fn try_from(quad: QuadBez) -> Result<Self, CurveError> {
        Self::new([quad.p0, quad.p1, quad.p2])
    }
}

impl TryFrom<CubicBez> for Bezier<2> {
    type Error = CurveError;

    fn try_from(cubic: CubicBez) -> Result<Self, CurveError> {
        Self::new([cubic.p0, cubic.p1, cubic.p2, cubic.p3])
    }
}

impl TryFrom<PathSeg> for Bezier<2> {
    type Error = CurveError;

    fn try_from(segment: PathSeg) -> Result<Self, CurveError> {
        match segment {
            PathSeg::Line(line) => line.try_into(),
            PathSeg::Quad(quad) => quad.try_into(),
            PathSeg::Cubic(cubic) => cubic.try_into(),
        }
    }
}

impl From<&Polyline<2>> for BezPath {
    fn from(polyline: &Polyline<2>) -> Self {
        let points = &polyline.points;
        let mut path = Self::new();
        if let [first, rest @ ..] = &points[..] {
            path.move_to(*first);
            rest.iter().for_each(|point| path.line_to(*point));
            if rest.last() == Some(first) {
                path.close_path();
            }
        }
        path
    }
}

impl Path<2> {
    /// One path for each subpath of a kurbo path. Subpaths of no length draw nothing, and are left out.
    ///
    /// # Errors
    /// If a coordinate is not finite or is too large.
    pub fn from_kurbo(path: &BezPath) -> Result<Vec<Self>, CurveError> {
        let (mut paths, mut start) = (Vec::new(), kurbo::Point::ZERO);
        // What follows a close without a move is a new subpath from the same start.
        let same_subpath = |a: &PathEl, b: &PathEl| {
            !matches!((a, b), (PathEl::ClosePath, _) | (_, PathEl::MoveTo(_)))
        };
        for subpath in path.elements().chunk_by(same_subpath) {
            if let PathEl::MoveTo(to) = subpath[0] {
                start = to;
            }
            let mut builder = Self::builder(start);
            for element in subpath {
                match *element {
                    PathEl::MoveTo(_) => continue,
                    PathEl::LineTo(to) => builder.line_to(to),
                    PathEl::QuadTo(control, to) => builder.bezier_to([control], to),
                    PathEl::CurveTo(first, second, to) => builder.bezier_to([first, second], to),
                    PathEl::ClosePath => builder.close(),
                };
            }
            match builder.build() {
                Err(CurveError::NoLength) => {}
                built => paths.push(built?),
            }
        }
        Ok(paths)
    }
}

impl Shape<2> {
    /// The same curve as a kurbo path, exactly.
    ///
    /// Returns `None` unless the curve consists of lines, quadratics and cubics without weights, which is all that
    /// kurbo's paths hold. [Flatten](crate::flatten::flatten) any other curve, and convert the polyline with `from`.
    pub fn to_kurbo(&self) -> Option<BezPath> {
        if self.is_formula() {
            return None;
        }
        let mut path = BezPath::new();
        path.move_to(self.point(self.domain()[0]));
        for span in self.bezier_spans() {
            match span.points[..] {
                _ if span.weights.is_some() => return None,
                [_, to] => path.line_to(to),
                [_, control, to] => path.quad_to(control, to),
                [_, first, second, to] => path.curve_to(first, second, to),
                _ => return None,
            }
        }
        if self.is_closed() {
            path.close_path();
        }
        Some(path)
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurve, Shape as _};

    use super::*;
    use crate::curve::testing::{assert_close, circle};
    use crate::flatten::flatten;

    #[test]
    fn a_path_comes_back_with_its_subpaths_and_their_lengths() {
        let subpaths = ["M1 1L5 1Q7 3 5 6C3 9 2 2 1 1Z", "M9 9", "M0 7L3 11"];
        let paths = Path::from_kurbo(&BezPath::from_svg(&subpaths.concat()).unwrap()).unwrap();
        assert_eq!(paths.len(), 2);
        for (path, text) in paths.iter().zip([subpaths[0], subpaths[2]]) {
            let theirs = BezPath::from_svg(text).unwrap();
            assert_close(path.length(), theirs.perimeter(1e-12), 1e-10);
            assert_eq!(path.shape().to_kurbo().unwrap(), theirs);
            for segment in theirs.segments() {
                let ours = Bezier::try_from(segment).unwrap();
                assert_close(
                    ours.point(0.3).distance(segment.eval(0.3).into()),
                    0.0,
                    1e-14,
                );
            }
        }
    }

    #[test]
    fn a_circle_has_no_exact_path_but_its_polyline_has_its_area() {
        assert_eq!(circle(2.0).to_kurbo(), None);
        let arc = Path::builder([1.0, 0.0])
            .arc_to([0.0, 1.0], [-1.0, 0.0], 3.0)
            .build();
        assert_eq!(arc.unwrap().shape().to_kurbo(), None);
        let polyline = flatten(&circle(2.0), 1e-4, &Default::default()).unwrap();
        assert_close(
            BezPath::from(&polyline).area(),
            4.0 * std::f64::consts::PI,
            2e-3,
        );
    }
}
