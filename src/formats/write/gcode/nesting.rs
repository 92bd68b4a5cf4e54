//! Which curves lie inside which outlines, seen from above, and the order that cuts them first.

use std::collections::BTreeSet;

use crate::Point;
use crate::formats::write::drawing::Figure;
use crate::formats::write::error::WriteError;

/// A curve is inside an outline if most of this many places along it are. It may then still touch the outline.
const PROBES: usize = 9;
/// An outline's lines cut its bends short, so a curve that touches it may pass its box by this share of the size.
const OVERHANG: f64 = 0.01;
/// A whole curve is followed to within this share of its size.
const FINENESS: f64 = 1e-4;
/// A curve is tied to this many of the smallest outlines that hold it. Larger ones hold those in turn, so deep
/// nesting takes no more work than shallow.
const HOLDERS: usize = 8;
/// An outline's edges are sorted into at most this many horizontal bands.
const MOST_BANDS: usize = 128;

/// For each figure, the figures that must be cut before it, in the file's order.
pub(in crate::formats::write) struct Nesting(Vec<Vec<usize>>);

/// A figure and an outline that holds it, as indices.
pub(in crate::formats::write) struct Held {
    pub inner: usize,
    pub outer: usize,
}

impl Nesting {
    /// Outlines are taken from the smallest up, and each looks only at the curves whose middles are within its range
    /// along the axis on which the middles spread most.
    pub fn of(figures: &[Figure]) -> Result<Self, WriteError> {
        let mut held = vec![Vec::new(); figures.len()];
        if figures.len() < 2 {
            return Ok(Self(held));
        }
        let tracks = figures
            .iter()
            .map(Track::of)
            .collect::<Result<Vec<_>, _>>()?;
        let [low, high] = Point::bounds(tracks.iter().map(Track::middle)).unwrap_or_default();
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        let place = |index: &usize| tracks[*index].middle()[axis];
        let mut by_place: Vec<usize> = (0..tracks.len()).collect();
        by_place.sort_by(|a, b| place(a).total_cmp(&place(b)));
        let mut outlines: Vec<usize> = (0..tracks.len())
            .filter(|index| tracks[*index].closed)
            .collect();
        outlines.sort_by(|a, b| tracks[*a].size().total_cmp(&tracks[*b].size()));

        let mut waiting: BTreeSet<usize> = (0..tracks.len()).collect();
        let mut holders = vec![0; tracks.len()];
        for outer in outlines {
            let outline = &tracks[outer];
            let [from, to] = outline
                .bounds
                .map(|corner| by_place.partition_point(|index| place(index) < corner[axis]));
            let may_hold = |rank: &&usize| outline.may_hold(&tracks[by_place[**rank]]);
            let candidates: Vec<usize> = waiting
                .range(from..to.max(from))
                .filter(may_hold)
                .copied()
                .collect();
            if candidates.is_empty() {
                continue;
            }
            let region = Region::of(outline);
            for rank in candidates {
                let inner = by_place[rank];
                if 2 * tracks[inner]
                    .probes()
                    .filter(|probe| region.contains(*probe))
                    .count()
                    > PROBES
                {
                    held[outer].push(inner);
                    holders[inner] += 1;
                    if holders[inner] == HOLDERS {
                        waiting.remove(&rank);
                    }
                }
            }
            held[outer].sort_unstable();
        }
        Ok(Self(held))
    }

    /// A figure that the file's order cuts after an outline that holds it.
    pub fn first_late(&self) -> Option<Held> {
        self.0.iter().enumerate().find_map(|(outer, held)| {
            let inner = *held.iter().find(|inner| **inner > outer)?;
            Some(Held { inner, outer })
        })
    }

    /// The file's order, with what an outline holds brought forward to just before it.
    pub fn inside_first(&self) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.0.len()]);
        let roots: Vec<usize> = (0..self.0.len()).collect();
        let mut stack = vec![(None, roots.iter())];
        while let Some((outer, inside)) = stack.last_mut() {
            if let Some(&next) = inside.find(|index| !seen[**index]) {
                seen[next] = true;
                stack.push((Some(next), self.0[next].iter()));
            } else {
                order.extend(*outer);
                stack.pop();
            }
        }
        order
    }
}

/// The line that the tool follows for a figure.
struct Track {
    points: Vec<Point<2>>,
    closed: bool,
    bounds: [Point<2>; 2],
}

impl Track {
    fn of(figure: &Figure) -> Result<Self, WriteError> {
        let from_above = |points: &[Point<3>]| points.iter().map(|point| point.resized()).collect();
        let (points, closed): (Vec<Point<2>>, _) = match (figure.polylines.first(), figure.outline)
        {
            // Parts hold nothing, but may lie anywhere along their curve.
            _ if figure.of_parts => {
                let starts = figure.polylines.iter().map(|part| part.points[0].resized());
                (starts.collect(), false)
            }
            (Some(polyline), _) => (from_above(&polyline.points), polyline.closed),
            (None, Some(outline)) => {
                let curve = outline.to_curve().map_err(|error| figure.refusal(error))?;
                let size = outline.bounds[0].distance(outline.bounds[1]);
                (from_above(&curve.outline(FINENESS * size).1), figure.closed)
            }
            (None, None) if figure.contour.is_none() => (Vec::new(), false),
            (None, None) => (
                from_above(&figure.contour_lines(figure.tolerance)?),
                figure.closed,
            ),
        };
        let bounds = Point::bounds(points.iter().copied()).unwrap_or_default();
        Ok(Self {
            points,
            closed,
            bounds,
        })
    }

    fn middle(&self) -> Point<2> {
        self.bounds[0].lerp(self.bounds[1], 0.5)
    }

    fn size(&self) -> f64 {
        self.bounds[0].distance(self.bounds[1])
    }

    /// Only a larger outline holds another, so no two hold each other.
    fn may_hold(&self, inner: &Self) -> bool {
        let ([low, high], slack) = (self.bounds, OVERHANG * self.size());
        (0..2).all(|axis| {
            inner.bounds[0][axis] >= low[axis] - slack
                && inner.bounds[1][axis] <= high[axis] + slack
        }) && (!inner.closed || inner.size() < self.size())
    }

    fn probes(&self) -> impl Iterator<Item = Point<2>> {
        let edges = self.points.len().saturating_sub(1) as f64;
        (0..PROBES).filter_map(move |probe| {
            let place = edges * (probe as f64 + 0.5) / PROBES as f64;
            let edge = self.points.get(place as usize..place as usize + 2)?;
            Some(edge[0].lerp(edge[1], place.fract()))
        })
    }
}

/// The inside of an outline, by the even–odd rule.
struct Region<'a> {
    outline: &'a Track,
    /// The edges that reach into each band.
    bands: Vec<Vec<&'a [Point<2>]>>,
}

impl<'a> Region<'a> {
    fn of(outline: &'a Track) -> Self {
        let bands = vec![Vec::new(); outline.points.len().isqrt().clamp(1, MOST_BANDS)];
        let mut region = Self { outline, bands };
        for edge in outline.points.windows(2) {
            let [a, b] = [edge[0], edge[1]].map(|end| region.band(end));
            region.bands[a.min(b)..=a.max(b)]
                .iter_mut()
                .for_each(|band| band.push(edge));
        }
        region
    }

    fn band(&self, point: Point<2>) -> usize {
        let [low, high] = self.outline.bounds;
        let share = (point[1] - low[1]) / (high[1] - low[1]);
        ((share * self.bands.len() as f64) as usize).min(self.bands.len() - 1)
    }

    fn contains(&self, point: Point<2>) -> bool {
        let crossed = self.bands[self.band(point)].iter().filter(|edge| {
            let [a, b] = [edge[0] - point, edge[1] - point];
            (a[1] > 0.0) != (b[1] > 0.0) && (a.cross(b) > 0.0) == (b[1] > 0.0)
        });
        crossed.count() % 2 == 1
    }
}
