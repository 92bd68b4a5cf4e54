//! Polylines, points and contours as entities in model space.

use std::f64::consts::{PI, TAU};
use std::io;

use super::frame::MODEL_SPACE;
use super::tags::Tags;
use crate::Point;
use crate::formats::write::conic::Conic;
use crate::formats::write::drawing::PartNumber;
use crate::interpolate::contour::{Form, Piece};

/// AutoCAD refuses an ellipse whose axes have a ratio under 1e-6, and one near that has lost its digits.
const LEAST_RATIO: f64 = 1e-4;

/// Writes entities on one layer.
pub(super) struct Pen<'a, 'b> {
    pub tags: &'a mut Tags<'b>,
    pub layer: &'a str,
    /// The z of a polyline in the plane.
    pub elevation: f64,
}

impl Pen<'_, '_> {
    pub fn point(&mut self, point: Point<3>) -> io::Result<()> {
        self.begin("POINT", "AcDbPoint")?;
        self.tags.point(10, point)
    }

    /// It is blue, since a cutter's program tells layers apart by their colours.
    pub fn hole(&mut self, centre: Point<3>, radius: f64) -> io::Result<()> {
        self.tags.entity("CIRCLE", MODEL_SPACE, self.layer)?;
        self.tags.fixed("62=5 100=AcDbCircle")?;
        self.tags.point(10, centre)?;
        self.tags.real(40, radius)
    }

    /// It is red, and centred both ways on its second point. The first is where it begins, for readers that know no other.
    pub fn number(&mut self, number: &PartNumber) -> io::Result<()> {
        self.tags.entity("TEXT", MODEL_SPACE, self.layer)?;
        self.tags.fixed("62=1 100=AcDbText")?;
        self.tags.point(10, number.extremes()[0])?;
        self.tags.real(40, number.height)?;
        self.tags.put(1, number.number)?;
        self.tags.put(72, 1)?;
        self.tags.point(11, number.centre)?;
        self.tags.fixed("100=AcDbText 73=2")
    }

    /// If it is closed, the last point repeats the first.
    pub fn polyline(&mut self, points: &[Point<3>], closed: bool, spatial: bool) -> io::Result<()> {
        let closed = closed && points.len() > 2;
        let points = &points[..points.len() - usize::from(closed)];
        if !spatial {
            return self.light_polyline(points.iter().map(|point| (point.resized(), 0.0)), closed);
        }
        let owner = self.tags.entity("POLYLINE", MODEL_SPACE, self.layer)?;
        self.tags.fixed("100=AcDb3dPolyline 66=1 10=0 20=0 30=0")?;
        self.tags.put(70, 8 + u8::from(closed))?;
        for point in points {
            self.tags.entity("VERTEX", owner, self.layer)?;
            self.tags.fixed("100=AcDbVertex 100=AcDb3dPolylineVertex")?;
            self.tags.point(10, *point)?;
            self.tags.put(70, 32)?;
        }
        self.tags.entity("SEQEND", owner, self.layer).map(drop)
    }

    pub fn contour(&mut self, form: &Form, closed: bool) -> io::Result<()> {
        let (start, pieces) = match form {
            Form::Spline(spline) => {
                return self.spline(spline.degree, &spline.knots, &spline.points, &[]);
            }
            Form::Pieces { start, pieces } => (*start, pieces),
        };
        // The lines and circular arcs since the last ellipse: each vertex, with the bulge that leaves it.
        let (mut run, mut from, mut whole) = (Vec::new(), start, true);
        for piece in pieces {
            from = match *piece {
                Piece::Line { to } => {
                    run.push((from, 0.0));
                    to
                }
                // Near a full turn a bulge grows without bound.
                Piece::Arc { via, to, sweep } if sweep.abs() > PI => {
                    run.extend([from, via].map(|point| (point, (sweep / 8.0).tan())));
                    to
                }
                Piece::Arc { to, sweep, .. } => {
                    run.push((from, (sweep / 4.0).tan()));
                    to
                }
                Piece::Ellipse { via, to, sweep } => {
                    self.open_run(&mut run, from)?;
                    self.ellipse([from, via, to], 0.5 * sweep.abs())?;
                    whole = false;
                    to
                }
            };
        }
        if closed && whole {
            self.light_polyline(run.into_iter(), true)
        } else {
            self.open_run(&mut run, from)
        }
    }

    pub fn begin(&mut self, kind: &str, class: &str) -> io::Result<()> {
        self.tags.entity(kind, MODEL_SPACE, self.layer)?;
        self.tags.put(100, class)
    }

    fn open_run(&mut self, run: &mut Vec<(Point<2>, f64)>, end: Point<2>) -> io::Result<()> {
        if run.is_empty() {
            return Ok(());
        }
        run.push((end, 0.0));
        self.light_polyline(run.drain(..), false)
    }

    fn light_polyline(
        &mut self,
        vertices: impl ExactSizeIterator<Item = (Point<2>, f64)>,
        closed: bool,
    ) -> io::Result<()> {
        self.begin("LWPOLYLINE", "AcDbPolyline")?;
        self.tags.put(90, vertices.len())?;
        self.tags.put(70, u8::from(closed))?;
        if self.elevation != 0.0 {
            self.tags.real(38, self.elevation)?;
        }
        for (point, bulge) in vertices {
            self.tags.point(10, point)?;
            if bulge != 0.0 {
                self.tags.real(42, bulge)?;
            }
        }
        Ok(())
    }

    /// `half` is half the sweep.
    fn ellipse(&mut self, [from, via, to]: [Point<2>; 3], half: f64) -> io::Result<()> {
        let conic = Conic::new([from, via, to], half);
        let (apex, [major, _]) = (conic.apex(), conic.axes());
        let signed_ratio = conic.u.cross(conic.v) / major.dot(major);
        let sound = signed_ratio.abs() >= LEAST_RATIO;
        if !sound && half < 0.5 * PI {
            let (knots, weight) = ([0.0, 0.0, 0.0, 1.0, 1.0, 1.0], half.cos());
            return self.spline(
                2,
                &knots,
                &[from, via + (via - from).lerp(via - to, 0.5) / weight, to],
                &[1.0, weight, 1.0],
            );
        }
        // An arc to the right is written from its end: many programs misread a normal that points down.
        let middle = if signed_ratio > 0.0 { -apex } else { apex };
        let range = [middle - half, middle + half].map(|angle| angle.rem_euclid(TAU));
        self.ellipse_entity(via - conic.u, major, signed_ratio.abs().min(1.0), range)
    }

    /// `range` is in the eccentric angle, anticlockwise from `major`.
    pub fn ellipse_entity(
        &mut self,
        centre: Point<2>,
        major: Point<2>,
        ratio: f64,
        range: [f64; 2],
    ) -> io::Result<()> {
        self.begin("ELLIPSE", "AcDbEllipse")?;
        self.tags.point(10, centre.resized::<3>())?;
        self.tags.point(11, major.resized::<3>())?;
        self.tags.fixed("210=0 220=0 230=1")?;
        self.tags.real(40, ratio)?;
        self.tags.real(41, range[0])?;
        self.tags.real(42, range[1])
    }

    pub fn spline<const D: usize>(
        &mut self,
        degree: usize,
        knots: &[f64],
        points: &[Point<D>],
        weights: &[f64],
    ) -> io::Result<()> {
        self.begin("SPLINE", "AcDbSpline")?;
        let planar = points.iter().all(|point| point.resized::<3>()[2] == 0.0);
        if planar {
            self.tags.fixed("210=0 220=0 230=1")?;
        }
        // 8 is planar, and 4 rational. The flag for closed is left off, since readers take it for periodic.
        self.tags
            .put(70, 8 * u8::from(planar) + 4 * u8::from(!weights.is_empty()))?;
        self.tags.put(71, degree)?;
        self.tags.put(72, knots.len())?;
        self.tags.put(73, points.len())?;
        self.tags.fixed("74=0 42=1e-12 43=1e-12")?;
        knots
            .iter()
            .try_for_each(|knot| self.tags.real(40, *knot))?;
        weights
            .iter()
            .try_for_each(|weight| self.tags.real(41, *weight))?;
        points
            .iter()
            .try_for_each(|point| self.tags.point(10, point.resized::<3>()))
    }
}
