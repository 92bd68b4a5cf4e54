//! Putting a document into another unit, with its real size kept.

use crate::document::Document;
use crate::formats::{Unit, millimetres_per_unit};

/// The sizes of the document's unit and of the one that it is to have, in millimetres.
#[derive(Clone, Copy)]
pub(crate) struct Conversion {
    from: f64,
    to: Unit,
}

impl Conversion {
    /// There is none from a unit that is not known, or from pixels that are not square.
    pub fn new(document: &Document, to: Unit) -> Option<Self> {
        let from = millimetres_per_unit(document.units.as_deref(), document.page.as_ref())?;
        Some(Self { from, to })
    }

    /// Dividing last keeps round lengths round.
    pub fn length(self, length: f64) -> f64 {
        Unit::MM.convert(length * self.from, self.to)
    }

    pub fn apply(self, document: &mut Document) {
        let from_pixels = document.units.as_deref().and_then(Unit::named) == Some(Unit::PX);
        if let Some(page) = &mut document.page {
            page.shown = page.shown.filter(|_| from_pixels);
            *page = page.viewport();
        }
        document.scale(|length| self.length(length));
        document.units = Some(self.to.symbol().to_owned());
    }
}
