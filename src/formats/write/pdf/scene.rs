//! A drawing as a template shows it: seen from above, in millimetres, and in pieces that a PDF can hold.

use super::document::Piece;
use crate::Point;
use crate::curve::{Curve, Span};
use crate::divide::cut_list::{fixed, workshop_decimals};
use crate::formats::units::Unit;
use crate::formats::write::drawing::{Drawing, Figure};
use crate::formats::write::error::WriteError;
use crate::formats::write::options::WriteOptions;
use crate::job::outline::spans_of;
use crate::number::counted;

/// How far cubics may be from a curve, in millimetres: a tenth of a dot at 1,200 to the inch.
const TOLERANCE: f64 = 0.002;
/// Weights that differ by 10⁹ crowd a bend into 2⁻³⁰ of a span.
const MAX_HALVINGS: u32 = 32;

#[derive(Clone, Copy)]
pub(super) enum Item {
    Line(Piece),
    /// What only shows the way, such as the chords between holes.
    Guide(Piece),
    /// A part at its width.
    Face([Point<2>; 4]),
    /// A centre and a radius.
    Hole(Point<2>, f64),
    Point(Point<2>),
}

impl Item {
    pub fn pieces(&self) -> smallvec::IntoIter<[Piece; 4]> {
        let pieces: smallvec::SmallVec<_> = match *self {
            Self::Line(piece) | Self::Guide(piece) => [piece].into_iter().collect(),
            Self::Face(corners) => Piece::polygon(corners).into(),
            Self::Hole(centre, radius) => {
                let count = 4.0 * (3e-4 * radius / TOLERANCE).powf(1.0 / 6.0);
                Piece::circle(centre, radius, (count.ceil() as usize).clamp(4, 64)).collect()
            }
            Self::Point(point) => [Piece::Line([point; 2])].into_iter().collect(),
        };
        pieces.into_iter()
    }
}

/// What the labels need to know of a curve.
pub(super) struct Subject<'a> {
    pub name: &'a str,
    pub bounds: [Point<2>; 2],
    /// A point that is drawn.
    pub start: Point<2>,
    /// What is numbered, from 1.
    pub numbered: Vec<Numbered>,
    /// The parts' width or the holes' diameter, or else the size of a point's cross.
    pub girth: f64,
    pub has_faces: bool,
}

pub(super) struct Numbered {
    pub ends: [Point<2>; 2],
    /// A part's length in space, and its kind. A hole has neither, and lies midway between the ends.
    pub part: Option<(f64, usize)>,
}

pub(super) struct Scene<'a> {
    pub title: String,
    pub unit: Unit,
    /// The millimetres in the unit.
    pub scale: f64,
    pub bounds: [Point<2>; 2],
    pub items: Vec<Item>,
    pub subjects: Vec<Subject<'a>>,
    /// Those of the cut list.
    decimals: usize,
}

impl<'a> Scene<'a> {
    pub fn of(drawing: &Drawing<'a>, options: &WriteOptions) -> Result<Self, WriteError> {
        let sized = drawing
            .unit
            .and_then(|unit| Some((unit, unit.millimetres()?)));
        let (unit, scale) = sized.ok_or(WriteError::NoTrueSize)?;
        let curves: Vec<_> = drawing
            .figures
            .iter()
            .filter(|figure| !figure.undivided)
            .collect();
        let title = match &curves[..] {
            [] => return Err(WriteError::NoResult),
            [only] => only.name.to_owned(),
            [first, others @ ..] => {
                format!(
                    "{} and {}",
                    first.name,
                    counted(others.len(), "other curve")
                )
            }
        };
        let mut lists = drawing.figures.iter().flat_map(|figure| &figure.cut_list);
        let usual = workshop_decimals(Some(scale), f64::MAX);
        let mut scene = Self {
            title,
            unit,
            scale,
            bounds: Default::default(),
            items: Vec::new(),
            subjects: Vec::new(),
            decimals: lists.next().map_or(usual, |list| list.decimals),
        };
        for figure in &drawing.figures {
            scene.add(figure, options)?;
        }
        let corners = scene.subjects.iter().flat_map(|subject| subject.bounds);
        scene.bounds = Point::bounds(corners).unwrap_or_default();
        Ok(scene)
    }

    /// So many `millimetres` in the drawing's unit, rounded for a workshop.
    pub fn length(&self, millimetres: f64) -> String {
        let text = fixed(millimetres / self.scale, self.decimals);
        let digits = match self.decimals {
            0 => &text,
            _ => text.trim_end_matches('0').trim_end_matches('.'),
        };
        format!("{digits} {}", self.unit)
    }

    fn add(&mut self, figure: &Figure<'a>, options: &WriteOptions) -> Result<(), WriteError> {
        let (scale, items) = (self.scale, &mut self.items);
        let seen = |point: Point<3>| point.resized::<2>() * scale;
        let first = items.len();
        let parts = figure.cut_list.as_ref().map_or(&[][..], |list| &list.parts);
        let width = figure.cut_list.as_ref().and_then(|list| list.width);
        let has_faces = parts.iter().any(|part| part.edges.is_some());
        let has_parts = has_faces || (figure.hole.is_none() && !parts.is_empty());

        let lines = figure
            .polylines
            .iter()
            .flat_map(|line| line.points.windows(2));
        let lines = lines.map(|ends| Piece::Line([seen(ends[0]), seen(ends[1])]));
        if !has_parts && figure.hole.is_none() {
            items.extend(lines.map(Item::Line));
        } else if has_faces || !has_parts || lines.clone().count() != parts.len() {
            items.extend(lines.map(Item::Guide));
        }
        let chords = parts
            .iter()
            .map(|part| Piece::Line([part.start, part.end].map(seen)));
        if figure.polylines.is_empty() {
            items.extend(chords.clone().map(Item::Guide));
        }
        if has_faces {
            items.extend(
                parts
                    .iter()
                    .map(|part| Item::Face(part.corners().map(seen))),
            );
        } else if has_parts {
            items.extend(chords.map(Item::Line));
        }

        if options.lines_only {
            let corners = figure.contour_lines(figure.slack())?;
            let lines = corners
                .windows(2)
                .map(|ends| [seen(ends[0]), seen(ends[1])]);
            items.extend(lines.map(Piece::Line).map(Item::Line));
        } else if let Some(contour) = figure.contour {
            let shape = contour.to_curve().map_err(|error| figure.refusal(error))?;
            let shape = shape.shape();
            for span in shape.spans() {
                let place = |point| shape.to_world(point) * scale;
                cubics(span, &place, MAX_HALVINGS, &mut |piece| {
                    items.push(Item::Line(piece))
                });
            }
        }
        // Beside parts, the curve that they stand for is not to be cut.
        let divided = self.subjects.last_mut().filter(|_| figure.undivided);
        let first_numbered = divided
            .as_ref()
            .and_then(|subject| subject.numbered.first());
        let is_guide = first_numbered.is_some_and(|numbered| numbered.part.is_some());
        let kind = if is_guide { Item::Guide } else { Item::Line };
        for (from, segment) in figure.outline.iter().flat_map(|outline| outline.legs()) {
            for span in spans_of(from, segment) {
                cubics(&span, &seen, MAX_HALVINGS, &mut |piece| {
                    items.push(kind(piece))
                });
            }
        }

        let centres = || figure.markers.iter().map(|marker| seen(*marker));
        let radius = figure.hole.map(|diameter| diameter * scale / 2.0);
        items.extend(centres().map(|at| radius.map_or(Item::Point(at), |r| Item::Hole(at, r))));

        let numbered = if has_parts {
            let parts = parts.iter().map(|part| Numbered {
                ends: [part.start, part.end].map(seen),
                part: Some((part.length * scale, part.kind)),
            });
            parts.collect()
        } else {
            let holes: Vec<_> = centres().filter(|_| radius.is_some()).collect();
            let hole = |(i, at): (usize, &Point<2>)| {
                let half = (holes[(i + 1).min(holes.len() - 1)] - holes[i.saturating_sub(1)]) / 4.0;
                Numbered {
                    ends: [*at - half, *at + half],
                    part: None,
                }
            };
            holes.iter().enumerate().map(hole).collect()
        };
        let centre_lines = parts
            .iter()
            .flat_map(|part| [part.start, part.end].map(seen));
        let own = &items[first..];
        let wide = own
            .iter()
            .filter(|item| !matches!(item, Item::Line(_) | Item::Guide(_)));
        let ends = wide.flat_map(Item::pieces).map(|piece| piece.points()[0]);
        let bounds = Point::bounds(figure.extremes()?.map(seen).chain(ends).chain(centre_lines));
        let Some(bounds) = bounds else {
            return Ok(());
        };
        if let Some(subject) = divided {
            subject.bounds = Point::bounds([subject.bounds, bounds].concat()).unwrap_or(bounds);
            return Ok(());
        }
        let start = own.iter().flat_map(Item::pieces).next();
        let girth = width.filter(|_| has_faces).or(figure.hole);
        self.subjects.push(Subject {
            name: figure.name,
            bounds,
            start: start.map_or(bounds[0], |piece| piece.points()[0]),
            numbered,
            girth: girth.map_or(0.0, |girth| girth * scale),
            has_faces,
        });
        Ok(())
    }

    /// The drawing for a small picture, in which runs of pieces shorter than `fineness` are one line.
    pub fn sketch(&self, fineness: f64) -> impl Iterator<Item = Piece> {
        let mut last: Option<[Point<2>; 2]> = None;
        let drawn = self
            .items
            .iter()
            .filter(|item| !matches!(item, Item::Point(_)));
        drawn.flat_map(Item::pieces).filter_map(move |piece| {
            let points = piece.points();
            let (from, to) = (points[0], points[points.len() - 1]);
            let is_small = points.iter().all(|point| point.distance(from) < fineness);
            // The end of what is drawn so far, if this piece goes on from the last.
            let drawn = last
                .filter(|[_, end]| end.distance(from) < fineness)
                .map(|[drawn, _]| drawn);
            let waiting = drawn.filter(|drawn| is_small && drawn.distance(to) < fineness);
            last = Some([waiting.unwrap_or(to), to]);
            let small = Piece::Line([drawn.unwrap_or(from), to]);
            waiting
                .is_none()
                .then_some(if is_small { small } else { piece })
        })
    }
}

pub(super) fn on_cubic([a, b, c, d]: [Point<2>; 4], u: f64) -> Point<2> {
    let middle = b.lerp(c, u);
    a.lerp(b, u)
        .lerp(middle, u)
        .lerp(middle.lerp(c.lerp(d, u), u), u)
}

/// Visits lines or cubics within the tolerance of a span, whose points `place` maps to the paper.
///
/// A cubic with the span's ends and its derivatives there is the span itself if that is a polynomial of degree 3 or
/// less. Otherwise its error falls 16 times with each halving, and is measured at seven points.
fn cubics<const D: usize>(
    span: &Span<D>,
    place: &impl Fn(Point<D>) -> Point<2>,
    halvings: u32,
    visit: &mut impl FnMut(Piece),
) {
    let [from, to] = span.ends();
    if span.degree() <= 1 || halvings == 0 {
        return visit(Piece::Line([from, to].map(place)));
    }
    let [leaving, arriving] = [0.0, 1.0].map(|u| span.point_and_derivative(u)[1]);
    let cubic = [from, from + leaving / 3.0, to - arriving / 3.0, to].map(place);
    // The second bound keeps the work small for a curve that is far too large to be printed.
    let size = span.points.iter().map(|point| place(*point).magnitude());
    let allowed = TOLERANCE.max(1e-10 * size.fold(0.0, f64::max));
    let strays = |u: f64| on_cubic(cubic, u).distance(place(span.point(u))) > allowed;
    if !(1..8).any(|i| strays(f64::from(i) / 8.0)) {
        return visit(Piece::Cubic(cubic));
    }
    for half in [[0.0, 0.5], [0.5, 1.0]] {
        cubics(&span.part(half), place, halvings - 1, visit);
    }
}
