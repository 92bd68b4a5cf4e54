//! One curve as the user defined it, and how it becomes a curve to compute with.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::once;

use super::{Marks, OffsetLink, Overrides, Placement, series};
use crate::Point;
use crate::curve::{AnyCurve, Bezier, CurveError, Formula, Nurbs, Path, Shape};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    /// May be empty: see [`super::Document::name_of`].
    pub name: String,
    /// Not drawn in the editor.
    pub hidden: bool,
    /// Whether the points have three coordinates; if not, their z is ignored. A formula goes by its `z` and its transform.
    pub spatial: bool,
    pub definition: Definition,
    /// The parameter at which a closed curve's division begins. An open curve ignores it.
    pub start: Option<f64>,
    /// The parameters of the equal-chord partition that the user picked. Another number of chords ignores them.
    pub chosen: Option<Vec<f64>>,
    /// Each stands for the curve's nearest point, which a division into equal chords keeps.
    pub pins: Vec<Point<3>>,
    /// The points that tuning leaves where they are, as indices into [`Self::points`].
    pub held: BTreeSet<usize>,
    /// Whether the editor keeps the parts exact while a point is dragged.
    pub locked: bool,
    /// The settings in which it differs from its document.
    pub overrides: Overrides,
    /// Exported as the curve itself, beside the results of the others.
    pub as_is: bool,
    /// What its offsets know it by.
    pub id: Option<u32>,
    /// What it is the offset of.
    pub offset: Option<OffsetLink>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Definition {
    Bezier {
        points: Vec<Point<3>>,
    },
    Nurbs {
        degree: usize,
        points: Vec<Point<3>>,
        knots: Vec<f64>,
        weights: Option<Vec<f64>>,
    },
    Formula {
        x: String,
        y: String,
        z: Option<String>,
        range: [f64; 2],
        parameters: BTreeMap<String, f64>,
        transform: Placement,
    },
    Path {
        start: Point<3>,
        segments: Vec<Segment>,
        closed: bool,
    },
    Series {
        points: Vec<Point<3>>,
        closed: bool,
        marks: Marks,
    },
}

/// A piece of a path. It starts where the one before it ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Segment {
    Line {
        to: Point<3>,
    },
    /// `weights` has one for each control point and one for each end.
    Bezier {
        controls: Vec<Point<3>>,
        to: Point<3>,
        weights: Option<Vec<f64>>,
    },
    /// An elliptical arc over `sweep` radians of eccentric angle, whose middle by that angle is `via`.
    Arc {
        via: Point<3>,
        to: Point<3>,
        sweep: f64,
    },
}

impl Entry {
    /// A visible entry, which is spatial if it leaves the plane z = 0.
    pub fn new(name: impl Into<String>, definition: Definition) -> Self {
        let mut entry = Self {
            name: name.into(),
            hidden: false,
            spatial: false,
            definition,
            start: None,
            chosen: None,
            pins: Vec::new(),
            held: BTreeSet::new(),
            locked: false,
            overrides: Overrides::default(),
            as_is: false,
            id: None,
            offset: None,
        };
        entry.spatial = match &entry.definition {
            Definition::Formula { z, transform, .. } => z.is_some() || transform.lifts(),
            _ => entry.points().iter().any(|point| point[2] != 0.0),
        };
        entry
    }

    /// The entry's `type` in a file.
    pub fn kind(&self) -> &'static str {
        match self.definition {
            Definition::Bezier { .. } => "bezier",
            Definition::Nurbs { .. } => "nurbs",
            Definition::Formula { .. } => "formula",
            Definition::Path { .. } => "path",
            Definition::Series { .. } => "series",
        }
    }

    /// The control points or given points, in order along the curve. A formula has none.
    pub fn points(&self) -> Vec<Point<3>> {
        match &self.definition {
            Definition::Bezier { points }
            | Definition::Nurbs { points, .. }
            | Definition::Series { points, .. } => points.clone(),
            Definition::Formula { .. } => Vec::new(),
            Definition::Path {
                start, segments, ..
            } => once(start)
                .chain(segments.iter().flat_map(Segment::points))
                .copied()
                .collect(),
        }
    }

    /// The same points as [`Self::points`], to move them.
    pub fn points_mut(&mut self) -> Vec<&mut Point<3>> {
        match &mut self.definition {
            Definition::Bezier { points }
            | Definition::Nurbs { points, .. }
            | Definition::Series { points, .. } => points.iter_mut().collect(),
            Definition::Formula { .. } => Vec::new(),
            Definition::Path {
                start, segments, ..
            } => once(start)
                .chain(segments.iter_mut().flat_map(Segment::points_mut))
                .collect(),
        }
    }

    /// Holds the points that lie where a held point of one of `sources` does, and no others.
    #[cfg(feature = "gui")]
    pub fn hold_as_in(&mut self, sources: &[&Self]) {
        let mut places = Vec::new();
        for source in sources.iter().filter(|source| !source.held.is_empty()) {
            let points = source.points();
            places.extend(source.held.iter().filter_map(|at| points.get(*at).copied()));
        }
        let points = self.points().into_iter().enumerate();
        let held = points.filter(|(_, point)| places.contains(point));
        self.held = held.map(|(index, _)| index).collect();
    }

    /// Sets the z that a plane curve ignores to zero, so that it can be joined to a curve in space.
    pub fn clear_unused_z(&mut self) {
        if !self.spatial {
            self.points_mut()
                .into_iter()
                .for_each(|point| point[2] = 0.0);
        }
    }

    /// Whether it is a series that leaves the plane z = 0.
    pub fn is_series_in_space(&self) -> bool {
        matches!(&self.definition, Definition::Series { points, .. } if self.spatial && !series::is_flat(points))
    }

    /// How far fairing may move a series' points. It is 0 for any other curve.
    pub fn fairing(&self) -> f64 {
        if let Definition::Series { marks, .. } = &self.definition {
            marks.fair
        } else {
            0.0
        }
    }

    /// Checks the definition and makes its curve.
    pub fn build(&self) -> Result<AnyCurve, CurveError> {
        self.build_with_warnings().map(|(curve, _)| curve)
    }

    /// The curve, and what the user should know of it.
    pub fn build_with_warnings(&self) -> Result<(AnyCurve, Vec<String>), CurveError> {
        let mut warnings = Vec::new();
        let curve = if self.is_in_space() {
            AnyCurve::Space(self.shape(&mut warnings)?)
        } else {
            AnyCurve::Plane(self.shape(&mut warnings)?)
        };
        Ok((curve, warnings))
    }

    /// Whether its curve has three coordinates.
    pub fn is_in_space(&self) -> bool {
        match &self.definition {
            Definition::Formula { z, transform, .. } => z.is_some() || transform.lifts(),
            _ => self.spatial,
        }
    }

    /// Its curve with `D` coordinates.
    pub fn shape<const D: usize>(
        &self,
        warnings: &mut Vec<String>,
    ) -> Result<Shape<D>, CurveError> {
        Ok(match &self.definition {
            Definition::Bezier { points } => Bezier::<D>::new(resized::<D>(points))?.into(),
            Definition::Nurbs {
                degree,
                points,
                knots,
                weights,
            } => Nurbs::<D>::new(*degree, resized::<D>(points), knots, weights.as_deref())?.into(),
            Definition::Formula {
                x,
                y,
                z,
                range,
                parameters,
                transform,
            } => {
                let axes = [x.as_str(), y.as_str(), z.as_deref().unwrap_or("0")];
                let parameters: Vec<_> = parameters
                    .iter()
                    .map(|(name, value)| (name.as_str(), *value))
                    .collect();
                let texts = std::array::from_fn(|axis| axes[axis]);
                transform.place(Formula::<D>::new(texts, *range, &parameters)?.into())?
            }
            Definition::Path {
                start,
                segments,
                closed,
            } => path::<D>(*start, segments, *closed)?.into(),
            Definition::Series {
                points,
                closed,
                marks,
            } if !marks.polyline => series::smooth_curve(points, *closed, marks, warnings)?,
            Definition::Series {
                points,
                closed,
                marks,
            } => {
                if marks.fair != 0.0 {
                    warnings.push(
                        "the fairing has no effect on a polyline, which joins the points as given"
                            .into(),
                    );
                }
                let (start, rest) = points.split_first().ok_or(CurveError::NoLength)?;
                let lines: Vec<_> = rest.iter().map(|&to| Segment::Line { to }).collect();
                path::<D>(*start, &lines, *closed)?.into()
            }
        })
    }
}

impl Segment {
    pub fn points(&self) -> impl Iterator<Item = &Point<3>> {
        let (inner, to): (&[Point<3>], _) = match self {
            Self::Line { to } => (&[], to),
            Self::Bezier { controls, to, .. } => (controls, to),
            Self::Arc { via, to, .. } => (std::slice::from_ref(via), to),
        };
        inner.iter().chain(once(to))
    }

    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Point<3>> {
        let (inner, to): (&mut [Point<3>], _) = match self {
            Self::Line { to } => (&mut [], to),
            Self::Bezier { controls, to, .. } => (controls, to),
            Self::Arc { via, to, .. } => (std::slice::from_mut(via), to),
        };
        inner.iter_mut().chain(once(to))
    }
}

fn resized<const D: usize>(points: &[Point<3>]) -> Vec<Point<D>> {
    points.iter().map(|point| point.resized::<D>()).collect()
}

fn path<const D: usize>(
    start: Point<3>,
    segments: &[Segment],
    closed: bool,
) -> Result<Path<D>, CurveError> {
    let mut builder = Path::<D>::builder(start.resized::<D>());
    for segment in segments {
        match segment {
            Segment::Line { to } => builder.line_to(to.resized::<D>()),
            Segment::Bezier {
                controls,
                to,
                weights: None,
            } => builder.bezier_to(resized::<D>(controls), to.resized::<D>()),
            Segment::Bezier {
                controls,
                to,
                weights: Some(weights),
            } => builder.rational_to(resized::<D>(controls), to.resized::<D>(), weights),
            Segment::Arc { via, to, sweep } => {
                builder.arc_to(via.resized::<D>(), to.resized::<D>(), *sweep)
            }
        };
    }
    if closed {
        builder.close();
    }
    builder.build()
}
