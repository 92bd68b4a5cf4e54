//! One sheet of a template: its share of the drawing, the marks that join it to its neighbours, and the ruler.

use std::collections::BTreeMap;

use super::document::{BLACK, Colour, Document, Pen, Piece, TextStyle};
use super::labels::{self, Label};
use super::scene::{Item, Scene};
use super::text;
use super::tiling::{self, BAND, Cell, MARGIN, STRIP, Tiling};
use crate::Point;

pub(super) const GREY: Colour = [0.35; 3];
/// What serves only to join the sheets.
pub(super) const BLUE: Colour = [0.1, 0.35, 0.7];
const FINE: Pen = Pen::solid(BLACK, 0.13);
const SMALL: TextStyle = TextStyle::sized(2.8);
/// The length of each arm of the cross on a point.
const ARM: f64 = 1.0;

/// What touches one sheet.
#[derive(Default)]
pub(super) struct Share {
    items: Vec<usize>,
    labels: Vec<Label>,
}

/// Each sheet's share of the drawing, in the order of printing.
pub(super) fn shares(scene: &Scene, tiling: &Tiling) -> BTreeMap<Cell, Share> {
    let sheets = tiling.sheets.iter();
    let mut shares: BTreeMap<_, _> = sheets.map(|cell| (*cell, Share::default())).collect();
    for (index, item) in scene.items.iter().enumerate() {
        for piece in item.pieces() {
            tiling.visit(piece, BAND + ARM, &mut |cell| {
                let share = shares.get_mut(&cell);
                if let Some(share) = share.filter(|share| share.items.last() != Some(&index)) {
                    share.items.push(index);
                }
                true
            });
        }
    }
    for label in labels::place(scene, tiling) {
        tiling.visit(Piece::Line(label.baseline()), BAND, &mut |cell| {
            let share = shares.get_mut(&cell);
            if let Some(share) = share.filter(|share| share.labels.last() != Some(&label)) {
                share.labels.push(label.clone());
            }
            true
        });
    }
    shares
}

/// Draws the sheet for `cell` on the document's last page.
pub(super) fn draw(
    document: &mut Document,
    scene: &Scene,
    tiling: &Tiling,
    (cell, share): (Cell, &Share),
) {
    let ([width, height], band) = (tiling.page, Point([BAND; 2]));
    let low = Point([MARGIN, MARGIN + STRIP]) + band;
    let (high, origin) = (low + tiling.step, tiling.bounds(cell)[0]);
    let place = |point: Point<2>| point - origin + low;
    document.clipped([low - band, high + band], |document| {
        let items = share.items.iter().map(|index| &scene.items[*index]);
        geometry(document, items, place);
        for label in &share.labels {
            document.text(&label.text, place(label.at), label.style);
        }
    });

    let top = height - MARGIN - 5.0;
    let mut room = width - 2.0 * MARGIN;
    if tiling.sheets.len() > 1 {
        joints(document, tiling, cell, [low, high]);
        let corner = TextStyle::sized(7.0).aligned(1.0).coloured(BLUE);
        let name = tiling::name(cell);
        document.text(&name, Point([width - MARGIN, top]), corner);
        room -= text::width(&name, corner.size) + 5.0;
        let number = tiling.sheets.range(..=cell).count();
        let [x, y] = origin.0.map(|at| scene.length(at));
        let count = tiling.sheets.len();
        let note =
            format!("Sheet {number} of {count}. The lower left mark is at x = {x}, y = {y}.");
        document.text(&note, Point([MARGIN, top - 4.3]), SMALL.coloured(GREY));
    }
    let title = text::elided(&scene.title, 4.5, room);
    document.text(&title, Point([MARGIN, top]), TextStyle::sized(4.5));
    ruler(document, Point([MARGIN, MARGIN + 4.5]));
}

fn geometry<'a>(
    document: &mut Document,
    items: impl Iterator<Item = &'a Item> + Clone,
    place: impl Fn(Point<2>) -> Point<2> + Copy,
) {
    let of = |wanted: fn(&Item) -> bool| {
        let chosen = items.clone().filter(move |item| wanted(item));
        chosen
            .flat_map(Item::pieces)
            .map(move |piece| piece.map(place))
    };
    document.fill(of(|item| matches!(item, Item::Face(_))), [0.94; 3]);
    let guides = of(|item| matches!(item, Item::Guide(_)));
    document.stroke(guides, Pen::solid([0.6; 3], 0.13));
    let cuts = of(|item| matches!(item, Item::Line(_) | Item::Face(_) | Item::Hole(..)));
    document.stroke(cuts, Pen::solid(BLACK, 0.2));
    let cross = |item: &Item| {
        let (centre, arm) = match *item {
            Item::Point(centre) => (centre, ARM),
            Item::Hole(centre, radius) => (centre, ARM.min(radius)),
            _ => return None,
        };
        // Slanted, so that it shows on a level or upright line.
        let arms = [1.0, -1.0].map(|sign| Point([1.0, sign]).unit() * arm);
        Some(arms.map(|arm| Piece::Line([centre - arm, centre + arm]).map(place)))
    };
    let crosses = items.clone().filter_map(cross).flatten();
    document.stroke(crosses, Pen::solid([0.75, 0.0, 0.0], 0.1));
}

/// The marks on a cell's corners, and a line and a name on each side that has a neighbour.
fn joints(document: &mut Document, tiling: &Tiling, [row, column]: Cell, frame: [Point<2>; 2]) {
    let pen = Pen::solid(BLUE, 0.13);
    let neighbours = [[1, 0], [0, 1], [-1, 0], [0, -1]].map(|[r, c]| [row + r, column + c]);
    for (side, neighbour) in Piece::rectangle(frame).into_iter().zip(neighbours) {
        let [from, to] = [0, 1].map(|end| side.points()[end]);
        let mut marks = vec![from];
        if tiling.sheets.contains(&neighbour) {
            marks.push(from.lerp(to, 0.5));
            document.stroke([side], Pen { dash: 2.0, ..pen });
            // The name is outside the band, where no geometry is.
            let along = (to - from).unit();
            let (along, clear) = match neighbour[0] - row {
                1 => (along, BAND + 2.5),
                _ => (along * -1.0, BAND + 0.8),
            };
            // Above and below, it keeps to the right, clear of the heading and the ruler.
            let share = if neighbour[0] < row { 0.15 } else { 0.88 };
            let at = from.lerp(to, share) - (to - from).unit().left() * clear;
            let style = TextStyle {
                along,
                ..SMALL.aligned(0.5).coloured(BLUE)
            };
            document.text(&format!("joins {}", tiling::name(neighbour)), at, style);
        }
        for mark in marks {
            let arms = [Point([5.0, 0.0]), Point([0.0, 5.0])];
            let cross = arms.map(|arm| Piece::Line([mark - arm, mark + arm]));
            document.stroke(Piece::circle(mark, 2.5, 4).chain(cross), pen);
        }
    }
}

/// A line with 100 mm marked above it and 4 in below.
fn ruler(document: &mut Document, start: Point<2>) {
    let at = |x: f64, y: f64| start + Point([x, y]);
    let tick = |x, length| Piece::Line([at(x, 0.0), at(x, length)]);
    let length = |i: i32, major: i32| match (i % major, i % (major / 2)) {
        (0, _) => 3.0,
        (_, 0) => 2.0,
        _ => 1.2,
    };
    let millimetres = (0..=100).map(|i| tick(f64::from(i), length(i, 10)));
    let inches = (0..=32).map(|i| tick(f64::from(i) * 25.4 / 8.0, -length(i, 8)));
    let line = Piece::Line([start, at(101.6, 0.0)]);
    document.stroke(millimetres.chain(inches).chain([line]), FINE);
    document.text("100 mm", at(103.0, 0.8), SMALL);
    document.text("4 in", at(103.0, -2.8), SMALL);
    let advice = SMALL.coloured(GREY);
    document.text("Print at 100%, not “fit to page”,", at(117.0, 0.8), advice);
    document.text("and measure this ruler.", at(117.0, -2.8), advice);
}
