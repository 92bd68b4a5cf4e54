//! The list of the kinds of answer. Each method hands on to the answer's own [`Report`].

use std::io;

use serde::Serialize;

use super::record::RecordStyle;
use super::report::{Contents, Field, Geometry, Report, Rows};
use super::scale::Scale;
use crate::document::Entry;
use crate::number::counted;

macro_rules! answers {
    ($($kind:ident($report:ty),)+) => {
        /// One curve's result.
        #[derive(Clone, Debug)]
        #[allow(clippy::large_enum_variant, reason = "there is one for each curve, and its points outweigh it")]
        pub(crate) enum Answer {
            $($kind($report),)+
        }

        impl Answer {
            pub fn contents(&self) -> Contents {
                match self { $(Self::$kind(answer) => answer.contents(),)+ }
            }

            pub fn point_count(&self) -> usize {
                match self { $(Self::$kind(answer) => answer.point_count(),)+ }
            }

            pub fn rows(&self, closed: bool, rows: &mut impl Rows) -> io::Result<()> {
                match self { $(Self::$kind(answer) => answer.rows(closed, rows),)+ }
            }

            pub fn record(&self, style: RecordStyle) -> impl Serialize {
                #[derive(Serialize)]
                #[serde(untagged)]
                enum Record<$($kind),+> {
                    $($kind($kind),)+
                }
                match self { $(Self::$kind(answer) => Record::$kind(answer.record(style)),)+ }
            }

            pub fn entry(&self) -> Option<&Entry> {
                match self { $(Self::$kind(answer) => answer.entry(),)+ }
            }

            pub fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
                match self { $(Self::$kind(answer) => answer.drawing(closed),)+ }
            }

            pub fn scale(&mut self, scale: &Scale) {
                match self { $(Self::$kind(answer) => answer.scale(scale),)+ }
            }

            /// Sums up the answers to one request, kind by kind. It is `None` if there are none.
            pub fn summary(answers: &[&Self], unit: &str) -> Option<String> {
                let is_result = |answer: &Self| !answer.contents().curves;
                let results = answers.iter().any(|answer| is_result(answer));
                let mut parts = Vec::new();
                $(
                    let alike = answers.iter().filter_map(|answer| match answer {
                        Self::$kind(found) if is_result(answer) == results => Some(found),
                        _ => None,
                    });
                    let alike: Vec<_> = alike.collect();
                    parts.extend((!alike.is_empty()).then(|| <$report>::summary(&alike, unit)));
                )+
                let kept = answers.iter().filter(|answer| results && !is_result(answer)).count();
                parts.extend((kept > 0).then(|| format!("{} as drawn", counted(kept, "curve"))));
                (!parts.is_empty()).then(|| parts.join("; "))
            }

            pub fn fields(&self, closed: bool, dimension: usize) -> Vec<Field> {
                match self { $(Self::$kind(answer) => answer.fields(closed, dimension),)+ }
            }

            pub fn input_warnings(&self) -> Vec<String> {
                match self { $(Self::$kind(answer) => answer.input_warnings(),)+ }
            }
        }
    };
}

answers! {
    Convert(super::convert::Converted),
    Info(super::info::Info),
    Divide(super::divide::Division),
    Flatten(super::flatten::Flattening),
    Length(super::length::Measurement),
    Interpolate(super::interpolate::Interpolated),
    Tune(super::tune::TunedCurve),
    Trees(crate::divide::trees::Trees),
}
