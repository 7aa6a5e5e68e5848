//! The text of names: the code page that a drawing declares, and escapes for what that lacks.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

/// What the header says about text.
#[derive(Clone, Copy, Default)]
pub struct Charset {
    code_page: Option<&'static Encoding>,
    is_before_2007: bool,
    /// A byte-order mark or UTF-16 overrules the header.
    is_unicode: bool,
}

impl Charset {
    pub fn new(is_unicode: bool) -> Self {
        Self { is_unicode, ..Self::default() }
    }

    /// Takes note of a variable of the header.
    pub fn learn(&mut self, variable: &[u8], value: &[u8]) {
        let value = value.to_ascii_uppercase();
        if variable.eq_ignore_ascii_case(b"$ACADVER") {
            self.is_before_2007 = value.as_slice() < b"AC1021".as_slice();
        } else if variable.eq_ignore_ascii_case(b"$DWGCODEPAGE") {
            self.code_page = match value.strip_prefix(b"ANSI_") {
                Some(b"932") => Some(SHIFT_JIS),
                Some(b"936") => Some(GBK),
                Some(b"949") => Some(EUC_KR),
                Some(b"950") => Some(BIG5),
                Some(number) => Encoding::for_label(&[b"windows-", number].concat()),
                None => None,
            };
        }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        // From AutoCAD 2007 on, text is UTF-8 whatever the code page. Before, many writers put UTF-8 under a
        // single-byte one; two-byte text can pass for UTF-8 by chance, so there the header is believed.
        let code_page = self.code_page.unwrap_or(WINDOWS_1252);
        let is_believed = self.is_before_2007 && !self.is_unicode && !code_page.is_single_byte();
        let encodings = if is_believed { [code_page, UTF_8] } else { [UTF_8, code_page] };
        let exact =
            |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let text = encodings.into_iter().find_map(exact);
        unescaped(&text.unwrap_or_else(|| code_page.decode_without_bom_handling(bytes).0))
    }
}

/// With the character for each `\U+00F6`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split(r"\U+");
    let mut result = String::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(character) => result.extend([character].into_iter().chain(part[4..].chars())),
            None => result.extend([r"\U+", part]),
        }
    }
    result
}
