//! The theme, numbers, fields and charts. They know no document.

pub(crate) mod charts;
pub(crate) mod field;
pub(crate) mod focus;
pub(crate) mod form;
pub(crate) mod number;
pub(crate) mod theme;
pub(crate) mod wording;
