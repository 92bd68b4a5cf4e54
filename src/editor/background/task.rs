//! What a worker runs: a request that is plain data, with an answer that is plain data.

use crate::Control;

/// Takes an early answer, such as a quick or a partial one, which shows until a later one replaces it.
pub type Interim<'a, T> = &'a dyn Fn(T);

/// A request that holds all that its answer depends on, and no closure or handle of the window.
///
/// The same request can therefore run on any thread, or directly in a test.
pub trait BackgroundTask: Send + 'static {
    type Answer: Send + 'static;

    /// Works out the answer. Once `control` is cancelled the answer may be cut short, and is thrown away.
    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer;
}
