//! Sees the panics that a job or a worker catches and turns into a message.

use std::sync::{Mutex, Once};
use std::thread::{self, ThreadId};

/// Each panic's text, and its thread unless that is one of a job's own, which have no names.
static SEEN: Mutex<Vec<(Option<ThreadId>, String)>> = Mutex::new(Vec::new());

pub fn watch() {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            let thread = thread::current();
            SEEN.lock()
                .unwrap()
                .push((thread.name().map(|_| thread.id()), info.to_string()));
            report(info);
        }));
    });
}

/// The first panic since [`watch`] on this test's thread or on a job's. Other tests panic on purpose.
pub fn seen() -> Option<String> {
    let (own, seen) = (thread::current().id(), SEEN.lock().unwrap());
    seen.iter()
        .find(|(thread, _)| thread.is_none_or(|thread| thread == own))
        .map(|(_, text)| text.clone())
}

#[test]
fn a_panic_that_is_caught_is_still_seen() {
    watch();
    assert!(std::panic::catch_unwind(|| panic!("out of cheese")).is_err());
    assert!(seen().unwrap().contains("out of cheese"));
}
