//! `chordline tune`

use super::convert::tailored;
use super::divide::{KEPT, add_pins, angle, check_pins, gap, pin};
use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{counting_number, positive_number};
use crate::Point;
use crate::document::DivideSettings;
use crate::formats::Format;
use crate::job::{ConvertSettings, Request, Task, TuneSettings};
use crate::tune::Goal;

const EXAMPLES: &str = "\
The result is a Chordline document unless --format or OUT's extension says SVG, DXF or PDF.
To get the parts, divide it with --about C and the same options for corners and gaps.

Examples:
  chordline tune wall.json --chord 600 --gap 3 -o fitted.json
  chordline tune chain.svg --chord 12.7 --multiple-of 2 -o fitted.svg
  chordline tune leaf.svg --chord 4 --keep-corners -o fitted.json
  chordline tune rail.dxf --length 2400 --hold 3 -o fitted.dxf";

/// Move curves least, so that whole parts of a given length fit them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_args(tailored))]
#[command(group = clap::ArgGroup::new("goal").required(true))]
pub(super) struct Arguments {
    /// The length that every chord is to have
    #[arg(long, value_name = "C", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(group = "goal")]
    chord: Option<f64>,
    /// The number of chords [default: as for divide --about C]
    #[arg(short = 'n', long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    count: Option<usize>,
    /// Without -n, give each stretch a multiple of K chords
    #[arg(long, value_name = "K", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(conflicts_with = "count")]
    multiple_of: Option<usize>,
    /// In place of --chord, the length that the curve is to have
    #[arg(long, value_name = "L", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(group = "goal", conflicts_with_all = ["count", "multiple_of", "keep_corners", "corner_angle", "pin", "gap"])]
    length: Option<f64>,
    /// Leave control point K where it is, counting from 1 along the curve. It can be repeated
    #[arg(long, value_name = "K", value_parser = counting_number, allow_negative_numbers = true)]
    hold: Vec<usize>,
    /// Put a point on every corner. Each stretch between kept points has whole chords
    #[arg(long, help_heading = KEPT)]
    keep_corners: bool,
    /// The least turn, in degrees, that is a corner [default: 20]
    #[arg(long, value_name = "A", value_parser = angle, allow_negative_numbers = true)]
    #[arg(requires = "keep_corners", help_heading = KEPT)]
    corner_angle: Option<f64>,
    /// Keep the point that is nearest to X,Y, or X,Y,Z, on the nearest curve. It can be repeated
    #[arg(long, value_name = "X,Y", value_parser = pin, allow_hyphen_values = true)]
    #[arg(help_heading = KEPT)]
    pin: Vec<Point<3>>,
    /// Leave a chord of this length between each part and the next
    #[arg(long, value_name = "G", value_parser = gap, allow_negative_numbers = true)]
    #[arg(help_heading = KEPT)]
    gap: Option<f64>,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        check_pins(&self.pin)?;
        let count = self.count;
        let goal = (self.chord.map(|chord| Goal::Chords { chord, count }))
            .or(self.length.map(Goal::Length))
            .ok_or_else(|| Stop::Usage("give --chord or --length".into()))?;
        let divide = DivideSettings {
            multiple_of: self.multiple_of.unwrap_or(1),
            keep_corners: self.keep_corners,
            corner_angle: self.corner_angle,
            gap: self.gap.unwrap_or(0.0),
            ..DivideSettings::default()
        };
        let format = self.job.format(Fallback::Document).unwrap_or(Format::Json);
        let task = Task::Tune {
            settings: TuneSettings { goal, divide },
            held: self.hold.iter().map(|number| number - 1).collect(),
            written_as: ConvertSettings {
                repertoire: format.repertoire(false),
                tolerance: None,
            },
        };
        self.job
            .run_edited(Request::new(task), Fallback::Document, |document, among| {
                add_pins(document, among, &self.pin);
            })
    }
}
