//! Retyping weights and knots. A value that would leave no curve is refused, with the reason.

use super::piece::point_count;
use super::reshape::carry;
use crate::document::{Definition, Entry, Segment, excerpt};
use crate::editor::widgets::number;

/// A message quotes this many characters of a word that is no number.
const QUOTED: usize = 20;

/// For each point its weight, if it has one of its own. Empty unless the curve is a NURBS or has a rational piece.
pub(crate) fn weights(entry: &Entry) -> Vec<Option<f64>> {
    match &entry.definition {
        Definition::Nurbs {
            points, weights, ..
        } => (0..points.len())
            .map(|i| {
                weights
                    .as_ref()
                    .map_or(Some(1.0), |all| all.get(i).copied())
            })
            .collect(),
        Definition::Path { segments, .. }
            if segments.iter().any(|segment| {
                matches!(
                    segment,
                    Segment::Bezier {
                        weights: Some(_),
                        ..
                    }
                )
            }) =>
        {
            let of_piece = |segment: &Segment| -> Vec<_> {
                let weight = |i: usize| match segment {
                    Segment::Bezier {
                        controls, weights, ..
                    } if i <= controls.len() => weights
                        .as_ref()
                        .map_or(Some(1.0), |all| all.get(i).copied()),
                    _ => None,
                };
                (1..=point_count(segment)).map(weight).collect()
            };
            std::iter::once(None)
                .chain(segments.iter().flat_map(of_piece))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The entry with another weight at point `index`.
pub(crate) fn with_weight(entry: &Entry, mut index: usize, weight: f64) -> Result<Entry, String> {
    let mut entry = entry.clone();
    let slot = match &mut entry.definition {
        Definition::Nurbs {
            points, weights, ..
        } => weights
            .get_or_insert(vec![1.0; points.len()])
            .get_mut(index),
        Definition::Path { segments, .. } => {
            let piece = segments.iter_mut().find(|segment| {
                index
                    .checked_sub(point_count(segment))
                    .map(|rest| index = rest)
                    .is_none()
            });
            match piece {
                Some(Segment::Bezier {
                    controls, weights, ..
                }) if index > 0 => weights
                    .get_or_insert(vec![1.0; controls.len() + 2])
                    .get_mut(index),
                _ => None,
            }
        }
        _ => None,
    };
    *slot.ok_or("this point has no weight")? = weight;
    entry.build().map_err(|error| error.to_string())?;
    Ok(entry)
}

/// The NURBS with the knots in `text`, which are set apart by spaces, by semicolons, or by a comma and a space.
pub(crate) fn with_knots(entry: &Entry, text: &str) -> Result<Entry, String> {
    let words = text
        .split(|c: char| c.is_whitespace() || c == ';')
        .map(|word| word.trim_end_matches(','));
    let read = |(index, word): (usize, &str)| {
        number::parse(word).ok_or_else(|| {
            format!(
                "\"{}\" is not a number (knot {})",
                excerpt(word, QUOTED),
                index + 1
            )
        })
    };
    let typed = words
        .filter(|word| !word.is_empty())
        .enumerate()
        .map(read)
        .collect::<Result<_, _>>()?;
    let mut changed = entry.clone();
    if let Definition::Nurbs { knots, .. } = &mut changed.definition {
        *knots = typed;
    }
    let [from, to] = changed.build().map_err(|error| error.to_string())?.domain();
    if let Ok([low, high]) = entry.build().map(|curve| curve.domain())
        && [low, high] != [from, to]
    {
        carry(&mut changed, |t| {
            from + (t - low) / (high - low) * (to - from)
        });
    }
    Ok(changed)
}
