//! A division with what its making needs: the undivided curve, and a check that the parts can be cut.

use super::convert::{self, ConvertSettings, Repertoire};
use super::divide::{self, Division};
use super::problem::{JobError, JobWarning};
use super::work::{Effort, Work};
use crate::divide::CutList;
use crate::document::DivideSettings;

/// `previous` is an earlier answer for this curve, whose chosen solution stays chosen.
pub(super) fn run(
    work: Work,
    settings: &DivideSettings,
    previous: Option<&Division>,
) -> Result<Division, JobError> {
    for (what, size) in [
        ("width", settings.width),
        ("hole's diameter", settings.hole),
    ] {
        if let Some(size) = size.filter(|size| !(*size > 0.0 && *size <= LARGEST)) {
            return Err(JobError::PartSize { what, size });
        }
    }
    let lent = Work {
        warnings: &mut *work.warnings,
        ..work
    };
    let mut division = divide::run(lent, settings, previous)?;
    if settings.outline && work.effort == Effort::Thorough {
        // Every drawing format holds these pieces.
        let settings = ConvertSettings {
            repertoire: Repertoire::Paths,
            tolerance: None,
        };
        division.undivided = convert::run(&work, &settings)?.outline;
    }
    if let (Some(solution), Some(_)) = (division.solutions.get(division.chosen), settings.width) {
        let list = solution.ungrouped_parts(work.curve.is_closed(), settings.width);
        work.warnings
            .extend(obstacle(&list, work.curve.dimension()));
    }
    Ok(division)
}

/// The greatest width or diameter, whose products with a mitre's tangent and with itself are still finite.
const LARGEST: f64 = 1e100;

fn obstacle(list: &CutList, dimension: usize) -> Option<JobWarning> {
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
