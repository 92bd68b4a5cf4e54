//! Scaling curves and pages about the origin.

use super::{Definition, Entry, Page, Placement};
use crate::Point;

impl Entry {
    /// Puts every length through `scaled`, which multiplies by a positive factor. Parameters and angles stay.
    pub fn scale(&mut self, scaled: impl Fn(f64) -> f64) {
        for point in self.points_mut() {
            point.0 = point.0.map(&scaled);
        }
        match &mut self.definition {
            Definition::Series { marks, .. } => marks.fair = scaled(marks.fair),
            Definition::Formula { z, transform, .. } => {
                let is_plane = z.is_none() && !transform.lifts();
                let grown = |point: Point<3>| Point(point.0.map(&scaled));
                *transform = transform.then(grown, grown);
                if is_plane {
                    transform.0[2] = Placement::default().0[2];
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
