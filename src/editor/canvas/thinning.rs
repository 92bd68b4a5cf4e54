//! Which of the current curve's handles show. Where there are many, most wait until the user zooms in.

use std::collections::BTreeSet;
use std::ops::Range;

use super::view::View;
use crate::editor::model::edit::{Role, Skeleton};

/// With up to this many points on the canvas, all of them show.
const FEW: usize = 80;
/// With more, a handle stands at least this many screen points from the one before it, which leaves the curve and
/// its result to be seen between them.
const SPACING: f64 = 40.0;

/// The points that are drawn and can be taken, in rising order, and the legs of the control polygon that are drawn.
#[derive(Default)]
pub(super) struct Shown {
    pub points: Vec<usize>,
    pub legs: Vec<Range<usize>>,
    pub thinned: bool,
}

impl Shown {
    pub(super) fn of(skeleton: &Skeleton, view: &View, selected: &BTreeSet<usize>) -> Self {
        let seen = |index: usize| view.project(skeleton.points[index]);
        let all = 0..skeleton.points.len();
        let mut in_view = all.clone().filter(|&it| view.outside(seen(it)) <= 0.0);
        // The points of a series are data, and are drawn as small dots.
        if skeleton.series || in_view.nth(FEW).is_none() {
            return Self {
                points: all.collect(),
                legs: skeleton.legs.clone(),
                thinned: false,
            };
        }
        // A spline has one polygon, which stays. A path shows the handles only of the nodes that are being worked on.
        let is_spline = skeleton.legs.first() == Some(&all);
        let legs = if is_spline {
            skeleton.legs.clone()
        } else if selected.len() <= FEW {
            legs_beside(skeleton, selected)
        } else {
            Vec::new()
        };
        let mut last = None;
        let mut points: Vec<usize> = all
            .clone()
            .filter(|&index| is_spline || skeleton.roles[index] == Role::Node)
            .filter(|&index| {
                let has_room = last.is_none_or(|last| seen(index).distance(seen(last)) >= SPACING);
                if has_room {
                    last = Some(index);
                }
                has_room || index + 1 == all.end
            })
            .collect();
        if !is_spline {
            points.extend(legs.iter().cloned().flatten());
        }
        points.extend(selected.range(all));
        points.sort_unstable();
        points.dedup();
        Self {
            points,
            legs,
            thinned: true,
        }
    }
}

/// The legs that hold a selected point, and those that meet them at a node.
fn legs_beside(skeleton: &Skeleton, selected: &BTreeSet<usize>) -> Vec<Range<usize>> {
    let holding = |points: &BTreeSet<usize>| -> Vec<Range<usize>> {
        let legs = skeleton.legs.iter().cloned();
        legs.filter(|leg| points.range(leg.clone()).next().is_some())
            .collect()
    };
    let points = holding(selected).into_iter().flatten();
    holding(
        &points
            .flat_map(|index| [index, skeleton.twin(index).unwrap_or(index)])
            .collect(),
    )
}
