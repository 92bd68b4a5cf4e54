//! Moving, turning, scaling and mirroring some points of a curve, or all of it.

use std::collections::BTreeSet;

use nalgebra::{Matrix2, Vector2};

use super::{Grip, Skeleton, nodes};
use crate::Point;
use crate::document::{Definition, Entry};
use crate::editor::model::state::State;

/// No coordinate is taken past this, so that squared distances stay finite.
pub(crate) const FARTHEST: f64 = 1e100;

/// The sine and the cosine, which are exact at quarter turns.
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 {
        (sin.round(), cos.round())
    } else {
        (sin, cos)
    }
}

/// An affine map: a linear one about `pivot` in the plane of two axes, and then a shift.
///
/// The pivot is kept apart from the matrix, so that points near a far-off pivot keep their digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AffineMap {
    axes: [usize; 2],
    pivot: Point<3>,
    matrix: Matrix2<f64>,
    /// The factor along the third axis.
    depth: f64,
    shift: Point<3>,
}

impl AffineMap {
    pub(crate) fn shift(shift: Point<3>) -> Self {
        Self {
            shift,
            ..Self::scale([0, 1], Point::ZERO, [1.0; 2])
        }
    }

    /// A negative factor mirrors.
    pub(crate) fn scale(axes: [usize; 2], pivot: Point<3>, [across, up]: [f64; 2]) -> Self {
        Self {
            axes,
            pivot,
            matrix: Matrix2::from_diagonal(&Vector2::new(across, up)),
            depth: 1.0,
            shift: Point::ZERO,
        }
    }

    pub(crate) fn scale_in_space(pivot: Point<3>, [x, y, depth]: [f64; 3]) -> Self {
        Self {
            depth,
            ..Self::scale([0, 1], pivot, [x, y])
        }
    }

    /// Turns anticlockwise. The matrix is filled in here, as nalgebra's rotations are not exact at quarter turns.
    pub(crate) fn turn(axes: [usize; 2], pivot: Point<3>, degrees: f64) -> Self {
        let (sin, cos) = sin_cos(degrees);
        Self {
            axes,
            pivot,
            matrix: Matrix2::new(cos, -sin, sin, cos),
            depth: 1.0,
            shift: Point::ZERO,
        }
    }

    fn direction(&self, mut vector: Point<3>) -> Point<3> {
        let [across, up] = self.axes;
        [vector[across], vector[up]] =
            (self.matrix * Vector2::new(vector[across], vector[up])).into();
        vector[3 - across - up] *= self.depth;
        vector
    }

    pub(crate) fn point(&self, point: Point<3>) -> Point<3> {
        let offset = point - self.pivot;
        let mapped = self.direction(offset);
        // A coordinate that the map leaves alone keeps every digit.
        let pick = |axis: usize| {
            if mapped[axis] == offset[axis] {
                point[axis]
            } else {
                self.pivot[axis] + mapped[axis]
            }
        };
        Point(std::array::from_fn(pick)) + self.shift
    }

    /// The factor on lengths, or the geometric mean of the two if they differ, so that the inverse map undoes it.
    fn stretch(&self) -> f64 {
        let columns: [[f64; 2]; 2] = self.matrix.into();
        match columns {
            [[across, 0.0], [0.0, up]] if across.abs() == up.abs() => across.abs(),
            [[across, 0.0], [0.0, up]] => across.abs().sqrt() * up.abs().sqrt(),
            // The only other map is a turn.
            _ => 1.0,
        }
    }
}

/// What is being transformed, as it was at the start, so that a long drag gathers no rounding.
pub(crate) struct TransformSource {
    before: Entry,
    skeleton: Skeleton,
    chosen: BTreeSet<usize>,
}

impl TransformSource {
    /// The `selected` points of `entry`, or all of it if there are none.
    pub(crate) fn new(entry: &Entry, selected: &BTreeSet<usize>) -> Self {
        let skeleton = Skeleton::of(entry);
        let chosen = if selected.is_empty() {
            (0..skeleton.points.len()).collect()
        } else {
            selected.clone()
        };
        Self {
            before: entry.clone(),
            skeleton,
            chosen,
        }
    }

    /// The entry's definition after `map`, unless that takes it past [`FARTHEST`].
    pub(crate) fn mapped(&self, map: &AffineMap) -> Option<Definition> {
        let mut entry = self.before.clone();
        if let Some(grip) = self
            .chosen
            .first()
            .and_then(|&first| Grip::new(&self.skeleton, first, &self.chosen))
        {
            grip.map(&mut entry, |point| map.point(point));
            nodes::keep_smooth(&self.skeleton, &self.chosen, &mut entry);
        }
        let mut reached = entry.points();
        match &mut entry.definition {
            Definition::Formula { transform, .. } => {
                *transform = transform.then(|way| map.direction(way), |point| map.point(point));
                reached.extend(transform.reach());
            }
            Definition::Series { marks, .. } => {
                if self.chosen.len() == self.skeleton.points.len() {
                    marks.fair *= map.stretch();
                }
                let turned = |index: &usize| {
                    self.chosen.contains(index) && map.matrix != Matrix2::identity()
                };
                for (_, angle) in marks.tangents.iter_mut().filter(|(index, _)| turned(index)) {
                    let way = map.direction(Point([angle.cos(), angle.sin(), 0.0]));
                    *angle = way[1].atan2(way[0]);
                }
            }
            _ => {}
        }
        reached
            .iter()
            .all(|point| point.is_finite() && point.magnitude() <= FARTHEST)
            .then_some(entry.definition)
    }
}

/// All that is selected, as it was at the start of a transform: some points of the current curve, or whole curves.
pub(crate) struct SelectionSource(Vec<(usize, TransformSource)>);

impl SelectionSource {
    pub(crate) fn of(state: &State) -> Self {
        Self::with(state, &state.selected)
    }

    /// The `points` of the selected curves, or all of them if there are none.
    pub(crate) fn with(state: &State, points: &BTreeSet<usize>) -> Self {
        let source = |index: usize| {
            (
                index,
                TransformSource::new(&state.document().curves[index], points),
            )
        };
        Self(state.selected_curves().into_iter().map(source).collect())
    }

    /// The entries of `state` that `map` changes, with their numbers, unless it takes any past [`FARTHEST`]. A curve
    /// that leaves the plane becomes a space curve.
    pub(crate) fn mapped(&self, state: &State, map: &AffineMap) -> Option<Vec<(usize, Entry)>> {
        let mut changed = Vec::new();
        for (index, source) in &self.0 {
            let (now, moved) = (
                &state.document().curves[*index],
                Entry::new("", source.mapped(map)?),
            );
            if moved.definition != now.definition {
                let spatial = source.before.spatial || moved.spatial;
                let is_whole = source.chosen.len() == source.skeleton.points.len();
                let carried = |pin: &Point<3>| if is_whole { map.point(*pin) } else { *pin };
                changed.push((
                    *index,
                    Entry {
                        pins: source.before.pins.iter().map(carried).collect(),
                        definition: moved.definition,
                        spatial,
                        ..now.clone()
                    },
                ));
            }
        }
        Some(changed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;
    use crate::document::Document;

    #[test]
    fn a_formula_keeps_its_text_through_any_number_of_turns() {
        let text = r#"{"version": 1, "curves": [{"type": "formula", "x": "3 + a(1 + t)", "y": "b sin(2t)",
            "range": [0, 1], "parameters": {"a": 2, "b": 5}}]}"#;
        let mut document = Document::from_json(text).unwrap();
        let turn = AffineMap::turn([0, 1], Point([1.0, 0.0, 0.0]), 3.0);
        for _ in 0..30 {
            let source = TransformSource::new(&document.curves[0], &BTreeSet::new());
            document.curves[0].definition = source.mapped(&turn).unwrap();
        }
        let saved = document.to_json();
        assert!(saved.contains(r#""b sin(2t)""#), "{saved}");
        let curve = Document::from_json(&saved).unwrap().curves[0]
            .build()
            .unwrap();
        let crate::curve::AnyCurve::Plane(curve) = curve else {
            panic!("it left the plane")
        };
        // A quarter turn about (1, 0) takes (7, 5 sin 2) there.
        let expected = Point([1.0 - 5.0 * 2.0_f64.sin(), 6.0]);
        assert!(curve.point(1.0).distance(expected) < 1e-12);
    }
}
