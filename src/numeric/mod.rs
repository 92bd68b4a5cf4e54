//! Numerical tools that know nothing of curves.

pub(crate) mod bernstein;
pub(crate) mod chebyshev;
#[cfg(feature = "gui")]
pub(crate) mod cochran;
pub(crate) mod degrees;
pub(crate) mod gauss;
pub(crate) mod least_squares;
pub(crate) mod minimise;
pub(crate) mod range_extrema;
pub(crate) mod roots;
pub(crate) mod tridiagonal;
pub(crate) mod vector;
