//! The versions of the file format: what an older one means, and when it is enough.

use super::{ContourKind, Definition, Document, Entry, Placement, SavedView, SplineDegree, series};
use crate::number::exact;

/// The first version of the file format.
pub(super) const OLDEST: usize = 1;

/// The version that the editor saves, and the newest that this program reads.
pub(super) const NEWEST: usize = 2;

impl Document {
    /// Spells out what a file of `version` meant by leaving a field out.
    pub(super) fn upgrade_from(&mut self, version: usize) {
        let settings = &mut self.settings.interpolate;
        if version == OLDEST && settings.contour == ContourKind::Spline {
            settings.degree.get_or_insert(SplineDegree::Quintic);
        }
    }

    /// The document in the fields of version 1, if they can hold it all. Every later field must be looked at here.
    pub(super) fn in_oldest_version(&self) -> Option<Self> {
        if self.picture.is_some() || self.view != SavedView::default() {
            return None;
        }
        if !self.settings.divide.fit_oldest_version() {
            return None;
        }
        if self.settings.flatten.arcs || self.settings.flatten.corner_angle.is_some() {
            return None;
        }
        if self.page.is_some_and(|page| !page.fits_oldest_version()) {
            return None;
        }
        let settings = self.settings.interpolate;
        let degree_is_implied = (settings.contour == ContourKind::Spline)
            == (settings.degree() == SplineDegree::Quintic);
        if !degree_is_implied {
            return None;
        }
        let mut document = self.clone();
        document.settings.interpolate.degree = None;
        for entry in &mut document.curves {
            entry.put_in_oldest_version()?;
        }
        Some(document)
    }

    /// Moves the fairing of `settings`, which is where version 1 has it, to each plane series that has none.
    ///
    /// The editor and `export` do this to whatever they open. Reading does not, since other commands ignore `settings`.
    pub fn adopt_fairing_setting(&mut self) {
        for Entry {
            definition,
            spatial,
            overrides,
            ..
        } in &mut self.curves
        {
            let fair = overrides.over(&self.settings).interpolate.fair.max(0.0);
            overrides.change(|own| own.interpolate.fair = 0.0);
            if let Definition::Series { points, marks, .. } = definition
                && marks.fair == 0.0
                && (!*spatial || series::is_flat(points))
            {
                marks.fair = fair;
            }
        }
        self.settings.interpolate.fair = 0.0;
    }
}

impl Entry {
    /// Fails if version 1 cannot hold it. A formula that is only scaled takes the factor into its text.
    fn put_in_oldest_version(&mut self) -> Option<()> {
        if self.id.is_some() || self.offset.is_some() {
            return None;
        }
        if let Definition::Formula {
            x, y, z, transform, ..
        } = &mut self.definition
            && !transform.is_identity()
        {
            let factor = exact(transform.scale_alone(2 + usize::from(z.is_some()))?);
            for text in [x, y].into_iter().chain(z) {
                *text = format!("{factor} * ({text})");
            }
            *transform = Placement::default();
        }
        if !self.pins.is_empty() || !self.held.is_empty() || self.locked {
            return None;
        }
        (self.fairing() == 0.0 && self.overrides.is_empty() && !self.as_is).then_some(())
    }
}
