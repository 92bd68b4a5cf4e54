//! The two jobs of `docs/parts.md`, from a fresh start to the file.

use std::path::Path;

use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::Point;

/// Each job takes fewer actions than this.
const LIMIT: usize = 15;

/// Counts what the user does. An action is a key, a click, a drag, a choice from a list or a menu, or a typed value.
struct User {
    editor: Editor,
    actions: usize,
}

impl User {
    fn new() -> Self {
        Self {
            editor: Editor::first_launch(),
            actions: 0,
        }
    }

    fn act(&mut self) -> &mut Editor {
        self.actions += 1;
        &mut self.editor
    }

    fn types(&mut self, label: &str, text: &str) {
        self.act().type_into(label, text);
        self.editor.settle();
    }

    /// Answers the question for a path, and reads the file.
    fn saves(&mut self, name: &str) -> Vec<u8> {
        let path = self.editor.path(name);
        self.editor.wait_for("Path");
        self.act().choose(&path);
        std::fs::read(path).unwrap()
    }
}

#[test]
fn a_wall_of_6_m_gets_a_cut_list_of_equal_panels() {
    let mut user = User::new();
    user.act().press(Modifiers::COMMAND, Key::N);
    user.act().press(Modifiers::NONE, Key::P);
    let canvas = user.editor.harness.get_by_label("Canvas").rect();
    for (across, rise) in [(0.15, -40.0), (0.5, 40.0), (0.8, -40.0)] {
        let place = canvas.lerp_inside(vec2(across, 0.5));
        user.act().stroke(place, vec2(60.0, rise), Modifiers::NONE);
    }
    user.act().press(Modifiers::NONE, Key::Enter);
    user.types("Selection length", "6 m");
    user.act().pick("Divide by", "Length, at most");
    user.types("At most", "600");
    user.types("Part width", "10 cm");
    user.editor.wait_for("Right edge");
    assert!(user.editor.shows("10 panels of 59"));
    let designed = user.actions;

    user.act().click("Save the cut list");
    let file = user.saves("wall.csv");
    assert!(user.actions < LIMIT, "{}", user.actions);
    let mut reader = csv::Reader::from_reader(&file[..]);
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 10);
    // Panels laid end to end, and turned by their mitres, must reach from one end of the wall to the other.
    let (mut reached, mut heading) = (Point([0.0; 2]), 0.0_f64);
    for (number, row) in (1..).zip(&rows) {
        let [part, length, before, after, left, right] =
            [0, 2, 3, 4, 5, 6].map(|column| row[column].parse::<f64>().unwrap());
        assert!(part == f64::from(number) && length <= 600.0 && row[2] == rows[0][2]);
        let lean = before.to_radians().tan() + after.to_radians().tan();
        assert!((right - left - 100.0 * lean).abs() < 0.05);
        reached += Point([heading.cos(), heading.sin()]) * length;
        heading += 2.0 * after.to_radians();
    }
    let wall = user.editor.current_points();
    assert!((reached.length() - wall[0].distance(wall[wall.len() - 1])).abs() < 1.0);

    // Printing it is another way to end.
    user.actions = designed;
    user.act().click("Export…");
    user.act().pick("Format", "PDF");
    user.act().click("Export");
    assert!(user.saves("wall.pdf").starts_with(b"%PDF-"));
    assert!(user.actions < LIMIT, "{}", user.actions);
}

#[test]
fn a_heart_of_90_mm_gets_stitching_holes_in_one_file_with_its_outline() {
    let mut user = User::new();
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/samples/heart.svg");
    user.act().press(Modifiers::COMMAND, Key::O);
    user.act().choose(&sample);
    user.act().click("Open");
    user.types("Selection width", "90 mm");
    user.act().menu(&["Curve", "Offset…"]);
    user.types("Offset distance", "3");
    user.act().pick("Divide by", "Length, about");
    user.types("About", "4");
    user.act().click("Keep corners");
    user.types("Hole diameter", "1");
    user.act().click("Export…");
    user.act().click("Export");
    let file = user.saves("stitched.svg");
    assert!(user.actions < LIMIT, "{}", user.actions);

    // The file is read back as any other drawing would be.
    let drawing = crate::formats::read(&file, "stitched.svg", &Default::default());
    let document = drawing.unwrap().document;
    assert_eq!(document.units.as_deref(), Some("mm"));
    let curves = document.curves.iter().map(|entry| entry.build().unwrap());
    let width = |[low, high]: [Point<3>; 2]| high[0] - low[0];
    let (outlines, holes): (Vec<_>, Vec<_>) = curves.partition(|it| width(it.bounds()) > 2.0);
    let [outline] = &outlines[..] else {
        panic!("{} outlines", outlines.len())
    };
    assert!((width(outline.bounds()) - 90.0).abs() < 1e-3 && outline.is_closed());
    assert!(
        holes
            .iter()
            .all(|hole| (width(hole.bounds()) - 1.0).abs() < 1e-3)
    );

    let middle = |[low, high]: [Point<3>; 2]| low.lerp(high, 0.5);
    let centres: Vec<_> = holes.iter().map(|hole| middle(hole.bounds())).collect();
    let [from, to] = outline.domain();
    let edge: Vec<_> = (0..20_000)
        .map(|step| outline.point(from + (to - from) * f64::from(step) / 20_000.0))
        .collect();
    for (index, centre) in centres.iter().enumerate() {
        let inset = edge
            .iter()
            .map(|point| point.distance(*centre))
            .fold(f64::MAX, f64::min);
        let stitch = centre.distance(centres[(index + 1) % centres.len()]);
        assert!(
            (inset - 3.0).abs() < 0.01 && (stitch - 4.0).abs() < 0.1,
            "{inset} {stitch}"
        );
    }
    // The tip and the notch are on the heart's axis.
    let [low, high] = outline.bounds();
    let on_axis = centres
        .iter()
        .filter(|centre| (centre[0] - middle([low, high])[0]).abs() < 0.01);
    assert_eq!(on_axis.count(), 2);
    assert!(
        centres
            .iter()
            .all(|centre| (low[0]..high[0]).contains(&centre[0]))
    );
}
