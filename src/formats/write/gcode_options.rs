//! How the tool gets into the work and out of it.

use super::error::WriteError;
use crate::choice::choices;
use crate::message::Setting;

/// The largest number in a program, which keeps every line short and is far beyond any machine.
pub(super) const LARGEST: f64 = 1e6;

/// The least feed, power or height. A smaller one would lose most of its digits in rounding.
const LEAST: f64 = 0.001;

/// The last decimal in millimetres. A blend that rounded to 0 would lift the limit altogether.
const LEAST_BLEND: f64 = 0.0001;

/// The order in which curves are cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CutOrder {
    #[default]
    File,
    InsideFirst,
}

choices!(CutOrder {
    File => "file", "As the file or --curve lists them";
    InsideFirst => "inside-first", "A curve before any closed curve that holds it";
});

/// How a laser's power follows its speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LaserMode {
    #[default]
    Constant,
    Dynamic,
}

choices!(LaserMode {
    Constant => "constant", "M3: the same power at any speed";
    Dynamic => "dynamic", "M4: less power where the machine slows down, which needs GRBL's $32=1";
});

/// Lengths are in the program's unit: inches for a drawing in inches, and millimetres for any other.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GcodeOptions {
    /// How far below the curve the tool cuts. `None` is 0.
    pub depth: Option<f64>,
    /// How far the tool travels above Z0, or above the highest point if that is higher. `None` is 5 mm or 0.2 in.
    pub safe_height: Option<f64>,
    /// The feed on the way down. `None` is the feed of the cut.
    pub plunge_feed: Option<f64>,
    /// Turns a minute. `None` leaves the spindle to the operator.
    pub spindle: Option<f64>,
    /// The power of a laser, which is switched off between curves and never lifted.
    pub laser: Option<f64>,
    pub laser_mode: LaserMode,
    pub order: CutOrder,
    /// How far LinuxCNC may leave the path to keep its speed. `None` keeps to it exactly.
    pub blend: Option<f64>,
}

impl GcodeOptions {
    /// Returns the feed, if it and these options make a program.
    pub fn check(&self, feed: Option<f64>) -> Result<f64, WriteError> {
        let of_cutter = [
            (Setting::Depth, self.depth, 0.0),
            (Setting::SafeHeight, self.safe_height, LEAST),
            (Setting::PlungeFeed, self.plunge_feed, LEAST),
            (Setting::Spindle, self.spindle, LEAST),
        ];
        if let Some((setting, ..)) = of_cutter
            .iter()
            .find(|(_, value, _)| value.is_some() && self.laser.is_some())
        {
            return Err(WriteError::CutterOnly(*setting));
        }
        for (setting, value, least) in of_cutter.into_iter().chain([
            (Setting::Laser, self.laser, LEAST),
            (Setting::Blend, self.blend, LEAST_BLEND),
            (Setting::Feed, feed, LEAST),
        ]) {
            if let Some(value) = value.filter(|value| !(least..=LARGEST).contains(value)) {
                return Err(WriteError::OutOfRange {
                    setting,
                    value,
                    least,
                    most: LARGEST,
                });
            }
        }
        feed.ok_or(WriteError::NoFeed)
    }
}
