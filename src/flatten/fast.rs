//! Nodes placed by the regulator, each segment checked, and the few that fail repaired.

use super::FlattenError;
use super::minimal::{Greedy, even_tail};
use super::section::{AnySection, Nodes, Section};

/// Segments are made this much shorter than the regulator allows, so that few of them fail.
pub(super) const MARGIN: f64 = 1.012;

/// The measured errors are a better regulator than the table. They take its place at most this often.
const CORRECTIONS: usize = 3;

/// Repairing a run of failed segments costs one more segment. With more than one run in this many
/// segments, placing all the nodes again is the better bargain.
const SEGMENTS_PER_REPAIR: usize = 40;

/// With fewer segments than this for each cell of the table, the regulator wastes more than a few percent.
const REGULATED: f64 = 2.0;

/// Fills `nodes` with the section's segments.
pub(super) fn place<const D: usize>(
    section: &mut AnySection<D>,
    range: [f64; 2],
    greedy: &Greedy,
    nodes: &mut Nodes,
    scratch: &mut [Nodes; 3],
) -> Result<(), FlattenError> {
    let (tolerance, [table, spare @ ..]) = (greedy.tolerance, &mut *scratch);
    section.tabulate(range, table);
    let total: f64 = table.values.iter().sum();
    let expected = total / tolerance.sqrt();
    if expected < REGULATED * table.values.len() as f64 {
        nodes.start_at(range[0]);
        greedy.walk(
            section,
            range[1],
            (range[1] - range[0]) / expected.max(1.0),
            nodes,
        )?;
        // The last two segments share what is left, so that there is no stub.
        even_tail(
            section,
            tolerance,
            nodes,
            nodes.values.len().saturating_sub(2),
            spare,
        );
        return Ok(());
    }
    nodes.share_out(table, total, count(total, greedy));
    section.measure(nodes);
    mend(section, greedy, nodes, scratch)
}

/// How many segments share a weight of `total`.
fn count(total: f64, greedy: &Greedy) -> usize {
    ((MARGIN * total / greedy.tolerance.sqrt()) as usize + 1).min(greedy.most)
}

/// Makes the measured segments in `nodes` fit.
pub(super) fn mend<const D: usize>(
    section: &mut impl Section<D>,
    greedy: &Greedy,
    nodes: &mut Nodes,
    [table, scratch @ ..]: &mut [Nodes; 3],
) -> Result<(), FlattenError> {
    for round in 0..=CORRECTIONS {
        let over = |error: &&f64| **error > greedy.tolerance;
        let failed = nodes.values.iter().filter(over).count();
        if failed == 0 {
            return Ok(());
        }
        if greedy.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        std::mem::swap(nodes, table);
        if round == CORRECTIONS
            || failed <= 1 + table.values.len() / SEGMENTS_PER_REPAIR
            || table.values.contains(&f64::INFINITY)
        {
            break;
        }
        let total = table.weigh();
        nodes.share_out(table, total, count(total, greedy));
        section.measure(nodes);
    }
    repair(section, greedy, table, nodes, scratch)
}

/// Copies the segments that pass, and walks each run of the others again.
fn repair<const D: usize>(
    section: &mut impl Section<D>,
    greedy: &Greedy,
    placed: &Nodes,
    nodes: &mut Nodes,
    scratch: &mut [Nodes; 2],
) -> Result<(), FlattenError> {
    nodes.start_at(placed.t[0]);
    let mut first = 0;
    for run in placed
        .values
        .chunk_by(|a, b| (*a > greedy.tolerance) == (*b > greedy.tolerance))
    {
        let (from, to) = (placed.t[first], placed.t[first + run.len()]);
        if run[0] <= greedy.tolerance {
            nodes.append(placed, first..first + run.len());
        } else if !(run.len() == 1 && halve(section, greedy.tolerance, [from, to], nodes)) {
            let before = nodes.values.len();
            greedy.walk(section, to, (to - from) / run.len() as f64, nodes)?;
            even_tail(section, greedy.tolerance, nodes, before, scratch);
        }
        first += run.len();
    }
    Ok(())
}

fn halve<const D: usize>(
    section: &mut impl Section<D>,
    tolerance: f64,
    [from, to]: [f64; 2],
    nodes: &mut Nodes,
) -> bool {
    let middle = from.midpoint(to);
    let errors = [section.error(from, middle), section.error(middle, to)];
    let fits = from < middle && middle < to && errors[0].max(errors[1]) <= tolerance;
    if fits {
        nodes.push(middle, errors[0]);
        nodes.push(to, errors[1]);
    }
    fits
}
