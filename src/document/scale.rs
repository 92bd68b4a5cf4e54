//! Scaling curves, settings and pages about the origin.

use super::{Definition, Entry, Page, Placement, Samples, Settings};
use crate::Point;

impl Entry {
    /// Puts every length through `scaled`, which multiplies by a positive factor. Parameters and angles stay.
    pub fn scale(&mut self, scaled: impl Fn(f64) -> f64) {
        for point in self.points_mut() {
            point.0 = point.0.map(&scaled);
        }
        for pin in &mut self.pins {
            pin.0 = pin.0.map(&scaled);
        }
        if let Some(link) = &mut self.offset {
            link.distance = scaled(link.distance);
        }
        self.overrides.change(|own| own.scale(&scaled));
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

impl Settings {
    /// Puts every length through `scaled`. A curve's own settings are scaled by this too.
    pub fn scale(&mut self, scaled: impl Fn(f64) -> f64) {
        let delta = match &mut self.flatten.samples {
            Samples::Linear { delta } | Samples::Quadratic { delta } => delta.as_mut(),
            _ => None,
        };
        let lengths = [
            Some(&mut self.divide.chord),
            self.divide.tolerance.as_mut(),
            Some(&mut self.divide.gap),
            self.divide.width.as_mut(),
            self.divide.hole.as_mut(),
            Some(&mut self.flatten.tolerance),
            delta,
            self.length.tolerance.as_mut(),
            Some(&mut self.interpolate.tolerance),
            Some(&mut self.interpolate.fair),
        ];
        for length in lengths.into_iter().flatten() {
            *length = scaled(*length);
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

#[cfg(feature = "gui")]
impl super::Document {
    /// Puts every length through `scaled`, as a change of unit does. The page's size in pixels stays.
    pub fn scale(&mut self, scaled: impl Fn(f64) -> f64) {
        let Self {
            units: _,
            curves,
            page,
            settings,
            // The editor keeps the view apart from the document.
            view: _,
            picture,
        } = self;
        for entry in curves {
            entry.scale(&scaled);
        }
        if let Some(page) = page {
            (page.min, page.size) = (page.min.map(&scaled), page.size.map(&scaled));
        }
        if let Some(picture) = picture {
            (picture.corner, picture.width) = (picture.corner.map(&scaled), scaled(picture.width));
        }
        settings.scale(&scaled);
    }
}
