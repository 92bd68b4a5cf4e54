//! The two inverses of Ψ within one interval of its table. Each takes a level from `left.psi` to below `right.psi`.

/// One entry of the table.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub t: f64,
    pub psi: f64,
    pub phi: f64,
}

/// Eq. 11.
pub(super) fn linear(left: Sample, right: Sample, level: f64) -> f64 {
    left.t + (right.t - left.t) * (level - left.psi) / (right.psi - left.psi)
}

/// The linear rational B-spline of eqs. 13 to 17. It divides by Φ, so where that is zero the line stands in.
pub(super) fn rational(left: Sample, right: Sample, level: f64) -> f64 {
    if left.phi == 0.0 || right.phi == 0.0 {
        return linear(left, right, level);
    }
    // The first weight is 1, and both t and Ψ are taken as shares of the interval.
    let (width, rise) = (right.t - left.t, right.psi - left.psi);
    let last = (left.phi / right.phi).sqrt();
    // Eq. 14 with its common factor cancelled, so that equal slopes need no case of their own.
    let split = last / (1.0 + last);
    let middle = split * last / (1.0 - split + split * last);
    let inner = width / rise * ((1.0 - split) * last * right.phi + split * left.phi);
    let level = (level - left.psi) / rise;
    let share = if level < middle {
        split * level / (level + inner * (middle - level))
    } else {
        let onward = inner * (level - middle);
        split + (1.0 - split) * onward / (onward + last * (1.0 - level))
    };
    if share.is_finite() {
        left.t + width * share
    } else {
        left.t + width * level
    }
}
