//! One of the distinct points of a series, with what the user and fairing say of it.

use crate::Point;

#[derive(Clone, Copy)]
pub(crate) struct Given {
    /// Its index among the caller's points.
    pub index: usize,
    /// Measured from the first point, so that map coordinates keep their digits.
    pub local: Point<2>,
    pub corner: bool,
    pub pin: Option<f64>,
    /// Whether the user has said that it is no corner.
    pub is_smooth: bool,
    /// Fairing may move it by up to `reach`, across this direction.
    pub heading: f64,
    pub reach: f64,
}
