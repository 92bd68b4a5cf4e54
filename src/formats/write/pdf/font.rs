//! The fonts of a PDF: which one has a character, how wide that is, and the subsets that are embedded.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Name, Pdf, Rect, Ref, Str};
use skrifa::prelude::{LocationRef, Size};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use subsetter::GlyphRemapper;

/// PDF measures glyphs in thousandths of the font's size.
const EM: f32 = 1000.0;
/// What is drawn for a character that no font has.
const STAND_IN: char = '□';
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Face {
    /// Embedded: Latin, Greek and Cyrillic.
    Text,
    /// Embedded: more alphabets and signs, and the stand-in.
    Spare,
    /// Left to the PDF's reader: Chinese characters and kana.
    Han,
    /// Left to the PDF's reader: Korean.
    Hangul,
}

const FILES: [&[u8]; 2] = [
    epaint_default_fonts::UBUNTU_LIGHT,
    epaint_default_fonts::HACK_REGULAR,
];

/// How a character is drawn.
#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub face: Face,
    id: u16,
    /// In shares of the font's size.
    pub width: f64,
}

/// Every character of the embedded fonts.
static GLYPHS: LazyLock<BTreeMap<char, Glyph>> = LazyLock::new(|| {
    let mut glyphs = BTreeMap::new();
    for face in [Face::Spare, Face::Text] {
        let Ok(font) = FontRef::new(FILES[face as usize]) else {
            continue;
        };
        let metrics = font.glyph_metrics(Size::new(EM), LocationRef::default());
        let glyph = |(code, id): (u32, GlyphId)| {
            let width = f64::from(metrics.advance_width(id)?.round()) / f64::from(EM);
            let id = u16::try_from(id.to_u32()).ok().filter(|id| *id != 0)?;
            Some((char::from_u32(code)?, Glyph { face, id, width }))
        };
        glyphs.extend(font.charmap().mappings().filter_map(glyph));
    }
    glyphs
});

impl Glyph {
    pub fn of(character: char) -> Self {
        let wide = |face| Self {
            face,
            id: 0,
            width: 1.0,
        };
        match character {
            '\u{3000}'..='\u{3003}'
            | '\u{3008}'..='\u{3011}'
            | '\u{3041}'..='\u{3093}'
            | '\u{30a1}'..='\u{30f6}'
            | '\u{30fc}'
            | '\u{4e00}'..='\u{9fa5}'
            | '\u{ff01}'..='\u{ff5d}' => wide(Face::Han),
            '\u{ac00}'..='\u{d7a3}' => wide(Face::Hangul),
            _ => (GLYPHS.get(&character).or_else(|| GLYPHS.get(&STAND_IN)))
                .map_or(wide(Face::Spare), |glyph| *glyph),
        }
    }
}

/// What becomes of a character on the page. In each case it can be searched for and copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coverage {
    Embedded,
    /// It is drawn if the program that shows the PDF has a font for it.
    ByReader,
    /// A box is drawn in its place.
    Missing,
}

impl Coverage {
    pub fn of(character: char) -> Self {
        match Glyph::of(character).face {
            Face::Han | Face::Hangul => Self::ByReader,
            _ if character.is_control() || GLYPHS.contains_key(&character) => Self::Embedded,
            _ => Self::Missing,
        }
    }
}

/// The characters that a document uses, by face, each with its code.
///
/// In an embedded face each character has a code of its own even where the glyph is the stand-in, so that the text
/// can be read back.
#[derive(Default)]
pub(super) struct Fonts(BTreeMap<Face, BTreeMap<char, u16>>);

impl Fonts {
    /// The code of `character` in `face`. Once all codes are taken, it is that of the font's own "no glyph".
    pub fn code(&mut self, face: Face, character: char) -> u16 {
        let codes = self.0.entry(face).or_default();
        let next = match face {
            Face::Han | Face::Hangul => u16::try_from(u32::from(character)),
            Face::Text | Face::Spare => u16::try_from(codes.len() + 1),
        };
        *codes.entry(character).or_insert(next.unwrap_or(0))
    }

    /// Writes each face that is used. `stream` writes a stream and returns where that is.
    pub fn write(
        &self,
        pdf: &mut Pdf,
        next: &mut Ref,
        stream: fn(&mut Pdf, &mut Ref, &[u8]) -> Ref,
    ) -> Result<Vec<(Face, Ref)>, subsetter::Error> {
        let mut written = Vec::new();
        for (face, codes) in &self.0 {
            let [font, descendant, descriptor] = [(); 3].map(|()| next.bump());
            let (name, encoding, ordering, supplement) = match face {
                Face::Text => ("Ubuntu-Light", "Identity-H", "Identity", 0),
                Face::Spare => ("Hack-Regular", "Identity-H", "Identity", 0),
                Face::Han => ("STSong-Light", "UniGB-UCS2-H", "GB1", 2),
                Face::Hangul => ("HYGoThic-Medium", "UniKS-UCS2-H", "Korea1", 1),
            };
            let subset = FILES
                .get(*face as usize)
                .map(|file| Subset::of(file, codes));
            let subset = subset.transpose()?;
            let name = match subset {
                Some(_) => format!("{}+{name}", tag(codes)),
                None => name.to_owned(),
            };
            let name = Name(name.as_bytes());
            let streams = subset.as_ref().map(|subset| {
                [&subset.file, &subset.glyphs, &subset.unicode].map(|data| stream(pdf, next, data))
            });

            let mut top = pdf.type0_font(font);
            top.base_font(name)
                .encoding_predefined(Name(encoding.as_bytes()))
                .descendant_font(descendant);
            if let Some([.., unicode]) = streams {
                top.to_unicode(unicode);
            }
            drop(top);

            let mut inner = pdf.cid_font(descendant);
            inner
                .subtype(streams.map_or(CidFontType::Type0, |_| CidFontType::Type2))
                .base_font(name)
                .system_info(SystemInfo {
                    ordering: Str(ordering.as_bytes()),
                    supplement,
                    ..IDENTITY
                })
                .font_descriptor(descriptor)
                .default_width(EM);
            if let (Some(subset), Some([_, glyphs, _])) = (subset, streams) {
                inner.cid_to_gid_map_stream(glyphs);
                inner.widths().consecutive(0, subset.widths);
            }
            drop(inner);

            // Readers use these measures only to choose a substitute and to mark selected text, so round ones serve.
            let mut about = pdf.font_descriptor(descriptor);
            about
                .name(name)
                .flags(FontFlags::SYMBOLIC)
                .bbox(Rect::new(-200.0, -300.0, 1200.0, 1000.0))
                .italic_angle(0.0)
                .ascent(800.0)
                .descent(-200.0)
                .cap_height(700.0)
                .stem_v(60.0);
            if let Some([file, ..]) = streams {
                about.font_file2(file);
            }
            written.push((*face, font));
        }
        Ok(written)
    }
}

/// A font cut down to the glyphs in use, and its tables by code.
struct Subset {
    file: Vec<u8>,
    glyphs: Vec<u8>,
    unicode: Vec<u8>,
    widths: Vec<f32>,
}

impl Subset {
    fn of(file: &[u8], codes: &BTreeMap<char, u16>) -> Result<Self, subsetter::Error> {
        let count = usize::from(codes.values().copied().max().unwrap_or(0)) + 1;
        let (mut ids, mut widths) = (vec![0; count], vec![EM; count]);
        let mut remapper = GlyphRemapper::new();
        let mut unicode = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (character, code) in codes.iter().filter(|(_, code)| **code != 0) {
            let glyph = Glyph::of(*character);
            ids[usize::from(*code)] = remapper.remap(glyph.id);
            widths[usize::from(*code)] = (glyph.width as f32 * EM).round();
            unicode.pair(*code, *character);
        }
        Ok(Self {
            file: subsetter::subset(file, 0, &remapper)?,
            glyphs: ids.iter().flat_map(|id| id.to_be_bytes()).collect(),
            unicode: unicode.finish().to_vec(),
            widths,
        })
    }
}

/// The six capitals that tell one subset of a font from another, as when two documents are merged.
fn tag(codes: &BTreeMap<char, u16>) -> String {
    let mut sum = flate2::Crc::new();
    for (character, code) in codes {
        sum.update(&u32::from(*character).to_be_bytes());
        sum.update(&code.to_be_bytes());
    }
    let letter = |place| char::from(b'A' + (sum.sum() / 26u32.pow(place) % 26) as u8);
    (0..6).map(letter).collect()
}
