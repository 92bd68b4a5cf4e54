//! `chordline divide`

use super::job::{Fallback, JobArguments};
use super::making::MakingArguments;
use super::stop::Stop;
use super::values::{counting_number, finite_number, one_of, positive_number};
use crate::Point;
use crate::curve::{Curve, with_shape};
use crate::divide::{DivideError, DivideMethod, MAX_PINS};
use crate::document::{DivideSettings, Document, Spacing};
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline divide drawing.svg -n 12 -o points.csv
  chordline divide wall.dxf --at-most 600 --gap 3 --parts
  chordline divide heart.svg --about 4 --keep-corners --hole 1 -o holes.svg
  chordline divide drawing.svg --chord 25 --curve 2 --format json
  chordline example wavy | chordline divide - -n 3 --all";

pub(super) const KEPT: &str = "Corners, pins and gaps";

#[derive(Clone, Copy, PartialEq)]
enum Start {
    At(f64),
    Best,
}

fn start(text: &str) -> Result<Start, String> {
    match text.trim() {
        "best" => Ok(Start::Best),
        _ => finite_number(text)
            .map(Start::At)
            .map_err(|cause| cause + ", or best"),
    }
}

pub(super) fn angle(text: &str) -> Result<f64, String> {
    let angle = finite_number(text)
        .ok()
        .filter(|angle| (0.0..=180.0).contains(angle));
    angle.ok_or_else(|| "it must be from 0 to 180 degrees".into())
}

pub(super) fn gap(text: &str) -> Result<f64, String> {
    let gap = finite_number(text).ok().filter(|gap| *gap >= 0.0);
    gap.ok_or_else(|| "it must be a number, 0 or more".into())
}

pub(super) fn pin(text: &str) -> Result<Point<3>, String> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(finite_number).collect();
    match numbers.as_deref() {
        Ok(&[x, y]) => Ok(Point([x, y, 0.0])),
        Ok(&[x, y, z]) => Ok(Point([x, y, z])),
        _ => {
            Err("it must be two or three numbers with commas between them, such as 120,45.5".into())
        }
    }
}

pub(super) fn check_pins(pins: &[Point<3>]) -> Result<(), Stop> {
    if pins.len() > MAX_PINS {
        return Err(Stop::Usage(
            DivideError::TooManyPins { limit: MAX_PINS }.to_string(),
        ));
    }
    Ok(())
}

/// Gives each pin to the nearest of the curves `among`, and to the first if none can be measured.
pub(super) fn add_pins(document: &mut Document, among: &[usize], pins: &[Point<3>]) {
    let mut owners = vec![(f64::INFINITY, among.first().copied()); pins.len()];
    for &index in among.iter().filter(|_| among.len() > 1 && !pins.is_empty()) {
        let Ok(curve) = document.curves[index].build() else {
            continue;
        };
        for (pin, owner) in pins.iter().zip(&mut owners) {
            let distance = with_shape!(&curve, shape => shape.nearest(pin.resized()).map(|nearest| nearest.distance));
            if let Some(distance) = distance.ok().filter(|distance| *distance < owner.0) {
                *owner = (distance, Some(index));
            }
        }
    }
    for (pin, (_, owner)) in pins.iter().zip(owners) {
        if let Some(index) = owner {
            document.curves[index].pins.push(*pin);
        }
    }
}

/// Divide curves into equal chords
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("stock"))]
pub(super) struct Arguments {
    /// The number of chords, from end to end, which gives N + 1 points
    #[arg(short = 'n', long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(required_unless_present_any = ["chord", "at_most", "about"])]
    count: Option<usize>,
    /// In place of -n, the fewest equal chords that are no longer than C
    #[arg(long, value_name = "C", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(group = "stock", conflicts_with_all = ["count", "chord", "n1"])]
    at_most: Option<f64>,
    /// In place of -n, the equal chords that are nearest to C
    #[arg(long, value_name = "C", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(group = "stock", conflicts_with_all = ["count", "chord", "n1"])]
    about: Option<f64>,
    /// With --at-most or --about, give each stretch a multiple of K chords
    #[arg(long, value_name = "K", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["count", "chord"])]
    multiple_of: Option<usize>,
    /// Step from the start by chords of this length, or with --by arc along the curve, as far as they fit
    #[arg(long, value_name = "C", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["count", "all", "method", "n1"])]
    chord: Option<f64>,
    /// Write every partition, longest chord first. With several stretches, vary one at a time
    #[arg(long)]
    all: bool,
    /// What is equal from one point to the next
    #[arg(long, default_value = "chord")]
    #[arg(value_parser = one_of(Spacing::ALL.into_iter().filter(|by| by.is_counted())))]
    by: Spacing,
    /// Put a point on every corner. Each stretch between kept points has equal chords of its own
    #[arg(long, conflicts_with = "chord", help_heading = KEPT)]
    keep_corners: bool,
    /// The least turn, in degrees, that is a corner [default: 20]
    #[arg(long, value_name = "A", value_parser = angle, allow_negative_numbers = true)]
    #[arg(requires = "keep_corners", conflicts_with = "chord", help_heading = KEPT)]
    corner_angle: Option<f64>,
    /// Keep the point that is nearest to X,Y, or X,Y,Z, on the nearest curve. It can be repeated
    #[arg(long, value_name = "X,Y", value_parser = pin, allow_hyphen_values = true)]
    #[arg(conflicts_with = "chord", help_heading = KEPT)]
    pin: Vec<Point<3>>,
    /// Leave a chord of this length between each part and the next
    #[arg(long, value_name = "G", value_parser = gap, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["chord", "all", "method", "n1"], help_heading = KEPT)]
    gap: Option<f64>,
    /// The parameter at which closed curves start, or best for the start with the least deviation
    #[arg(long, value_name = "T", value_parser = start, allow_negative_numbers = true)]
    #[arg(help_heading = KEPT)]
    start: Option<Start>,
    /// How to find equal chords
    #[arg(long, default_value = "auto", value_parser = one_of(DivideMethod::ALL))]
    #[arg(help_heading = "Method")]
    method: DivideMethod,
    /// The depth of the forward tree, for redistribute and brent [default: N/2]
    #[arg(long, value_name = "K")]
    #[arg(help_heading = "Method")]
    n1: Option<usize>,
    /// The most by which the longest chord may exceed the shortest [default: 1e-9 of a chord]
    #[arg(long, value_name = "E", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Method")]
    tolerance: Option<f64>,
    #[command(flatten)]
    making: MakingArguments,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    /// The settings saved in a document are the editor's: a command does what its arguments say, whatever the file.
    pub fn run(self) -> Result<(), Stop> {
        if self.by != Spacing::Chord && (self.all || self.method != DivideMethod::Auto) {
            return Err(Stop::Usage(
                "--all and --method apply to equal chords only, so they need --by chord".into(),
            ));
        }
        if self.all && self.method != DivideMethod::Auto {
            return Err(Stop::Usage(
                "--all runs its own search, so it cannot be used with another --method".into(),
            ));
        }
        let (stock, best_start) = (self.at_most.or(self.about), self.start == Some(Start::Best));
        let is_laid_out = stock.is_some()
            || self.keep_corners
            || !self.pin.is_empty()
            || self.gap.is_some()
            || best_start;
        if is_laid_out && (self.by != Spacing::Chord || self.chord.is_some()) {
            return Err(Stop::Usage(
                "--at-most, --about, --keep-corners, --pin, --gap and --start best are for equal chords from end to end, \
                 so they cannot be used with --chord or another --by".into(),
            ));
        }
        check_pins(&self.pin)?;
        let defaults = DivideSettings::default();
        let settings = DivideSettings {
            count: self.count.unwrap_or(defaults.count),
            chord: self.chord.or(stock).unwrap_or(defaults.chord),
            by: match (self.chord, self.by) {
                _ if self.at_most.is_some() => Spacing::AtMost,
                _ if self.about.is_some() => Spacing::About,
                (None, by) => by,
                (Some(_), Spacing::Chord) => Spacing::Step,
                (Some(_), Spacing::Arc) => Spacing::ArcStep,
                (Some(_), _) => {
                    return Err(Stop::Usage(
                        "--chord is a length, so it goes with --by chord or --by arc".into(),
                    ));
                }
            },
            method: self.method,
            n1: self.n1,
            tolerance: self.tolerance,
            all: self.all,
            multiple_of: self.multiple_of.unwrap_or(1),
            keep_corners: self.keep_corners,
            corner_angle: self.corner_angle,
            gap: self.gap.unwrap_or(0.0),
            best_start,
            ..defaults
        };
        let settings = self
            .making
            .added_to(settings, self.job.format(Fallback::Csv));
        self.job.run_edited(
            Request {
                start: match self.start {
                    Some(Start::At(t)) => Some(t),
                    _ => None,
                },
                ..Request::new(Task::Divide(settings))
            },
            Fallback::Csv,
            |document, among| add_pins(document, among, &self.pin),
        )
    }
}
