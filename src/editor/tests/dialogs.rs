//! Importing, exporting and the clipboard.

use std::fs;

use eframe::egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Role};
use egui_kittest::kittest::Queryable;

use super::dividing::partition;
use super::files::drop_file;
use super::harness::Editor;
use crate::document::examples;

const LOG: &str = "time;east;north\n0;1,5;2\n1;2,5;4\n2;4,5;5\n";
const PIECES: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">
    <path d="M0 0 L30 0"/> <path d="M30 0 Q40 20 30 40"/> <path d="M0 40 L30 40"/></svg>"#;

fn points(editor: &Editor, curve: usize) -> Vec<[f64; 2]> {
    editor.document().curves[curve]
        .points()
        .iter()
        .map(|point| [point[0], point[1]])
        .collect()
}

fn paste(editor: &mut Editor, text: &str) {
    editor.harness.event(Event::Paste(text.to_owned()));
    editor.settle();
}

pub(super) fn launch_with(name: &str, text: &str) -> Editor {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    Editor::launch_with(Some(folder.path().join(name)))
}

/// Runs frames until something goes to the clipboard.
pub(super) fn copied(editor: &mut Editor) -> String {
    for _ in 0..20_000 {
        editor.harness.step();
        if let Some(OutputCommand::CopyText(text)) =
            editor.harness.output().platform_output.commands.first()
        {
            return text.clone();
        }
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    panic!("nothing was copied");
}

/// Accepts the open export dialog by Enter, and returns the file's text.
pub(super) fn exported(editor: &mut Editor, name: &str) -> String {
    editor.press(Modifiers::NONE, Key::Enter);
    editor.choose(&editor.path(name));
    fs::read_to_string(editor.path(name)).unwrap()
}

#[test]
fn a_dropped_table_opens_with_the_columns_and_the_unit_that_are_chosen() {
    let mut editor = Editor::launch();
    drop_file(&mut editor, "log.csv", LOG);
    assert!(editor.shows("2,5") && editor.shows("1 curve through 3 points"));
    editor.pick("Column for x", "east");
    editor.pick("Column for y", "north");
    editor.pick("Unit", "cm");
    editor.click("Open");
    assert_eq!(points(&editor, 0), [[1.5, 2.0], [2.5, 4.0], [4.5, 5.0]]);
    assert_eq!(editor.app().state.unit(), "cm");
    assert!(editor.app().files.warnings.is_empty());
}

#[test]
fn escape_closes_a_dialog_and_changes_nothing() {
    let mut editor = Editor::launch();
    drop_file(&mut editor, "log.csv", LOG);
    editor.press(Modifiers::NONE, Key::Escape);
    editor.click("Export…");
    assert!(editor.shows("Export the result"));
    editor.press(Modifiers::NONE, Key::Escape);
    assert!(!editor.app().files.is_asking());
    assert_eq!(editor.document(), &examples::get("wavy").unwrap());
}

#[test]
fn a_table_given_as_an_argument_asks_only_if_it_is_ambiguous() {
    let editor = launch_with("rib.csv", "A rib\nx,y\n0,0\n1,2\n3,3\n");
    assert_eq!(points(&editor, 0).len(), 3);
    assert!(editor.shows("left out") && !editor.app().files.is_asking());

    let mut editor = launch_with("rib.tsv", "x\ty\n1,000\t2,000\n3,500\t4,250\n");
    assert!(editor.shows("choose the decimal mark"));
    editor.press(Modifiers::NONE, Key::Enter);
    assert!(editor.document().curves.is_empty());
    editor.pick("Decimal mark", "Comma");
    editor.press(Modifiers::NONE, Key::Enter);
    assert_eq!(points(&editor, 0), [[1.0, 2.0], [3.5, 4.25]]);
}

#[test]
fn pieces_that_touch_are_joined_on_opening_or_from_the_menu() {
    let mut editor = Editor::launch();
    drop_file(&mut editor, "pieces.svg", PIECES);
    assert!(editor.shows("3 curves, which can be joined into 1 curve"));
    editor.click("Join those that touch");
    editor.click("Open");
    assert_eq!(editor.document().curves.len(), 1);

    let mut later = launch_with("pieces.svg", PIECES);
    later.menu(&["Edit", "Join touching curves"]);
    let joined = [&later, &editor].map(|editor| &editor.document().curves[0].definition);
    assert_eq!((later.document().curves.len(), joined[0]), (1, joined[1]));
    later.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(later.document().curves.len(), 3);
}

#[test]
fn an_import_converts_points_and_formulas_to_the_unit_of_the_document() {
    let mut editor = Editor::launch();
    editor.menu(&["Edit", "Unit of length", "mm"]);
    let text = r#"{"version": 1, "units": "in", "curves": [{"type": "bezier", "points": [[0, 0], [1, 2]]},
        {"type": "formula", "x": "t + 1", "y": "0", "range": [0, 2]}]}"#;
    fs::write(editor.path("inches.json"), text).unwrap();
    editor.menu(&["File", "Import"]);
    editor.choose(&editor.path("inches.json"));
    assert_eq!(points(&editor, 1), [[0.0, 0.0], [25.4, 50.8]]);
    assert!((editor.app().state.curve(2).unwrap().point(2.0)[0] - 76.2).abs() < 1e-9);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document().curves.len(), 1);
}

#[test]
fn the_preview_shows_the_lines_that_are_written() {
    let mut editor = launch_with("pieces.svg", PIECES);
    editor.click("Export…");
    editor.pick("Curves", "The selected curve");
    editor.pick("Decimal mark", "Comma");
    editor.pick("Convert to", "m");
    editor.press(Modifiers::NONE, Key::Escape);
    editor.click("Export…");
    let text = exported(&mut editor, "points.csv");
    assert_eq!(
        text.lines().count(),
        2 + editor.document().settings.divide.count
    );
    assert!(text.contains(";0,03;"), "{text}");
    editor.click("Export…");
    let text = text.strip_prefix('\u{feff}').unwrap();
    assert!(text.lines().all(|line| editor.shows(line)));
}

#[test]
fn a_long_export_is_previewed_in_part_and_written_whole() {
    let mut editor = Editor::launch();
    editor.type_into("Chords", "5000");
    editor.settle();
    editor.click("Export…");
    assert!(editor.shows("the first lines are shown"));
    assert_eq!(exported(&mut editor, "long.csv").lines().count(), 5002);
}

#[test]
fn the_curves_themselves_are_exported_with_cubics_for_a_high_degree() {
    let text = r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0], [1, 5], [4, -3], [6, 6], [9, 1]]},
        {"type": "bezier", "hidden": true, "points": [[0, 0], [1, 2]]}]}"#;
    let mut editor = launch_with("quartic.json", text);
    editor.menu(&["File", "Export curves"]);
    editor.pick("Format", "DXF");
    assert!(editor.shows("1 hidden curve is left out") && !editor.shows("LibreCAD"));
    let dxf = exported(&mut editor, "curves.dxf");
    assert!(dxf.contains("SPLINE") && dxf.contains(" 71\n3\n") && !dxf.contains("AcDbLine\n"));
}

#[test]
fn a_program_from_the_editor_cuts_holes_first_and_tells_of_the_controller() {
    let plate = r#"<svg xmlns="http://www.w3.org/2000/svg" width="60mm" height="40mm" viewBox="0 0 60 40">
        <circle cx="30" cy="20" r="18"/><circle cx="30" cy="20" r="3"/></svg>"#;
    let mut editor = launch_with("plate.svg", plate);
    editor.click("Export…");
    editor.pick("Format", "G-code");
    assert!(editor.shows("G54") && editor.shows("G61") && !editor.shows("$32"));
    editor.type_into("Feed", "300");
    editor.settle();
    editor.choose(&editor.path("plate.nc"));
    let program = fs::read_to_string(editor.path("plate.nc")).unwrap();
    assert!(program.find("(Curve 2").unwrap() < program.find("(Curve 1").unwrap());
}

#[test]
fn g_code_waits_for_a_unit_and_a_feed() {
    let mut editor = launch_with("bare.csv", "0,0\n10,20\n30,30\n");
    editor.click("Export…");
    editor.pick("Format", "G-code");
    assert!(editor.shows("Nothing can be written") && !editor.shows("--"));
    editor.pick("Drawn in", "in");
    editor.type_into("Feed", "fast");
    editor.settle();
    assert!(editor.shows("Feed: Not a number"));
    editor.type_into("Feed", "37");
    editor.settle();
    editor.choose(&editor.path("cut.nc"));
    let program = fs::read_to_string(editor.path("cut.nc")).unwrap();
    assert!(
        program.contains("G20") && program.contains("F37"),
        "{program}"
    );
}

#[test]
fn cells_path_data_drawings_and_documents_paste_as_one_step_each() {
    let mut editor = Editor::launch();
    let document = examples::text("arch").unwrap();
    let texts = [
        "0\t0\n1,5\t2\n3\t1\n",
        "d=\"M0 0 C1 2 3 2 4 0\"",
        "<circle r=\"2\"/>",
        PIECES,
        document,
    ];
    for (text, added) in texts.into_iter().zip([1, 1, 1, 3, 1]) {
        paste(&mut editor, text);
        assert_eq!(
            (editor.document().curves.len(), editor.app().state.current),
            (1 + added, Some(1)),
            "{text}"
        );
        editor.press(Modifiers::COMMAND, Key::Z);
        assert!(!editor.app().state.is_dirty());
    }
}

#[test]
fn a_paste_of_prose_or_into_a_field_makes_no_curve() {
    let mut editor = Editor::launch();
    paste(&mut editor, "Meet me at noon");
    assert!(editor.shows("Clipboard: "));
    editor.click("Rename");
    paste(&mut editor, "M0 0 L1 1");
    assert_eq!(editor.document().curves.len(), 1);
}

#[test]
fn copied_points_paste_back_exactly() {
    let mut editor = Editor::launch();
    editor.app_mut().state.selected = [1, 2, 3].into();
    editor.harness.event(Event::Copy);
    let cells = copied(&mut editor);
    paste(&mut editor, &cells);
    assert_eq!(points(&editor, 1), points(&editor, 0)[1..4]);
}

#[test]
fn the_copied_result_is_the_partition_on_screen() {
    let mut editor = Editor::launch();
    let expected: Vec<_> = partition(&editor)
        .1
        .iter()
        .map(|point| [point[0], point[1]])
        .collect();
    editor.menu(&["Edit"]);
    editor
        .harness
        .get_by_label_contains("Copy result points")
        .click();
    let cells = copied(&mut editor);
    assert!(cells.lines().all(|row| row.contains('\t')));
    paste(&mut editor, &cells);
    assert_eq!(points(&editor, 1), expected);
}

#[test]
fn a_list_opens_above_its_dialog_however_quickly_it_is_tapped() {
    let mut editor = Editor::launch();
    for format in ["SVG", "DXF"] {
        editor.click("Export…");
        let pos = editor
            .harness
            .get_by_role_and_label(Role::ComboBox, "Format")
            .rect()
            .center();
        editor.harness.hover_at(pos);
        editor.settle();
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        let tap = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        });
        editor.harness.input_mut().events.extend(tap);
        editor.settle();
        editor.menu(&[format]);
        assert!(
            editor.shows(&format!("1 curve as {format}")) && editor.shows("Picture of the curves")
        );
        editor.press(Modifiers::NONE, Key::Escape);
    }
}

#[test]
fn an_imported_table_is_named_after_its_file() {
    let mut editor = Editor::launch();
    fs::write(editor.path("keel.csv"), "0,0\n10,20\n30,30\n").unwrap();
    editor.menu(&["File", "Import"]);
    editor.choose(&editor.path("keel.csv"));
    editor.click("Import");
    assert_eq!(editor.document().curves[1].name, "keel");
}
