//! The options that say which curve an entry stands for. They overrule the file.

use clap::Args;

use super::values::{finite_number, positive_number};
use crate::document::{Definition, Document, Entry, path_of};

#[derive(Args)]
pub(super) struct ShapeArguments {
    /// Close an open series smoothly, and any other open curve by a line
    #[arg(long, help_heading = "Changing the curves")]
    closed: bool,
    /// Let each point of a series move by up to D, to remove extrema that are only noise [default: as saved, or 0]
    #[arg(long, value_name = "D", value_parser = distance, allow_hyphen_values = true, help_heading = "Changing the curves")]
    fair: Option<f64>,
    /// Join the points of a series by straight lines, not by a smooth curve
    #[arg(long, help_heading = "Changing the curves")]
    pub polyline: bool,
    /// Scale the curves and their page about the origin. The job's own lengths apply to the scaled curves
    #[arg(long, value_name = "F", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Changing the curves")]
    scale: Option<f64>,
    /// Work on the parallel curve at this distance: outside a closed curve or left of an open one, or the other side if negative
    #[arg(long, value_name = "D", value_parser = finite_number, allow_hyphen_values = true)]
    #[arg(help_heading = "Changing the curves")]
    pub offset: Option<f64>,
}

fn distance(text: &str) -> Result<f64, String> {
    finite_number(text)
        .ok()
        .filter(|value| *value >= 0.0)
        .ok_or_else(|| "it must be a number, 0 or more".into())
}

impl ShapeArguments {
    /// Changes `entry` as the options ask, and returns what the user should be told of that.
    pub fn apply(&self, entry: &mut Entry) -> Vec<String> {
        let warnings = self.close_and_fair(entry);
        if let Some(factor) = self.scale {
            entry.scale(|length| length * factor);
        }
        warnings
    }

    pub fn apply_to_page(&self, document: &mut Document) {
        if let (Some(page), Some(factor)) = (&mut document.page, self.scale) {
            page.scale(factor);
        }
    }

    fn close_and_fair(&self, entry: &mut Entry) -> Vec<String> {
        let (kind, mut warnings) = (entry.kind(), Vec::new());
        if let Definition::Series { marks, .. } = &mut entry.definition {
            marks.polyline |= self.polyline;
            marks.fair = self.fair.unwrap_or(marks.fair);
        } else if self.fair.is_some_and(|fair| fair > 0.0) {
            warnings.push(format!(
                "--fair has no effect on the type {kind}: it is for a series of points"
            ));
        }
        if !self.closed {
            return warnings;
        }
        // A curve that does not build is left for the job to report.
        if !matches!(
            entry.definition,
            Definition::Series { .. } | Definition::Path { .. }
        ) && let Some(curve) = entry.build().ok().filter(|curve| !curve.is_closed())
        {
            *entry = path_of(entry, &curve);
            warnings.push(format!(
                "--closed adds a line to this {kind}, which makes it a path: t counts its pieces"
            ));
        }
        if let Definition::Series { closed, .. } | Definition::Path { closed, .. } =
            &mut entry.definition
        {
            *closed = true;
        }
        warnings
    }
}
