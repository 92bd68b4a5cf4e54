use super::*;

#[test]
fn a_use_moves_and_sizes_its_target() {
    let defs = r##"<defs><path id="a b" d="M0 0H2" transform="scale(2)"/><use id="again" href="#a%20b" y="1"/></defs>
        <symbol id="icon" viewBox="0 0 2 2" display="none"><path d="M0 0L2 2"/></symbol>"##;
    let copy = |attributes: &str| ends(&format!("{defs}<use {attributes}/>"));
    assert_near(
        copy(r##"xlink:href="#again" x="1" transform="scale(10)""##),
        [10.0, 10.0, 50.0, 10.0],
    );
    assert_near(
        copy(r##"href="#icon" x="1" width="8" height="8""##),
        [1.0, 0.0, 9.0, 8.0],
    );
    assert_near(copy(r##"href="#icon""##), [50.0, 0.0, 150.0, 100.0]);
}

#[test]
fn definitions_are_not_drawn() {
    let tags = [
        "defs", "symbol", "clipPath", "mask", "marker", "pattern", "metadata",
    ];
    let body = tags
        .map(|tag| format!(r#"<{tag}><circle r="1"/></{tag}>"#))
        .concat()
        + r#"<a><circle id="drawn" r="1"/></a>"#;
    assert_eq!(names(&body), ["drawn"]);
    assert!(warnings(&body).is_empty());
}

#[test]
fn the_cascade_decides_what_is_hidden() {
    let body = r##"<style><![CDATA[
            /* .a { display: none } */ @font-face { src: url(data:x;y) }
            #b { display: inline } .off, g > .deep { font: 12px/1.5 "a;}"; --x: 1; DISPLAY: none }
            .forced { display: none !important } @media screen { [role=guide] { visibility: hidden } }
        ]]></style>
        <circle r="1" id="a" class="a"/><circle r="1" id="b" class="off"/><circle r="1" class="x off" display="inline"/>
        <circle r="1" id="c" class="off" style="display:block"/><circle r="1" class="forced" style="display:block"/>
        <circle r="1" id="d" class="deep"/><g><circle r="1" class="deep"/></g><circle r="1" role="guide"/>
        <g visibility="hidden"><circle r="1"/><circle r="1" id="e" visibility="visible"/></g>
        <g style="font-family:;display: none"><circle r="1" id="f" display="inline"/></g><use href="#f"/>"##;
    assert_eq!(names(body), ["a", "b", "c", "d", "e", "f"]);
    assert_eq!(
        warnings(body),
        ["6 hidden elements (first, line 6) were left out"]
    );
}

#[test]
fn names_come_from_labels_titles_ids_and_groups() {
    let body = r##"<circle r="1" id="x" inkscape:label="Вісь"><title>y</title></circle>
        <circle r="1" id="z"><title> top
            rib </title></circle>
        <g id="pair"><path d="M0 0H1M0 1H1"/></g><use id="copy" href="#z"/><circle r="1"/>"##;
    assert_eq!(
        names(body),
        ["Вісь", "top rib", "pair (1)", "pair (2)", "copy", ""]
    );
}

#[test]
fn an_editors_own_attributes_are_not_geometry() {
    assert_near(
        ends(r#"<line sodipodi:x2="9" inkscape:transform="scale(3)" x2="2"/>"#),
        [0.0, 0.0, 2.0, 0.0],
    );
}

#[test]
fn entities_and_a_switch_are_read_as_illustrator_writes_them() {
    let text = r#"
        <?xml version="1.0"?>
        <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
            <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY ns_own "urn:own"> <!ENTITY off "display:none;">
        ]>
        <svg xmlns="&ns_svg;" xmlns:i="&ns_own;" viewBox="0 0 10 10"><switch>
            <foreignObject requiredExtensions="&ns_own;"><i:ref/></foreignObject>
            <circle r="1" systemLanguage="de"/>
            <g stroke="red"><line x2="4"/><line style="&off;" x2="5"/></g>
            <circle r="2"/>
        </switch><i:data>abc</i:data></svg>"#;
    assert_near(ends_in(text), [0.0, 10.0, 4.0, 10.0]);
    assert_eq!(
        read(text).unwrap().1,
        ["1 hidden element (line 9) was left out"]
    );
}

#[test]
fn the_namespace_may_be_missing_or_have_a_prefix() {
    for text in [
        r#"<svg><line x2="4"/></svg>"#,
        r#"<s:svg xmlns:s="http://www.w3.org/2000/svg"><s:line x2="4"/></s:svg>"#,
        r#"<svg:svg><svg:line x2="4"/></svg:svg>"#,
        "\u{feff}<svg xmlns='https://www.w3.org/2000/svg'><line x2='4'/><line xmlns='urn:other' x2='5'/></svg>\0",
    ] {
        assert_near(ends_in(text), [0.0, 0.0, 4.0, 0.0]);
    }
}
