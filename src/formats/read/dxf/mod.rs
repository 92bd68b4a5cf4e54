//! Reads the model space of a DXF drawing, in text or binary, with exact geometry. No other file is ever opened.

mod doubtful_unit;
mod drawing;
mod expand;
mod groups;
mod hatch;
mod names;
mod omissions;
mod placement;
mod record;
mod shapes;
mod spline;
#[cfg(test)]
mod tests;

use encoding_rs::Encoding;

use super::unique_names;
use crate::document::{Document, Entry, Fault, extent, not_drawn_by};
use crate::message::Message;
use drawing::{Drawing, Hatches};

/// Levels of blocks within blocks. Real drawings stay under twenty.
const MAX_DEPTH: usize = 256;
/// Entities take a few hundred bytes each, and points about a hundred, so these two keep a drawing near a gigabyte.
const MAX_ENTITIES: usize = 1_000_000;
const MAX_POINTS: usize = 5_000_000;
/// Heights that differ by this share of a curve's size are the noise that turning a drawing in space leaves behind.
const FLAT: f64 = 1e-9;

/// Whether the bytes start as a DXF file does, or as a DWG file, which [`read`] refuses by name.
pub(crate) fn is_drawing(bytes: &[u8]) -> bool {
    is_dwg(bytes) || bytes.starts_with(groups::SENTINEL) || record::Records::new(bytes).is_ok()
}

fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1', b'0', _, _, 0, ..])
}

/// Reads a curve for each entity, or for each boundary of a hatch if there is nothing else. The warnings count whatever was left out.
pub(crate) fn read(
    bytes: &[u8],
    code_page: Option<&'static Encoding>,
) -> Result<(Document, Vec<Message>), Fault> {
    if is_dwg(bytes) {
        return Err(Fault::new("the file is a DWG drawing: save it as DXF"));
    }
    let drawing = Drawing::parse(bytes, code_page, Hatches::Omitted)?;
    let expand::Model {
        mut curves,
        mut omissions,
        ..
    } = expand::expand(&drawing)?;
    let outlined = || expand::expand(&Drawing::parse(bytes, code_page, Hatches::Outlined)?);
    let mut hatch_note = None;
    if drawing.has_hatches && curves.is_empty() {
        let model = outlined()?;
        (curves, omissions) = (model.boundaries, model.omissions);
        hatch_note = Some(
            "the drawing has hatches and no other curves, so their boundaries were read".into(),
        );
    } else if drawing.has_hatches {
        // A fault in a hatch that is left out is no reason to refuse the rest.
        hatch_note = outlined()
            .ok()
            .and_then(|model| lost_boundaries(&model.boundaries, &curves));
    }
    let cut_off = drawing
        .cut_off
        .then(|| "the file is cut off, so its last entity and any after it are missing".into());
    let mut warnings: Vec<String> = cut_off.into_iter().chain(omissions.warnings()).collect();
    if curves.is_empty() {
        let colon = if warnings.is_empty() { "" } else { ": " };
        return Err(Fault::new(format!(
            "the drawing has no curves in model space{colon}{}",
            warnings.join("; ")
        )));
    }
    warnings.extend(hatch_note);
    warnings.extend(settle_planes(&mut curves));
    let mut warnings: Vec<_> = warnings.into_iter().map(Message::from).collect();
    warnings.extend(
        drawing
            .units
            .and_then(|unit| doubtful_unit::warning(unit, drawing.by_ezdxf, &curves)),
    );
    unique_names::number(&mut curves);
    Ok((
        Document {
            units: drawing.units.map(|unit| unit.symbol().to_owned()),
            curves,
            ..Document::default()
        },
        warnings,
    ))
}

/// Says which of the hatches that were left out took a shape with them.
fn lost_boundaries(boundaries: &[Entry], curves: &[Entry]) -> Option<String> {
    let lost = not_drawn_by(boundaries, curves);
    let place = crate::document::place(*lost.first()?);
    Some(match lost.len() {
        1 => format!(
            "the boundary of a hatch at {place} is not drawn by other curves, so its shape is missing"
        ),
        count => format!(
            "{count} boundaries of hatches (first, at {place}) are not drawn by other curves, so their shapes are missing"
        ),
    })
}

/// Makes plane curves of those in z = 0, or of all if they share another height, which the note then gives.
fn settle_planes(curves: &mut [Entry]) -> Option<String> {
    let lies_at = |entry: &Entry, height: f64| {
        let points = entry.points();
        let noise =
            FLAT * extent(points.iter().copied()) + 16.0 * f64::EPSILON * points[0].magnitude();
        points
            .iter()
            .all(|point| (point[2] - height).abs() <= noise)
    };
    let height = curves.first()?.points()[0][2];
    let raised = !lies_at(&curves[0], 0.0) && curves.iter().all(|entry| lies_at(entry, height));
    for entry in curves
        .iter_mut()
        .filter(|entry| raised || lies_at(entry, 0.0))
    {
        entry.spatial = false;
        entry.clear_unused_z();
    }
    raised
        .then(|| format!("the drawing lies in the plane z = {height}, and was read without its z"))
}
