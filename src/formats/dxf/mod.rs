//! DXF, the exchange format of CAD programs.

mod read;
mod write;

pub(super) use read::{is_drawing, read};
pub(super) use write::write;
