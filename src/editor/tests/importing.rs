//! What the import dialog shows and offers for real files.

use super::files::drop_file;
use super::harness::Editor;

fn svg(root: &str, shapes: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {root}>{shapes}</svg>"#)
}

#[test]
fn a_drawing_in_pixels_shows_its_size_and_takes_another_number_to_the_inch() {
    let mut editor = Editor::launch();
    let shapes = r#"<rect width="48" height="48" fill="none"/><rect width="24" height="12"/>"#;
    drop_file(
        &mut editor,
        "icon.svg",
        &svg(r#"width="384" viewBox="0 0 48 48""#, shapes),
    );
    assert!(editor.shows("50.8 × 25.4 mm") && editor.shows("2 curves (1 hidden)"));
    editor.pick("Pixels per inch", "72");
    assert!(editor.shows("67.733 × 33.867 mm"));
    editor.click("Open");
    let document = editor.document();
    assert_eq!(document.units.as_deref(), Some("px"));
    assert_eq!(document.page.unwrap().pixels_per_inch, Some(72.0));
    assert!(document.curves[0].hidden && !document.curves[1].hidden);
}

#[test]
fn a_wrong_unit_is_corrected_and_no_number_changes() {
    let mut editor = Editor::launch();
    let text = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n\
        0\nCIRCLE\n10\n0\n20\n0\n40\n50\n0\nENDSEC\n0\nEOF\n";
    drop_file(&mut editor, "DISC.DXF", text);
    assert!(editor.shows("100 × 100 m"));
    editor.pick("Unit", "mm");
    assert!(editor.shows("100 × 100 mm"));
    editor.click("Open");
    assert_eq!(editor.app().state.unit(), "mm");
    assert_eq!(editor.document().curves[0].points()[0][0], 50.0);
}

#[test]
fn one_click_closes_the_gap_in_an_outline() {
    let mut editor = Editor::launch();
    let shapes = r#"<path d="M0 0 H80 V40"/><path d="M80 40 H0 V0.025"/>"#;
    drop_file(
        &mut editor,
        "plate.svg",
        &svg(r#"width="80mm" viewBox="0 0 80 40""#, shapes),
    );
    editor.click("Close gaps to 0.03 mm");
    editor.click("Open");
    assert_eq!(editor.document().curves.len(), 1);
    assert!(editor.app().state.curve(0).unwrap().is_closed());
}

#[test]
fn a_workbook_opens_at_the_chosen_sheet_and_splits_at_empty_rows() {
    let cell = |value: &i32| {
        format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#)
    };
    let sheet = |name: &str, rows: &[&[i32]]| {
        let row = |row: &&[i32]| {
            format!(
                "<table:table-row>{}</table:table-row>",
                row.iter().map(cell).collect::<String>()
            )
        };
        format!(
            r#"<table:table table:name="{name}">{}</table:table>"#,
            rows.iter().map(row).collect::<String>()
        )
    };
    let text = format!(
        r#"<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
        xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
        <office:body><office:spreadsheet>{}{}</office:spreadsheet></office:body></office:document>"#,
        sheet("Keel", &[&[0, 0], &[5, 1], &[9, 3]]),
        sheet("Ribs", &[&[0, 0], &[1, 1], &[2, 4], &[], &[3, 9], &[4, 16]]),
    );
    let mut editor = Editor::launch();
    drop_file(&mut editor, "boat.fods", &text);
    assert!(editor.shows("1 curve through 3 points"));
    editor.pick("Sheet", "Ribs");
    assert!(editor.shows("1 curve through 5 points"));
    editor.pick("Empty rows", "Start a new curve");
    editor.click("Open");
    assert_eq!(editor.document().curves.len(), 2);
}

#[test]
fn pixels_come_into_a_document_in_millimetres_at_their_true_size() {
    let mut editor = Editor::launch();
    editor.menu(&["Edit", "Unit of length", "mm"]);
    let text = svg(
        r#"width="384" viewBox="0 0 24 24""#,
        r#"<path d="M0 9H24" stroke="red"/>"#,
    );
    std::fs::write(editor.path("icon.svg"), text).unwrap();
    editor.menu(&["File", "Import"]);
    editor.choose(&editor.path("icon.svg"));
    editor.click("Import");
    assert!((editor.app().state.curve(1).unwrap().length() - 101.6).abs() < 1e-9);
}
