//! Scaling curves and pages about the origin.

use super::{Definition, Entry, Page};
use crate::number::exact;

impl Entry {
    /// Puts every length through `scaled`, which multiplies by a positive factor. Parameters and angles stay.
    pub fn scale(&mut self, scaled: impl Fn(f64) -> f64) {
        for point in self.points_mut() {
            point.0 = point.0.map(&scaled);
        }
        match &mut self.definition {
            Definition::Series { marks, .. } => marks.fair = scaled(marks.fair),
            Definition::Formula { x, y, z, .. } if scaled(1.0) != 1.0 => {
                for formula in [x, y].into_iter().chain(z) {
                    *formula = format!("{} * ({formula})", exact(scaled(1.0)));
                }
            }
            _ => {}
        }
    }
}

impl Page {
    /// The size at which it is shown grows too, so that a unit keeps its physical size.
    pub fn scale(&mut self, factor: f64) {
        let corners = self.min.iter_mut().chain(&mut self.size);
        corners
            .chain(self.shown.iter_mut().flatten())
            .for_each(|length| *length *= factor);
    }
}
