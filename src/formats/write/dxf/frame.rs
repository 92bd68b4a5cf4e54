//! What an R2000 file needs around its entities.

use std::io;

use super::tags::{Handle, Tags};
use crate::Point;

const NOBODY: Handle = Handle(0);
const ROOT: Handle = Handle(1);
const GROUPS: Handle = Handle(2);
const LAYOUTS: Handle = Handle(3);
const PLOT_STYLES: Handle = Handle(4);
const PLOT_STYLE: Handle = Handle(5);
pub(super) const MODEL_SPACE: Handle = Handle(6);
pub(super) const FIRST_FREE: Handle = Handle(0x10);

/// More than the handles that the frame takes, apart from one for each added layer.
pub(super) const HANDLES: usize = 0x40;

/// The view that the file opens with is this much higher than the drawing's larger side.
const VIEW_MARGIN: f64 = 1.1;

struct Space {
    block: &'static str,
    record: Handle,
    tab: &'static str,
    layout: Handle,
}

const SPACES: [Space; 2] = [
    Space {
        block: "*Model_Space",
        record: MODEL_SPACE,
        tab: "Model",
        layout: Handle(7),
    },
    Space {
        block: "*Paper_Space",
        record: Handle(8),
        tab: "Layout1",
        layout: Handle(9),
    },
];

pub(super) struct Frame<'a> {
    /// The value of `$INSUNITS`.
    pub units: u8,
    pub metric: bool,
    pub bounds: [Point<3>; 2],
    pub layers: &'a [String],
    /// Above every handle in the file.
    pub seed: Handle,
}

impl Frame<'_> {
    /// All that comes before the first entity.
    pub fn open(&self, tags: &mut Tags) -> io::Result<()> {
        self.header(tags)?;
        self.tables(tags)?;
        tags.fixed("0=SECTION 2=BLOCKS")?;
        for space in &SPACES {
            tags.entity("BLOCK", space.record, "0")?;
            tags.fixed(&format!(
                "100=AcDbBlockBegin 2={0} 70=0 10=0 20=0 30=0 3={0} 1=",
                space.block
            ))?;
            tags.entity("ENDBLK", space.record, "0")?;
            tags.put(100, "AcDbBlockEnd")?;
        }
        tags.fixed("0=ENDSEC 0=SECTION 2=ENTITIES")
    }

    /// All that comes after the last entity.
    pub fn close(&self, tags: &mut Tags) -> io::Result<()> {
        tags.fixed("0=ENDSEC 0=SECTION 2=OBJECTS")?;
        let root = [
            ("ACAD_GROUP", GROUPS),
            ("ACAD_LAYOUT", LAYOUTS),
            ("ACAD_PLOTSTYLENAME", PLOT_STYLES),
        ];
        dictionary(tags, "DICTIONARY", ROOT, NOBODY, &root)?;
        dictionary(tags, "DICTIONARY", GROUPS, ROOT, &[])?;
        dictionary(
            tags,
            "DICTIONARY",
            LAYOUTS,
            ROOT,
            &SPACES.map(|space| (space.tab, space.layout)),
        )?;
        dictionary(
            tags,
            "ACDBDICTIONARYWDFLT",
            PLOT_STYLES,
            ROOT,
            &[("Normal", PLOT_STYLE)],
        )?;
        tags.put(100, "AcDbDictionaryWithDefault")?;
        tags.put(340, PLOT_STYLE)?;
        tags.record("ACDBPLACEHOLDER", PLOT_STYLE, PLOT_STYLES)?;
        for (order, space) in SPACES.iter().enumerate() {
            tags.record("LAYOUT", space.layout, LAYOUTS)?;
            tags.fixed("100=AcDbPlotSettings 1= 2=none_device 4= 6= 40=0 41=0 42=0 43=0 44=297 45=210 46=0 47=0")?;
            tags.fixed("48=0 49=0 140=0 141=0 142=1 143=1")?;
            tags.fixed(if order == 0 {
                "70=1024 72=1 73=0 74=1"
            } else {
                "70=0 72=1 73=0 74=5"
            })?;
            tags.fixed("7= 75=16 147=1 148=0 149=0")?;
            tags.fixed(&format!(
                "100=AcDbLayout 1={} 70=1 71={order} 10=0 20=0 11=297 21=210",
                space.tab
            ))?;
            tags.fixed("12=0 22=0 32=0 14=0 24=0 34=0 15=0 25=0 35=0 146=0")?;
            tags.fixed("13=0 23=0 33=0 16=1 26=0 36=0 17=0 27=1 37=0 76=0")?;
            tags.put(330, space.record)?;
        }
        tags.fixed("0=ENDSEC 0=EOF")
    }

    fn header(&self, tags: &mut Tags) -> io::Result<()> {
        tags.fixed("0=SECTION 2=HEADER 9=$ACADVER 1=AC1015 9=$DWGCODEPAGE 3=ANSI_1252")?;
        for (name, corner) in ["$EXTMIN", "$EXTMAX"].into_iter().zip(self.bounds) {
            tags.put(9, name)?;
            tags.point(10, corner)?;
        }
        // Points show as crosses of 1% of the view's height. As dots they would vanish in their polyline.
        tags.fixed("9=$PDMODE 70=3 9=$PDSIZE 40=-1")?;
        tags.fixed(&format!("9=$HANDSEED 5={}", self.seed))?;
        tags.fixed(&format!(
            "9=$MEASUREMENT 70={} 9=$INSUNITS 70={}",
            u8::from(self.metric),
            self.units
        ))?;
        tags.fixed("0=ENDSEC 0=SECTION 2=CLASSES")?;
        for (kind, class) in [
            ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
            ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
            ("LAYOUT", "AcDbLayout"),
        ] {
            tags.fixed(&format!("0=CLASS 1={kind} 2={class}"))?;
            tags.put(3, "ObjectDBX Classes")?;
            tags.fixed("90=0 280=0 281=0")?;
        }
        tags.put(0, "ENDSEC")
    }

    fn tables(&self, tags: &mut Tags) -> io::Result<()> {
        tags.fixed("0=SECTION 2=TABLES")?;
        table(tags, "VPORT", "Viewport", &["*Active"], |tags| {
            let [low, high] = self.bounds.map(Point::resized::<2>);
            let side = (high - low).magnitude();
            tags.fixed("10=0 20=0 11=1 21=1")?;
            tags.point(12, low.lerp(high, 0.5))?;
            tags.fixed("13=0 23=0 14=1 24=1 15=1 25=1 16=0 26=0 36=1 17=0 27=0 37=0")?;
            tags.real(40, if side > 0.0 { VIEW_MARGIN * side } else { 1.0 })?;
            tags.fixed("41=1 42=50 43=0 44=0 50=0 51=0 71=0 72=1000 73=1 74=3 75=0 76=0 77=0 78=0")
        })?;
        table(
            tags,
            "LTYPE",
            "Linetype",
            &["ByBlock", "ByLayer", "Continuous"],
            |tags| tags.fixed("3= 72=65 73=0 40=0"),
        )?;
        let layers: Vec<_> = std::iter::once("0")
            .chain(self.layers.iter().map(String::as_str))
            .collect();
        table(tags, "LAYER", "Layer", &layers, |tags| {
            tags.fixed("62=7 6=Continuous 370=-3")?;
            tags.put(390, PLOT_STYLE)
        })?;
        table(tags, "STYLE", "TextStyle", &["Standard"], |tags| {
            tags.fixed("40=0 41=1 50=0 71=0 42=2.5 3=txt 4=")
        })?;
        table(tags, "VIEW", "View", &[], |_| Ok(()))?;
        table(tags, "UCS", "UCS", &[], |_| Ok(()))?;
        table(tags, "APPID", "RegApp", &["ACAD"], |_| Ok(()))?;
        table(tags, "DIMSTYLE", "DimStyle", &["Standard"], |_| Ok(()))?;
        let owner = table_head(tags, "BLOCK_RECORD", SPACES.len())?;
        for space in &SPACES {
            tags.record("BLOCK_RECORD", space.record, owner)?;
            tags.fixed("100=AcDbSymbolTableRecord 100=AcDbBlockTableRecord")?;
            tags.put(2, space.block)?;
            tags.put(340, space.layout)?;
        }
        tags.fixed("0=ENDTAB 0=ENDSEC")
    }
}

fn table_head(tags: &mut Tags, kind: &str, count: usize) -> io::Result<Handle> {
    // The count is only a hint, and has 16 bits.
    let (handle, count) = (tags.handle(), count.min(i16::MAX as usize));
    tags.fixed(&format!(
        "0=TABLE 2={kind} 5={handle} 330={NOBODY} 100=AcDbSymbolTable 70={count}"
    ))?;
    if kind == "DIMSTYLE" {
        tags.put(100, "AcDbDimStyleTable")?;
    }
    Ok(handle)
}

/// A table whose records differ only in their names.
fn table(
    tags: &mut Tags,
    kind: &str,
    class: &str,
    names: &[&str],
    rest: impl Fn(&mut Tags) -> io::Result<()>,
) -> io::Result<()> {
    let owner = table_head(tags, kind, names.len())?;
    for name in names {
        let handle = tags.handle();
        tags.record(kind, handle, owner)?;
        tags.fixed(&format!(
            "100=AcDbSymbolTableRecord 100=AcDb{class}TableRecord"
        ))?;
        tags.put(2, name)?;
        tags.put(70, 0)?;
        rest(tags)?;
    }
    tags.put(0, "ENDTAB")
}

fn dictionary(
    tags: &mut Tags,
    kind: &str,
    handle: Handle,
    owner: Handle,
    entries: &[(&str, Handle)],
) -> io::Result<()> {
    tags.record(kind, handle, owner)?;
    tags.fixed("100=AcDbDictionary 281=1")?;
    entries
        .iter()
        .try_for_each(|(name, entry)| tags.fixed(&format!("3={name} 350={entry}")))
}
