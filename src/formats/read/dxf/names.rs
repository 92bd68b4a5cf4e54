//! The names of layers and blocks: their code page and their escapes.

use std::collections::HashMap;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, MACINTOSH, SHIFT_JIS, WINDOWS_1252};

/// Things that are found by a name in any case, and may be used before they are defined.
#[derive(Default)]
pub(super) struct Named<T> {
    indices: HashMap<String, usize>,
    pub items: Vec<(String, T)>,
}

impl<T: Default> Named<T> {
    pub fn index(&mut self, name: &str) -> usize {
        *self.indices.entry(name.to_uppercase()).or_insert_with(|| {
            self.items
                .push((crate::document::excerpt(name, 80), T::default()));
            self.items.len() - 1
        })
    }
}

/// The encoding that a value of `$DWGCODEPAGE` stands for, such as `ANSI_1251`.
pub(super) fn code_page(value: &[u8]) -> Option<&'static Encoding> {
    let value = String::from_utf8_lossy(value).to_ascii_lowercase();
    match value.trim_start_matches("ansi_").trim_start_matches("dos") {
        "932" => Some(SHIFT_JIS),
        "936" => Some(GBK),
        "949" => Some(EUC_KR),
        "950" => Some(BIG5),
        "866" => Some(IBM866),
        "mac-roman" => Some(MACINTOSH),
        number => Encoding::for_label(format!("windows-{number}").as_bytes())
            .or_else(|| Encoding::for_label_no_replacement(value.as_bytes())),
    }
}

/// Files since 2007 are in UTF-8 whatever code page they name, and so are many that claim to be older.
pub(super) fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> String {
    let legacy = |_| {
        code_page
            .unwrap_or(WINDOWS_1252)
            .decode_without_bom_handling(bytes)
            .0
    };
    let text = str::from_utf8(bytes).map_or_else(legacy, Into::into);
    let (mut units, mut rest) = (Vec::new(), &*text);
    while let Some(character) = rest.chars().next() {
        let hex = |from: usize| u16::from_str_radix(rest.get(from..from + 4)?, 16).ok();
        let length = match (rest.as_bytes(), hex(3), hex(4)) {
            ([b'\\', b'U' | b'u', b'+', ..], Some(unit), _) => {
                units.push(unit);
                7
            }
            // Two bytes of an East Asian code page. The fourth page, Johab, has no decoder.
            ([b'\\', b'M', b'+', page @ (b'1'..=b'3' | b'5'), ..], _, Some(pair)) => {
                let encoding = [SHIFT_JIS, BIG5, EUC_KR, GBK][usize::from(page - b'1').min(3)];
                units.extend(
                    encoding
                        .decode_without_bom_handling(&pair.to_be_bytes())
                        .0
                        .encode_utf16(),
                );
                8
            }
            _ => {
                units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
                character.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    String::from_utf16_lossy(&units)
}
