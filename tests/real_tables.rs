//! Tables as people save them: workbooks, blocks between empty rows, degrees and times, and files of other formats.

use std::io::{Cursor, Write};

use chordline::files::{BlankRows, Drawing, ReadOptions};
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

type Curve = Vec<[f64; 2]>;

const TABLE: &str = "x|y\n0|0.5\n3|4\n6.25|0";
const POINTS: [[f64; 2]; 3] = [[0.0, 0.5], [3.0, 4.0], [6.25, 0.0]];

fn zip(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name.as_ref(), SimpleFileOptions::default())
            .expect("a part");
        archive.write_all(content.as_ref()).expect("its content");
    }
    archive.finish().expect("an archive").into_inner()
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content).expect("the content");
    encoder.finish().expect("the file")
}

/// A workbook from each sheet's name and XML. A name that starts with `_` is hidden.
fn xlsx_of(sheets: &[(&str, String)]) -> Vec<u8> {
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{schema}/{kind}" Target="{target}"/>"#)
    };
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, xml)) in (1..).zip(sheets) {
        let state = if name.starts_with('_') {
            "hidden"
        } else {
            "visible"
        };
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" state="{state}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/sheet{id}.xml"));
        parts.push((
            format!("xl/worksheets/sheet{id}.xml"),
            format!("<worksheet>{xml}</worksheet>"),
        ));
    }
    let root = link(1, "officeDocument", "xl/workbook.xml");
    parts.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{links}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{schema}"><sheets>{list}</sheets></workbook>"#),
        ),
    ]);
    zip(&parts)
}

/// Rows of cells between `|`, in a format's markup. A cell that starts with `'` is text.
fn markup(table: &str, row: &str, cell: impl Fn(&str, bool) -> String) -> String {
    let cell = |text: &str| cell(text.trim_start_matches('\''), text.parse::<f64>().is_ok());
    let line = |line: &str| {
        format!(
            "<{row}>{}</{row}>",
            line.split('|').map(cell).collect::<String>()
        )
    };
    table.split('\n').map(line).collect()
}

fn sheet_data(table: &str) -> String {
    let rows = markup(table, "row", |text, number| match (text, number) {
        ("", _) => "<c/>".into(),
        (_, true) => format!("<c><v>{text}</v></c>"),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    });
    format!("<sheetData>{rows}</sheetData>")
}

fn ods_of(sheets: &[(&str, String)]) -> Vec<u8> {
    let sheet = |(name, rows): &(&str, String)| {
        let style = if name.starts_with('_') {
            "hidden"
        } else {
            "shown"
        };
        format!(
            r#"<table:table table:name="{name}" table:style-name="{style}">{rows}</table:table>"#
        )
    };
    let content = format!(
        r#"<office:document-content><style:style style:name="hidden"><style:table-properties table:display="false"/>
        </style:style><office:spreadsheet>{}</office:spreadsheet></office:document-content>"#,
        sheets.iter().map(sheet).collect::<String>()
    );
    zip(&[("META-INF/manifest.xml", ""), ("content.xml", &content)])
}

fn ods_rows(table: &str) -> String {
    markup(table, "table:table-row", |text, number| {
        match (text, number) {
            ("", _) => "<table:table-cell/>".into(),
            (_, true) => {
                format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#)
            }
            _ => format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>"),
        }
    })
}

fn workbooks(sheets: &[(&str, &str)]) -> [Vec<u8>; 2] {
    let each = |markup: fn(&str) -> String| -> Vec<_> {
        sheets
            .iter()
            .map(|&(name, table)| (name, markup(table)))
            .collect()
    };
    [xlsx_of(&each(sheet_data)), ods_of(&each(ods_rows))]
}

fn read_with(content: impl AsRef<[u8]>, choose: impl Fn(&mut ReadOptions)) -> Drawing {
    let mut options = ReadOptions::default();
    choose(&mut options);
    Drawing::parse(content, &options).expect("a sound file")
}

fn read(content: impl AsRef<[u8]>) -> Drawing {
    read_with(content, |_| {})
}

fn curves(drawing: &Drawing) -> Vec<Curve> {
    let points = drawing.curves.iter().map(|curve| &curve.points);
    points
        .map(|points| points.iter().map(|point| [point[0], point[1]]).collect())
        .collect()
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, cause: &str) {
    let message = Drawing::parse(content, &ReadOptions::default())
        .expect_err(cause)
        .to_string();
    assert!(message.contains(cause), "{message}");
}

#[track_caller]
fn assert_warns(drawing: &Drawing, words: &str) {
    assert!(
        drawing.warnings.join("\n").contains(words),
        "{:?}",
        drawing.warnings
    );
}

#[test]
fn a_table_gives_the_same_curves_as_text_and_in_either_workbook() {
    let mut random = fastrand::Rng::with_seed(15);
    for _ in 0..60 {
        let margin = "|".repeat(random.usize(..3));
        let mut table = format!("{}{margin}x|y\n", "\n".repeat(random.usize(..3)));
        let mut expected = Vec::new();
        for _ in 0..random.usize(1..4) {
            let scale = 10_f64.powi(random.i32(-9..9));
            let points: Curve = (0..random.usize(3..9))
                .map(|_| [0; 2].map(|_| (random.f64() - 0.5) * scale))
                .collect();
            table.extend(points.iter().map(|[x, y]| format!("{margin}{x}|{y}\n")));
            table += "\n";
            expected.push(points);
        }
        let [xlsx, ods] = workbooks(&[("Points", &table)]);
        for file in [table.replace('|', ",").into_bytes(), xlsx, ods] {
            let drawing = read_with(file, |options| options.blank_rows = Some(BlankRows::Split));
            assert_eq!(curves(&drawing), expected, "{table}");
        }
    }
}

#[test]
fn a_sheet_may_have_titles_totals_and_numbers_as_text() {
    for table in [
        "x|y\n'0|'0.5\n3|' 4\n6.25|0",
        "x|y\n0|'0,5\n3|4\n6.25|0",
        "Frame; \"A\"\n\n||y|note|x\n||0.5|a;b|0\n||4||3\n||0|(c)|6.25",
        "\n|Name|x|y\n|a|0|0.5\n|b|3|4\n|c|6.25|0\n|Total|9.25|4.5",
    ] {
        for file in workbooks(&[("Frame", table)]) {
            assert_eq!(curves(&read(file)), [POINTS], "{table}");
        }
    }
}

#[test]
fn the_first_visible_sheet_with_points_is_read_unless_another_is_chosen() {
    let other = "1|1\n2|5";
    for file in workbooks(&[
        ("Notes", "Hull\nScale|1|10"),
        ("_old", other),
        ("Keel", TABLE),
        ("Deck", other),
    ]) {
        assert_eq!(curves(&read(&file)), [POINTS]);
        assert_warns(&read(&file), "\"Deck\"");
        for sheet in ["deck", "4", "_old"] {
            let drawing = read_with(&file, |options| options.sheet = Some(sheet.into()));
            assert_eq!(curves(&drawing), [[[1.0, 1.0], [2.0, 5.0]]]);
        }
    }
}

#[test]
fn an_error_names_the_sheet_and_its_row() {
    for file in workbooks(&[("Keel", "\n\nx|y\n0|0\n1|#DIV/0!\n2|2")]) {
        assert_refused(
            file,
            "sheet \"Keel\", row 5: \"#DIV/0!\" (column y) is a spreadsheet's error",
        );
    }
}

#[test]
fn a_formula_gives_its_saved_value_and_a_merged_cell_its_own_to_each_row() {
    let formula =
        |saved: &str| sheet_data(TABLE).replace("<v>4</v>", &format!("<f>2*2</f>{saved}"));
    assert_eq!(
        curves(&read(xlsx_of(&[("A", formula("<v>4</v>"))]))),
        [POINTS]
    );
    assert_refused(xlsx_of(&[("A", formula("<v/>"))]), "no saved value");
    let table = "x|y\n7|0\n|1\n8|2";
    let merged = sheet_data(table) + r#"<mergeCells><mergeCell ref="A2:A3"/></mergeCells>"#;
    let spanned = ods_rows(table).replace("\"7\"", r#""7" table:number-rows-spanned="2""#);
    for file in [xlsx_of(&[("A", merged)]), ods_of(&[("A", spanned)])] {
        assert_eq!(curves(&read(file)), [[[7.0, 0.0], [7.0, 1.0], [8.0, 2.0]]]);
    }
}

#[test]
fn far_and_repeated_empty_cells_cost_nothing_and_filled_ones_are_limited() {
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#;
    let xlsx = xlsx_of(&[("A", sheet_data(TABLE).replace("</sheetData>", far))]);
    let repeated = |cell: &str| {
        let rest = format!(
            r#"<table:table-row table:number-rows-repeated="1048570">
            <table:table-cell table:number-columns-repeated="16384" {cell}/></table:table-row>"#
        );
        ods_of(&[("A", ods_rows(TABLE) + &rest)])
    };
    for file in [xlsx, repeated("")] {
        assert_eq!(curves(&read(file)), [POINTS]);
    }
    assert_refused(
        repeated(r#"office:value-type="float" office:value="1""#),
        "limit of 8000000 filled cells",
    );
}

#[test]
fn gzip_is_unpacked_within_a_limit() {
    let svg = br#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0L3 4"/></svg>"#;
    assert_eq!(curves(&read(gzip(svg))), curves(&read(svg)));
    assert_eq!(curves(&read(gzip(TABLE.as_bytes()))), [POINTS]);
    assert_refused(&gzip(svg)[..30], "cut short");
    assert_refused(gzip(&vec![b' '; 1 << 20]).repeat(257), "limit of 256 MiB");
}

#[test]
fn a_damaged_workbook_is_refused_or_read_whole() {
    for file in workbooks(&[("A", TABLE)]) {
        assert_refused(&file[..file.len() / 2], "cut short");
        for at in 0..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 0x55;
            if let (Ok(drawing), true) = (Drawing::parse(damaged, &ReadOptions::default()), at >= 4)
            {
                assert_eq!(curves(&drawing), [POINTS]);
            }
        }
    }
}

#[test]
fn another_format_is_refused_by_its_name() {
    let compound = |stream: &str| {
        let mut file = b"\xd0\xcf\x11\xe0".to_vec();
        file.resize(512, 0);
        file.extend(stream.bytes().chain([0]).flat_map(|c| [c, 0]));
        file
    };
    assert_refused(compound("EncryptedPackage"), "password");
    assert_refused(compound("Workbook"), "(.xls)");
    assert_refused(
        zip(&[("META-INF/manifest.xml", "<manifest:encryption-data/>")]),
        "password",
    );
    assert_refused(zip(&[("Index/Document.iwa", "")]), "Numbers");
    assert_refused(zip(&[("word/document.xml", "")]), "Word");
    assert_refused(zip(&[("points.csv", TABLE)]), "zip archive");
    assert_refused(
        "<?xml version='1.0'?><!-- <svg> -->\n<gpx version='1.1'></gpx>",
        "GPX",
    );
    assert_refused("<kml><Document/></kml>", "KML");
    assert_refused(
        r#"{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}"#,
        "GeoJSON",
    );
    assert_refused("%PDF-1.4\n1 0 obj\n2 0 obj", "PDF");
    assert_refused("AC1032\0\0\0\0\0", "DWG");
}

#[test]
fn a_cell_in_another_notation_is_refused_by_its_name() {
    for (cell, cause) in [
        ("1-3-2", "feet, inches and eighths"),
        ("0-11-7+", "feet, inches and eighths"),
        ("1 3/4", "fraction"),
        ("12°30'", "degrees"),
        ("5'6\"", "feet and inches"),
        ("2024-01-31", "date"),
    ] {
        assert_refused(format!("x,y\n0,0\n1,{cell}\n2,2\n3,3"), cause);
        assert_refused(format!("station,height\n0,{cell}\n1,{cell}"), cause);
        assert_refused(format!("{cell}, {cell}\n{cell}, {cell}"), cause);
    }
}

#[test]
fn blocks_are_curves_if_they_are_closed_or_do_not_continue_one_another() {
    let square = |x: i32| format!("{x},0\n{},0\n{x},9\n{x},0\n", x + 9);
    let (near, onward) = ("0,0\n1,1\n2,0\n", "3,1\n4,0\n5,1\n");
    for gap in ["\n", ",\n", "\n\n# next\n", "\nx,y\n"] {
        let count = |one: &str, other: &str, asked| {
            read_with(format!("x,y\n{one}{gap}{other}"), |options| {
                options.blank_rows = asked
            })
            .curves
            .len()
        };
        assert_eq!(count(&square(0), &square(1), None), 2);
        assert_eq!(count(&square(0), &square(1), Some(BlankRows::Skip)), 1);
        assert_eq!(count(near, "0,9\n1,9\n2,8\n", None), 2);
        assert_eq!(count(near, onward, None), 1);
        assert_eq!(count(near, onward, Some(BlankRows::Split)), 2);
    }
    assert_warns(&read(format!("{near}\n{onward}")), "split at empty rows");
    let doubled = read(format!("{near}{onward}").replace('\n', "\n\n"));
    assert_eq!((doubled.curves.len(), doubled.warnings.len()), (1, 0));
    assert_eq!(
        read(format!("{}\n{}", square(0), square(20)).replace('\n', "\n\n"))
            .curves
            .len(),
        2
    );
}

#[test]
fn a_title_names_its_block_but_a_header_that_changes_the_columns_is_refused() {
    for text in [
        "Keel\nx,y\n0,0\n1,1\n\nDeck line\nx,y\n2,2\n3,3",
        "Keel\n0 0\n1 1\n\nDeck line\n2 2\n3 3",
        "# Keel\n# x y\n0 0\n1 1\n\n\n# Deck line\n# x y\n0 9\n1 9",
    ] {
        let names: Vec<_> = read(text)
            .curves
            .into_iter()
            .map(|curve| curve.name)
            .collect();
        assert_eq!(names, ["Keel", "Deck line"], "{text}");
    }
    assert_refused("x,y\n0,0\n1,1\n\ny,x\n2,2\n3,4", "line 5");
    assert_refused(
        "x (mm),y (mm)\n0,0\n1,1\n\nx (in),y (in)\n2,2\n3,4",
        "line 5",
    );
}

#[test]
fn degrees_come_with_a_warning_and_longitude_is_x() {
    for header in [
        "lat,lon",
        "Latitude (°),Longitude (°)",
        "gps_lat,gps_lng",
        "Широта,Долгота",
        "Breitengrad,Längengrad",
    ] {
        let drawing = read(format!("time,{header}\n0,60,10\n1,60,11"));
        assert_eq!(curves(&drawing), [[[10.0, 60.0], [11.0, 60.0]]]);
        // The cosine of 60° is a half.
        assert_warns(
            &drawing,
            "56 km to the east and 111 km to the north, so the shape is 100% too wide",
        );
    }
    for header in ["Breite,Länge", "lat_acc,long_acc"] {
        assert_eq!(read(format!("{header}\n60,10\n60,11")).warnings, [""; 0]);
    }
}

#[test]
fn times_are_x_only_in_a_graph() {
    for text in [
        "t,a,b\n0,5,6\n1,7,8",
        "No,Time (s),a,b\n1,0,5,6\n2,1,7,8",
        "1700000000,5,6\n1700000001,7,8",
        "2024-01-31T10:00:00Z,5,6\n2024-01-31T10:00:01Z,7,8",
        "31/01/24 0930 5 6\n31/01/24 1015 7 8",
        "10:00:00 5 6\n10:00:01 7 8",
    ] {
        assert_eq!(curves(&read(text)), [[[5.0, 6.0], [7.0, 8.0]]], "{text}");
    }
    assert_eq!(
        curves(&read("time (s),a\n0,5\n1,7")),
        [[[0.0, 5.0], [1.0, 7.0]]]
    );
}

#[test]
fn a_heading_that_spells_a_unit_may_name_a_column() {
    let drawing = read(" 1 1 fixed number\n\n alpha CL CM\n ----- ---\n 0 0.1 0.5\n 1 0.2 0.6");
    assert_eq!(curves(&drawing), [[[0.0, 0.1], [1.0, 0.2]]]);
    assert_warns(&drawing, "(CM)");
}

#[test]
fn the_library_takes_a_separator_a_decimal_mark_and_an_encoding() {
    let drawing = read_with(b"\xf5:\xf3\n1,250:1\n2,500:2", |options| {
        options.separator = Some(':');
        options.decimal_mark = Some('.');
        options.encoding = Some("windows-1251".into());
    });
    assert_eq!(curves(&drawing), [[[1250.0, 1.0], [2500.0, 2.0]]]);
    assert_eq!(drawing.warnings, [""; 0]);
}
