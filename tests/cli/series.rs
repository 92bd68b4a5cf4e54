//! Series of points: fairing, closing, typos and contours.

use super::*;

/// Points of a circle of radius 50, in and out by 0.02 in turn, with the last step left open.
fn rough_ring() -> Vec<[f64; 2]> {
    let point = |i: i32| {
        let (radius, (sin, cos)) = (
            50.0 + 0.02 * (-1f64).powi(i),
            (f64::from(i) * PI / 30.0).sin_cos(),
        );
        [radius * cos, radius * sin]
    };
    (0..60).map(point).collect()
}

#[test]
fn every_job_takes_the_fairing_from_the_flag_or_else_from_the_series() {
    let desk = Desk::with(json!([{"type": "series", "points": rough_ring()}]));
    let saved = json!([{"type": "series", "points": rough_ring(), "closed": true, "fair": 0.05}]);
    desk.put(
        "saved.json",
        &json!({"version": 2, "units": "mm", "curves": saved}).to_string(),
    );
    for job in [
        "length",
        "info",
        "divide -n 7",
        "flatten --tolerance 0.01",
        "interpolate --tolerance 0.01",
    ] {
        let out = |words: &str| desk.run(&format!("{job} {words} --format json")).curves();
        let (exact, faired) = (out("in.json --closed"), out("in.json --closed --fair 0.05"));
        assert!(exact != faired && exact != out("in.json"), "{job}");
        assert!(
            out("saved.json") == faired && out("saved.json --fair 0") == exact,
            "{job}"
        );
    }
    let wobble = |words: &str| {
        let run = desk.run(&format!("divide {words} -n 97 --by arc"));
        let radii = run
            .numbers("x")
            .into_iter()
            .zip(run.numbers("y"))
            .map(|(x, y)| x.hypot(y))
            .collect::<Vec<_>>();
        radii
            .windows(2)
            .map(|pair| (pair[0] - pair[1]).abs())
            .fold(0.0, f64::max)
    };
    assert!(wobble("saved.json") < 0.005 && wobble("saved.json --fair 0") > 0.02);
}

#[test]
fn the_command_line_ignores_the_fairing_among_the_settings() {
    let curves = json!([{"type": "series", "points": rough_ring()}]);
    let desk = Desk::with(curves.clone());
    let settings = json!({"interpolate": {"fair": 0.05}});
    desk.put(
        "set.json",
        &json!({"version": 1, "units": "mm", "curves": curves, "settings": settings}).to_string(),
    );
    for job in ["length", "interpolate --tolerance 0.01"] {
        let [plain, set] = ["in", "set"].map(|name| {
            desk.run(&format!("{job} {name}.json --format json"))
                .curves()
        });
        assert_eq!(plain, set);
    }
}

#[test]
fn closed_and_fair_say_what_they_do_to_curves_that_they_are_not_made_for() {
    let corner = [[0, 0], [3, 0], [3, 4]];
    let desk = Desk::with(json!([
        {"type": "path", "start": [0, 0], "segments": [{"type": "line", "to": [3, 0]}, {"type": "line", "to": [3, 4]}]},
        line(),
        {"type": "series", "points": corner, "polyline": true},
        {"type": "series", "points": [[0, 0, 0], [3, 0, 1], [3, 4, 0]]},
        {"type": "formula", "x": "cos(t)", "y": "sin(t)", "range": [0, 2.0 * PI]},
    ]));
    let closed = desk.run("info in.json --closed --format json").curves();
    for (index, length) in [(0, 12.0), (1, 100.0), (2, 12.0), (4, 2.0 * PI)] {
        assert!(
            (closed[index]["length"].as_f64().unwrap() - length).abs() < 1e-9,
            "{}",
            closed[index]
        );
        assert_eq!(
            closed[index]["warnings"]
                .to_string()
                .contains("adds a line"),
            index == 1
        );
    }
    assert!((0..5).all(|index| closed[index]["closed"] == true) && closed[4]["type"] == "formula");
    let faired = desk.run("length in.json --fair 0.1 --format json");
    for (index, words) in ["type path", "type bezier", "on a polyline", "in the plane"]
        .into_iter()
        .enumerate()
    {
        assert!(
            faired.curves()[index]["warnings"]
                .to_string()
                .contains(words)
                && faired.err.contains(words)
        );
    }
    assert!(
        !desk
            .run("length in.json --fair 0")
            .err
            .contains("no effect")
    );
    assert_eq!(desk.run("length in.json --fair -1").status, 2);
}

#[test]
fn a_miscopied_offset_is_named_in_a_warning_and_in_json() {
    let desk = Desk::with(json!([]));
    let table = "x,y\n0,0\n10,1.81\n20,3.24\n30,4.29\n40,4.96\n50,5.52\n60,5.16\n70,4.69\n80,3.84\n90,2.61\n100,1\n";
    let words = "interpolate - --tolerance 0.001 --units m --to-units mm --format json";
    let run = desk.pipe(table, words);
    assert!(
        run.status == 0
            && run
                .err
                .contains("point 6 may be a typo: its neighbours suggest y = 5.25, not 5.52")
    );
    assert_eq!(
        run.curves()[0]["typos"],
        json!([{"point": 6, "given": [5e4, 5520.0], "suggested": [5e4, 5250.0]}])
    );
    for quiet in [
        desk.pipe(&table.replace("5.52", "5.25"), words),
        desk.pipe(table, &format!("{words} --fair 0.3")),
    ] {
        assert!(
            !quiet.err.contains("typo") && quiet.curves()[0]["typos"] == json!([]),
            "{}",
            quiet.err
        );
    }
}

#[test]
fn a_spline_has_degree_5_unless_asked_and_only_that_is_warned_of_in_dxf() {
    let desk = Desk::with(json!([]));
    let parabola = desk.run("example parabola").out;
    let run = |words: &str| {
        desk.pipe(
            &parabola,
            &format!("interpolate - --tolerance 0.001 --contour {words}"),
        )
    };
    for (flag, degree) in [("", 5), ("--degree 5", 5), ("--degree 3", 3)] {
        let json = run(&format!("spline {flag} --format json"));
        assert!(
            json.curves()[0]["contour"]["degree"] == degree && !json.err.contains("warning"),
            "{}",
            json.err
        );
        assert_eq!(
            run(&format!("spline {flag} --format dxf"))
                .err
                .contains("LibreCAD"),
            degree == 5
        );
    }
    assert!(
        !run("spline --lines-only --format dxf")
            .err
            .contains("LibreCAD")
    );
    assert!(
        run("arcs --degree 3")
            .err
            .contains("--degree has no effect")
            && run("spline --degree 4").status == 2
    );
}

#[test]
fn a_contour_says_how_many_extrema_it_adds() {
    let desk = Desk::with(json!([{"type": "series", "points": rough_ring()}]));
    for contour in ["arcs", "ellipses", "spline"] {
        let run = desk.run(&format!(
            "interpolate in.json --tolerance 0.0001 --contour {contour} --format json"
        ));
        let curve = &run.curves()[0];
        let [own, drawn] =
            [&curve["extrema"], &curve["contour"]["extrema"]].map(|count| count.as_u64().unwrap());
        let added = drawn.saturating_sub(own);
        assert!(
            own > 0 && curve["contour"]["added_extrema"] == added,
            "{contour}"
        );
        assert!(run.err.contains(&format!("({added} added)")), "{}", run.err);
    }
}

#[test]
fn every_job_warns_once_of_a_point_clicked_twice() {
    let desk = Desk::with(
        json!([{"type": "series", "points": [[0, 0], [10, 0], [20, 0], [20.001, 0.001], [30, 0], [40, 0]]}]),
    );
    let words = "point 4 almost repeats point 3";
    for job in [
        "length",
        "info",
        "divide -n 3",
        "flatten --tolerance 0.01",
        "interpolate --tolerance 0.01",
    ] {
        let run = desk.run(&format!("{job} in.json --format json"));
        assert!(
            run.status == 0 && run.err.matches(words).count() == 1,
            "{job}: {}",
            run.err
        );
        assert!(
            run.curves()[0]["warnings"].to_string().contains(words),
            "{job}"
        );
    }
    assert!(!desk.run("length in.json --polyline").err.contains(words));
}
