use std::f64::consts::PI;

use fastrand::Rng;

use super::*;

fn newton<const D: usize>(name: &str, curve: &Shape<D>, count: usize) -> Partition<D> {
    let found = equal_chords(curve, count, &by(DivideMethod::Newton));
    let partition = found.unwrap_or_else(|error| panic!("{name}, n = {count}: {error}"));
    assert_partition(curve, count, &partition);
    partition
}

#[test]
fn a_circle_divides_into_a_regular_polygon_from_any_start() {
    for (count, start) in [(3, 0.0), (7, 1.0), (1000, 5.5)] {
        let curve = circle(10.0).starting_at(start).unwrap();
        let partition = newton("circle", &curve, count);
        assert_close(partition.chord, 20.0 * (PI / count as f64).sin(), 1e-10);
        assert_close(partition.points[0][0], 10.0 * start.cos(), 1e-12);
        assert_close(
            partition.deviation(&curve),
            10.0 * (1.0 - (PI / count as f64).cos()),
            1e-10,
        );
        assert_eq!(partition.points[0], partition.points[count]);
    }
}

/// The greatest value in a range for which `holds` is true, by bisection.
fn last_true([mut low, mut high]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..45 {
        let middle = low.midpoint(high);
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The longest chord that a pair of compasses can step off `count` times, always to the first crossing. It uses nothing
/// of the solver: crossings are found by small steps of the parameter, which runs from 0 to 1.
fn chord_by_compasses(curve: &Shape<2>, count: usize) -> f64 {
    let stride = 0.05 / count as f64;
    let step = |from: f64, chord: f64| {
        let centre = curve.point(from);
        let is_inside = |t: f64| curve.point(t).distance(centre) < chord;
        let strides = (1..).map(|i| (from + stride * f64::from(i)).min(1.0));
        let outside = strides
            .take((1.0 / stride) as usize + 1)
            .find(|t| !is_inside(*t))?;
        Some(last_true(
            [(outside - stride).max(from), outside],
            is_inside,
        ))
    };
    last_true([0.0, curve.length() / count as f64], |chord| {
        (0..count).try_fold(0.0, |t, _| step(t, chord)).is_some()
    })
}

#[test]
fn the_papers_curves_have_the_chords_that_compasses_step_off() {
    for (name, count) in [("wavy", 100), ("tangled", 100)] {
        let curve = example(name);
        assert_close(
            newton(name, &curve, count).chord,
            chord_by_compasses(&curve, count),
            1e-8,
        );
    }
}

#[test]
fn every_open_curve_divides() {
    let mut rng = Rng::with_seed(11);
    for count in [1, 2, 3, 9, 40, 100, 1000] {
        for degree in 2..16 {
            newton("a Bézier", &random_bezier::<2>(&mut rng, degree), count);
            newton("a NURBS", &random_nurbs::<3>(&mut rng), count);
            newton(
                "a polyline",
                &polyline(random_points::<2>(&mut rng, degree + 1)),
                count,
            );
        }
        awkward()
            .iter()
            .for_each(|(name, curve)| _ = newton(name, curve, count));
    }
}

#[test]
fn a_path_that_keeps_meeting_itself_divides() {
    let mut rng = Rng::with_seed(12);
    let mut place = [0.0f64; 2];
    let steps = (0..300).map(|i| {
        place[i % 2] += if place[i % 2] >= 5.0 || (place[i % 2] > 0.0 && rng.bool()) {
            -1.0
        } else {
            1.0
        };
        place
    });
    let maze = polyline(steps.collect::<Vec<_>>());
    [12, 40, 250]
        .into_iter()
        .for_each(|count| _ = newton("a maze", &maze, count));
}

#[test]
fn a_line_out_and_back_has_no_odd_partition_and_endless_even_ones() {
    let curve = polyline([[0.0, 0.0], [6.0, 0.0], [0.0, 0.0]]);
    for count in [1, 3, 5] {
        assert_eq!(
            equal_chords(&curve, count, &DivideOptions::default()),
            Err(DivideError::NoPartition { count })
        );
    }
    for count in [2, 4, 6, 40] {
        let found = solve(&curve, count, &DivideOptions::default(), Wanted::One).unwrap();
        assert!(found.infinite && !found.complete, "n = {count}");
        assert_partition(&curve, count, &found.list[0]);
    }
}

#[test]
fn a_box_divides_with_points_on_its_corners() {
    let frame = polyline([
        [0.0, 0.0],
        [30.0, 0.0],
        [30.0, 10.0],
        [0.0, 10.0],
        [0.0, 0.0],
    ]);
    assert_close(
        equal_chords(&frame, 8, &DivideOptions::default())
            .unwrap()
            .chord,
        10.0,
        1e-9,
    );
    (3..60).for_each(|count| _ = newton("a box", &frame, count));
}

#[test]
fn a_given_chord_steps_round_a_circle_and_leaves_a_remainder() {
    let stepped = step_by_chord(&circle(10.0), 3.0, &DivideOptions::default()).unwrap();
    assert_eq!(stepped.points.len(), 21);
    assert_close(
        stepped.remainder.unwrap(),
        20.0 * (PI - 20.0 * 0.15f64.asin()).sin(),
        1e-10,
    );
    let hexagon = step_by_chord(&circle(10.0), 10.0, &DivideOptions::default()).unwrap();
    assert_eq!((hexagon.points.len(), hexagon.remainder), (7, Some(0.0)));
    assert_eq!(
        step_by_chord(&circle(10.0), 21.0, &DivideOptions::default()),
        Err(DivideError::ChordTooLong(21.0))
    );
}

#[test]
fn equal_arcs_of_a_cycloid_match_its_closed_form() {
    let cycloid = formula(["t - sin(t)", "1 - cos(t)"], [0.0, 2.0 * PI]);
    let arcs = equal_arcs(&cycloid, 8, &DivideOptions::default()).unwrap();
    (0..)
        .zip(arcs.t)
        .for_each(|(k, t)| assert_close(4.0 * (1.0 - (t / 2.0).cos()), f64::from(k), 1e-11));
}

#[test]
fn requests_out_of_range_and_cancelled_ones_are_errors() {
    let (curve, options) = (example("wavy"), DivideOptions::default());
    assert_eq!(
        equal_chords(&curve, 0, &options),
        Err(DivideError::NoChords)
    );
    assert_eq!(
        equal_chords(&curve, MAX_CHORDS + 1, &options),
        Err(DivideError::TooManyChords)
    );
    let fine = DivideOptions {
        tolerance: Some(0.0),
        ..DivideOptions::default()
    };
    assert!(matches!(
        equal_chords(&curve, 5, &fine),
        Err(DivideError::Tolerance { .. })
    ));
    options.control.cancel();
    assert_eq!(
        equal_chords(&curve, 5, &options),
        Err(DivideError::Cancelled)
    );
}
