//! How an interpolated series is written.

use std::io;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::details::comes_round;
use super::interpolate::Interpolated;
use super::record::RecordStyle;
use super::report::{Cell, Contents, Geometry, Polyline, Report, Rows};
use super::scale::Scale;
use crate::Point;
use crate::interpolate::Typo;
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::number::{counted, counted_as, short};

impl Report for Interpolated {
    const CONTENTS: Contents = Contents {
        columns: &["given", "point", "angle", "curvature"],
        points: true,
        details: false,
        drawing: true,
        curves: false,
    };

    fn point_count(&self) -> usize {
        self.fit.nodes.len()
    }

    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        for (index, node) in self.fit.nodes.iter().enumerate() {
            let cells = [
                Cell::Flag(node.given.is_some()),
                Cell::Count(index),
                Cell::Number(node.angle),
                Cell::Number(node.curvature),
            ];
            rows.row(&cells, Some(&node.point.resized()), None)?;
        }
        Ok(())
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a> {
            closed: bool,
            tolerance: f64,
            extrema: usize,
            inflections: usize,
            error_bound: f64,
            moved: f64,
            #[serde(serialize_with = "suspected_typos")]
            typos: &'a [Typo],
            #[serde(serialize_with = "fitted_nodes")]
            nodes: &'a [crate::interpolate::Node],
            #[serde(skip_serializing_if = "Option::is_none")]
            contour: Option<DrawnContour<'a>>,
        }
        Record {
            closed: style.closed,
            tolerance: self.tolerance,
            extrema: self.fit.extrema,
            inflections: self.fit.inflections,
            error_bound: self.fit.error_bound,
            moved: self.fit.moved,
            typos: &self.typos,
            nodes: &self.fit.nodes,
            contour: self
                .contour
                .as_deref()
                .map(|contour| DrawnContour::new(contour, self.added_extrema())),
        }
    }

    fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
        let nodes = self.fit.nodes.iter();
        let given = nodes.clone().filter(|node| node.given.is_some());
        let mut markers: Vec<Point<3>> = given.map(|node| node.point.resized()).collect();
        // A corner is two nodes at one point.
        markers.dedup();
        if closed && comes_round(&markers) {
            markers.pop();
        }
        let mut geometry = Geometry {
            markers,
            contour: self.contour.as_deref(),
            ..Geometry::default()
        };
        if self.contour.is_some() {
            geometry.tolerance = self.tolerance;
        } else {
            let mut points: Vec<Point<3>> = nodes.map(|node| node.point.resized()).collect();
            points.dedup();
            geometry.polylines.push(Polyline::on_curve(points, closed));
        }
        Some(geometry)
    }

    fn scale(&mut self, scale: &Scale) {
        let fit = Arc::make_mut(&mut self.fit);
        scale.lengths([&mut self.tolerance, &mut fit.error_bound, &mut fit.moved]);
        scale.points(fit.nodes.iter_mut().map(|node| &mut node.point));
        scale.curvatures(fit.nodes.iter_mut().map(|node| &mut node.curvature));
        scale.points(
            self.typos
                .iter_mut()
                .flat_map(|typo| [&mut typo.given, &mut typo.suggested]),
        );
        if let Some(contour) = &mut self.contour {
            scale.contour(Arc::make_mut(contour));
        }
    }

    fn summary(fits: &[&Self], unit: &str) -> String {
        let total = |count: fn(&Interpolated) -> usize| fits.iter().map(|found| count(found)).sum();
        let most = |length: fn(&Interpolated) -> f64| {
            fits.iter().map(|found| length(found)).fold(0.0, f64::max)
        };
        let extrema = |count: usize| counted_as(count, ["extremum", "extrema"]);
        let mut text = format!(
            "{}, {}, {}, error bound {}{unit}",
            counted(total(|found| found.fit.nodes.len()), "node"),
            extrema(total(|found| found.fit.extrema)),
            counted(total(|found| found.fit.inflections), "inflection"),
            short(most(|found| found.fit.error_bound)),
        );
        if let moved @ f64::MIN_POSITIVE.. = most(|found| found.fit.moved) {
            text += &format!(", points moved up to {}{unit}", short(moved));
        }
        if let pieces @ 1.. =
            total(|found| found.contour.as_ref().map_or(0, |contour| contour.count()))
        {
            text += &format!(
                "; contour of {} with {} ({} added), within {}{unit}",
                counted(pieces, "piece"),
                extrema(total(|found| found
                    .contour
                    .as_ref()
                    .map_or(0, |contour| contour.extrema))),
                total(Interpolated::added_extrema),
                short(most(|found| found
                    .contour
                    .as_ref()
                    .map_or(0.0, |contour| contour.distance))),
            );
        }
        text
    }

    fn input_warnings(&self) -> Vec<String> {
        self.typos.iter().map(ToString::to_string).collect()
    }
}

fn fitted_nodes<S: Serializer>(
    nodes: &[crate::interpolate::Node],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Node {
        point: Point<2>,
        angle: f64,
        curvature: f64,
        given: bool,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        extremum: bool,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        inflection: bool,
    }
    serializer.collect_seq(nodes.iter().map(|node| Node {
        point: node.point,
        angle: node.angle,
        curvature: node.curvature,
        given: node.given.is_some(),
        extremum: node.extremum,
        inflection: node.inflection,
    }))
}

fn suspected_typos<S: Serializer>(typos: &[Typo], serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Record {
        point: usize,
        given: Point<2>,
        suggested: Point<2>,
    }
    let record = |typo: &Typo| Record {
        point: typo.point + 1,
        given: typo.given,
        suggested: typo.suggested,
    };
    serializer.collect_seq(typos.iter().map(record))
}

#[derive(Serialize)]
struct DrawnContour<'a> {
    distance: f64,
    extrema: usize,
    added_extrema: usize,
    #[serde(flatten)]
    form: DrawnForm<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum DrawnForm<'a> {
    Pieces {
        start: Point<2>,
        pieces: &'a [Piece],
    },
    Spline {
        degree: usize,
        knots: &'a [f64],
        points: &'a [Point<2>],
    },
}

impl<'a> DrawnContour<'a> {
    fn new(contour: &'a Contour, added_extrema: usize) -> Self {
        let form = match &contour.form {
            Form::Pieces { start, pieces } => DrawnForm::Pieces {
                start: *start,
                pieces,
            },
            Form::Spline(spline) => DrawnForm::Spline {
                degree: spline.degree,
                knots: &spline.knots,
                points: &spline.points,
            },
        };
        Self {
            distance: contour.distance,
            extrema: contour.extrema,
            added_extrema,
            form,
        }
    }
}
