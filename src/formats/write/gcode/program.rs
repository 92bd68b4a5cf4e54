//! The lines of a program. Positions are whole steps of the last decimal, so the writer knows what a controller reads.

use std::f64::consts::PI;
use std::io::{self, Write};

use crate::Point;
use crate::job::circular_arc::CircularArc;

/// GRBL's line buffer holds 80 characters, with the end of the line.
const LINE_LENGTH: usize = 79;

/// How far an arc's radii at its two ends may differ, in mm. GRBL stops at 0.005, and LinuxCNC can be set tighter.
const RADIUS_MISMATCH: f64 = 0.002;

/// The radii of arcs, in mm. Rounding can turn a smaller arc the wrong way round, and GRBL's single precision loses a
/// micrometre on a larger one.
const RADII: std::ops::RangeInclusive<f64> = 0.01..=10_000.0;

/// How far from the origin an arc's ends and centre may be, in mm. From 2¹⁴ on, single precision has steps of 0.002 mm,
/// and a few of them make GRBL refuse an arc or take a short one for a full circle.
const ARC_REACH: f64 = 16_000.0;

/// The least angle of an arc as written. GRBL runs one of under 5e-7 radians as a full circle.
const LEAST_ANGLE: f64 = 1e-4;

/// The two units that G-code has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum System {
    Metric,
    Inch,
}

impl System {
    pub fn millimetres(self) -> f64 {
        if self == Self::Inch { 25.4 } else { 1.0 }
    }

    pub fn symbol(self) -> &'static str {
        if self == Self::Inch { "in" } else { "mm" }
    }

    /// The value of the last decimal.
    pub fn step(self) -> f64 {
        1.0 / self.steps_per_unit() as f64
    }

    fn decimals(self) -> usize {
        if self == Self::Inch { 5 } else { 4 }
    }

    fn steps_per_unit(self) -> u64 {
        10u64.pow(self.decimals() as u32)
    }

    fn steps(self, value: f64) -> i64 {
        (value * self.steps_per_unit() as f64).round() as i64
    }
}

/// A place to go to. An axis without a value stays where it is.
pub(super) type Target = [Option<f64>; 3];

pub(super) struct Program<'a> {
    out: &'a mut dyn Write,
    system: System,
    /// How far lines may stray from an arc that they replace.
    pub slack: f64,
    at: [Option<i64>; 3],
    feed: Option<i64>,
}

impl<'a> Program<'a> {
    pub fn new(out: &'a mut dyn Write, system: System) -> Self {
        Self {
            out,
            system,
            slack: system.step(),
            at: [None; 3],
            feed: None,
        }
    }

    pub fn line(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{text}")
    }

    /// A line that ends in one word with a number.
    pub fn line_with(&mut self, text: &str, letter: char, value: f64) -> io::Result<()> {
        self.out.write_all(text.as_bytes())?;
        self.word(letter, self.system.steps(value))?;
        writeln!(self.out)
    }

    /// LinuxCNC acts on a comment by its first word (MSG, LOGOPEN, ABORT and more), so `label` is ours and comes first.
    /// `text` keeps only characters that mean nothing to a controller or to the program that feeds it.
    pub fn comment(&mut self, label: &str, text: &str) -> io::Result<()> {
        let plain = |c: char| match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '+' | '.' | '_' | '/' => c,
            _ if c.is_alphanumeric() => '_',
            _ => ' ',
        };
        let text: String = text.chars().map(plain).collect();
        let mut comment = format!(
            "({label}: {}",
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        );
        comment.truncate(LINE_LENGTH - 1);
        writeln!(self.out, "{})", comment.trim_end_matches([' ', ':']))
    }

    pub fn rapid(&mut self, to: Target) -> io::Result<()> {
        self.straight("G0", to, None)
    }

    pub fn cut(&mut self, to: Target, feed: f64) -> io::Result<()> {
        self.straight("G1", to, Some(feed))
    }

    /// Cuts along the arc that turns left by `sweep` from `from`, where the tool is, through its middle `via` to `to`.
    pub fn arc(&mut self, [from, via, to]: [Point<2>; 3], sweep: f64, feed: f64) -> io::Result<()> {
        if sweep.abs() > PI {
            // Near a full turn, rounding could carry the end past the start and leave almost nothing.
            self.short_arc(
                CircularArc {
                    from,
                    to: via,
                    sweep: 0.5 * sweep,
                },
                feed,
            )?;
            self.short_arc(
                CircularArc {
                    from: via,
                    to,
                    sweep: 0.5 * sweep,
                },
                feed,
            )
        } else {
            self.short_arc(CircularArc { from, to, sweep }, feed)
        }
    }

    /// Cuts an arc of at most half a turn.
    fn short_arc(&mut self, arc: CircularArc, feed: f64) -> io::Result<()> {
        if arc.sagitta() <= self.system.step() {
            return self.cut(flat(arc.to), feed);
        }
        let Some(offset) = self.centre_offset(&arc) else {
            // A sagitta is at most r θ² / 8.
            let lines =
                (arc.sweep.abs() * (arc.radius() / (8.0 * self.slack)).sqrt()).ceil() as usize;
            (1..lines)
                .try_for_each(|i| self.cut(flat(arc.point(i as f64 / lines as f64)), feed))?;
            return self.cut(flat(arc.to), feed);
        };
        self.out
            .write_all(if arc.sweep > 0.0 { b"G3" } else { b"G2" })?;
        self.axes(flat(arc.to).map(|value| Some(self.system.steps(value?))))?;
        self.word('I', offset[0])?;
        self.word('J', offset[1])?;
        self.end_move(Some(feed))
    }

    /// I and J, if a controller would make the same arc of the rounded numbers.
    fn centre_offset(&self, arc: &CircularArc) -> Option<[i64; 2]> {
        if !RADII.contains(&(arc.radius() * self.system.millimetres())) {
            return None;
        }
        let reach = [arc.from, arc.to, arc.centre()].map(Point::magnitude);
        if reach
            .iter()
            .any(|reach| reach * self.system.millimetres() > ARC_REACH)
        {
            return None;
        }
        let rounded = |point: Point<2>| Point(point.0.map(|value| self.system.steps(value) as f64));
        let centre = rounded(arc.centre());
        let (start, end) = (
            Point([self.at[0]? as f64, self.at[1]? as f64]) - centre,
            rounded(arc.to) - centre,
        );
        let mismatch =
            (start.length() - end.length()).abs() * self.system.step() * self.system.millimetres();
        let angle = (start.cross(end) * arc.sweep.signum()).atan2(start.dot(end));
        let angle = angle.rem_euclid(2.0 * PI);
        (mismatch <= RADIUS_MISMATCH && (LEAST_ANGLE..1.5 * PI).contains(&angle))
            .then(|| start.0.map(|v| -v as i64))
    }

    fn straight(&mut self, code: &str, to: Target, feed: Option<f64>) -> io::Result<()> {
        let to = to.map(|value| Some(self.system.steps(value?)));
        if to
            .iter()
            .zip(&self.at)
            .all(|(to, at)| to.is_none() || to == at)
        {
            return Ok(());
        }
        self.out.write_all(code.as_bytes())?;
        self.axes(to)?;
        self.end_move(feed)
    }

    fn axes(&mut self, to: [Option<i64>; 3]) -> io::Result<()> {
        for (axis, letter) in ['X', 'Y', 'Z'].into_iter().enumerate() {
            if let Some(steps) = to[axis] {
                self.word(letter, steps)?;
                self.at[axis] = Some(steps);
            }
        }
        Ok(())
    }

    fn end_move(&mut self, feed: Option<f64>) -> io::Result<()> {
        if let Some(feed) = feed
            .map(|feed| self.system.steps(feed))
            .filter(|feed| Some(*feed) != self.feed)
        {
            self.word('F', feed)?;
            self.feed = Some(feed);
        }
        writeln!(self.out)
    }

    fn word(&mut self, letter: char, steps: i64) -> io::Result<()> {
        let (size, unit) = (steps.unsigned_abs(), self.system.steps_per_unit());
        write!(
            self.out,
            " {letter}{}{}",
            if steps < 0 { "-" } else { "" },
            size / unit
        )?;
        let (mut fraction, mut width) = (size % unit, self.system.decimals());
        if fraction == 0 {
            return Ok(());
        }
        while fraction % 10 == 0 {
            (fraction, width) = (fraction / 10, width - 1);
        }
        write!(self.out, ".{fraction:0width$}")
    }
}

pub(super) fn flat(point: Point<2>) -> Target {
    [Some(point[0]), Some(point[1]), None]
}
