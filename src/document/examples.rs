//! The documents that are built into the program.

use super::Document;

macro_rules! examples {
    ($($name:literal: $about:literal,)+) => {
        [$(($name, $about, include_str!(concat!("../../assets/examples/", $name, ".json")))),+]
    };
}

/// Name, description and text.
const EXAMPLES: &[(&str, &str, &str)] = &examples! {
    "scroll": "A scroll of iron, 526 mm wide, with three partitions into 6 equal chords",
    "arch": "A gentle Bézier curve of degree 6",
    "looped": "A Bézier curve of degree 6 that turns back on itself",
    "wavy": "A Bézier curve of degree 6 with five partitions into 3 equal chords",
    "tangled": "A Bézier curve of degree 15",
    "snail": "Pascal's snail, a closed curve given by a formula",
    "sine": "A sine whose troughs fall on every probe of plain halving",
    "parabola": "A series of seven points on a parabola",
    "panels": "A roof arch of 18 m span, built from 11 equal flat panels",
    "wall": "A curved wall of 6 m, in equal panels of at most 600 mm",
    "heart": "A leather heart, with stitching holes 3 mm inside its edge",
    "chain": "A loop that stays exactly 48 links of 12.7 mm, however it is dragged",
    "cam": "A chain of 18 equal links round a cam whose lift can be changed",
    "rib": "A wing rib through 17 points, in arcs that a machine can cut",
    "airfoil": "A NACA 2412 section: a series of 61 points, rounded to 4 decimals",
    "oval": "A closed series of 12 uneven points on an ellipse",
    "circle": "A closed path of two exact arcs",
    "helix": "A curve in space, given by a formula with parameters",
};

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    EXAMPLES.iter().map(|example| example.0)
}

/// What the example shows, in a few words.
pub(crate) fn about(name: &str) -> Option<&'static str> {
    EXAMPLES
        .iter()
        .find(|example| example.0 == name)
        .map(|example| example.1)
}

pub(crate) fn text(name: &str) -> Option<&'static str> {
    EXAMPLES
        .iter()
        .find(|example| example.0 == name)
        .map(|example| example.2)
}

#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) fn get(name: &str) -> Option<Document> {
    Document::from_json(text(name)?).ok()
}
