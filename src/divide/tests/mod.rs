mod corners;
mod cut_list;
mod every_partition;
mod one_partition;
mod trees;

use super::*;
use crate::curve::Shape;
use crate::curve::testing::*;

fn by(method: DivideMethod) -> DivideOptions {
    DivideOptions {
        method,
        ..DivideOptions::default()
    }
}

#[track_caller]
fn assert_partition<const D: usize>(curve: &Shape<D>, count: usize, partition: &Partition<D>) {
    let Partition {
        t, points, chord, ..
    } = partition;
    assert_eq!((t.len(), [t[0], t[count]]), (count + 1, curve.domain()));
    assert!(t.windows(2).all(|pair| pair[0] < pair[1]));
    assert!(
        t.iter()
            .zip(points)
            .all(|(t, point)| curve.point(*t) == *point)
    );
    let rounding = 2e-14
        * points
            .iter()
            .map(|point| point.magnitude())
            .fold(0.0, f64::max);
    chords(points)
        .into_iter()
        .for_each(|length| assert_close(length, *chord, 1e-9 * chord + rounding));
}
