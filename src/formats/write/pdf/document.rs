//! A PDF of pages with paths, fills and text. It knows nothing of what is drawn.
//!
//! Lengths are in millimetres from a page's lower left corner. The same calls give the same bytes.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, TextStr};

use super::font::{Fonts, Glyph};
use super::text;
use crate::Point;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// Red, green and blue, from 0 to 1.
pub(crate) type Colour = [f64; 3];

pub(crate) const BLACK: Colour = [0.0; 3];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The length of its dashes, or 0.
    pub dash: f64,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dash: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextStyle {
    pub size: f64,
    pub colour: Colour,
    /// The share of the text's width that lies before its place: 0, ½ or 1.
    pub align: f64,
    /// The direction of the baseline, of length 1.
    pub along: Point<2>,
}

impl TextStyle {
    pub const fn sized(size: f64) -> Self {
        Self {
            size,
            colour: BLACK,
            align: 0.0,
            along: Point([1.0, 0.0]),
        }
    }

    pub const fn aligned(self, align: f64) -> Self {
        Self { align, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }
}

/// A piece of a path. One that starts where the last ended continues it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Piece {
    Line([Point<2>; 2]),
    Cubic([Point<2>; 4]),
}

impl Piece {
    pub fn points(&self) -> &[Point<2>] {
        match self {
            Self::Line(points) => points,
            Self::Cubic(points) => points,
        }
    }

    pub fn map(self, place: impl Fn(Point<2>) -> Point<2>) -> Self {
        match self {
            Self::Line(points) => Self::Line(points.map(place)),
            Self::Cubic(points) => Self::Cubic(points.map(place)),
        }
    }

    pub fn polygon(corners: [Point<2>; 4]) -> [Self; 4] {
        [0, 1, 2, 3].map(|i| Self::Line([corners[i], corners[(i + 1) % 4]]))
    }

    pub fn rectangle([low, high]: [Point<2>; 2]) -> [Self; 4] {
        let (right, left) = (Point([high[0], low[1]]), Point([low[0], high[1]]));
        Self::polygon([low, right, high, left])
    }

    /// `count` equal arcs. Handles of 4/3 tan(sweep/4) put each one's middle on the circle. Four stray by 3·10⁻⁴ of
    /// the radius, and the error falls with the sixth power of the count.
    pub fn circle(centre: Point<2>, radius: f64, count: usize) -> impl Iterator<Item = Self> {
        let sweep = std::f64::consts::TAU / count as f64;
        let handle = 4.0 / 3.0 * (sweep / 4.0).tan();
        (0..count).map(move |i| {
            let [from, to] = [i, (i + 1) % count].map(|i| {
                let (sin, cos) = (sweep * i as f64).sin_cos();
                Point([cos, sin]) * radius
            });
            let controls = [from + from.left() * handle, to - to.left() * handle];
            Self::Cubic([from, controls[0], controls[1], to].map(|point| centre + point))
        })
    }
}

/// It always has a page to draw on: the last.
pub(crate) struct Document {
    /// The size and the compressed content of each page before the last.
    pages: Vec<([f64; 2], Vec<u8>)>,
    size: [f64; 2],
    content: String,
    fonts: Fonts,
}

impl Document {
    /// A document with one empty page.
    pub fn new(size: [f64; 2]) -> Self {
        let scale = POINTS_PER_MILLIMETRE;
        Self {
            pages: Vec::new(),
            size,
            content: format!("{scale:.8} 0 0 {scale:.8} 0 0 cm 1 J 1 j\n"),
            fonts: Fonts::default(),
        }
    }

    pub fn size(&self) -> [f64; 2] {
        self.size
    }

    pub fn add_page(&mut self, size: [f64; 2]) {
        self.pages
            .push((self.size, compressed(self.content.as_bytes())));
        (self.size, self.content) = (size, Self::new(size).content);
    }

    /// An operator after its numbers, which are rounded to a tenth of a micrometre.
    fn put(&mut self, numbers: impl IntoIterator<Item = f64>, operator: &str) {
        for number in numbers {
            let rounded = (number.clamp(-1e9, 1e9) * 1e4).round() / 1e4 + 0.0;
            let mut buffer = zmij::Buffer::new();
            self.content += buffer.format(rounded).trim_end_matches(".0");
            self.content.push(' ');
        }
        self.content += operator;
        self.content.push('\n');
    }

    fn path(&mut self, pieces: impl Iterator<Item = Piece>) {
        let mut end = None;
        for piece in pieces {
            let points = piece.points();
            if end != Some(points[0]) {
                self.put(points[0].0, "m");
            }
            let operator = if points.len() == 2 { "l" } else { "c" };
            self.put(points[1..].iter().flat_map(|point| point.0), operator);
            end = points.last().copied();
        }
    }

    pub fn stroke(&mut self, pieces: impl IntoIterator<Item = Piece>, pen: Pen) {
        let mut pieces = pieces.into_iter().peekable();
        if pieces.peek().is_some() {
            self.put(pen.colour, "RG");
            self.put([pen.width], "w [");
            self.put((pen.dash > 0.0).then_some(pen.dash), "] 0 d");
            self.path(pieces);
            self.put([], "S");
        }
    }

    pub fn fill(&mut self, pieces: impl IntoIterator<Item = Piece>, colour: Colour) {
        let mut pieces = pieces.into_iter().peekable();
        if pieces.peek().is_some() {
            self.put(colour, "rg");
            self.path(pieces);
            self.put([], "f");
        }
    }

    /// Shows only what `draw` puts within the box.
    pub fn clipped(&mut self, [low, high]: [Point<2>; 2], draw: impl FnOnce(&mut Self)) {
        self.put([], "q");
        self.put(low.0.into_iter().chain((high - low).0), "re W n");
        draw(self);
        self.put([], "Q");
    }

    /// One line, whose baseline passes through `place`. [`text::wrapped`] makes lines of a paragraph.
    pub fn text(&mut self, line: &str, place: Point<2>, style: TextStyle) {
        let start = place - style.along * (style.align * text::width(line, style.size));
        self.put(style.colour, "rg BT");
        let matrix = [style.along, style.along.left(), start];
        self.put(matrix.into_iter().flat_map(|row| row.0), "Tm");
        let face = |character: &char| Glyph::of(*character).face;
        for run in text::in_visual_order(line).chunk_by(|a, b| face(a) == face(b)) {
            let face = face(&run[0]);
            self.content += &format!("/{face:?} {:.3} Tf <", style.size);
            for character in run {
                self.content += &format!("{:04X}", self.fonts.code(face, *character));
            }
            self.content += "> Tj\n";
        }
        self.put([], "ET");
    }

    /// The file. It asks readers not to scale it when they print it.
    pub fn finish(mut self, title: &str) -> io::Result<Vec<u8>> {
        self.add_page(self.size);
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, tree, info] = [(); 3].map(|()| next.bump());
        let fonts = self.fonts.write(&mut pdf, &mut next, |pdf, next, data| {
            let id = next.bump();
            pdf.stream(id, &compressed(data))
                .filter(Filter::FlateDecode)
                .pair(Name(b"Length1"), data.len() as i32);
            id
        });
        let fonts = fonts.map_err(|error| io::Error::other(error.to_string()))?;
        let mut kids = Vec::new();
        for (size, content) in &self.pages {
            let [id, stream] = [(); 2].map(|()| next.bump());
            let [width, height] = size.map(|side| (side * POINTS_PER_MILLIMETRE) as f32);
            pdf.stream(stream, content).filter(Filter::FlateDecode);
            let mut page = pdf.page(id);
            page.parent(tree)
                .media_box(Rect::new(0.0, 0.0, width, height))
                .contents(stream);
            let mut resources = page.resources();
            let mut names = resources.fonts();
            for (face, font) in &fonts {
                names.pair(Name(format!("{face:?}").as_bytes()), *font);
            }
            kids.push(id);
        }
        pdf.pages(tree).count(kids.len() as i32).kids(kids);
        pdf.catalog(catalog)
            .pages(tree)
            .viewer_preferences()
            .pair(Name(b"PrintScaling"), Name(b"None"));
        pdf.document_info(info)
            .title(TextStr(title))
            .producer(TextStr("Chordline"));
        Ok(pdf.finish())
    }
}

fn compressed(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    // Writing to memory cannot fail.
    let written = encoder.write_all(data).and_then(|()| encoder.finish());
    written.unwrap_or_default()
}
