//! Splits a DXF file into entities, each with its place in the file, so that the rest can stay byte for byte.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE};

use super::entity::{Entity, Tag};
use super::names::Charset;
use crate::failure::{Failure, Result};
use crate::text::{self, line_end, quoted};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A file's bytes, in an encoding that agrees with ASCII.
pub struct Source<'a> {
    bytes: Cow<'a, [u8]>,
    utf_16: Option<&'static Encoding>,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let utf_16 = text::utf_16_of(bytes);
        let recoded =
            utf_16.map(|encoding| encoding.decode_without_bom_handling(bytes).0.into_owned().into_bytes());
        Self { bytes: recoded.map_or(Cow::Borrowed(bytes), Cow::Owned), utf_16 }
    }

    pub fn entities(&self) -> Result<Vec<Entity<'_>>> {
        let bytes = &*self.bytes;
        if bytes.starts_with(b"AutoCAD Binary DXF") || bytes.starts_with(b"AC10") {
            return Err(Failure::data("is binary DXF or DWG; save it as ASCII DXF"));
        }
        let at = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let mut reader =
            Reader { bytes, at, line: 0, charset: Charset::new(at > 0 || self.utf_16.is_some()) };
        let (mut entities, mut sections) = (Vec::new(), 0);
        while let Some(tag) = reader.next()?.filter(|tag| !tag.is(0, "EOF")) {
            if tag.is(0, "SECTION") {
                sections += 1;
                reader.section(tag.line, &mut entities)?;
            } else if tag.code == 0 {
                let problem =
                    format!("{} stands outside any SECTION; export the drawing again", quoted(&tag.text()));
                return Err(Failure::at(tag.line, problem));
            }
        }
        if sections == 0 {
            return Err(Failure::data("has no SECTION, so it is no DXF drawing"));
        }
        Ok(entities)
    }

    /// The file in its own encoding, with other bytes in place of some spans, which are in order.
    pub fn with_replaced(&self, replacements: &[(Range<usize>, Vec<u8>)]) -> Vec<u8> {
        let (mut file, mut at) = (Vec::with_capacity(self.bytes.len()), 0);
        for (span, bytes) in replacements {
            file.extend(&self.bytes[at..span.start]);
            file.extend(bytes);
            at = span.end;
        }
        file.extend(&self.bytes[at..]);
        let Some(encoding) = self.utf_16 else { return file };
        let to_bytes = if encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
        String::from_utf8_lossy(&file).encode_utf16().flat_map(to_bytes).collect()
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    line: usize,
    charset: Charset,
}

impl<'a> Reader<'a> {
    fn next_line(&mut self) -> Option<&'a [u8]> {
        let start = self.at;
        let end;
        (end, self.at) = line_end(self.bytes, start);
        (start < self.at).then(|| {
            self.line += 1;
            self.bytes[start..end].trim_ascii()
        })
    }

    fn next(&mut self) -> Result<Option<Tag<'a>>> {
        let start = self.at;
        let Some(code) = std::iter::from_fn(|| self.next_line()).find(|line| !line.is_empty()) else {
            return Ok(None);
        };
        let Some(code) = str::from_utf8(code).ok().and_then(|code| code.parse().ok()) else {
            let found = quoted(&String::from_utf8_lossy(code));
            let advice = "either this is no ASCII DXF file, or a line was lost or added above";
            return Err(Failure::at(self.line, format!("{found} is no group code; {advice}")));
        };
        let value = self.next_line();
        Ok(value.map(|value| Tag {
            code,
            value,
            line: self.line,
            raw: &self.bytes[start..self.at],
            is_foreign: false,
        }))
    }

    fn section(&mut self, first_line: usize, entities: &mut Vec<Entity<'a>>) -> Result<()> {
        let (mut has_entities, mut is_named, mut block) = (false, false, None);
        let (first_entity, mut in_group, mut is_embedded) = (entities.len(), false, false);
        let mut variable = None;
        while let Some(mut tag) = self.next()?.filter(|tag| !tag.is(0, "EOF") && !tag.is(0, "SECTION")) {
            if tag.is(0, "ENDSEC") {
                return Ok(());
            } else if !is_named && tag.code == 2 {
                (is_named, has_entities) = (true, tag.is(2, "ENTITIES") || tag.is(2, "BLOCKS"));
            } else if !has_entities {
                if let Some(name) = variable {
                    self.charset.learn(name, tag.value);
                }
                variable = (tag.code == 9).then_some(tag.value);
            } else if tag.code == 0 {
                let kind = tag.text().to_ascii_uppercase();
                match kind.as_str() {
                    "BLOCK" => block = Some(entities.len()),
                    "ENDBLK" => block = None,
                    _ => {}
                }
                (in_group, is_embedded) = (false, false);
                entities.push(Entity {
                    span: self.at - tag.raw.len()..self.at,
                    tags: vec![tag],
                    kind,
                    block,
                    charset: self.charset,
                });
            } else if let Some(entity) = entities[first_entity..].last_mut() {
                in_group =
                    if tag.code == 102 { tag.value.starts_with(b"{") } else { in_group && tag.code != 100 };
                is_embedded |= tag.code == 101;
                tag.is_foreign = in_group || is_embedded;
                entity.span.end = self.at;
                entity.tags.push(tag);
            }
        }
        let problem = format!(
            "the SECTION of line {first_line} has no ENDSEC, so the file is cut short; export it again"
        );
        Err(Failure::at(self.line, problem))
    }
}
