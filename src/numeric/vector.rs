//! Running a loop with the vector instructions that the CPU turns out to have.
//!
//! The loop is plain Rust, compiled once for each set of instructions. Rust neither fuses nor reorders
//! floating-point operations, so every copy gives the same bits.

pub(crate) use pulp::Arch;
use pulp::{Simd, WithSimd};

/// Runs `work`, which must be marked `#[inline(always)]`, as must all that it calls.
#[inline(always)]
pub(crate) fn vectorised<R>(arch: Arch, work: impl FnMut() -> R) -> R {
    // pulp takes closures itself, but through a shim that is not inlined, and so keeps the baseline instructions.
    struct Work<F>(F);

    impl<R, F: FnMut() -> R> WithSimd for Work<F> {
        type Output = R;

        #[inline(always)]
        fn with_simd<S: Simd>(mut self, _: S) -> R {
            (self.0)()
        }
    }
    arch.dispatch(Work(work))
}
