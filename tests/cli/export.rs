//! `export`, which takes its settings from the document.

use serde_json::json;

use super::Desk;

const DRAWING: &str = include_str!("../fixtures/v2/own-settings.json");

fn desk(tool: &str) -> Desk {
    let desk = Desk::with(json!([]));
    let tool = format!(r#""settings": {{"tool": "{tool}", "#);
    desk.put("in.json", &DRAWING.replace(r#""settings": {"#, &tool));
    desk
}

#[test]
fn each_curve_gets_what_its_own_command_would_give_and_a_table_says_what_it_lacks() {
    let desk = desk("divide");
    let run = desk.run("export in.json --format json");
    let alone = |words: &str| {
        let run = desk.run(&format!("divide in.json --format json {words}"));
        run.curves()[0].take()
    };
    let expected = json!([alone("--curve 1 -n 6"), alone("--curve 2 -n 9")]);
    assert_eq!((run.status, run.curves()), (0, expected));
    assert!(run.err.contains("1 hidden curve is left out") && run.err.contains("kept as drawn"));
    assert_eq!(desk.run("divide in.json -n 4").column("t").len(), 4 * 5);

    let none = desk.run("export in.json --curve 4");
    assert!(none.status == 1 && none.err.contains("nothing is left to export"));
}

#[test]
fn a_curve_kept_as_drawn_is_written_as_convert_and_arcs_write_it() {
    let desk = desk("divide");
    for (format, same) in [
        ("svg", "convert"),
        ("dxf", "convert"),
        ("gcode --feed 100", "flatten --arcs --tolerance 0.01"),
    ] {
        let [exported, expected] = ["export", same]
            .map(|command| desk.run(&format!("{command} in.json --curve 3 --format {format}")));
        assert_eq!((exported.status, exported.out), (0, expected.out));
    }
    for name in ["out.svg", "out.dxf"] {
        assert_eq!(desk.run(&format!("export in.json -o {name}")).status, 0);
        let lengths = |words: &str| {
            desk.run(&format!("length {words} --format csv"))
                .numbers("length")
        };
        let (outline, read) = (lengths("in.json --curve 3")[0], lengths(name));
        let whole = read
            .iter()
            .filter(|length| (*length - outline).abs() < 1e-6);
        assert!(whole.count() == 1 && read.len() >= 3, "{name}: {read:?}");
    }
}

#[test]
fn lines_and_arcs_share_one_table() {
    let run = desk("flatten").run("export in.json");
    let (names, pieces) = (run.column("name"), run.column("piece"));
    let has_arcs =
        |name: &str| (names.iter().zip(&pieces)).any(|row| row.0 == name && row.1 == "arc");
    assert!(has_arcs("plain") && !has_arcs("own"));
    assert_eq!(run.numbers("x").len(), names.len());
}

#[test]
fn every_curve_on_view_is_measured() {
    let run = desk("length").run("export in.json");
    assert_eq!(run.column("name"), ["own", "plain", "outline"]);
}
