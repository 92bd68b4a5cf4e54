//! The settings that a drawing starts with if it brings none.

use super::{Definition, Document, Entry, Marks};
use crate::Point;

/// So many curves, spread evenly through the drawing, stand for all of them.
const SAMPLED: usize = 32;
/// The counts of chords to choose from. Each halves and quarters, so it keeps the symmetry of most shapes.
const COUNTS: [usize; 5] = [12, 24, 48, 96, 192];
/// Chords follow a curve if they have this share of its length. Twelve in a circle have 98.9%.
const FOLLOWING: f64 = 0.98;
/// The chords of all curves together stay under this, so that the first result comes soon.
const MOST_CHORDS: usize = 50_000;
/// The tolerance for flattening and measuring, as a share of a curve's size. It is about a pixel on a screen.
const TOLERANCE: f64 = 1e-3;
/// The tolerance for interpolating, which is about the rounding of a table of four digits.
const FINE_TOLERANCE: f64 = 1e-4;
/// Specks beside a large outline count as no smaller than this share of it.
const SMALLEST: f64 = 0.01;

/// What the settings go by, of one curve.
struct Measure {
    size: f64,
    length: f64,
    count: usize,
}

impl Document {
    /// Sets the count of chords, the step and the tolerances to suit the middling curve among those on view.
    pub fn suit_settings(&mut self) {
        let shown: Vec<&Entry> = self.curves.iter().filter(|entry| !entry.hidden).collect();
        let sample = shown.iter().step_by(shown.len().div_ceil(SAMPLED).max(1));
        let measures: Vec<Measure> = sample.filter_map(|entry| Measure::of(entry)).collect();
        let Some(largest) = measures.iter().map(|curve| curve.size).reduce(f64::max) else {
            return;
        };
        let median = |value: fn(&Measure) -> f64| {
            let mut values: Vec<f64> = measures.iter().map(value).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        let size = median(|curve| curve.size).max(SMALLEST * largest);
        let affordable = |count: &usize| count * shown.len() <= MOST_CHORDS;
        let most = COUNTS.into_iter().rfind(affordable).unwrap_or(COUNTS[0]);
        let count = most.min(median(|curve| curve.count as f64) as usize);
        let step = median(|curve| curve.length).max(size) / count as f64;
        let [Some(step), Some(tolerance), Some(fine)] =
            [step, TOLERANCE * size, FINE_TOLERANCE * size].map(round_below)
        else {
            return;
        };
        let settings = &mut self.settings;
        // A partition that was picked belongs to the count that it was picked at.
        if self.curves.iter().all(|entry| entry.chosen.is_none()) {
            settings.divide.count = count;
        }
        settings.divide.chord = step;
        settings.flatten.tolerance = tolerance;
        settings.length.tolerance = Some(tolerance);
        settings.interpolate.tolerance = fine;
    }
}

impl Measure {
    /// A series is measured by its polyline, which needs no fitting.
    fn of(entry: &Entry) -> Option<Self> {
        let mut entry = entry.clone();
        if let Definition::Series { marks, .. } = &mut entry.definition {
            *marks = Marks {
                polyline: true,
                ..Marks::default()
            };
        }
        let curve = entry.build().ok()?;
        let [low, high] = curve.bounds();
        let size = Some(low.distance(high)).filter(|size| size.is_normal())?;
        let (_, points) = curve.outline(TOLERANCE * size);
        let length: f64 = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let follows =
            |&count: &usize| inscribed(&points, length / count as f64) >= FOLLOWING * length;
        let count = COUNTS.into_iter().find(follows);
        length.is_normal().then(|| Self {
            size,
            length,
            count: count.unwrap_or(COUNTS[COUNTS.len() - 1]),
        })
    }
}

/// The sum of the chords between points that are `step` apart along a polyline.
fn inscribed(points: &[Point<3>], step: f64) -> f64 {
    let (Some(mut last), Some(end), true) = (points.first().copied(), points.last(), step > 0.0)
    else {
        return 0.0;
    };
    let (mut sum, mut ahead) = (0.0, step);
    for leg in points.windows(2) {
        let length = leg[0].distance(leg[1]);
        while ahead < length {
            let point = leg[0].lerp(leg[1], ahead / length);
            sum += last.distance(point);
            (last, ahead) = (point, ahead + step);
        }
        ahead -= length;
    }
    sum + last.distance(*end)
}

/// The largest of 1, 2 and 5 times a power of ten that is not above `value`. Parsing gives it its short decimal form.
fn round_below(value: f64) -> Option<f64> {
    let power = value.log10().floor();
    [5, 2, 1]
        .into_iter()
        .filter_map(|digit| format!("{digit}e{power}").parse::<f64>().ok())
        .find(|round| *round <= value * (1.0 + 1e-9))
        .filter(|round| round.is_normal())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::document::Settings;

    /// A circle of this radius, which is gone round `turns` times.
    fn suited(radius: f64, turns: u32) -> Settings {
        let point = |step: u32| {
            let (sin, cos) = (TAU * f64::from(step) / 360.0).sin_cos();
            Point([radius * cos, radius * sin, 0.0])
        };
        let series = Definition::Series {
            points: (0..=360 * turns).map(point).collect(),
            closed: false,
            marks: Marks::default(),
        };
        let mut document = Document {
            curves: vec![Entry::new("", series)],
            ..Document::default()
        };
        document.suit_settings();
        document.settings
    }

    #[test]
    fn lengths_follow_the_size_and_the_count_follows_the_winding() {
        // The box's diagonal is 2.83 radii, and a twelfth of the way round is 0.52.
        for (radius, tolerance, step) in [(1e-3, 2e-6, 5e-4), (1.0, 2e-3, 0.5), (1e5, 200.0, 5e4)] {
            let settings = suited(radius, 1);
            assert_eq!((settings.divide.count, settings.divide.chord), (12, step));
            assert_eq!(settings.flatten.tolerance, tolerance);
            assert_eq!(settings.length.tolerance, Some(tolerance));
        }
        assert_eq!(suited(1.0, 4).divide.count, 48);
        assert_eq!(suited(0.0, 1), Settings::default());
    }
}
