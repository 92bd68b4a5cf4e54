//! A division with what its making needs: the undivided curve, and a check that the parts can be cut.

use super::convert::{self, ConvertSettings, Repertoire};
use super::divide::{self, Division};
use super::problem::{JobError, JobWarning};
use super::work::{Effort, Work};
use crate::document::DivideSettings;

/// The greatest width or diameter, whose products with a mitre's tangent and with itself are still finite.
const LARGEST: f64 = 1e100;

/// How an undivided curve is drawn. Every drawing format holds these pieces.
pub(crate) const UNDIVIDED: ConvertSettings = ConvertSettings {
    repertoire: Repertoire::Paths,
    tolerance: None,
};

/// `previous` is an earlier answer for this curve, whose chosen solution stays chosen.
pub(super) fn run(
    work: Work,
    settings: &DivideSettings,
    previous: Option<&Division>,
) -> Result<Division, JobError> {
    check_part_sizes(settings.width, settings.hole)?;
    let lent = Work {
        warnings: &mut *work.warnings,
        ..work
    };
    let mut division = divide::run(lent, settings, previous)?;
    if settings.outline && work.effort == Effort::Thorough {
        division.undivided = convert::run(&work, &UNDIVIDED)?.outline;
    }
    let (closed, dimension) = (work.curve.is_closed(), work.curve.dimension());
    work.warnings
        .extend(obstacle_to_cutting(&division, closed, dimension));
    Ok(division)
}

pub(crate) fn check_part_sizes(width: Option<f64>, hole: Option<f64>) -> Result<(), JobError> {
    for (what, size) in [("width", width), ("hole's diameter", hole)] {
        if let Some(size) = size.filter(|size| !(*size > 0.0 && *size <= LARGEST)) {
            return Err(JobError::PartSize { what, size });
        }
    }
    Ok(())
}

/// Why the chosen solution's parts cannot be cut at their width, if so.
pub(crate) fn obstacle_to_cutting(
    division: &Division,
    closed: bool,
    dimension: usize,
) -> Option<JobWarning> {
    let solution = division.solutions.get(division.chosen)?;
    let list = solution.ungrouped_parts(closed, Some(division.width?));
    if list.parts.iter().any(|part| part.twist.is_some()) {
        return Some(JobWarning::PartsTwist);
    }
    let unfit = list.parts.iter().filter(|part| !part.fits());
    let worst = (unfit.clone()).min_by(|a, b| a.widest().total_cmp(&b.widest()))?;
    Some(JobWarning::TooWide {
        part: worst.number,
        at: worst.start.lerp(worst.end, 0.5).0[..dimension].to_vec(),
        others: unfit.count() - 1,
        widest: worst.widest(),
    })
}
