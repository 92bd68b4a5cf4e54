//! The sizes of paper.

use crate::choice::choices;

/// The paper that a PDF template is printed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 × 297 mm.
    #[default]
    A4,
    /// 297 × 420 mm.
    A3,
    /// 8½ × 11 in.
    Letter,
}

choices!(Paper {
    A4 => "a4", "210 × 297 mm";
    A3 => "a3", "297 × 420 mm";
    Letter => "letter", "8½ × 11 in";
});

impl Paper {
    /// Its width and height when upright, in millimetres.
    pub(crate) fn size(self) -> [f64; 2] {
        match self {
            Self::A4 => [210.0, 297.0],
            Self::A3 => [297.0, 420.0],
            Self::Letter => [215.9, 279.4],
        }
    }

    /// The name on the packet.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::A4 => "A4",
            Self::A3 => "A3",
            Self::Letter => "Letter",
        }
    }
}
