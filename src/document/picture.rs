//! A picture to trace, which is saved inside its document.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a picture: an object")]
pub(crate) struct Picture {
    /// That of the file that it came from.
    #[serde(default)]
    pub name: String,
    /// The lower left corner.
    pub corner: [f64; 2],
    #[serde(deserialize_with = "super::view::positive")]
    pub width: f64,
    /// From 0 to 1.
    #[serde(deserialize_with = "share")]
    pub opacity: f64,
    pub data: PictureData,
}

impl Picture {
    pub(super) fn is_finite(&self) -> bool {
        let [x, y] = self.corner;
        self.width > 0.0 && [x, y, self.width].into_iter().all(f64::is_finite)
    }
}

fn share<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    match f64::deserialize(deserializer)? {
        number @ 0.0..=1.0 => Ok(number),
        number => Err(de::Error::custom(format_args!(
            "found {number:?}, expected a number from 0 to 1"
        ))),
    }
}

/// A PNG or JPEG file. Every version of a document shares it, so comparing two takes no time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PictureData(pub Arc<Vec<u8>>);

impl PictureData {
    /// The whole document is written again for recovery after each edit, so its picture must stay small.
    pub const MOST_BYTES: usize = 16_000_000;
}

impl Serialize for PictureData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&*self.0))
    }
}

impl<'de> Deserialize<'de> for PictureData {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        // Four characters hold three bytes.
        if text.len() > 4 * Self::MOST_BYTES.div_ceil(3) {
            return Err(de::Error::custom(format_args!(
                "the picture is past the limit of {} MB",
                Self::MOST_BYTES / 1_000_000
            )));
        }
        let bytes = STANDARD
            .decode(text)
            .map_err(|_| de::Error::custom("this is not Base64 text"))?;
        Ok(Self(Arc::new(bytes)))
    }
}
