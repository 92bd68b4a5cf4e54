//! The parts of one solution.

use super::details::comes_round;
use super::divide::Solution;
use crate::divide::CutList;
#[cfg(feature = "gui")]
use crate::divide::cut_list::workshop_decimals;

impl Solution {
    /// Its parts and their kinds. `closed` is whether the curve is, and `millimetres` is the size of its unit, which
    /// sets the decimals.
    #[cfg(feature = "gui")]
    pub fn cut_list(&self, closed: bool, width: Option<f64>, millimetres: Option<f64>) -> CutList {
        let mut list = self.ungrouped_parts(closed, width);
        list.group(workshop_decimals(millimetres, list.longest()));
        list
    }

    /// Its parts, with no kinds.
    pub fn ungrouped_parts(&self, closed: bool, width: Option<f64>) -> CutList {
        let chord = |start: usize| [self.points[start], self.points[start + 1]];
        let chords: Vec<_> = self.part_starts().map(chord).collect();
        CutList::ungrouped(&chords, closed && comes_round(&self.points), width)
    }
}

/// One solution's parts, in a list that may hold other curves too.
#[derive(Clone, Debug)]
pub(crate) struct ListedSolution {
    /// Its place among all the solutions that were found, from 0.
    pub rank: usize,
    pub chosen: bool,
    /// Its parts' kinds are those of the whole list, so its own `kinds` are empty.
    pub list: CutList,
    /// For each part, how many in the whole list are like it.
    pub counts: Vec<usize>,
}
