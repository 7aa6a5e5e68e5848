//! Why the command stops, and with which exit status.

use std::fmt::Display;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub struct Failure {
    is_usage: bool,
    /// The line of the input, from 1.
    line: Option<usize>,
    message: String,
}

impl Failure {
    /// The input, or the place for the output, is at fault.
    pub fn data(message: impl Display) -> Self {
        Self { is_usage: false, line: None, message: message.to_string() }
    }

    /// The command line is at fault.
    pub fn usage(message: impl Display) -> Self {
        Self { is_usage: true, ..Self::data(message) }
    }

    pub fn at(line: usize, message: impl Display) -> Self {
        Self { line: Some(line), ..Self::data(message) }
    }

    pub fn exit_status(&self) -> u8 {
        if self.is_usage { 2 } else { 1 }
    }

    pub fn describe(&self, input: &str) -> String {
        match self.line {
            Some(line) => format!("{input}, line {line}: {}", self.message),
            None => format!("{input}: {}", self.message),
        }
    }
}

impl From<knotwork::Error> for Failure {
    fn from(error: knotwork::Error) -> Self {
        Self::data(error)
    }
}

/// Rewrites each `name[i]`, or `name[i][k]`, of a library message for which `reword` has better words.
pub fn reword_indices(message: &str, mut reword: impl FnMut(&str, usize) -> Option<String>) -> String {
    let (mut result, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once('[') {
        let lead = before.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '_');
        let reworded = after
            .split_once(']')
            .and_then(|(index, tail)| Some((reword(&before[lead.len()..], index.parse().ok()?)?, tail)));
        if let Some((words, tail)) = reworded {
            result.extend([lead, &words]);
            let tail = tail.strip_prefix(".vector").unwrap_or(tail);
            rest = tail.strip_prefix('[').and_then(|tail| tail.split_once(']')).map_or(tail, |split| split.1);
        } else {
            result.extend([before, "["]);
            rest = after;
        }
    }
    result + rest
}
