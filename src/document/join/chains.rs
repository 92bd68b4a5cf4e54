//! Makes a path of each chain of pieces, and closes the gaps between them.

use crate::Point;
use crate::curve::CurveError;
use crate::document::convert::as_path;
use crate::document::{Definition, Entry, Segment, extent, reversed};

/// An end is moved by at most this share of its segment's chord. A shorter segment would turn round or collapse.
const SHARE_OF_CHORD: f64 = 0.25;

/// The edges of a loop meet within this share of its size. A wider gap is an edge that was left out.
const LOOP_GAP: f64 = 1e-5;

/// Joins each end to its partner. End `2 * i` is the start of curve `i`, and the next is its end.
pub(super) fn link(joined: &mut Vec<Entry>, partners: &[Option<usize>]) {
    let mut curves: Vec<_> = std::mem::take(joined).into_iter().map(Some).collect();
    for index in 0..curves.len() {
        let Some(entry) = curves[index].take() else {
            continue;
        };
        if partners[2 * index].or(partners[2 * index + 1]).is_none() {
            joined.push(entry);
            continue;
        }
        // Each piece is listed by the end at which the chain enters it.
        let onward =
            |from: usize| std::iter::successors(partners[from], |entered| partners[entered ^ 1]);
        let ahead: Vec<_> = onward(2 * index + 1)
            .take_while(|end| end / 2 != index)
            .collect();
        let closed = partners[ahead.last().unwrap_or(&(2 * index)) ^ 1].is_some();
        let mut chain: Vec<_> = if closed {
            Vec::new()
        } else {
            onward(2 * index).map(|end| end ^ 1).collect()
        };
        chain.reverse();
        chain.push(2 * index);
        chain.extend(ahead);

        let (name, overrides, as_is) = (entry.name.clone(), entry.overrides.clone(), entry.as_is);
        curves[index] = Some(entry);
        let pieces = chain.into_iter().filter_map(|end| {
            let mut path = as_path(&curves[end / 2].take()?).ok()?;
            path.clear_unused_z();
            Some(if end % 2 == 0 { path } else { reversed(&path) })
        });
        joined.push(Entry {
            overrides,
            as_is,
            ..Entry::new(name, concatenated(pieces, closed))
        });
    }
}

/// One closed curve of edges that are in order, though any may run backwards. Those of no length are passed over.
pub(crate) fn closed_loop(edges: Vec<Definition>) -> Result<Definition, CurveError> {
    let (mut paths, mut ends) = (Vec::new(), Vec::new());
    for edge in edges {
        let entry = Entry::new("", edge);
        let curve = match entry.build() {
            Err(CurveError::NoLength) => continue,
            built => built?,
        };
        paths.push(as_path(&entry)?);
        ends.push(curve.domain().map(|t| curve.point(t)));
    }
    let gap = LOOP_GAP * extent(paths.iter().flat_map(Entry::points));
    let line = |from, to| {
        Entry::new(
            "",
            Definition::path(from, vec![Segment::Line { to }], false),
        )
    };
    let nearest = |point: Point<3>, [a, b]: [Point<3>; 2]| point.distance(a).min(point.distance(b));
    let mut pieces = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let [start, end] = ends[index];
        let backwards = match index {
            0 => ends
                .get(1)
                .is_some_and(|next| nearest(start, *next) + gap < nearest(end, *next)),
            _ => ends[index - 1][1].distance(end) + gap < ends[index - 1][1].distance(start),
        };
        if backwards {
            ends[index].reverse();
        }
        if index > 0 && ends[index - 1][1].distance(ends[index][0]) > gap {
            pieces.push(line(ends[index - 1][1], ends[index][0]));
        }
        pieces.push(if backwards {
            reversed(path)
        } else {
            path.clone()
        });
    }
    let ([first, _], [_, last]) = ends.first().zip(ends.last()).ok_or(CurveError::NoLength)?;
    pieces.extend((last.distance(*first) > gap).then(|| line(*last, *first)));
    Ok(concatenated(pieces.into_iter(), true))
}

/// A segment with its own start.
struct Link {
    from: Point<3>,
    to: Point<3>,
    segment: Segment,
}

fn concatenated(pieces: impl Iterator<Item = Entry>, closed: bool) -> Definition {
    let mut links = Vec::new();
    for piece in pieces {
        if let Definition::Path {
            mut start,
            segments,
            ..
        } = piece.definition
        {
            links.extend(segments.into_iter().map(|mut segment| {
                let to = *segment.end_mut();
                Link {
                    from: std::mem::replace(&mut start, to),
                    to,
                    segment,
                }
            }));
        }
    }
    let count = links.len();
    for before in 0..count.saturating_sub(usize::from(!closed)) {
        let after = (before + 1) % count;
        let (end, start) = (links[before].to, links[after].from);
        let gap = end.distance(start);
        match [before, after].map(|index| links[index].reluctance(gap)) {
            _ if gap == 0.0 => {}
            [None, None] => {}
            [Some(first), second] if second.is_none_or(|second| first <= second) => {
                links[before].move_ends([None, Some(start)]);
            }
            _ => links[after].move_ends([Some(end), None]),
        }
    }
    // A gap that neither side could close is bridged by a line.
    let first = links.first().map_or(Point::ZERO, |link| link.from);
    let (mut at, mut segments) = (first, Vec::with_capacity(count));
    for Link { from, to, segment } in links {
        segments.extend((from != at).then_some(Segment::Line { to: from }));
        segments.push(segment);
        at = to;
    }
    segments.extend((closed && at != first).then_some(Segment::Line { to: first }));
    Definition::path(first, segments, closed)
}

impl Link {
    /// A line gives way before a Bézier piece, and that before an arc. Nothing if it is too short for the gap.
    fn reluctance(&self, gap: f64) -> Option<u8> {
        (gap <= SHARE_OF_CHORD * self.from.distance(self.to)).then_some(match self.segment {
            Segment::Line { .. } => 0,
            Segment::Bezier { weights: None, .. } => 1,
            _ => 2,
        })
    }

    /// An arc, or a rational piece that may be one, is turned and scaled as a whole, so that a circle stays a circle.
    fn move_ends(&mut self, [from, to]: [Option<Point<3>>; 2]) {
        let (from, to) = (from.unwrap_or(self.from), to.unwrap_or(self.to));
        let (old, new) = (self.to - self.from, to - from);
        let inner = match &mut self.segment {
            Segment::Arc { via, .. } => std::slice::from_mut(via),
            Segment::Bezier {
                controls,
                weights: Some(_),
                ..
            } => controls,
            _ => &mut [][..],
        };
        for point in inner {
            *point = from
                + turned(*point - self.from, old.unit(), new.unit())
                    * (new.length() / old.length());
        }
        (self.from, self.to, *self.segment.end_mut()) = (from, to, to);
    }
}

/// The least rotation that takes the unit vector `a` to `b` is a reflection along `a` and then one along `a + b`.
fn turned(vector: Point<3>, a: Point<3>, b: Point<3>) -> Point<3> {
    let reflected =
        |vector: Point<3>, normal: Point<3>| vector - normal * (2.0 * vector.dot(normal));
    reflected(reflected(vector, a), (a + b).unit())
}
