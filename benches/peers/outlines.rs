//! Whole outlines of many pieces.

use std::hint::black_box;

use chordline::Point;
use chordline::curve::Curve;
use chordline::divide::{Amount, LayoutOptions, all_partitions, equal_chords, lay_out};
use chordline::flatten::{FlattenMethod, Flattener, flatten_to_arcs};
use kurbo::{Affine, BezPath, ParamCurve, ParamCurveArclen, PathSeg, Shape};
use vello_common::fearless_simd::Level;
use vello_common::flatten as vello;
use vello_common::geometry::RectU16;

use crate::cubics::{ACCURACY, assert_equal_chords, flattener};
use crate::samples::Sample;
use crate::timing::{BOUT, race, report};

/// Vello's tolerance, which is fixed.
const TOLERANCE: f64 = 0.25;

fn by_us(flattener: &mut Flattener<2>, samples: &[Sample]) -> usize {
    let count = |sample: &Sample| {
        flattener
            .flatten(&sample.ours, TOLERANCE)
            .map_or(0, |line| line.errors.len())
    };
    samples.iter().map(count).sum()
}

/// The segments of all the outlines, by a peer that lists one outline's nodes.
fn by_peer(peer: fn(&BezPath, &mut Vec<Point<2>>), samples: &[Sample]) -> usize {
    let mut points = Vec::new();
    let count = |sample: &Sample| {
        points.clear();
        peer(&sample.theirs, &mut points);
        black_box(&points).len() - 1
    };
    samples.iter().map(count).sum()
}

fn by_kurbo(path: &BezPath, points: &mut Vec<Point<2>>) {
    kurbo::flatten(path, TOLERANCE, |element| {
        let end = element.end_point().map(|end| Point([end.x, end.y]));
        // Closing a path takes one more segment, unless it has come back already.
        points.extend(
            end.or(points
                .first()
                .copied()
                .filter(|first| Some(first) != points.last())),
        );
    });
}

fn by_lyon(path: &BezPath, points: &mut Vec<Point<2>>) {
    let theirs = |point: kurbo::Point| lyon_geom::point(point.x, point.y);
    points.extend(
        path.segments()
            .next()
            .map(|first| Point([first.start().x, first.start().y])),
    );
    let mut add = |line: &lyon_geom::LineSegment<f64>| points.push(Point([line.to.x, line.to.y]));
    for segment in path.segments() {
        let (from, to) = (theirs(segment.start()), theirs(segment.end()));
        match segment {
            PathSeg::Line(_) => add(&lyon_geom::LineSegment { from, to }),
            PathSeg::Quad(quad) => lyon_geom::QuadraticBezierSegment {
                from,
                ctrl: theirs(quad.p1),
                to,
            }
            .for_each_flattened(TOLERANCE, &mut add),
            PathSeg::Cubic(cubic) => lyon_geom::CubicBezierSegment {
                from,
                ctrl1: theirs(cubic.p1),
                ctrl2: theirs(cubic.p2),
                to,
            }
            .for_each_flattened(TOLERANCE, &mut add),
        }
    }
}

/// Prints a flattener's segments and its worst error, from 16 samples of each piece. Returns that error.
fn audit(
    name: &str,
    samples: &[Sample],
    mut flatten: impl FnMut(&Sample, &mut Vec<Point<2>>),
) -> f64 {
    let (mut points, mut segments, mut worst, mut over) = (Vec::new(), 0, 0.0_f64, 0);
    for sample in samples {
        points.clear();
        flatten(sample, &mut points);
        let lines: Vec<_> = points
            .windows(2)
            .map(|pair| kurbo::Line::new((pair[0][0], pair[0][1]), (pair[1][0], pair[1][1])))
            .collect();
        let gap = |point| {
            lines
                .iter()
                .map(|line| kurbo::ParamCurveNearest::nearest(line, point, 0.0).distance_sq)
                .fold(f64::MAX, f64::min)
        };
        let probes = sample
            .theirs
            .segments()
            .flat_map(|piece| (0..16).map(move |i| piece.eval((f64::from(i) + 0.5) / 16.0)));
        let error = probes.map(gap).fold(0.0, f64::max).sqrt();
        segments += lines.len();
        worst = worst.max(error);
        over += usize::from(error > TOLERANCE);
    }
    println!(
        "    {name}: {segments} segments, worst error {:.3} of the tolerance, {over} outlines over it",
        worst / TOLERANCE
    );
    worst
}

/// Races both of our methods against kurbo.
pub fn beside_kurbo(name: &str, samples: &[Sample]) {
    for (method, label) in [
        (FlattenMethod::Fast, "fast"),
        (FlattenMethod::Minimal, "minimal"),
    ] {
        let mut ours = flattener(method);
        assert!(
            samples
                .iter()
                .all(|sample| ours.flatten(&sample.ours, TOLERANCE).is_ok())
        );
        report(
            &format!("{name}-{label}/kurbo"),
            race(
                BOUT,
                || by_us(&mut ours, samples),
                || by_peer(by_kurbo, samples),
            ),
        );
    }
}

pub fn flattening(samples: &[Sample]) {
    let pieces: usize = samples
        .iter()
        .map(|sample| sample.theirs.segments().count())
        .sum();
    println!("    {} outlines of {pieces} pieces", samples.len());
    let mut ours = [FlattenMethod::Fast, FlattenMethod::Minimal].map(flattener);
    for (name, ours) in ["fast", "minimal"].into_iter().zip(&mut ours) {
        let worst = audit(name, samples, |sample, points| {
            points.extend(
                ours.flatten(&sample.ours, TOLERANCE)
                    .iter()
                    .flat_map(|line| &line.points),
            )
        });
        assert!(worst <= TOLERANCE);
    }
    audit("kurbo", samples, |sample, points| {
        by_kurbo(&sample.theirs, points)
    });
    audit("lyon", samples, |sample, points| {
        by_lyon(&sample.theirs, points)
    });
    let (level, mut lines, mut context) = (Level::new(), Vec::new(), vello::FlattenCtx::default());
    let mut by_vello = || -> usize {
        let count = |sample: &Sample| {
            vello::fill(
                level,
                &sample.theirs,
                Affine::IDENTITY,
                &mut lines,
                &mut context,
                RectU16::new(0, 0, 4000, 4000),
            );
            black_box(&lines).len()
        };
        samples.iter().map(count).sum()
    };
    let in_arcs = || -> usize {
        let count = |sample: &Sample| {
            flatten_to_arcs(&sample.ours, TOLERANCE, &Default::default())
                .map_or(usize::MAX, |arcs| arcs.sweeps.len())
        };
        samples.iter().map(count).fold(0, usize::saturating_add)
    };
    let [fast, minimal] = &mut ours;
    assert!(in_arcs() < by_us(minimal, samples));
    println!(
        "    Vello: {} segments; ours in lines and arcs: {} pieces",
        by_vello(),
        in_arcs()
    );

    beside_kurbo("outlines", samples);
    report(
        "outlines-fast/lyon",
        race(BOUT, || by_us(fast, samples), || by_peer(by_lyon, samples)),
    );
    report(
        "outlines-fast/vello",
        race(BOUT, || by_us(fast, samples), by_vello),
    );
    report(
        "outlines-arcs/minimal",
        race(BOUT, in_arcs, || by_us(minimal, samples)),
    );
}

pub fn lengths(samples: &[Sample]) {
    let ours = || {
        samples
            .iter()
            .map(|sample| sample.ours.length())
            .sum::<f64>()
    };
    let theirs = || {
        samples
            .iter()
            .map(|sample| sample.theirs.perimeter(ACCURACY))
            .sum::<f64>()
    };
    assert!((ours() / theirs() - 1.0).abs() < 1e-9);
    report("outlines-length/kurbo", race(BOUT, ours, theirs));
}

fn equal_arcs(path: &BezPath, count: usize) -> Vec<kurbo::Point> {
    let lengths: Vec<_> = path
        .segments()
        .map(|piece| piece.arclen(ACCURACY))
        .collect();
    let step = lengths.iter().sum::<f64>() / count as f64;
    let (mut along, mut points) = (0.0, Vec::new());
    for (piece, length) in path.segments().zip(lengths) {
        while along < length {
            points.push(piece.eval(piece.inv_arclen(along, ACCURACY)));
            along += step;
        }
        along -= length;
    }
    points
}

pub fn dividing(samples: &[Sample]) {
    for count in [100, 12] {
        let ours = || -> Vec<_> {
            samples
                .iter()
                .filter_map(|sample| equal_chords(&sample.ours, count, &Default::default()).ok())
                .collect()
        };
        let theirs = || -> Vec<_> {
            samples
                .iter()
                .map(|sample| equal_arcs(&sample.theirs, count))
                .collect()
        };
        let found = ours();
        found
            .iter()
            .for_each(|partition| assert_equal_chords(Some(partition), count));
        report(
            &format!("outlines-divide-{count}/kurbo-equal-arc"),
            race(BOUT, ours, theirs),
        );
        println!(
            "    {} outlines have no partition, or none was found",
            samples.len() - found.len()
        );
    }
    let gives_up = |sample: &&Sample| {
        all_partitions(&sample.ours, 24, &Default::default())
            .is_ok_and(|all| !all.complete && !all.infinite)
    };
    let tried = samples.iter().step_by(4);
    println!(
        "    the search for all partitions into 24 gave up on {} of {}",
        tried.clone().filter(gives_up).count(),
        tried.count()
    );
}

/// A drawing of 1,000 outlines with kept corners, beside the same stretches as separate curves.
pub fn keeping_corners(samples: &[Sample]) {
    let (plain, mut cornered) = (LayoutOptions::default(), LayoutOptions::default());
    cornered.keep_corners = true;
    let outlines: Vec<_> = (samples.iter().cycle().take(1000))
        .map(|sample| {
            (
                sample.ours.shape(),
                Amount::About(sample.ours.length() / 40.0),
            )
        })
        .collect();
    let mut stretches = Vec::new();
    for &(outline, amount) in &outlines {
        let layout = lay_out(outline, amount, &cornered).expect("an outline has a layout");
        let [low, high] = outline.domain();
        for stretch in &layout.stretches {
            let (from, to) = (layout.t[stretch.from], layout.t[stretch.to]);
            let part = if from < to {
                outline.part(from, to).ok()
            } else {
                let turned = outline.starting_at(from);
                turned.and_then(|turned| turned.part(from, to + (high - low)).ok())
            };
            stretches.push((part.expect("a stretch has a length"), amount));
        }
    }
    let together = || {
        let found = outlines
            .iter()
            .flat_map(|(outline, amount)| lay_out(*outline, *amount, &cornered));
        found.count()
    };
    let apart = || {
        let found = stretches
            .iter()
            .flat_map(|(stretch, amount)| lay_out(stretch, *amount, &plain));
        found.count()
    };
    report(
        "outlines-keep-corners/separate-stretches",
        race(BOUT, together, apart),
    );
    println!(
        "    {} stretches; the ratio should be at most 3",
        stretches.len()
    );
}
