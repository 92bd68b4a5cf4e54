//! How a command ends early.

/// Why a command stopped short.
pub(super) enum Stop {
    /// The arguments were wrong.
    Usage(String),
    /// The input or the job failed.
    Failed(String),
    /// Some curves failed, and their errors are printed already.
    Reported,
    /// The reader of the output has all that it wants, as `head` does.
    PipeClosed,
}
