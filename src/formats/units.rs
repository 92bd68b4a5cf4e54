//! Units of length: their names, their sizes, and their numbers in DXF.

use std::fmt;

use crate::document::Page;

/// The pixels in an inch, as CSS has it.
pub(crate) const CSS_PIXELS_PER_INCH: f64 = 96.0;

/// A unit that a drawing or a table can be in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    symbol: &'static str,
    millimetres: f64,
    /// Its value of `$INSUNITS`, where 0 stands for no unit.
    dxf_code: u8,
    /// Other spellings, in lower case with spaces between them.
    spellings: &'static str,
}

const fn unit(
    symbol: &'static str,
    millimetres: f64,
    dxf_code: u8,
    spellings: &'static str,
) -> Unit {
    Unit {
        symbol,
        millimetres,
        dxf_code,
        spellings,
    }
}

/// Units that hardly a file but a DXF is in.
const RARE: [Unit; 17] = [
    unit("mi", 1_609_344.0, 3, "mile miles"),
    unit("µin", 25.4e-6, 8, "μin uin"),
    unit("mil", 0.0254, 9, "mils thou"),
    unit("yd", 914.4, 10, "yard yards"),
    unit("Å", 1e-7, 11, "å angstrom"),
    unit("dm", 100.0, 14, "decimeter decimetre"),
    unit("dam", 1e4, 15, "decameter decametre"),
    unit("hm", 1e5, 16, "hectometer hectometre"),
    unit("Gm", 1e12, 17, "gigameter gigametre"),
    unit("au", 1.495_978_707e14, 18, "astronomical"),
    unit("ly", 9.460_730_472_580_8e18, 19, "lightyear"),
    unit("parsec", 3.085_677_581_491_367e19, 20, "parsecs"),
    unit("US ft", 1.2e6 / 3937.0, 21, "us-ft"),
    unit("US in", 1e5 / 3937.0, 22, "us-in"),
    unit("US yd", 3.6e6 / 3937.0, 23, "us-yd"),
    unit("US mi", 6.336e9 / 3937.0, 24, "us-mi"),
    unit("pt", 25.4 / 72.0, 0, "point points"),
];

impl Unit {
    pub const MM: Self = unit(
        "mm",
        1.0,
        4,
        "мм millimeter millimetre millimeters millimetres",
    );
    pub const IN: Self = unit("in", 25.4, 1, "inch inches zoll");
    pub const FT: Self = unit("ft", 304.8, 2, "foot feet");
    /// CSS has 96 to the inch, which is used only when the user asks for a conversion.
    pub const PX: Self = unit("px", 25.4 / CSS_PIXELS_PER_INCH, 0, "pixel pixels");

    /// The units to offer in a list.
    pub const COMMON: [Self; 9] = [
        Self::MM,
        unit(
            "cm",
            10.0,
            5,
            "см centimeter centimetre centimeters centimetres",
        ),
        unit("m", 1e3, 6, "м meter metre meters metres"),
        unit("km", 1e6, 7, "км kilometer kilometre kilometers kilometres"),
        unit("µm", 1e-3, 13, "μm um мкм micron microns"),
        unit("nm", 1e-6, 12, "нм"),
        Self::IN,
        Self::FT,
        Self::PX,
    ];

    fn all() -> impl Iterator<Item = Self> {
        Self::COMMON.into_iter().chain(RARE)
    }

    /// The unit with this symbol or name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let name = Some(name.trim().to_lowercase()).filter(|name| !name.is_empty())?;
        Self::all().find(|unit| {
            unit.symbol.to_lowercase() == name || unit.spellings.split(' ').any(|s| s == name)
        })
    }

    pub fn from_dxf_code(code: i64) -> Option<Self> {
        Self::all().find(|unit| code != 0 && i64::from(unit.dxf_code) == code)
    }

    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// Its value of `$INSUNITS`: 0 if DXF has no such unit.
    pub fn dxf_code(self) -> u8 {
        self.dxf_code
    }

    /// Its physical size. A pixel has none.
    pub fn millimetres(self) -> Option<f64> {
        (self != Self::PX).then_some(self.millimetres)
    }

    /// `length`, which is in this unit, in the unit `to`. Dividing last keeps round lengths round.
    pub fn convert(self, length: f64, to: Self) -> f64 {
        length * self.millimetres / to.millimetres
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.symbol)
    }
}

/// The physical size of one unit of the coordinates. That of `px` follows from the size at which `page` is shown.
///
/// There is none without a known unit, or if the page is stretched more one way than the other.
pub(crate) fn millimetres_per_unit(units: Option<&str>, page: Option<&Page>) -> Option<f64> {
    let unit = Unit::named(units?)?;
    match page.filter(|_| unit == Unit::PX) {
        Some(page) => {
            let pixels_per_inch = page.pixels_per_inch.unwrap_or(CSS_PIXELS_PER_INCH);
            Some(Unit::IN.millimetres * page.even_scale()? / pixels_per_inch)
        }
        None => Some(unit.millimetres),
    }
}
