//! The library's way to tune a curve.

use super::models::{self, Reshaped};
use super::{Fit, Goal, TuneError, TuneWarning};
use crate::Point;
use crate::curve::{Bezier, Curve, CurveError, Nurbs, Shape};
use crate::divide::LayoutOptions;
use crate::document::{Definition, Entry};

/// Options for tuning. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TuneOptions<const D: usize> {
    /// The indices of the control points that stay, besides the ends of an open curve.
    pub held: Vec<usize>,
    /// The kept corners, the pins, the gap, the start, and the handle for cancellation.
    pub layout: LayoutOptions<D>,
}

/// A curve that meets its [`Goal`], and how far it moved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tuned<C> {
    /// The tuned curve.
    pub curve: C,
    /// The number of parts, which is 0 for a length.
    pub count: usize,
    /// The parameter of each end of a part, as in a [`Layout`](crate::divide::Layout).
    pub t: Vec<f64>,
    /// How far the curve moved, at the most.
    pub moved: f64,
    /// What is odd about it. Show these to the user.
    pub warnings: Vec<TuneWarning>,
    entry: Entry,
    fit: Fit,
    task: Task<C>,
}

/// What stays the same from one step of a drag to the next.
#[derive(Clone, Debug)]
struct Task<C> {
    goal: Goal,
    layout: LayoutOptions<3>,
    build: fn(&Entry) -> Result<C, CurveError>,
}

/// The same options for a curve with `E` coordinates, with these pins.
fn with_pins<const D: usize, const E: usize>(
    options: &LayoutOptions<D>,
    pins: &[Point<3>],
) -> LayoutOptions<E> {
    LayoutOptions {
        multiple_of: options.multiple_of,
        keep_corners: options.keep_corners,
        corner_angle: options.corner_angle,
        pins: resized(pins),
        gap: options.gap,
        start: options.start,
        best_start: options.best_start,
        solver: options.solver.clone(),
    }
}

fn resized<const D: usize, const E: usize>(points: &[Point<D>]) -> Vec<Point<E>> {
    points.iter().map(|point| point.resized()).collect()
}

impl<C: Clone> Task<C> {
    fn run(
        &self,
        entry: &Entry,
        follow: Option<(&Entry, &Fit)>,
        held: &[usize],
    ) -> Result<Tuned<C>, TuneError> {
        if entry.is_in_space() {
            self.run_in::<3>(entry, follow, held)
        } else {
            self.run_in::<2>(entry, follow, held)
        }
    }

    fn run_in<const D: usize>(
        &self,
        entry: &Entry,
        follow: Option<(&Entry, &Fit)>,
        held: &[usize],
    ) -> Result<Tuned<C>, TuneError> {
        let mut options = with_pins::<3, D>(&self.layout, &entry.pins);
        options.start = options.start.or(entry.start);
        let Reshaped { entry, shape, fit } =
            models::tune(entry, self.goal, &options, follow, held)?;
        Ok(Tuned {
            curve: (self.build)(&entry)?,
            count: fit.count(),
            t: fit.parameters(shape.domain()),
            moved: fit.curve_moved,
            warnings: fit.warnings.clone(),
            entry,
            fit,
            task: self.clone(),
        })
    }
}

impl<C: Clone> Tuned<C> {
    /// Tunes `entry`, and makes the result's curve with `build`.
    pub(crate) fn of<const D: usize>(
        mut entry: Entry,
        goal: Goal,
        options: &TuneOptions<D>,
        build: fn(&Entry) -> Result<C, CurveError>,
    ) -> Result<Self, TuneError> {
        entry.pins.extend(resized::<D, 3>(&options.layout.pins));
        entry.held.extend(&options.held);
        let layout = with_pins(&options.layout, &[]);
        Task {
            goal,
            layout,
            build,
        }
        .run(&entry, None, &options.held)
    }

    /// Puts the control point `index` at `to`, and lets the other free points give way, like the links of a chain.
    ///
    /// It follows this partition and never searches, so it is quick, and suits small steps.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    /// use chordline::tune::{Goal, tune_bezier};
    ///
    /// let wall = Bezier::new([[0.0, 0.0], [20.0, 30.0], [70.0, 30.0], [100.0, 0.0]])?;
    /// let tuned = tune_bezier(&wall, Goal::Length(115.0), &Default::default())?;
    /// let dragged = tuned.dragged(3, [101.0, 0.0])?;
    /// assert!((dragged.curve.length() - 115.0).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such point, or if the parts cannot follow that far.
    pub fn dragged<const D: usize>(
        &self,
        index: usize,
        to: impl Into<Point<D>>,
    ) -> Result<Self, TuneError> {
        let mut entry = self.entry.clone();
        if let Some(point) = entry.points_mut().into_iter().nth(index) {
            *point = to.into().resized();
        }
        self.task
            .run(&entry, Some((&self.entry, &self.fit)), &[index])
    }
}

fn entry<const D: usize>(definition: Definition) -> Entry {
    Entry {
        spatial: D == 3,
        ..Entry::new("", definition)
    }
}

/// Moves the control points least, by the sum of the squares of their moves, so that the curve meets `goal`.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::divide::equal_chords;
/// use chordline::tune::{Goal, tune_bezier};
///
/// let wall = Bezier::new([[0.0, 0.0], [1500.0, 1400.0], [3500.0, 1200.0], [5000.0, 0.0]])?;
/// let panels = Goal::Chords { chord: 600.0, count: None };
/// let tuned = tune_bezier(&wall, panels, &Default::default())?;
/// let divided = equal_chords(&tuned.curve, tuned.count, &Default::default())?;
/// assert!((divided.chord - 600.0).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If an option is out of range, or if the goal is out of reach. The error then says what can be reached.
pub fn tune_bezier<const D: usize>(
    curve: &Bezier<D>,
    goal: Goal,
    options: &TuneOptions<D>,
) -> Result<Tuned<Bezier<D>>, TuneError> {
    let points = resized(&curve.control_points());
    Tuned::of(
        entry::<D>(Definition::Bezier { points }),
        goal,
        options,
        |entry| Bezier::new(resized::<3, D>(&entry.points())),
    )
}

/// Like [`tune_bezier`], for a NURBS. Its knots and weights stay, and a periodic one stays periodic.
///
/// # Errors
/// As for [`tune_bezier`].
pub fn tune_nurbs<const D: usize>(
    curve: &Nurbs<D>,
    goal: Goal,
    options: &TuneOptions<D>,
) -> Result<Tuned<Nurbs<D>>, TuneError> {
    let definition = Definition::Nurbs {
        degree: curve.degree(),
        points: resized(curve.control_points()),
        knots: curve.knots().to_vec(),
        weights: curve.weights().map(<[f64]>::to_vec),
    };
    Tuned::of(
        entry::<D>(definition),
        goal,
        options,
        |entry| match &entry.definition {
            Definition::Nurbs {
                degree,
                points,
                knots,
                weights,
            } => Nurbs::new(*degree, resized::<3, D>(points), knots, weights.as_deref()),
            _ => Err(CurveError::NoLength),
        },
    )
}

/// Like [`tune_bezier`], for the Bézier spans of any curve, as a path whose parameter grows by 1 over each.
///
/// Its points are counted along it, with each node once. Smooth nodes stay smooth, straight spans straight, and
/// circular ones keep their sweep.
///
/// # Errors
/// As for [`tune_bezier`].
pub fn tune_path<const D: usize>(
    curve: &impl Curve<D>,
    goal: Goal,
    options: &TuneOptions<D>,
) -> Result<Tuned<Shape<D>>, TuneError> {
    Tuned::of(Entry::of_shape("", curve.shape()), goal, options, |entry| {
        entry.shape(&mut Vec::new())
    })
}
