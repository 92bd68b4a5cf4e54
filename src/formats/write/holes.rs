//! Holes: where they lie, and whether they run into each other.

use std::collections::HashMap;

use super::drawing::Figure;
use crate::Point;
use crate::number::short;

/// Holes that overlap by less than this share of their size only touch.
const TOUCH: f64 = 1e-8;
/// A hole is compared with at most this many in each cell, which only holes of very different sizes can fill.
const CROWD: usize = 64;

impl Figure<'_> {
    /// The centre and the radius of each hole.
    pub fn holes(&self) -> impl Iterator<Item = (Point<3>, f64)> + Clone {
        (self.hole.iter())
            .flat_map(|diameter| self.markers.iter().map(move |at| (*at, diameter / 2.0)))
    }

    /// The points that are only marked.
    pub fn dots(&self) -> &[Point<3>] {
        if self.hole.is_some() {
            &[]
        } else {
            &self.markers
        }
    }

    /// Points whose box is that of the holes.
    pub fn hole_extremes(&self) -> impl Iterator<Item = Point<3>> {
        self.holes().flat_map(|(centre, radius)| {
            [-radius, radius].map(|reach| centre + Point([reach, reach, 0.0]))
        })
    }
}

/// Names the first two holes that overlap, seen from above. They lie in the same or in neighbouring cells of a grid as
/// wide as the largest hole.
pub(super) fn first_overlap(figures: &[Figure]) -> Option<String> {
    let cell = figures
        .iter()
        .filter_map(|figure| figure.hole)
        .reduce(f64::max)?;
    let mut grid: HashMap<[i64; 2], Vec<(Point<2>, f64)>> = HashMap::new();
    for figure in figures {
        for (centre, radius) in figure.holes() {
            let centre = centre.resized::<2>();
            let [x, y] = (centre / cell).0.map(|value| value.floor() as i64);
            let around = (0..9).map(|i| [x.wrapping_add(i % 3 - 1), y.wrapping_add(i / 3 - 1)]);
            let near = around.filter_map(|key| grid.get(&key));
            let apart = near
                .flat_map(|holes| holes.iter().rev().take(CROWD))
                .map(|(other, reach)| (other.distance(centre), radius + reach))
                .find(|(apart, needed)| *apart < needed * (1.0 - TOUCH));
            if let Some((apart, _)) = apart {
                let [x, y, diameter, apart] =
                    [centre[0], centre[1], 2.0 * radius, apart].map(short);
                return Some(format!(
                    "holes overlap: that of curve {} at ({x}, {y}) is {diameter} across, and only {apart} from the \
                     centre of another. Make them smaller, or set them further apart",
                    figure.number
                ));
            }
            grid.entry([x, y]).or_default().push((centre, radius));
        }
    }
    None
}
