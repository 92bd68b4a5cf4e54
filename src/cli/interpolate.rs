//! `chordline interpolate`

use super::console;
use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{counting_number, finite_number, one_of, positive_number};
use crate::document::{ContourKind, Definition, Entry, InterpolateSettings, SplineDegree};
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
Points are counted from 1. --corner, --smooth and --tangent may be repeated, and override what the file says.

Examples:
  chordline interpolate points.csv --tolerance 0.001 --contour arcs --format json
  chordline example airfoil | chordline interpolate - --tolerance 1e-6 --fair 0.0001";

/// Draw a curve through points, with the fewest extrema of curvature
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("polyline", |argument| argument.hide(true)))]
pub(super) struct Arguments {
    /// The greatest width of the region that holds the curve, in the file's unit
    #[arg(long, value_name = "E", value_parser = positive_number, allow_hyphen_values = true)]
    tolerance: f64,
    /// What to draw through the nodes
    #[arg(long, default_value = "points", value_parser = one_of(ContourKind::ALL))]
    contour: ContourKind,
    /// The degree of --contour spline [default: 5]
    #[arg(long, value_parser = one_of(SplineDegree::ALL))]
    degree: Option<SplineDegree>,
    /// Make point K a corner
    #[arg(long, value_name = "K", value_parser = index, allow_negative_numbers = true)]
    #[arg(help_heading = "Single points")]
    corner: Vec<usize>,
    /// Keep point K smooth, however sharp its turn
    #[arg(long, value_name = "K", value_parser = index, allow_negative_numbers = true)]
    #[arg(help_heading = "Single points")]
    smooth: Vec<usize>,
    /// Pin the tangent at point K, in degrees anticlockwise from the x axis
    #[arg(long, value_name = "K:DEGREES", value_parser = pin)]
    #[arg(help_heading = "Single points")]
    tangent: Vec<(usize, f64)>,
    #[command(flatten)]
    job: JobArguments,
}

fn index(text: &str) -> Result<usize, String> {
    counting_number(text).map(|number| number - 1)
}

fn pin(text: &str) -> Result<(usize, f64), String> {
    let parsed = text
        .split_once(':')
        .and_then(|(point, angle)| index(point).ok().zip(finite_number(angle).ok()));
    let (point, degrees) =
        parsed.ok_or("it must be a point's number, a colon and an angle, such as 1:90")?;
    Ok((point, degrees.to_radians()))
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        if self.job.shaping.polyline {
            return Err(Stop::Usage(
                "--polyline is for the other jobs: interpolate makes a smooth curve".into(),
            ));
        }
        if let Some(point) = self.corner.iter().find(|point| self.is_smooth(**point)) {
            let number = point + 1;
            return Err(Stop::Usage(format!(
                "point {number} cannot be a corner and also be smooth or have a tangent"
            )));
        }
        if self.degree.is_some() && self.contour != ContourKind::Spline {
            console::warning("--degree has no effect without --contour spline");
        }
        let degree = self.degree.or(Some(SplineDegree::Quintic));
        let settings = InterpolateSettings {
            tolerance: self.tolerance,
            contour: self.contour,
            degree,
            ..InterpolateSettings::default()
        };
        self.job.run_edited(
            Request::new(Task::Interpolate(settings)),
            Fallback::Csv,
            |document, _| {
                document
                    .curves
                    .iter_mut()
                    .for_each(|entry| self.mark(entry))
            },
        )
    }

    fn is_smooth(&self, point: usize) -> bool {
        self.smooth.contains(&point) || self.tangent.iter().any(|pin| pin.0 == point)
    }

    fn mark(&self, entry: &mut Entry) {
        let Definition::Series { marks, .. } = &mut entry.definition else {
            return;
        };
        marks.corners.retain(|point| !self.is_smooth(*point));
        marks.corners.extend(&self.corner);
        marks.smooth.extend(&self.smooth);
        marks.tangents.extend(&self.tangent);
    }
}
