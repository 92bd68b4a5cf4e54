use eframe::egui::{Align2, Color32, FontId, Pos2, ViewportCommand, pos2};

use super::*;
use crate::editor::tests::harness::Editor;

fn exported(editor: &mut Editor, entry: &str) -> String {
    let path = editor.path(&format!("{entry}.svg"));
    editor.menu(&["File", "Export picture", entry]);
    editor.choose(&path);
    std::fs::read_to_string(path).unwrap()
}

fn texts(svg: &str) -> Vec<String> {
    let tree = roxmltree::Document::parse(svg).unwrap();
    tree.descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| Some(node.text()?.into()))
        .collect()
}

#[test]
fn the_canvas_as_svg_has_a_dot_on_each_point_of_the_result_and_nothing_from_the_panels() {
    let mut editor = Editor::launch();
    let svg = exported(&mut editor, "Canvas as SVG");
    let tree = roxmltree::Document::parse(&svg).unwrap();
    let centre = |node: roxmltree::Node| {
        Some(pos2(
            node.attribute("cx")?.parse().ok()?,
            node.attribute("cy")?.parse().ok()?,
        ))
    };
    let dots: Vec<_> = tree.descendants().filter_map(centre).collect();
    let crate::job::Answer::Divide(division) = editor.answer() else {
        panic!("not a division")
    };
    for point in &division.solutions[division.chosen].points {
        let place = editor.app().canvas.to_screen(*point);
        assert!(
            dots.iter().any(|dot| dot.distance(place) < 0.02),
            "{place:?}"
        );
    }
    let words: Vec<_> = texts(&svg)
        .into_iter()
        .filter(|text| text.contains(char::is_alphabetic))
        .collect();
    assert!(
        words.len() == 2 && words.contains(&"x (mm)".into()),
        "{words:?}"
    );
}

#[test]
fn a_chart_as_svg_has_its_title_and_axes_but_neither_its_buttons_nor_its_neighbour() {
    let mut editor = Editor::launch();
    editor.wait_for("3 chords, 1 forward");
    let texts = texts(&exported(&mut editor, "Misfit by radius as SVG"));
    let has = |text: &str| texts.iter().any(|own| own == text);
    assert!(has("Misfit by radius") && has("Radius r (mm)"), "{texts:?}");
    assert!(
        !has("CSV…") && !has("Trees of the walks") && !has("Solver's work"),
        "{texts:?}"
    );
}

#[test]
fn a_charts_buttons_are_covered_in_the_frame_after_its_pixels_are_asked_for() {
    let context = Context::default();
    install(&context);
    let wish = Wish {
        title: "Chart".into(),
        kind: Kind::Png,
        frames_left: QUIET_FRAMES + 1,
    };
    context.with_plugin(|camera: &mut Camera| camera.wish = Some(wish));
    // Whether a frame asks for the pixels, and whether its last shape hides the button.
    let frame = |_| {
        let mut button = Rect::NOTHING;
        let mut output = context.run_ui(RawInput::default(), |ui| {
            offer_chart(ui, "Chart");
            button = ui.button("CSV…").rect;
        });
        output.textures_delta.clear();
        let mut commands = output
            .viewport_output
            .values()
            .flat_map(|viewport| &viewport.commands);
        let top = &output.shapes.last().unwrap().shape;
        (
            commands.any(|command| matches!(command, ViewportCommand::Screenshot(_))),
            matches!(top, Shape::Rect(ground) if ground.fill.is_opaque() && ground.rect.contains_rect(button)),
        )
    };
    let frames: Vec<_> = (0..2 * QUIET_FRAMES).map(frame).collect();
    let asked = frames.iter().position(|(asks, _)| *asks).unwrap();
    assert_eq!(
        frames[asked + 1..asked + 3],
        [(false, true), (false, false)]
    );
}

#[test]
fn markup_in_a_label_stays_text_and_what_is_clipped_away_is_left_out() {
    let (label, context) = ("</text><b a=\"1\">&amp;", Context::default());
    let area = Rect::from_min_max(Pos2::ZERO, pos2(300.0, 50.0));
    let mut output = context.run_ui(RawInput::default(), |ui| {
        for (text, y) in [(label, 10.0), ("outside", 200.0)] {
            ui.painter().text(
                pos2(5.0, y),
                Align2::LEFT_TOP,
                text,
                FontId::default(),
                Color32::RED,
            );
        }
    });
    output.textures_delta.clear();
    assert_eq!(texts(&svg::document(label, area, &output.shapes)), [label]);
}

#[test]
fn a_png_holds_the_views_pixels_at_the_screens_scale_and_stops_at_the_windows_edge() {
    let pixels = (0..30)
        .flat_map(|y| (0..40).map(move |x| Color32::from_rgb(x, y, 7)))
        .collect();
    let content = Content::Pixels(Arc::new(ColorImage::new([40, 30], pixels)), 2.0);
    let area = Rect::from_min_max(pos2(3.0, 5.0), pos2(10.0, 99.0));
    let (picture, mut bytes) = (
        Picture {
            title: "Error: against work".into(),
            area,
            content,
        },
        Vec::new(),
    );
    picture.write(&mut bytes).unwrap();
    let read = image::load_from_memory(&bytes).unwrap().into_rgb8();
    assert_eq!(
        (read.dimensions(), read[(0, 0)].0, read[(13, 19)].0),
        ((14, 20), [6, 10, 7], [19, 29, 7])
    );
    assert_eq!(picture.ending(), "-error-against-work.png");
}
