//! Doubts the unit that a file names, where its writer may never have been asked for one.

use crate::Point;
use crate::document::Entry;
use crate::formats::units::Unit;
use crate::message::{Message, Remedy};
use crate::number::significant;

/// A drawing that is this many metres across is larger than most sheets, so its numbers are likely to be millimetres.
const LARGE_PART: f64 = 2.5;
/// Outside these sizes in millimetres, a drawing is unlikely to be in a unit of the workshop or the building site.
const PLAUSIBLE: std::ops::Range<f64> = 0.5..1e9;
/// Those units, from the millimetre to the metre. Any other was chosen on purpose.
const USUAL_UNITS: std::ops::RangeInclusive<f64> = 1.0..=1000.0;

pub(super) fn warning(unit: Unit, by_ezdxf: bool, curves: &[Entry]) -> Option<Message> {
    let millimetres = unit
        .millimetres()
        .filter(|size| USUAL_UNITS.contains(size))?;
    let [low, high] = Point::bounds(curves.iter().flat_map(Entry::points))?;
    let across = (high - low).magnitude();
    let doubt = if by_ezdxf && millimetres == 1000.0 && across >= LARGE_PART {
        "but ezdxf, which wrote it, names metres unless it is told otherwise"
    } else if !PLAUSIBLE.contains(&(across * millimetres)) {
        "which is an unlikely size"
    } else {
        return None;
    };
    // The control points' box is quick to find, but is not the size that the user drew.
    let [low, high] = Point::bounds(
        curves
            .iter()
            .flat_map(Entry::build)
            .flat_map(|curve| curve.bounds()),
    )?;
    let [width, height] = [0, 1].map(|axis| significant(high[axis] - low[axis], 4));
    Some(Message::with_remedy(
        format!(
            "the file's unit makes the drawing {width} × {height} {unit}, {doubt}: if the curves are in another unit, "
        ),
        Remedy::NameUnit,
    ))
}
