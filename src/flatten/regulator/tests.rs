use std::f64::consts::TAU;

use fastrand::Rng;

use super::*;
use crate::Point;
use crate::curve::testing::*;
use crate::flatten::FlattenMethod::{Linear, Lrbs};
use crate::flatten::{MAX_SAMPLES, Sampling};
use crate::flatten::{Polyline, flatten};

fn options(method: FlattenMethod, sampling: Sampling) -> FlattenOptions {
    FlattenOptions {
        method,
        sampling,
        ..FlattenOptions::default()
    }
}

fn regulator(shape: &Shape<2>) -> Regulator<'_, 2> {
    Regulator::new(shape, &Control::default()).unwrap()
}

#[test]
fn the_papers_tables_are_reproduced() {
    // A column of each of Tables 2 to 9, in order: N, m, and the greatest and the least γ.
    let columns = [
        ("arch", 0.001, Linear, 73, 122, 0.989389, 0.953614),
        ("arch", 0.01, Linear, 362, 40, 0.905296, 0.901521),
        ("snail", 0.001, Linear, 87, 286, 1.00654, 0.9693),
        ("snail", 0.01, Linear, 28, 91, 1.031872, 0.918589),
        ("arch", 0.001, Lrbs, 28, 122, 0.973099, 0.967027),
        ("arch", 0.01, Lrbs, 14, 40, 0.911873, 0.898304),
        ("snail", 0.001, Lrbs, 40, 286, 0.98927, 0.98716),
        ("snail", 0.01, Lrbs, 27, 91, 0.977005, 0.973873),
    ];
    for (name, tolerance, method, samples, segments, most, least) in columns {
        let found = flatten(
            &example(name),
            tolerance,
            &options(method, Sampling::Count(samples)),
        )
        .unwrap();
        assert_eq!(found.errors.len(), segments);
        assert_close(found.max_error() / tolerance, most, 1e-4);
        assert_close(
            found.errors.iter().copied().fold(1.0, f64::min) / tolerance,
            least,
            1e-4,
        );
    }
}

#[test]
fn psi_matches_closed_forms_even_across_an_inflection() {
    assert_close(regulator(&circle(9.0)).psi(2.0), 6.0, 1e-10);
    // Along a helix of radius 3 and rise 4, Φ is √3.
    let helix = formula(["3*cos(t)", "3*sin(t)", "4*t"], [0.0, TAU]);
    assert_close(
        Regulator::new(&helix, &Control::default()).unwrap().total(),
        TAU * 3f64.sqrt(),
        1e-9,
    );
    // So flat a cubic has Φ = √(6a|t|) to eight digits.
    let cubic = formula(["t", "t^3/60000"], [-1.0, 1.0]);
    assert_close(regulator(&cubic).total(), 0.04 / 3.0, 1e-7);
}

#[test]
fn the_rules_give_their_counts() {
    let count = |shape, tolerance, sampling| {
        regulator(shape).samples(tolerance, &options(Linear, sampling))
    };
    let (arch, spiral) = (
        example("arch"),
        formula(["cos(t^3)", "sin(t^3)"], [1.0, 2.0]),
    );
    for (tolerance, published) in [(0.0001, 10001), (0.0075, 134), (0.025, 41), (0.1, 11)] {
        assert_eq!(count(&arch, tolerance, Sampling::Reciprocal), Ok(published));
    }
    assert_eq!(
        count(&arch, 1.0, Sampling::Linear { delta: 1e-6 }),
        Ok(2257)
    );
    // The paper's tables have eq. 25's counts under a third of the δ.
    assert_eq!(
        count(&arch, 1.0, Sampling::Quadratic { delta: 3e-9 }),
        Ok(3817)
    );
    // Here Ψ = t³ − 1, so its second derivative is at most 12 and its third is 6.
    assert_eq!(
        count(&spiral, 1.0, Sampling::Linear { delta: 1e-4 }),
        Ok(124)
    );
    assert_eq!(
        count(&spiral, 1.0, Sampling::Quadratic { delta: 1e-4 }),
        Ok(24)
    );
    assert_eq!(
        count(&arch, 1e-7, Sampling::Reciprocal),
        Err(FlattenError::Samples { count: 10_000_001 })
    );
    assert_eq!(
        count(&arch, 1.0, Sampling::Count(0)),
        Err(FlattenError::Samples { count: 0 })
    );
    assert_eq!(
        count(&arch, 1.0, Sampling::Linear { delta: f64::NAN }),
        Err(FlattenError::Delta)
    );
}

fn assert_sound<const D: usize>(curve: &Shape<D>) {
    let samplings = [
        Sampling::Auto,
        Sampling::Count(1),
        Sampling::Count(2),
        Sampling::Quadratic { delta: 0.1 },
    ];
    for (method, sampling) in samplings
        .into_iter()
        .flat_map(|sampling| [(Linear, sampling), (Lrbs, sampling)])
    {
        let Polyline { t, errors, .. } = flatten(curve, 0.1, &options(method, sampling)).unwrap();
        assert_eq!([t[0], t[errors.len()]], curve.domain());
        for (pair, error) in t.windows(2).zip(errors) {
            assert!(
                pair[0] < pair[1]
                    && sampled_deviation(curve, [pair[0], pair[1]], 8) <= error + 1e-8
            );
        }
    }
}

#[test]
fn nodes_rise_from_end_to_end_on_awkward_curves() {
    let mut rng = Rng::with_seed(44);
    awkward().iter().for_each(|(_, curve)| assert_sound(curve));
    assert_sound(&formula(["t", "sqrt(t)"], [0.0, 9.0]));
    assert_sound(&formula(["t", "t^3"], [-2.0, 2.0]));
    for _ in 0..4 {
        assert_sound(&random_nurbs::<2>(&mut rng));
        assert_sound(&random_nurbs::<3>(&mut rng));
    }
}

#[test]
fn a_straight_run_has_no_regulator_and_a_polygon_keeps_its_corners() {
    let slanted = bezier(&[[0.1, 0.3], [0.2, 0.6], [7.7, 23.1], [9.0, 27.0]]);
    let corners = [[0.0, 0.0], [9.0, 1.0], [4.0, 7.0], [0.0, 0.0]];
    for method in [Linear, Lrbs] {
        let options = options(method, Sampling::Auto);
        assert_eq!(flatten(&slanted, 1e-9, &options).unwrap().t, [0.0, 1.0]);
        assert_eq!(
            flatten(&polyline(corners), 0.1, &options).unwrap().points,
            corners.map(Point)
        );
    }
}

#[test]
fn a_cancelled_run_stops() {
    let options = options(Lrbs, Sampling::Count(MAX_SAMPLES));
    options.control.cancel();
    assert_eq!(
        flatten(&circle(1.0), 0.1, &options),
        Err(FlattenError::Cancelled)
    );
}
