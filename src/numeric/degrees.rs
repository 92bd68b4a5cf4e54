//! Angles in degrees.

/// The sine and cosine, exact at right angles, so that what was level stays level and corners that should meet do.
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 {
        (sine.round(), cosine.round())
    } else {
        (sine, cosine)
    }
}
