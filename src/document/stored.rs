//! The document field by field as it stands in a file, and the conversions to and from the model.
//!
//! A curve is one flat record rather than a tagged enum: serde buffers those, and then loses the line of an error.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::overrides::Partial;
use super::stored_numbers::{StoredPoint, Whole};
use super::{
    Definition, DivideSettings, Document, Entry, FlattenSettings, InterpolateSettings,
    LengthSettings, Marks, OffsetLink, Overrides, Page, Picture, Placement, SavedView, Segment,
    Settings, Tool,
};
use crate::Point;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredDocument {
    version: Whole,
    #[serde(skip_serializing_if = "Option::is_none")]
    units: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<Page>,
    curves: Vec<StoredCurve>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settings: Option<Settings>,
    #[serde(default, skip_serializing_if = "is_default")]
    view: SavedView,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<Picture>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Declares a record with a `type` and optional fields, which can tell if any field was left untaken.
macro_rules! record {
    ($name:ident, $expecting:literal, $($field:ident: $type:ty),+ $(,)?) => {
        #[derive(Default, Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        struct $name {
            #[serde(rename = "type")]
            kind: String,
            $(#[serde(skip_serializing_if = "Option::is_none")] $field: Option<$type>,)+
        }

        impl $name {
            fn refuse_leftovers(&self) -> Result<(), String> {
                $(if self.$field.is_some() {
                    return Err(format!("\"{}\" is not a field of the type \"{}\"", stringify!($field), self.kind));
                })+
                Ok(())
            }
        }
    };
}

record! {
    StoredCurve, "a curve: an object with a \"type\"",
    name: String,
    hidden: bool,
    closed: bool,
    degree: Whole,
    points: Vec<StoredPoint>,
    knots: Vec<f64>,
    weights: Vec<f64>,
    x: String,
    y: String,
    z: String,
    range: [f64; 2],
    parameters: BTreeMap<String, f64>,
    transform: Vec<Vec<f64>>,
    start: StoredPoint,
    segments: Vec<StoredSegment>,
    corners: Vec<Whole>,
    smooth: Vec<Whole>,
    tangents: Vec<(Whole, f64)>,
    polyline: bool,
    fair: f64,
    start_at: f64,
    chosen: Vec<f64>,
    pins: Vec<StoredPoint>,
    held: Vec<Whole>,
    locked: bool,
    as_is: bool,
    id: u32,
    offset: OffsetLink,
    divide: Partial<DivideSettings>,
    flatten: Partial<FlattenSettings>,
    length: Partial<LengthSettings>,
    interpolate: Partial<InterpolateSettings>,
}

record! {
    StoredSegment, "a segment: an object with a \"type\"",
    controls: Vec<StoredPoint>,
    via: StoredPoint,
    to: StoredPoint,
    weights: Vec<f64>,
    sweep: f64,
}

impl StoredDocument {
    pub(super) fn version(&self) -> usize {
        self.version.0
    }

    pub(super) fn new(document: &Document, version: usize) -> Self {
        Self {
            version: Whole(version),
            units: document.units.clone(),
            page: document.page,
            curves: document.curves.iter().map(StoredCurve::from).collect(),
            settings: Some(document.settings.clone()).filter(|own| !is_default(own)),
            view: document.view,
            picture: document.picture.clone(),
        }
    }
}

impl From<&Entry> for StoredCurve {
    fn from(entry: &Entry) -> Self {
        let dimension = if entry.spatial { 3 } else { 2 };
        let one = |point: &Point<3>| {
            Some(StoredPoint {
                point: *point,
                dimension,
            })
        };
        let many = |points: &[Point<3>]| points.iter().map(one).collect::<Option<Vec<_>>>();
        let segment = |segment: &Segment| {
            let ending = |kind: &str, to| StoredSegment {
                kind: kind.into(),
                to: one(to),
                ..Default::default()
            };
            match segment {
                Segment::Line { to } => ending("line", to),
                Segment::Bezier {
                    controls,
                    to,
                    weights,
                } => StoredSegment {
                    controls: many(controls),
                    weights: weights.clone(),
                    ..ending("bezier", to)
                },
                Segment::Arc { via, to, sweep } => StoredSegment {
                    via: one(via),
                    sweep: Some(*sweep),
                    ..ending("arc", to)
                },
            }
        };
        let common = Self {
            kind: entry.kind().into(),
            name: (!entry.name.is_empty()).then(|| entry.name.clone()),
            hidden: entry.hidden.then_some(true),
            start_at: entry.start,
            chosen: entry.chosen.clone(),
            pins: many(&entry.pins).filter(|pins| !pins.is_empty()),
            held: listed(&Vec::from_iter(&entry.held), |index| Whole(**index)),
            locked: entry.locked.then_some(true),
            as_is: entry.as_is.then_some(true),
            id: entry.id,
            offset: entry.offset,
            divide: entry.overrides.stored(Tool::Divide),
            flatten: entry.overrides.stored(Tool::Flatten),
            length: entry.overrides.stored(Tool::Length),
            interpolate: entry.overrides.stored(Tool::Interpolate),
            ..Self::default()
        };
        match &entry.definition {
            Definition::Bezier { points } => Self {
                points: many(points),
                ..common
            },
            Definition::Nurbs {
                degree,
                points,
                knots,
                weights,
            } => Self {
                degree: Some(Whole(*degree)),
                points: many(points),
                knots: Some(knots.clone()),
                weights: weights.clone(),
                ..common
            },
            Definition::Formula {
                x,
                y,
                z,
                range,
                parameters,
                transform,
            } => Self {
                transform: (!transform.is_identity()).then(|| transform.to_rows()),
                x: Some(x.clone()),
                y: Some(y.clone()),
                z: z.clone(),
                range: Some(*range),
                parameters: (!parameters.is_empty()).then(|| parameters.clone()),
                ..common
            },
            Definition::Path {
                start,
                segments,
                closed,
            } => Self {
                start: one(start),
                segments: Some(segments.iter().map(segment).collect()),
                closed: closed.then_some(true),
                ..common
            },
            Definition::Series {
                points,
                closed,
                marks,
            } => Self {
                points: many(points),
                closed: closed.then_some(true),
                corners: listed(&marks.corners, |index| Whole(*index)),
                smooth: listed(&marks.smooth, |index| Whole(*index)),
                tangents: listed(&marks.tangents, |(index, angle)| (Whole(*index), *angle)),
                polyline: marks.polyline.then_some(true),
                fair: (marks.fair != 0.0).then_some(marks.fair),
                ..common
            },
        }
    }
}

/// A list that is saved only if it holds something.
fn listed<T, U>(items: &[T], store: impl Fn(&T) -> U) -> Option<Vec<U>> {
    (!items.is_empty()).then(|| items.iter().map(store).collect())
}

impl StoredDocument {
    /// The model, or the index of the first faulty curve and what is wrong with it.
    pub(super) fn into_document(self) -> Result<Document, (usize, String)> {
        let entries = self.curves.into_iter().enumerate();
        let curves =
            entries.map(|(index, curve)| curve.into_entry().map_err(|fault| (index, fault)));
        let mut document = Document {
            curves: curves.collect::<Result<_, _>>()?,
            units: self.units,
            page: self.page,
            settings: self.settings.unwrap_or_default(),
            view: self.view,
            picture: self.picture,
        };
        document.upgrade_from(self.version.0);
        Ok(document)
    }
}

fn required<T>(field: &mut Option<T>, name: &str) -> Result<T, String> {
    field
        .take()
        .ok_or_else(|| format!("the field \"{name}\" is missing"))
}

fn unknown_type(kind: &str, known: &str) -> String {
    format!(
        "unknown type \"{}\": the types are {known}",
        super::excerpt(kind, 40)
    )
}

/// Takes the points of one curve, and sees that they all have as many coordinates as the first.
#[derive(Default)]
struct Points {
    dimension: Option<usize>,
}

impl Points {
    fn accept(&mut self, stored: StoredPoint, place: fmt::Arguments) -> Result<Point<3>, String> {
        let (first, found) = (
            *self.dimension.get_or_insert(stored.dimension),
            stored.dimension,
        );
        if found != first {
            return Err(format!(
                "{place} has {found} coordinates, but the curve's first point has {first}"
            ));
        }
        Ok(stored.point)
    }

    fn one(&mut self, field: &mut Option<StoredPoint>, name: &str) -> Result<Point<3>, String> {
        self.accept(required(field, name)?, format_args!("\"{name}\""))
    }

    fn many(
        &mut self,
        field: &mut Option<Vec<StoredPoint>>,
        name: &str,
    ) -> Result<Vec<Point<3>>, String> {
        let numbered = required(field, name)?.into_iter().zip(1_usize..);
        numbered
            .map(|(point, number)| self.accept(point, format_args!("point {number} of \"{name}\"")))
            .collect()
    }
}

impl StoredCurve {
    fn into_entry(mut self) -> Result<Entry, String> {
        let mut points = Points::default();
        let definition = match self.kind.as_str() {
            "bezier" => Definition::Bezier {
                points: points.many(&mut self.points, "points")?,
            },
            "nurbs" => Definition::Nurbs {
                degree: required(&mut self.degree, "degree")?.0,
                points: points.many(&mut self.points, "points")?,
                knots: required(&mut self.knots, "knots")?,
                weights: self.weights.take(),
            },
            "formula" => Definition::Formula {
                x: required(&mut self.x, "x")?,
                y: required(&mut self.y, "y")?,
                z: self.z.take(),
                range: required(&mut self.range, "range")?,
                parameters: self.parameters.take().unwrap_or_default(),
                transform: match self.transform.take() {
                    Some(rows) => Placement::from_rows(&rows)?,
                    None => Placement::default(),
                },
            },
            "path" => Definition::Path {
                start: points.one(&mut self.start, "start")?,
                segments: (required(&mut self.segments, "segments")?
                    .into_iter()
                    .zip(1_usize..))
                .map(|(segment, number)| {
                    segment
                        .into_segment(&mut points)
                        .map_err(|fault| format!("segment {number}: {fault}"))
                })
                .collect::<Result<_, _>>()?,
                closed: self.closed.take().unwrap_or(false),
            },
            "series" => Definition::Series {
                points: points.many(&mut self.points, "points")?,
                closed: self.closed.take().unwrap_or(false),
                marks: Marks {
                    corners: self
                        .corners
                        .take()
                        .into_iter()
                        .flatten()
                        .map(|index| index.0)
                        .collect(),
                    smooth: self
                        .smooth
                        .take()
                        .into_iter()
                        .flatten()
                        .map(|index| index.0)
                        .collect(),
                    tangents: self
                        .tangents
                        .take()
                        .into_iter()
                        .flatten()
                        .map(|(index, angle)| (index.0, angle))
                        .collect(),
                    polyline: self.polyline.take().unwrap_or(false),
                    fair: self.fair.take().unwrap_or(0.0),
                },
            },
            other => {
                return Err(unknown_type(
                    other,
                    "bezier, nurbs, formula, path and series",
                ));
            }
        };
        let (name, hidden) = (
            self.name.take().unwrap_or_default(),
            self.hidden.take().unwrap_or(false),
        );
        let (start, chosen) = (self.start_at.take(), self.chosen.take());
        let pins = self.pins.take().into_iter().flatten();
        let pins = pins.map(|pin| pin.point).collect();
        let held = self.held.take().into_iter().flatten();
        let held = held.map(|index| index.0).collect();
        let locked = self.locked.take().unwrap_or(false);
        let (id, offset) = (self.id.take(), self.offset.take());
        let as_is = self.as_is.take().unwrap_or(false);
        let mut overrides = Overrides::default();
        overrides.add_stored(Tool::Divide, self.divide.take());
        overrides.add_stored(Tool::Flatten, self.flatten.take());
        overrides.add_stored(Tool::Length, self.length.take());
        overrides.add_stored(Tool::Interpolate, self.interpolate.take());
        self.refuse_leftovers()?;
        let spatial_formula = matches!(&definition, Definition::Formula { z, transform, .. } if z.is_some() || transform.lifts());
        Ok(Entry {
            name,
            hidden,
            spatial: spatial_formula || points.dimension == Some(3),
            definition,
            start,
            chosen,
            pins,
            held,
            locked,
            overrides,
            as_is,
            id,
            offset,
        })
    }
}

impl StoredSegment {
    fn into_segment(mut self, points: &mut Points) -> Result<Segment, String> {
        let segment = match self.kind.as_str() {
            "line" => Segment::Line {
                to: points.one(&mut self.to, "to")?,
            },
            "bezier" => Segment::Bezier {
                controls: points.many(&mut self.controls, "controls")?,
                to: points.one(&mut self.to, "to")?,
                weights: self.weights.take(),
            },
            "arc" => Segment::Arc {
                via: points.one(&mut self.via, "via")?,
                to: points.one(&mut self.to, "to")?,
                sweep: required(&mut self.sweep, "sweep")?,
            },
            other => return Err(unknown_type(other, "line, bezier and arc")),
        };
        self.refuse_leftovers()?;
        Ok(segment)
    }
}
