use super::*;

fn refusal(text: &str) -> String {
    read(text).unwrap_err().to_string()
}

#[test]
fn whatever_is_left_out_is_counted() {
    for (body, expected) in [
        (
            "<text>a<tspan>b</tspan></text><flowRoot/>",
            "2 text elements (first, line 2)",
        ),
        (r#"<image href="photo.png"/>"#, "1 image"),
        (
            r#"<path d="M1 1z"/><path/><rect width="5"/><circle r="-1"/><line/>"#,
            "5 shapes of no length",
        ),
        (r#"<circle r="1" transform="scale(0)"/>"#, "1 hidden"),
        (
            r#"<circle r="1e200" transform="scale(1e200)"/>"#,
            "out of range",
        ),
        (
            r#"<use href="parts.svg#bolt"/>"#,
            r#"another file (line 2: "parts.svg#bolt")"#,
        ),
        ("<style>@import url(a.css);</style>", "another file"),
        (
            "<style>path:not(.a) { display: none }</style>",
            "1 unsupported style rule",
        ),
        (r##"<use href="#absent"/>"##, "missing element"),
        ("<star/>", r#"unknown element (line 2: "star")"#),
        (
            r#"<line stroke="red" x1="wide" x2="1"/>"#,
            r#"(line 2: x1="wide")"#,
        ),
        (
            r#"<line stroke="red" x2="1" transform="turn(3)"/>"#,
            r#"transform="turn(3)""#,
        ),
        (
            r#"<line stroke="red" x2="1" clip-path="url(#c)"/>"#,
            "1 clipped",
        ),
        (
            r#"<line stroke="red" x2="1" style="marker-end:url(#m)"/>"#,
            "with markers",
        ),
        (r#"<polyline points="0 0 1 1 2"/>"#, "a number is missing"),
    ] {
        let found = warnings(&format!("<circle r=\"1\"/>\n{body}"));
        assert!(
            found.len() == 1 && found[0].contains(expected),
            "{body}: {found:?}"
        );
    }
}

#[test]
fn broken_path_data_is_kept_up_to_the_line_of_its_fault() {
    let body = "\r\n<path d=\"M0 0\r\nH4\r\nL NaN 3\r\nV9\"/>";
    assert_near(ends(body), [0.0, 0.0, 4.0, 0.0]);
    assert_eq!(
        warnings(body),
        [r#"1 shape with broken data (line 4, at "NaN 3 V9") was read only up to the fault"#]
    );
}

#[test]
fn a_file_with_nothing_to_read_says_why() {
    for (text, expected) in [
        (" \n", "empty"),
        ("<svg>\n<path d=\"M0 0", "line 2: the file is cut off"),
        ("<svg>\n<g>\n</svg>", "line 3: not valid XML"),
        ("<html/>", "not an SVG"),
        ("<svg><text>a</text></svg>", "no curves: 1 text element"),
        (
            r#"<svg><symbol><circle r="1"/></symbol></svg>"#,
            "nothing uses",
        ),
        (
            r#"<!DOCTYPE svg [<!ENTITY e SYSTEM "part.xml">]><svg>&e;</svg>"#,
            "no other is opened",
        ),
    ] {
        assert!(
            refusal(text).contains(expected),
            "{text}: {}",
            refusal(text)
        );
    }
}

#[test]
fn nesting_is_read_up_to_its_limit_on_a_small_stack() {
    let nested = |depth| {
        page(&format!(
            r#"{}<circle r="1"/>{}"#,
            "<g>".repeat(depth),
            "</g>".repeat(depth)
        ))
    };
    let test = move || {
        assert_eq!(read(&nested(1000)).unwrap().0.curves.len(), 1);
        assert!(refusal(&nested(100_000)).contains("limit of 1024 levels"));
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn copies_without_end_are_refused() {
    let cycle = page(r##"<g id="a"><circle r="1"/><use href="#b"/></g><use id="b" href="#a"/>"##);
    assert!(refusal(&cycle).contains("copy of itself") && refusal(&cycle).contains("limit"));
    let doubling = (0..60).map(|i| {
        format!(
            r##"<g id="g{}"><use href="#g{i}"/><use href="#g{i}"/></g>"##,
            i + 1
        )
    });
    assert!(
        refusal(&page(&format!(
            r#"<g id="g0"/>{}"#,
            doubling.collect::<String>()
        )))
        .contains("limit of 1000000")
    );
}

#[test]
fn entities_that_expand_without_measure_are_refused() {
    let wide = format!(
        r#"<!DOCTYPE svg [<!ENTITY a "{}">]><svg>{}</svg>"#,
        "x".repeat(50_000),
        "&a;".repeat(50_000)
    );
    let levels: String = (0..9)
        .map(|i| format!(r#"<!ENTITY e{} "{}">"#, i + 1, format!("&e{i};").repeat(10)))
        .collect();
    let deep = format!(r#"<!DOCTYPE svg [<!ENTITY e0 "x">{levels}]><svg>&e9;</svg>"#);
    for text in [
        &wide,
        &deep,
        r#"<!DOCTYPE svg [<!ENTITY a "&a;">]><svg>&a;</svg>"#,
    ] {
        assert!(refusal(text).contains("limit"), "{}", refusal(text));
    }
}

#[test]
fn damaged_drawings_give_finite_curves_or_an_error() {
    let sample = page(
        r##"<style>.a{transform:rotate(3deg)}/*é*/</style><g id="é" class="a"><rect width="1e1" height="5%" rx="1"/>
        <path d="M1 2a3 4 5 1 0 6 7c1 2 3 4 5 6s1 1 2 2z"/></g><use href="#%C3%A9" transform="scale(2)"/>"##,
    );
    let (mut rng, alphabet) = (
        fastrand::Rng::with_seed(2),
        "0e9-. %/*({\"';é#\\".chars().collect::<Vec<_>>(),
    );
    for _ in 0..3000 {
        let mut text: Vec<_> = sample.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            text[at] = alphabet[rng.usize(..alphabet.len())];
        }
        match read(&String::from_iter(text)) {
            Ok((document, _)) => {
                assert!(
                    document
                        .curves
                        .iter()
                        .flat_map(|entry| entry.points())
                        .all(|p| p.is_finite())
                )
            }
            Err(error) => assert!(!error.to_string().contains('\n')),
        }
    }
}

#[test]
fn markup_that_the_parser_is_slow_on_is_refused_before_it_is_parsed() {
    let attributes = |name: &str, count| {
        (0..count)
            .map(|i| format!(" {name}{i} = '>=\"'"))
            .collect::<String>()
    };
    let line = |count| page(&format!("<line x2='1'{}/>", attributes("a", count)));
    assert!(read(&line(499)).is_ok());
    assert!(refusal(&line(500)).contains("limit of 500 attributes"));
    // Text that only looks like attributes does not count.
    let data = attributes("a", 600);
    assert!(
        read(&page(&format!(
            "<!--{data}--><script>{data}<![CDATA[a<b; i=0;{data}]]></script><line x2='1'/>"
        )))
        .is_ok()
    );

    let nested: String = (0..200)
        .map(|level| format!("<g{}>", attributes(&format!("xmlns:n{level}-"), 100)))
        .collect();
    assert!(refusal(&page(&(nested + &"</g>".repeat(200)))).contains("namespace prefixes"));
}
