//! Cut lists, against closed forms.

use proptest::prelude::*;

use crate::Point;
use crate::divide::cut_list::{fixed, kind_name, workshop_decimals};
use crate::divide::{CutList, CutListError, CutListOptions, cut_list};

fn listed<const D: usize>(points: &[[f64; D]], width: f64) -> Result<CutList<D>, CutListError> {
    let options = CutListOptions {
        width: Some(width),
        ..CutListOptions::default()
    };
    cut_list(
        points
            .windows(2)
            .map(|pair| [Point(pair[0]), Point(pair[1])]),
        &options,
    )
}

fn kinds<const D: usize>(list: &CutList<D>) -> Vec<usize> {
    list.parts.iter().map(|part| part.kind).collect()
}

#[test]
fn parts_that_are_alike_when_turned_share_a_kind() {
    // Two ends, then a trapezium, a parallelogram, and the trapezium the other way up.
    let points = [
        [0., 0.],
        [10., 0.],
        [10., 10.],
        [0., 10.],
        [0., 20.],
        [10., 20.],
    ];
    let list = listed(&points, 2.0).unwrap();
    assert_eq!(kinds(&list), [0, 1, 2, 1, 0]);
    assert_eq!(
        list.kinds.iter().map(|kind| kind.count).collect::<Vec<_>>(),
        [2, 2, 1]
    );
    let edges = [[9., 11.], [8., 12.], [10., 10.], [12., 8.], [11., 9.]];
    for (part, edges) in list.parts.iter().zip(edges) {
        assert!(Point(part.edges.unwrap()).distance(Point(edges)) < 1e-12);
    }
}

#[test]
fn an_upright_plane_has_sides_and_a_helix_has_a_twist() {
    let upright = listed(
        &[[0., 0., 0.], [10., 0., 0.], [10., 0., 10.], [20., 0., 10.]],
        2.0,
    )
    .unwrap();
    assert_eq!(
        [upright.parts[1].mitre_start, upright.parts[1].mitre_end],
        [45.0, -45.0]
    );
    assert!(upright.parts[0].corners()[2].distance(Point([9.0, 0.0, 1.0])) < 1e-12);
    // Along the edges of a cube, each bend is rolled a quarter turn from the last.
    let helix = listed(
        &[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [1., 1., 1.]],
        0.1,
    )
    .unwrap();
    let middle = helix.parts[1];
    assert_eq!(
        (middle.mitre_start, middle.twist, middle.edges),
        (45.0, Some(90.0), None)
    );
}

#[test]
fn what_cannot_be_cut_is_refused_or_does_not_fit() {
    assert_eq!(
        listed(&[[0., 0.], [1., 0.]], -1.0),
        Err(CutListError::Width(-1.0))
    );
    assert_eq!(
        listed(&[[0., 0.], [1., 0.], [1., 0.]], 1.0),
        Err(CutListError::Chord(2))
    );
    let folded = listed(&[[0., 0.], [1., 0.], [0., 0.]], 0.1).unwrap();
    assert!(folded.parts.iter().all(|part| !part.fits()));
    assert!(listed::<2>(&[], 1.0).unwrap().parts.is_empty());
}

#[test]
fn rounding_suits_the_unit_and_keeps_equal_chords_equal() {
    let of_unit = [1.0, 10.0, 1000.0, 25.4].map(|size| workshop_decimals(Some(size), 600.0 / size));
    assert_eq!(of_unit, [2, 3, 5, 3]);
    assert_eq!(
        [76.0, 0.5].map(|length| workshop_decimals(None, length)),
        [2, 4]
    );
    assert_eq!(
        [-1e-8, 1e-8].map(|error| fixed(12.345 + error, 2)),
        ["12.35"; 2]
    );
    assert_eq!(fixed(-1e-9, 2), "0.00");
    assert_eq!([0, 25, 26, 702].map(kind_name), ["A", "Z", "AA", "AAA"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(18), ..ProptestConfig::default() })]

    #[test]
    fn neighbours_share_their_corners_which_are_an_edge_apart(steps in prop::collection::vec((-2.0..2.0f64, 5.0..50.0f64), 2..12)) {
        let (mut points, mut heading) = (vec![[0.0, 0.0]], 0.0);
        for (turn, length) in steps {
            heading += turn;
            let [x, y] = points[points.len() - 1];
            points.push([x + length * heading.cos(), y + length * heading.sin()]);
        }
        let parts = listed(&points, 3.0).unwrap().parts;
        for pair in parts.windows(2) {
            let ([a, b, c, d], next) = (pair[0].corners(), pair[1].corners());
            prop_assert!(b.distance(next[0]) + c.distance(next[3]) < 1e-9);
            let edges = Point([c.distance(d), a.distance(b)]);
            prop_assert!(edges.distance(Point(pair[0].edges.unwrap())) < 1e-9);
            prop_assert!(((b - a).unit().cross(d - a) - 3.0).abs() < 1e-9);
        }
    }
}
