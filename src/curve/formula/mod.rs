//! Curves given by a formula for each coordinate.

mod dual;
mod exact;
mod fit;
mod parse;

pub(super) use exact::Exact;
#[cfg(feature = "gui")]
pub(crate) use parse::constant_value;
#[cfg(any(feature = "gui", fuzzing))]
pub(crate) use parse::parameter_names;
pub(crate) use parse::with_t_replaced;

use super::{CurveError, Shape, wraps_shape};

const AXES: [char; 3] = ['x', 'y', 'z'];

#[cfg(test)]
thread_local! {
    /// How many formulas this thread has tried to build.
    pub(crate) static FORMULAS_BUILT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// A curve with a formula in `t` for each coordinate.
///
/// Formulas know `+ - * / ^`, the constants `pi`, `tau` and `e`, named parameters, and the functions
/// `sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp ln log log2 log10 sqrt cbrt abs min max
/// hypot pow`; `log` is the natural logarithm. `b sin(2t)` is a product. Derivatives are exact, by the chain rule.
///
/// Searches for crossings and for greatest distances use polynomial pieces that are fitted to the formula
/// once, to about 10⁻¹⁴ of its size, and checked between their nodes. A spike so narrow that it
/// leaves no trace at any of some 4,000 samples can go unseen.
///
/// ```
/// use chordline::curve::{Curve, Formula};
///
/// let helix = Formula::new(["r*cos(t)", "r*sin(t)", "4*t"], [0.0, 2.0], &[("r", 3.0)])?;
/// assert!((helix.length() - 10.0).abs() < 1e-11);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula<const D: usize>(Shape<D>);

wraps_shape!(Formula);

impl<const D: usize> Formula<D> {
    /// Makes the curve over the given range of `t`.
    ///
    /// # Errors
    /// If a formula cannot be read or holds an unknown name, or if it jumps or is not finite somewhere in the range.
    pub fn new(
        axes: [&str; D],
        range: [f64; 2],
        parameters: &[(&str, f64)],
    ) -> Result<Self, CurveError> {
        #[cfg(test)]
        FORMULAS_BUILT.set(FORMULAS_BUILT.get() + 1);
        if !(range[0] < range[1] && (range[1] - range[0]).is_finite()) {
            return Err(CurveError::Range(range[0], range[1]));
        }
        let compile = |(text, axis)| {
            parse::compile(text, parameters)
                .map_err(|message| CurveError::Formula { axis, message })
        };
        let programs = axes
            .into_iter()
            .zip(AXES)
            .map(compile)
            .collect::<Result<_, _>>()?;
        let exact = Exact::new(programs);
        let (spans, breaks) = fit::fit(&exact, range)?;
        Shape::with_formula(spans, breaks, Some(exact)).map(Self)
    }
}
