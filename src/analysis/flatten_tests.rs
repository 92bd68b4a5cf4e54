use super::regulator::{compare_methods, regulator_plot};
use crate::Control;
use crate::analysis::flatten_study::{self, settled};
use crate::curve::AnyCurve;
use crate::curve::testing::*;
use crate::document::{Document, FlattenSettings, Samples};
use crate::flatten::FlattenMethod;

fn arch() -> AnyCurve {
    AnyCurve::Plane(example("arch"))
}

#[test]
fn the_study_fills_in_the_papers_table_and_the_rational_inverse_settles_sooner() {
    let (settings, mut seen) = (
        FlattenSettings {
            tolerance: 0.001,
            ..FlattenSettings::default()
        },
        Vec::new(),
    );
    let rows = flatten_study::run(&arch(), &settings, &Control::default(), |rows| {
        seen.push(rows.len())
    })
    .unwrap();
    assert_eq!(seen, (1..=18).collect::<Vec<_>>());
    // The first column of Table 2.
    let (first, s) = (&rows[0], rows[0].statistics);
    assert_eq!(
        (first.label.as_str(), first.samples, first.segments),
        ("ε", 73, 122)
    );
    let published = [0.989389, 0.953614, 0.035775, 0.970928, 0.970446, 0.007305];
    for (found, published) in [s.max, s.min, s.range, s.mean, s.median, s.deviation]
        .into_iter()
        .zip(published)
    {
        assert_close(found, published, 1e-4);
    }
    let [linear, rational] = [FlattenMethod::Linear, FlattenMethod::Lrbs]
        .map(|inverse| settled(&rows, inverse).unwrap().row);
    assert!(
        (4.0..8.0).contains(&linear.ratio()) && rational.ratio() < 2.0,
        "{linear:?} {rational:?}"
    );
    let table = crate::formats::write::tables::flatten_study(&rows);
    let lines: Vec<&str> = table.lines().collect();
    assert!(
        lines[1].starts_with("linear,0.001,73,122,")
            && lines[1].ends_with("false")
            && lines[18].ends_with("true")
    );
}

#[test]
fn all_four_methods_are_compared_also_for_a_count() {
    let counts = |settings| {
        let methods = compare_methods(&arch(), &settings, &Control::default())
            .unwrap()
            .methods;
        methods
            .into_iter()
            .map(|(_, score)| score.unwrap().segments)
            .collect::<Vec<_>>()
    };
    let found = counts(FlattenSettings::default());
    assert_eq!([found[0], found[2], found[3]], [39, 40, 40]);
    assert_eq!(
        counts(FlattenSettings {
            segments: Some(25),
            ..FlattenSettings::default()
        })[0],
        25
    );
}

#[test]
fn a_circles_regulator_is_level() {
    let plot = regulator_plot(&AnyCurve::Plane(circle(4.0)), &Control::default()).unwrap();
    let [phi, psi] = plot.at(1.5);
    assert_close(phi, 2.0, 1e-10);
    assert_close(psi, 3.0, 1e-10);
}

#[test]
fn the_settings_are_read_and_saved() {
    let text = r#"{"version": 1, "curves": [], "settings": {"flatten": {"method": "lrbs", "samples": {"linear": {}}}}}"#;
    let document = Document::from_json(text).unwrap();
    assert_eq!(
        document.settings.flatten.samples,
        Samples::Linear { delta: None }
    );
    assert_eq!(
        Document::from_json(&document.to_json()).unwrap().settings,
        document.settings
    );
}
