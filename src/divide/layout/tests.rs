use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::curve::{Bezier, Formula, Path};
use crate::divide::{DivideOptions, equal_chords};

fn polygon(points: &[[f64; 2]]) -> Path<2> {
    let mut path = Path::builder(points[0]);
    for point in &points[1..] {
        path.line_to(*point);
    }
    path.build().unwrap()
}

fn formula(x: &str, y: &str, end: f64) -> Formula<2> {
    Formula::new([x, y], [0.0, end], &[]).unwrap()
}

fn with(change: impl FnOnce(&mut LayoutOptions<2>)) -> LayoutOptions<2> {
    let mut options = LayoutOptions::default();
    change(&mut options);
    options
}

fn cornered() -> LayoutOptions<2> {
    with(|options| options.keep_corners = true)
}

/// The parts in each stretch, once the points are seen to lie on the curve with parts and gaps between them.
fn measured(curve: &impl Curve<2>, layout: &Layout<2>) -> Vec<usize> {
    for (t, point) in layout.t.iter().zip(&layout.points) {
        assert!(curve.point(*t).distance(*point) < 1e-9 * curve.length());
    }
    let count = |stretch: &crate::divide::Stretch| {
        let mut parts = 0;
        for (link, ends) in layout.points[stretch.from..=stretch.to]
            .windows(2)
            .enumerate()
        {
            let is_gap = layout.gap > 0.0 && link % 2 == 1;
            let wanted = if is_gap { layout.gap } else { stretch.chord };
            assert!((ends[0].distance(ends[1]) / wanted - 1.0).abs() < 1e-8);
            parts += usize::from(!is_gap);
        }
        parts
    };
    layout.stretches.iter().map(count).collect()
}

fn counts(curve: &impl Curve<2>, amount: Amount, options: &LayoutOptions<2>) -> Vec<usize> {
    measured(curve, &lay_out(curve, amount, options).unwrap())
}

#[test]
fn a_circle_gets_the_regular_polygon_that_its_stock_and_gaps_allow() {
    let (ring, plain) = (
        formula("1000*cos(t)", "1000*sin(t)", TAU),
        LayoutOptions::default(),
    );
    assert_eq!(counts(&ring, Amount::AtMost(600.0), &plain), [11]);
    assert_eq!(counts(&ring, Amount::About(600.0), &plain), [10]);
    assert_eq!(counts(&ring, Amount::AtMost(1e6), &plain), [3]);
    assert_eq!(
        counts(&ring, Amount::AtMost(600.0), &with(|o| o.multiple_of = 4)),
        [12]
    );
    let spaced = lay_out(&ring, Amount::Count(9), &with(|o| o.gap = 20.0)).unwrap();
    assert_eq!(
        (measured(&ring, &spaced), spaced.points.len()),
        (vec![9], 19)
    );
    assert!((spaced.chord - 2000.0 * (PI / 9.0 - 0.01f64.asin()).sin()).abs() < 1e-7);
}

#[test]
fn a_closed_curve_starts_at_its_first_corner_and_a_speck_makes_no_stretch() {
    let midway = polygon(&[
        [13.0, 0.0],
        [30.0, 0.0],
        [30.0, 10.0],
        [0.0, 10.0],
        [0.0, 0.001],
        [0.001, 0.0],
        [13.0, 0.0],
    ]);
    let layout = lay_out(&midway, Amount::About(4.0), &cornered()).unwrap();
    assert_eq!(measured(&midway, &layout), [3, 8, 3, 8]);
    assert_eq!(layout.points[0].0, [30.0, 0.0]);
}

#[test]
fn the_halves_of_a_heart_meet_at_its_cusps_and_mirror_each_other() {
    let heart = formula(
        "16*sin(t)^3",
        "13*cos(t)-5*cos(2*t)-2*cos(3*t)-cos(4*t)",
        TAU,
    );
    for stock in [0.9, 4.0, 9.0] {
        let layout = lay_out(&heart, Amount::About(stock), &cornered()).unwrap();
        assert_eq!(measured(&heart, &layout).len(), 2);
        for (a, b) in layout.points.iter().zip(layout.points.iter().rev()) {
            assert!((a[0] + b[0]).hypot(a[1] - b[1]) < 1e-6, "{stock}");
        }
    }
}

#[test]
fn leaping_finds_the_count_that_single_steps_do() {
    let (wiggle, stock) = (formula("t", "0.25*sin(8*t)", 65.0), 1.1);
    let mut count = (wiggle.length() / stock).ceil() as usize;
    let first = count;
    while equal_chords(&wiggle, count - 1, &DivideOptions::default())
        .unwrap()
        .chord
        <= stock
    {
        count -= 1;
    }
    assert!(first - count > 32);
    assert_eq!(
        counts(&wiggle, Amount::AtMost(stock), &LayoutOptions::default()),
        [count]
    );
}

#[test]
fn a_skip_is_reported_and_another_start_is_offered() {
    let slot = polygon(&[
        [0.0, 0.0],
        [100.0, 0.0],
        [100.0, 6.0],
        [0.0, 6.0],
        [0.0, 0.0],
    ]);
    for count in [5, 9, 10, 80] {
        let layout = lay_out(&slot, Amount::Count(count), &LayoutOptions::default()).unwrap();
        let deviation = equal_chords(&slot, count, &DivideOptions::default())
            .unwrap()
            .deviation(&slot);
        assert_eq!(
            layout.skipped.is_empty(),
            deviation <= layout.chord,
            "{count}"
        );
    }
    let sliver = polygon(&[[10.0, 10.0], [110.0, 15.0], [110.0, 5.0], [10.0, 10.0]]);
    let error = lay_out(&sliver, Amount::Count(3), &LayoutOptions::default());
    let Err(DivideError::NoPartitionFromStart { start, .. }) = error else {
        panic!("{error:?}")
    };
    assert_eq!(
        counts(&sliver, Amount::Count(3), &with(|o| o.start = Some(start))),
        [3]
    );
}

#[test]
fn what_cannot_fit_is_told_with_its_place() {
    let corner = polygon(&[[0.0, 0.0], [30.0, 0.0], [30.0, 10.0]]);
    let refusal = |amount, options| lay_out(&corner, amount, &options).unwrap_err().to_string();
    assert!(refusal(Amount::Count(1), cornered()).contains("(30, 0)"));
    assert!(refusal(Amount::Count(2), with(|o| o.gap = 50.0)).contains("from (0, 0) to (30, 10)"));
    assert!(refusal(Amount::AtMost(1e-9), cornered()).contains("limit"));
    assert_eq!(
        refusal(Amount::Count(4), with(|o| o.solver.control.cancel())),
        "cancelled"
    );
    let pinned = with(|o| {
        o.pins = [[9.0, 1.0], [9.0, -1.0], [-5.0, 0.0]]
            .map(Into::into)
            .into()
    });
    let layout = lay_out(&corner, Amount::Count(4), &pinned).unwrap();
    assert_eq!((layout.stretches.len(), layout.idle_pins.len()), (2, 2));
}

#[test]
fn a_stretch_keeps_the_partition_that_was_chosen_for_it() {
    let mut path = Path::builder([-10.0, 9.0]);
    path.line_to([0.0, 0.0])
        .bezier_to([[9.0, 1.0], [-5.0, 2.0]], [4.0, 3.0]);
    let (path, amount) = (path.build().unwrap(), Amount::Count(7));
    let run = |search, earlier: &[&[f64]]| {
        layouts(path.shape(), amount, &cornered(), search, earlier).unwrap()
    };
    let all = run(Search::Wanted(Wanted::All), &[]);
    assert!(all.list.len() > 1);
    for layout in &all.list {
        for search in [Search::Quick, Search::Wanted(Wanted::One)] {
            let again = run(search, &[&layout.t]);
            assert!((again.list[again.chosen].chord - layout.chord).abs() < 1e-8);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(18), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_other_share_of_the_chords_differs_less(sides in prop::array::uniform3(1.0..30.0f64), total in 3..40usize) {
        let [a, b, c] = sides;
        let steps = polygon(&[[0.0, 0.0], [a, 0.0], [a, b], [a + c, b]]);
        let range = |counts: &[usize]| {
            let chords = [0, 1, 2].map(|side| sides[side] / counts[side] as f64);
            chords.into_iter().fold(0.0, f64::max) - chords.into_iter().fold(f64::MAX, f64::min)
        };
        let shares = (1..total).flat_map(|i| (1..total - i).map(move |j| [i, j, total - i - j]));
        let least = shares.map(|share| range(&share)).fold(f64::MAX, f64::min);
        let found = counts(&steps, Amount::Count(total), &cornered());
        prop_assert_eq!(found.iter().sum::<usize>(), total);
        prop_assert!(range(&found) <= least + 1e-9);
    }

    #[test]
    fn pins_and_gaps_fit_the_stock_on_any_wall(
        heights in prop::array::uniform4(-2000.0..2000.0f64),
        stock in 100.0..900.0f64,
        gap in prop_oneof![Just(0.0), 1.0..40.0f64],
        at in 0.2..0.8f64,
    ) {
        let wall = Bezier::new([0, 1, 2, 3].map(|k| [2000.0 * k as f64, heights[k]])).unwrap();
        let options = with(|o| (o.gap, o.pins) = (gap, vec![wall.point(at)]));
        let layout = lay_out(&wall, Amount::AtMost(stock), &options).unwrap();
        prop_assert_eq!(measured(&wall, &layout).len(), 2);
        prop_assert!(layout.points[layout.stretches[0].to].distance(wall.point(at)) < 1e-6);
        prop_assert!(layout.stretches.iter().all(|stretch| stretch.chord <= stock));
    }
}
