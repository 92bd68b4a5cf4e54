//! How a tuned curve is written: as the curve itself, with its move in the summary.

use std::io;

use serde::Serialize;

use super::convert::Converted;
use super::record::RecordStyle;
use super::report::{Contents, Geometry, Report, Rows};
use super::scale::Scale;
use super::tune::TunedCurve;
use crate::document::Entry;
use crate::number::{counted, short};

impl Report for TunedCurve {
    const CONTENTS: Contents = Converted::CONTENTS;

    fn point_count(&self) -> usize {
        self.converted.point_count()
    }

    fn rows(&self, closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        self.converted.rows(closed, rows)
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        self.converted.record(style)
    }

    fn entry(&self) -> Option<&Entry> {
        self.converted.entry()
    }

    fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
        self.converted.drawing(closed)
    }

    fn scale(&mut self, scale: &Scale) {
        self.converted.scale(scale);
        scale.lengths([
            &mut self.size,
            &mut self.points_moved,
            &mut self.curve_moved,
        ]);
    }

    fn summary(answers: &[&Self], unit: &str) -> String {
        let most = |measure: fn(&Self) -> f64| {
            answers
                .iter()
                .map(|answer| measure(answer))
                .fold(0.0, f64::max)
        };
        let size = short(most(|answer| answer.size));
        let goal = match answers.iter().map(|answer| answer.count).sum() {
            0 => format!("{size}{unit} long"),
            count => format!("{} of {size}{unit}", counted(count, "chord")),
        };
        let [curve, points] = [
            most(|answer| answer.curve_moved),
            most(|answer| answer.points_moved),
        ];
        let mut text = format!("{goal}, moved by at most {}{unit}", short(curve));
        if points > 0.0 {
            text += &format!(" (the points by {}{unit})", short(points));
        }
        if answers
            .iter()
            .any(|answer| answer.converted.within.is_some())
        {
            let converted: Vec<_> = answers.iter().map(|answer| &answer.converted).collect();
            text += &format!(", as {}", Converted::summary(&converted, unit));
        }
        text
    }
}
