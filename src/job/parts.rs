//! The cut lists of an outcome's divisions.

use super::answer::Answer;
use super::outcome::Outcome;
use super::solution_parts::ListedSolution;
use crate::divide::cut_list::{MAX_DECIMALS, group, workshop_decimals};

impl Outcome {
    /// Whether a division in it asks for its cut list to be written.
    pub fn lists_parts(&self) -> bool {
        self.answered()
            .any(|(_, answer)| matches!(answer, Answer::Divide(division) if division.parts))
    }

    /// For each curve, the cut list of each solution that is written. `millimetres` is the size of the unit, which
    /// sets the decimals unless they are given.
    ///
    /// Parts are alike from one curve to another, so the chosen solutions share one list of kinds, whose counts are of
    /// them all. Any other solution is an alternative, and is counted by itself.
    pub fn cut_lists(
        &self,
        millimetres: Option<f64>,
        decimals: Option<usize>,
    ) -> Vec<Vec<ListedSolution>> {
        let mut lists = Vec::new();
        for curve in &self.curves {
            let Ok(Answer::Divide(division)) = &curve.answer else {
                lists.push(Vec::new());
                continue;
            };
            let listed = division
                .written_solutions()
                .map(|(rank, solution)| ListedSolution {
                    rank,
                    chosen: rank == division.chosen,
                    list: solution.ungrouped_parts(curve.closed, division.width),
                    counts: Vec::new(),
                });
            lists.push(listed.collect());
        }
        let longest = lists.iter().flatten().map(|listed| listed.list.longest());
        let decimals = decimals
            .unwrap_or_else(|| workshop_decimals(millimetres, longest.fold(0.0, f64::max)))
            .min(MAX_DECIMALS);
        let (mut chosen, others): (Vec<_>, Vec<_>) =
            lists.iter_mut().flatten().partition(|listed| listed.chosen);
        count_together(&mut chosen, decimals);
        for other in others {
            count_together(&mut [other], decimals);
        }
        lists
    }
}

fn count_together(solutions: &mut [&mut ListedSolution], decimals: usize) {
    let parts = (solutions.iter_mut()).flat_map(|listed| &mut listed.list.parts);
    let kinds = group(parts, decimals);
    for listed in solutions {
        listed.list.decimals = decimals;
        let parts = listed.list.parts.iter();
        listed.counts = parts.map(|part| kinds[part.kind].count).collect();
    }
}
