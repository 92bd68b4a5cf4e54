//! The groups from one code 0 to the next: an entity, a table's row, or the head of a section or block.

use super::MAX_POINTS;
use super::groups::{Group, Groups};
use crate::Point;
use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;

/// A spline's control point takes three groups, with one for its weight and one for its knot.
const MAX_GROUPS: usize = 3 * MAX_POINTS;

pub(super) struct Record<'a> {
    pub head: Group<'a>,
    pub groups: Vec<Group<'a>>,
}

impl<'a> Record<'a> {
    pub fn kind(&self) -> String {
        String::from_utf8_lossy(self.head.text()).to_ascii_uppercase()
    }

    /// Some of its groups as a record of their own.
    pub fn with(&self, groups: &[Group<'a>]) -> Self {
        Self {
            head: self.head,
            groups: groups.to_vec(),
        }
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(&self, code: i32) -> &'a [u8] {
        self.all(code).next().map_or(b"", Group::text)
    }

    pub fn number(&self, code: i32, default: f64) -> Result<f64, Fault> {
        self.all(code).next().map_or(Ok(default), Group::number)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, Fault> {
        self.all(code).map(Group::number).collect()
    }

    pub fn whole(&self, code: i32) -> Result<i64, Fault> {
        self.number(code, 0.0).map(|number| number as i64)
    }

    /// The vector whose x has this code. Its y and z have the codes 10 and 20 higher.
    pub fn vector(&self, code: i32) -> Result<Point<3>, Fault> {
        Ok(Point([
            self.number(code, 0.0)?,
            self.number(code + 10, 0.0)?,
            self.number(code + 20, 0.0)?,
        ]))
    }

    /// A point without a z lies at the entity's elevation, as all did before R11.
    pub fn point(&self, code: i32) -> Result<Point<3>, Fault> {
        let mut point = self.vector(code)?;
        point[2] = self.number(code + 20, self.number(38, 0.0)?)?;
        Ok(point)
    }

    /// Every point whose x has this code.
    pub fn points(&self, code: i32) -> Result<Vec<Point<3>>, Fault> {
        let mut points: Vec<Point<3>> = Vec::new();
        for group in &self.groups {
            match (group.code.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push(Point([group.number()?, 0.0, 0.0])),
                (10, Some(point)) => point[1] = group.number()?,
                (20, Some(point)) => point[2] = group.number()?,
                _ => {}
            }
        }
        Ok(points)
    }
}

pub(super) struct Records<'a> {
    groups: Groups<'a>,
    /// What starts the next record.
    pub ahead: Option<Group<'a>>,
}

impl<'a> Records<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut groups = Groups::new(bytes);
        match groups.next()? {
            Some(head) if head.code == 0 && head.is("SECTION") => Ok(Self {
                groups,
                ahead: Some(head),
            }),
            other => Err(Fault::at(
                other.map_or(0, |group| group.line as usize),
                "a DXF file must start with a SECTION",
            )),
        }
    }

    /// The next record, up to EOF, after which there may be anything.
    pub fn next(&mut self) -> Result<Option<Record<'a>>, Fault> {
        let Some(head) = self.ahead.filter(|head| !head.is("EOF")) else {
            return Ok(None);
        };
        let (mut groups, mut in_braces, mut foreign) = (Vec::new(), false, false);
        loop {
            self.ahead = self.groups.next()?;
            let Some(group) = self.ahead.filter(|group| group.code != 0) else {
                break;
            };
            // Applications' data, embedded objects and a helix's own fields reuse the codes of the geometry.
            match group.code {
                102 => in_braces = group.text().starts_with(b"{"),
                100 => (foreign, in_braces) = (foreign || group.is("AcDbHelix"), false),
                101 => foreign = true,
                1..=79 | 210..=230 if !in_braces && !foreign => groups.push(group),
                90..=99 if !in_braces && head.is_hatch() => groups.push(group),
                _ => {}
            }
            if groups.len() > MAX_GROUPS {
                return Err(exceeded(MAX_GROUPS, "groups in one entity"));
            }
        }
        Ok(Some(Record { head, groups }))
    }
}
