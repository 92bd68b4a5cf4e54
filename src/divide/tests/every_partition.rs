use fastrand::Rng;

use super::*;
use crate::Point;
use crate::curve::Bezier;

fn all<const D: usize>(curve: &Shape<D>, count: usize) -> Vec<Partition<D>> {
    let found = all_partitions(curve, count, &DivideOptions::default()).unwrap();
    assert!(found.complete);
    assert!(found.list.is_sorted_by(|a, b| a.chord >= b.chord));
    found
        .list
        .iter()
        .for_each(|partition| assert_partition(curve, count, partition));
    found.list
}

/// The figures are from a brute-force search apart from this code, which swept the radius and followed every crossing.
#[test]
fn wavy_has_five_partitions_into_three_and_three_into_four() {
    assert_eq!(all(&example("wavy"), 3).len(), 5);
    let four = all(&example("wavy"), 4);
    assert_eq!(four.len(), 3);
    four.iter()
        .zip([5.188, 4.608, 4.468])
        .for_each(|(found, chord)| assert_close(found.chord, chord, 1e-3));
}

#[test]
fn two_chords_meet_wherever_the_curve_crosses_the_bisector_of_its_ends() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..20 {
        let curve = random_bezier::<3>(&mut rng, 14);
        let points = samples(&curve, [0.0, 1.0], 5000);
        let side = |point: &Point<3>| point.distance(points[0]) > point.distance(points[5000]);
        assert_eq!(
            all(&curve, 2).len(),
            points
                .windows(2)
                .filter(|pair| side(&pair[0]) != side(&pair[1]))
                .count()
        );
    }
}

#[test]
fn the_same_odd_number_of_partitions_is_found_reversed_moved_rotated_and_scaled() {
    let mut rng = Rng::with_seed(22);
    for _ in 0..25 {
        let (degree, count) = (rng.usize(3..13), rng.usize(3..14));
        let points = random_points::<2>(&mut rng, degree + 1);
        let (scale, (sin, cos)) = (10f64.powi(rng.i32(-6..9)), (6.0 * rng.f64()).sin_cos());
        let moved = |p: &Point<2>| {
            Point([
                cos * p[0] - sin * p[1] + 3e4,
                sin * p[0] + cos * p[1] - 700.0,
            ]) * scale
        };
        let other = all(
            Bezier::new(points.iter().rev().map(moved)).unwrap().shape(),
            count,
        );
        let first = all(Bezier::new(points).unwrap().shape(), count);
        assert_eq!((other.len(), first.len() % 2), (first.len(), 1));
        for (a, b) in first.iter().zip(&other) {
            assert_close(b.chord / scale, a.chord, 1e-7);
            a.t.iter()
                .zip(b.t.iter().rev())
                .for_each(|(a, b)| assert_close(*a, 1.0 - b, 1e-6));
        }
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let curve = example("tangled");
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| all(&curve, 12))
    };
    assert_eq!(on(1), on(3));
}
