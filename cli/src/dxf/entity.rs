//! An entity's tags, and their values as numbers, points and text.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

use encoding_rs::WINDOWS_1252;

use super::Vector;
use super::names::Charset;
use crate::failure::{Failure, Result};
use crate::text::{self, quoted};

/// A group code and its value.
pub struct Tag<'a> {
    pub code: i32,
    pub value: &'a [u8],
    /// The line of the value.
    pub line: usize,
    /// Both lines, with their ends.
    pub raw: &'a [u8],
    /// Whether it belongs to an application's group or to embedded data, where codes mean other things.
    pub is_foreign: bool,
}

/// An entity of the BLOCKS or ENTITIES section.
pub struct Entity<'a> {
    /// The first has code 0.
    pub tags: Vec<Tag<'a>>,
    /// In upper case.
    pub kind: String,
    /// The index of the BLOCK entity that it follows, if it is in a block.
    pub block: Option<usize>,
    pub span: Range<usize>,
    pub(super) charset: Charset,
}

impl<'a> Tag<'a> {
    pub fn is(&self, code: i32, value: &str) -> bool {
        self.code == code && self.value.eq_ignore_ascii_case(value.as_bytes())
    }

    /// For keywords and messages; a name needs its drawing's code page.
    pub(super) fn text(&self) -> Cow<'a, str> {
        str::from_utf8(self.value)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(self.value).0, Cow::Borrowed)
    }

    pub fn number(&self) -> Result<f64> {
        // Some exporters follow the locale. A DXF value never has thousands separators.
        let text = self.text();
        let value = text.parse().or_else(|_| text.replace(',', ".").parse());
        value.ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
            let problem = format!(
                "{}, under group code {}, is not a finite number; correct it",
                quoted(&text),
                self.code
            );
            Failure::at(self.line, problem)
        })
    }
}

impl<'a> Entity<'a> {
    pub fn own_tags(&self) -> impl Iterator<Item = &Tag<'a>> {
        self.tags.iter().filter(|tag| !tag.is_foreign)
    }

    fn tag(&self, code: i32) -> Option<&Tag<'a>> {
        self.own_tags().find(|tag| tag.code == code)
    }

    pub fn line(&self) -> usize {
        self.tags[0].line
    }

    pub fn text(&self, code: i32) -> Option<String> {
        self.tag(code).map(|tag| self.charset.decode(tag.value))
    }

    pub fn number(&self, code: i32, default: f64) -> Result<f64> {
        self.tag(code).map_or(Ok(default), Tag::number)
    }

    /// A count, or a set of flags.
    pub fn whole(&self, code: i32, default: u32) -> Result<usize> {
        let value = self.number(code, default.into())?;
        if value == f64::from(value as u32) {
            return Ok(value as usize);
        }
        Err(self.failure(format!(
            "group code {code} has the value {value:?}, which must be a whole number, 0 or more"
        )))
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>> {
        self.own_tags().filter(|tag| tag.code == code).map(Tag::number).collect()
    }

    /// The vector whose x has this code.
    pub fn vector(&self, code: i32, default: Vector) -> Result<Vector> {
        Ok([
            self.number(code, default[0])?,
            self.number(code + 10, default[1])?,
            self.number(code + 20, default[2])?,
        ])
    }

    /// All the points whose x has this code. z may be left out.
    pub fn points(&self, code: i32) -> Result<Vec<Vector>> {
        let mut points: Vec<(usize, [Option<f64>; 3])> = Vec::new();
        let incomplete =
            |line| Failure::at(line, format!("a point of this {} lacks its x or y; correct it", self.kind));
        for tag in self.own_tags() {
            let Some(k) = [code, code + 10, code + 20].iter().position(|&code| code == tag.code) else {
                continue;
            };
            if k == 0 {
                points.push((tag.line, [None; 3]));
            }
            let slot = points.last_mut().map(|point| &mut point.1[k]).filter(|slot| slot.is_none());
            *slot.ok_or_else(|| incomplete(tag.line))? = Some(tag.number()?);
        }
        let complete = |(line, [x, y, z]): (usize, [Option<f64>; 3])| {
            x.zip(y).map(|(x, y)| [x, y, z.unwrap_or(0.0)]).ok_or_else(|| incomplete(line))
        };
        points.into_iter().map(complete).collect()
    }

    /// The unit normal of the entity's plane.
    pub fn normal(&self) -> Result<Vector> {
        Ok(super::direction(self.vector(210, [0.0, 0.0, 1.0])?).unwrap_or([0.0, 0.0, 1.0]))
    }

    pub fn failure(&self, problem: impl Display) -> Failure {
        let handle = self
            .text(5)
            .map_or(String::new(), |handle| format!(" with handle {}", text::shortened(&handle, 16)));
        Failure::at(self.line(), format!("{}{handle}: {problem}", self.kind))
    }
}
