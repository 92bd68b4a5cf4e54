//! A curve as it is: its definition for a document, and its outline for a drawing.

use super::cubics;
use super::outline::{BSpline, Outline, plane_piece, spans_of};
use super::problem::JobError;
use super::work::Work;
use crate::curve::with_shape;
use crate::document::{Definition, Document, Entry, Segment, path_of};
use crate::number::counted;
use crate::{Control, Point};

/// The default tolerance, as a share of the curve's size.
const ACCURACY: f64 = 1e-6;
/// The least tolerance, as a share of the size, and in roundings of the coordinates.
const FINEST: f64 = 1e-12;
const ROUNDINGS: f64 = 64.0;
/// CAD programs and libraries refuse splines of a higher degree.
const HIGHEST_DEGREE: usize = 11;

/// The kinds of piece that a file can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Repertoire {
    /// Every definition, as a document can.
    Definitions,
    /// Lines, quadratics, cubics and elliptical arcs, seen from above.
    Paths,
    /// Rational splines up to degree 3.
    CubicSplines,
    /// Rational splines up to [`HIGHEST_DEGREE`].
    Splines,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ConvertSettings {
    pub repertoire: Repertoire,
    /// How far cubics may be from what the repertoire lacks. `None` is [`ACCURACY`] of each curve's size.
    pub tolerance: Option<f64>,
}

impl ConvertSettings {
    /// Whether `entry` is written when no curves are named. A drawing cannot hide a curve, so it leaves one out.
    pub fn includes(&self, entry: &Entry) -> bool {
        !entry.hidden || self.repertoire == Repertoire::Definitions
    }

    /// A note on the curves that are left out when none are named.
    pub fn omission(&self, document: &Document) -> Option<String> {
        let count = document
            .curves
            .iter()
            .filter(|entry| !self.includes(entry))
            .count();
        let verb = if count == 1 { "is" } else { "are" };
        (count > 0).then(|| {
            format!(
                "{} {verb} left out of the drawing",
                counted(count, "hidden curve")
            )
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Converted {
    pub entry: Entry,
    /// `None` for [`Repertoire::Definitions`].
    pub outline: Option<Outline>,
    /// The tolerance that the outline keeps to, unless it is exact.
    pub within: Option<f64>,
}

impl Converted {
    pub fn as_defined(entry: Entry) -> Self {
        Self {
            entry,
            outline: None,
            within: None,
        }
    }
}

pub(super) fn run(work: &Work, settings: &ConvertSettings) -> Result<Converted, JobError> {
    let (mut entry, repertoire) = (work.entry.clone(), settings.repertoire);
    if repertoire == Repertoire::Definitions {
        return Ok(Converted::as_defined(entry));
    }
    entry.clear_unused_z();
    let bounds = work.curve.bounds();
    let size = bounds[0].distance(bounds[1]);
    let least =
        FINEST * size + ROUNDINGS * with_shape!(work.curve, shape => shape.coordinate_epsilon());
    let tolerance = settings.tolerance.unwrap_or(least.max(ACCURACY * size));
    let mut outline = exact_outline(&entry, work);
    let held = |(from, segment)| repertoire.holds(from, segment);
    let exact = outline.legs().all(held);
    // The spans of a formula or a smooth series are only a fit, so fewer cubics serve as well.
    let fitted = match &entry.definition {
        Definition::Formula { .. } => outline.degree() > 1,
        Definition::Series { marks, .. } => !marks.polyline && !entry.is_series_in_space(),
        _ => false,
    };
    let mut within = None;
    if !exact || fitted {
        if tolerance.is_nan() || tolerance < least {
            // The message rounds its figure, so it names one with room to spare.
            return Err(JobError::ToleranceTooFine { least: 1.1 * least });
        }
        let keep = |from, segment: &Segment| {
            repertoire.holds(from, segment) && (!fitted || segment.degree() == 1)
        };
        let segments = approximated(&outline, keep, tolerance, work.control)?;
        if !exact || segments.len() < outline.segments.len() {
            (outline.segments, outline.spline, within) = (segments, None, Some(tolerance));
        }
    }
    Ok(Converted {
        entry,
        outline: Some(outline),
        within,
    })
}

impl Repertoire {
    fn holds(self, from: Point<3>, segment: &Segment) -> bool {
        match (self, segment) {
            (Self::Definitions, _) => true,
            (Self::Paths, Segment::Bezier { weights, .. }) => {
                weights.is_none() && segment.degree() <= 3
            }
            (Self::Paths, _) => plane_piece(from, segment).is_some(),
            (Self::CubicSplines, _) => segment.degree() <= 3,
            (Self::Splines, _) => segment.degree() <= HIGHEST_DEGREE,
        }
    }
}

fn exact_outline(entry: &Entry, work: &Work) -> Outline {
    let definition = match &entry.definition {
        path @ Definition::Path { .. } => path.clone(),
        _ => path_of(entry, work.curve).definition,
    };
    let mut outline = Outline {
        start: Point::ZERO,
        segments: Vec::new(),
        spline: given_spline(&entry.definition),
        bounds: work.curve.bounds(),
    };
    if let Definition::Path {
        start,
        segments,
        closed,
    } = definition
    {
        let mut from = start;
        for segment in segments
            .into_iter()
            .chain(closed.then_some(Segment::Line { to: start }))
        {
            if segment.points().any(|point| *point != from) {
                let segment = simplest(from, segment);
                from = segment.end();
                outline.segments.push(segment);
            }
        }
        if let Some(last) = outline
            .segments
            .last_mut()
            .filter(|_| work.curve.is_closed())
        {
            *last.end_mut() = start;
        }
        outline.start = start;
    }
    outline
}

/// A NURBS's own points and knots, if it is clamped. Readers disagree on where any other begins.
fn given_spline(definition: &Definition) -> Option<BSpline> {
    let Definition::Nurbs {
        degree,
        points,
        knots,
        weights,
    } = definition
    else {
        return None;
    };
    let (degree, count) = (*degree, points.len());
    let clamped = knots[0] == knots[degree] && knots[count] == knots[count + degree];
    let plain = knots[1..count + degree]
        .chunk_by(|a, b| a == b)
        .all(|run| run.len() <= degree);
    (degree > 1 && clamped && plain).then(|| BSpline {
        degree,
        knots: knots.clone(),
        points: points.clone(),
        weights: weights.clone().unwrap_or_default(),
    })
}

/// The same segment as a line, a polynomial piece or an arc, if it is one.
///
/// A rational quadratic has the same points with the weights 1, w, 1, where w = w₁/√(w₀w₂). For w < 1 that is an
/// elliptical arc of the sweep 2 acos w (Piegl and Tiller, *The NURBS Book*, chapter 7).
fn simplest(from: Point<3>, segment: Segment) -> Segment {
    let Segment::Bezier {
        controls,
        to,
        weights,
    } = segment
    else {
        return segment;
    };
    let weights = weights.filter(|weights| weights.iter().any(|weight| *weight != weights[0]));
    match (&controls[..], weights.as_deref()) {
        ([], _) => return Segment::Line { to },
        ([control], Some([first, middle, last])) => {
            let weight = middle / (first.sqrt() * last.sqrt());
            let arc = Segment::Arc {
                via: from.lerp(to, 0.5).lerp(*control, weight / (1.0 + weight)),
                to,
                sweep: 2.0 * weight.min(1.0).acos(),
            };
            if weight < 1.0 && plane_piece(from, &arc).is_some() {
                return arc;
            }
        }
        _ => {}
    }
    Segment::Bezier {
        controls,
        to,
        weights,
    }
}

/// The outline's segments, with cubics in place of each run of those that are not to be kept.
fn approximated(
    outline: &Outline,
    keep: impl Fn(Point<3>, &Segment) -> bool,
    tolerance: f64,
    control: &Control,
) -> Result<Vec<Segment>, JobError> {
    let (mut segments, mut run) = (Vec::new(), Vec::new());
    for (from, segment) in outline.legs() {
        if keep(from, segment) {
            segments.extend(cubics::fit(&std::mem::take(&mut run), tolerance, control)?);
            segments.push(segment.clone());
        } else {
            run.extend(spans_of(from, segment));
        }
    }
    segments.extend(cubics::fit(&run, tolerance, control)?);
    Ok(segments)
}
