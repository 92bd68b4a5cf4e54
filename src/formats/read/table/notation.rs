//! Ways of writing a value that are not read, and what to tell the user of each.

use super::number::{is_formula, is_number, is_spreadsheet_error};

/// What a cell is, and what to do about it, to follow the cell in a sentence.
pub(super) fn explain(cell: &str) -> Option<&'static str> {
    let bare = cell
        .trim_start_matches(['-', '+'])
        .trim_end_matches(['-', '+']);
    Some(match shape(bare).as_str() {
        _ if is_formula(cell) => {
            "is a formula with no saved value: open the file in a spreadsheet program, and save it again"
        }
        _ if is_spreadsheet_error(cell) => {
            "is a spreadsheet's error, not a number: mend the formula that gives it"
        }
        _ if is_number(cell) || !bare.contains(|c: char| c.is_ascii_digit()) => return None,
        "9-9-9" if is_offset(bare) => {
            "looks like feet, inches and eighths, which are not read: write it as one number, \
             such as 15.25 inches for 1-3-2"
        }
        "9-9-9" | "9/9/9" => DATE,
        form if ["9:9", "9-9-9T9:", "9-9-9 9:", "9/9/9 9:", "9.9.9 9:"]
            .iter()
            .any(|start| form.starts_with(start))
            && (form.len() > 3 || bare.len() == 5) =>
        {
            DATE
        }
        "9/9" | "9 9/9" | "9-9/9" | "9/9\"" | "9 9/9\"" | "9-9/9\"" => FRACTION,
        "9½" | "9 ½" => FRACTION,
        form if form.contains(['°', 'º']) && !form.contains(['C', 'F']) => {
            "is an angle in degrees, not a length: give the points as x and y, \
             and project latitude and longitude to metres in a GIS program"
        }
        form if form.starts_with("9'") && (form.ends_with('"') || form.len() == 2) => {
            "is in feet and inches, which are not read: write it as one number, such as 66 inches for 5'6\""
        }
        _ => return None,
    })
}

const DATE: &str = "is a date or a time, not a coordinate: write it as a plain number, such as seconds from the start";
const FRACTION: &str =
    "has a fraction, which is not read: write it as a decimal, such as 1.75 for 1 3/4";

pub(super) fn is_date(cell: &str) -> bool {
    explain(cell) == Some(DATE)
}

pub(super) fn is_fraction(cell: &str) -> bool {
    cell.contains('/') && shape(cell.trim_end_matches([',', ';', '"'])) == "9/9"
}

/// The cell with a 9 for each run of digits, and one sign for each kind of prime and of fraction.
fn shape(cell: &str) -> String {
    let mut signs: Vec<char> = cell
        .chars()
        .map(|c| match c {
            '0'..='9' => '9',
            '′' | '’' => '\'',
            '″' | '”' => '"',
            '¼'..='¾' | '⅛'..='⅞' => '½',
            _ => c,
        })
        .collect();
    signs.dedup_by(|one, other| *one == '9' && *other == '9');
    signs.into_iter().collect()
}

/// Whether three numbers are in range for feet, inches and eighths or sixteenths, as in a boat's table of offsets.
fn is_offset(cell: &str) -> bool {
    let mut parts = cell.split('-').zip([1000, 12, 16]);
    parts.all(|(part, limit)| part.parse::<u32>().is_ok_and(|number| number < limit))
}
