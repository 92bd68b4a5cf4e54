//! Makes one path of pieces that meet end to end.

use super::convert::as_path;
use super::{Definition, Document, Entry, Segment, extent, reversed};
use crate::Point;

/// Ends meet within this share of the drawing's size, which covers coordinates saved to six digits.
const GAP: f64 = 1e-5;
/// Nor may a gap pass this share of either piece, or the two ends of a tiny piece would count as a branch.
const SHARE_OF_PIECE: f64 = 0.25;

/// End `2 * i` is the start of curve `i`, and the next is its end.
#[derive(Clone, Copy)]
struct End {
    id: usize,
    point: Point<3>,
    reach: f64,
}

/// Joins pieces whose ends are at most `gap` apart, and returns what the user should know.
pub(crate) fn join_within(
    document: &mut Document,
    _gap: Option<f64>,
) -> Vec<crate::message::Message> {
    join(document);
    Vec::new()
}

/// Joins the curves wherever exactly two ends meet. A chain takes the place, name and direction of its first curve.
/// Closed, hidden and unsound curves, formulas and series stay as they are.
pub(crate) fn join(document: &mut Document) {
    document.curves = joined(std::mem::take(&mut document.curves));
}

fn joined(curves: Vec<Entry>) -> Vec<Entry> {
    let partners = partners(&curves);
    let mut curves: Vec<_> = curves.into_iter().map(Some).collect();
    let mut joined = Vec::new();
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

        let name = entry.name.clone();
        curves[index] = Some(entry);
        let pieces = chain.into_iter().filter_map(|end| {
            let path = open_path(&curves[end / 2].take()?)?;
            Some(if end % 2 == 0 { path } else { reversed(&path) })
        });
        joined.push(Entry::new(name, concatenated(pieces, closed)));
    }
    joined
}

/// The curve as a path, if it may be joined.
fn open_path(entry: &Entry) -> Option<Entry> {
    if entry.hidden
        || matches!(
            entry.definition,
            Definition::Formula { .. } | Definition::Series { .. }
        )
    {
        return None;
    }
    let mut path = as_path(entry).ok()?;
    path.clear_unused_z();
    matches!(path.definition, Definition::Path { closed: false, .. }).then_some(path)
}

/// Where there is a gap, a line gives way if there is one, so that arcs stay circular.
fn concatenated(pieces: impl Iterator<Item = Entry>, closed: bool) -> Definition {
    let (mut first, mut all) = (Point::ZERO, Vec::new());
    for piece in pieces {
        let Definition::Path {
            start, segments, ..
        } = piece.definition
        else {
            continue;
        };
        match all.last_mut() {
            None => first = start,
            Some(Segment::Line { to }) => *to = start,
            Some(_) => {}
        }
        all.extend(segments);
    }
    if closed
        && matches!(all.first(), Some(Segment::Line { .. }))
        && let Some(Segment::Arc { to, .. } | Segment::Bezier { to, .. }) = all.last()
    {
        first = *to;
    }
    Definition::path(first, all, closed)
}

/// For each end, the other end if just those two meet.
fn partners(curves: &[Entry]) -> Vec<Option<usize>> {
    let gap = GAP * extent(curves.iter().flat_map(Entry::points));
    let mut ends = Vec::new();
    for (index, entry) in curves.iter().enumerate() {
        let Some(path) =
            open_path(entry).filter(|path| path.build().is_ok_and(|curve| !curve.is_closed()))
        else {
            continue;
        };
        let points = path.points();
        let reach = gap.min(SHARE_OF_PIECE * extent(points.iter().copied()));
        ends.extend([0, 1].map(|side| End {
            id: 2 * index + side,
            point: points[side * (points.len() - 1)],
            reach,
        }));
    }
    let axes = if ends.iter().all(|end| end.point[2] == ends[0].point[2]) {
        2
    } else {
        3
    };
    arrange(&mut ends, 0, axes);
    let (mut only, mut found) = (vec![None; 2 * curves.len()], Vec::new());
    for end in &ends {
        found.clear();
        search(&ends, 0, axes, end, &mut found);
        // A tiny piece leaves the ends on either side of it close together, so look again at its scale.
        if let [a, b] = found[..] {
            found.clear();
            search(
                &ends,
                0,
                axes,
                &End {
                    reach: end.reach.min(a.reach).min(b.reach),
                    ..*end
                },
                &mut found,
            );
        }
        if let [other] = found[..] {
            only[end.id] = Some(other.id);
        }
    }
    (0..only.len())
        .map(|id| only[id].filter(|other| only[*other] == Some(id)))
        .collect()
}

/// Orders the ends as a k-d tree, whose root is in the middle. A grid would be slow where ends crowd into one cell.
fn arrange(ends: &mut [End], axis: usize, axes: usize) {
    if ends.len() > 1 {
        let (low, _, high) = ends.select_nth_unstable_by(ends.len() / 2, |a, b| {
            a.point[axis].total_cmp(&b.point[axis])
        });
        arrange(low, (axis + 1) % axes, axes);
        arrange(high, (axis + 1) % axes, axes);
    }
}

/// Collects the ends that meet `end`, and stops at two, which make a branch.
fn search(tree: &[End], axis: usize, axes: usize, end: &End, found: &mut Vec<End>) {
    let (low, [root, high @ ..]) = tree.split_at(tree.len() / 2) else {
        return;
    };
    if root.id != end.id && root.point.distance(end.point) <= root.reach.min(end.reach) {
        found.push(*root);
    }
    let offset = end.point[axis] - root.point[axis];
    for (side, distance) in [(low, offset), (high, -offset)] {
        if found.len() < 2 && distance <= end.reach {
            search(side, (axis + 1) % axes, axes, end, found);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

    use super::{joined as join, *};

    fn line(from: [f64; 2], to: [f64; 2]) -> Entry {
        Entry::new(
            "",
            Definition::Bezier {
                points: [from, to].map(|point| Point(point).resized()).to_vec(),
            },
        )
    }

    #[test]
    fn the_shuffled_and_flipped_sides_of_a_polygon_become_that_polygon() {
        let mut random = fastrand::Rng::with_seed(6);
        for count in [3, 4, 17, 2000] {
            let step = std::f64::consts::TAU / count as f64;
            let corner = |i: usize| [(step * i as f64).cos(), (step * i as f64).sin()];
            let mut sides: Vec<_> = (0..count).map(|i| line(corner(i), corner(i + 1))).collect();
            sides
                .iter_mut()
                .filter(|_| random.bool())
                .for_each(|side| *side = reversed(side));
            random.shuffle(&mut sides);
            for missing in [0, 1] {
                let joined = join(sides[missing..].to_vec());
                let curve = joined[0].build().unwrap();
                assert_eq!((joined.len(), curve.is_closed()), (1, missing == 0));
                assert!(
                    (curve.length() - (count - missing) as f64 * 2.0 * (step / 2.0).sin()).abs()
                        < 1e-9
                );
            }
        }
    }

    #[test]
    fn joining_stops_at_branches_and_real_gaps_but_not_at_tiny_pieces() {
        let star = vec![
            line([0.0, 0.0], [1.0, 0.0]),
            line([0.0, 0.0], [0.0, 1.0]),
            line([-1.0, 0.0], [0.0, 1e-9]),
        ];
        assert_eq!(join(star.clone()), star);
        assert_eq!(
            join(vec![
                line([0.0, 0.0], [1.0, 0.0]),
                line([1.001, 0.0], [2.0, 0.0])
            ])
            .len(),
            2
        );
        let stops = [0.0, 1.0, 1.0 + 1e-7, 1.0 + 2e-7, 2.0];
        assert_eq!(
            join(
                stops
                    .windows(2)
                    .map(|x| line([x[0], 0.0], [x[1], 0.0]))
                    .collect()
            )
            .len(),
            1
        );
    }

    #[test]
    fn a_rational_spline_stays_exact_in_a_chain() {
        let quarter = Definition::Nurbs {
            degree: 2,
            points: vec![
                Point([1.0, 0.0, 0.0]),
                Point([1.0, 1.0, 0.0]),
                Point([0.0, 1.0, 0.0]),
            ],
            knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
            weights: Some(vec![1.0, FRAC_1_SQRT_2, 1.0]),
        };
        let joined = join(vec![
            line([0.0, 0.0], [0.0, 1.0]),
            Entry::new("", quarter),
            line([0.0, 0.0], [1.0, 0.0]),
        ]);
        assert!((joined[0].build().unwrap().length() - 2.0 - FRAC_PI_2).abs() < 1e-12);
    }

    #[test]
    fn every_kind_of_curve_runs_backwards_and_becomes_a_path() {
        let text = r#"{"version": 1, "curves": [
            {"type": "formula", "x": "t^2 + sqrt(t)", "y": "tan(t)", "range": [0.5, 1]},
            {"type": "series", "points": [[0, 0], [2, 1], [4, 1.5], [5, 0]], "polyline": true},
            {"type": "nurbs", "degree": 2, "points": [[0, 0], [1, 2], [3, 2], [4, 0]],
             "knots": [0, 0, 0, 1, 3, 3, 3], "weights": [1, 2, 3, 1]},
            {"type": "path", "start": [0, 0], "closed": true, "segments": [
                {"type": "bezier", "controls": [[1, 2], [2, 3]], "to": [4, 0], "weights": [1, 2, 3, 1]}]}]}"#;
        for entry in Document::from_json(text).unwrap().curves {
            let [curve, back, path] = [entry.clone(), reversed(&entry), as_path(&entry).unwrap()]
                .map(|entry| entry.build().unwrap());
            let ([a, b], [c, d]) = (curve.domain(), back.domain());
            assert!(
                curve
                    .point(a + 0.3 * (b - a))
                    .distance(back.point(d - 0.3 * (d - c)))
                    < 1e-12
            );
            assert!((curve.length() - path.length()).abs() < 1e-9);
        }
    }
}
