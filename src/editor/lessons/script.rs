//! The lessons as they are written in `assets/lessons`.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::document::{Document, Settings, examples};
use crate::editor::tools::ToolView;

macro_rules! texts {
    ($($name:literal),+) => { [$(include_str!(concat!("../../../assets/lessons/", $name, ".json"))),+] };
}

/// In the order of the menu.
pub(super) const TEXTS: &[&str] = &texts![
    "crossings",
    "trees",
    "answers",
    "redistribution",
    "arcs",
    "flattening",
    "sine",
    "spline",
    "triangle"
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub title: String,
    pub about: String,
    pub steps: Vec<Step>,
}

/// A scene and what is said about it. It depends on no other step, so that Back works as well as Next.
#[derive(Deserialize)]
#[cfg_attr(test, serde(deny_unknown_fields))]
pub struct Step {
    pub text: String,
    example: String,
    /// These replace the example's own.
    settings: Settings,
    /// Roughly the parameters of the partition to show.
    chosen: Option<Vec<f64>>,
    #[serde(default = "ToolView::of_lesson")]
    pub view: ToolView,
    /// Opposite corners of what the canvas must show, if that is more than the curve.
    pub frame: Option<[[f64; 2]; 2]>,
    #[serde(default)]
    pub charts: bool,
    #[cfg(test)]
    pub(super) claims: Vec<super::claims::Claim>,
}

impl Step {
    pub fn document(&self) -> Document {
        let mut document = examples::get(&self.example).unwrap_or_default();
        document.settings = self.settings.clone();
        document.adopt_fairing_setting();
        if let Some(entry) = document.curves.first_mut() {
            entry.chosen.clone_from(&self.chosen);
        }
        document
    }
}

pub fn all() -> &'static [Lesson] {
    static ALL: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
        TEXTS
            .iter()
            .filter_map(|text| serde_json::from_str(text).ok())
            .collect()
    });
    &ALL
}

/// The lesson that follows `lesson` in the menu.
pub fn after(lesson: &Lesson) -> Option<&'static Lesson> {
    all()
        .iter()
        .skip_while(|other| other.title != lesson.title)
        .nth(1)
}
