//! Outlines: corners, spikes, and the tiny segments that drawing programs leave where a path closes.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::*;
use crate::curve::Path;

/// A closed star with this many corners, whose notches are of random depth.
fn star(rng: &mut Rng, corners: usize, deepest: f64) -> Shape<2> {
    let corner = |i: usize| {
        let radius = 10.0 - (i % 2) as f64 * deepest * (0.2 + 0.8 * rng.f64());
        let (sin, cos) = (TAU * i as f64 / corners as f64).sin_cos();
        [radius * cos, radius * sin]
    };
    let mut points: Vec<_> = (0..corners).map(corner).collect();
    points.push(points[0]);
    polyline(points)
}

/// A bent stroke, closed by way of the points of `detour`.
fn stroke(detour: &[[f64; 2]]) -> Shape<2> {
    let mut path = Path::builder([1.0, 1.0]);
    path.bezier_to([[4.0, 9.0], [9.0, 8.0]], [13.0, 2.0]);
    path.line_to([11.5, 1.2]);
    path.bezier_to([[8.0, 6.5], [5.0, 6.0]], [2.7, 0.6]);
    for point in detour {
        path.line_to(*point);
    }
    path.line_to([1.0, 1.0]);
    path.build().unwrap().shape().clone()
}

fn every(curve: &Shape<2>, count: usize) -> Vec<Partition<2>> {
    let found = all_partitions(curve, count, &DivideOptions::default()).unwrap();
    assert!(found.complete, "n = {count}");
    found.list
}

#[test]
fn stars_divide_in_few_steps_of_newtons_method() {
    let mut rng = Rng::with_seed(31);
    // The second has only four chords to a side, and takes many more starts.
    for (corners, count, deepest, most_steps) in [
        (10, 100, 6.0, 100),
        (24, 100, 5.0, 1000),
        (60, 1000, 3.0, 100),
        (300, 10_000, 1.0, 100),
    ] {
        let curve = star(&mut rng, corners, deepest);
        let found = solve(&curve, count, &DivideOptions::default(), Wanted::One).unwrap();
        assert_partition(&curve, count, &found.list[0]);
        assert!(
            found.iterations < most_steps,
            "{corners} corners: {} by {}",
            found.iterations,
            found.solver
        );
    }
}

#[test]
fn stopping_at_the_longest_chord_gives_the_first_of_all_partitions() {
    let mut rng = Rng::with_seed(32);
    for count in [4, 6, 8, 10] {
        for curve in [star(&mut rng, 8, 7.0), stroke(&[])] {
            let first = equal_chords(&curve, count, &DivideOptions::default()).unwrap();
            assert_eq!(first, every(&curve, count)[0]);
        }
    }
}

#[test]
fn a_last_segment_of_one_rounding_changes_no_partition() {
    for count in [10, 12, 16] {
        let plain = every(&stroke(&[]), count);
        let closed = every(&stroke(&[[1.0 + f64::EPSILON, 1.0]]), count);
        assert_eq!(closed.len(), plain.len());
        for (a, b) in closed.iter().zip(&plain) {
            assert_close(a.chord, b.chord, 1e-9);
        }
    }
}

#[test]
fn the_search_ends_on_a_triangle_that_just_misses_its_start() {
    let curve = polyline([[0.0, 0.04], [-18.32, 28.48], [18.32, 28.48], [0.0, 0.0]]);
    for count in 22..26 {
        assert_eq!(every(&curve, count).len() % 2, 1, "n = {count}");
    }
}
