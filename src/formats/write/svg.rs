//! Results as SVG at true size, mirrored back so that they lie over the drawing that they came from.

use std::f64::consts::TAU;
use std::io::Write;

use super::conic::Conic;
use super::drawing::{Drawing, Figure, PartNumber, Polyline};
use super::error::WriteError;
use super::options::WriteOptions;
use super::svg_page;
use super::svg_pen::{Pen, Step};
use crate::Point;
use crate::curve::{Curve, Span};
use crate::document::Segment;
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::job::{self, outline::plane_piece};
use crate::number::significant;

/// The width of lines, as a share of the page's longer side: about a pixel and a half on a screen.
const LINE_WIDTH: f64 = 0.0015;
/// A line is at most this share of a hole's diameter or of a number's height.
const DETAIL_LINE: f64 = 0.12;
/// The diameter of a dot, in line widths.
const DOT_WIDTH: f64 = 4.0;
/// SVG finds an arc's centre from its ends and radii, which is ill-conditioned near half a turn.
const MAX_SWEEP: f64 = TAU / 3.0;
/// An arc of less sweep is within about 10⁻⁹ of its chord's length from that chord.
const STRAIGHT_SWEEP: f64 = 1e-8;
/// Each halving cuts a cubic's error about 16 times, so after these only rounding is left.
const MAX_HALVINGS: u32 = 10;

/// A contour or a curve, ready to write.
struct Outline {
    steps: Vec<Step>,
    bounds: [Point<2>; 2],
}

pub(crate) fn write(
    drawing: &Drawing,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let outline_of = |figure: &Figure| {
        figure
            .contour
            .map(|contour| outline(figure, contour, options))
            .or_else(|| figure.outline.map(|curve| curve_itself(figure, curve)))
            .transpose()
    };
    let outlines = drawing
        .figures
        .iter()
        .map(outline_of)
        .collect::<Result<Vec<_>, _>>()?;
    let svg_page::Layout { page, mirror } = svg_page::choose(drawing, bounds(drawing, &outlines));
    let line = LINE_WIDTH * page.size[0].max(page.size[1]);
    let details = drawing.figures.iter().filter_map(Figure::finest_detail);
    let line = details.fold(line, |line, detail| line.min(DETAIL_LINE * detail));
    let [line, dot] = [line, DOT_WIDTH * line].map(|width| significant(width, 2));
    let stroke = |colour: &str, width: &str| {
        let style = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;
        format!(r#"{style} stroke="{colour}" stroke-width="{width}""#)
    };

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    svg_page::write_root(&page, drawing.unit, out)?;
    let mut pen = Pen { out, mirror };
    let (figures, black) = (&drawing.figures, stroke("black", &line));
    // A cutter's program tells layers apart by their colours, and cuts them in this order.
    let holed = figures.iter().filter(|figure| figure.hole.is_some());
    pen.group("holes", &stroke("blue", &line), holed, Pen::holes)?;
    let mut groups = [
        ("curves", Vec::new()),
        ("parts", Vec::new()),
        ("outline", Vec::new()),
    ];
    for (figure, outline) in figures.iter().zip(outlines) {
        if outline.is_some() || !figure.polylines.is_empty() {
            let group = usize::from(figure.of_parts) + 2 * usize::from(figure.undivided);
            groups[group].1.push((figure, outline));
        }
    }
    let is_alone = groups[..2].iter().all(|(_, members)| members.is_empty());
    for (id, members) in groups {
        let style = if id == "outline" && !is_alone {
            &stroke("green", &line)
        } else {
            &black
        };
        pen.group(id, style, members, |pen, (figure, outline)| {
            for Polyline { points, closed } in &figure.polylines {
                pen.path(figure.name, lines(points, *closed), *closed)?;
            }
            outline.map_or(Ok(()), |outline| {
                pen.path(figure.name, outline.steps, figure.closed)
            })
        })?;
    }
    let dots = figures
        .iter()
        .map(Figure::dots)
        .filter(|dots| !dots.is_empty());
    pen.group("points", &stroke("red", &dot), dots, Pen::dots)?;
    let numbers = figures.iter().flat_map(|figure| &figure.numbers);
    let lettering = r#"fill="red" font-family="sans-serif" text-anchor="middle""#;
    pen.group("numbers", lettering, numbers, Pen::number)?;
    Ok(writeln!(pen.out, "</svg>")?)
}

/// The box around all that is drawn, seen from above.
fn bounds(drawing: &Drawing, outlines: &[Option<Outline>]) -> [Point<2>; 2] {
    let polylines = drawing.figures.iter().flat_map(|figure| &figure.polylines);
    let numbers = drawing.figures.iter().flat_map(|figure| &figure.numbers);
    let points = polylines
        .flat_map(|polyline| polyline.points.iter())
        .copied()
        .chain(drawing.figures.iter().flat_map(Figure::hole_extremes))
        .chain(numbers.flat_map(PartNumber::extremes))
        .map(|point| point.resized::<2>());
    let points = points.chain(outlines.iter().flatten().flat_map(|outline| outline.bounds));
    Point::bounds(points).unwrap_or_default()
}

fn outline(
    figure: &Figure,
    contour: &Contour,
    options: &WriteOptions,
) -> Result<Outline, WriteError> {
    let shape = contour
        .to_curve()
        .map_err(|error| figure.refusal(error.to_string()))?;
    let mut steps = Vec::new();
    match &contour.form {
        _ if options.lines_only => {
            steps.extend(lines(&figure.contour_lines(figure.slack())?, figure.closed))
        }
        Form::Pieces { start, pieces } => {
            steps.push(Step::Move(*start));
            pieces
                .iter()
                .fold(*start, |from, piece| add_piece(from, *piece, &mut steps));
        }
        Form::Spline(_) => {
            let allowed = figure.slack().max(shape.coordinate_epsilon());
            steps.push(Step::Move(shape.point(shape.domain()[0])));
            let mut add = |cubic: [Point<2>; 3]| {
                steps.push(Step::Cubic(cubic.map(|point| shape.to_world(point))))
            };
            shape
                .spans()
                .iter()
                .for_each(|span| cubics(span, allowed, MAX_HALVINGS, &mut add));
        }
    }
    Ok(Outline {
        steps,
        bounds: shape.bounds(),
    })
}

fn curve_itself(figure: &Figure, curve: &job::outline::Outline) -> Result<Outline, WriteError> {
    let mut steps = vec![Step::Move(curve.start.resized())];
    for (from, segment) in curve.legs() {
        if let Some(piece) = plane_piece(from, segment) {
            add_piece(from.resized(), piece, &mut steps);
            continue;
        }
        let points: Vec<Point<2>> = segment.points().map(|point| point.resized()).collect();
        steps.push(match (segment, &points[..]) {
            (Segment::Bezier { weights: None, .. }, &[a, b]) => Step::Quadratic([a, b]),
            (Segment::Bezier { weights: None, .. }, &[a, b, c]) => Step::Cubic([a, b, c]),
            _ => return Err(figure.refusal("it has a piece that SVG cannot hold")),
        });
    }
    // The command that closes the path draws its last line.
    steps.pop_if(|last| figure.closed && matches!(last, Step::Line(_)));
    Ok(Outline {
        steps,
        bounds: curve.bounds.map(Point::resized),
    })
}

/// A closed polyline's last point is left to the command that closes the path.
fn lines(points: &[Point<3>], closed: bool) -> impl Iterator<Item = Step> {
    let corners = points[..points.len() - usize::from(closed)]
        .iter()
        .map(|point| point.resized());
    corners.enumerate().map(|(i, point)| {
        if i == 0 {
            Step::Move(point)
        } else {
            Step::Line(point)
        }
    })
}

/// Returns the piece's end.
fn add_piece(from: Point<2>, piece: Piece, steps: &mut Vec<Step>) -> Point<2> {
    let (via, to, sweep) = match piece {
        Piece::Arc { via, to, sweep } | Piece::Ellipse { via, to, sweep }
            if sweep.abs() > STRAIGHT_SWEEP =>
        {
            (via, to, sweep)
        }
        Piece::Line { to } | Piece::Arc { to, .. } | Piece::Ellipse { to, .. } => {
            steps.push(Step::Line(to));
            return to;
        }
    };
    let half = sweep.abs() / 2.0;
    let conic @ Conic { u, v } = Conic::new([from, via, to], half);
    let (radii, tilt) = match piece {
        Piece::Ellipse { .. } => {
            let [major, minor] = conic.axes();
            ([major.length(), minor.length()], major[1].atan2(major[0]))
        }
        _ => (
            [if half < MAX_SWEEP {
                v.length()
            } else {
                u.length()
            }; 2],
            0.0,
        ),
    };
    let parts = (sweep.abs() / MAX_SWEEP).ceil();
    let between = (1..parts as u8).map(|part| {
        let (sin, cos) = (half * (2.0 * f64::from(part) / parts - 1.0)).sin_cos();
        via + u * (cos - 1.0) + v * sin
    });
    steps.extend(between.chain([to]).map(|to| Step::Arc {
        radii,
        tilt,
        left: sweep > 0.0,
        to,
    }));
    to
}

/// Visits cubics, less their first points, that are within `allowed` of a polynomial span and share its tangents.
fn cubics(span: &Span<2>, allowed: f64, halvings: u32, visit: &mut impl FnMut([Point<2>; 3])) {
    let [[from, leaving], [_, arriving]] = [0.0, 1.0].map(|u| span.point_and_derivative(u));
    let to = span.ends()[1];
    let cubic = [from + leaving / 3.0, to - arriving / 3.0, to];
    // Two curves of one degree are no further apart than their control points.
    let mut raised = [&[from][..], &cubic].concat();
    while raised.len() < span.points.len() {
        let count = raised.len();
        let inner = (1..count).map(|i| raised[i].lerp(raised[i - 1], i as f64 / count as f64));
        raised = std::iter::once(from).chain(inner).chain([to]).collect();
    }
    if halvings == 0
        || span.degree() <= 3
        || raised
            .iter()
            .zip(&span.points)
            .all(|(a, b)| a.distance(*b) <= allowed)
    {
        return visit(cubic);
    }
    for half in [[0.0, 0.5], [0.5, 1.0]] {
        cubics(&span.part(half), allowed, halvings - 1, visit);
    }
}
