//! The physical size of a drawing, and the shapes that leave no ink.

use super::{assert_near, page, read, read_with};
use crate::document::Document;
use crate::formats::read::Invisible;
use crate::formats::{ReadOptions, millimetres_per_unit};

const ILLUSTRATOR: &str = "<!-- Generator: Adobe Illustrator 27.1.0, SVG Export Plug-In -->";

fn drawing(root: &str, head: &str) -> String {
    format!(r#"<svg {root}>{head}<path d="M0 0H24" stroke="red"/></svg>"#)
}

/// The length of the line of 24 user units, in millimetres.
fn size(document: &Document) -> Option<f64> {
    let points = document.curves[0].points();
    let unit = millimetres_per_unit(document.units.as_deref(), document.page.as_ref())?;
    Some(unit * points[0].distance(points[1]))
}

#[test]
fn pixels_are_as_large_as_the_page_is_shown() {
    for (root, expected) in [
        ("width='384' height='384'", 101.6),
        ("width='384px'", 101.6),
        ("height='384'", 101.6),
        ("width='100%' height='384'", 101.6),
        ("width='100%' height='100%'", 6.35),
        ("", 6.35),
        ("style='width:384px'", 101.6),
        (
            "width='24' height='24' style='width:384px;height:384px'",
            101.6,
        ),
        ("width='384' style='width:100%'", 101.6),
        ("width='24em'", 101.6),
        ("width='4in'", 101.6),
        ("width='384' height='192'", 50.8),
        (
            "width='384' height='192' preserveAspectRatio='xMinYMax slice'",
            101.6,
        ),
        ("width='384' height='384' preserveAspectRatio='none'", 101.6),
    ] {
        let (document, warnings) =
            read(&drawing(&format!("viewBox='0 0 24 24' {root}"), "")).unwrap();
        assert!(warnings.is_empty(), "{root}: {warnings:?}");
        for text in [document.to_json(), document.to_compatible_json()] {
            let found = size(&Document::from_json(&text).unwrap()).unwrap();
            assert!((found - expected).abs() < 1e-12, "{root}: {found}");
        }
    }
}

#[test]
fn an_uneven_stretch_is_applied_to_the_curves_only_for_a_true_size() {
    let text = "<svg width='96' height='192' viewBox='0 0 10 10' preserveAspectRatio='none'>\
                <path d='M0 0L10 10' stroke='red'/></svg>";
    let (document, _) = read(text).unwrap();
    assert_eq!(size(&document), None);
    let options = ReadOptions {
        true_shape: true,
        ..ReadOptions::default()
    };
    let (document, _) = read_with(text, &options).unwrap();
    assert_near([size(&document).unwrap()], [25.4_f64.hypot(50.8)]);
}

#[test]
fn the_program_that_made_a_drawing_sets_its_pixels_to_the_inch() {
    let inkscape = |version| {
        format!(
            "xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' inkscape:version='{version}'"
        )
    };
    let adobe = "xmlns:i='http://ns.adobe.com/AdobeIllustrator/10.0/'";
    let chosen = ReadOptions {
        pixels_per_inch: Some(48.0),
        ..ReadOptions::default()
    };
    for (root, head, per_inch, says) in [
        ("", ILLUSTRATOR, 72.0, Some("Illustrator")),
        (&inkscape("1.3"), ILLUSTRATOR, 72.0, Some("Inkscape too")),
        (adobe, "", 72.0, Some("Illustrator")),
        ("", "<title>Adobe Illustrator</title>", 96.0, None),
        (&inkscape("0.48.4 r9939"), "", 90.0, Some("Inkscape")),
        (&inkscape("0.91+devel"), "", 90.0, Some("Inkscape")),
        (&inkscape("0.92.1"), "", 96.0, None),
        (&inkscape("1.3"), "", 96.0, None),
        ("", "<title>OpenSCAD Model</title>", 25.4, Some("OpenSCAD")),
        (
            &format!("width='5in' {}", inkscape("0.48")),
            "",
            96.0,
            Some("counts 90"),
        ),
    ] {
        let text = drawing(root, head);
        let (document, warnings) = read(&text).unwrap();
        let saved = Document::from_json(&document.to_compatible_json()).unwrap();
        assert_near([size(&saved).unwrap()], [24.0 * 25.4 / per_inch]);
        assert_eq!(warnings.len(), usize::from(says.is_some()), "{text}");
        assert!(says.is_none_or(|says| warnings[0].contains(says)), "{text}");
        let (document, warnings) = read_with(&text, &chosen).unwrap();
        assert_near([size(&document).unwrap()], [12.7]);
        assert!(warnings.is_empty());
    }
    let (document, warnings) =
        read(&drawing("width='48mm' viewBox='0 0 24 24'", ILLUSTRATOR)).unwrap();
    assert_eq!((size(&document), warnings), (Some(48.0), vec![]));
}

fn with(invisible: Invisible) -> ReadOptions {
    ReadOptions {
        invisible,
        ..ReadOptions::default()
    }
}

#[test]
fn shapes_that_leave_no_ink_are_found() {
    for (body, shows) in [
        ("<circle r='5'/>", true),
        ("<circle r='5' fill='none'/>", false),
        ("<circle r='5' fill='Transparent' stroke='#f000'/>", false),
        ("<circle r='5' style='fill:rgba(1,2,3,0)'/>", false),
        ("<circle r='5' fill-opacity='0%'/>", false),
        ("<circle r='5' fill-opacity='0' stroke='red'/>", true),
        (
            "<circle r='5' fill='none' stroke='red' stroke-width='0mm'/>",
            false,
        ),
        (
            "<circle r='5' fill='none' stroke='red' stroke-opacity='0'/>",
            false,
        ),
        ("<circle r='5' fill='none' stroke='var(--ink)'/>", true),
        (
            "<style>.a{fill:none}</style><circle r='5' class='a' fill='red'/>",
            false,
        ),
        ("<g fill='none'><circle r='5' fill='inherit'/></g>", false),
        ("<g fill='none' stroke='red'><circle r='5'/></g>", true),
        (
            "<g fill-opacity='0'><circle r='5' fill-opacity='1'/></g>",
            true,
        ),
        ("<g opacity='0'><circle r='5' opacity='1'/></g>", false),
        (
            "<g fill='currentColor'><circle r='5' color='transparent'/></g>",
            false,
        ),
        (
            "<defs><circle id='c' r='5'/></defs><use href='#c' fill='none'/>",
            false,
        ),
        (
            "<defs fill='none'><circle id='c' r='5'/></defs><use href='#c'/>",
            true,
        ),
        ("<line x2='5'/>", false),
    ] {
        let text = page(&format!("<rect width='1' height='1'/>{body}"));
        let (document, _) = read_with(&text, &with(Invisible::Omit)).unwrap();
        assert_eq!(document.curves.len(), 1 + usize::from(shows), "{body}");
    }
}

#[test]
fn an_artboard_is_kept_omitted_or_hidden_unless_it_is_all_there_is() {
    let board = "<rect id='board' width='90' height='40' fill='none'/>";
    let hidden = |body: &str, choice| {
        read_with(&page(body), &with(choice)).map(|(document, warnings)| {
            let curves = document.curves.iter();
            (
                Vec::from_iter(curves.map(|entry| entry.hidden)),
                warnings.concat(),
            )
        })
    };
    let both = format!("{board}<circle r='5'/>");
    for (body, choice, expected, says) in [
        (
            &*both,
            Invisible::Keep,
            &[false, false][..],
            "(\"board\" on line 1) was read",
        ),
        (&both, Invisible::Hide, &[true, false], "was hidden"),
        (board, Invisible::Keep, &[false], "no shape"),
        (board, Invisible::Hide, &[false], "no shape"),
    ] {
        let (found, warning) = hidden(body, choice).unwrap();
        assert!(
            found == expected && warning.contains(says),
            "{found:?}: {warning}"
        );
    }
    assert_eq!(
        hidden(&both, Invisible::Omit).unwrap(),
        (vec![false], String::new())
    );
    assert!(
        hidden(board, Invisible::Omit)
            .unwrap_err()
            .message
            .contains("no shape")
    );
}
