//! A thread that writes the newest value it is given, soon, whether or not the window draws again.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use eframe::egui::Context;

/// Values are gathered for this long, so that a drag costs one write a second and not one a frame.
const GATHER: Duration = Duration::from_secs(1);

/// Unlike a worker, it finishes its writing when it is dropped.
pub struct DebouncedWriter<T> {
    orders: Option<Sender<T>>,
    thread: Option<JoinHandle<()>>,
    failures: Receiver<String>,
}

impl<T: Send + 'static> DebouncedWriter<T> {
    /// A value that is `urgent` is written at once. Any other may be replaced by a newer one first.
    pub fn new(
        context: &Context,
        urgent: fn(&T) -> bool,
        mut write: impl FnMut(T) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let ((orders, inbox), (outbox, failures)) = (channel::<T>(), channel());
        let (waker, report) = (context.clone(), outbox.clone());
        let serve = move || {
            let mut failing = false;
            while let Ok(mut newest) = inbox.recv() {
                let due = Instant::now() + GATHER;
                while !urgent(&newest)
                    && let Some(left) = due.checked_duration_since(Instant::now())
                    && let Ok(next) = inbox.recv_timeout(left)
                {
                    newest = next;
                }
                let failure = write(newest).err();
                // A full disk is reported once, not at every edit.
                if let (false, Some(failure)) =
                    (std::mem::replace(&mut failing, failure.is_some()), failure)
                {
                    let _ = outbox.send(failure);
                    waker.request_repaint();
                }
            }
        };
        let thread = std::thread::Builder::new()
            .name("writer".into())
            .spawn(serve);
        let thread = thread
            .map_err(|error| report.send(format!("Cannot start a thread: {error}")))
            .ok();
        Self {
            orders: Some(orders),
            thread,
            failures,
        }
    }

    pub fn send(&self, value: T) {
        if let Some(orders) = &self.orders {
            let _ = orders.send(value);
        }
    }

    pub fn failure(&self) -> Option<String> {
        self.failures.try_recv().ok()
    }
}

impl<T> Drop for DebouncedWriter<T> {
    fn drop(&mut self) {
        self.orders = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
