//! What the pointer can be over on the canvas.

use super::frame::Knob;

/// What is under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    Nothing,
    Point(usize),
    Knob(Knob),
    Curve { index: usize, t: f64 },
}

impl Target {
    pub(super) fn point(self) -> Option<usize> {
        if let Self::Point(index) = self {
            Some(index)
        } else {
            None
        }
    }
}
