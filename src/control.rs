//! Progress and cancellation for long work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// A handle on a running job. Clones share one state, so another thread can watch the job or stop it.
///
/// ```
/// let control = chordline::Control::default();
/// control.clone().cancel();
/// assert!(control.is_cancelled());
/// assert_eq!(control.progress(), 0.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Arc<AtomicU32>,
}

impl Control {
    /// Asks the job to stop. It soon returns its `Cancelled` error.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the job has been asked to stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// An estimate of the share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        f32::from_bits(self.progress.load(Ordering::Relaxed))
    }

    pub(crate) fn report(&self, share: f64) {
        self.progress
            .store((share.clamp(0.0, 1.0) as f32).to_bits(), Ordering::Relaxed);
    }

    /// A handle for one part of the work: it stops with this one, but keeps its progress to itself.
    pub(crate) fn part(&self) -> Self {
        Self {
            cancelled: self.cancelled.clone(),
            progress: Arc::default(),
        }
    }
}
