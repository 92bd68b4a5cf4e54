//! The pairs of a code and a value that a DXF file is made of, in text or in binary.

use crate::document::Fault;
use crate::document::excerpt;

pub(super) const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: i32 = 999;

#[derive(Clone, Copy)]
enum Value<'a> {
    /// In a text file numbers come this way too, and are parsed only if they are needed.
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: i32,
    /// The value's line, or 0 in a binary file.
    pub line: u32,
    value: Value<'a>,
}

impl<'a> Group<'a> {
    pub fn text(&self) -> &'a [u8] {
        if let Value::Text(text) = self.value {
            text
        } else {
            b""
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.text().eq_ignore_ascii_case(word.as_bytes())
    }

    pub fn is_hatch(&self) -> bool {
        self.is("HATCH") || self.is("MPOLYGON")
    }

    pub fn number(&self) -> Result<f64, Fault> {
        let number = match self.value {
            Value::Number(number) => Some(number),
            // Some programs write their locale's decimal comma. None writes thousands.
            Value::Text(text) => str::from_utf8(text).ok().and_then(|text| {
                text.parse()
                    .or_else(|_| text.replace(',', ".").parse())
                    .ok()
            }),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            let value = match self.value {
                Value::Number(number) => number.to_string(),
                Value::Text(text) => quoted(text),
            };
            Fault::at(
                self.line as usize,
                format!("{value} is not a finite number (group code {})", self.code),
            )
        })
    }
}

fn quoted(text: &[u8]) -> String {
    format!("\"{}\"", excerpt(&String::from_utf8_lossy(text), 40))
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text {
        line_end: u8,
    },
    /// Codes take one byte up to R12, and two after it.
    Binary {
        wide: bool,
    },
}

pub(super) struct Groups<'a> {
    rest: &'a [u8],
    form: Form,
    line: u32,
}

impl<'a> Groups<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        if let Some(rest) = bytes.strip_prefix(SENTINEL) {
            // The first code is 0, or 999 where a writer has put a comment.
            let wide = matches!(rest, [0, 0, ..] | [0xe7, 3, ..]);
            return Self {
                rest,
                form: Form::Binary { wide },
                line: 0,
            };
        }
        let rest = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let count = |end: u8| rest.iter().take(4096).filter(|byte| **byte == end).count();
        // A Windows file that was converted twice has two returns to each line feed.
        let line_end = if count(b'\r') > 3 * count(b'\n') {
            b'\r'
        } else {
            b'\n'
        };
        Self {
            rest,
            form: Form::Text { line_end },
            line: 0,
        }
    }

    /// The next group that is no comment. A file that stops inside a group ends before it.
    pub fn next(&mut self) -> Result<Option<Group<'a>>, Fault> {
        loop {
            let group = match self.form {
                Form::Text { line_end } => self.text_group(line_end)?,
                Form::Binary { wide } => self.binary_group(wide),
            };
            if group.is_none_or(|group| group.code != COMMENT) {
                return Ok(group);
            }
        }
    }

    fn text_group(&mut self, line_end: u8) -> Result<Option<Group<'a>>, Fault> {
        let Some(code) =
            std::iter::from_fn(|| self.text_line(line_end)).find(|line| !line.is_empty())
        else {
            return Ok(None);
        };
        let Some(value) = self.text_line(line_end) else {
            return Ok(None);
        };
        if self.rest.is_empty() && !matches!(value, b"EOF" | b"ENDSEC") {
            // The value may be only the start of one.
            return Ok(None);
        }
        match str::from_utf8(code).ok().and_then(|code| code.parse().ok()) {
            Some(code) => Ok(Some(Group {
                code,
                line: self.line,
                value: Value::Text(value),
            })),
            None => Err(Fault::at(
                self.line as usize - 1,
                format!("{} is not a DXF group code", quoted(code)),
            )),
        }
    }

    fn text_line(&mut self, line_end: u8) -> Option<&'a [u8]> {
        let length = self
            .rest
            .iter()
            .position(|byte| *byte == line_end)
            .map_or(self.rest.len(), |end| end + 1);
        let line = self
            .take(length)
            .filter(|line| !line.is_empty())?
            .trim_ascii();
        self.line += 1;
        // DOS ended a file with Ctrl-Z.
        Some(line.strip_suffix(b"\x1a").unwrap_or(line))
    }

    fn binary_group(&mut self, wide: bool) -> Option<Group<'a>> {
        let code = match if wide { u8::MAX } else { self.array::<1>()?[0] } {
            u8::MAX => i32::from(i16::from_le_bytes(self.array()?)),
            code => i32::from(code),
        };
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                Value::Number(f64::from_le_bytes(self.array()?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                Value::Number(i16::from_le_bytes(self.array()?).into())
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => {
                Value::Number(i32::from_le_bytes(self.array()?).into())
            }
            160..=169 => Value::Number(i64::from_le_bytes(self.array()?) as f64),
            290..=299 => Value::Number(self.array::<1>()?[0].into()),
            310..=319 | 1004 => {
                let [length] = self.array()?;
                Value::Text(self.take(length.into())?)
            }
            _ => {
                let length = self.rest.iter().position(|byte| *byte == 0)?;
                Value::Text(self.take(length + 1)?[..length].trim_ascii())
            }
        };
        Some(Group {
            code,
            line: 0,
            value,
        })
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..length)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }
}
