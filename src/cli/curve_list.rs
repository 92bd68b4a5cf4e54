//! The value of `--curve`: numbers and ranges, such as `4,1,6-9`.

use std::ops::RangeInclusive;

use super::values::counting_number;

/// Curves' numbers, from 1, each at most once. Ranges stay ranges until the file is known to have that many.
#[derive(Clone)]
pub(super) struct CurveList(Vec<RangeInclusive<usize>>);

impl CurveList {
    pub fn parse(text: &str) -> Result<Self, String> {
        let ranges = text.split(',').map(range).collect::<Result<Vec<_>, _>>()?;
        let mut sorted = ranges.clone();
        sorted.sort_by_key(|range| *range.start());
        match sorted
            .windows(2)
            .find(|pair| pair[1].start() <= pair[0].end())
        {
            Some(pair) => Err(format!("it names curve {} twice", pair[1].start())),
            None => Ok(Self(ranges)),
        }
    }

    pub fn highest(&self) -> usize {
        self.0.iter().map(|range| *range.end()).max().unwrap_or(0)
    }

    /// The curves' indices, from 0, in the list's order.
    pub fn indices(&self) -> Vec<usize> {
        self.0
            .iter()
            .cloned()
            .flatten()
            .map(|number| number - 1)
            .collect()
    }
}

fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let number =
        |text| counting_number(text).map_err(|cause| format!("{cause}, or a list such as 4,1,6-9"));
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (number(first)?, number(last)?);
    if first > last {
        return Err(format!(
            "the smaller number goes first, as in {last}-{first}"
        ));
    }
    Ok(first..=last)
}
