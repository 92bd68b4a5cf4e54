//! What the canvas showed when a document was saved.

use serde::{Deserialize, Deserializer, Serialize, de};

/// What is left out is chosen to fit the drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a view: an object")]
pub(crate) struct SavedView {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub camera: Option<Camera>,
    /// The side from which curves in space are seen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Side>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a camera: an object")]
pub(crate) struct Camera {
    /// The point in the middle of the canvas.
    pub centre: [f64; 3],
    /// Screen points for each unit.
    #[serde(deserialize_with = "positive")]
    pub zoom: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Side {
    Xy,
    Xz,
    Yz,
    /// Turned about z by `yaw`, and raised above the xy plane by `pitch`, in radians.
    Orbit {
        yaw: f64,
        pitch: f64,
    },
}

pub(super) fn positive<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    match f64::deserialize(deserializer)? {
        number if number > 0.0 => Ok(number),
        number => Err(de::Error::custom(format_args!(
            "found {number:?}, expected a number above 0"
        ))),
    }
}
