//! How a curve itself is written.

use std::io;

use serde::Serialize;

use super::convert::Converted;
use super::record::RecordStyle;
use super::report::{Contents, Geometry, Report, Rows};
use super::scale::Scale;
use crate::document::{Entry, Segment};
use crate::number::{counted, short};

impl Report for Converted {
    const CONTENTS: Contents = Contents {
        columns: &[],
        points: false,
        details: false,
        drawing: true,
        curves: true,
    };

    fn point_count(&self) -> usize {
        let segments = self.outline.iter().flat_map(|outline| &outline.segments);
        segments.map(Segment::degree).sum()
    }

    /// A curve is no table.
    fn rows(&self, _closed: bool, _rows: &mut impl Rows) -> io::Result<()> {
        Ok(())
    }

    /// Its JSON is a document, which is made of [`Self::entry`].
    fn record(&self, _style: RecordStyle) -> impl Serialize {}

    fn entry(&self) -> Option<&Entry> {
        Some(&self.entry)
    }

    fn drawing(&self, _closed: bool) -> Option<Geometry<'_>> {
        Some(Geometry {
            outline: Some(self.outline.as_ref()?),
            ..Geometry::default()
        })
    }

    fn scale(&mut self, scale: &Scale) {
        self.entry.scale(|mut length| {
            scale.lengths([&mut length]);
            length
        });
        scale.lengths(&mut self.within);
        self.outline
            .iter_mut()
            .for_each(|outline| outline.scale(scale));
    }

    fn summary(answers: &[&Self], unit: &str) -> String {
        let outlines = answers.iter().flat_map(|answer| &answer.outline);
        let pieces = outlines.map(|outline| outline.segments.len()).sum();
        match answers
            .iter()
            .filter_map(|answer| answer.within)
            .reduce(f64::max)
        {
            Some(within) => format!(
                "{}, within {}{unit}",
                counted(pieces, "piece"),
                short(within)
            ),
            None => "exact".into(),
        }
    }
}
