//! The names of curves and the numbers of parts, placed so that none covers another.

use std::collections::HashSet;

use super::document::TextStyle;
use super::scene::{Item, Scene, Subject};
use super::text;
use super::tiling::Tiling;
use crate::Point;
use crate::divide::cut_list::kind_name;

const NAME: TextStyle = TextStyle::sized(3.0).aligned(0.5);
/// Capitals and digits are this share of the font's size high.
const CAPITALS: f64 = 0.7;
/// A part this long has room for its kind and its length beside its number.
const ROOMY: f64 = 40.0;
/// A long part is labelled this often, so that each of its sheets is.
const REPEAT: f64 = 140.0;
/// Numbers of short parts are at least this far apart along the curve.
const APART: f64 = 7.0;
/// The space between a label and its part.
const CLEAR: f64 = 1.5;
/// A label could hide a hole of less than this radius, and so keeps off it.
const SMALL_HOLE: f64 = 2.0;

#[derive(Clone, PartialEq)]
pub(super) struct Label {
    pub text: String,
    /// The middle of its baseline.
    pub at: Point<2>,
    pub style: TextStyle,
}

impl Label {
    fn centred(text: String, centre: Point<2>, style: TextStyle) -> Self {
        let at = centre - style.along.left() * (CAPITALS * style.size / 2.0);
        Self { text, at, style }
    }

    pub fn baseline(&self) -> [Point<2>; 2] {
        let half = self.style.along * (text::width(&self.text, self.style.size) / 2.0);
        [self.at - half, self.at + half]
    }

    /// The square millimetres that it touches, some of them twice.
    fn squares(&self) -> impl Iterator<Item = [i64; 2]> {
        let ([from, to], along) = (self.baseline(), self.style.along);
        let steps = |length: f64| (0..=(length / 0.7) as u32 + 1).map(|i| f64::from(i) * 0.7 - 0.4);
        let height = self.style.size * CAPITALS + 0.4;
        steps(from.distance(to) + 0.4).flat_map(move |x| {
            steps(height).map(move |y| {
                (from + along * x + along.left() * y)
                    .0
                    .map(|c| c.floor() as i64)
            })
        })
    }
}

#[derive(Default)]
struct Placed {
    labels: Vec<Label>,
    taken: HashSet<[i64; 2]>,
}

impl Placed {
    /// Adds the first of `choices` that is clear of the others, if any is.
    fn add(&mut self, choices: impl IntoIterator<Item = Label>) {
        let is_clear = |label: &Label| label.squares().all(|at| !self.taken.contains(&at));
        if let Some(label) = choices.into_iter().find(is_clear) {
            self.taken.extend(label.squares());
            self.labels.push(label);
        }
    }
}

pub(super) fn place(scene: &Scene, tiling: &Tiling) -> Vec<Label> {
    let mut placed = Placed::default();
    for item in &scene.items {
        if let Item::Hole(centre, radius) = *item
            && radius < SMALL_HOLE
        {
            let [x, y] = centre
                .0
                .map(|at| (at - radius).floor() as i64..=(at + radius).floor() as i64);
            placed
                .taken
                .extend(x.flat_map(|x| y.clone().map(move |y| [x, y])));
        }
    }
    for subject in &scene.subjects {
        numbers(subject, scene, &mut placed);
    }
    if scene.subjects.len() > 1 {
        for subject in &scene.subjects {
            placed.add(names(subject, tiling));
        }
    }
    placed.labels
}

/// Where a curve's name might go: above it, below it, or at its start, and wholly on one sheet.
fn names(subject: &Subject, tiling: &Tiling) -> impl Iterator<Item = Label> {
    let [low, high] = subject.bounds;
    let room = (high[0] - low[0]).clamp(25.0, 90.0);
    let name = text::elided(subject.name, NAME.size, room);
    let half = text::width(&name, NAME.size) / 2.0;
    let middle = low.lerp(high, 0.5)[0];
    let [top, bottom] = [high, low].map(|corner| Point([middle, corner[1]]));
    let places = [
        (top, 3.0),
        (top, 7.5),
        (bottom, -3.0),
        (bottom, -7.5),
        (subject.start, 7.5),
    ];
    places.into_iter().filter_map(move |(anchor, rise)| {
        let [left, right] = tiling.bounds(*tiling.sheets.get(&tiling.cell(anchor))?);
        let x = anchor[0].max(left[0] + half).min(right[0] - half);
        Some(Label::centred(
            name.clone(),
            Point([x, anchor[1] + rise]),
            NAME,
        ))
    })
}

/// Numbers go on a part that is wide enough, and else beside it, on the outer side of the curve.
fn numbers(subject: &Subject, scene: &Scene, placed: &mut Placed) {
    let parts = &subject.numbered;
    let ends = || parts.iter().map(|part| part.ends);
    let area: f64 = ends()
        .map(|[a, b]| (a - subject.start).cross(b - subject.start))
        .sum();
    let outward = if area > 0.0 { -1.0 } else { 1.0 };
    let pitch = ends().zip(ends().skip(1)).map(|(a, b)| a[0].distance(b[0]));
    let pitch = pitch.sum::<f64>() / (parts.len() as f64 - 1.0);
    let mut rounds = (0..7).flat_map(|power| [1, 5].map(|digit| digit * 10usize.pow(power)));
    let every = rounds.find(|every| parts.len() == 1 || *every as f64 * pitch >= APART);
    for (number, part) in (1..).zip(parts) {
        let [from, to] = part.ends;
        let length = from.distance(to);
        if number > 1 && length < APART && every.is_none_or(|every| number % every != 0) {
            continue;
        }
        let mut style = TextStyle::sized(if length < APART { 2.4 } else { 3.2 }).aligned(0.5);
        let direction = Some((to - from).unit()).filter(|_| length > 0.0);
        let direction = direction.unwrap_or(style.along);
        let mut text = number.to_string();
        if let Some((length, kind)) = part.part.filter(|_| length >= ROOMY) {
            text = format!(
                "{number}  ·  {}  ·  {}",
                kind_name(kind),
                scene.length(length)
            );
            style.along = direction * 1f64.copysign(direction[0] + 1e-9 * direction[1]);
        }
        let normal = direction.left() * outward;
        let depth = normal.dot(style.along).abs() * text::width(&text, style.size)
            + normal.cross(style.along).abs() * CAPITALS * style.size;
        let beside = subject.girth / 2.0 + CLEAR + depth / 2.0;
        let offsets = if subject.has_faces && subject.girth > 2.0 * (depth + 1.2 * CLEAR) {
            [(CLEAR + depth) / 2.0, beside, -beside]
        } else {
            [beside, beside + CLEAR, -beside]
        };
        let count = part.part.map_or(1.0, |_| (length / REPEAT).ceil().max(1.0));
        for i in 0..count as usize {
            let centre = from.lerp(to, (i as f64 + 0.5) / count);
            let label = |offset: f64| Label::centred(text.clone(), centre + normal * offset, style);
            placed.add(offsets.map(label));
        }
    }
}
