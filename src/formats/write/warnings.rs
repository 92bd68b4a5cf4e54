//! What a format loses of a result.

use super::format::Format;
use super::options::WriteOptions;
use crate::interpolate::contour::Form;
use crate::job::Outcome;
use crate::message::{Message, Remedy};

/// What `format` loses of `outcome`, for the user to be told.
pub(crate) fn write_warnings(
    outcome: &Outcome,
    format: Format,
    options: &WriteOptions,
) -> Vec<Message> {
    Vec::from_iter(match format {
        Format::Svg => curves_in_space(outcome),
        Format::Dxf if !options.lines_only => high_degree_splines(outcome),
        _ => None,
    })
}

fn curves_in_space(outcome: &Outcome) -> Option<Message> {
    let in_space = outcome.answered().filter(|(curve, _)| curve.dimension == 3);
    let curves = match in_space.count() {
        0 => return None,
        1 => "a curve in space is".to_owned(),
        count => format!("{count} curves in space are"),
    };
    Some(format!("SVG has no z, so {curves} drawn as seen from above").into())
}

fn high_degree_splines(outcome: &Outcome) -> Option<Message> {
    outcome
        .answered()
        .filter_map(|(curve, answer)| answer.drawing(curve.closed)?.contour)
        .any(|contour| matches!(&contour.form, Form::Spline(spline) if spline.degree > 3))
        .then(|| {
            Message::with_remedy(
                "LibreCAD drops splines above degree 3 without a word: ",
                Remedy::UseCubicSpline,
            )
        })
}
