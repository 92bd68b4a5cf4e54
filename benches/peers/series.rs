//! Interpolating and fairing.

use std::hint::black_box;

use chordline::Point;
use chordline::interpolate::{InterpolateOptions, interpolate};

use crate::timing::{BOUT, race, report};

/// The second derivatives of the natural cubic spline through the points, at chord-length parameters.
fn ordinary_spline(points: &[Point<2>]) -> Vec<Point<2>> {
    let steps: Vec<f64> = points
        .windows(2)
        .map(|pair| pair[0].distance(pair[1]))
        .collect();
    let slope = |i: usize| (points[i + 1] - points[i]) / steps[i];
    let (mut factors, mut bends) = (vec![0.0; points.len()], vec![Point::ZERO; points.len()]);
    for i in 1..steps.len() {
        let pivot = 2.0 * (steps[i - 1] + steps[i]) - steps[i - 1] * factors[i - 1];
        (factors[i], bends[i]) = (
            steps[i] / pivot,
            ((slope(i) - slope(i - 1)) * 6.0 - bends[i - 1] * steps[i - 1]) / pivot,
        );
    }
    for i in (1..steps.len()).rev() {
        bends[i] = bends[i] - bends[i + 1] * factors[i];
    }
    bends
}

/// 200 points of a wave, as while one of them is dragged.
pub fn interpolating() {
    let mut points: Vec<Point<2>> = (0..200)
        .map(|i| 0.37 * f64::from(i))
        .map(|x| Point([10.0 * x, 4.0 * x.sin()]))
        .collect();
    points[100][1] += 1.5;
    let ours = || interpolate(points.iter().copied(), 1e-3, &InterpolateOptions::default());
    assert!(ours().is_ok_and(|curve| curve.error_bound <= 1e-3));
    // The wave's second derivative is −y/100, and the chords are nearly level.
    assert!((ordinary_spline(&points)[21][1] / points[21][1] + 0.01).abs() < 1e-3);
    report(
        "interpolate/spline",
        race(BOUT, ours, || ordinary_spline(black_box(&points))),
    );
}

/// Fairing two waves with noise on them, against interpolating them with none.
pub fn fairing(count: u32) {
    let mut rng = fastrand::Rng::with_seed(2027);
    let wave = |s: f64| {
        [
            9000.0 * s,
            300.0 * (40.0 * s).sin() + 100.0 * (130.0 * s).sin(),
        ]
    };
    let clean: Vec<[f64; 2]> = (0..count).map(|i| wave(f64::from(i) / 2500.0)).collect();
    let noisy: Vec<_> = clean
        .iter()
        .map(|point| point.map(|value| value + 2.0 * (rng.f64() - 0.5)))
        .collect();
    let mut options = InterpolateOptions::default();
    options.fair = 3.0;
    let extrema = |points: &[[f64; 2]], options: &InterpolateOptions| {
        interpolate(points.iter().copied(), 0.1, options).map_or(usize::MAX, |curve| curve.extrema)
    };
    let (faired, plain) = (
        || extrema(&noisy, &options),
        || extrema(&clean, &InterpolateOptions::default()),
    );
    assert!(faired() <= 2 * plain());
    report(&format!("fair-{count}/clean"), race(BOUT, faired, plain));
}
