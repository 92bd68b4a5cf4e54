//! What an export of a document holds, for the editor and the command line alike.

use super::format::Format;
use crate::document::{Document, Tool};
use crate::job::{AsIs, Request, Task};
use crate::number::counted;

/// The curves that go into a file, and the job that is run on them.
pub(crate) struct ExportPlan {
    pub request: Request,
    /// What is left out, and why.
    pub omissions: Vec<String>,
}

impl ExportPlan {
    /// The results of `tool`, with each curve's own settings, for the curves `among` or for all.
    pub fn of_results(
        document: &Document,
        tool: Tool,
        format: Option<Format>,
        among: Option<&[usize]>,
    ) -> Self {
        let mut plan = Self::of_curves(document, Task::of(tool, &document.settings), among);
        let request = &mut plan.request;
        request.own_settings = Some(tool);
        request.deviations = format.is_some_and(Format::has_deviations);
        match format {
            _ if !tool.replaces_curves() => {}
            Some(Format::Gcode) => request.as_is = Some(AsIs::Arcs),
            Some(format) if format.is_drawing() => {
                request.as_is = Some(AsIs::Outline(format.repertoire(true)));
            }
            _ => plan.leave_out(
                |index| document.curves[index].as_is,
                |count| {
let (curves, verb) = (counted(count, "curve"), if count == 1 { "is" } else { "are" });
format!("{curves} kept as drawn {verb} left out: only SVG, DXF, G-code and PDF hold whole curves")
                },
            ),
        }
        plan
    }

    /// One `task` for the curves `among` or for all, less those that are hidden.
    pub fn of_curves(document: &Document, task: Task, among: Option<&[usize]>) -> Self {
        let all = 0..document.curves.len();
        let mut plan = Self {
            request: Request {
                curves: Some(among.map_or_else(|| all.collect(), <[usize]>::to_vec)),
                ..Request::new(task)
            },
            omissions: Vec::new(),
        };
        plan.leave_out(
            |index| document.curves[index].hidden,
            |count| {
                let verb = if count == 1 { "is" } else { "are" };
                format!("{} {verb} left out", counted(count, "hidden curve"))
            },
        );
        plan
    }

    /// Why there is nothing to write, if so.
    pub fn refusal(&self) -> Option<String> {
        let is_empty = self.request.curves.as_ref().is_some_and(Vec::is_empty);
        is_empty.then(|| match self.omissions.as_slice() {
            [] => "there are no curves to export".into(),
            reasons => format!("nothing is left to export: {}", reasons.join(", and ")),
        })
    }

    fn leave_out(&mut self, unwanted: impl Fn(usize) -> bool, words: impl Fn(usize) -> String) {
        let curves = self.request.curves.get_or_insert_default();
        let count = curves.extract_if(.., |index| unwanted(*index)).count();
        self.omissions.extend((count > 0).then(|| words(count)));
    }
}
