//! Wording the errors of the operating system.

/// The system's words for an error, without its number.
pub(super) fn io_cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error")
        .map_or(text.as_str(), |(cause, _)| cause)
        .to_owned()
}
