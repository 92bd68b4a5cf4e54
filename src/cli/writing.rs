//! The options that say how to write the result.

use std::io::IsTerminal;
use std::path::Path;

use clap::Args;

use super::stop::Stop;
use super::values::{finite_number, one_of, positive_number};
use super::wording::worded;
use super::{console, reading};
use crate::divide::cut_list::MAX_DECIMALS;
use crate::formats::read::table::Decimal;
use crate::formats::write::Paper;
use crate::formats::{CutOrder, Format, GcodeOptions, LaserMode, Separator, Unit, WriteOptions};
use crate::job::Task;

#[derive(Args)]
pub(super) struct WriteArguments {
    /// Add each point's tangent, curvature and turning angle to the CSV or JSON of divide or flatten
    #[arg(long, help_heading = "Writing")]
    details: bool,
    /// The input's unit: mm, cm, m, in, ft and others. It overrules the file's own, and changes no number
    #[arg(long, value_name = "U", value_parser = unit, help_heading = "Writing")]
    units: Option<Unit>,
    /// Convert the result to this unit. Lengths given in other options are still in the input's unit
    #[arg(long, value_name = "U", value_parser = unit, help_heading = "Writing")]
    to_units: Option<Unit>,
    /// Write a contour as straight lines in SVG, DXF or G-code
    #[arg(long, help_heading = "Writing")]
    pub lines_only: bool,
    /// The paper that a PDF template is printed on [default: a4]
    #[arg(long, value_parser = one_of(Paper::ALL), ignore_case = true, help_heading = "Writing")]
    paper: Option<Paper>,
    /// The decimals of the lengths in a cut list [default: 0.01 mm, or its like in another unit]
    #[arg(
        long,
        value_name = "N",
        help_heading = "Writing",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=MAX_DECIMALS as i64))]
    decimals: Option<u8>,
    /// The CSV separator: comma, semicolon or tab [default: comma; semicolon with decimal commas; tab in .tsv]
    #[arg(long, value_name = "S", value_parser = separator, help_heading = "CSV")]
    separator: Option<Separator>,
    /// The decimal mark in CSV: point or comma [default: point]
    #[arg(long, value_name = "MARK", value_parser = reading::decimal, help_heading = "CSV")]
    decimal: Option<Decimal>,
    /// Begin with a byte-order mark, so that Excel on Windows reads µm and other alphabets rightly
    #[arg(long, help_heading = "CSV")]
    bom: bool,
    /// The cutting speed, in inches per minute if the result is in inches, and otherwise in mm per minute
    #[arg(long, value_name = "F", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    feed: Option<f64>,
    /// How far below the curve the tool cuts [default: 0]
    #[arg(long, value_name = "D", value_parser = finite_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    depth: Option<f64>,
    /// How far above the work the tool travels [default: 5 mm or 0.2 in]
    #[arg(long, value_name = "H", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    safe_height: Option<f64>,
    /// The speed at which the tool goes down into the work [default: the cutting speed]
    #[arg(long, value_name = "F", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    plunge_feed: Option<f64>,
    /// Start the spindle at this speed [default: leave it to the operator]
    #[arg(long, value_name = "RPM", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    spindle: Option<f64>,
    /// Switch a laser on at this power, on the scale of GRBL's $30, for each curve, instead of lowering and lifting a tool
    #[arg(long, value_name = "POWER", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    laser: Option<f64>,
    /// How the laser's power follows its speed [default: constant]
    #[arg(long, value_name = "MODE", value_parser = one_of(LaserMode::ALL), requires = "laser")]
    #[arg(help_heading = "G-code")]
    laser_mode: Option<LaserMode>,
    /// The order in which curves are cut [default: file]
    #[arg(long, value_parser = one_of(CutOrder::ALL), help_heading = "G-code")]
    order: Option<CutOrder>,
    /// Let LinuxCNC leave the path by up to P to keep its speed (G64 P), and not stop at every corner (G61). GRBL refuses it
    #[arg(long, value_name = "P", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "G-code")]
    blend: Option<f64>,
}

impl WriteArguments {
    /// Whether the result is converted from the unit that the file itself names.
    pub fn converts_own_unit(&self) -> bool {
        self.to_units.is_some() && self.units.is_none_or(|unit| unit == Unit::PX)
    }

    /// Whether the user has said which physical unit the input is in.
    pub fn names_unit(&self) -> bool {
        self.units.is_some_and(|unit| unit != Unit::PX)
    }

    /// The options for writing `task`'s result to `output`. With no `format` it is the readable table.
    pub fn options(
        &self,
        task: &Task,
        format: Option<Format>,
        output: Option<&Path>,
    ) -> Result<WriteOptions, Stop> {
        let options = WriteOptions {
            separator: self.separator.or_else(|| Separator::from_path(output?)),
            ..self.given()
        };
        if let Some(format) = format {
            format
                .suits(task)
                .and_then(|()| options.check(format))
                .map_err(|error| Stop::Usage(worded(&error)))?;
        }
        if format == Some(Format::Pdf) && output.is_none() && std::io::stdout().is_terminal() {
            return Err(Stop::Usage(
                "a PDF is not text, and would garble the terminal: name a file with -o".into(),
            ));
        }
        let (csv, gcode) = (format == Some(Format::Csv), format == Some(Format::Gcode));
        let lists_points = task.contents().details && (csv || format == Some(Format::Json));
        let lists_parts = matches!(task, Task::Divide(settings) if settings.parts);
        let idle = [
            (
                self.details && lists_parts && csv,
                "--details",
                "a table of points",
            ),
            (
                self.decimals.is_some() && !lists_parts && format != Some(Format::Pdf),
                "--decimals",
                "a cut list",
            ),
            (self.separator.is_some() && !csv, "--separator", "CSV"),
            (self.decimal.is_some() && !csv, "--decimal", "CSV"),
            (
                self.details && !lists_points,
                "--details",
                "the CSV or JSON of divide and flatten",
            ),
            (
                self.paper.is_some() && format != Some(Format::Pdf),
                "--paper",
                "PDF",
            ),
            (self.bom && !csv, "--bom", "CSV"),
            (
                self.lines_only && task.contents().curves,
                "--lines-only",
                "contours, and flatten makes lines of curves",
            ),
            (self.feed.is_some() && !gcode, "--feed", "G-code"),
            (
                self.lines_only && !format.is_some_and(Format::is_drawing),
                "--lines-only",
                "SVG, DXF and G-code",
            ),
            (
                options.gcode != GcodeOptions::default() && !gcode,
                "an option of the tool",
                "G-code",
            ),
        ];
        for (_, option, purpose) in idle.into_iter().filter(|(idle, ..)| *idle) {
            console::warning(&format!("{option} has no effect here: it is for {purpose}"));
        }
        Ok(WriteOptions {
            details: self.details && lists_points,
            ..options
        })
    }

    /// Whether any of them asks for more than plain CSV in the input's unit.
    pub fn any(&self) -> bool {
        self.given() != WriteOptions::default()
    }

    fn given(&self) -> WriteOptions {
        let Self {
            depth,
            safe_height,
            plunge_feed,
            spindle,
            laser,
            ..
        } = *self;
        WriteOptions {
            separator: self.separator,
            decimal_comma: self.decimal == Some(Decimal::Comma),
            details: self.details,
            decimals: self.decimals.map(usize::from),
            byte_order_mark: self.bom,
            source_units: self.units,
            units: self.to_units,
            feed: self.feed,
            paper: self.paper.unwrap_or_default(),
            lines_only: self.lines_only,
            gcode: GcodeOptions {
                depth,
                safe_height,
                plunge_feed,
                spindle,
                laser,
                laser_mode: self.laser_mode.unwrap_or_default(),
                order: self.order.unwrap_or_default(),
                blend: self.blend,
            },
        }
    }
}

fn separator(text: &str) -> Result<Separator, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "comma" | "," => Ok(Separator::Comma),
        "semicolon" | ";" => Ok(Separator::Semicolon),
        "tab" | "\t" | "\\t" => Ok(Separator::Tab),
        _ => Err("give comma, semicolon or tab"),
    }
}

fn unit(text: &str) -> Result<Unit, String> {
    Unit::named(text).ok_or_else(|| {
        format!(
            "give a unit such as {}",
            Unit::COMMON.map(Unit::symbol).join(", ")
        )
    })
}
