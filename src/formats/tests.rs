//! Tests of reading and writing. The writers of results are tested in `write_tests.rs`.

use std::fs;

use super::read::{ReadError, text};
use super::*;

const DOCUMENT: &str =
    r#"{"version": 1, "curves": [{"type": "bezier", "name": "Böe", "points": [[0, 0], [1, 1]]}]}"#;

fn read(bytes: &[u8], name: &str) -> Result<Import, ReadError> {
    super::read(bytes, name, &ReadOptions::default())
}

fn refusal(bytes: &[u8], name: &str) -> String {
    read(bytes, name).unwrap_err().to_string()
}

#[test]
fn a_document_reads_the_same_in_every_unicode_encoding() {
    let plain = read(DOCUMENT.as_bytes(), "a.json").unwrap();
    assert!(plain.native && plain.warnings.is_empty());
    for text in [DOCUMENT.to_owned(), format!("\u{feff}{DOCUMENT}")] {
        let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [little, big, text.into_bytes()] {
            assert_eq!(read(&bytes, "-").unwrap().document, plain.document);
        }
    }
}

#[test]
fn a_guessed_code_page_comes_with_a_warning() {
    let import = read(&encoding_rs::WINDOWS_1252.encode(DOCUMENT).0, "a.json").unwrap();
    assert_eq!(import.document.curves[0].name, "Böe");
    assert!(import.warnings[0].text.contains("windows-1252"));
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
    let (text, warning) = text::decode(b"\xc3\xa4 \xff \xc3\xb6", None).unwrap();
    assert!(text == "ä \u{fffd} ö" && warning.is_some());
}

#[test]
fn an_xml_declaration_names_the_encoding() {
    let drawing = r#"<?xml version="1.0" encoding='windows-1251'?>
        <svg xmlns="http://www.w3.org/2000/svg"><path id="ребро" d="M0 0H1"/></svg>"#;
    let import = read(&encoding_rs::WINDOWS_1251.encode(drawing).0, "renamed.json").unwrap();
    assert_eq!(import.document.curves[0].name, "ребро");
    assert!(!import.native);
}

#[test]
fn files_that_cannot_be_read_are_refused_by_cause() {
    assert_eq!(refusal(b" \r\n", "a.svg"), "a.svg: the file is empty");
    assert!(refusal(b"\x1f\x8b\x08\0", "a.svgz").contains("gzip"));
    assert!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\r", "a.svg").contains("PNG picture"));
    assert!(refusal(b"\x01\x02\0\0\0\r\x7f", "a.svg").contains("not text"));
    assert!(refusal(b"hello", "a.doc").contains("unknown format"));
    assert!(refusal(&DOCUMENT.as_bytes()[..30], "a.json").starts_with("a.json, line 1: "));
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((256 << 20) + 1).unwrap();
    assert!(
        read_file(file.path(), &ReadOptions::default())
            .unwrap_err()
            .to_string()
            .contains("limit of 256 MiB")
    );
}

#[test]
fn a_write_that_fails_halfway_leaves_only_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    fs::write(&path, "earlier").unwrap();
    let written = write_atomically(&path, |out| {
        out.write_all(b"half")?;
        Err(std::io::Error::other("disk full").into())
    });
    assert_eq!(written.unwrap_err().to_string(), "disk full");
    assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_follows_links_keeps_permissions_and_spares_read_only_files() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (link, file) = (folder.path().join("link"), folder.path().join("file"));
    let put = |text: &str| write_atomically(&link, |out| Ok(out.write_all(text.as_bytes())?));
    symlink("file", &link).unwrap();
    put("first").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    put("second").unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );

    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    assert!(put("third").unwrap_err().to_string().contains("read-only"));
    assert_eq!(fs::read_to_string(&file).unwrap(), "second");
}

#[test]
fn a_drawing_with_too_many_attributes_or_style_rules_is_refused_before_they_are_stored() {
    let refused = |content: String| refusal(format!("<svg>{content}</svg>").as_bytes(), "a.svg");
    assert!(refused("=".repeat(8_000_001)).ends_with("limit of 8000000 attributes"));
    assert!(
        refused(format!("<style>{}</style>", "g{x:1}".repeat(1_000_001)))
            .contains("limit of 2000000 selectors")
    );
}
