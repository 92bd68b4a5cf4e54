//! A drawing as an R2000 DXF file, in ASCII.

mod entities;
mod frame;
mod layers;
mod outline;
mod tags;
#[cfg(test)]
mod tests;

use std::io::Write;

use entities::Pen;
use frame::Frame;
use layers::Layers;
use tags::{Handle, Tags};

use super::drawing::{Drawing, Figure};
use crate::Point;
use crate::formats::units::Unit;
use crate::formats::write::error::WriteError;
use crate::formats::write::options::WriteOptions;

/// The values of `$INSUNITS` for inches and the units made of them.
const IMPERIAL: [u8; 10] = [1, 2, 3, 8, 9, 10, 21, 22, 23, 24];

pub(crate) fn write(
    drawing: &Drawing,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (mut layers, mut plans) = (Layers::default(), Vec::new());
    let mut bounds: Option<[Point<3>; 2]> = None;
    for figure in &drawing.figures {
        bounds = Point::bounds(figure.extremes()?.chain(bounds.into_iter().flatten()));
        let lines = if options.lines_only {
            figure.contour_lines(figure.slack())?
        } else {
            Vec::new()
        };
        let only_holes = figure.hole.is_some() && figure.polylines.is_empty();
        let suffix = match figure {
            Figure {
                undivided: true, ..
            } => " outline",
            Figure { of_parts: true, .. } => " parts",
            _ => "",
        };
        let own = [
            (!only_holes, suffix),
            (figure.hole.is_some(), " holes"),
            (!figure.dots().is_empty(), " points"),
            (!figure.numbers.is_empty(), " numbers"),
        ];
        // A layer that would be empty is not made, and nothing asks for its name.
        let own = own.map(|(used, suffix)| {
            if used {
                layers.add(figure.name, suffix)
            } else {
                String::new()
            }
        });
        plans.push((figure, lines, own));
    }
    let units = drawing.unit.map_or(0, Unit::dxf_code);
    let handles = frame::HANDLES
        + layers.names.len()
        + drawing.figures.iter().map(most_handles).sum::<usize>();
    let frame = Frame {
        units,
        metric: !IMPERIAL.contains(&units),
        bounds: bounds.unwrap_or_default(),
        layers: &layers.names,
        seed: Handle(handles),
    };

    let tags = &mut Tags::new(out, frame::FIRST_FREE);
    frame.open(tags)?;
    for (figure, lines, [layer, of_holes, of_points, of_numbers]) in &plans {
        let mut pen = Pen {
            tags,
            layer,
            elevation: figure.elevation,
        };
        for polyline in &figure.polylines {
            pen.polyline(&polyline.points, polyline.closed, figure.dimension == 3)?;
        }
        if !lines.is_empty() {
            pen.polyline(lines, figure.closed, false)?;
        } else if let Some(contour) = figure.contour {
            pen.contour(&contour.form, figure.closed)?;
        }
        if let Some(outline) = figure.outline {
            pen.outline(outline, figure.closed)?;
        }
        pen.layer = of_holes;
        figure
            .holes()
            .try_for_each(|(centre, radius)| pen.hole(centre, radius))?;
        pen.layer = of_points;
        figure
            .dots()
            .iter()
            .try_for_each(|point| pen.point(*point))?;
        pen.layer = of_numbers;
        figure
            .numbers
            .iter()
            .try_for_each(|number| pen.number(number))?;
    }
    Ok(frame.close(tags)?)
}

/// The header names a handle above all others before any entity is written.
fn most_handles(figure: &Figure) -> usize {
    let of_polylines: usize = figure
        .polylines
        .iter()
        .map(|polyline| polyline.points.len() + 2)
        .sum();
    let of_outline = figure
        .outline
        .map_or(0, |outline| outline.segments.len() + 3);
    of_polylines
        + of_outline
        + figure.markers.len()
        + figure.numbers.len()
        + figure.contour.map_or(0, |contour| contour.count())
}
