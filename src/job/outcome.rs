//! What a request gives, as plain data.

use super::answer::Answer;
use super::problem::{JobError, JobWarning};
use crate::document::Page;

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub units: Option<String>,
    pub page: Option<Page>,
    pub curves: Vec<CurveOutcome>,
}

#[derive(Clone, Debug)]
pub(crate) struct CurveOutcome {
    /// The curve's place in the document.
    pub index: usize,
    pub name: String,
    pub dimension: usize,
    pub closed: bool,
    pub warnings: Vec<JobWarning>,
    pub answer: Result<Answer, JobError>,
}

impl Outcome {
    /// The curves that have an answer, each with it.
    pub fn answered(&self) -> impl Iterator<Item = (&CurveOutcome, &Answer)> {
        self.curves
            .iter()
            .filter_map(|curve| Some((curve, curve.answer.as_ref().ok()?)))
    }
}
