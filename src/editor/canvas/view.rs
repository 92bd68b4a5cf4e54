//! The map from the model to the screen. It works in `f64` about its own centre, so far-off drawings keep their digits.

use eframe::egui::{Pos2, Rect, Vec2, pos2, vec2};
use nalgebra::{Rotation3, Vector3};

use crate::Point;

/// The share of the canvas that a fitted drawing fills, leaving room for the axes' labels.
const FILL: f64 = 0.84;
/// It keeps this share, however wide a margin is wanted.
const LEAST_FILL: f64 = 0.5;
/// A screen point spans at least this share of the coordinates, some fifty roundings, or curves would turn to stairs.
const FINEST: f64 = 1e-14;
/// Scales at which squared screen distances stay finite.
const SCALES: [f64; 2] = [1e-100, 1e100];
/// Radians of orbit for each screen point of drag.
const ORBIT_SPEED: f64 = 0.008;

/// The direction from which the model is seen. The projection is always parallel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Viewpoint {
    /// Square on to a plane, given by the axes that point right and up.
    Plane([usize; 2]),
    /// Turned about z by `yaw`, and raised above the xy plane by `pitch`.
    Orbit { yaw: f64, pitch: f64 },
}

impl Viewpoint {
    pub(super) const TOP: Self = Self::Plane([0, 1]);
    pub(super) const OBLIQUE: Self = Self::Orbit {
        yaw: 0.5,
        pitch: 0.45,
    };

    /// This viewpoint after the model was dragged round by `drag`.
    pub(super) fn turned(self, drag: Vec2) -> Self {
        let Self::Orbit { yaw, pitch } = self else {
            return self;
        };
        let limit = std::f64::consts::FRAC_PI_2;
        Self::Orbit {
            yaw: yaw - f64::from(drag.x) * ORBIT_SPEED,
            pitch: (pitch + f64::from(drag.y) * ORBIT_SPEED).clamp(-limit, limit),
        }
    }

    fn basis(self) -> [Point<3>; 2] {
        match self {
            Self::Plane(axes) => axes.map(unit),
            Self::Orbit { yaw, pitch } => {
                // Before it is turned, the camera looks along y, with x to its right and z up.
                let camera = Rotation3::from_euler_angles(-pitch, 0.0, yaw);
                [Vector3::x(), Vector3::z()].map(|axis| Point((camera * axis).into()))
            }
        }
    }
}

/// The unit vector along `axis`.
pub(super) fn unit(axis: usize) -> Point<3> {
    Point(std::array::from_fn(|index| f64::from(index == axis)))
}

/// What part of the model the canvas shows, at the same scale in every direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub rect: Rect,
    pub centre: Point<3>,
    /// Screen points for each unit of the model.
    pub scale: f64,
    viewpoint: Viewpoint,
    right: Point<3>,
    up: Point<3>,
}

impl Default for View {
    fn default() -> Self {
        let [right, up] = Viewpoint::TOP.basis();
        let rect = Rect::from_min_size(Pos2::ZERO, vec2(800.0, 600.0));
        Self {
            rect,
            centre: Point::ZERO,
            scale: 4.0,
            viewpoint: Viewpoint::TOP,
            right,
            up,
        }
    }
}

impl View {
    pub(super) fn viewpoint(&self) -> Viewpoint {
        self.viewpoint
    }

    pub(super) fn look_from(&mut self, viewpoint: Viewpoint) {
        self.viewpoint = viewpoint;
        [self.right, self.up] = viewpoint.basis();
    }

    /// Where `point` is seen, in screen points right of and below the canvas's middle.
    #[inline]
    pub(super) fn project(&self, point: Point<3>) -> Point<2> {
        let [x, y, z] = [
            point.0[0] - self.centre.0[0],
            point.0[1] - self.centre.0[1],
            point.0[2] - self.centre.0[2],
        ];
        let (right, up) = (&self.right.0, &self.up.0);
        Point([
            (x * right[0] + y * right[1] + z * right[2]) * self.scale,
            -(x * up[0] + y * up[1] + z * up[2]) * self.scale,
        ])
    }

    /// The screen position of a projected point.
    pub(super) fn place(&self, projected: Point<2>) -> Pos2 {
        let middle = self.rect.center();
        pos2(
            middle.x + projected[0] as f32,
            middle.y + projected[1] as f32,
        )
    }

    /// The inverse of [`Self::place`].
    pub(super) fn offset(&self, position: Pos2) -> Point<2> {
        let offset = position - self.rect.center();
        Point([f64::from(offset.x), f64::from(offset.y)])
    }

    pub(super) fn screen(&self, point: Point<3>) -> Pos2 {
        self.place(self.project(point))
    }

    /// The point under `position` that is as deep as `depth`.
    pub(super) fn model(&self, position: Pos2, depth: Point<3>) -> Point<3> {
        let mut point = self.centre + self.shift(position - self.rect.center());
        match self.viewpoint {
            Viewpoint::Plane([right, up]) => point[3 - right - up] = depth[3 - right - up],
            Viewpoint::Orbit { .. } => {
                let gap = depth - point;
                point = point + gap - self.right * gap.dot(self.right) - self.up * gap.dot(self.up);
            }
        }
        point
    }

    /// The move in the model that looks like `drag`.
    pub(super) fn shift(&self, drag: Vec2) -> Point<3> {
        (self.right * f64::from(drag.x) - self.up * f64::from(drag.y)) / self.scale
    }

    /// Half the canvas's width and height.
    pub(super) fn half_size(&self) -> [f64; 2] {
        [
            f64::from(self.rect.width()) / 2.0,
            f64::from(self.rect.height()) / 2.0,
        ]
    }

    /// How many screen points `projected` lies outside the canvas, along the worse axis. Negative inside.
    #[inline]
    pub(super) fn outside(&self, projected: Point<2>) -> f64 {
        let [width, height] = self.half_size();
        (projected.0[0].abs() - width).max(projected.0[1].abs() - height)
    }

    /// The power of ten of the last decimal that the mouse can tell apart.
    pub(super) fn last_decimal(&self) -> i32 {
        (-self.scale.log10()).floor() as i32
    }

    pub(super) fn pan(&mut self, drag: Vec2) {
        self.centre -= self.shift(drag);
    }

    /// Magnifies by `factor`, keeping what is under `position` there.
    pub(super) fn zoom(&mut self, position: Pos2, factor: f64) {
        let offset = position - self.rect.center();
        let before = self.shift(offset);
        self.set_scale(self.scale * factor);
        self.centre += before - self.shift(offset);
    }

    /// Shows all of `points`, or the neighbourhood of the origin if there are none. What is drawn round them gets
    /// `margin` screen points, as far as the canvas can spare them.
    pub(super) fn fit(&mut self, points: impl Iterator<Item = Point<3>> + Clone, margin: f64) {
        let Some([low, high]) = bounds(points.clone()) else {
            (self.centre, self.scale) = (Point::ZERO, Self::default().scale);
            return;
        };
        let before = self.scale;
        (self.centre, self.scale) = (low.lerp(high, 0.5), 1.0);
        let Some([low, high]) = bounds(points.map(|point| self.project(point))) else {
            return;
        };
        let (middle, half) = (low.lerp(high, 0.5), (high - low) / 2.0);
        self.centre = self.centre + self.right * middle[0] - self.up * middle[1];
        let [width, height] = self
            .half_size()
            .map(|half| (half - margin).clamp(LEAST_FILL * half, FILL * half));
        let scale = f64::min(width / half[0], height / half[1]);
        self.set_scale(if scale.is_finite() { scale } else { before });
    }

    fn set_scale(&mut self, scale: f64) {
        self.scale = scale
            .min(1.0 / (FINEST * self.centre.length()))
            .clamp(SCALES[0], SCALES[1]);
    }
}

/// The box round the finite ones among `points`.
pub(crate) fn bounds<const D: usize>(
    points: impl Iterator<Item = Point<D>>,
) -> Option<[Point<D>; 2]> {
    Point::bounds(points.filter(|point| point.is_finite()))
}
