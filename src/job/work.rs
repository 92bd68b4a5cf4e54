//! What a job is given for one curve.

use super::details::{self, Detail};
use super::problem::JobWarning;
use crate::curve::AnyCurve;
use crate::document::Entry;
use crate::{Control, Point};

/// How much time an answer may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Effort {
    /// An answer to show while the mouse is down, started from the previous one.
    Quick,
    /// The answer that is exported.
    Thorough,
}

/// One curve, and the parts of the request that apply to every job.
pub(super) struct Work<'a> {
    pub entry: &'a Entry,
    pub curve: &'a AnyCurve,
    pub effort: Effort,
    pub deviations: bool,
    pub details: bool,
    pub start: Option<f64>,
    pub control: &'a Control,
    pub warnings: &'a mut Vec<JobWarning>,
}

impl Work<'_> {
    /// A detail for each point of a polyline on the curve, or none if they were not asked for.
    pub fn details_at(&self, t: &[f64], points: &[Point<3>]) -> Vec<Detail> {
        if self.details {
            details::along(self.curve, t, points)
        } else {
            Vec::new()
        }
    }
}
