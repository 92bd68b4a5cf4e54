//! What holds for the curve through any series. A failing series shrinks to fewer, straighter and more even steps.

use std::f64::consts::TAU;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::shape::{closed, length};
use super::{checked, faired};
use crate::Point;
use crate::curve::Curve;
use crate::curve::testing::seeded;
use crate::interpolate::InterpolateOptions;

prop_compose! {
    /// A noisy walk whose steps are from 1 to one of `longest`, with some points given twice, exactly or nearly.
    fn measured(longest: &'static [f64])(
        steps in vec(
            (
                -0.5..0.5,
                0.0..1.0,
                [-0.5..0.5, -0.5..0.5],
                prop::option::weighted(0.1, (select(&[0.0, 1e-7, 1e-3][..]), [-0.5..0.5, -0.5..0.5])),
            ),
            3..16,
        ),
        longest in select(longest),
        noise in select(&[0.0, 0.02, 1.0][..]),
        wander in select(&[0.1f64, 0.8, 2.5][..]),
    ) -> Vec<[f64; 2]> {
        let (mut heading, mut place, mut points) = (0.0f64, Point::ZERO, Vec::new());
        for (turn, exponent, error, repeat) in steps {
            heading += wander * turn;
            place += Point([heading.cos(), heading.sin()]) * longest.powf(exponent);
            let point = place + Point(error) * noise;
            points.push(point.0);
            points.extend(repeat.map(|(apart, way)| (point + Point(way) * apart).0));
        }
        points
    }
}

proptest! {
    #![proptest_config(seeded(54, 150))]

    #[test]
    fn every_span_stays_by_its_chord_through_gaps_noise_and_repeats(
        points in measured(&[3.0, 30.0, 1000.0]),
        closed in prop::bool::weighted(0.25),
        fair in prop::bool::weighted(0.15),
        pin in prop::option::weighted(0.2, -0.25..0.25),
    ) {
        let mut options = InterpolateOptions { closed, ..faired(if fair { 0.1 } else { 0.0 }) };
        let [before, chord] = [0, 1].map(|i| Point(points[i + 1]) - Point(points[i]));
        if let Some(turn) = pin.filter(|_| before.length().min(chord.length()) > 0.1) {
            options.tangents.push((1, chord[1].atan2(chord[0]) + turn));
        }
        let result = checked(&points, &options);
        let curve = result.to_curve()?;
        let given = result.nodes.iter().filter_map(|node| node.given);
        let mut stops: Vec<f64> = given.map(|index| index as f64).collect();
        *stops.last_mut().unwrap() = curve.domain()[1];
        for pair in stops.windows(2).filter(|pair| pair[0] < pair[1]) {
            let (from, to) = (curve.point(pair[0]), curve.point(pair[1]));
            for step in 1..40 {
                let probe = curve.point(pair[0] + (pair[1] - pair[0]) * f64::from(step) / 40.0);
                let stray = probe.distance_to_segment(from, to) / from.distance(to);
                prop_assert!(stray <= 0.3, "the span from {} strays {stray} of its chord", pair[0]);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(53, 40))]

    #[test]
    fn any_wandering_series_gets_a_valid_curve(
        steps in vec((-2.5..2.5, 0.0..2.0), 2..14),
        [closed, smooth, fair] in any::<[bool; 3]>(),
    ) {
        let (mut heading, mut place) = (0.0f64, Point::ZERO);
        let step = |(turn, digits): (f64, f64)| {
            heading += turn;
            place += Point([heading.cos(), heading.sin()]) / 10f64.powf(digits);
            place.0
        };
        let points: Vec<_> = steps.into_iter().map(step).collect();
        let smooth = (0..points.len()).filter(|_| smooth).collect();
        let fair = if fair { 0.01 } else { 0.0 };
        checked(&points, &InterpolateOptions { closed, smooth, ..faired(fair) });
    }
}

proptest! {
    #![proptest_config(seeded(55, 10))]

    #[test]
    fn unevenly_spaced_convex_points_give_a_convex_curve(mut angles in vec(0.0..TAU, 40)) {
        angles.sort_by(f64::total_cmp);
        // Shrinking crowds the points together, and across a wide gap nothing tells the curve where the ellipse is.
        let mut gaps = angles.windows(2).map(|pair| pair[1] - pair[0]);
        prop_assume!(gaps.all(|gap| gap < 1.0) && angles[0] + TAU - angles[39] < 1.0);
        let points: Vec<_> = angles.iter().map(|t| [50.0 * t.cos(), 30.0 * t.sin()]).collect();
        let result = checked(&points, &closed());
        prop_assert!(result.nodes.iter().all(|node| node.curvature >= 0.0));
        // The perimeter of the ellipse, from its elliptic integral.
        prop_assert!((result.to_curve()?.length() - 255.269989).abs() <= 1.0);
    }
}

proptest! {
    #![proptest_config(seeded(56, 20))]

    #[test]
    fn reversed_and_mirrored_points_give_the_same_curve(mut points in measured(&[10.0])) {
        points.dedup_by(|a, b| Point(*a).distance(Point(*b)) < 0.01);
        let mirrored: Vec<_> = points.iter().map(|[x, y]| [-x, *y]).collect();
        let reversed: Vec<_> = points.iter().rev().copied().collect();
        let [expected, others @ ..] =
            [points, mirrored, reversed].map(|points| length(&points, &Default::default()));
        for found in others {
            prop_assert!((found - expected).abs() <= 1e-4 * expected, "{found} is not {expected}");
        }
    }
}
