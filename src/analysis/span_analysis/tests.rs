use std::sync::Arc;

use super::detail::{Detail, Next, NoTriangle, over_base};
use super::sketch::Sketch;
use super::{SpanAnalysis, parts};
use crate::Point;
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::interpolate::{InterpolateOptions, Node, interpolate};

fn analysed(points: impl IntoIterator<Item = [f64; 2]>) -> SpanAnalysis {
    faired(&points.into_iter().map(Point).collect::<Vec<_>>(), 0.0)
}

fn faired(points: &[Point<2>], fair: f64) -> SpanAnalysis {
    let options = InterpolateOptions {
        fair,
        ..Default::default()
    };
    SpanAnalysis::of(
        Arc::new(interpolate(points.iter().copied(), 0.001, &options).unwrap()),
        points,
    )
}

fn parabola() -> SpanAnalysis {
    analysed([30.0, 60.0, 90.0, 120.0, 180.0, 240.0, 300.0].map(|x| [x, x * x / 300.0]))
}

#[test]
fn the_table_has_the_chords_and_adjacent_radii_of_the_papers_table_1() {
    let rows = parabola().rows;
    let rounded = |value: f64| (100.0 * value).round() / 100.0;
    let adjacent: Vec<_> = rows
        .iter()
        .filter_map(|row| row.adjacent.map(rounded))
        .collect();
    assert_eq!(adjacent, [188.58, 238.73, 348.37, 570.09, 1002.64]);
    let chords: Vec<_> = rows
        .iter()
        .filter_map(|row| row.chord.map(rounded))
        .collect();
    assert_eq!(chords, [31.32, 33.54, 36.62, 84.85, 103.23, 123.55]);
    assert!(
        rows[1..6]
            .iter()
            .all(|row| row.tangent[0] < row.radius && row.radius < row.tangent[1])
    );
}

#[test]
fn the_drawn_region_of_an_exact_parabola_is_as_wide_as_its_bound_and_holds_the_next_node() {
    let node = |x: f64| {
        Node::new(
            Point([x, x * x / 300.0]),
            (x / 150.0).atan(),
            (x / 150.0).hypot(1.0).powi(-3) / 150.0,
        )
    };
    let detail = Detail::of(&[node(90.0), node(120.0)], 0);
    let gap = detail.lens[0]
        .iter()
        .zip(&detail.lens[1])
        .map(|(a, b)| (a[1] - b[1]).abs())
        .fold(0.0, f64::max);
    assert!((gap - 0.0287).abs() < 1e-4, "{gap}");
    let height = over_base(&detail.triangle.unwrap(), detail.step.unwrap().centre)[1];
    assert!((height - f64::midpoint(0.850_529_64, 1.484_242_64)).abs() < 1e-7);

    let analysis = parabola();
    let detail = Detail::of(analysis.nodes(2).unwrap(), 0);
    assert_eq!((detail.next, detail.inner.len()), (Next::Constructed, 2));
    assert!(detail.added[0][1].abs() < detail.width && detail.inner_width < 0.5 * detail.width);
    assert_eq!(parts(analysis.nodes(2).unwrap(), 1).count(), 2);
    assert_eq!(
        analysis.bounds.iter().copied().fold(0.0, f64::max),
        analysis.fit.error_bound
    );
}

#[test]
fn lines_and_circles_have_no_triangle_and_a_corner_is_no_span() {
    let square = analysed([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]]);
    assert_eq!(
        (
            square.spans.len(),
            square.rows.len(),
            square.profile.spline.extrema
        ),
        (4, 4, 0)
    );
    assert_eq!(
        Detail::of(square.nodes(1).unwrap(), 0).triangle.err(),
        Some(NoTriangle::Line)
    );
    let circle = analysed(
        (0..=12)
            .map(|i| f64::from(i % 12) * std::f64::consts::TAU / 12.0)
            .map(|t| [t.cos(), t.sin()]),
    );
    assert_eq!(
        Detail::of(circle.nodes(3).unwrap(), 0).triangle.err(),
        Some(NoTriangle::Circle)
    );
    assert!((circle.profile.starts[12] - std::f64::consts::TAU).abs() < 1e-9);
    assert!(circle.profile.ours.extrema == 0 && circle.profile.spline.extrema >= 12);
}

#[test]
fn the_plot_of_many_points_is_no_larger_than_a_screen() {
    let profile = analysed(
        (0..5_000)
            .map(|i| f64::from(i) / 100.0)
            .map(|x| [x, x.sin()]),
    )
    .profile;
    assert!(profile.ours.line.len() < 4_100 && profile.spline.line.len() < 4_100);
    assert!(
        (profile
            .ours
            .line
            .iter()
            .map(|[_, k]| *k)
            .fold(0.0, f64::max)
            - 1.0)
            .abs()
            < 1e-3
    );
}

#[test]
fn the_comparison_spline_goes_through_the_points_as_given_however_they_are_faired() {
    let airfoil = crate::document::examples::get("airfoil").unwrap().curves[0].points();
    let points: Vec<_> = airfoil.iter().map(|point| point.resized()).collect();
    let [plain, faired] = [0.0, 1e-4].map(|fair| faired(&points, fair).profile);
    assert!(faired.ours.extrema < plain.ours.extrema);
    assert_eq!([plain.spline.extrema, faired.spline.extrema], [36, 36]);
}

#[test]
fn a_sketch_has_a_joint_at_the_end_of_each_piece() {
    let fit = parabola().fit;
    for contour in [Contour::arcs, Contour::ellipses, Contour::spline]
        .map(|make| make(&fit, 0.001, &Default::default()).unwrap())
    {
        let joints = Sketch::of(&contour).unwrap().joints;
        assert_eq!(joints.len(), contour.count() + 1);
        assert!(
            joints
                .iter()
                .all(|[_, normal]| (normal.length() - 1.0).abs() < 1e-9)
        );
        assert!(joints[contour.count()][0].distance(Point([300.0, 300.0])) < 1e-9);
        let Form::Pieces { pieces, .. } = &contour.form else {
            continue;
        };
        for (Piece::Line { to } | Piece::Arc { to, .. } | Piece::Ellipse { to, .. }, [at, _]) in
            pieces.iter().zip(&joints[1..])
        {
            assert!(to.distance(*at) < 1e-9);
        }
    }
}

#[test]
fn the_curvature_steps_where_a_line_meets_an_arc() {
    let arc = (0..6)
        .map(|i| 0.5 * f64::from(i))
        .map(|t| [10.0 * t.sin(), 10.0 * t.cos()]);
    let line = analysed(
        [[-30.0, 10.0], [-20.0, 10.0], [-10.0, 10.0]]
            .into_iter()
            .chain(arc),
    )
    .profile
    .ours
    .line;
    for pair in line.windows(2).filter(|pair| pair[1][0] > pair[0][0]) {
        let exact = if pair[0][0].midpoint(pair[1][0]) < 30.0 {
            0.0
        } else {
            -0.1
        };
        assert!(
            pair.iter()
                .all(|[_, curvature]| (curvature - exact).abs() < 1e-6),
            "{pair:?}"
        );
    }
    assert!((line[line.len() - 1][0] - 55.0).abs() < 1e-4);
}
