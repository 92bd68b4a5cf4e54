use super::*;
use crate::curve::Curve;
use crate::divide::equal_chords;
use crate::flatten::flatten;
use crate::interpolate::interpolate;

const SQUARE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="2in" height="2in" viewBox="0 0 2 2">
    <rect id="plate" x="0.5" y="0.5" width="1" height="1"/></svg>"#;

fn parsed(text: impl AsRef<[u8]>) -> Drawing {
    Drawing::parse(text, &ReadOptions::default()).unwrap()
}

#[test]
fn each_format_reads_back_what_was_saved_in_another_unit() {
    let drawing = parsed(SQUARE);
    let square = drawing.curves[0].plane().unwrap();
    let mut results = Results::for_drawing(&drawing);
    let polyline = flatten(square, 0.01, &Default::default()).unwrap();
    results.add_polyline(&drawing.curves[0].name, &polyline, 0.01);
    let options = WriteOptions {
        to_unit: Some("mm".into()),
        ..Default::default()
    };
    let folder = tempfile::tempdir().unwrap();
    for name in ["plate.svg", "plate.dxf"] {
        let path = folder.path().join(name);
        assert_eq!(results.save(&path, &options), Ok(Vec::new()));
        let again = Drawing::open(&path, &ReadOptions::default()).unwrap();
        let outline = again.curves[0].plane().unwrap();
        assert_eq!(again.unit.as_deref(), Some("mm"));
        assert!(outline.is_closed() && (outline.length() - 101.6).abs() < 1e-9);
    }
}

#[test]
fn a_table_gives_its_points_and_their_contour_is_written_as_arcs() {
    let drawing = parsed("x,y\n10,0\n8,6\n0,10\n-6,8\n-10,0\n");
    let points = drawing.curves[0].points.iter().map(|p| [p[0], p[1]]);
    let fit = interpolate(points, 0.01, &Default::default()).unwrap();
    let arcs = fit.arcs(0.01, &Default::default()).unwrap();
    let mut results = Results::new(Some("mm"));
    results.add_interpolation("arch", &fit, Some(&arcs), 0.01);
    let options = WriteOptions {
        feed: Some(300.0),
        ..Default::default()
    };
    let mut program = Vec::new();
    results
        .write(Format::Gcode, &options, &mut program)
        .unwrap();
    assert!(String::from_utf8(program).unwrap().contains("G3 "));
}

#[test]
fn faults_name_their_cause() {
    let fault = Drawing::parse("x,y\n0,0\n1,oops\n2,0\n", &ReadOptions::default());
    assert!(matches!(fault, Err(FileError::Read { line: Some(3), .. })));

    let drawing = parsed(SQUARE);
    let plate = &drawing.curves[0];
    assert!(matches!(
        plate.space(),
        Err(FileError::Dimension { dimension: 2, .. })
    ));

    let (square, options) = (plate.plane().unwrap(), WriteOptions::default());
    let mut results = Results::new(None);
    results.add_partition("a", &equal_chords(square, 4, &Default::default()).unwrap());
    assert!(matches!(
        results.save("plate.doc", &options),
        Err(FileError::Extension(_))
    ));
    let polyline = flatten(square, 0.1, &Default::default()).unwrap();
    results.add_polyline("b", &polyline, 0.1);
    assert_eq!(
        results.write(Format::Csv, &options, Vec::new()),
        Err(FileError::MixedResults)
    );
}
