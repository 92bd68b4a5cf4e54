use std::f64::consts::{PI, TAU};

use super::*;

fn length(body: &str) -> f64 {
    curves(body).iter().map(AnyCurve::length).sum()
}

fn path_length(data: &str) -> f64 {
    length(&format!(r#"<path d="{data}"/>"#))
}

#[test]
fn basic_shapes_have_their_perimeters() {
    for (body, perimeter) in [
        (r#"<rect width="30" height="20"/>"#, 100.0),
        (r#"<rect width="30" height="20" rx="5"/>"#, 60.0 + 10.0 * PI),
        (r#"<rect width="30" height="20" rx="5" ry="0"/>"#, 100.0),
        (
            r#"<rect x="0.1" y="0.7" width="0.3" height="0.3" ry="99"/>"#,
            0.3 * PI,
        ),
        (r#"<rect width="50%" height="1in"/>"#, 392.0),
        (r#"<circle r="2em" font-size="5"/>"#, 20.0 * PI),
        (r#"<circle style="r: 3px" r="1"/>"#, 6.0 * PI),
        (r#"<ellipse ry="4"/>"#, 8.0 * PI),
        (r#"<ellipse rx="2" ry="1"/>"#, 9.688_448_220_547_675),
        (r#"<line x2="3" y2="4"/>"#, 5.0),
        (r#"<polyline points=" 0,0 3,0 3-4 "/>"#, 7.0),
        (r#"<polygon points="0 0 3 0 3 4"/>"#, 12.0),
    ] {
        assert_near([length(body)], [perimeter]);
    }
}

#[test]
fn random_arcs_lie_on_the_ellipse_that_they_were_cut_from() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (rx, ry, turn) = (
            1.0 + 50.0 * rng.f64(),
            1.0 + 50.0 * rng.f64(),
            TAU * rng.f64(),
        );
        let (first, sweep) = (TAU * rng.f64(), (2.0 * rng.f64() - 1.0) * TAU);
        let on = |angle: f64| {
            let (x, y) = (rx * angle.cos(), ry * angle.sin());
            [
                7.0 + x * turn.cos() - y * turn.sin(),
                x * turn.sin() + y * turn.cos() - 3.0,
            ]
        };
        let ([a, b], [c, d]) = (on(first), on(first + sweep));
        let (large, positive) = (u8::from(sweep.abs() > PI), u8::from(sweep > 0.0));
        let data = format!(
            "M{a} {b}A{rx} {ry} {} {large}{positive}{c} {d}",
            turn.to_degrees()
        );
        let curve = &curves(&format!(
            r#"<path transform="matrix(-2 1 3 1 0 5)" d="{data}"/>"#
        ))[0];
        for share in [0.0, 0.5, 1.0] {
            let (found, [x, y]) = (
                curve.point(share * curve.domain()[1]),
                on(first + share * sweep),
            );
            assert_near([found[0], -found[1]], [3.0 * y - 2.0 * x, x + y + 5.0]);
        }
        let Point([u, v, _]) = curve.point(rng.f64() * curve.domain()[1]);
        let (x, y) = (
            (-3.0 * v - 15.0 - u) / 5.0 - 7.0,
            (u - 2.0 * v - 10.0) / 5.0 + 3.0,
        );
        let radius =
            ((x * turn.cos() + y * turn.sin()) / rx).hypot((y * turn.cos() - x * turn.sin()) / ry);
        assert_near([radius], [1.0]);
    }
}

#[test]
fn radii_out_of_range_are_corrected() {
    assert_near([path_length("M0 0A1 1 0 0 1 10 0")], [5.0 * PI]);
    assert_near([path_length("M0 0A1e-200 1e-200 0 0 1 10 0")], [5.0 * PI]);
    assert_near([path_length("M0 0A-5 -5 30 1 0 10 0")], [5.0 * PI]);
    assert_near([path_length("M0 0A0 5 0 1 0 10 0")], [10.0]);
    assert_near([path_length("M0 0H2A5 5 0 1 0 2 0")], [2.0]);
    assert_near([path_length("M0.1 0.7a0.5 0.5 17 0 0 0.6 0.8")], [0.5 * PI]);
}

#[test]
fn nearly_straight_and_nearly_full_arcs_keep_their_digits() {
    let flat = &curves(r#"<path d="M0 0A1e9 1e9 0 0 1 2 0"/>"#)[0];
    assert_near([flat.length(), flat.point(0.5)[1] * 2e9], [2.0, 1.0]);
    assert_near([path_length("M0 0A1e300 1e300 0 0 1 2 0")], [2.0]);
    assert_near(
        [path_length("M100 20a5 5 0 1 0 1e-8 0")],
        [10.0 * PI - 1e-8],
    );
}

#[test]
fn smooth_commands_reflect_only_a_control_point_of_their_own_kind() {
    let points = |data: &str| {
        read(&page(&format!(r#"<path d="{data}"/>"#)))
            .unwrap()
            .0
            .curves[0]
            .points()
    };
    assert_eq!(
        points("M0 0c1 1 2 1 3 0s2-1 3 0"),
        points("M0 0C1 1 2 1 3 0C4-1 5-1 6 0")
    );
    assert_eq!(
        points("M0 0q1 1 2 0t2 0 2 0"),
        points("M0 0Q1 1 2 0Q3-1 4 0Q5 1 6 0")
    );
    assert_eq!(
        points("M0 0Q1 1 2 0S4 1 5 0T7 0"),
        points("M0 0Q1 1 2 0C2 0 4 1 5 0Q5 0 7 0")
    );
}

#[test]
fn each_subpath_is_a_curve_and_starts_where_the_last_one_closed() {
    let body = r#"<path d="M1 1h3v4zzl0-2m5 0h1M9 9"/>"#;
    let found: Vec<_> = curves(body)
        .iter()
        .map(|curve| (curve.is_closed(), curve.point(0.0)[0]))
        .collect();
    assert_eq!(found, [(true, 1.0), (false, 1.0), (false, 6.0)]);
    assert!(warnings(body).is_empty());
}

#[test]
fn rounding_in_relative_commands_leaves_no_sliver_at_the_close() {
    let curve = &curves(r#"<path d="M0 0q0 1 .1 .1t.2 .2q1 0-.3-.3z"/>"#)[0];
    assert!(curve.is_closed());
    assert_eq!(curve.domain(), [0.0, 3.0]);
}

#[test]
fn transforms_compose_in_every_syntax() {
    for (attributes, expected) in [
        (
            r#"transform="translate(10-5)rotate(90)""#,
            [10.0, -4.0, 10.0, -2.0],
        ),
        (
            r#"transform="rotate(180 2 1), scale(2)""#,
            [2.0, 2.0, -2.0, 2.0],
        ),
        (r#"transform="skewY(45)""#, [1.0, 1.0, 3.0, 3.0]),
        (
            r#"transform="scale(9)" style="transform: translateX(10%) rotate(.25turn)""#,
            [20.0, 1.0, 20.0, 3.0],
        ),
        (
            r#"transform="scale(9)" style="transform: none""#,
            [1.0, 0.0, 3.0, 0.0],
        ),
        (
            r#"transform="scale(2)" transform-origin="center top""#,
            [-98.0, 0.0, -94.0, 0.0],
        ),
        (
            r#"style="scale: 2; translate: 1px 1px""#,
            [3.0, 1.0, 7.0, 1.0],
        ),
        (
            r#"style="transform:rotate(90deg);transform-box:fill-box;transform-origin:center""#,
            [2.0, -1.0, 2.0, 1.0],
        ),
    ] {
        assert_near(
            ends(&format!(r#"<path d="M1 0H3" {attributes}/>"#)),
            expected,
        );
        assert_near(
            ends(&format!(r#"<g {attributes}><path d="M1 0H3"/></g>"#)),
            expected,
        );
    }
}

#[test]
fn pages_are_upright_and_to_scale() {
    for (attributes, units, frame, expected) in [
        (
            r#"width="4cm" height="20mm" viewBox="0 0 200 100""#,
            "mm",
            [0.0, 0.0, 40.0, 20.0],
            [0.0, 20.0, 19.2, 10.4],
        ),
        (
            r#"width="40mm" viewBox="-4 0 200 100""#,
            "mm",
            [0.0, 0.0, 40.0, 20.0],
            [0.8, 20.0, 20.0, 10.4],
        ),
        (
            r#"width="72pt" height="1in""#,
            "mm",
            [0.0, 0.0, 25.4, 25.4],
            [0.0, 25.4, 25.4, 12.7],
        ),
        (
            r#"width="9" height="9" viewBox="5 10 100 50""#,
            "px",
            [5.0, 10.0, 100.0, 50.0],
            [0.0, 70.0, 96.0, 22.0],
        ),
        (
            r#"width="120px" height="60""#,
            "px",
            [0.0, 0.0, 120.0, 60.0],
            [0.0, 60.0, 96.0, 12.0],
        ),
        (
            r#"width="100%" height="100%""#,
            "px",
            [0.0, 0.0, 96.0, 48.0],
            [0.0, 48.0, 96.0, 0.0],
        ),
    ] {
        let text = format!(r#"<svg {attributes}><path d="M0 0L96 48"/></svg>"#);
        let (document, warnings) = read(&text).unwrap();
        let page = document.page.unwrap();
        assert_eq!(
            (document.units.as_deref(), warnings.len()),
            (Some(units), 0)
        );
        assert_near(
            [page.min[0], page.min[1], page.size[0], page.size[1]],
            frame,
        );
        assert_near(ends_in(&text), expected);
    }
}

#[test]
fn a_view_box_is_fitted_as_its_aspect_ratio_asks() {
    for (ratio, expected) in [
        ("", [15.0, 0.0, 35.0, 20.0]),
        ("xMaxYMin", [25.0, 0.0, 45.0, 20.0]),
        ("xMinYMax slice", [5.0, -20.0, 45.0, 20.0]),
        ("none", [5.0, 0.0, 45.0, 20.0]),
    ] {
        let line = r#"<line x2="100%" y2="100%"/>"#;
        let nested = format!(
            r#"<svg x="5" width="20%" height="20" viewBox="0 0 2 2" preserveAspectRatio="{ratio}">"#
        );
        assert_near(ends(&format!("{nested}{line}</svg>")), expected);
    }
}

#[test]
fn the_sample_drawing_has_named_curves_in_millimetres() {
    let (document, warnings) = read(include_str!(
        "../../../../../assets/samples/arch-bridge.svg"
    ))
    .unwrap();
    let names: Vec<_> = document
        .curves
        .iter()
        .map(|entry| entry.name.as_str())
        .collect();
    assert_eq!(
        names,
        ["arch", "inner arch", "deck", "valley", "river", "sun"]
    );
    assert_eq!((document.units.as_deref(), warnings.len()), (Some("mm"), 0));
    assert_near(
        [document.curves[2].build().unwrap().length()],
        [3280.0 * (198.0_f64 / 1640.0).asin()],
    );
}
