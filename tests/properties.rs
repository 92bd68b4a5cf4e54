//! All four jobs on awkward curves of every size and place: the answer is a checked result or a typed error,
//! and it is the same answer when the curve is reversed, moved and scaled.
#![cfg(test)]

use chordline::Point;
use chordline::curve::{Curve, Nurbs};
use chordline::divide::{DivideError, DivideMethod, DivideOptions, equal_chords};
use chordline::files::{Drawing, Format, Results};
use chordline::flatten::{FlattenMethod, FlattenOptions, flatten, flatten_to_arcs};
use chordline::interpolate::{InterpolateError, InterpolateOptions, interpolate};
use chordline::length::{LengthMethod, LengthOptions, length};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same cases on every run, and no file of failures: a failure is shrunk and printed.
fn seeded(seed: u64, cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// One control point. A failing case shrinks to fewer of them, nearer the origin, with no repeats or weights.
#[derive(Clone, Debug)]
struct Vertex {
    place: [u8; 2],
    repeats_point: bool,
    repeats_knot: bool,
    weight: f64,
    smooth: bool,
}

/// Points on a small grid, so that they often coincide, line up and make cusps; and where else to put them.
#[derive(Clone, Debug)]
struct Case {
    vertices: Vec<Vertex>,
    degree: usize,
    rational: bool,
    scale: f64,
    shift: f64,
}

prop_compose! {
    fn vertices()(
        place in [0..5u8, 0..4u8],
        repeats_point in prop::bool::weighted(0.2),
        repeats_knot in any::<bool>(),
        weight in 0.3..2.3,
        smooth in any::<bool>(),
    ) -> Vertex {
        Vertex { place, repeats_point, repeats_knot, weight, smooth }
    }
}

prop_compose! {
    fn cases()(
        vertices in vec(vertices(), 4..10),
        degree in 1..=3usize,
        rational in any::<bool>(),
        scale_digits in -6..=9,
        shift_digits in prop::option::weighted(0.5, 0..7),
    ) -> Case {
        let shift = shift_digits.map_or(0.0, |digits| 10f64.powi(digits));
        Case { vertices, degree, rational, scale: 10f64.powi(scale_digits), shift }
    }
}

fn cases_with_length() -> impl Strategy<Value = Case> {
    cases().prop_filter("all points coincide", Case::has_length)
}

impl Case {
    fn points(&self) -> Vec<[f64; 2]> {
        let mut points: Vec<[f64; 2]> = Vec::new();
        for vertex in &self.vertices {
            let repeated = points.last().copied().filter(|_| vertex.repeats_point);
            points.push(repeated.unwrap_or(vertex.place.map(f64::from)));
        }
        points
    }

    fn has_length(&self) -> bool {
        self.points().windows(2).any(|pair| pair[0] != pair[1])
    }

    /// The points reversed, moved and scaled.
    fn placed(&self) -> Vec<[f64; 2]> {
        let place =
            |[x, y]: [f64; 2]| [x + self.shift, y - self.shift].map(|value| value * self.scale);
        self.points().into_iter().rev().map(place).collect()
    }

    /// A few roundings of the placed coordinates.
    fn rounding(&self) -> f64 {
        1e-14 * (self.shift + 5.0) * self.scale
    }

    /// A spline with repeated knots on the points, and its twin on the placed points.
    fn curves(&self) -> [Nurbs<2>; 2] {
        let degree = self.degree;
        let (mut knots, mut run) = (vec![0.0; degree + 1], degree);
        for vertex in &self.vertices[degree + 1..] {
            let repeat = run < degree && vertex.repeats_knot;
            run = if repeat { run + 1 } else { 1 };
            knots.push(knots[knots.len() - 1] + f64::from(!repeat));
        }
        let end = knots[knots.len() - 1] + 1.0;
        knots.extend(vec![end; degree + 1]);
        let weight = |vertex: &Vertex| if self.rational { vertex.weight } else { 1.0 };
        let mut weights: Vec<f64> = self.vertices.iter().map(weight).collect();
        let plain = Nurbs::new(degree, self.points(), &knots, Some(&weights)).unwrap();
        let knots: Vec<f64> = knots.iter().rev().map(|knot| end - knot).collect();
        weights.reverse();
        [
            plain,
            Nurbs::new(degree, self.placed(), &knots, Some(&weights)).unwrap(),
        ]
    }
}

fn samples(curve: &impl Curve<2>, [from, to]: [f64; 2], steps: u32) -> Vec<Point<2>> {
    (0..=steps)
        .map(|i| curve.point(from + (to - from) * f64::from(i) / f64::from(steps)))
        .collect()
}

proptest! {
    #![proptest_config(seeded(1, 150))]

    #[test]
    fn every_open_curve_divides_into_equal_chords(case in cases_with_length(), count in 1..60usize) {
        let ([_, curve], mut options) = (case.curves(), DivideOptions::default());
        options.method = if count < 6 { DivideMethod::Auto } else { DivideMethod::Newton };
        match equal_chords(&curve, count, &options) {
            Ok(partition) => {
                prop_assert_eq!(partition.t.len(), count + 1);
                prop_assert!(partition.t.is_sorted_by(|a, b| a < b));
                for pair in partition.t.windows(2) {
                    let chord = curve.point(pair[0]).distance(curve.point(pair[1]));
                    prop_assert!((chord - partition.chord).abs() <= 1e-9 * chord + case.rounding());
                }
                let json = serde_json::to_string(&partition)?;
                prop_assert_eq!(partition, serde_json::from_str(&json)?);
            }
            Err(DivideError::NoPartition { .. } | DivideError::NotFound { .. })
                if curve.is_closed() => {}
            Err(error) => return Err(error.into()),
        }
    }

    #[test]
    fn no_sample_is_further_from_its_segment_than_the_tolerance(
        case in cases_with_length(),
        digits in 1..=4,
        method in prop::sample::select(&[FlattenMethod::Minimal, FlattenMethod::Fast][..]),
    ) {
        let ([_, curve], mut options) = (case.curves(), FlattenOptions::default());
        let tolerance = case.scale / 10f64.powi(digits);
        options.method = method;
        let polyline = flatten(&curve, tolerance, &options)?;
        prop_assert_eq!([polyline.t[0], polyline.t[polyline.errors.len()]], curve.domain());
        for (range, ends) in polyline.t.windows(2).zip(polyline.points.windows(2)) {
            let chord = ends[1] - ends[0];
            for point in samples(&curve, [range[0], range[1]], 40) {
                let share = (point - ends[0]).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE);
                let foot = ends[0] + chord * share.clamp(0.0, 1.0);
                prop_assert!(point.distance(foot) <= tolerance + case.rounding());
            }
        }
    }

    #[test]
    fn written_lines_and_arcs_are_within_the_tolerance_of_the_curve_and_it_of_them(
        case in cases_with_length(),
        digits in 1..=3,
        corner_angle in prop::option::of(0.0..60.0),
        format in prop::sample::select(&[Format::Svg, Format::Dxf][..]),
    ) {
        let ([_, curve], mut options) = (case.curves(), FlattenOptions::default());
        let tolerance = case.scale / 10f64.powi(digits);
        options.corner_angle = corner_angle;
        let (arcs, mut results) = (flatten_to_arcs(&curve, tolerance, &options)?, Results::new(None));
        prop_assert!(arcs.max_error() <= tolerance);
        results.add_arcs("curve", &arcs, tolerance);
        let mut file = Vec::new();
        results.write(format, &Default::default(), &mut file)?;
        let drawing = Drawing::parse(file, &Default::default())?;
        prop_assert_eq!(drawing.curves.len(), 1);
        let (read, allowed) = (drawing.curves[0].plane()?, 1.001 * tolerance + 10.0 * case.rounding());
        for point in samples(&curve, curve.domain(), 20) {
            prop_assert!(read.nearest(point)?.distance <= allowed);
        }
        for point in samples(read, read.domain(), 20) {
            prop_assert!(curve.nearest(point)?.distance <= allowed);
        }
    }

    #[test]
    fn every_method_gives_the_length_that_dense_chords_approach(case in cases_with_length()) {
        let [plain, placed] = case.curves();
        let points = samples(&plain, plain.domain(), 6720);
        let sum: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        prop_assert!((-1e-11..0.01).contains(&(plain.length() - sum)));
        let (expected, mut options) = (plain.length() * case.scale, LengthOptions::default());
        prop_assert!((placed.length() - expected).abs() <= 1e-12 * expected + 9.0 * case.rounding());
        options.tolerance = Some(1e-3 * case.scale);
        for method in [LengthMethod::TwoChord, LengthMethod::Perpendicular] {
            options.method = method;
            prop_assert!((length(&placed, &options)?.value - expected).abs() <= 1e-3 * case.scale);
        }
    }

    #[test]
    fn an_interpolant_passes_through_its_points_within_its_error_bound(
        case in cases(),
        closed in any::<bool>(),
    ) {
        let mut options = InterpolateOptions::default();
        options.closed = closed;
        options.smooth = (0..case.vertices.len()).filter(|i| case.vertices[*i].smooth).collect();
        let found = match interpolate(case.placed(), 1e-4 * case.scale, &options) {
            Err(InterpolateError::TooFewPoints) if !case.has_length() => return Ok(()),
            other => other?,
        };
        prop_assert!(found.error_bound <= 1e-4 * case.scale);
        for node in &found.nodes {
            prop_assert!(node.point.is_finite() && (node.angle + node.curvature).is_finite());
        }
        let curve = found.to_curve()?;
        for point in case.placed() {
            let mut here = found.nodes.iter().filter(|node| node.point.0 == point);
            let index = here.find_map(|node| node.given).unwrap();
            prop_assert!(curve.point(index as f64).distance(point.into()) <= case.rounding());
        }
    }
}
