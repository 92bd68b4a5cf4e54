//! Adding a point: degree raising, knot insertion, or splitting a piece. None of them changes the shape.

use std::collections::BTreeSet;

use super::piece::{
    blend, elevated, end_of, node_numbers, point_count, reach, split_segment, weighted,
};
use super::{EditError, Grip, Skeleton, series, sketch};
use crate::Point;
use crate::curve::MAX_DEGREE;
use crate::document::{Definition, Entry, Segment};

/// A piece is cut no nearer to its end than this share of it, or the new point would hide under the old one.
const END_MARGIN: f64 = 0.01;
/// Enough samples of one piece to land beside its nearest point.
const SAMPLES: usize = 64;
/// Each round of the search narrows it 32 times, so these reach far below a pixel.
const ROUNDS: usize = 5;

/// A place on a curve: a piece (a segment, a knot span or a side) and a share of it.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub piece: usize,
    pub share: f64,
}

/// Adds a point where the curve is nearest to `place`, and returns its number.
pub(crate) fn add_on_curve(entry: &mut Entry, place: Point<3>) -> Result<usize, EditError> {
    let site = nearest_site(entry, place)?;
    let index = split(entry, site)?;
    if let Definition::Series { points, .. } = &mut entry.definition {
        points[index] = place;
    }
    Ok(index)
}

/// Adds a point after point `index`, or before it if it is the last, and returns its number.
pub(crate) fn add_after(entry: &mut Entry, index: usize) -> Result<usize, EditError> {
    sketch(entry)?;
    let site = match &entry.definition {
        Definition::Bezier { points } => Site {
            piece: 0,
            share: (index as f64 + 1.0) / points.len() as f64,
        },
        Definition::Nurbs {
            degree,
            knots,
            points,
            ..
        } => {
            let spans = (*degree..points.len()).filter(|&span| knots[span] < knots[span + 1]);
            let piece = spans.min_by_key(|span| span.abs_diff(index + degree.div_ceil(2)));
            Site {
                piece: piece.ok_or(EditError::TooFewPoints)?,
                share: 0.5,
            }
        }
        Definition::Path { segments, .. } => {
            let before = node_numbers(segments)[1..].partition_point(|&end| end <= index);
            Site {
                piece: before.min(segments.len().saturating_sub(1)),
                share: 0.5,
            }
        }
        Definition::Series { points, .. } => Site {
            piece: index.min(points.len().saturating_sub(2)),
            share: 0.5,
        },
        Definition::Formula { .. } => return Err(EditError::NoPoints),
    };
    split(entry, site)
}

/// Adds a point at `place` itself, and returns its number. Beyond an end of an open curve, it extends the curve.
pub(crate) fn add_at(entry: &mut Entry, place: Point<3>) -> Result<usize, EditError> {
    let site = nearest_site(entry, place)?;
    let curve = sketch(entry)?;
    let open = !curve.is_closed();
    let count = entry.points().len();
    let before_start = open && site.piece == 0 && site.share == 0.0;
    let past_end = |pieces: usize| open && site.piece + 1 == pieces && site.share == 1.0;
    match &mut entry.definition {
        Definition::Bezier { points } if points.len() > MAX_DEGREE => {
            return Err(EditError::DegreeLimit);
        }
        Definition::Bezier { points } if before_start => points.insert(0, place),
        Definition::Series { .. } if before_start => return series::insert(entry, 0, place),
        Definition::Bezier { points } if past_end(1) => points.push(place),
        Definition::Series { points, .. } if past_end(count - 1) => points.push(place),
        Definition::Path {
            start, segments, ..
        } if before_start => {
            segments.insert(
                0,
                Segment::Line {
                    to: std::mem::replace(start, place),
                },
            );
        }
        Definition::Path { segments, .. } if past_end(segments.len()) => {
            segments.push(Segment::Line { to: place })
        }
        _ => {
            let index = split(entry, site)?;
            if let Some(grip) = Grip::new(&Skeleton::of(entry), index, &BTreeSet::new()) {
                grip.move_to(entry, place);
            }
            return Ok(index);
        }
    }
    Ok(if before_start { 0 } else { count })
}

pub(super) fn nearest_site(entry: &Entry, place: Point<3>) -> Result<Site, EditError> {
    let curve = sketch(entry)?;
    let search = |piece: usize, point: &dyn Fn(f64) -> Point<3>| {
        let share = nearest_share(point, place);
        (point(share).distance(place), Site { piece, share })
    };
    let candidates: Vec<(f64, Site)> = match &entry.definition {
        Definition::Bezier { .. } => vec![search(0, &|share| curve.point(share))],
        Definition::Nurbs {
            degree,
            knots,
            points,
            ..
        } => (*degree..points.len())
            .filter(|&span| knots[span] < knots[span + 1])
            .map(|span| {
                search(span, &|share| {
                    curve.point(knots[span] + share * (knots[span + 1] - knots[span]))
                })
            })
            .collect(),
        Definition::Path {
            start,
            segments,
            closed,
        } => {
            let closing = Segment::Line { to: *start };
            let starts = std::iter::once(*start).chain(segments.iter().map(end_of));
            // Searching a piece is dear, and one that keeps further off than some node cannot be the nearest.
            let nearest_node = starts
                .clone()
                .map(|node| node.distance(place))
                .fold(f64::INFINITY, f64::min);
            let pieces = segments
                .iter()
                .chain(closed.then_some(&closing))
                .zip(starts)
                .enumerate();
            pieces
                .filter(|(_, (segment, from))| {
                    from.distance(place) <= nearest_node + reach(*from, segment)
                })
                .map(|(piece, (segment, from))| {
                    search(piece, &|share| {
                        end_of(&split_segment(from, segment, share)[0])
                    })
                })
                .collect()
        }
        Definition::Series { points, closed, .. } => (0..points.len() - usize::from(!closed))
            .map(|piece| {
                let (distance, share) =
                    place.nearest_on_segment(points[piece], points[(piece + 1) % points.len()]);
                (distance, Site { piece, share })
            })
            .collect(),
        Definition::Formula { .. } => Vec::new(),
    };
    candidates
        .into_iter()
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, site)| site)
        .ok_or(EditError::NoPoints)
}

fn nearest_share(point: &dyn Fn(f64) -> Point<3>, place: Point<3>) -> f64 {
    let (mut low, mut high, mut best) = (0.0, 1.0, 0.0);
    for _ in 0..ROUNDS {
        let step = (high - low) / SAMPLES as f64;
        let samples = (0..=SAMPLES)
            .map(|k| low + k as f64 * step)
            .map(|share| (point(share).distance(place), share));
        best = samples
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(best, |(_, share)| share);
        (low, high) = (f64::max(best - step, 0.0), f64::min(best + step, 1.0));
    }
    best
}

fn split(entry: &mut Entry, Site { piece, share }: Site) -> Result<usize, EditError> {
    let share = share.clamp(END_MARGIN, 1.0 - END_MARGIN);
    let index = split_exactly(entry, Site { piece, share })?;
    // Their parameter counts pieces, and there is one more.
    if matches!(
        entry.definition,
        Definition::Path { .. } | Definition::Series { .. }
    ) {
        super::reshape::carry(entry, |t| match t - piece as f64 {
            ..=0.0 => t,
            1.0.. => t + 1.0,
            along if along < share => piece as f64 + along / share,
            along => piece as f64 + 1.0 + (along - share) / (1.0 - share),
        });
    }
    Ok(index)
}

pub(super) fn split_exactly(
    entry: &mut Entry,
    Site { piece, share }: Site,
) -> Result<usize, EditError> {
    match &mut entry.definition {
        Definition::Bezier { points } => {
            let degree = points.len();
            if degree > MAX_DEGREE {
                return Err(EditError::DegreeLimit);
            }
            *points = elevated(&weighted(points.clone(), None))
                .into_iter()
                .map(|(point, _)| point)
                .collect();
            Ok(((share * degree as f64).round() as usize).clamp(1, degree - 1))
        }
        Definition::Nurbs {
            degree,
            points,
            knots,
            weights,
        } => {
            // Boehm's knot insertion.
            let knot = knots[piece] + share * (knots[piece + 1] - knots[piece]);
            let weighted = |i: usize| {
                (
                    points[i],
                    weights.as_ref().map_or(1.0, |weights| weights[i]),
                )
            };
            let first = piece + 1 - *degree;
            let (new_points, new_weights): (Vec<_>, Vec<_>) = (first..=piece)
                .map(|i| {
                    blend(
                        weighted(i - 1),
                        weighted(i),
                        (knot - knots[i]) / (knots[i + *degree] - knots[i]),
                    )
                })
                .unzip();
            points.splice(first..piece, new_points);
            if let Some(weights) = weights {
                weights.splice(first..piece, new_weights);
            }
            knots.insert(piece + 1, knot);
            Ok(first + *degree / 2)
        }
        Definition::Path {
            start, segments, ..
        } => {
            let from = segments[..piece].last().map_or(*start, end_of);
            match segments.get(piece) {
                Some(segment) => {
                    let halves = split_segment(from, segment, share);
                    segments.splice(piece..=piece, halves);
                }
                None => segments.push(Segment::Line {
                    to: from.lerp(*start, share),
                }),
            }
            Ok(segments[..=piece].iter().map(point_count).sum())
        }
        Definition::Series { points, marks, .. } => {
            let smooth = (!marks.polyline && !entry.spatial)
                .then(|| series::between(points, piece, share))
                .flatten();
            let place = smooth
                .unwrap_or_else(|| points[piece].lerp(points[(piece + 1) % points.len()], share));
            series::insert(entry, piece + 1, place)
        }
        Definition::Formula { .. } => Err(EditError::NoPoints),
    }
}
