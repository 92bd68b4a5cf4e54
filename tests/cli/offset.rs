//! `--offset`, which every command takes.

use serde_json::json;

use super::Desk;

fn desk() -> Desk {
    let ring = |name: &str, points| json!({"type": "series", "name": name, "polyline": true, "closed": true, "points": points});
    Desk::with(json!([
        ring("slot", json!([[0, 60], [90, 60], [90, 64], [0, 64]])),
        ring("card", json!([[0, 0], [80, 0], [80, 50], [0, 50]])),
    ]))
}

#[test]
fn a_curve_that_leaves_nothing_is_named_and_the_others_go_through() {
    let run = desk().run("length in.json --scale 2 --offset -5 --format json");
    assert_eq!(run.status, 1);
    assert!(
        run.err
            .contains("curve 1 (slot): an offset of 5 leaves nothing")
            && run.err.contains("about 3.99"),
        "{}",
        run.err
    );
    assert!((run.curves()[0]["length"].as_f64().unwrap() - 480.0).abs() < 1e-9);
}

#[test]
fn the_outline_is_the_curve_before_its_offset() {
    let desk = desk();
    let run = desk.run("divide in.json --curve 2 --offset -5 -n 22 --hole 1 --outline -o out.dxf");
    assert_eq!(run.status, 0, "{}", run.err);
    let curves = desk.run("length out.dxf --format json").curves();
    let lengths = curves
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|curve| curve["length"].as_f64());
    assert!((lengths.fold(0.0, f64::max) - 260.0).abs() < 1e-9);
}
