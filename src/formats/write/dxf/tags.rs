//! Groups: a code on one line and its value on the next.

use std::fmt::Display;
use std::io::{self, Write};

use crate::Point;
use crate::number;

/// What a record is known by.
#[derive(Clone, Copy)]
pub(super) struct Handle(pub usize);

impl Display for Handle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

pub(super) struct Tags<'a> {
    out: &'a mut dyn Write,
    next: usize,
}

impl<'a> Tags<'a> {
    /// Handles are given out from `first` on.
    pub fn new(out: &'a mut dyn Write, first: Handle) -> Self {
        Self { out, next: first.0 }
    }

    pub fn handle(&mut self) -> Handle {
        self.next += 1;
        Handle(self.next - 1)
    }

    /// `value` is one line of ASCII.
    pub fn put(&mut self, code: u16, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:3}\n{value}")
    }

    /// Constant groups, given as `code=value` with spaces between them.
    pub fn fixed(&mut self, groups: &str) -> io::Result<()> {
        let mut groups = groups.split(' ').filter_map(|group| group.split_once('='));
        groups.try_for_each(|(code, value)| writeln!(self.out, "{code:>3}\n{value}"))
    }

    pub fn real(&mut self, code: u16, value: f64) -> io::Result<()> {
        self.put(code, number::exact(value))
    }

    pub fn point<const D: usize>(&mut self, code: u16, point: Point<D>) -> io::Result<()> {
        (code..)
            .step_by(10)
            .zip(point.0)
            .try_for_each(|(code, value)| self.real(code, value))
    }

    /// The start of a record.
    pub fn record(&mut self, kind: &str, handle: Handle, owner: Handle) -> io::Result<()> {
        self.put(0, kind)?;
        // In a DIMSTYLE, code 5 once named an arrowhead.
        self.put(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)?;
        self.put(330, owner)
    }

    /// The start of an entity, which gets the next handle.
    pub fn entity(&mut self, kind: &str, owner: Handle, layer: &str) -> io::Result<Handle> {
        let handle = self.handle();
        self.record(kind, handle, owner)?;
        self.put(100, "AcDbEntity")?;
        self.put(8, layer)?;
        Ok(handle)
    }
}
