//! A file's sections as data: its unit, layers, blocks and entities, with no block put in place yet.

use encoding_rs::Encoding;
use nalgebra::Vector3;

use super::hatch::{self, Boundary};
use super::names::{self, Named};
use super::omissions::Omission;
use super::placement::{self, Placement};
use super::record::{Record, Records};
use super::{MAX_ENTITIES, MAX_POINTS, shapes, spline};
use crate::Point;
use crate::curve::CurveError;
use crate::document::Fault;
use crate::document::{Entry, excerpt};
use crate::formats::read::size_limits::exceeded;
use crate::formats::units::Unit;
use crate::numeric::degrees::sin_cos;

/// The index of the layer "0", whose entities take the layer of the INSERT that places them.
pub(super) const LAYER_ZERO: usize = 0;

#[derive(Default)]
pub(super) struct Layer {
    pub off: bool,
    pub frozen: bool,
}

#[derive(Default)]
pub(super) struct Block {
    pub defined: bool,
    pub external: bool,
    pub base: Point<3>,
    pub items: Vec<Item>,
}

pub(super) struct Item {
    pub kind: String,
    pub line: u32,
    pub layer: usize,
    pub invisible: bool,
    pub content: Content,
}

pub(super) enum Content {
    Curve(Box<Entry>),
    Hatch(Vec<Boundary>),
    Insert(Box<Insert>),
    Unsound(CurveError),
    Omitted(Omission),
}

impl Content {
    /// Its own points, without those of a block.
    pub fn point_count(&self) -> usize {
        match self {
            Self::Curve(entry) => entry.points().len(),
            Self::Hatch(boundaries) => boundaries
                .iter()
                .flatten()
                .map(|entry| entry.points().len())
                .sum(),
            _ => 0,
        }
    }
}

pub(super) struct Insert {
    pub block: usize,
    /// For the first copy, of coordinates measured from the block's base point.
    pub placement: Placement,
    /// The count and the step of an array's columns, and of its rows.
    pub array: [(usize, Point<3>); 2],
}

/// What is made of a hatch.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Hatches {
    /// Its data is not looked at, and counts towards no limit.
    #[default]
    Omitted,
    Outlined,
}

#[derive(Default)]
pub(super) struct Drawing {
    pub units: Option<Unit>,
    pub layers: Named<Layer>,
    pub blocks: Named<Block>,
    pub entities: Vec<Item>,
    /// Whether the file stops before the end of its entities.
    pub cut_off: bool,
    pub has_hatches: bool,
    pub by_ezdxf: bool,
    hatches: Hatches,
    code_page: Option<&'static Encoding>,
    entity_count: usize,
    point_count: usize,
}

impl Drawing {
    /// `chosen` overrules the code page that the file names.
    pub fn parse(
        bytes: &[u8],
        chosen: Option<&'static Encoding>,
        hatches: Hatches,
    ) -> Result<Self, Fault> {
        let mut drawing = Self {
            code_page: chosen,
            hatches,
            ..Self::default()
        };
        drawing.layers.index("0");
        let (mut records, mut section, mut block) = (Records::new(bytes)?, Vec::new(), None);
        let mut complete = false;
        while let Some(record) = records.next()? {
            match (record.kind().as_str(), &section[..]) {
                ("ENDSEC", name) => {
                    complete |= name == b"ENTITIES";
                    (section, block) = (Vec::new(), None);
                }
                // The file may have stopped inside a number of its last record.
                _ if records.ahead.is_none() => {}
                ("SECTION", _) => {
                    section = record.text(2).to_ascii_uppercase();
                    drawing.read_variables(&record);
                }
                ("APPID", b"TABLES") => drawing.by_ezdxf |= record.text(2) == b"EZDXF",
                ("LAYER", b"TABLES") => drawing.read_layer(&record)?,
                ("BLOCK", b"BLOCKS" | b"ENTITIES") => block = Some(drawing.begin_block(&record)?),
                ("ENDBLK", _) => block = None,
                ("SEQEND", _) => {}
                (_, b"BLOCKS") if block.is_none() => {}
                (_, b"BLOCKS" | b"ENTITIES") => {
                    let item = drawing.item(&record, &mut records)?;
                    let items = block.map_or(&mut drawing.entities, |index| {
                        &mut drawing.blocks.items[index].1.items
                    });
                    items.extend(records.ahead.map(|_| item));
                }
                _ => {}
            }
            if drawing
                .entity_count
                .max(drawing.layers.items.len() + drawing.blocks.items.len())
                > MAX_ENTITIES
            {
                return Err(exceeded(MAX_ENTITIES, "entities"));
            }
        }
        drawing.cut_off = !complete && records.ahead.is_none();
        Ok(drawing)
    }

    fn read_variables(&mut self, header: &Record) {
        for pair in header.groups.windows(2).filter(|pair| pair[0].code == 9) {
            if pair[0].is("$INSUNITS") {
                self.units = pair[1]
                    .number()
                    .ok()
                    .and_then(|code| Unit::from_dxf_code(code as i64));
            } else if pair[0].is("$LASTSAVEDBY") {
                self.by_ezdxf |= pair[1].is("ezdxf");
            } else if pair[0].is("$DWGCODEPAGE") {
                self.code_page = self.code_page.or(names::code_page(pair[1].text()));
            }
        }
    }

    fn name(&self, record: &Record, code: i32) -> String {
        names::decode(record.text(code), self.code_page)
    }

    /// A layer is switched off by a negative colour.
    fn read_layer(&mut self, record: &Record) -> Result<(), Fault> {
        let index = self.layers.index(&self.name(record, 2));
        self.layers.items[index].1 = Layer {
            off: record.whole(62)? < 0,
            frozen: record.whole(70)? & 1 != 0,
        };
        Ok(())
    }

    fn begin_block(&mut self, record: &Record) -> Result<usize, Fault> {
        let index = self.blocks.index(&self.name(record, 2));
        let (external, base) = (record.whole(70)? & (4 | 8) != 0, record.vector(10)?);
        self.blocks.items[index].1 = Block {
            defined: true,
            external,
            base,
            items: Vec::new(),
        };
        Ok(index)
    }

    fn item(&mut self, record: &Record, records: &mut Records) -> Result<Item, Fault> {
        let kind = excerpt(&record.kind(), 40);
        let curve = |definition| Content::Curve(Box::new(Entry::new("", definition)));
        let content = match kind.as_str() {
            "LINE" | "3DLINE" => curve(shapes::line(record)?),
            "ARC" | "CIRCLE" => curve(shapes::arc(record, kind == "CIRCLE")?),
            "ELLIPSE" => curve(shapes::ellipse(record)?),
            "LWPOLYLINE" => curve(shapes::light_polyline(record)?),
            "POLYLINE" => {
                let (vertices, is_mesh) = (vertices(records)?, record.whole(70)? & (16 | 64) != 0);
                if is_mesh {
                    Content::Omitted(Omission::Surface)
                } else {
                    curve(shapes::polyline(record, vertices)?)
                }
            }
            "SPLINE" | "HELIX" => spline::spline(record)?.map_or_else(Content::Unsound, curve),
            "INSERT" => Content::Insert(Box::new(self.insert(record)?)),
            _ if record.head.is_hatch() && self.hatches == Hatches::Outlined => {
                Content::Hatch(hatch::boundaries(record)?)
            }
            other => Content::Omitted(Omission::of_entity(other)),
        };
        self.entity_count += 1;
        self.has_hatches |= record.head.is_hatch();
        self.point_count += content.point_count();
        if self.point_count > MAX_POINTS {
            return Err(exceeded(MAX_POINTS, "points"));
        }
        let layer = if record.text(8).is_empty() {
            LAYER_ZERO
        } else {
            self.layers.index(&self.name(record, 8))
        };
        let content = if record.whole(67)? == 1 {
            Content::Omitted(Omission::Paper)
        } else {
            content
        };
        Ok(Item {
            kind,
            line: record.head.line,
            layer,
            invisible: record.whole(60)? == 1,
            content,
        })
    }

    fn insert(&mut self, record: &Record) -> Result<Insert, Fault> {
        let (own, (sine, cosine)) = (
            shapes::own_coordinates(record)?,
            sin_cos(record.number(50, 0.0)?),
        );
        let [x, y] = [[cosine, sine, 0.0], [-sine, cosine, 0.0]]
            .map(|axis| Point::from(own * Vector3::from(axis)));
        // CAD programs have no scale of zero, and writers put it for a scale that they never set.
        let scale = |code| {
            record
                .number(code, 1.0)
                .map(|scale| if scale == 0.0 { 1.0 } else { scale })
        };
        let axes = [
            x * scale(41)?,
            y * scale(42)?,
            placement::axis(&own, 2) * scale(43)?,
        ];
        // An array turns with the block but is not scaled. Copies at no spacing would lie on one another.
        let side = |count, spacing, axis: Point<3>| -> Result<_, Fault> {
            let spacing = record.number(spacing, 0.0)?;
            Ok((
                if spacing == 0.0 {
                    1
                } else {
                    record.whole(count)?.max(1) as usize
                },
                axis * spacing,
            ))
        };
        Ok(Insert {
            block: self.blocks.index(&self.name(record, 2)),
            placement: placement::from_axes(axes, placement::apply(&own, record.point(10)?)),
            array: [side(70, 44, x)?, side(71, 45, y)?],
        })
    }
}

/// The vertices after a POLYLINE. Those of a spline's frame are not on the curve, which is drawn through the others.
fn vertices(records: &mut Records) -> Result<Vec<shapes::Vertex>, Fault> {
    let (mut drawn, mut frame) = (Vec::new(), Vec::new());
    while records.ahead.is_some_and(|head| head.is("VERTEX")) {
        let Some(record) = records.next()?.filter(|_| records.ahead.is_some()) else {
            break;
        };
        let list = if record.whole(70)? & 16 == 0 {
            &mut drawn
        } else {
            &mut frame
        };
        list.push((record.point(10)?, record.number(42, 0.0)?));
        if list.len() > MAX_POINTS {
            return Err(exceeded(MAX_POINTS, "points"));
        }
    }
    Ok(if drawn.is_empty() { frame } else { drawn })
}
