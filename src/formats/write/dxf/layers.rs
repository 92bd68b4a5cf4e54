//! Layer names that keep as much of a curve's name as DXF allows.

use std::collections::HashMap;

/// A name may have 255 characters. This leaves room for a suffix and a number.
const NAME_LENGTH: usize = 220;

/// What AutoCAD refuses in a name, and the caret, which escapes control characters.
const FORBIDDEN: &str = "<>/\\\":;?*|,=`^";

#[derive(Default)]
pub(super) struct Layers {
    pub names: Vec<String>,
    /// Each name that is taken, in lower case, with the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Layers {
    /// Adds a layer whose name differs from all others in more than case, and returns that name as it is written.
    pub fn add(&mut self, name: &str, suffix: &str) -> String {
        let base = legal(name) + suffix;
        let key = base.to_lowercase();
        let (mut name, mut number) = (base.clone(), self.taken.get(&key).copied().unwrap_or(1));
        // Layer 0 is in every file, and what lies on Defpoints is never printed.
        while name == "0"
            || name.eq_ignore_ascii_case("defpoints")
            || self.taken.contains_key(&name.to_lowercase())
        {
            number += 1;
            name = format!("{base} ({number})");
        }
        self.taken.insert(name.to_lowercase(), 1);
        self.taken.insert(key, number);
        let written: String = name.chars().map(escaped).collect();
        self.names.push(written.clone());
        written
    }
}

fn escaped(c: char) -> String {
    if c.is_ascii() {
        c.into()
    } else {
        format!("\\U+{:04X}", u32::from(c))
    }
}

fn legal(name: &str) -> String {
    let allowed = name.trim().chars().map(|c| match c {
        _ if c.is_whitespace() => ' ',
        // An escape has four digits.
        _ if c.is_control() || FORBIDDEN.contains(c) || c > '\u{FFFF}' => '_',
        _ => c,
    });
    let mut length = 0;
    let fits = |c: &char| {
        length += escaped(*c).len();
        length <= NAME_LENGTH
    };
    let name: String = allowed.take_while(fits).collect();
    if name.is_empty() {
        "Curve".into()
    } else {
        name.trim_end().into()
    }
}
