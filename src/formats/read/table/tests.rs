//! Each form that a table takes, against the points that it was written from.

use super::*;
use crate::cli::wording::worded;
use crate::formats;

const POINTS: [[f64; 2]; 4] = [[0.25, 7.5], [14.5, -3.125], [2048.75, 6.0], [31.0, 0.5]];
const CLEAN: &str = "x,y\n0.25,7.5\n14.5,-3.125\n2048.75,6\n31,0.5\n";

fn body() -> &'static str {
    &CLEAN[4..]
}

fn import(text: &str) -> (Document, Vec<String>) {
    let (document, warnings) =
        read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{text:?}: {error:?}"));
    (document, warnings.iter().map(worded).collect())
}

fn plane(entry: &Entry) -> Vec<[f64; 2]> {
    assert!(!entry.spatial);
    entry
        .points()
        .iter()
        .map(|point| [point[0], point[1]])
        .collect()
}

fn points(text: &str) -> Vec<[f64; 2]> {
    let curves = import(text).0.curves;
    assert_eq!(curves.len(), 1, "{text:?}");
    plane(&curves[0])
}

fn refusal(text: &str) -> String {
    worded(&formats::read(text.as_bytes(), "t.csv", &ReadOptions::default()).expect_err(text))
}

fn table(header: &str, row: impl Fn(usize, f64, f64) -> String) -> String {
    POINTS
        .iter()
        .zip(1..)
        .fold(header.into(), |text: String, ([x, y], i)| {
            text + &row(i, *x, *y) + "\n"
        })
}

#[test]
fn every_separator_decimal_mark_and_line_end_gives_the_same_points() {
    for separator in [
        ",", ", ", " , ", ";", " ; ", "\t", "|", " ", "   ", "\t\t", ",\t",
    ] {
        for mark in [".", ","]
            .into_iter()
            .filter(|mark| !separator.contains(mark))
        {
            for ending in ["\n", "\r\n", "\r", "\r\r\n", "\n\n"] {
                for (title, text) in [
                    ("", CLEAN),
                    ("", body()),
                    ("Rib 4\n\n", CLEAN),
                    ("Rib 4\n", body()),
                ] {
                    let text = format!("{title}{text}")
                        .replace(',', separator)
                        .replace('.', mark)
                        .replace('\n', ending);
                    assert_eq!(points(&text), POINTS, "{text:?}");
                }
            }
        }
    }
}

#[test]
fn numbers_are_read_however_they_are_spelled() {
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let forms = [
        CLEAN.replace('-', "\u{2212}"),
        CLEAN.replace('.', "．").replace('5', "５"),
        CLEAN.replace("2048.75", "\"2,048.75\""),
        CLEAN.replace("2048.75", "2'048.75"),
        CLEAN
            .replace("2048.75", "+0.204875D+04")
            .replace("0.25", ".25"),
        german.replace("2048", "2.048"),
        german.replace("2048", "2 048"),
        german.replace("2048", "2\u{202f}048").replace(';', " "),
        table("", |_, x, y| format!("\"{x}\",\"{y}\"").replace('.', ",")),
        table("", |_, x, y| format!("({x}, {y}),")),
        format!("sep=:\n{}", CLEAN.replace(',', ":")),
    ];
    for text in forms {
        assert_eq!(points(&text), POINTS, "{text:?}");
    }
}

#[test]
fn headers_find_their_columns_among_others() {
    let forms = [
        table("Nr.,Y,X\n", |i, x, y| format!("{i},{y},{x}")),
        table("#,x,y\n", |i, x, y| format!("{i},{x},{y}")),
        table("# x y\n", |i, x, y| format!("{i} {x} {y}")),
        table("\"x\",\"y\"\n", |i, x, y| format!("\"{i}\",{x},{y}")),
        table(",0,1\n", |i, x, y| format!("{i},{x},{y}")),
        table("No,station,offset\n", |i, x, y| format!("{i},{x},{y}")),
        table("station,offset,speed\n", |i, x, y| format!("{x},{y},{i}")),
        table("# run 7\n# t_s; vel_x; x_m; y_m; acc_z\n", |i, x, y| {
            format!("{i};9;{x};{y};1")
        }),
        table("% columns: y, x\n", |_, x, y| format!("{y} {x}")),
        table("Point No   Position Y   Position X\n", |i, x, y| {
            format!("{i} {y} {x}")
        }),
        table("Origin,0,0\nlabel,x,y\n", |i, x, y| format!("P{i},{x},{y}")),
        table("x,y,note\n", |_, x, y| {
            format!("{x},{y},\"one, \"\"two\"\"\nthree\"")
        }),
        table("Northing,Easting\n", |_, x, y| format!("{y},{x}")),
        table("z(m),y(m)\n", |_, x, y| format!("{x},{y}")),
        table("", |i, x, y| format!("P{i},{x},{y} # measured, twice")),
        table("| x | y |\n|---|---|\n", |_, x, y| format!("| {x} | {y} |")),
        table("", |i, x, y| format!("{x}{}{y}", "\t".repeat(i))),
    ];
    for text in forms {
        assert_eq!(points(&text), POINTS, "{text:?}");
    }
}

#[test]
fn a_third_column_is_z_by_its_header_or_in_a_bare_table_of_three() {
    let spatial = |header, rest: &str| {
        import(&table(header, |_, x, y| format!("{x} {y} {rest}")))
            .0
            .curves[0]
            .spatial
    };
    assert!(spatial("", "4") && spatial("x y z\n", "4") && spatial("X Y t Z\n", "4 5"));
    assert!(!spatial("", "4 5") && !spatial("x y speed\n", "4"));
}

#[test]
fn units_in_the_header_or_below_it_become_the_documents() {
    for header in [
        "X (mm),Y (mm)",
        "x_mm,y_mm",
        "x/mm,y/mm",
        "x in mm,y in mm",
        "x,y\n[mm],[mm]",
        "a,b\nmm,mm",
        "Х, Y [мм]",
    ] {
        let (document, _) = import(&format!("{header}\n{}", body()));
        assert_eq!(
            (document.units.as_deref(), plane(&document.curves[0])),
            (Some("mm"), POINTS.into()),
            "{header}"
        );
    }
    let (document, warnings) = import("x [mm] y [cm]\n1 2\n3 4\n");
    assert_eq!(plane(&document.curves[0]), [[1.0, 20.0], [3.0, 40.0]]);
    assert_eq!(warnings, ["column y [cm] was converted to mm"]);
}

#[test]
fn what_is_left_out_is_counted() {
    assert!(import(CLEAN).1.is_empty());
    let warnings = import("Keel\nx,y,t\n0,0,1\n0,0,2\n# pause\n1,1,3\n,,\nEnd of list\n")
        .1
        .join("\n");
    for part in [
        "1 repeated point was",
        "3 lines of text were left out (line 1: \"Keel\"",
        "1 column was left out (t)",
    ] {
        assert!(warnings.contains(part), "{warnings}");
    }
    assert!(import("1 5 6\n2 7 8\n3 9 9\n").1[0].contains("--columns 2,3"));
}

#[test]
fn a_bad_row_is_an_error_wherever_it_stands() {
    for bad in [
        "3,three",
        "3,NaN",
        "3,",
        ",3",
        "#N/A,3",
        "3,1e999",
        "O.5,3",
        "1.2.3,4",
        "1,030.5,4",
        "nan,nan",
        "3.5",
    ] {
        for header in ["x,y\n", ""] {
            for place in 0..=POINTS.len() {
                let mut lines: Vec<_> = body().lines().collect();
                lines.insert(place, bad);
                let message = refusal(&format!("{header}{}", lines.join("\n")));
                assert!(
                    message.contains(&format!("line {}:", place + 1 + header.lines().count())),
                    "{bad}: {message}"
                );
            }
        }
    }
    assert_eq!(
        refusal("x,y\r\n0,0\r\n\r\n1,one\r\n2,2"),
        "t.csv, line 4: \"one\" is not a number (column y)"
    );
    assert!(refusal("0 0\n1 1\nsecond part\n2 2\n").contains("line 3"));
    assert!(refusal("0 0 5 5\n1 5 5\n2 2 5 5\n3 3 5 5\n4 4 5 5").contains("line 2"));
    assert!(refusal("x,y\n1,2\n1,2\n").contains("two different points"));
}

#[test]
fn what_reads_in_two_ways_names_the_option_that_settles_it() {
    let thousands = "x\ty\n1,250\t7\n2,500\t9\n";
    assert!(refusal(thousands).contains("--in-decimal"));
    for (decimal, x) in [(Decimal::Point, 1250.0), (Decimal::Comma, 1.25)] {
        let options = ReadOptions {
            decimal: Some(decimal),
            ..ReadOptions::default()
        };
        assert_eq!(
            plane(&read(thousands, &options).unwrap().0.curves[0])[0],
            [x, 7.0]
        );
    }
    assert!(refusal("1,5;2,5\n3.5;4,5\n").contains("--in-decimal"));
    assert!(refusal("1:2\n3:4\n").contains("--in-separator"));
    for text in [
        "x,y,x,y\n1,2,3,4\n5,6,7,8",
        "x,y\n1,5,2,5\n3,5,4,5",
        "1,5,2,5\n3,5,4,5",
        "x,1,2,3,4,5\ny,6,7,8,9,9",
    ] {
        assert!(refusal(text).contains("--columns"), "{text}");
    }
}

#[test]
fn a_scan_previews_the_table_and_reads_any_columns() {
    let options = ReadOptions::default();
    let table = Table::scan("t\tX (mm)\tY (mm)\n0\t1\t2\n5\t3\t4\n", &options).unwrap();
    assert_eq!(table.headers(), ["t", "X (mm)", "Y (mm)"]);
    assert_eq!(table.first_rows(1), [["0", "1", "2"]]);
    assert_eq!(table.columns().unwrap(), [1, 2]);
    assert_eq!(
        table.named_columns(&["y".into(), "1".into()]).unwrap(),
        [2, 0]
    );
    assert!(
        table
            .named_columns(&["4".into()])
            .unwrap_err()
            .message
            .contains("t, X (mm), Y (mm)")
    );
    assert_eq!(
        plane(&table.read(&[2, 0]).unwrap().0.curves[0]),
        [[2.0, 0.0], [4.0, 5.0]]
    );
}

#[test]
fn every_airfoil_layout_gives_the_selig_loop() {
    let selig = "1 0.002\n0.5 0.08\n0.1 0.05\n0 0\n0.2 -0.03\n1 -0.002\n";
    let (upper, lower) = (
        "0 0\n0.1 0.05\n0.5 0.08\n1 0.002\n",
        "0 0\n0.2 -0.03\n1 -0.002\n",
    );
    let expected = [
        [1.0, 0.002],
        [0.5, 0.08],
        [0.1, 0.05],
        [0.0, 0.0],
        [0.2, -0.03],
        [1.0, -0.002],
    ];
    let forms = [
        selig.to_owned(),
        format!("-2 3 -2.5 3.5\n{selig}Thickness 11 %\nRe= 200000 0.5\n"),
        format!("6\n{selig}"),
        format!("{selig}\n3/4/2011 1.0002 -> 1\n0 0.001 -> 0 0\n"),
        selig.replace(' ', "\t").replace("0\t0\n", "0 0\t\t\n"),
        format!("4. 3.\n{selig}"),
        format!("4. 3.\n\n{upper}\n{lower}"),
        format!("17 19\n{upper}{lower}"),
        format!("{lower}\n{upper}"),
    ];
    for text in forms {
        let text = format!("WING 12\n{text}");
        assert_eq!(
            (points(&text), &*import(&text).0.curves[0].name),
            (expected.into(), "WING 12"),
            "{text}"
        );
    }
    assert_eq!(
        import(&format!("Flap\n{selig}999.0 999.0\n{selig}"))
            .0
            .curves
            .len(),
        2
    );
    assert_eq!(points("100 0\n50 8\n0 0\n50 -3\n100 0\n").len(), 5);
    assert_eq!(points("0 0\n5 0\n9 0\n0 4\n5 4\n9 4\n")[3], [0.0, 4.0]);
}

#[test]
fn each_curve_and_solution_of_an_export_is_a_series() {
    let text = "curve,name,solution,x,y\n1,\"a, b\",1,0,0\n1,\"a, b\",1,1,1\n1,\"a, b\",2,0,0\n1,\"a, b\",2,2,1\n\
                2,'=c,1,5,5\n2,'=c,1,6,5\n";
    let (document, warnings) = import(text);
    assert_eq!(
        document
            .curves
            .iter()
            .map(|entry| &entry.name)
            .collect::<Vec<_>>(),
        ["a, b", "a, b", "=c"]
    );
    assert_eq!(
        (plane(&document.curves[1]), warnings.len()),
        (vec![[0.0, 0.0], [2.0, 1.0]], 0)
    );
}

#[test]
fn every_encoding_gives_the_same_points() {
    let text = format!("Обвод шпангоута номер два\n{CLEAN}");
    let mut files = vec![encoding_rs::WINDOWS_1251.encode(&text).0.into_owned()];
    for text in [format!("\u{feff}{text}"), text.clone()] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        );
        files.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
        );
        files.push(text.into_bytes());
    }
    for bytes in files {
        let import = formats::read(&bytes, "standard input", &ReadOptions::default()).unwrap();
        assert_eq!(plane(&import.document.curves[0]), POINTS);
        assert!(
            import.warnings[0].text.contains("Обвод шпангоута"),
            "{:?}",
            import.warnings
        );
    }
}

#[test]
fn a_table_past_the_row_limit_is_refused() {
    assert!(
        rows::rows(&"1\n".repeat(rows::ROW_LIMIT + 1))
            .is_err_and(|error| error.message.contains("limit"))
    );
}

#[test]
fn random_text_is_read_as_finite_points_or_refused() {
    let pieces = [
        "1", "2.5", "-3", "1,250", ",", ",", ";", " ", "\t", "\n", "\n", "\"", "'", "#", "x", "y",
        "mm", "(", ")", "é", "\u{a0}",
    ];
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..40))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        if let Ok((document, _)) = read(&text, &ReadOptions::default()) {
            assert!(
                document
                    .curves
                    .iter()
                    .flat_map(Entry::points)
                    .flat_map(|point| point.0)
                    .all(f64::is_finite)
            );
        }
    }
}

#[test]
fn dashes_in_a_row_of_units_stand_for_no_unit() {
    let (document, warnings) = import(&format!("x/c,y/c\n-,-\n{}", body()));
    assert_eq!(
        (plane(&document.curves[0]), document.units, warnings),
        (POINTS.to_vec(), None, vec![])
    );
}

#[test]
fn an_empty_column_is_not_blamed_on_the_separator() {
    let message = refusal("x,y\n1.5,\n2.5,\n");
    assert!(
        message.contains("line 2") && message.ends_with("\"1.5,\" has only one"),
        "{message}"
    );
}

#[test]
fn a_title_of_two_words_does_not_name_a_column_in_an_error() {
    let message = refusal("Clark Y\n1.0 0.0\n0.5 0.1x\n0.0 0.0\n0.5 -0.03\n1.0 0.0\n");
    assert!(message.ends_with("(column 2)"), "{message}");
}
