//! Other ways to space points: a given chord or arc, equal arcs, and equal steps of the parameter.

use super::crossings::{Way, walk};
use super::partition::{AGREEMENT, ROUNDINGS};
use super::request::check_count;
use super::{DivideError, DivideOptions, MAX_CHORDS, Partition};
use crate::curve::{ArcLengths, Curve, FULL_ACCURACY};

/// Steps between looks at the cancel flag.
const BATCH: usize = 4096;

/// Steps from the start of `curve` by chords of the given length, each to the nearest crossing, as far as they fit.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::divide::{DivideOptions, step_by_chord};
///
/// let line = Bezier::new([[0.0, 0.0], [10.0, 0.0]])?;
/// let links = step_by_chord(&line, 3.0, &DivideOptions::default())?;
/// assert_eq!((links.points.len(), links.remainder.map(f64::round)), (4, Some(1.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the chord is not positive, does not fit once, or would fit more than [`MAX_CHORDS`] times.
pub fn step_by_chord<const D: usize>(
    curve: &impl Curve<D>,
    chord: f64,
    options: &DivideOptions,
) -> Result<Partition<D>, DivideError> {
    if !(chord > 0.0 && chord.is_finite()) {
        return Err(DivideError::Radius(chord));
    }
    let (shape, [start, end]) = (curve.shape(), curve.domain());
    let expected = shape.length() / chord;
    check_count(
        shape,
        (expected.min(2.0 * MAX_CHORDS as f64) as usize).max(1),
    )?;
    let mut t = vec![start];
    loop {
        options.proceed()?;
        options.control.report(t.len() as f64 / expected);
        let steps = walk(shape, t[t.len() - 1], chord, Way::Forward, BATCH);
        t.extend(&steps[1..]);
        if steps.len() <= BATCH {
            break;
        }
    }
    // A chord that fits a whole number of times can miss the end by the roundings of all its steps.
    let (last, slack) = (
        t.len() - 1,
        0.5 * (AGREEMENT * chord + ROUNDINGS * shape.coordinate_epsilon()),
    );
    let left = shape.local(t[last]).distance(shape.local(end));
    if (left - chord).abs() <= slack {
        t.push(end);
    } else if left <= slack && last > 0 && end - t[last] < 0.01 * (t[last] - t[last - 1]) {
        t[last] = end;
    }
    if t.len() == 1 {
        return Err(DivideError::ChordTooLong(chord));
    }
    let remainder = Some(shape.local(t[t.len() - 1]).distance(shape.local(end)));
    let partition = Partition::checked(shape, t, options.tolerance).ok_or(DivideError::TooFine)?;
    Ok(Partition {
        chord,
        remainder,
        ..partition
    })
}

/// Puts a point every `step` along `curve` from its start, as far as whole steps fit.
///
/// ```
/// use chordline::curve::Formula;
/// use chordline::divide::{DivideOptions, step_by_arc};
///
/// let circle = Formula::new(["cos(t)", "sin(t)"], [0.0, std::f64::consts::TAU], &[])?;
/// let posts = step_by_arc(&circle, 1.0, &DivideOptions::default())?;
/// assert!(posts.points.len() == 7 && (posts.chord - 2.0 * 0.5f64.sin()).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the step is not positive, does not fit once, or would fit more than [`MAX_CHORDS`] times.
pub fn step_by_arc<const D: usize>(
    curve: &impl Curve<D>,
    step: f64,
    options: &DivideOptions,
) -> Result<Partition<D>, DivideError> {
    if !(step > 0.0 && step.is_finite()) {
        return Err(DivideError::Radius(step));
    }
    let lengths = ArcLengths::new(curve.shape());
    // A step that fits a whole number of times can miss the end by the error of the length.
    let slack = AGREEMENT * step.min(lengths.total) + FULL_ACCURACY * lengths.total;
    let count = ((lengths.total + slack) / step).floor();
    if count < 1.0 {
        return Err(DivideError::StepTooLong(step));
    }
    let remainder = Some(lengths.total - count * step).filter(|left| *left > slack);
    let end = remainder.map_or(curve.domain()[1], |_| lengths.parameter(count * step));
    let partition = spaced(curve, count as usize, end, options, |share| {
        lengths.parameter(share * count * step)
    })?;
    Ok(Partition {
        remainder: remainder.or(Some(0.0)),
        ..partition
    })
}

/// Divides `curve` into `count` arcs of equal length. Their chords differ where the curvature does.
///
/// ```
/// use chordline::curve::Formula;
/// use chordline::divide::{DivideOptions, equal_arcs, equal_parameters};
///
/// let (line, options) = (Formula::new(["t^2", "0"], [1.0, 3.0], &[])?, DivideOptions::default());
/// assert!((equal_arcs(&line, 2, &options)?.points[1][0] - 5.0).abs() < 1e-9);
/// assert!((equal_parameters(&line, 2, &options)?.points[1][0] - 4.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `count` is zero or above [`MAX_CHORDS`].
pub fn equal_arcs<const D: usize>(
    curve: &impl Curve<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partition<D>, DivideError> {
    let lengths = ArcLengths::new(curve.shape());
    spaced(curve, count, curve.domain()[1], options, |share| {
        lengths.parameter(share * lengths.total)
    })
}

/// Divides `curve` at `count` equal steps of its parameter. [`equal_arcs`] has an example of both.
///
/// # Errors
/// If `count` is zero or above [`MAX_CHORDS`].
pub fn equal_parameters<const D: usize>(
    curve: &impl Curve<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partition<D>, DivideError> {
    let [start, end] = curve.domain();
    spaced(curve, count, end, options, |share| {
        start + (end - start) * share
    })
}

fn spaced<const D: usize>(
    curve: &impl Curve<D>,
    count: usize,
    end: f64,
    options: &DivideOptions,
    parameter: impl Fn(f64) -> f64,
) -> Result<Partition<D>, DivideError> {
    check_count(curve.shape(), count)?;
    let mut t = Vec::with_capacity(count + 1);
    t.push(curve.domain()[0]);
    for k in 1..count {
        if k % BATCH == 0 {
            options.proceed()?;
            options.control.report(k as f64 / count as f64);
        }
        t.push(parameter(k as f64 / count as f64));
    }
    t.push(end);
    if t.windows(2).any(|pair| pair[0] >= pair[1]) {
        return Err(DivideError::TooFine);
    }
    Ok(Partition::at(curve.shape(), t))
}
