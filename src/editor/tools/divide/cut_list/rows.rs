//! A cut list as the rows of a table. Each row is worked out when it is asked for.

use std::sync::Arc;

use crate::divide::cut_list::{ANGLE_DECIMALS, fixed, kind_name};
use crate::divide::{CutList, Part};
use crate::editor::widgets::table::Column;

const MITRE: &str =
    "The saw's angle from square: half the turn to the neighbouring part, positive to the left";
const EDGE: &str = "Its length from cut to cut, with left and right as seen from the part's start";

#[derive(Clone)]
pub struct Rows {
    pub list: Arc<CutList>,
    /// Whether a row is a kind of part, rather than one part.
    pub by_kind: bool,
    pub unit: String,
}

impl Rows {
    pub fn count(&self) -> usize {
        match self.by_kind {
            true => self.list.kinds.len(),
            false => self.list.parts.len(),
        }
    }

    /// The row that lists the part with this index.
    pub fn of_part(&self, index: usize) -> Option<usize> {
        let kind = self.list.parts.get(index)?.kind;
        Some(if self.by_kind { kind } else { index })
    }

    fn part(&self, row: usize) -> &Part {
        &self.list.parts[if self.by_kind {
            self.list.kinds[row].first
        } else {
            row
        }]
    }

    pub fn columns(&self) -> Vec<Column> {
        let length = |name, tip| Column::new(name, &self.unit, tip);
        let kind = Column::new(
            "Kind",
            "",
            "Parts with one letter are cut alike, once they are turned round or over",
        );
        let mut columns = match self.by_kind {
            true => vec![
                kind,
                Column::new("Count", "", "How many of this kind to cut"),
            ],
            false => vec![Column::new("Part", "", "Counted from the start"), kind],
        };
        columns.extend([
            length("Length", "Along the part's centre line"),
            Column::new("Start mitre", "°", MITRE),
            Column::new("End mitre", "°", MITRE),
        ]);
        let first = self.list.parts.first();
        if first.is_some_and(|part| part.edges.is_some()) {
            columns.extend([length("Left edge", EDGE), length("Right edge", EDGE)]);
        }
        if first.is_some_and(|part| part.twist.is_some()) {
            let tip = "How far the bend at the part's end is rolled from the bend at its start";
            columns.push(Column::new("Twist", "°", tip));
        }
        columns
    }

    pub fn cells(&self, row: usize) -> Vec<String> {
        let (part, angle) = (self.part(row), |degrees| fixed(degrees, ANGLE_DECIMALS));
        let mut cells = match self.by_kind {
            true => vec![kind_name(row), self.list.kinds[row].count.to_string()],
            false => vec![part.number.to_string(), kind_name(part.kind)],
        };
        cells.push(self.list.length_text(part.length));
        cells.extend([part.mitre_start, part.mitre_end].map(angle));
        cells.extend((part.edges.into_iter().flatten()).map(|edge| self.list.length_text(edge)));
        cells.extend(part.twist.map(angle));
        cells
    }
}
