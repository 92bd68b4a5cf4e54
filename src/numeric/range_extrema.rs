//! Summaries of a long list of numbers, made once, from which a view reads any stretch without visiting all of it.

// Only the editor's views ask for these.
#![cfg_attr(not(feature = "gui"), allow(dead_code))]

use std::ops::Range;

/// How many entries of one level an entry of the next stands for.
const FAN: usize = 8;

/// The least and the greatest of some values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub least: f64,
    pub most: f64,
    /// The index of a greatest one.
    pub worst: usize,
}

impl Spread {
    const EMPTY: Self = Self {
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
        worst: 0,
    };

    fn of(values: &[f64], index: usize) -> Self {
        Self {
            least: values[index],
            most: values[index],
            worst: index,
        }
    }

    fn join(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            ..if other.most > self.most { other } else { self }
        }
    }
}

/// The [`Spread`] of any stretch of a list, in logarithmic time.
#[derive(Clone, Debug)]
pub(crate) struct Extremes {
    /// How many values are over the limit.
    pub over: usize,
    /// An entry of level k covers `FAN` to the power k + 1 values.
    levels: Vec<Vec<Spread>>,
}

impl Extremes {
    pub fn of(values: &[f64], limit: f64) -> Self {
        let block =
            |block: usize| (block * FAN..(block + 1) * FAN).map(|index| Spread::of(values, index));
        let first = (0..values.len() / FAN)
            .map(|index| block(index).fold(Spread::EMPTY, Spread::join))
            .collect();
        let coarser = |level: &Vec<Spread>| {
            let joined = level
                .chunks_exact(FAN)
                .map(|block| block.iter().copied().fold(Spread::EMPTY, Spread::join));
            (level.len() >= FAN).then(|| joined.collect())
        };
        let over = values.iter().filter(|value| **value > limit).count();
        Self {
            over,
            levels: std::iter::successors(Some(first), coarser).collect(),
        }
    }

    /// `values` must be those that it was made of.
    pub fn within(&self, values: &[f64], Range { mut start, mut end }: Range<usize>) -> Spread {
        let (mut spread, mut level) = (Spread::EMPTY, None::<&Vec<Spread>>);
        let mut coarser = self.levels.iter();
        while start < end {
            // The whole blocks in the middle are left to the next level.
            let from = start.next_multiple_of(FAN).min(end);
            let to = (end - end % FAN).max(from);
            let entry = |index: usize| {
                level.map_or_else(|| Spread::of(values, index), |level| level[index])
            };
            spread = (start..from)
                .chain(to..end)
                .map(entry)
                .fold(spread, Spread::join);
            (start, end, level) = (from / FAN, to / FAN, coarser.next());
        }
        spread
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_stretch_has_the_extremes_that_a_plain_search_finds() {
        let mut random = fastrand::Rng::with_seed(7);
        for count in [1, 7, 8, 9, 64, 65, 512, 3001] {
            let values: Vec<f64> = (0..count).map(|_| random.f64()).collect();
            let extremes = Extremes::of(&values, 0.5);
            let starts: Vec<_> = (0..200).map(|_| random.usize(..count)).collect();
            for range in starts
                .into_iter()
                .map(|start| start..random.usize(start + 1..=count))
                .chain(Some(0..count))
            {
                let worst = range
                    .clone()
                    .max_by(|a, b| values[*a].total_cmp(&values[*b]))
                    .unwrap();
                let least = values[range.clone()].iter().copied().fold(1.0, f64::min);
                assert_eq!(
                    extremes.within(&values, range),
                    Spread {
                        least,
                        most: values[worst],
                        worst
                    }
                );
            }
        }
    }
}
