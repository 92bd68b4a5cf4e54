//! What the results of several curves come to.

use super::rounding;
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::counted;
use crate::job::Answer;

/// A count of each kind of piece, and the length of them all, such as `12 chords, 80.4 mm in all`.
pub fn in_words<'a>(answers: impl Iterator<Item = &'a Answer>, unit: &str) -> Option<String> {
    let mut counts = [("chord", 0), ("line", 0), ("arc", 0), ("node", 0)];
    let (mut pieces, mut curves) = (0.0, None);
    for answer in answers {
        match answer {
            Answer::Divide(division) => {
                if let Some(solution) = division.solutions.get(division.chosen) {
                    let count = solution.part_count();
                    counts[0].1 += count;
                    pieces += solution.chord * count as f64;
                }
            }
            Answer::Flatten(flattening) => {
                counts[1].1 += flattening.counts().lines;
                counts[2].1 += flattening.counts().arcs;
                pieces += flattening.index().along.last().unwrap_or(&0.0);
            }
            Answer::Interpolate(answer) => counts[3].1 += answer.fit.nodes.len(),
            Answer::Length(measured) => *curves.get_or_insert(0.0) += measured.length.value,
            _ => {}
        }
    }
    let counts = counts.into_iter().filter(|(_, count)| *count > 0);
    let parts: Vec<_> = counts
        .map(|(noun, count)| counted(count, noun))
        .chain((pieces > 0.0).then(|| format!("{} in all", rounding::length(pieces, unit))))
        .chain(curves.map(|length| quantity(length, 6, unit)))
        .collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
