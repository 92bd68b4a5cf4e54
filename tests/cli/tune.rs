//! `chordline tune`

use serde_json::{Value, json};

use super::Desk;

fn wall() -> Value {
    json!({"type": "bezier", "name": "wall", "points": [[0, 0], [30, 28], [70, 24], [100, 0]]})
}

/// The lengths of the chords that `divide` with these words gives.
fn chords(desk: &Desk, words: &str) -> Vec<f64> {
    let run = desk.run(&format!("divide out.json {words}"));
    let (x, y) = (run.numbers("x"), run.numbers("y"));
    let chord = |k: usize| (x[k] - x[k - 1]).hypot(y[k] - y[k - 1]);
    (1..x.len()).map(chord).collect()
}

#[test]
fn the_result_is_a_document_of_version_1_that_divides_into_the_parts() {
    let desk = Desk::with(json!([wall()]));
    let run = desk.run("tune in.json --chord 11 --hold 2 -o out.json");
    assert!(
        run.err
            .starts_with("wall: 10 chords of 11 mm, moved by at most"),
        "{}",
        run.err
    );
    let saved: Value = desk.get("out.json").parse().unwrap();
    assert_eq!(saved["version"], 1);
    for index in [0, 1, 3] {
        assert_eq!(saved["curves"][0]["points"][index], wall()["points"][index]);
    }
    assert!(
        chords(&desk, "-n 10")
            .iter()
            .all(|chord| (chord - 11.0).abs() < 1e-8)
    );
}

#[test]
fn a_pin_moves_with_the_curve_and_gaps_are_allowed_for() {
    let desk = Desk::with(json!([wall()]));
    let run = desk.run("tune in.json --chord 10 --gap 1 --pin 40,25 -o out.json");
    assert_eq!(run.status, 0, "{}", run.err);
    let found = chords(&desk, "--about 10 --gap 1");
    let count = |size: f64| {
        found
            .iter()
            .filter(|chord| (*chord - size).abs() < 1e-7)
            .count()
    };
    assert_eq!(
        (count(10.0), count(1.0), found.len()),
        (10, 8, 18),
        "{found:?}"
    );
}

#[test]
fn an_arc_between_fixed_ends_bulges_past_a_quarter_turn() {
    let (sweep, half) = (std::f64::consts::FRAC_PI_2, 50.0);
    let arc = json!({"type": "arc", "via": [half, half * (sweep / 4.0).tan()], "to": [100, 0], "sweep": sweep});
    let desk = Desk::with(json!([{"type": "path", "start": [0, 0], "segments": [arc]}]));
    let run = desk.run("tune in.json --chord 12 -n 10");
    let sweep = run.curves()[0]["segments"][0]["sweep"].as_f64().unwrap();
    let radius = half / (sweep / 2.0).sin();
    assert!((2.0 * radius * (sweep / 20.0).sin() - 12.0).abs() < 1e-8);
}

#[test]
fn a_tuned_offset_is_detached_from_its_source() {
    let desk = Desk::with(json!([]));
    desk.put("in.json", include_str!("../fixtures/v2/offset.json"));
    let run = desk.run("tune in.json --chord 2");
    assert_eq!(run.status, 0, "{}", run.err);
    assert!(!run.out.contains("\"offset\":") && !run.out.contains("\"id\":"));
    assert_eq!(run.err.matches("moved by").count(), 3, "{}", run.err);
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing_of_that_curve() {
    let formula = |parameters| json!({"type": "formula", "x": "t", "y": "2*t*t", "range": [0, 1], "parameters": parameters});
    let mut ramp = formula(json!({"a": 2}));
    ramp["y"] = json!("a*t*t");
    for (curve, words, cause) in [
        (wall(), "--length 99", "nearest length"),
        (
            wall(),
            "--length 111 --hold 5",
            "point 5 cannot be held: the curve has 4 points",
        ),
        (formula(json!({})), "--length 3", "uses none"),
        (ramp, "--length 3", "moves an end"),
    ] {
        let run = Desk::with(json!([curve])).run(&format!("tune in.json {words}"));
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.contains(cause),
            "{}",
            run.err
        );
    }
    let desk = Desk::with(json!([super::line(), wall()]));
    let run = desk.run("tune in.json --length 111");
    assert_eq!((run.status, run.curves().as_array().unwrap().len()), (1, 1));
    for words in [
        "",
        "--chord 5 --length 5",
        "--length 5 -n 3",
        "--chord 5 --hold 0",
    ] {
        assert_eq!(
            desk.run(&format!("tune in.json {words}")).status,
            2,
            "{words}"
        );
    }
}
