//! How much a drawing may ask for. A few lines of `use` or of entities can stand for terabytes.

use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;

/// Levels of groups and copies. Real drawings stay under a hundred.
pub(super) const MAX_DEPTH: usize = 1024;
/// XML nodes, which take about three hundred bytes each while they wait to be drawn.
pub(super) const MAX_NODES: u32 = 2_000_000;
/// The XML parser reserves about eighty bytes for an attribute at each `=` in the file.
pub(super) const MAX_ATTRIBUTES: usize = 8_000_000;
/// The XML parser compares each attribute of an element with all before it. Real elements have under a hundred.
pub(super) const MAX_OWN_ATTRIBUTES: usize = 500;
/// At each element that declares a namespace, the XML parser copies every prefix in scope, in two bytes each.
pub(super) const MAX_BINDINGS: usize = 200_000_000;
/// Selectors and declarations in style sheets, which take up to a few hundred bytes each.
pub(super) const MAX_STYLE_PARTS: usize = 2_000_000;
/// Entity declarations. Illustrator writes one for each namespace and style.
pub(super) const MAX_ENTITIES: usize = 10_000;
/// Bytes that entity references may add to the file.
pub(super) const MAX_ENTITY_BYTES: usize = 32_000_000;

/// The XML parser follows entities this deep, and no deeper.
pub(super) const ENTITY_DEPTH: usize = 10;
/// The XML parser searches its list of entities at each reference. This many comparisons take seconds.
pub(super) const MAX_ENTITY_LOOKUPS: usize = 1_000_000_000;

/// Elements drawn through `use`. A dense scatter plot has one for each marker.
pub(super) const COPIES: Budget = Budget::new(1_000_000, "elements copied by <use>");
/// Each copy is parsed again, so a few copies of a huge element cost as much as many of a small one.
pub(super) const COPIED_BYTES: Budget = Budget::new(200_000_000, "bytes of copied markup");
/// Lines, arcs and Béziers, which take about a hundred bytes each.
pub(super) const PIECES: Budget = Budget::new(5_000_000, "lines, arcs and Béziers");
/// Matching a selector against deep nesting can take exponential time.
pub(super) const SELECTOR_STEPS: Budget =
    Budget::new(50_000_000, "steps in applying its style sheet");

/// A running count with a limit.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    spent: usize,
    limit: usize,
    what: &'static str,
}

impl Budget {
    pub const fn new(limit: usize, what: &'static str) -> Self {
        Self {
            spent: 0,
            limit,
            what,
        }
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Fault> {
        self.spent = self.spent.saturating_add(amount);
        if self.spent > self.limit {
            Err(exceeded(self.limit, self.what))
        } else {
            Ok(())
        }
    }
}
