//! The theme, numbers, fields, charts and pictures of views. They know no document.

pub(crate) mod arithmetic;
pub(crate) mod charts;
pub(crate) mod description;
pub(crate) mod field;
pub(crate) mod focus;
pub(crate) mod form;
pub(crate) mod icons;
pub(crate) mod number;
pub(crate) mod picture;
pub(crate) mod refusal;
pub(crate) mod table;
pub(crate) mod tabs;
pub(crate) mod theme;
pub(crate) mod wording;
