//! Dividing a curve into equal chords.
//!
//! ```
//! use chordline::curve::Bezier;
//! use chordline::divide::{DivideOptions, equal_chords};
//!
//! let arch = Bezier::new([[0.0, 0.0], [1.0, 3.0], [4.0, 0.0]])?;
//! let panels = equal_chords(&arch, 5, &DivideOptions::default())?;
//! assert!((panels.points[3].distance(panels.points[4]) - panels.chord).abs() < 1e-9);
//! assert!(panels.deviation(&arch) < 0.2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chain;
mod compasses;
mod continuation;
mod crossings;
pub(crate) mod cut_list;
mod elimination;
mod enclosure;
mod error;
pub(crate) mod layout;
mod linear_form;
mod links;
mod meeting;
mod options;
mod partition;
mod request;
mod search;
mod solve;
mod spacing;
pub(crate) mod strategy;
mod sweep;
#[cfg(test)]
mod tests;
mod track;
pub(crate) mod trees;

pub use cut_list::{CutList, CutListError, CutListOptions, Part, PartKind, cut_list};
pub use error::DivideError;
pub use layout::{Amount, Layout, LayoutOptions, MAX_PINS, lay_out};
pub use options::{DivideMethod, DivideOptions};
pub use partition::{Partition, Partitions, Stretch};
pub(crate) use solve::{Wanted, near, solve};
pub use spacing::{equal_arcs, equal_parameters, step_by_arc, step_by_chord};

use crate::curve::Curve;

/// The most chords in one partition.
pub const MAX_CHORDS: usize = 5_000_000;

/// Up to this many chords, [`DivideMethod::Auto`] looks at every partition to find the longest chord.
pub(crate) const SEARCHED_CHORDS: usize = 32;

/// Divides `curve` into `count` equal chords, from end to end. The chords are measured before they are returned.
///
/// A curve can have several such partitions: see [`all_partitions`], and [`DivideMethod`] for which one this gives.
///
/// # Errors
/// [`DivideError::NoPartition`] if a closed curve has none, and others if `count` or an option is out of range.
pub fn equal_chords<const D: usize>(
    curve: &impl Curve<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partition<D>, DivideError> {
    let found = solve(curve.shape(), count, options, Wanted::First)?;
    found
        .list
        .into_iter()
        .next()
        .ok_or(DivideError::NoPartition { count })
}

/// Finds every partition of `curve` into `count` equal chords, longest chord first.
///
/// The search splits the ranges of the chord and of each point until a range provably holds no partition, or
/// just one. It leaves out chords under a thousandth of the curve's length over `count`, and stops at a limit
/// of work, which [`Partitions::complete`] reports. [`DivideOptions::method`] is not used.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::divide::{DivideOptions, all_partitions};
///
/// let zigzag = Bezier::new([[0.0, 0.0], [9.0, 1.0], [-5.0, 2.0], [4.0, 3.0]])?;
/// let found = all_partitions(&zigzag, 2, &DivideOptions::default())?;
/// assert!(found.complete);
/// assert_eq!(found.list.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`equal_chords`].
pub fn all_partitions<const D: usize>(
    curve: &impl Curve<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partitions<D>, DivideError> {
    solve(curve.shape(), count, options, Wanted::All)
}
