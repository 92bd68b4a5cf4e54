//! Lone cubics, and the papers' curves.

use std::hint::black_box;

use chordline::Point;
use chordline::curve::{Bezier, Curve};
use chordline::divide::{DivideMethod, DivideOptions, Partition, all_partitions, equal_chords};
use chordline::flatten::{FlattenMethod, FlattenOptions, Flattener};
use chordline::length::{LengthOptions, length};
use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, PathEl};

use crate::timing::{BOUT, race, report};

pub const TOLERANCE: f64 = 0.1;
pub const ACCURACY: f64 = 1e-9;

pub type Cubic = [[f64; 2]; 4];

pub fn flattener(method: FlattenMethod) -> Flattener<2> {
    let mut options = FlattenOptions::default();
    options.method = method;
    Flattener::new(&options)
}

fn in_kurbo(cubic: &Cubic) -> CubicBez {
    let [a, b, c, d] = cubic.map(|[x, y]| (x, y));
    CubicBez::new(a, b, c, d)
}

fn by_kurbo(cubic: &Cubic, points: &mut Vec<Point<2>>) {
    let cubic = in_kurbo(cubic);
    kurbo::flatten(
        [
            PathEl::MoveTo(cubic.p0),
            PathEl::CurveTo(cubic.p1, cubic.p2, cubic.p3),
        ],
        TOLERANCE,
        |element| {
            points.extend(element.end_point().map(|point| Point([point.x, point.y])));
        },
    );
}

fn by_lyon(cubic: &Cubic, points: &mut Vec<Point<2>>) {
    let [from, ctrl1, ctrl2, to] = cubic.map(|[x, y]| lyon_geom::point(x, y));
    points.push(Point(cubic[0]));
    let curve = lyon_geom::CubicBezierSegment {
        from,
        ctrl1,
        ctrl2,
        to,
    };
    curve.for_each_flattened(TOLERANCE, &mut |line| {
        points.push(Point([line.to.x, line.to.y]))
    });
}

/// Prints the segments of a flattener, and its worst error: the greatest distance of 1,000 samples of each
/// curve from the nearest segment of its polyline. Returns that error.
fn audit(name: &str, cubics: &[Cubic], mut flatten: impl FnMut(usize, &mut Vec<Point<2>>)) -> f64 {
    let (mut points, mut segments, mut worst, mut over) = (Vec::new(), 0, 0.0f64, 0);
    for (index, cubic) in cubics.iter().enumerate() {
        points.clear();
        flatten(index, &mut points);
        let gap = |sample: Point<2>, pair: &[Point<2>]| {
            let chord = pair[1] - pair[0];
            sample.distance(
                pair[0]
                    + chord * ((sample - pair[0]).dot(chord) / chord.dot(chord)).clamp(0.0, 1.0),
            )
        };
        let samples = (0..=1000)
            .map(|i| in_kurbo(cubic).eval(f64::from(i) / 1000.0))
            .map(|p| Point([p.x, p.y]));
        let error = samples
            .map(|sample| {
                points
                    .windows(2)
                    .map(|pair| gap(sample, pair))
                    .fold(f64::MAX, f64::min)
            })
            .fold(0.0, f64::max);
        (segments, worst, over) = (
            segments + points.len() - 1,
            worst.max(error),
            over + usize::from(error > TOLERANCE),
        );
    }
    println!(
        "    {name}: {segments} segments, worst error {:.3} of the tolerance, {over} curves over it",
        worst / TOLERANCE
    );
    worst
}

pub fn flattening(cubics: &[Cubic], curves: &[Bezier<2>]) {
    let (mut fast, mut minimal) = (
        flattener(FlattenMethod::Fast),
        flattener(FlattenMethod::Minimal),
    );
    for (name, ours) in [("fast", &mut fast), ("minimal", &mut minimal)] {
        let worst = audit(name, cubics, |i, points| {
            points.extend(
                ours.flatten(&curves[i], TOLERANCE)
                    .iter()
                    .flat_map(|line| &line.points),
            )
        });
        assert!(worst <= TOLERANCE);
    }
    audit("kurbo", cubics, |i, points| by_kurbo(&cubics[i], points));
    audit("lyon", cubics, |i, points| by_lyon(&cubics[i], points));

    let ours = |flattener: &mut Flattener<2>| {
        curves
            .iter()
            .for_each(|curve| _ = black_box(flattener.flatten(curve, TOLERANCE)))
    };
    let mut points = Vec::new();
    let mut theirs = |peer: fn(&Cubic, &mut Vec<Point<2>>)| {
        for cubic in cubics {
            points.clear();
            peer(cubic, &mut points);
            black_box(&points);
        }
    };
    report(
        "flatten-fast/kurbo",
        race(BOUT, || ours(&mut fast), || theirs(by_kurbo)),
    );
    report(
        "flatten-fast/lyon",
        race(BOUT, || ours(&mut fast), || theirs(by_lyon)),
    );
    report(
        "flatten-minimal/kurbo",
        race(BOUT, || ours(&mut minimal), || theirs(by_kurbo)),
    );
}

pub fn lengths(cubics: &[Cubic], curves: &[Bezier<2>]) {
    let options = LengthOptions::default();
    let ours = |curve| length(curve, &options).map_or(f64::NAN, |length| length.value);
    let theirs = |cubic| in_kurbo(cubic).arclen(ACCURACY);
    let gaps = curves.iter().zip(cubics).map(|(curve, cubic)| {
        let exact = in_kurbo(cubic).subsegment(0.0..0.5).arclen(1e-14)
            + in_kurbo(cubic).subsegment(0.5..1.0).arclen(1e-14);
        [(ours(curve) - exact).abs(), (theirs(cubic) - exact).abs()]
    });
    let worst = gaps.fold([0.0; 2], |worst, gap| {
        [gap[0].max(worst[0]), gap[1].max(worst[1])]
    });
    println!(
        "    worst error of a length: ours {:.1e}, kurbo {:.1e}",
        worst[0], worst[1]
    );
    assert!(worst[0] <= ACCURACY);
    report(
        "length/kurbo",
        race(
            BOUT,
            || curves.iter().map(ours).sum::<f64>(),
            || cubics.iter().map(theirs).sum::<f64>(),
        ),
    );
}

fn by(method: DivideMethod) -> DivideOptions {
    let mut options = DivideOptions::default();
    options.method = method;
    options
}

pub fn assert_equal_chords(partition: Option<&Partition<2>>, count: usize) {
    let equal = |partition: &Partition<2>| {
        let error = |pair: &[Point<2>]| (pair[0].distance(pair[1]) / partition.chord - 1.0).abs();
        partition.points.len() == count + 1
            && partition.points.windows(2).all(|pair| error(pair) < 1e-9)
    };
    assert!(partition.is_some_and(equal));
}

pub fn dividing(cubics: &[Cubic], curves: &[Bezier<2>]) {
    let options = DivideOptions::default();
    let time_one = |(curve, cubic): (&Bezier<2>, &Cubic)| {
        let cubic = in_kurbo(cubic);
        let equal_arcs = || -> Vec<(f64, kurbo::Point)> {
            let total = cubic.arclen(ACCURACY);
            (0..=100)
                .map(|i| cubic.inv_arclen(total * f64::from(i) / 100.0, ACCURACY))
                .map(|t| (t, cubic.eval(t)))
                .collect()
        };
        assert_equal_chords(equal_chords(curve, 100, &options).ok().as_ref(), 100);
        let half = cubic.subsegment(0.0..equal_arcs()[50].0).arclen(ACCURACY);
        assert!((half / cubic.arclen(ACCURACY) - 0.5).abs() < 1e-6);
        race(
            BOUT / 600,
            || equal_chords(curve, 100, &options),
            equal_arcs,
        )
    };
    let mut times: Vec<[f64; 2]> = curves.iter().zip(cubics).map(time_one).collect();
    times.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    report("divide/kurbo-equal-arc", times[times.len() / 2]);
}

pub fn dividing_tangled(tangled: &Bezier<2>) {
    let (newton, brent) = (by(DivideMethod::Newton), by(DivideMethod::Brent));
    for (count, options) in [
        (10_000, &newton),
        (100, &newton),
        (100, &brent),
        (28, &brent),
    ] {
        assert_equal_chords(equal_chords(tangled, count, options).ok().as_ref(), count);
    }
    let all = all_partitions(tangled, 28, &newton)
        .ok()
        .filter(|all| all.complete)
        .map_or(Vec::new(), |all| all.list);
    assert!(all.len() % 2 == 1);
    all.iter()
        .for_each(|partition| assert_equal_chords(Some(partition), 28));

    let evaluations = || {
        (0..10_000).for_each(|i| _ = black_box(tangled.point(black_box(f64::from(i) / 10_000.0))))
    };
    report(
        "divide/evaluations",
        race(BOUT, || equal_chords(tangled, 10_000, &newton), evaluations),
    );
    report(
        "newton/brent",
        race(
            BOUT,
            || equal_chords(tangled, 100, &newton),
            || equal_chords(tangled, 100, &brent),
        ),
    );
    report(
        "all-solutions/brent",
        race(
            BOUT,
            || all_partitions(tangled, 28, &newton),
            || equal_chords(tangled, 28, &brent),
        ),
    );
}
