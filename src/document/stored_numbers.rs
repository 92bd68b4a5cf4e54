//! Whole numbers and points as they stand in a file.

use std::fmt;

use serde::de::{self, SeqAccess};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Point;

/// A whole number, which a script that knows only floating point may have written as `3.0`.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Whole(pub usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        if number >= 0.0 && number.fract() == 0.0 {
            Ok(Self(number as usize))
        } else {
            Err(format!(
                "found {number:?}, expected a whole number, 0 or more"
            ))
        }
    }
}

/// Two or three coordinates.
pub(super) struct StoredPoint {
    pub point: Point<3>,
    pub dimension: usize,
}

impl Serialize for StoredPoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.point.0[..self.dimension].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for StoredPoint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(PointVisitor)
    }
}

struct PointVisitor;

impl<'de> de::Visitor<'de> for PointVisitor {
    type Value = StoredPoint;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a point: [x, y] or [x, y, z]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<StoredPoint, A::Error> {
        let (mut coordinates, mut dimension) = ([0.0; 3], 0);
        while let Some(number) = numbers.next_element()? {
            if let Some(coordinate) = coordinates.get_mut(dimension) {
                *coordinate = number;
            }
            dimension += 1;
        }
        match dimension {
            2 | 3 => Ok(StoredPoint {
                point: Point(coordinates),
                dimension,
            }),
            _ => Err(de::Error::custom(format_args!(
                "a point needs 2 or 3 coordinates, not {dimension}"
            ))),
        }
    }
}
