//! The two output streams. Nothing here uses `println!`, which panics on a closed pipe.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::stop::Stop;
use super::wording::worded;
use crate::Control;
use crate::formats::{self, WriteError};

/// A job that ends sooner than this shows no progress bar, which would only flicker.
const FIRST_TICK: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);
const BAR_STEPS: u16 = 1000;

/// Prints to standard error. If that fails there is nowhere left to say so.
pub(super) fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn warning(text: &str) {
    note(&format!("warning: {text}"));
}

pub(super) fn error(text: &str) {
    note(&format!("error: {text}"));
}

/// Lets `fill` write the result to `file`, or else to standard output.
pub(super) fn deliver(
    file: Option<&Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), Stop> {
    let written = match file {
        Some(file) => formats::write_atomically(file, fill),
        None => {
            let mut out = io::stdout().lock();
            fill(&mut out).and_then(|()| Ok(out.flush()?))
        }
    };
    written.map_err(|error| match (error, file) {
        (
            WriteError::Io {
                kind: ErrorKind::BrokenPipe,
                ..
            },
            _,
        ) => Stop::PipeClosed,
        (error, Some(file)) => Stop::Failed(format!(
            "cannot write {}: {}",
            file.display(),
            worded(&error)
        )),
        (error, None) => Stop::Failed(format!(
            "cannot write to standard output: {}",
            worded(&error)
        )),
    })
}

pub(super) fn print(bytes: &[u8]) -> Result<(), Stop> {
    deliver(None, |out| Ok(out.write_all(bytes)?))
}

/// Runs `work`, with a progress bar if it takes a while and someone is there to see it.
pub(super) fn with_progress<T>(work: impl FnOnce(&Control) -> T) -> T {
    let control = &Control::default();
    if !io::stderr().is_terminal() {
        return work(control);
    }
    std::thread::scope(|scope| {
        // Nothing is ever sent: dropping the sender wakes the bar's thread and ends it.
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            let still_working = |wait| done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !still_working(FIRST_TICK) {
                return;
            }
            let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {elapsed}");
            let bar = ProgressBar::new(BAR_STEPS.into());
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            while still_working(TICK) {
                bar.set_position((control.progress() * f32::from(BAR_STEPS)) as u64);
            }
            bar.finish_and_clear();
        });
        work(control)
    })
}
