//! Text measured in the fonts of a PDF, and fitted to a width. Sizes and widths are in millimetres.

use super::font::Glyph;

/// A character as it is set: a tab or a line break is a space.
fn printed(character: char) -> char {
    if character.is_control() {
        ' '
    } else {
        character
    }
}

fn advance(character: char, size: f64) -> f64 {
    size * Glyph::of(printed(character)).width
}

pub(crate) fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|character| advance(character, size)).sum()
}

/// How many bytes of `text` fit into `room`.
fn fitting(text: &str, size: f64, mut room: f64) -> usize {
    let over = text.char_indices().find(|(_, character)| {
        room -= advance(*character, size);
        room < 0.0
    });
    over.map_or(text.len(), |(index, _)| index)
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub(crate) fn elided(text: &str, size: f64, room: f64) -> String {
    if fitting(text, size, room) == text.len() {
        return text.to_owned();
    }
    let end = fitting(text, size, room - advance('…', size));
    format!("{}…", text[..end].trim_end())
}

/// `text` in lines no wider than `room`, broken at spaces where there are any.
pub(crate) fn wrapped(text: &str, size: f64, room: f64) -> impl Iterator<Item = &str> {
    let mut rest = text.trim();
    std::iter::from_fn(move || {
        let mut end = fitting(rest, size, room).max(rest.chars().next()?.len_utf8());
        if end < rest.len() && !rest[end..].starts_with(' ') {
            end = rest[..end].rfind(' ').unwrap_or(end);
        }
        let line = rest[..end].trim_end();
        rest = rest[end..].trim_start();
        Some(line)
    })
}

/// The characters from left to right. Readers expect Hebrew and Arabic that way, and turn them back to search them.
pub(super) fn in_visual_order(text: &str) -> Vec<char> {
    let leftward = |character: &char| {
        character.is_alphabetic()
            && matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
    };
    let mut characters: Vec<char> = text.chars().map(printed).collect();
    for run in characters.split_mut(|other| other.is_alphanumeric() && !leftward(other)) {
        let ends = (
            run.iter().position(leftward),
            run.iter().rposition(leftward),
        );
        if let (Some(first), Some(last)) = ends {
            run[first..=last].reverse();
        }
    }
    characters
}
