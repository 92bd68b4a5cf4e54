//! Nodes placed by the regulator, each segment checked, and the few that fail repaired.

use super::FlattenError;
use super::arcs::{Arcs, Nodes};
use super::minimal::{Greedy, even_tail};

/// Segments are made this much shorter than the regulator allows, so that few of them fail.
const MARGIN: f64 = 1.012;

/// The measured errors are a better regulator than the table. They take its place at most this often.
const CORRECTIONS: usize = 3;

/// Repairing a run of failed segments costs one more segment. With more than one run in this many
/// segments, placing all the nodes again is the better bargain.
const SEGMENTS_PER_REPAIR: usize = 40;

/// Fills `nodes` with the section's segments.
pub(super) fn place<const D: usize, A: Arcs<D>>(
    arcs: &mut A,
    range: [f64; 2],
    greedy: &Greedy,
    nodes: &mut Nodes,
    [table, scratch @ ..]: &mut [Nodes; 3],
) -> Result<(), FlattenError> {
    let tolerance = greedy.tolerance;
    arcs.tabulate(range, tolerance, table);
    let mut total: f64 = table.values.iter().sum();
    let expected = total / tolerance.sqrt();
    if expected < A::REGULATED * table.values.len() as f64 {
        nodes.start_at(range[0]);
        greedy.walk(
            arcs,
            range[1],
            (range[1] - range[0]) / expected.max(1.0),
            nodes,
        )?;
        // The last two segments share what is left, so that there is no stub.
        even_tail(
            arcs,
            tolerance,
            nodes,
            nodes.values.len().saturating_sub(2),
            scratch,
        );
        return Ok(());
    }
    for round in 0..=CORRECTIONS {
        let count = ((MARGIN * total / tolerance.sqrt()) as usize + 1).min(greedy.most);
        nodes.share_out(table, total, count);
        arcs.measure(nodes);
        let over = |error: &f64| *error > tolerance;
        let failed = nodes.values.iter().filter(|error| over(error)).count();
        if failed == 0 {
            return Ok(());
        }
        if greedy.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        std::mem::swap(nodes, table);
        if round == CORRECTIONS
            || failed <= 1 + count / SEGMENTS_PER_REPAIR
            || table.values.contains(&f64::INFINITY)
        {
            break;
        }
        total = table.weigh();
    }
    repair(arcs, greedy, table, nodes, scratch)
}

/// Copies the segments that pass, and walks each run of the others again.
fn repair<const D: usize>(
    arcs: &mut impl Arcs<D>,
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
        } else if !(run.len() == 1 && halve(arcs, greedy.tolerance, [from, to], nodes)) {
            let before = nodes.values.len();
            greedy.walk(arcs, to, (to - from) / run.len() as f64, nodes)?;
            even_tail(arcs, greedy.tolerance, nodes, before, scratch);
        }
        first += run.len();
    }
    Ok(())
}

fn halve<const D: usize>(
    arcs: &mut impl Arcs<D>,
    tolerance: f64,
    [from, to]: [f64; 2],
    nodes: &mut Nodes,
) -> bool {
    let middle = from.midpoint(to);
    let errors = [arcs.error(from, middle), arcs.error(middle, to)];
    let fits = from < middle && middle < to && errors[0].max(errors[1]) <= tolerance;
    if fits {
        nodes.push(middle, errors[0]);
        nodes.push(to, errors[1]);
    }
    fits
}
