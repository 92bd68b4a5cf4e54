//! An entry's curve, which may lag behind the entry while a worker builds it.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::curve::{AnyCurve, CurveError};
use crate::document::{Definition, Entry, Marks};

/// A new series with more points than this takes long enough to build that its polyline is shown meanwhile.
const LONG_SERIES: usize = 32;

/// Revisions never repeat, even across documents, so no cache can mistake one for another.
pub(super) fn next_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Why an entry has no curve.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BuildError {
    #[error(transparent)]
    Faulty(#[from] CurveError),
    /// The text of the worker's own failure.
    #[error("{0}")]
    Worker(String),
}

/// A version of an entry whose curve is still to be built.
#[derive(Clone, Copy, PartialEq)]
pub struct Unbuilt {
    since: u64,
    revision: u64,
}

/// An entry as a curve. While the entry is faulty or waits for the builder, this keeps the last curve that was good.
#[derive(Default)]
pub(super) struct Built {
    pub curve: Option<AnyCurve>,
    pub error: Option<BuildError>,
    pub revision: u64,
    pub entry_revision: u64,
    /// While the curve lags behind its entry, this is the revision that the entry had when the lag began.
    behind_since: Option<u64>,
}

impl Built {
    /// Builds the curve on this thread, however long that takes.
    pub fn blocking(entry: &Entry) -> Self {
        let mut built = Self::default();
        built.store(entry.build().map_err(BuildError::from));
        built.entry_revision = built.revision;
        built
    }

    /// Leaves any fitting to the builder.
    pub fn deferred(entry: &Entry) -> Self {
        let mut built = Self::default();
        built.follow(entry);
        built
    }

    /// Follows a change of the entry, and leaves any fitting to the builder.
    ///
    /// A curve that is given by its control points is only copied, so it is made at once and stays on its handles.
    pub fn follow(&mut self, entry: &Entry) {
        if needs_fitting(entry) {
            self.revision = next_revision();
            self.behind_since.get_or_insert(self.revision);
            if self.curve.is_none() && entry.points().len() > LONG_SERIES {
                self.curve = control_curve(entry).and_then(Result::ok);
            }
        } else {
            self.store(entry.build().map_err(BuildError::from));
            self.behind_since = None;
        }
        self.entry_revision = self.revision;
    }

    pub fn unbuilt(&self) -> Option<Unbuilt> {
        Some(Unbuilt {
            since: self.behind_since?,
            revision: self.entry_revision,
        })
    }

    /// Whether `version` is one of those that this curve has lagged behind since it was last up to date.
    pub fn awaits(&self, version: Unbuilt) -> bool {
        self.behind_since == Some(version.since)
    }

    /// Takes the builder's answer. A failure ends the wait too, so it is not tried again until the entry changes.
    pub fn accept(&mut self, version: Unbuilt, curve: Result<AnyCurve, BuildError>) {
        self.store(curve);
        if self.entry_revision == version.revision {
            self.behind_since = None;
        }
    }

    fn store(&mut self, curve: Result<AnyCurve, BuildError>) {
        self.error = curve.map(|curve| self.curve = Some(curve)).err();
        self.revision = next_revision();
    }
}

/// Whether the entry's curve comes out of an iteration, whose time cannot be told from the size of the entry.
fn needs_fitting(entry: &Entry) -> bool {
    match &entry.definition {
        Definition::Formula { .. } => true,
        Definition::Series { marks, .. } => !marks.polyline,
        _ => false,
    }
}

/// The curve that the entry's points give with no fitting, which for a series is its polyline. A formula has none.
pub(super) fn control_curve(entry: &Entry) -> Option<Result<AnyCurve, CurveError>> {
    let mut entry = entry.clone();
    match &mut entry.definition {
        Definition::Formula { .. } => return None,
        Definition::Series { marks, .. } => {
            *marks = Marks {
                polyline: true,
                ..Marks::default()
            }
        }
        _ => {}
    }
    Some(entry.build())
}
