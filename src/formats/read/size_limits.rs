//! How much a file may hold. A curve or a number takes many times more room in memory than in a document's text.

use crate::document::Fault;

/// The most bytes in a file, and in what it expands to. It is held in memory several times over while it is read, so
/// this keeps the whole within a few gigabytes.
pub(crate) const MAX_BYTES: u64 = 256 << 20;
/// The most curves in a file of any format. Each takes about half a kilobyte while it is read.
pub(crate) const MAX_CURVES: usize = 1_000_000;
/// Nearly all objects are the segments of paths, which take about 200 bytes each.
const MAX_OBJECTS: usize = 4_000_000;
/// Room for the longest table, whose every point is a list.
const MAX_LISTS: usize = 12_000_000;
/// Room for three in each object. A formula's parameter takes about 100 bytes.
const MAX_FIELDS: usize = 12_000_000;
/// Room for the longest table's coordinates. A value of unknown type takes 32 bytes.
const MAX_VALUES: usize = 32_000_000;

/// The fault of a drawing that holds more than `limit` of something.
pub(crate) fn exceeded(limit: usize, what: &str) -> Fault {
    Fault::new(format!("the drawing passes the limit of {limit} {what}"))
}

/// The fault of a compressed file or a workbook that holds too much.
pub(crate) fn expands_too_far() -> Fault {
    Fault::new(format!(
        "the file expands to more than the limit of {} MiB",
        MAX_BYTES >> 20
    ))
}

/// Counts a document's parts before any is stored. Broken syntax is left to the parser.
pub(crate) fn check_document(text: &str) -> Result<(), Fault> {
    let [mut curves, mut objects, mut lists, mut fields, mut values] = [0_usize; 5];
    let (mut depth, mut in_top_list) = (0_usize, false);
    let (mut in_string, mut escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'"' => in_string = !in_string,
            _ if in_string => escaped = byte == b'\\',
            b'{' | b'[' => {
                // The only list among a document's own fields is that of its curves.
                match depth {
                    1 => in_top_list = byte == b'[',
                    2 => curves += usize::from(in_top_list),
                    _ => {}
                }
                *(if byte == b'{' {
                    &mut objects
                } else {
                    &mut lists
                }) += 1;
                depth += 1;
            }
            b'}' | b']' => depth = depth.saturating_sub(1),
            b':' => fields += 1,
            b',' => values += 1,
            _ => {}
        }
    }
    let counts = [
        (curves, MAX_CURVES, "curves"),
        (objects, MAX_OBJECTS, "objects, such as segments"),
        (lists, MAX_LISTS, "lists, such as points"),
        (fields, MAX_FIELDS, "fields"),
        (values, MAX_VALUES, "values"),
    ];
    match counts.into_iter().find(|(count, limit, _)| count > limit) {
        Some((_, limit, what)) => Err(Fault::new(format!(
            "the document passes the limit of {limit} {what}"
        ))),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_curve_too_many_is_refused() {
        let document = |count| {
            format!(
                r#"{{"settings":{{"divide":{{}}}},"curves":[{}]}}"#,
                "{},".repeat(count)
            )
        };
        assert_eq!(check_document(&document(MAX_CURVES)), Ok(()));
        assert!(
            check_document(&document(MAX_CURVES + 1))
                .unwrap_err()
                .message
                .ends_with("limit of 1000000 curves")
        );
    }

    #[test]
    fn brackets_in_a_string_do_not_count() {
        let braces = "{".repeat(MAX_OBJECTS);
        assert_eq!(
            check_document(&format!(r#"{{"units":"\"{braces}"}}"#)),
            Ok(())
        );
        assert!(
            check_document(&format!(r#"{{"units":"\\"{braces}"#))
                .unwrap_err()
                .message
                .contains("objects")
        );
    }
}
