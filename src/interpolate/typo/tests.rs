//! Typos are planted in tables of known shapes. `--nocapture` shows the counts.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::*;

type Table = Vec<[f64; 2]>;
type Shape = fn(&mut Rng) -> Table;

fn found(points: &[[f64; 2]]) -> Vec<Typo> {
    find_typos(points.iter().copied(), &InterpolateOptions::default()).unwrap()
}

fn written(value: f64, decimals: usize) -> f64 {
    format!("{value:.decimals$}").parse().unwrap()
}

/// Half-breadths of a waterline at 11 to 21 stations, in metres to the millimetre.
fn hull(rng: &mut Rng) -> Table {
    let (spans, beam, fullness, skew) = (
        [10, 16, 20][rng.usize(..3)],
        1.0 + 4.0 * rng.f64(),
        0.6 * rng.f64(),
        0.3 * rng.f64(),
    );
    let breadth = |u: f64| beam * (1.0 - u * u) * (1.0 + fullness * u * u + skew * u);
    (0..=spans)
        .map(|i| {
            [
                1.5 * f64::from(i),
                written(breadth(2.0 * f64::from(i) / f64::from(spans) - 1.0), 3),
            ]
        })
        .collect()
}

/// A NACA four-digit section (Abbott and von Doenhoff, section 6.4) in cosine spacing, to five decimals.
fn airfoil(rng: &mut Rng) -> Table {
    let (half, thickness, camber) = (rng.i32(17..50), 0.08 + 0.1 * rng.f64(), 0.04 * rng.f64());
    let point = |i: i32| {
        let x = 0.5 - 0.5 * (PI * f64::from(i) / f64::from(half)).cos();
        let form = 0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x)));
        let mean = camber * (1.0 - ((x - 0.4) / if x < 0.4 { 0.4 } else { 0.6 }).powi(2));
        [x, mean - f64::from(i.signum()) * 5.0 * thickness * form].map(|value| written(value, 5))
    };
    (-half..=half).map(point).collect()
}

/// `value` with a wrong digit, or with two digits swapped.
fn miscopied(rng: &mut Rng, value: f64, decimals: usize) -> f64 {
    let mut text = format!("{value:.decimals$}").into_bytes();
    let digits: Vec<usize> = (0..text.len())
        .filter(|i| text[*i].is_ascii_digit())
        .collect();
    let at = rng.usize(..digits.len() - 1);
    if rng.bool() {
        text.swap(digits[at], digits[at + 1])
    } else {
        text[digits[at]] = rng.u8(b'0'..=b'9')
    }
    String::from_utf8(text).unwrap().parse().unwrap()
}

#[test]
fn planted_typos_are_found_and_mended_and_no_other_point_is_blamed() {
    const TRIALS: usize = 1000;
    let shapes: [(&str, Shape, usize, f64); 2] =
        [("hull", hull, 3, 0.02), ("airfoil", airfoil, 5, 0.001)];
    for (name, shape, decimals, least) in shapes {
        let mut rng = Rng::with_seed(1);
        let (mut planted, mut hits, mut close, mut exact, mut blamed) = (0, 0, 0, 0, 0);
        while planted < TRIALS {
            let mut table = shape(&mut rng);
            assert_eq!(found(&table), [], "{name}: {table:?}");
            let at = rng.usize(1..table.len() - 1);
            let right = Point(table[at]);
            table[at][1] = miscopied(&mut rng, right[1], decimals);
            let error = right.distance(Point(table[at]));
            if error < least {
                continue;
            }
            planted += 1;
            for typo in found(&table) {
                let is_hit = typo.point == at;
                (hits, blamed) = (hits + usize::from(is_hit), blamed + usize::from(!is_hit));
                close += usize::from(is_hit && typo.suggested.distance(right) <= 0.1 * error);
                exact += usize::from(is_hit && typo.suggested == right);
            }
        }
        println!(
            "{name}: {hits} of {planted} found, {close} to a tenth, {exact} exactly, {blamed} others blamed"
        );
        assert!(hits >= 800 && close >= hits * 95 / 100 && exact >= hits * 8 / 10 && blamed <= 5);
    }
}

#[test]
fn a_typo_is_found_among_few_points_of_a_strong_bend() {
    let offsets = [
        0.0, 1.81, 3.24, 4.29, 4.96, 5.52, 5.16, 4.69, 3.84, 2.61, 1.0,
    ];
    for spacing in [1.0, 2.0, 10.0] {
        let table: Table = offsets
            .iter()
            .zip(0..)
            .map(|(y, i)| [spacing * f64::from(i), *y])
            .collect();
        let typos: Vec<_> = found(&table)
            .iter()
            .map(|typo| (typo.point, typo.suggested[1]))
            .collect();
        assert_eq!(typos, [(5, 5.25)], "{spacing}");
    }
}

#[test]
fn noise_that_all_points_share_is_no_typo() {
    let mut rng = Rng::with_seed(2);
    let (mut points, mut alarms) = (0, 0);
    for trial in 0..2000 {
        let (count, noise, unevenness) = (
            rng.usize(8..100),
            10f64.powf(-4.0 * rng.f64()),
            [0.0, 1.0, 4.0][trial % 3],
        );
        let mut x = 0.0;
        let mut point = |_| {
            x += 5.0 * (unevenness * (rng.f64() - 0.5)).exp();
            // Normal noise, by Box and Muller.
            let (radius, (sin, cos)) = (
                noise * (-2.0 * (1.0 - rng.f64()).ln()).sqrt(),
                (TAU * rng.f64()).sin_cos(),
            );
            [x + radius * cos, 20.0 * (x / 40.0).sin() + radius * sin]
        };
        let table: Table = (0..count).map(&mut point).collect();
        (points, alarms) = (points + count, alarms + found(&table).len());
    }
    println!("{alarms} false alarms among {points} noisy points");
    assert!(alarms * 10_000 <= points);
}

#[test]
fn lines_arcs_corners_and_rounding_are_no_typos() {
    for count in 3..9 {
        let corner = |quarter: i32| {
            let centre =
                [[40.0, 20.0], [-40.0, 20.0], [-40.0, -20.0], [40.0, -20.0]][quarter as usize];
            let angles = (0..count).map(move |i| {
                0.5 * PI * (f64::from(quarter) + f64::from(i) / f64::from(count - 1))
            });
            angles.map(move |angle| [centre[0] + 7.0 * angle.cos(), centre[1] + 7.0 * angle.sin()])
        };
        assert_eq!(found(&(0..4).flat_map(corner).collect::<Table>()), []);
    }
    for camber in [0.0, 0.05, 0.2] {
        let angles = (0..60).map(|i| TAU * f64::from(i) / 60.0 + if i == 0 { 0.0 } else { 0.002 });
        let drop = angles.map(|t| {
            [
                t.cos(),
                0.1 * t.sin() * (0.5 * t).sin() + camber * t.sin().powi(2),
            ]
        });
        assert_eq!(
            found(&drop.chain([[1.0, 0.0]]).collect::<Table>()),
            [],
            "a trailing edge"
        );
    }
    let graph = |y: &dyn Fn(f64) -> f64| {
        (-15..=15)
            .map(f64::from)
            .map(|x| [x, y(x)])
            .collect::<Table>()
    };
    for slope in [0.01, 0.1, 1.0, 10.0] {
        assert_eq!(found(&graph(&|x| slope * x.abs())), [], "a kink");
        assert_eq!(
            found(&graph(&|x| if x > 0.0 { slope } else { 0.0 })),
            [],
            "a step"
        );
        assert_eq!(
            found(&graph(&|x| written(slope * x * x / 300.0, 2))),
            [],
            "rounding"
        );
    }
}

#[test]
fn a_ring_is_searched_all_round_and_marks_and_fairing_are_heeded() {
    let point = |i: i32| TAU * f64::from(i) / 40.0;
    let mut ring: Table = (0..40)
        .map(point)
        .map(|t| [50.0 * t.cos(), 30.0 * t.sin()].map(|v| written(v, 2)))
        .collect();
    // The second is so far out that the series doubles back.
    assert_eq!([ring[0][0], ring[13][0]], [50.0, -22.7]);
    (ring[0][0], ring[13][0]) = (50.6, -72.7);
    let with = |change: fn(&mut InterpolateOptions)| {
        let mut options = InterpolateOptions {
            closed: true,
            ..InterpolateOptions::default()
        };
        change(&mut options);
        let typos = find_typos(ring.iter().copied(), &options)?;
        Ok(typos
            .iter()
            .map(|typo| (typo.point, typo.suggested[0]))
            .collect::<Vec<_>>())
    };
    assert_eq!(with(|_| {}), Ok(vec![(0, 50.0), (13, -22.7)]));
    assert_eq!(with(|options| options.fair = 0.7), Ok(vec![(13, -22.7)]));
    assert_eq!(
        with(|options| options.corners.push(13)),
        Ok(vec![(0, 50.0)])
    );
    assert_eq!(
        with(|options| options.corners.push(40)),
        Err(InterpolateError::NoSuchPoint(40))
    );
    assert_eq!(
        with(|options| options.control.cancel()),
        Err(InterpolateError::Cancelled)
    );
}

#[test]
fn any_points_give_finite_suggestions() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let scale = 10f64.powi(rng.i32(-25..25));
        let mut table: Table = (0..rng.i32(2..30))
            .map(|i| [f64::from(i) * scale, 0.0])
            .collect();
        for _ in 0..rng.usize(..6) {
            let (at, other) = (rng.usize(..table.len()), rng.usize(..table.len()));
            table[at] = if rng.bool() {
                table[other]
            } else {
                [rng.i8(..), rng.i8(..)].map(|v| f64::from(v) * scale)
            };
        }
        let options = InterpolateOptions {
            closed: rng.bool(),
            ..InterpolateOptions::default()
        };
        for typo in find_typos(table.iter().copied(), &options).unwrap_or_default() {
            assert!(
                typo.suggested.is_finite() && typo.given == Point(table[typo.point]),
                "{table:?}"
            );
            assert_ne!(typo.suggested, typo.given);
        }
    }
}
