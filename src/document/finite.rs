//! Whether a document's numbers can be saved. JSON has no infinity and no NaN.

use super::{Definition, Document, Entry, Picture, Segment, Settings};

impl Document {
    /// Whether all that differs from `before` is finite.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn is_finite_since(&self, before: &Self) -> bool {
        let is_unchanged = |index: usize| before.curves.get(index) == Some(&self.curves[index]);
        self.settings.is_finite()
            && self.picture.as_ref().is_none_or(Picture::is_finite)
            && self.page.is_none_or(|page| page.is_finite())
            && (0..self.curves.len())
                .all(|index| is_unchanged(index) || self.curves[index].is_finite())
    }
}

impl Settings {
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn is_finite(&self) -> bool {
        let read = serde_json::to_value(self).and_then(serde_json::from_value::<Self>);
        read.is_ok_and(|read| read == *self)
    }
}

impl Entry {
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    fn is_finite(&self) -> bool {
        let mut numbers: Vec<f64> = self
            .start
            .iter()
            .chain(self.chosen.iter().flatten())
            .copied()
            .collect();
        numbers.extend(self.offset.map(|link| link.distance));
        match &self.definition {
            Definition::Bezier { .. } => {}
            Definition::Nurbs { knots, weights, .. } => {
                numbers.extend(knots.iter().chain(weights.iter().flatten()))
            }
            Definition::Formula {
                range,
                parameters,
                transform,
                ..
            } => numbers.extend(
                range
                    .iter()
                    .chain(parameters.values())
                    .chain(transform.0.as_flattened()),
            ),
            Definition::Series { marks, .. } => numbers.extend(
                marks
                    .tangents
                    .iter()
                    .map(|(_, angle)| angle)
                    .chain([&marks.fair]),
            ),
            Definition::Path { segments, .. } => {
                segments.iter().for_each(|segment| match segment {
                    Segment::Line { .. } => {}
                    Segment::Bezier { weights, .. } => numbers.extend(weights.iter().flatten()),
                    Segment::Arc { sweep, .. } => numbers.push(*sweep),
                })
            }
        }
        numbers.into_iter().all(f64::is_finite)
            && self.pins.iter().all(|pin| pin.is_finite())
            && self.overrides.is_sound()
            && self.points().into_iter().all(|point| point.is_finite())
    }
}
