//! Tests of templates, by reading their pages back with a small reader of their own.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::io::Read;

use serde_json::{Value, json};

use crate::document::{Document, Tool};
use crate::formats::write::Paper;
use crate::formats::{self, ExportPlan, Format, WriteError, WriteOptions};
use crate::job::{self, Outcome};
use crate::{Control, Point};

/// In millimetres, by the page's own matrix.
#[derive(Default)]
struct Page {
    size: [f64; 2],
    /// The control points of each line and cubic that is stroked in black.
    black: Vec<Vec<Point<2>>>,
    /// The same in the colour of the joints.
    blue: Vec<Vec<Point<2>>>,
    texts: Vec<String>,
}

impl Page {
    fn says(&self, words: &str) -> bool {
        self.texts.iter().any(|text| text.contains(words))
    }

    fn lines_of(&self, length: f64) -> usize {
        let fits = |ends: &&Vec<Point<2>>| {
            ends.len() == 2 && (ends[0].distance(ends[1]) - length).abs() < 1e-3
        };
        self.black.iter().filter(fits).count()
    }
}

/// A file with one character for each byte, whose objects are found through its table of cross-references.
struct File(Vec<u8>, Vec<usize>);

fn after<'a>(text: &'a str, key: &str) -> impl Iterator<Item = &'a str> {
    let rest = text.split_once(key).map_or("", |(_, rest)| rest);
    rest.split([' ', '\n', '[', ']'])
        .filter(|word| !word.is_empty())
}

impl File {
    fn new(bytes: Vec<u8>) -> Self {
        let text = String::from_utf8_lossy(&bytes);
        let start: usize = after(&text, "startxref").next().unwrap().parse().unwrap();
        let table = std::str::from_utf8(&bytes[start..]).unwrap();
        let offsets = table
            .lines()
            .skip(2)
            .map_while(|row| row.get(..10)?.parse().ok());
        let offsets = offsets.collect();
        Self(bytes, offsets)
    }

    /// The dictionary of an object, and the bytes after it.
    fn object(&self, id: &str) -> (&str, &[u8]) {
        let bytes = &self.0[self.1[id.parse::<usize>().unwrap()]..];
        let end = bytes.windows(3).position(|w| w == b"\n>>").unwrap();
        let dictionary = std::str::from_utf8(&bytes[..end]).unwrap();
        assert!(dictionary.starts_with(&format!("{id} 0 obj")));
        (dictionary, &bytes[end..])
    }

    fn stream(&self, id: &str) -> String {
        let data = self.object(id).1.strip_prefix(b"\n>>\nstream\n").unwrap();
        let mut text = String::new();
        flate2::read::ZlibDecoder::new(data)
            .read_to_string(&mut text)
            .unwrap();
        text
    }

    /// The characters of a font's codes, unless the codes are the characters.
    fn characters(&self, font: &str) -> Option<HashMap<String, String>> {
        let map = self.stream(after(self.object(font).0, "/ToUnicode").next()?);
        let pairs = map
            .lines()
            .filter_map(|line| line.strip_prefix('<')?.strip_suffix('>')?.split_once("> <"));
        Some(
            pairs
                .map(|(code, text)| (code.to_owned(), text.to_owned()))
                .collect(),
        )
    }

    fn page(&self, id: &str) -> Page {
        let dictionary = self.object(id).0;
        let mut sides = after(dictionary, "/MediaBox").skip(2);
        let mut page = Page {
            size: [(); 2].map(|()| sides.next().unwrap().parse::<f64>().unwrap() * 25.4 / 72.0),
            ..Page::default()
        };
        let (mut numbers, mut path, mut colour) = (Vec::<f64>::new(), Vec::new(), Vec::new());
        let (mut scale, mut at, mut characters) = (0.0, Point::ZERO, None);
        let content = self.stream(after(dictionary, "/Contents").next().unwrap());
        for word in content.split_whitespace() {
            if let Ok(number) = word.parse::<f64>() {
                assert!(number.is_finite());
                numbers.push(number);
                continue;
            }
            let points = || numbers.chunks(2).map(|xy| Point([xy[0], xy[1]]) * scale);
            match word {
                "cm" => scale = numbers[0] * 25.4 / 72.0,
                "RG" => colour = numbers.clone(),
                "m" => at = points().next().unwrap(),
                "l" | "c" => {
                    path.push(std::iter::once(at).chain(points()).collect());
                    at = points().next_back().unwrap();
                }
                "S" if colour == [0.0; 3] => page.black.append(&mut path),
                "S" if colour[2] > colour[0] => page.blue.append(&mut path),
                "S" | "f" => path.clear(),
                "BT" => page.texts.push(String::new()),
                _ if word.starts_with('/') => {
                    characters = self.characters(after(dictionary, word).next().unwrap());
                }
                _ if word.starts_with('<') => {
                    let codes = (1..word.len() - 1).step_by(4).map(|i| &word[i..i + 4]);
                    let hex: String = codes
                        .map(|code| characters.as_ref().map_or(code, |map| &map[code]))
                        .collect();
                    let units = (0..hex.len())
                        .step_by(4)
                        .map(|i| u16::from_str_radix(&hex[i..i + 4], 16).unwrap());
                    page.texts
                        .last_mut()
                        .unwrap()
                        .extend(char::decode_utf16(units).map(Result::unwrap));
                }
                _ => {}
            }
            numbers.clear();
        }
        page
    }
}

fn divided(units: Option<&str>, curves: Value, divide: Value) -> Outcome {
    let text =
        json!({"version": 2, "units": units, "curves": curves, "settings": {"divide": divide}});
    let document = Document::from_json(&text.to_string()).unwrap();
    let plan = ExportPlan::of_results(&document, Tool::Divide, Some(Format::Pdf), None);
    job::run(&document, &plan.request, &Control::default())
}

fn written(outcome: &Outcome, paper: Paper) -> Result<Vec<u8>, WriteError> {
    let options = WriteOptions {
        paper,
        ..WriteOptions::default()
    };
    let mut bytes = Vec::new();
    formats::write(outcome, Format::Pdf, &options, &mut bytes).map(|()| bytes)
}

fn pages(outcome: &Outcome, paper: Paper) -> Vec<Page> {
    let file = File::new(written(outcome, paper).unwrap());
    let tree = after(file.object("1").0, "/Pages").next().unwrap();
    let kids = after(file.object(tree).0, "/Kids").step_by(3);
    kids.map(|id| file.page(id)).collect()
}

fn circle(name: &str, radius: f64) -> Value {
    json!({"name": name, "type": "formula", "x": format!("{radius}*cos(t)"), "y": format!("{radius}*sin(t)"),
        "range": [0.0, 2.0 * PI]})
}

fn line(from: [f64; 2], to: [f64; 2]) -> Value {
    json!({"type": "bezier", "points": [from, to]})
}

#[test]
fn a_small_drawing_and_its_cut_list_take_one_page_at_true_size() {
    let outcome = divided(
        Some("in"),
        json!([circle("rim", 2.0)]),
        json!({"count": 6, "width": 0.5}),
    );
    for (paper, size) in [
        (Paper::A4, [210.0, 297.0]),
        (Paper::A3, [297.0, 420.0]),
        (Paper::Letter, [215.9, 279.4]),
    ] {
        let [page] = &pages(&outcome, paper)[..] else {
            panic!("more than one page")
        };
        assert!(Point(page.size).distance(Point(size)) < 1e-3);
        for sign in [-1.0, 1.0] {
            assert_eq!(
                page.lines_of(25.4 * (2.0 + sign * 0.5 * (PI / 6.0).tan())),
                6
            );
        }
        assert_eq!(page.lines_of(101.6), 1, "the ruler");
        assert!(
            page.says("6 parts of 1 kind, 0.5 in wide") && page.says("30.00°") && page.says("1–6")
        );
    }
    assert_eq!(written(&outcome, Paper::A4), written(&outcome, Paper::A4));
}

/// How far the middle and the quarters of each cubic are from `centre`.
fn radii(cubics: &[&Vec<Point<2>>], centre: Point<2>) -> Vec<f64> {
    let weights = [
        [27.0, 27.0, 9.0, 1.0],
        [8.0, 24.0, 24.0, 8.0],
        [1.0, 9.0, 27.0, 27.0],
    ];
    let at = |cubic: &[Point<2>], weights: [f64; 4]| {
        (0..4).fold(Point::ZERO, |sum, i| sum + cubic[i] * (weights[i] / 64.0))
    };
    cubics
        .iter()
        .flat_map(|cubic| weights.map(|weights| at(cubic, weights).distance(centre)))
        .collect()
}

#[test]
fn holes_and_whole_curves_are_true_circles() {
    let half = 0.5f64.sqrt();
    let quarter = json!({"type": "nurbs", "as_is": true, "degree": 2, "knots": [0, 0, 0, 1, 1, 1],
        "points": [[100, 0], [100, 100], [0, 100]], "weights": [1, half, 1]});
    let outcome = divided(
        Some("mm"),
        json!([circle("holes", 30.0), quarter]),
        json!({"count": 12, "hole": 3}),
    );
    let page = &pages(&outcome, Paper::A4)[0];
    assert!(page.says("holes: 12 holes of 3 mm, 15.53 mm apart") && !page.says("mitre"));
    let cubics: Vec<_> = page.black.iter().filter(|piece| piece.len() == 4).collect();
    let (holes, arc) = cubics.split_at(48);
    for hole in holes.chunks(4) {
        let centre = hole[0][0].lerp(hole[2][0], 0.5);
        assert!(
            radii(hole, centre)
                .iter()
                .all(|radius| (radius - 1.5).abs() < 2e-3)
        );
    }
    let centre = arc[0][0] - Point([100.0, 0.0]);
    assert!(
        radii(arc, centre)
            .iter()
            .all(|radius| (radius - 100.0).abs() < 3e-3)
    );
}

#[test]
fn sheets_joined_at_their_marks_give_the_whole_drawing_and_none_is_empty() {
    let (count, radius) = (360, 900.0);
    let outcome = divided(
        Some("mm"),
        json!([circle("ring", radius)]),
        json!({"count": count}),
    );
    let pages = pages(&outcome, Paper::A4);
    let sheets: Vec<_> = pages.iter().filter(|page| page.says("Sheet ")).collect();
    assert!(pages[0].says(&format!("on {} sheets of A4", sheets.len())));
    let chord = 2.0 * radius * (PI / count as f64).sin();
    let mut seen = vec![0; count];
    for sheet in &sheets {
        let note = sheet
            .texts
            .iter()
            .find(|text| text.starts_with("Sheet "))
            .unwrap();
        let said = Point(
            ["x =", "y ="].map(|key| after(note, key).next().unwrap().parse::<f64>().unwrap()),
        );
        let rings = sheet
            .blue
            .iter()
            .filter(|piece| piece.len() == 4)
            .map(|piece| piece[0]);
        let [low, high] = Point::bounds(rings).unwrap();
        let [low, high] = [low + Point([2.5; 2]), high - Point([2.5; 2])];
        let mut inside = 0;
        for ends in sheet
            .black
            .iter()
            .filter(|ends| (ends[0].distance(ends[1]) - chord).abs() < 1e-3)
        {
            let start = ends[0] - low + said;
            assert!((start.length() - radius).abs() < 0.02, "{start:?}");
            let turns = start[1].atan2(start[0]) / (2.0 * PI) + 1.0;
            seen[(turns * count as f64).round() as usize % count] += 1;
            let outside = |at: Point<2>| {
                (0..2)
                    .map(|i| (low[i] - at[i]).max(at[i] - high[i]))
                    .fold(0.0, f64::max)
            };
            assert!(
                outside(ends[0]) < 13.0 + chord,
                "a chord is far off its sheet"
            );
            inside += usize::from(outside(ends[0]) < chord);
        }
        assert!(inside > 0, "{note}");
        let name = |page: &Page| {
            page.texts
                .iter()
                .take_while(|text| !text.starts_with("Sheet "))
                .last()
                .cloned()
                .unwrap()
        };
        for other in sheet
            .texts
            .iter()
            .filter_map(|text| text.strip_prefix("joins "))
        {
            let other = sheets.iter().find(|page| name(page) == other).unwrap();
            assert!(other.texts.contains(&format!("joins {}", name(sheet))));
        }
    }
    assert!(seen.iter().all(|times| (1..=4).contains(times)));
}

#[test]
fn the_paper_is_turned_to_take_fewer_sheets() {
    for (end, landscape) in [([2000.0, 0.0], true), ([0.0, 1600.0], false)] {
        let pages = pages(
            &divided(
                Some("mm"),
                json!([line([0.0; 2], end)]),
                json!({"count": 4}),
            ),
            Paper::A4,
        );
        assert_eq!(pages.len(), 1 + if landscape { 8 } else { 7 });
        assert_eq!(pages[1].size[0] > pages[1].size[1], landscape);
    }
    let apart = json!([
        line([0.0; 2], [9.0, 0.0]),
        line([1e6, 0.0], [1e6 + 9.0, 0.0])
    ]);
    assert_eq!(
        pages(&divided(Some("mm"), apart, json!({"count": 1})), Paper::A4).len(),
        3
    );
}

#[test]
fn a_long_cut_list_runs_over_pages_and_lacks_no_part() {
    let lines: Vec<_> = (0..120)
        .map(|i| line([0.0, f64::from(i)], [20.0 + f64::from(i), f64::from(i)]))
        .collect();
    let pages = pages(
        &divided(Some("mm"), json!(lines), json!({"count": 1})),
        Paper::A4,
    );
    assert!(pages.len() > 2 && pages[2].says("Cut list, continued"));
    for length in 20..140 {
        let cell = format!("{length}.00");
        assert!(
            pages.iter().any(|page| page.texts.contains(&cell)),
            "{cell}"
        );
    }
}

#[test]
fn names_stay_text_and_a_warning_tells_what_the_fonts_lack() {
    let lacking = |name: &str, shown: &str| {
        let outcome = divided(Some("mm"), json!([circle(name, 20.0)]), json!({"count": 3}));
        assert!(pages(&outcome, Paper::A4)[0].says(shown), "{name}");
        let warnings = formats::write_warnings(&outcome, Format::Pdf, &WriteOptions::default());
        warnings.iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(lacking("Стена αβ ) Tj (\\\n>", "Стена αβ ) Tj (\\ >"), "");
    assert!(lacking("墙 벽", "墙 벽").contains("(墙 벽): they stay text, but show only"));
    assert!(lacking("wall קיר 🧱", "wall ריק 🧱").contains("drawn as boxes"));
    assert_eq!(lacking(&"long ".repeat(5000), "long long"), "");
}

#[test]
fn wrapped_and_elided_text_keeps_within_its_room() {
    use super::text::{elided, width, wrapped};
    let text = "a name with averyveryveryverylongwordinit and 花园的墙花园的墙花园的墙";
    for room in [5.0, 12.0, 30.0, 80.0] {
        assert!(width(&elided(text, 3.0, room), 3.0) <= room);
        assert!(wrapped(text, 3.0, room).all(|line| width(line, 3.0) <= room));
        assert_eq!(
            wrapped(text, 3.0, room)
                .collect::<String>()
                .replace(' ', ""),
            text.replace(' ', "")
        );
    }
}

#[test]
fn a_drawing_with_no_size_or_too_many_sheets_is_refused() {
    let of = |unit, length: f64, paper| {
        written(
            &divided(
                unit,
                json!([line([0.0; 2], [length, 0.0])]),
                json!({"count": 2}),
            ),
            paper,
        )
    };
    for unit in [None, Some("px"), Some("cubit")] {
        assert_eq!(of(unit, 10.0, Paper::A4), Err(WriteError::NoTrueSize));
    }
    // A sheet of A4 on its side adds 257 mm.
    assert!(of(Some("mm"), 500.0 * 257.0, Paper::A4).is_ok());
    for length in [500.0 * 257.0 + 9.0, 1e8, 1e29] {
        let error = of(Some("mm"), length, Paper::A4).unwrap_err().to_string();
        assert!(
            error.contains("more than 500 sheets of A4") && error.contains("A3"),
            "{error}"
        );
    }
    assert!(
        !of(Some("km"), 9.0, Paper::A3)
            .unwrap_err()
            .to_string()
            .contains("choose A3")
    );
}

#[test]
fn a_curve_in_space_is_seen_from_above_and_listed_at_its_true_length() {
    let ramp = json!([{"type": "bezier", "points": [[0, 0, 0], [60, 0, 80]]}]);
    let outcome = divided(Some("mm"), ramp, json!({"count": 2}));
    let page = &pages(&outcome, Paper::A4)[0];
    assert!(page.lines_of(30.0) == 2 && page.says("50.00") && page.says("seen from above"));
    let warnings = formats::write_warnings(&outcome, Format::Pdf, &WriteOptions::default());
    assert!(warnings[0].to_string().contains("seen from above"));
}

#[test]
fn the_undivided_curve_is_cut_with_holes_and_only_a_guide_with_parts() {
    let page = |divide| {
        pages(
            &divided(Some("mm"), json!([line([0.0; 2], [90.0, 0.0])]), divide),
            Paper::A4,
        )
        .remove(0)
    };
    let holes = page(json!({"count": 3, "hole": 2, "outline": true}));
    assert_eq!([holes.lines_of(90.0), holes.lines_of(30.0)], [1, 0]);
    let parts = page(json!({"count": 3, "outline": true}));
    assert_eq!([parts.lines_of(90.0), parts.lines_of(30.0)], [0, 3]);
    assert!(!holes.says("other curve") && parts.texts.contains(&"1–3".to_owned()));
}
