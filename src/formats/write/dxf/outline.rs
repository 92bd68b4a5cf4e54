//! A curve itself as one entity, so that it stays one curve: the simplest that holds it exactly.

use std::f64::consts::TAU;
use std::io;

use super::entities::Pen;
use crate::Point;
use crate::document::Segment;
use crate::formats::write::conic::Conic;
use crate::interpolate::contour::{Form, Piece};
use crate::job::outline::{Outline, plane_piece};

/// Arcs whose centres and radii agree to this share of the radius lie on one ellipse, but for rounding.
const SAME: f64 = 1e-10;
/// The centre of an arc of fewer radians is too far away to give its ends back exactly.
const LEAST_SWEEP: f64 = 1e-3;

impl Pen<'_, '_> {
    pub fn outline(&mut self, outline: &Outline, closed: bool) -> io::Result<()> {
        let flat = outline.bounds.iter().all(|corner| corner[2] == 0.0);
        if let Some(spline) = &outline.spline {
            return self.spline(
                spline.degree,
                &spline.knots,
                &spline.points,
                &spline.weights,
            );
        }
        if let [Segment::Line { to }] = outline.segments[..] {
            self.begin("LINE", "AcDbLine")?;
            self.tags.point(10, outline.start)?;
            return self.tags.point(11, to);
        }
        if outline.degree() == 1 {
            let ends = outline.segments.iter().map(Segment::end);
            let points: Vec<_> = std::iter::once(outline.start).chain(ends).collect();
            return self.polyline(&points, closed, !flat);
        }
        let pieces = outline
            .legs()
            .map(|(from, segment)| plane_piece(from, segment));
        if let Some(pieces) = pieces.collect::<Option<Vec<_>>>().filter(|_| flat) {
            let start = outline.start.resized();
            let circular = !pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Ellipse { .. }));
            // These entities run anticlockwise, and an open curve keeps its direction.
            let arc = EllipticalArc::of(start, &pieces).filter(|arc| closed || arc.sweep > 0.0);
            match arc {
                Some(arc) if circular => return self.circular_arc(&arc, start, closed),
                Some(arc) => return self.elliptical_arc(&arc, start, closed),
                None if circular => return self.contour(&Form::Pieces { start, pieces }, closed),
                None => {}
            }
        }
        let spline = outline.to_spline();
        self.spline(
            spline.degree,
            &spline.knots,
            &spline.points,
            &spline.weights,
        )
    }

    fn circular_arc(
        &mut self,
        arc: &EllipticalArc,
        start: Point<2>,
        closed: bool,
    ) -> io::Result<()> {
        let radius = start - arc.centre;
        self.begin(if closed { "CIRCLE" } else { "ARC" }, "AcDbCircle")?;
        self.tags.point(10, arc.centre.resized::<3>())?;
        self.tags.real(40, radius.length())?;
        if closed {
            return Ok(());
        }
        let from = radius[1].atan2(radius[0]);
        self.tags.put(100, "AcDbArc")?;
        self.tags.real(50, from.to_degrees().rem_euclid(360.0))?;
        self.tags
            .real(51, (from + arc.sweep).to_degrees().rem_euclid(360.0))
    }

    fn elliptical_arc(
        &mut self,
        arc: &EllipticalArc,
        start: Point<2>,
        closed: bool,
    ) -> io::Result<()> {
        let [major, minor] = arc.axes;
        let (ratio, radius) = (
            (minor.length() / major.length()).min(1.0),
            start - arc.centre,
        );
        let from = (major.cross(radius) / ratio).atan2(major.dot(radius));
        let range = if closed {
            [0.0, TAU]
        } else {
            [from, from + arc.sweep].map(|angle| angle.rem_euclid(TAU))
        };
        self.ellipse_entity(arc.centre, major, ratio, range)
    }
}

/// Pieces that run on round one ellipse, at most once.
struct EllipticalArc {
    centre: Point<2>,
    axes: [Point<2>; 2],
    /// Positive to the left.
    sweep: f64,
}

impl EllipticalArc {
    fn of(mut from: Point<2>, pieces: &[Piece]) -> Option<Self> {
        let mut whole: Option<Self> = None;
        for piece in pieces {
            let (Piece::Arc { via, to, sweep } | Piece::Ellipse { via, to, sweep }) = *piece else {
                return None;
            };
            let conic = Conic::new([from, via, to], 0.5 * sweep.abs());
            let arc = Self {
                centre: via - conic.u,
                axes: conic.axes(),
                sweep,
            };
            match &mut whole {
                _ if sweep.abs() < LEAST_SWEEP => return None,
                None => whole = Some(arc),
                Some(whole) if whole.is_continued_by(&arc) => whole.sweep += sweep,
                Some(_) => return None,
            }
            from = to;
        }
        whole.filter(|whole| whole.sweep.abs() <= TAU * (1.0 + SAME))
    }

    /// An ellipse is known by the sum of aaᵀ over its half axes, even where a circle leaves their direction open.
    fn is_continued_by(&self, next: &Self) -> bool {
        let moments = |[a, b]: [Point<2>; 2]| [0, 1].map(|axis| a * a[axis] + b * b[axis]);
        let ([a, b], [c, d]) = (moments(self.axes), moments(next.axes));
        let radius = self.axes[0].length();
        self.sweep * next.sweep > 0.0
            && self.centre.distance(next.centre) <= SAME * radius
            && a.distance(c) + b.distance(d) <= SAME * radius * radius
    }
}
