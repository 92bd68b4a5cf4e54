use fastrand::Rng;

use super::*;
use crate::divide::strategy::attempt;
use crate::divide::trees::Trees;

/// The crossings of one circle about the start, as the first level of the forward tree.
fn crossings<const D: usize>(curve: &Shape<D>, radius: f64) -> Vec<f64> {
    let tree = Trees::grow(curve, 2, radius, &DivideOptions::default())
        .unwrap()
        .forward;
    tree.nodes[tree.leaves].iter().map(|node| node.t).collect()
}

#[test]
fn a_circle_meets_the_curve_as_often_as_dense_sampling_says_in_both_directions() {
    let mut rng = Rng::with_seed(31);
    for _ in 0..40 {
        let (curve, radius) = (random_nurbs::<2>(&mut rng), 5.0 + 40.0 * rng.f64());
        let points = samples(&curve, curve.domain(), 10_000);
        let sampled = |centre: usize| {
            let inside = |point: crate::Point<2>| point.distance(points[centre]) < radius;
            points
                .windows(2)
                .filter(|pair| inside(pair[0]) != inside(pair[1]))
                .count()
        };
        let trees = Trees::grow(&curve, 3, radius, &DivideOptions::default()).unwrap();
        assert_eq!(
            [trees.forward.leaves.len(), trees.backward.leaves.len()],
            [sampled(0), sampled(10_000)]
        );
    }
}

#[test]
fn a_touching_point_counts_once_and_a_close_pair_twice() {
    let ring = circle(10.0).starting_at(0.3).unwrap();
    assert_eq!(
        [20.0 - 1e-10, 20.0, 20.0 + 1e-10].map(|radius| crossings(&ring, radius).len()),
        [2, 1, 0]
    );
    assert_eq!(
        crossings(&polyline([[0.0, 0.0], [3.0, 4.0], [1.0, 0.0]]), 5.0),
        [1.0]
    );
}

#[test]
fn brent_finds_one_of_the_partitions_for_every_depth_of_the_forward_tree() {
    let curve = example("wavy");
    for count in [1, 3, 4, 9] {
        let known = all_partitions(&curve, count, &DivideOptions::default())
            .unwrap()
            .list;
        for steps in 0..count {
            let options = DivideOptions {
                forward_steps: Some(steps),
                ..by(DivideMethod::Brent)
            };
            let found = equal_chords(&curve, count, &options).unwrap();
            assert_partition(&curve, count, &found);
            assert!(
                known
                    .iter()
                    .any(|partition| (partition.chord - found.chord).abs() < 1e-7)
            );
        }
    }
}

#[test]
fn redistribution_converges_on_an_arch_and_owns_up_where_it_fails() {
    let options = by(DivideMethod::Redistribute);
    let run = attempt(&example("arch"), 9, &options);
    assert_partition(&example("arch"), 9, &run.result.unwrap().list[0]);
    for pair in run.iterates.windows(2) {
        assert_eq!(
            pair[1].radius,
            pair[0].radius + pair[0].residual.unwrap() / 9.0
        );
    }
    let runs = (3..20).map(|count| attempt(&example("tangled"), count, &options));
    assert!(
        runs.into_iter()
            .any(|run| matches!(run.result, Err(DivideError::Strategy(_)))
                && !run.iterates.is_empty())
    );
}

#[test]
fn a_tree_that_grows_too_large_says_so() {
    let coil = formula(["cos(t)", "sin(t)"], [0.0, 300.0]);
    let grown = Trees::grow(&coil, 20, 1.0, &DivideOptions::default());
    assert!(matches!(grown, Err(DivideError::TreeTooLarge { .. })));
}
