//! Runs the program as a user or a script would.
#![cfg(test)]

use std::f64::consts::PI;
use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// A scratch folder to run the program in.
struct Desk(tempfile::TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    /// With `in.json`, which holds `curves`.
    fn with(curves: Value) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.put(
            "in.json",
            &json!({"version": 1, "units": "mm", "curves": curves}).to_string(),
        );
        desk
    }

    fn put(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn get(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_chordline"));
        command
            .args(words.split_whitespace())
            .current_dir(self.0.path());
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn pipe(&self, input: &str, words: &str) -> Run {
        let mut child = self.command(words).spawn().unwrap();
        // A command that refuses its arguments may end before it has read anything.
        if let Err(error) = child.stdin.take().unwrap().write_all(input.as_bytes()) {
            assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
        }
        let done = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: done.status.code().unwrap(),
            out: text(done.stdout),
            err: text(done.stderr),
        }
    }

    fn run(&self, words: &str) -> Run {
        self.pipe("", words)
    }
}

impl Run {
    fn curves(&self) -> Value {
        serde_json::from_str::<Value>(&self.out).expect(&self.err)["curves"].take()
    }

    fn column(&self, name: &str) -> Vec<String> {
        let mut table = csv::Reader::from_reader(self.out.as_bytes());
        let column = table
            .headers()
            .unwrap()
            .iter()
            .position(|header| header == name)
            .expect(&self.err);
        table
            .records()
            .map(|row| row.unwrap()[column].to_owned())
            .collect()
    }

    fn numbers(&self, name: &str) -> Vec<f64> {
        self.column(name)
            .iter()
            .map(|cell| cell.parse().unwrap())
            .collect()
    }
}

fn line() -> Value {
    json!({"type": "bezier", "name": "rail", "points": [[0, 0], [30, 40]]})
}

fn dot() -> Value {
    json!({"type": "bezier", "name": "dot", "points": [[5, 5], [5, 5]]})
}

#[test]
fn a_piped_circle_divides_into_a_regular_heptagon_in_both_formats() {
    let desk = Desk::with(json!([]));
    let circle = desk.run("example circle").out;
    let table = desk.pipe(&circle, "divide - -n 7");
    assert!(
        table
            .out
            .starts_with("curve,name,solution,chord,point,t,x,y\n"),
        "{}",
        table.err
    );
    assert!(
        table.err.starts_with("circle: 7 chords of 8.67767 mm") && table.err.lines().count() == 1
    );
    let points: Vec<_> = table
        .numbers("x")
        .into_iter()
        .zip(table.numbers("y"))
        .collect();
    assert_eq!(points.len(), 8);
    for (index, (x, y)) in points.iter().enumerate() {
        let angle = 2.0 * PI * index as f64 / 7.0;
        assert!((x - 10.0 * angle.cos()).hypot(y - 10.0 * angle.sin()) < 1e-8);
    }
    let solution = &desk.pipe(&circle, "divide - -n 7 --format json").curves()[0]["solutions"][0];
    assert_eq!(solution["points"], json!(points));
    assert!(
        (solution["deviation"].as_f64().unwrap() - 10.0 * (1.0 - (PI / 7.0).cos())).abs() < 1e-6
    );
}

#[test]
fn a_piped_drawing_is_known_by_its_content() {
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg"><rect width="30" height="10"/></svg>"#;
    let curve = &Desk::with(json!([]))
        .pipe(drawing, "info - --format json")
        .curves()[0];
    assert_eq!(curve["closed"], true);
    assert!((curve["length"].as_f64().unwrap() - 80.0).abs() < 1e-9);
}

#[test]
fn every_listed_example_can_be_divided() {
    let desk = Desk::with(json!([]));
    let list = desk.run("example").out;
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/examples");
    let files = std::fs::read_dir(folder).unwrap();
    assert_eq!(list.lines().count(), files.count());
    for name in list.lines().filter_map(|line| line.split(' ').next()) {
        let document = desk.run(&format!("example {name}")).out;
        let run = desk.pipe(&document, "divide - -n 40 --curve 1");
        assert_eq!(
            (run.status, run.column("name")),
            (0, vec![name.to_owned(); 41])
        );
    }
}

#[test]
fn only_curves_in_space_bring_a_third_coordinate() {
    let desk = Desk::with(
        json!([line(), {"type": "formula", "x": "t", "y": "0", "z": "2*t", "range": [0, 1]}]),
    );
    assert_eq!(
        desk.run("divide in.json -n 1").numbers("z"),
        [0.0, 0.0, 0.0, 2.0]
    );
    assert!(
        desk.run("divide in.json -n 1 --curve 1")
            .out
            .contains(",x,y\n")
    );
    let curves = desk.run("info in.json --format json").curves();
    assert_eq!(curves[0]["bounds"], json!([[0.0, 0.0], [30.0, 40.0]]));
    assert_eq!(curves[1]["bounds"][1], json!([1.0, 0.0, 2.0]));
    assert_eq!(
        desk.run("info in.json --format csv").column("x"),
        ["0.0", "30.0", ""]
    );
}

#[test]
fn info_prints_a_table() {
    assert_eq!(
        Desk::with(json!([line()])).run("info in.json").out,
        "curve  name  type    closed  points  length (mm)  min (mm)  max (mm)\n\
         1      rail  bezier  no      2       50           0, 0      30, 40\n"
    );
}

#[test]
fn the_format_comes_from_the_option_then_the_extension() {
    let desk = Desk::with(json!([line()]));
    for (words, file, start) in [
        ("", "a.JSON", "{"),
        ("", "b.txt", "curve,"),
        ("--format csv", "c.json", "curve,"),
    ] {
        let run = desk.run(&format!("divide in.json -n 2 -o {file} {words}"));
        assert!(
            run.status == 0 && run.out.is_empty() && desk.get(file).starts_with(start),
            "{file}: {}",
            run.err
        );
    }
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    for (name, cell) in [
        ("=1+1", "'=1+1"),
        (" @a", " '@a"),
        ("a;-b", "a;'-b"),
        ("a-1, \"b\"\nc", "a-1, \"b\" c"),
    ] {
        let mut curve = line();
        curve["name"] = name.into();
        let desk = Desk::with(json!([curve]));
        assert_eq!(desk.run("divide in.json -n 1").column("name"), [cell; 2]);
        assert_eq!(
            desk.run("info in.json --format json").curves()[0]["name"],
            name
        );
    }
}

#[test]
fn one_failing_curve_does_not_hold_back_the_others() {
    let desk = Desk::with(json!([dot(), line(), dot()]));
    let run = desk.run("divide in.json -n 5 --format json");
    assert_eq!(run.status, 1);
    assert!(
        run.err
            .starts_with("error: in.json, curve 1 (\"dot\") and 1 more: "),
        "{}",
        run.err
    );
    assert!(
        run.err.contains("1 of 3 curves: 5 chords of 10 mm"),
        "{}",
        run.err
    );
    assert!(
        run.curves()[0]["error"]
            .as_str()
            .unwrap()
            .contains("length")
    );
    assert_eq!(desk.run("divide in.json -n 1").column("curve"), ["2", "2"]);
    assert_eq!(desk.run("divide in.json -n 1 --curve 2").status, 0);
}

#[test]
fn bad_input_gets_one_line_and_leaves_files_alone() {
    let desk = Desk::with(json!([line(), dot()]));
    desk.put("empty.svg", "");
    desk.put("cut.json", &desk.get("in.json")[..40]);
    desk.put("newer.json", r#"{"version": 7}"#);
    desk.put("none.json", r#"{"version": 1, "curves": []}"#);
    desk.put("out.csv", "earlier work");
    for (words, status, cause) in [
        ("absent.svg -n 3", 1, "absent.svg: "),
        ("empty.svg -n 3", 1, "empty"),
        ("cut.json -n 3", 1, "cut.json, line 1: the file is cut off"),
        ("newer.json -n 3", 1, "version 7"),
        ("none.json -n 3", 1, "no curves"),
        ("in.json -n 3 --curve 2", 1, "length"),
        ("in.json -n 1000000000 --curve 1", 1, "limit"),
        ("in.json -n 3 --curve 3", 2, "only 2 curves"),
        ("in.json -n 0", 2, "1 or more"),
        ("in.json -n -3", 2, "1 or more"),
        ("out.csv -n 3", 2, "is the input"),
    ] {
        let run = desk.run(&format!("divide {words} -o out.csv"));
        assert!(
            run.err.contains(cause) && run.err.lines().count() == 1,
            "{words}: {}",
            run.err
        );
        assert_eq!(
            (run.status, desk.get("out.csv").as_str()),
            (status, "earlier work"),
            "{words}"
        );
    }
    assert!(
        desk.run("divide in.json -n 3 -o absent/out.csv")
            .err
            .contains("no folder absent")
    );
}

#[test]
fn a_misspelt_command_gets_a_suggestion() {
    let run = Desk::with(json!([])).run("divde in.json -n 3");
    assert!(
        run.status == 2 && run.err.contains("'divide'"),
        "{}",
        run.err
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::with(json!([line()]));
    for format in ["csv", "json"] {
        let mut child = desk
            .command(&format!("divide in.json -n 20000 --format {format}"))
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let done = child.wait_with_output().unwrap();
        assert!(done.status.success() && done.stderr.is_empty(), "{done:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn dev_stdout_is_written_to_rather_than_replaced() {
    let desk = Desk::with(json!([line()]));
    let words = "divide in.json -n 1 -o /dev/stdout";
    let table = desk.run(words);
    assert_eq!(table.numbers("x"), [0.0, 30.0]);
    desk.put("log", "earlier\n");
    let log = fs::File::options()
        .append(true)
        .open(desk.0.path().join("log"))
        .unwrap();
    assert!(
        desk.command(words)
            .stdout(log)
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(desk.get("log"), format!("earlier\n{}", table.out));
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn with_no_display_the_program_shows_a_command_that_needs_none() {
    let run = Desk::with(json!([line()])).run("in.json");
    assert!(
        run.status == 1 && run.err.contains("chordline divide"),
        "{}",
        run.err
    );
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let desk = Desk::with(json!([]));
    for words in [
        "--help",
        "help",
        "divide --help",
        "info -h",
        "help example",
        "completions -h",
    ] {
        let run = desk.run(words);
        assert!(run.status == 0 && run.out.contains("Examples:"), "{words}");
    }
    assert!(desk.run("completions bash").out.contains("--curve"));
}

fn example(name: &str) -> Desk {
    let desk = Desk::with(json!([]));
    desk.put("in.json", &desk.run(&format!("example {name}")).out);
    desk
}

#[test]
fn flatten_gives_a_circle_the_regular_polygon_for_a_tolerance_or_a_count() {
    let desk = Desk::with(
        json!([{"type": "formula", "x": "10*cos(t)", "y": "10*sin(t)", "range": [0, 2.0 * PI]}]),
    );
    let sagitta = 10.0 * (1.0 - (PI / 23.0).cos());
    for words in ["--tolerance 0.1", "--segments 23"] {
        let run = desk.run(&format!("flatten in.json {words}"));
        let errors = run.numbers("error");
        assert_eq!((errors.len(), errors[0]), (24, 0.0));
        assert!(
            errors[1..]
                .iter()
                .all(|error| (error - sagitta).abs() < 1e-3),
            "{errors:?}"
        );
        assert!(run.err.contains("23 segments"), "{}", run.err);
    }
}

#[test]
fn flatten_warns_when_the_published_method_passes_the_tolerance() {
    let run = example("snail")
        .run("flatten in.json --tolerance 0.01 --method linear --samples 28 --format json");
    let curve = &run.curves()[0];
    assert_eq!((run.status, &curve["samples"]), (0, &json!(28)));
    assert!((curve["statistics"]["max"].as_f64().unwrap() - 1.031872).abs() < 5e-5);
    assert!(run.err.contains("over the tolerance"), "{}", run.err);
}

#[test]
fn flatten_refuses_a_bad_tolerance_with_one_that_would_do_and_options_that_do_not_apply() {
    let desk = Desk::with(json!([line()]));
    for tolerance in ["0", "-1e-3", "1e-300"] {
        let run = desk.run(&format!("flatten in.json --tolerance {tolerance}"));
        let least = run
            .err
            .split("at least ")
            .nth(1)
            .expect(&run.err)
            .split(':')
            .next()
            .unwrap();
        assert_eq!(
            (
                run.status,
                desk.run(&format!("flatten in.json --tolerance {least}"))
                    .status
            ),
            (1, 0)
        );
    }
    for words in ["--segments 3", "--samples 9", "--method lrbs --delta 1"] {
        assert_eq!(
            desk.run(&format!("flatten in.json --tolerance 1 {words}"))
                .status,
            2,
            "{words}"
        );
    }
    assert!(
        desk.run("flatten in.json --tolerance 1 --method lrbs --samples 999999999")
            .err
            .contains("limit")
    );
}

#[test]
fn study_has_a_row_for_each_count_with_the_chord_of_a_line() {
    let run = Desk::with(json!([line()])).run("study in.json --chords 4..6 --tolerance 1e-6");
    assert_eq!(run.numbers("n"), [4.0, 5.0, 6.0]);
    assert!(
        run.numbers("chord")
            .iter()
            .zip([4.0, 5.0, 6.0])
            .all(|(chord, n)| (chord - 50.0 / n).abs() < 1e-5)
    );
}

#[test]
fn the_trees_of_a_line_are_two_chains_that_leave_the_rest_as_residual() {
    let curve = &Desk::with(json!([line()]))
        .run("trees in.json -n 5 --radius 8 --format json")
        .curves()[0];
    assert_eq!(curve["branches"], json!([1, 1]));
    assert!(
        (curve["residual"].as_f64().unwrap().abs() - 10.0).abs() < 1e-9,
        "{curve}"
    );
}

#[test]
fn divide_all_lists_several_partitions_with_the_longest_chord_first() {
    let desk = example("wavy");
    let (all, one) = (
        desk.run("divide in.json -n 3 --all"),
        desk.run("divide in.json -n 3"),
    );
    let chords: Vec<f64> = all.numbers("chord").into_iter().step_by(4).collect();
    assert!(
        chords.len() > 1 && chords.is_sorted_by(|a, b| a > b),
        "{chords:?}"
    );
    assert_eq!(one.numbers("chord"), [chords[0]; 4]);
}

#[test]
fn interpolate_obeys_marks_and_names_what_it_cannot_take() {
    let arch = json!({"type": "series", "points": [[5, 0], [4, 3], [0, 5], [-4, 3], [-5, 0]]});
    let desk = Desk::with(json!([arch, line()]));
    let run = desk.run("interpolate in.json --tolerance 1e-6 --contour arcs --format json");
    assert!(
        run.status == 1 && run.err.contains("only a series"),
        "{}",
        run.err
    );
    let pieces = run.curves()[0]["contour"]["pieces"].take();
    assert_eq!(pieces.as_array().unwrap().len(), 1);
    assert!((pieces[0]["sweep"].as_f64().unwrap() - PI).abs() < 1e-9);

    let marked =
        desk.run("interpolate in.json --curve 1 --tolerance 1e-3 --corner 3 --tangent 1:80");
    assert!((marked.numbers("angle")[0].to_degrees() - 80.0).abs() < 1e-9);
    assert_eq!(
        marked
            .column("given")
            .iter()
            .filter(|given| *given == "true")
            .count(),
        6
    );
    assert_eq!(
        desk.run("interpolate in.json --tolerance 1e-3 --corner 3 --smooth 3")
            .status,
        2
    );

    let length = |flag| {
        desk.run(&format!("length in.json --curve 1 --format csv {flag}"))
            .numbers("length")[0]
    };
    assert!((length("") - 5.0 * PI).abs() < 1e-9);
    assert!((length("--polyline") - 2.0 * (10f64.sqrt() + 20f64.sqrt())).abs() < 1e-9);
}

#[test]
fn the_options_for_writing_reach_the_file_and_a_refusal_leaves_it_alone() {
    let desk = Desk::with(json!([line()]));
    let run = desk.run("divide in.json -n 2 -o out.tsv --decimal comma --to-units cm --details");
    let table = desk.get("out.tsv");
    assert!(
        run.err.contains("2.5 cm")
            && table.contains("\tturn_degrees\t")
            && table.ends_with("\t\t3,0\t4,0\n")
    );
    for (words, status, cause) in [
        (
            "divide in.json -n 2 --decimal comma --separator comma",
            2,
            "both",
        ),
        ("divide in.json -n 2 --format gcode", 2, "--feed"),
        ("length in.json --format svg", 2, "CSV or JSON"),
    ] {
        let run = desk.run(&format!("{words} -o out.tsv"));
        assert!(
            run.status == status && run.err.contains(cause) && desk.get("out.tsv") == table,
            "{}",
            run.err
        );
    }
}

#[path = "cli/arcs.rs"]
mod arcs;
#[path = "cli/export.rs"]
mod export;
#[path = "cli/offset.rs"]
mod offset;
#[path = "cli/output.rs"]
mod output;
#[path = "cli/series.rs"]
mod series;
#[path = "cli/tune.rs"]
mod tune;
