use std::collections::BTreeSet;

use super::remove::remove_points;
use super::*;
use crate::Point;
use crate::document::{Definition, Document, Entry, Segment};

fn at(x: f64, y: f64) -> Point<3> {
    Point([x, y, 0.0])
}

fn starter(kind: Starter) -> Entry {
    kind.entry(&Document::default(), Point::ZERO, 10.0)
}

fn nurbs(degree: usize, points: &[[f64; 2]], knots: &[f64], weights: Option<&[f64]>) -> Entry {
    let points = points.iter().map(|&[x, y]| at(x, y)).collect();
    Entry::new(
        "",
        Definition::Nurbs {
            degree,
            points,
            knots: knots.to_vec(),
            weights: weights.map(<[f64]>::to_vec),
        },
    )
}

fn periodic() -> Entry {
    let ring = [
        [0.0, 0.0],
        [4.0, 0.0],
        [6.0, 3.0],
        [4.0, 6.0],
        [0.0, 5.0],
        [-2.0, 3.0],
    ];
    nurbs(
        3,
        &[&ring[..], &ring[..3]].concat(),
        &(0..13).map(f64::from).collect::<Vec<_>>(),
        None,
    )
}

fn loop_path() -> Entry {
    let segments = vec![
        Segment::Bezier {
            controls: vec![at(1.0, -1.0), at(3.0, -1.0)],
            to: at(4.0, 0.0),
            weights: None,
        },
        Segment::Bezier {
            controls: vec![at(6.0, 1.0)],
            to: at(4.0, 4.0),
            weights: Some(vec![1.0, 3.0, 2.0]),
        },
        Segment::Arc {
            via: at(2.5, 5.0),
            to: at(0.0, 4.0),
            sweep: 2.0,
        },
        Segment::Bezier {
            controls: vec![at(-1.0, 3.0), at(-1.0, 1.0)],
            to: at(0.0, 0.0),
            weights: None,
        },
    ];
    Entry::new(
        "",
        Definition::Path {
            start: at(0.0, 0.0),
            segments,
            closed: true,
        },
    )
}

fn samples() -> Vec<Entry> {
    let points = [[0.0, 0.0], [1.0, 3.0], [4.0, 4.0], [6.0, 0.0], [9.0, 2.0]];
    let rational = nurbs(
        2,
        &points,
        &[0.0, 1.0, 2.0, 2.5, 4.0, 5.0, 7.0, 8.0],
        Some(&[1.0, 4.0, 0.5, 2.0, 1.0]),
    );
    let starters = Starter::ALL
        .into_iter()
        .filter(|kind| *kind != Starter::Formula)
        .map(starter);
    starters
        .chain([rational, periodic(), loop_path()])
        .collect()
}

#[test]
fn every_starter_is_a_curve_in_view_even_at_map_coordinates() {
    let centre = Point([512_345.678, 5_412_345.678, 0.0]);
    for kind in Starter::ALL {
        let curve = kind
            .entry(&Document::default(), centre, 3.0)
            .build()
            .unwrap();
        assert!(
            curve
                .bounds()
                .iter()
                .all(|corner| corner.distance(centre) < 6.0),
            "{kind:?}"
        );
        assert!(curve.length() > 3.0, "{kind:?}");
    }
}

#[test]
fn adding_a_point_keeps_the_shape() {
    let mut random = fastrand::Rng::with_seed(1);
    for mut entry in samples()
        .into_iter()
        .filter(|entry| entry.kind() != "series")
    {
        let before = entry.build().unwrap();
        for round in 0..8 {
            let (count, [from, to]) = (entry.points().len(), before.domain());
            let index = if round % 2 == 0 {
                add_on_curve(&mut entry, before.point(from + random.f64() * (to - from)))
            } else {
                add_after(&mut entry, random.usize(..count))
            };
            assert!(entry.points().len() > count.max(index.unwrap()));
            let after = entry.build().unwrap();
            assert!(
                (after.length() / before.length() - 1.0).abs() < 1e-8,
                "{entry:?}"
            );
            for (old, new) in before.bounds().into_iter().zip(after.bounds()) {
                assert!(old.distance(new) < 1e-7, "{entry:?}");
            }
        }
    }
}

#[test]
fn a_path_gets_its_new_node_where_it_was_asked_for() {
    for t in [0.3, 1.6, 2.25, 3.9] {
        let mut entry = loop_path();
        let place = entry.build().unwrap().point(t);
        let index = add_on_curve(&mut entry, place).unwrap();
        assert!(entry.points()[index].distance(place) < 1e-6);
    }
}

#[test]
fn a_point_beyond_an_end_extends_the_curve() {
    for kind in [Starter::Bezier, Starter::Path, Starter::Series] {
        let mut entry = starter(kind);
        add_at(&mut entry, at(30.0, -5.0)).unwrap();
        assert_eq!(add_at(&mut entry, at(-30.0, -5.0)).unwrap(), 0);
        let curve = entry.build().unwrap();
        assert_eq!(
            curve.domain().map(|t| curve.point(t)),
            [at(-30.0, -5.0), at(30.0, -5.0)],
            "{kind:?}"
        );
    }
}

#[test]
fn a_bezier_stops_at_the_degree_limit() {
    let mut entry = starter(Starter::Bezier);
    let error = (0..100)
        .find_map(|_| add_after(&mut entry, 1).err())
        .unwrap();
    assert!(error.to_string().contains("limit of degree 32"));
    assert_eq!(entry.points().len(), 33);
}

#[test]
fn removing_any_point_leaves_a_curve_that_is_as_closed_as_it_was() {
    let mut random = fastrand::Rng::with_seed(2);
    for sample in samples().into_iter().cycle().take(90) {
        let (mut entry, closed) = (sample.clone(), sample.build().unwrap().is_closed());
        loop {
            let before = entry.clone();
            let count = before.points().len();
            if remove_points(&mut entry, &BTreeSet::from([random.usize(..count)])).is_err() {
                assert_eq!(entry, before);
                assert!(closed || count <= 4, "{entry:?}");
                break;
            }
            assert!(entry.points().len() < count);
            assert_eq!(
                entry.build().unwrap().is_closed(),
                closed,
                "{before:?} became {entry:?}"
            );
        }
    }
}

#[test]
fn a_weight_goes_with_its_point() {
    let points = [[0.0, 0.0], [1.0, 3.0], [4.0, 4.0], [6.0, 0.0]];
    let mut entry = nurbs(
        2,
        &points,
        &[0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0],
        Some(&[1.0, 2.0, 3.0, 4.0]),
    );
    remove_points(&mut entry, &BTreeSet::from([1])).unwrap();
    let left = [points[0], points[2], points[3]];
    assert_eq!(
        entry,
        nurbs(
            2,
            &left,
            &[0.0, 0.0, 0.0, 2.0, 2.0, 2.0],
            Some(&[1.0, 3.0, 4.0])
        )
    );
}

#[test]
fn the_seam_of_a_closed_path_moves_as_one_node_with_both_handles() {
    let mut entry = loop_path();
    let before = entry.points();
    Grip::new(&Skeleton::of(&entry), 0, &BTreeSet::new())
        .unwrap()
        .move_to(&mut entry, at(0.5, 0.25));
    for (index, point) in entry.points().into_iter().enumerate() {
        let shift = if [0, 1, 9, 10].contains(&index) {
            at(0.5, 0.25)
        } else {
            Point::ZERO
        };
        assert_eq!(point, before[index] + shift, "point {index}");
    }
}

#[test]
fn a_periodic_spline_stays_closed_when_a_repeated_point_moves() {
    let mut entry = periodic();
    Grip::new(&Skeleton::of(&entry), 1, &BTreeSet::new())
        .unwrap()
        .move_to(&mut entry, at(5.0, -3.0));
    assert_eq!(entry.points()[7], at(5.0, -3.0));
    assert!(entry.build().unwrap().is_closed());
}

#[test]
fn a_circle_stays_a_circle_when_a_node_moves() {
    let mut entry = starter(Starter::Circle);
    Grip::new(&Skeleton::of(&entry), 0, &BTreeSet::new())
        .unwrap()
        .move_to(&mut entry, at(20.0, 40.0));
    assert!((entry.build().unwrap().length() - 50.0 * std::f64::consts::PI).abs() < 1e-8);
}

#[test]
fn parameters_follow_the_text_and_keep_their_values_while_it_is_retyped() {
    let mut entry = starter(Starter::Formula);
    for text in ["", "c", "co", "cos(k*t)", "a*cos(k*t)"] {
        set_formula(&mut entry, 0, text.into());
    }
    let Definition::Formula { parameters, .. } = &entry.definition else {
        panic!()
    };
    assert_eq!(
        *parameters,
        [("a".into(), 10.0), ("b".into(), 6.0), ("k".into(), 1.0)].into()
    );
    set_formula(&mut entry, 2, "t".into());
    assert_eq!(entry.build().unwrap().dimension(), 3);
}
