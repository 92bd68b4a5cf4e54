//! Results as JSON, with a curve to a line. The records here borrow from the outcome, so nothing is copied.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::Point;
use crate::choice::NamedChoice;
use crate::divide::trees::Tree;
use crate::formats::{WriteOptions, written_solutions};
use crate::interpolate::Typo;
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::job::details::Detail;
use crate::job::{Answer, CurveOutcome, Outcome, Statistics};

pub(crate) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"{\"units\":")?;
    serde_json::to_writer(&mut *out, &outcome.units)?;
    out.write_all(b",\"curves\":[")?;
    for (position, curve) in outcome.curves.iter().enumerate() {
        out.write_all(if position == 0 { b"\n" } else { b",\n" })?;
        let body = body(curve, options);
        let record = Record {
            curve: curve.index + 1,
            name: &curve.name,
            body,
            warnings: &curve.warnings,
        };
        serde_json::to_writer(&mut *out, &record)?;
    }
    out.write_all(b"\n]}\n")
}

#[derive(Serialize)]
struct Record<'a> {
    curve: usize,
    name: &'a str,
    #[serde(flatten)]
    body: Body<'a>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    warnings: &'a [String],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    Failed {
        error: &'a str,
    },
    Info {
        r#type: &'a str,
        closed: bool,
        length: f64,
        bounds: Points<'a>,
        points: Points<'a>,
    },
    Divide {
        closed: bool,
        method: &'a str,
        complete: bool,
        iterations: usize,
        remainder: Option<f64>,
        solutions: Vec<Solution<'a>>,
    },
    Flatten {
        closed: bool,
        tolerance: f64,
        samples: Option<usize>,
        statistics: Statistics,
        t: &'a [f64],
        points: Points<'a>,
        errors: &'a [f64],
        #[serde(skip_serializing_if = "Option::is_none")]
        details: Option<Details<'a>>,
    },
    Length {
        length: f64,
        method: &'a str,
        tolerance: f64,
        evaluations: usize,
        chords: Option<usize>,
    },
    Interpolate {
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
    },
    Trees {
        radius: f64,
        branches: [usize; 2],
        residual: Option<f64>,
        best: Option<[usize; 2]>,
        forward: Nodes<'a>,
        backward: Nodes<'a>,
    },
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

struct Nodes<'a> {
    tree: &'a Tree,
    dimension: usize,
}

impl Serialize for Nodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Node<'a> {
            t: f64,
            point: &'a [f64],
            parent: Option<usize>,
        }
        let nodes = self.tree.nodes.iter();
        serializer.collect_seq(nodes.map(|node| Node {
            t: node.t,
            point: &node.point.0[..self.dimension],
            parent: node.parent,
        }))
    }
}

#[derive(Serialize)]
struct Solution<'a> {
    chord: f64,
    deviation: Option<f64>,
    t: &'a [f64],
    points: Points<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    details: Option<Details<'a>>,
}

struct Details<'a> {
    details: &'a [Detail],
    dimension: usize,
}

impl Serialize for Details<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record<'a> {
            tangent: &'a [f64],
            curvature: Option<f64>,
            turn_degrees: Option<f64>,
        }
        serializer.collect_seq(self.details.iter().map(|detail| Record {
            tangent: &detail.tangent.0[..self.dimension],
            curvature: detail.curvature,
            turn_degrees: detail.turn.map(f64::to_degrees),
        }))
    }
}

/// Points with only as many coordinates as their curve has.
struct Points<'a> {
    points: &'a [Point<3>],
    dimension: usize,
}

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.points.iter().map(|point| &point.0[..self.dimension]))
    }
}

fn body<'a>(curve: &'a CurveOutcome, options: &WriteOptions) -> Body<'a> {
    let details = |details| {
        options.details.then_some(Details {
            details,
            dimension: curve.dimension,
        })
    };
    let points = |points| Points {
        points,
        dimension: curve.dimension,
    };
    match &curve.answer {
        Err(error) => Body::Failed { error },
        Ok(Answer::Info(info)) => Body::Info {
            r#type: info.kind,
            closed: curve.closed,
            length: info.length,
            bounds: points(&info.bounds),
            points: points(&info.points),
        },
        Ok(Answer::Flatten(flattening)) => Body::Flatten {
            closed: curve.closed,
            tolerance: flattening.tolerance,
            samples: flattening.samples,
            statistics: flattening.statistics,
            t: &flattening.t,
            points: points(&flattening.points),
            errors: &flattening.errors,
            details: details(&flattening.details),
        },
        Ok(Answer::Length(found)) => Body::Length {
            length: found.length.value,
            method: found.method.name(),
            tolerance: found.length.tolerance,
            evaluations: found.length.evaluations,
            chords: found.length.chords,
        },
        Ok(Answer::Interpolate(found)) => Body::Interpolate {
            closed: curve.closed,
            tolerance: found.tolerance,
            extrema: found.fit.extrema,
            inflections: found.fit.inflections,
            error_bound: found.fit.error_bound,
            moved: found.fit.moved,
            typos: &found.typos,
            nodes: &found.fit.nodes,
            contour: found
                .contour
                .as_deref()
                .map(|contour| DrawnContour::new(contour, found.added_extrema())),
        },
        Ok(Answer::Trees(trees)) => Body::Trees {
            radius: trees.radius,
            branches: [trees.forward.leaves.len(), trees.backward.leaves.len()],
            residual: trees.residual,
            best: trees.best,
            forward: Nodes {
                tree: &trees.forward,
                dimension: curve.dimension,
            },
            backward: Nodes {
                tree: &trees.backward,
                dimension: curve.dimension,
            },
        },
        Ok(Answer::Divide(division)) => Body::Divide {
            closed: curve.closed,
            method: division.method,
            complete: division.complete,
            iterations: division.iterations,
            remainder: division.remainder,
            solutions: written_solutions(division)
                .map(|(_, solution)| Solution {
                    chord: solution.chord,
                    deviation: solution.deviation,
                    t: &solution.t,
                    points: points(&solution.points),
                    details: details(&solution.details),
                })
                .collect(),
        },
    }
}
