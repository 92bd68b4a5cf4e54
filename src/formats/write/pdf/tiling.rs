//! Which sheets a drawing takes. All lengths are in millimetres.
//!
//! A grid of cells is laid over the drawing, and each cell with something in it is a sheet. A sheet shows its cell
//! and a band around that, which it shares with its neighbours.

use std::collections::BTreeSet;

use super::document::Piece;
use crate::Point;
use crate::divide::cut_list::kind_name;
use crate::formats::write::paper::Paper;
use crate::number::counted;

pub(crate) const MOST_SHEETS: usize = 500;
/// Printers leave up to about 6 mm of the paper's edge blank.
pub(super) const MARGIN: f64 = 10.0;
/// The height of a sheet's heading, and of its foot with the ruler.
pub(super) const STRIP: f64 = 11.0;
/// How far a sheet shows the drawing beyond its cell. Neighbours overlap by twice this.
pub(super) const BAND: f64 = 10.0;
/// A piece this small is taken to fill its box.
const GRAIN: f64 = 1.0;
/// More cells than this across a drawing, which is over 100 km, are not counted.
const MOST_ACROSS: f64 = 1e6;

/// A row from the top and a column from the left, both from 0.
pub(super) type Cell = [i32; 2];

pub(crate) struct Tiling {
    /// The paper's width and height, the way that it is turned.
    pub(super) page: [f64; 2],
    /// A cell's width and height.
    pub(super) step: Point<2>,
    /// The grid's upper left corner.
    corner: Point<2>,
    /// The numbers of rows and of columns.
    pub(super) counts: Cell,
    pub(super) sheets: BTreeSet<Cell>,
}

impl Tiling {
    /// Upright or on its side, whichever takes fewer sheets. There is none if both take too many.
    pub(super) fn best(
        [width, height]: [f64; 2],
        bounds: [Point<2>; 2],
        pieces: impl Iterator<Item = Piece> + Clone,
    ) -> Option<Self> {
        [[width, height], [height, width]]
            .into_iter()
            .filter_map(|page| Self::new(page, bounds, pieces.clone()))
            .min_by_key(|tiling| tiling.sheets.len())
    }

    fn new(
        page: [f64; 2],
        [low, high]: [Point<2>; 2],
        mut pieces: impl Iterator<Item = Piece>,
    ) -> Option<Self> {
        let step = Point(page) - Point([MARGIN + BAND, MARGIN + BAND + STRIP]) * 2.0;
        let across = (high - low).zip(step, |size, step| (size / step - 1e-9).ceil().max(1.0));
        if !(high - low).is_finite() || across.magnitude() > MOST_ACROSS {
            return None;
        }
        let spare = across.zip(step, |count, step| count * step) - (high - low);
        let counts = [across[1] as i32, across[0] as i32];
        // A lone sheet has its drawing at the top, which leaves room for the cut list.
        let above = if counts == [1, 1] { 0.0 } else { 0.5 };
        let mut tiling = Self {
            page,
            step,
            corner: Point([low[0] - spare[0] / 2.0, high[1] + spare[1] * above]),
            counts,
            sheets: BTreeSet::new(),
        };
        let mut sheets = BTreeSet::new();
        let mut add = |cell| {
            sheets.insert(cell);
            sheets.len() <= MOST_SHEETS
        };
        let fits = pieces.all(|piece| tiling.visit(piece, 0.0, &mut add));
        tiling.sheets = sheets;
        fits.then_some(tiling)
    }

    pub(super) fn described(&self, paper: Paper) -> String {
        let way = if self.page[0] > self.page[1] {
            "landscape"
        } else {
            "portrait"
        };
        format!(
            "{} of {}, {way}",
            counted(self.sheets.len(), "sheet"),
            paper.title()
        )
    }

    /// The cell that is nearest to `point`.
    pub(super) fn cell(&self, point: Point<2>) -> Cell {
        let row = (self.corner[1] - point[1]) / self.step[1];
        let column = (point[0] - self.corner[0]) / self.step[0];
        [(row, 0), (column, 1)].map(|(at, axis)| (at as i32).clamp(0, self.counts[axis] - 1))
    }

    /// A cell's least and greatest corner.
    pub(super) fn bounds(&self, [row, column]: Cell) -> [Point<2>; 2] {
        let steps = Point([f64::from(column), -f64::from(row + 1)]);
        let low = self.corner + steps.zip(self.step, |count, step| count * step);
        [low, low + self.step]
    }

    /// Calls `each`, perhaps more than once, for the cells within `reach` of `piece`, for as long as it returns true.
    ///
    /// A piece lies within the box of its control points, so it is halved until that box is in one cell.
    pub(super) fn visit(
        &self,
        piece: Piece,
        reach: f64,
        each: &mut impl FnMut(Cell) -> bool,
    ) -> bool {
        let [low, high] = Point::bounds(piece.points().iter().copied()).unwrap_or_default();
        let first = self.cell(Point([low[0] - reach, high[1] + reach]));
        let last = self.cell(Point([high[0] + reach, low[1] - reach]));
        // Far from the origin, rounding ends the halving before the grain does.
        let grain = GRAIN.max(16.0 * f64::EPSILON * low.magnitude());
        if first == last || (high - low).magnitude() <= grain {
            let mut rows = first[0]..=last[0];
            return rows.all(|row| (first[1]..=last[1]).all(|column| each([row, column])));
        }
        let mut halves = halves(piece).into_iter();
        halves.all(|half| self.visit(half, reach, each))
    }
}

fn halves(piece: Piece) -> [Piece; 2] {
    let middle = |a: Point<2>, b| a.lerp(b, 0.5);
    match piece {
        Piece::Line([a, b]) => [[a, middle(a, b)], [middle(a, b), b]].map(Piece::Line),
        Piece::Cubic([a, b, c, d]) => {
            let [ab, bc, cd] = [middle(a, b), middle(b, c), middle(c, d)];
            let [abc, bcd] = [middle(ab, bc), middle(bc, cd)];
            let split = middle(abc, bcd);
            [[a, ab, abc, split], [split, bcd, cd, d]].map(Piece::Cubic)
        }
    }
}

/// A sheet's name, such as `B7`: the letters of its row, which run as those of kinds do, and the number of its column.
pub(super) fn name([row, column]: Cell) -> String {
    format!("{}{}", kind_name(row as usize), column + 1)
}
