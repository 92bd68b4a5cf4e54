//! The elements of an SVG file.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::drawing::{Figure, PartNumber};
use crate::Point;
use crate::number::{exact, significant};

/// A command of path data, with y still pointing up.
pub(super) enum Step {
    Move(Point<2>),
    Line(Point<2>),
    Arc {
        radii: [f64; 2],
        tilt: f64,
        left: bool,
        to: Point<2>,
    },
    Quadratic([Point<2>; 2]),
    Cubic([Point<2>; 3]),
}

pub(super) struct Pen<'a> {
    pub out: &'a mut dyn Write,
    /// The sum of a point's y in the model and its y on the page.
    pub mirror: f64,
}

impl Pen<'_> {
    /// Writes a group of `members`, unless there are none.
    pub fn group<T>(
        &mut self,
        id: &str,
        style: &str,
        members: impl IntoIterator<Item = T>,
        mut draw: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut members = members.into_iter().peekable();
        if members.peek().is_none() {
            return Ok(());
        }
        writeln!(self.out, r#"<g id="{id}" {style}>"#)?;
        members.try_for_each(|member| draw(self, member))?;
        writeln!(self.out, "</g>")
    }

    pub fn holes(&mut self, figure: &Figure) -> io::Result<()> {
        figure.holes().try_for_each(|(centre, radius)| {
            let [x, y, r] = [centre[0], self.mirror - centre[1], radius].map(exact);
            writeln!(self.out, r#"<circle cx="{x}" cy="{y}" r="{r}"/>"#)
        })
    }

    pub fn number(
        &mut self,
        &PartNumber {
            number,
            centre,
            height,
        }: &PartNumber,
    ) -> io::Result<()> {
        // The height of a digit, as a share of the font's size.
        const DIGIT_HEIGHT: f64 = 0.72;
        let [x, y] = [centre[0], self.mirror - centre[1] + height / 2.0].map(exact);
        let size = significant(height / DIGIT_HEIGHT, 3);
        writeln!(
            self.out,
            r#"<text x="{x}" y="{y}" font-size="{size}">{number}</text>"#
        )
    }

    fn point(&mut self, lead: &str, Point([x, y]): Point<2>) -> io::Result<()> {
        write!(self.out, "{lead}{},{}", exact(x), exact(self.mirror - y))
    }

    pub fn path(
        &mut self,
        name: &str,
        steps: impl IntoIterator<Item = Step>,
        closed: bool,
    ) -> io::Result<()> {
        write!(self.out, r#"<path d=""#)?;
        for step in steps {
            match step {
                Step::Move(to) => self.point("M", to)?,
                Step::Line(to) => self.point("\nL", to)?,
                Step::Quadratic([control, to]) => {
                    self.point("\nQ", control)?;
                    self.point(" ", to)?;
                }
                Step::Cubic(points) => ["\nC", " ", " "]
                    .iter()
                    .zip(points)
                    .try_for_each(|(s, p)| self.point(s, p))?,
                // The mirror reverses both the tilt and the sense of the turn.
                Step::Arc {
                    radii: [a, b],
                    tilt,
                    left,
                    to,
                } => {
                    let [a, b, tilt] = [a, b, -tilt.to_degrees()].map(exact);
                    self.point(&format!("\nA{a},{b} {tilt} 0 {} ", u8::from(!left)), to)?;
                }
            }
        }
        writeln!(
            self.out,
            r#"{}"><title>{}</title></path>"#,
            if closed { " Z" } else { "" },
            escaped(name)
        )
    }

    /// Round caps on lines of no length show as dots, and give a cutter no circles to follow.
    pub fn dots(&mut self, points: &[Point<3>]) -> io::Result<()> {
        let Some((first, others)) = points.split_first() else {
            return Ok(());
        };
        self.point(r#"<path d="M"#, first.resized())?;
        others
            .iter()
            .try_for_each(|point| self.point("h0\nM", point.resized()))?;
        writeln!(self.out, r#"h0"/>"#)
    }
}

/// `text` as XML character data. XML has no way to write most control characters, so their pictures stand in.
pub(crate) fn escaped(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let mut result = String::new();
    for character in text.chars() {
        match character {
            '<' | '>' | '&' | '"' | '\'' | '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' => {
                let _ = write!(result, "&#{};", u32::from(character));
            }
            '\0'..' ' => result.extend(char::from_u32(CONTROL_PICTURES + u32::from(character))),
            '\u{fffe}' | '\u{ffff}' => result.push(char::REPLACEMENT_CHARACTER),
            _ => result.push(character),
        }
    }
    result
}
