//! How to divide.

use super::DivideError;
use crate::Control;
use crate::choice::choices;

/// How the equal chords are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DivideMethod {
    /// The partition with the longest chord up to 32 chords, and [`Newton`](Self::Newton) above that.
    #[default]
    Auto,
    /// Newton's method from equal arcs, in time linear in the number of chords, with continuation and a sweep of the
    /// radius behind it. It gives the first partition that it finds.
    Newton,
    /// Frolov's redistribution of the residual, r ← r + Δ/n. It often fails, and then says so.
    Redistribute,
    /// Frolov's use of Brent's minimiser on |Δ|, which splits its interval when it stalls.
    Brent,
}

choices!(DivideMethod {
    Auto => "auto", "The partition with the longest chord up to N = 32, and newton above that";
    Newton => "newton", "Newton's method, falling back on continuation and a sweep of the radius";
    Redistribute => "redistribute", "Frolov's redistribution of the residual, which often fails";
    Brent => "brent", "Frolov's use of Brent's minimiser";
});

/// Options for dividing. Start from the default and set fields.
///
/// ```
/// use chordline::divide::{DivideMethod, DivideOptions};
///
/// let mut options = DivideOptions::default();
/// options.method = DivideMethod::Brent;
/// options.tolerance = Some(1e-5);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DivideOptions {
    /// The method.
    pub method: DivideMethod,
    /// The most by which the longest chord may exceed the shortest. By default that is 10⁻⁹ of a chord,
    /// or the rounding of the coordinates.
    pub tolerance: Option<f64>,
    /// n₁, the depth of the forward tree in Frolov's two methods. By default it is half the chords, rounded down.
    pub forward_steps: Option<usize>,
    /// Progress and cancellation.
    pub control: Control,
}

impl DivideOptions {
    /// The same, for a part of the work whose progress is not that of the whole.
    pub(super) fn for_part(&self) -> Self {
        Self {
            control: self.control.part(),
            ..self.clone()
        }
    }

    pub(super) fn proceed(&self) -> Result<(), DivideError> {
        if self.control.is_cancelled() {
            Err(DivideError::Cancelled)
        } else {
            Ok(())
        }
    }
}
