//! Tells titles and remarks, which are passed over, from damaged rows, which never are.

use super::cells::{Separator, content, count_numbers, is_missing_value, is_word, number};
use super::rows::{Grammar, Rows, Stray};
use crate::failure::{Failure, Result};
use crate::text::quoted;

#[derive(Default)]
pub struct Prose<'a> {
    pub title: Option<String>,
    /// A line of numbers above the rows, but of another length. It may be a count, or belong to an airfoil.
    pub numbers: Option<(&'a Stray<'a>, Vec<f64>)>,
    pub notes: Vec<String>,
}

pub fn judge<'a>(rows: &'a Rows<'a>, grammar: &Grammar<'_>) -> Result<Prose<'a>> {
    let header_line = grammar.columns.header.as_ref().map(|header| header.line);
    let mut prose = Prose::default();
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for (index, stray) in rows.strays.iter().enumerate() {
        let cells = grammar.layout.separator.cells(stray.text);
        let cells: Vec<_> = cells.into_iter().filter(|cell| !cell.is_empty()).collect();
        if stray.rows_before == 0 {
            if Some(stray.line) == header_line || content(stray.text).starts_with("sep=") {
                continue;
            }
            let is_first = index == 0 && header_line.is_none();
            if header_line.is_some_and(|line| stray.line < line) || is_first && is_designation(&cells) {
                above.push(stray);
            } else if count_numbers(&cells) == cells.len() && prose.numbers.is_none() {
                prose.numbers = Some((stray, cells.iter().filter_map(|cell| number(cell)).collect()));
            } else if resembles_row(stray, &cells, grammar, is_first) {
                return Err(grammar.damaged(stray));
            } else {
                above.push(stray);
            }
        } else if let Some(next) = rows.lines.get(stray.rows_before) {
            let is_apart = rows.has_gap_before(stray.rows_before);
            if resembles_row(stray, &cells, grammar, is_apart) {
                return Err(grammar.damaged(stray));
            }
            return Err(Failure::at(
                stray.line,
                format!(
                    "{} is no point, and a second block of points follows on line {next}; give each curve a file of \
                     its own, or put # before this line to read all the points as one curve",
                    quoted(stray.text)
                ),
            ));
        } else {
            let last_row = rows.lines[stray.rows_before - 1] as usize;
            if resembles_row(stray, &cells, grammar, stray.line > last_row + 1) {
                return Err(grammar.damaged(stray));
            }
            below.push(stray);
        }
    }
    prose.title = above.first().map(|stray| content(stray.text).into());
    for (strays, place) in [(above.get(1..).unwrap_or_default(), "above"), (&below[..], "below")] {
        match strays {
            [] => {}
            [only] => prose.notes.push(format!("line {}, {place} the points, is read as text", only.line)),
            [first, .., last] => {
                prose.notes.push(format!(
                    "lines {} to {}, {place} the points, are read as text",
                    first.line, last.line
                ));
            }
        }
    }
    Ok(prose)
}

fn is_whole(cell: &str) -> bool {
    cell.bytes().all(|b| b.is_ascii_digit())
}

/// A title such as `4412`, `63-137`, `2412 modified` or a date.
fn is_designation(cells: &[&str]) -> bool {
    match cells {
        [only] if number(only).is_none() => !only.contains([',', ';', '|', '\t', ' ']),
        [first, rest @ ..] => first.len() >= 4 && is_whole(first) && rest.iter().all(|cell| is_word(cell)),
        [] => false,
    }
}

/// `cells` are those that are not empty. A line that stands apart from the rows may be a word and a number, as
/// `NACA 4412` is.
fn resembles_row(stray: &Stray<'_>, cells: &[&str], grammar: &Grammar<'_>, is_apart: bool) -> bool {
    let layout = grammar.layout;
    let Some(&first) = cells.first() else { return false };
    if !cells.iter().any(|cell| is_word(cell)) {
        return cells
            .iter()
            .any(|cell| is_missing_value(cell) || cell.contains(|c: char| c.is_ascii_digit()));
    }
    let has_width = (layout.numeric.len()..=layout.width).contains(&cells.len());
    let numbers = count_numbers(cells);
    if number(first).is_some() {
        return has_width
            || numbers >= 2 && cells.get(1).is_some_and(|cell| !is_word(cell))
            || !is_apart && !is_whole(first);
    }
    let starts_with_label = layout.numeric[0] > layout.filled[0];
    let is_phrase = first.ends_with([':', '=']) || first.contains(' ') && !starts_with_label;
    let is_name = is_apart && layout.separator == Separator::Spaces && is_word(first) && !starts_with_label;
    let has_other_separator = || {
        Separator::ALL.iter().any(|other| {
            let cells = other.cells(stray.text);
            cells.len() >= 2 && count_numbers(&cells) == cells.len()
        })
    };
    numbers > 0
        && !is_phrase
        && !is_name
        && (has_width || starts_with_label && !is_apart && numbers + 1 == cells.len())
        || has_other_separator()
}
