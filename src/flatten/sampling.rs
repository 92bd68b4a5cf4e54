//! The choice of how finely Frolov and Losev's method tabulates.

/// The most intervals in the table of Frolov and Losev's method.
pub const MAX_SAMPLES: usize = 2_000_000;

/// How Frolov and Losev's method chooses N, the number of equal intervals on which it tabulates its integral Ψ.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::flatten::{FlattenMethod, FlattenOptions, Sampling, flatten};
///
/// let mut options = FlattenOptions::default();
/// options.method = FlattenMethod::Lrbs;
/// let arch = Bezier::new([[0.0, 0.0], [10.0, 30.0], [40.0, 0.0]])?;
/// for sampling in [Sampling::Count(19), Sampling::linear(1e-3), Sampling::quadratic(1e-3)] {
///     options.sampling = sampling;
///     assert!(flatten(&arch, 0.1, &options)?.max_error() < 0.2);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Sampling {
    /// Seven intervals for each segment with the linear inverse, and two with the rational one, up to
    /// [`MAX_SAMPLES`]. Unlike the rules below, it does not depend on the unit of length.
    #[default]
    Auto,
    /// This many, from 1 to [`MAX_SAMPLES`].
    Count(usize),
    /// One more than the whole part of 1 / tolerance (the paper's eq. 20).
    Reciprocal,
    /// Enough for linear interpolation of Ψ to be good to `delta` (eq. 23). [`Sampling::linear`] makes it.
    #[non_exhaustive]
    Linear {
        /// The error allowed in Ψ.
        delta: f64,
    },
    /// Enough for quadratic interpolation of Ψ to be good to `delta` (eq. 25). [`Sampling::quadratic`] makes it.
    #[non_exhaustive]
    Quadratic {
        /// The error allowed in Ψ.
        delta: f64,
    },
}

impl Sampling {
    /// [`Linear`](Self::Linear), with the error allowed in Ψ.
    pub const fn linear(delta: f64) -> Self {
        Self::Linear { delta }
    }

    /// [`Quadratic`](Self::Quadratic), with the error allowed in Ψ.
    pub const fn quadratic(delta: f64) -> Self {
        Self::Quadratic { delta }
    }
}
