//! Recognises formats that Chordline does not read, to say what a file is and what to do with it.

use crate::document::Fault;

const PROJECT: &str = "which gives places in degrees of latitude and longitude, not in lengths: \
    project it to metres in a GIS program, and save it as CSV or DXF";
const TRACE: &str =
    "which holds pixels, not curves: trace it in a drawing program, and save it as SVG";
const TO_SVG: &str =
    "which Chordline does not read: open it in a drawing program, and save it as SVG";
const TO_DXF: &str = "which Chordline does not read: save its curves as DXF in a CAD program";
const TO_CSV: &str = "which Chordline does not read: save its points as CSV";
const UNPACK: &str = "which Chordline does not read: unpack it, and open the file inside";

/// The bytes that a format starts with, what such a file is, and the advice.
const SIGNATURES: [(&[u8], &str, &str); 18] = [
    (b"%PDF-", "a PDF or Illustrator document", TO_SVG),
    (b"%!PS", "PostScript or EPS", TO_SVG),
    (b"\xc5\xd0\xd3\xc6", "PostScript or EPS", TO_SVG),
    (b"\x89PNG", "a PNG picture", TRACE),
    (b"\xff\xd8\xff", "a JPEG picture", TRACE),
    (b"GIF87a", "a GIF picture", TRACE),
    (b"GIF89a", "a GIF picture", TRACE),
    (b"II*\0", "a TIFF picture", TRACE),
    (b"MM\0*", "a TIFF picture", TRACE),
    (b"ISO-10303-21;", "a STEP model", TO_DXF),
    (b"3D Geometry File Format", "a Rhino model", TO_DXF),
    (b"\0\0\x27\x0a\0\0\0\0", "an ESRI shapefile", TO_CSV),
    (
        b"SQLite format 3\0",
        "a GeoPackage or another database",
        TO_CSV,
    ),
    (b"MATLAB 5.0 MAT-file", "a MATLAB data file", TO_CSV),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
];

fn refusal(what: &str, advice: &str) -> Fault {
    Fault::new(format!("the file is {what}, {advice}"))
}

/// Refuses a file that starts with another format's signature.
pub(super) fn check_bytes(bytes: &[u8]) -> Result<(), Fault> {
    let at = |offset: usize, mark: &[u8]| bytes.get(offset..offset + mark.len()) == Some(mark);
    if let Some((_, what, advice)) = SIGNATURES.iter().find(|(mark, ..)| at(0, mark)) {
        return Err(refusal(what, advice));
    }
    Err(if at(0, b"AC10") && at(6, b"\0") {
        refusal("a DWG drawing", TO_DXF)
    } else if at(0, b"RIFF") && at(8, b"WEBP") {
        refusal("a WebP picture", TRACE)
    } else if at(0, b"BM") && at(6, &[0; 4]) {
        refusal("a BMP picture", TRACE)
    } else if at(8, b".FIT") {
        refusal("a FIT track", PROJECT)
    } else if at(257, b"ustar") {
        refusal("a tar archive", UNPACK)
    } else {
        return Ok(());
    })
}

/// Refuses XML and JSON of another format.
pub(super) fn check_text(text: &str) -> Result<(), Fault> {
    let text = text.trim_start();
    let has = |word: &str| text.contains(&format!("\"{word}\""));
    if text.starts_with('{') && !has("curves") && has("type") && has("coordinates") {
        return Err(refusal("GeoJSON", PROJECT));
    }
    Err(match root_element(text) {
        Some("gpx") => refusal("a GPX track", PROJECT),
        Some("kml") => refusal("a KML map", PROJECT),
        Some("TrainingCenterDatabase") => refusal("a TCX track", PROJECT),
        Some("osm") => refusal("an OpenStreetMap extract", PROJECT),
        Some("LandXML") => refusal("LandXML", TO_DXF),
        Some("Workbook") => refusal("a workbook in Excel's XML format of 2003", TO_CSV),
        _ => return Ok(()),
    })
}

/// The name of an XML text's first element, without its prefix.
fn root_element(mut text: &str) -> Option<&str> {
    loop {
        let tag = text.trim_start().strip_prefix('<')?;
        let end = match tag.as_bytes() {
            [b'!', b'-', ..] => "-->",
            [b'!' | b'?', ..] => ">",
            _ => {
                let mut words = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/');
                return words.next()?.rsplit(':').next();
            }
        };
        text = tag.split_once(end)?.1;
    }
}
