//! Numbers as people and programs spell them.

pub(super) use crate::formats::read::options::Decimal;

impl Decimal {
    /// The finite number in a cell.
    pub(super) fn parse(self, cell: &str) -> Option<f64> {
        let plain = if self == Self::Point || !cell.contains('.') {
            cell.parse().ok()
        } else {
            None
        };
        plain
            .or_else(|| self.respell(cell)?.parse().ok())
            .filter(|value: &f64| value.is_finite())
    }

    /// The cell in Rust's spelling, unless its thousands are grouped wrongly.
    fn respell(self, cell: &str) -> Option<String> {
        let (mark, grouping) = if self == Self::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let respelled = cell.chars().map(|c| match c {
            '0'..='9' | '+' | '-' => Some(c),
            '\u{2212}' | '\u{2010}'..='\u{2014}' | '\u{fe63}' | '\u{ff0d}' => Some('-'),
            '０'..='９' => char::from_digit(c as u32 - '０' as u32, 10),
            // Fortran writes D for double precision.
            'e' | 'E' | 'd' | 'D' => Some('e'),
            '．' if self == Self::Point => Some('.'),
            _ if c == mark => Some('.'),
            _ => {
                (c == grouping || matches!(c, ' ' | '\'' | '’') || is_fixed_space(c)).then_some('_')
            }
        });
        let text: String = respelled.collect::<Option<_>>()?;
        let (whole, rest) = text.split_at(text.find(['.', 'e']).unwrap_or(text.len()));
        let Some((first, others)) = whole.trim_start_matches(['+', '-']).split_once('_') else {
            return Some(text);
        };
        let mut groups = others.rsplit('_').map(str::len);
        // In India, all groups but the last have two digits.
        let grouped = groups.next() == Some(3) && groups.all(|digits| digits == 2 || digits == 3);
        (grouped && (1..=3).contains(&first.len()) && !first.starts_with('0'))
            .then(|| whole.replace('_', "") + rest)
    }
}

/// The spaces that typography puts between thousands.
pub(super) fn is_fixed_space(character: char) -> bool {
    matches!(character, '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}')
}

/// A cell's value with whichever decimal mark suits it.
pub(super) fn value(cell: &str) -> Option<f64> {
    Decimal::Point
        .parse(cell)
        .or_else(|| Decimal::Comma.parse(cell))
}

pub(super) fn is_number(cell: &str) -> bool {
    value(cell).is_some()
}

pub(super) fn is_whole(cell: &str) -> bool {
    cell.parse::<i64>().is_ok()
}

/// What programs write where they have no number.
pub(super) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 10] = [
        "", "nan", "inf", "infinity", "∞", "na", "n/a", "null", "none", "?",
    ];
    let word = cell.trim_start_matches(['+', '-']);
    WORDS.iter().any(|known| word.eq_ignore_ascii_case(known)) || is_spreadsheet_error(cell)
}

/// Such as `#N/A`, `#DIV/0!` and `#NAME?`, in any language.
pub(super) fn is_spreadsheet_error(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|word| {
        let shouted = word
            .chars()
            .all(|c| c.is_uppercase() || "/0!?¡¿".contains(c));
        shouted && (word.ends_with(['!', '?']) || matches!(word, "N/A" | "NV" | "N/D" | "Н/Д"))
    })
}

/// Such as `=A2*2`.
pub(super) fn is_formula(cell: &str) -> bool {
    cell.strip_prefix('=')
        .is_some_and(|rest| !rest.is_empty() && !rest.starts_with(['=', ' ', '>']))
}

/// Whether a cell is a number, or more like a mistyped or missing one than like a word.
pub(super) fn is_meant_as_number(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let digits = cell.chars().filter(char::is_ascii_digit).count();
    let named = cell.starts_with(|c: char| c.is_alphabetic() && !matches!(c, 'O' | 'o' | 'l'));
    is_missing(cell) || is_formula(cell) || (!named && digits > 0 && letters <= 2)
}

/// What the cells of a table tell of its decimal mark.
#[derive(Default)]
pub(crate) struct Evidence {
    points: usize,
    commas: usize,
    /// Whether some number has no mark at all.
    pub whole: bool,
    /// The line and the text of the first cell like `1.234`, and of the first like `1,234`.
    pub doubts: [Option<(usize, String)>; 2],
}

impl Evidence {
    pub fn add(&mut self, line: usize, cell: &str) {
        match (Decimal::Point.parse(cell), Decimal::Comma.parse(cell)) {
            (Some(_), None) => self.points += 1,
            (None, Some(_)) => self.commas += 1,
            (Some(one), Some(other)) if one != other => {
                self.doubts[usize::from(cell.contains(','))]
                    .get_or_insert_with(|| (line, cell.into()));
            }
            (Some(_), Some(_)) => self.whole = true,
            (None, None) => {}
        }
    }

    /// The mark of most of the cells that can be read in one way only.
    pub fn verdict(&self) -> Option<Decimal> {
        let most = if self.commas > self.points {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        (self.points + self.commas > 0).then_some(most)
    }
}
