//! The commands of a path's `d`.

use svgtypes::{Error, PathParser, PathSegment as Command};

use super::arc::Arc;
use super::limits::Budget;
use super::outline::Pen;
use crate::Point;
use crate::document::Fault;

/// Draws `data` as far as it is valid, as SVG requires. Gives the number of characters before a fault.
pub(super) fn draw(data: &str, pen: &mut Pen, pieces: &mut Budget) -> Result<Option<usize>, Fault> {
    // The last control point of the command before, if that was a cubic or a quadratic.
    let (mut cubic, mut quadratic) = (None, None);
    for command in PathParser::from(data) {
        let command = match command {
            Ok(command) => command,
            Err(error) => return Ok(Some(fault(&error, data))),
        };
        pieces.spend(1)?;
        let at = pen.at();
        let place = |abs: bool, x: f64, y: f64| {
            if abs {
                Point([x, y])
            } else {
                at + Point([x, y])
            }
        };
        let [after_cubic, after_quadratic] = [cubic.take(), quadratic.take()]
            .map(|control: Option<Point<2>>| control.map_or(at, |c| at + (at - c)));
        match command {
            Command::MoveTo { abs, x, y } => pen.move_to(place(abs, x, y)),
            Command::LineTo { abs, x, y } => pen.line_to(place(abs, x, y)),
            Command::HorizontalLineTo { abs, x } => {
                pen.line_to(Point([place(abs, x, 0.0)[0], at[1]]))
            }
            Command::VerticalLineTo { abs, y } => {
                pen.line_to(Point([at[0], place(abs, 0.0, y)[1]]))
            }
            Command::CurveTo {
                abs,
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => {
                pen.bezier_to(
                    &[place(abs, x1, y1), *cubic.insert(place(abs, x2, y2))],
                    place(abs, x, y),
                );
            }
            Command::SmoothCurveTo { abs, x2, y2, x, y } => {
                pen.bezier_to(
                    &[after_cubic, *cubic.insert(place(abs, x2, y2))],
                    place(abs, x, y),
                );
            }
            Command::Quadratic { abs, x1, y1, x, y } => {
                pen.bezier_to(&[*quadratic.insert(place(abs, x1, y1))], place(abs, x, y));
            }
            Command::SmoothQuadratic { abs, x, y } => {
                pen.bezier_to(&[*quadratic.insert(after_quadratic)], place(abs, x, y));
            }
            Command::EllipticalArc {
                abs,
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
            } => {
                let arc = Arc {
                    radii: [rx, ry],
                    degrees: x_axis_rotation,
                    large: large_arc,
                    positive: sweep,
                };
                arc.draw(pen, place(abs, x, y));
            }
            Command::ClosePath { .. } => pen.close(),
        }
    }
    Ok(None)
}

/// The number of characters of `data` before the place of `error`.
pub(super) fn fault(error: &Error, data: &str) -> usize {
    match error {
        Error::UnexpectedData(at) | Error::InvalidNumber(at) => at.saturating_sub(1),
        _ => data.chars().count(),
    }
}
