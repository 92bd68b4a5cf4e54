//! The tolerance at which the methods of flattening are compared.

use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::document::FlattenSettings;
use crate::flatten::{self, FlattenError};
use crate::job::flatten::flattening;

/// The settings' tolerance. If they ask for a number of segments, which only one method can work to,
/// it is the error that this number reaches.
pub(crate) fn common_tolerance(
    curve: &AnyCurve,
    settings: &FlattenSettings,
    control: &Control,
) -> Result<f64, String> {
    /// The methods keep a little of a tolerance in hand, and would need one more segment for the bare error.
    const SLACK: f64 = 1.0 + 1e-4;
    if settings.given_count().is_none() {
        return Ok(settings.tolerance);
    }
    let reached = SLACK
        * flattening(curve, settings, &control.part())
            .map_err(|error| error.to_string())?
            .tolerance;
    Ok(
        match with_shape!(curve, shape => flatten::check_tolerance(shape, reached)) {
            Err(FlattenError::Tolerance { least }) => least,
            _ => reached,
        },
    )
}
