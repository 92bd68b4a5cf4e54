//! The parts that the chords stand for: their lengths, mitres and edges, and which of them are alike.

use std::collections::HashMap;

use crate::Point;
use crate::point::cross;

/// The decimals of an angle in degrees. Over a width of 100 mm the last one moves an edge by under 0.02 mm.
pub(crate) const ANGLE_DECIMALS: usize = 2;
/// The most decimals of a length.
pub(crate) const MAX_DECIMALS: usize = 12;
/// A part lies in a plane if it leaves it by less than this many radians, which the angles' decimals cannot show.
const FLAT: f64 = 1e-5;
/// A mitre of this many degrees or more doubles back, and has no edge to speak of.
const FOLDED: f64 = 89.99;

/// A straight part along one chord.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part<const D: usize = 3> {
    /// Its place along the curve, from 1.
    pub number: usize,
    /// Where its centre line begins.
    pub start: Point<D>,
    /// Where its centre line ends.
    pub end: Point<D>,
    /// The length of its centre line.
    pub length: f64,
    /// The saw's angle from square at its start, in degrees: half the turn from the part before, positive to the left.
    /// It is 0 at an open end, and has no sign if the parts lie in no one plane.
    pub mitre_start: f64,
    /// The same at its end.
    pub mitre_end: f64,
    /// The lengths of its left and right edge, if it has a width and the parts lie in one plane.
    pub edges: Option<[f64; 2]>,
    /// If the parts lie in no one plane, the degrees by which the bend at its end is rolled from the bend at its start,
    /// in the sense of a right-handed screw.
    pub twist: Option<f64>,
    /// Its index in [`CutList::kinds`], which like parts share.
    pub kind: usize,
    /// From the centre line to the left edge.
    across: Point<D>,
}

/// Parts that are cut alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartKind {
    /// How many there are.
    pub count: usize,
    /// The index in [`CutList::parts`] of the first of them.
    pub first: usize,
}

/// The parts along a curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutList<const D: usize = 3> {
    /// In order from the curve's start.
    pub parts: Vec<Part<D>>,
    /// In the order in which they first occur.
    pub kinds: Vec<PartKind>,
    /// The parts' width, centred on their chords.
    pub width: Option<f64>,
    /// The decimals to which the lengths of like parts agree.
    pub decimals: usize,
}

/// What a cut list needs to know beyond the chords.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CutListOptions {
    /// The parts' width, centred on their chords.
    pub width: Option<f64>,
    /// Whether the first part follows the last, even if a gap lies between them. If they meet, it does in any case.
    pub closed: bool,
    /// The decimals to which the lengths of like parts agree. By default they are 2, or more for parts shorter than 10.
    pub decimals: Option<usize>,
}

/// Why there is no cut list.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CutListError {
    /// The width is not a finite number above 0.
    #[error("the width must be a finite number above 0, not {0}")]
    Width(f64),
    /// The part with this number has no length, or an end that is not finite.
    #[error("part {0} needs two different, finite ends")]
    Chord(usize),
}

/// The parts along `chords`, each of which is a start and an end.
///
/// Two parts are alike if their rounded figures agree once one of them is turned end for end, or over, or both.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::divide::{CutListOptions, cut_list, equal_chords};
///
/// let arch = Bezier::new([[0.0, 0.0], [500.0, 1000.0], [1000.0, 0.0]])?;
/// let points = equal_chords(&arch, 2, &Default::default())?.points;
/// let mut options = CutListOptions::default();
/// options.width = Some(40.0);
/// let list = cut_list(points.windows(2).map(|pair| [pair[0], pair[1]]), &options)?;
/// assert!((list.parts[0].mitre_end + 45.0).abs() < 1e-6);
/// assert_eq!(list.kinds[0].count, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the width or a chord is not sound. A width that is too great for a bend is no error: see [`Part::fits`].
pub fn cut_list<const D: usize>(
    chords: impl IntoIterator<Item = [Point<D>; 2]>,
    options: &CutListOptions,
) -> Result<CutList<D>, CutListError> {
    let is_sound = |length: f64| length.is_finite() && length > 0.0;
    if let Some(width) = options.width.filter(|width| !is_sound(*width)) {
        return Err(CutListError::Width(width));
    }
    let chords: Vec<_> = chords.into_iter().collect();
    if let Some(index) = chords.iter().position(|[a, b]| !is_sound(a.distance(*b))) {
        return Err(CutListError::Chord(index + 1));
    }
    let meet = matches!(chords[..], [[first, _], .., [_, last]] if first == last);
    let mut list = CutList::ungrouped(&chords, options.closed || meet, options.width);
    list.group(
        options
            .decimals
            .unwrap_or_else(|| workshop_decimals(None, list.longest())),
    );
    Ok(list)
}

impl<const D: usize> Part<D> {
    /// Its corners: the start and the end of its right edge, and then the end and the start of its left edge.
    /// With no [`edges`](Self::edges), they lie on the ends of its centre line.
    pub fn corners(&self) -> [Point<D>; 4] {
        let along = (self.end - self.start).unit() * self.across.length();
        let [at_start, at_end] =
            [self.mitre_start, -self.mitre_end].map(|mitre| self.across + along * lean(mitre));
        [
            self.start - at_start,
            self.end - at_end,
            self.end + at_end,
            self.start + at_start,
        ]
    }

    /// Whether it can be cut at its width. If not, its two mitres cross before they reach its inner edge.
    pub fn fits(&self) -> bool {
        let sharpest = self.mitre_start.abs().max(self.mitre_end.abs());
        self.edges
            .is_none_or(|[left, right]| left.min(right) >= -1e-9 * self.length && sharpest < FOLDED)
    }

    /// The greatest width at which it [`fits`](Self::fits).
    pub(crate) fn widest(&self) -> f64 {
        if self.mitre_start.abs().max(self.mitre_end.abs()) >= FOLDED {
            return 0.0;
        }
        2.0 * self.length / (lean(self.mitre_start) + lean(self.mitre_end)).abs()
    }

    /// Its rounded figures, the same in whichever of its four ways it lies.
    fn signature(&self, decimals: usize) -> [u64; 7] {
        let [a, b, twist] = [self.mitre_start, self.mitre_end, self.twist.unwrap_or(0.0)]
            .map(|angle| rounded(angle, ANGLE_DECIMALS));
        let [left, right] = self.edges.unwrap_or_default();
        let [length, width, left, right] = [self.length, 2.0 * self.across.length(), left, right]
            .map(|length| rounded(length, decimals));
        let ways = [
            [a, b, left, right],
            [b, a, left, right],
            [-a, -b, right, left],
            [-b, -a, right, left],
        ];
        // Adding 0 makes −0 the same as 0.
        let ways = ways.map(|[a, b, left, right]| {
            [length, width, twist, a, b, left, right].map(|value| (value + 0.0).to_bits())
        });
        ways.into_iter().min().unwrap_or_default()
    }
}

impl<const D: usize> CutList<D> {
    /// The parts, with no kinds yet.
    ///
    /// A mitre m bisects its joint, so at w/2 to the left of the centre line it takes (w/2) tan m off the part, and at
    /// w/2 to the right it adds as much.
    pub(crate) fn ungrouped(chords: &[[Point<D>; 2]], closed: bool, width: Option<f64>) -> Self {
        let count = chords.len();
        let directions: Vec<Point<3>> = (chords.iter())
            .map(|[start, end]| (*end - *start).unit().resized())
            .collect();
        let normal = plane_normal(&directions);
        // The axis of the turn at each joint, whose length is the turn's sine, and the mitre.
        let joint = |index: usize| {
            if !closed && index.is_multiple_of(count) {
                return (Point::ZERO, 0.0);
            }
            let [before, after] = [index + count - 1, index].map(|i| directions[i % count]);
            let axis = cross(before, after);
            let sine = normal.map_or(axis.length(), |normal| axis.dot(normal));
            (axis, sine.atan2(before.dot(after)).to_degrees() / 2.0 + 0.0)
        };
        let half = width.filter(|_| normal.is_some()).map(|width| width / 2.0);
        let part = |(index, &[start, end]): (usize, &[Point<D>; 2])| {
            let [(first, mitre_start), (second, mitre_end)] = [index, index + 1].map(joint);
            let (length, direction) = (start.distance(end), directions[index]);
            let taken = half.map(|half| half * (lean(mitre_start) + lean(mitre_end)));
            let bends = first.length().min(second.length()) > FLAT;
            let twist = cross(first, second).dot(direction).atan2(first.dot(second));
            Part {
                number: index + 1,
                start,
                end,
                length,
                mitre_start,
                mitre_end,
                edges: taken.map(|taken| [length - taken, length + taken]),
                twist: (normal.is_none()).then(|| if bends { twist.to_degrees() } else { 0.0 }),
                kind: 0,
                across: cross(normal.unwrap_or_default(), direction).resized()
                    * half.unwrap_or(0.0),
            }
        };
        Self {
            parts: chords.iter().enumerate().map(part).collect(),
            kinds: Vec::new(),
            width,
            decimals: 0,
        }
    }

    /// The length of the longest part.
    pub(crate) fn longest(&self) -> f64 {
        let lengths = self.parts.iter().map(|part| part.length);
        lengths.fold(0.0, f64::max)
    }

    /// Finds the parts that are alike to this many decimals.
    pub(crate) fn group(&mut self, decimals: usize) {
        self.decimals = decimals.min(MAX_DECIMALS);
        self.kinds = group(&mut self.parts, self.decimals);
    }

    /// A length as the list shows it.
    pub(crate) fn length_text(&self, length: f64) -> String {
        fixed(length, self.decimals)
    }
}

/// Sets the kind of each of `parts`, which may be of several curves, and returns the kinds.
pub(crate) fn group<'a, const D: usize>(
    parts: impl IntoIterator<Item = &'a mut Part<D>>,
    decimals: usize,
) -> Vec<PartKind> {
    let (mut kinds, mut known) = (Vec::new(), HashMap::new());
    for (first, part) in parts.into_iter().enumerate() {
        part.kind = *known.entry(part.signature(decimals)).or_insert_with(|| {
            kinds.push(PartKind { count: 0, first });
            kinds.len() - 1
        });
        kinds[part.kind].count += 1;
    }
    kinds
}

/// The letters of a kind: A to Z, then AA, AB and so on.
pub(crate) fn kind_name(kind: usize) -> String {
    let mut name = (kind / 26).checked_sub(1).map_or(String::new(), kind_name);
    name.push(char::from(b'A' + (kind % 26) as u8));
    name
}

/// The decimals that come nearest to 0.01 mm in a unit of this many `millimetres`, or 2 with no unit. The longest part
/// keeps two digits in any case, and four if its size is unknown.
pub(crate) fn workshop_decimals(millimetres: Option<f64>, longest: f64) -> usize {
    let (of_unit, digits) = millimetres.map_or((2.0, 4.0), |size| (size.log10() + 2.0, 2.0));
    let of_part = digits - 1.0 - (longest.log10() + 1e-6).floor();
    (of_unit.round().max(of_part) as usize).min(MAX_DECIMALS)
}

/// `value` to `decimals` places, and never −0.
///
/// Equal chords agree to 10⁻⁹ of their length, and a round length such as 12.345 lies on the very border between two
/// results. So the border is moved a little towards 0, and all such chords round up.
pub(crate) fn rounded(value: f64, decimals: usize) -> f64 {
    let scale = 10f64.powi(decimals as i32);
    let steps = value * scale;
    let result = (steps + (1e-8 * steps).clamp(-1e-2, 1e-2)).round() / scale + 0.0;
    if result.is_finite() { result } else { value }
}

/// `value` rounded, with all its `decimals` written out.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", rounded(value, decimals))
}

/// How far along a part its cut runs for each unit across it.
fn lean(mitre: f64) -> f64 {
    if mitre.abs() < FOLDED {
        mitre.to_radians().tan()
    } else {
        0.0
    }
}

/// The normal of a plane that holds all the directions. It points up, or else to the front, or else to the right, which
/// is the side from which left and right are seen.
fn plane_normal(directions: &[Point<3>]) -> Option<Point<3>> {
    let sides = [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]].map(Point);
    let holds = |normal: &Point<3>| directions.iter().all(|d| d.dot(*normal).abs() <= FLAT);
    if holds(&sides[0]) {
        return Some(sides[0]);
    }
    let first = *directions.first()?;
    let axes = directions.iter().map(|other| cross(first, *other));
    let widest = axes.max_by(|a, b| a.length().total_cmp(&b.length()))?;
    // Parts in one line lie in many planes, of which the most level is taken.
    let level = sides.map(|side| side - first * side.dot(first));
    let mut normals = std::iter::once(widest).chain(level);
    let normal = normals.find(|normal| normal.length() > FLAT)?.unit();
    let mut facing = sides.iter().map(|side| side.dot(normal));
    Some(normal * facing.find(|share| share.abs() > FLAT)?.signum()).filter(holds)
}
