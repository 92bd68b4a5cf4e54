//! What a format loses of a result.

use super::convert::{in_units, unit_warning};
use super::drawing::Drawing;
use super::format::Format;
use super::gcode::nesting::{Held, Nesting};
use super::gcode_options::CutOrder;
use super::holes::first_overlap;
use super::options::WriteOptions;
use super::pdf::font_warnings;
use crate::interpolate::contour::Form;
use crate::job::{Answer, Outcome};
use crate::message::{Message, Remedy};

/// What `format` loses of `outcome`, for the user to be told.
pub(crate) fn write_warnings(
    outcome: &Outcome,
    format: Format,
    options: &WriteOptions,
) -> Vec<Message> {
    let of_format = match format {
        Format::Svg | Format::Pdf => curves_in_space(outcome, format),
        Format::Dxf => high_degree_splines(outcome, options),
        Format::Gcode if options.gcode.order == CutOrder::File => late_hole(outcome),
        _ => None,
    };
    let of_fonts = (format == Format::Pdf).then(|| font_warnings(outcome));
    let of_unit = unit_warning(outcome.units.as_deref(), options);
    let of_holes = format
        .is_drawing()
        .then(|| overlap(outcome, options))
        .flatten();
    of_unit
        .into_iter()
        .chain(of_format)
        .chain(of_holes)
        .chain(of_fonts.into_iter().flatten())
        .collect()
}

/// Its figures are in the file's unit.
fn overlap(outcome: &Outcome, options: &WriteOptions) -> Option<Message> {
    outcome.answered().find(
        |(_, answer)| matches!(answer, Answer::Divide(division) if division.hole.is_some()),
    )?;
    let outcome = in_units(outcome, options).ok()?;
    first_overlap(&Drawing::of(&outcome).figures).map(Message::from)
}

fn late_hole(outcome: &Outcome) -> Option<Message> {
    let figures = Drawing::with_parts(outcome).figures;
    let Held { inner, outer } = Nesting::of(&figures).ok()?.first_late()?;
    let [inner, outer] = [inner, outer].map(|index| match &figures[index] {
        figure if figure.undivided => format!("the outline of curve {}", figure.number),
        figure => format!("curve {}", figure.number),
    });
    Some(Message::with_remedy(
        format!("{inner} lies inside {outer}, and is cut after that has come loose: "),
        Remedy::CutInsideFirst,
    ))
}

fn curves_in_space(outcome: &Outcome, format: Format) -> Option<Message> {
    let in_space = outcome.answered().filter(|(curve, _)| curve.dimension == 3);
    let curves = match in_space.count() {
        0 => return None,
        1 => "a curve in space is".to_owned(),
        count => format!("{count} curves in space are"),
    };
    Some(
        format!(
            "{} has no z, so {curves} drawn as seen from above",
            format.name()
        )
        .into(),
    )
}

fn high_degree_splines(outcome: &Outcome, options: &WriteOptions) -> Option<Message> {
    outcome
        .answered()
        .filter_map(|(curve, answer)| answer.drawing(curve.closed))
        .any(|drawn| {
            let form = drawn
                .contour
                .filter(|_| !options.lines_only)
                .map(|contour| &contour.form);
            matches!(form, Some(Form::Spline(spline)) if spline.degree > 3)
                || drawn.outline.is_some_and(|outline| outline.degree() > 3)
        })
        .then(|| {
            Message::with_remedy(
                "LibreCAD drops splines above degree 3 without a word: ",
                Remedy::UseCubicSpline,
            )
        })
}
