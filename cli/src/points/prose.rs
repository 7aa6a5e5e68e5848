//! Tells titles and remarks, which are passed over, from damaged rows, which never are.

use super::cells::{Separator, content, count_numbers, is_missing_value, is_word, number};
use super::layout::Layout;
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
    let (layout, mut prose) = (grammar.layout, Prose::default());
    let standing = |is_apart| if is_apart { Standing::Apart } else { Standing::Adjacent };
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for (index, stray) in rows.strays.iter().enumerate() {
        let cells = layout.separator.cells(stray.text);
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
            } else if resembles_row(
                stray,
                &cells,
                layout,
                if is_first { Standing::FirstLine } else { Standing::Adjacent },
            ) {
                return Err(grammar.damaged(stray));
            } else {
                above.push(stray);
            }
        } else if let Some(next) = rows.lines.get(stray.rows_before) {
            let is_apart = rows.has_gap_before(stray.rows_before);
            if resembles_row(stray, &cells, layout, standing(is_apart)) {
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
            if resembles_row(stray, &cells, layout, standing(stray.line > last_row + 1)) {
                return Err(grammar.damaged(stray));
            }
            below.push(stray);
        }
    }
    if let Some(&line) = rows.lines.last() {
        check_for_total(rows.last_text, line as usize, layout)?;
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

/// Where a stray line stands. The farther from the rows, the more readily it is taken for text.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    FirstLine,
    Apart,
    Adjacent,
}

/// `cells` are those that are not empty.
fn resembles_row(stray: &Stray<'_>, cells: &[&str], layout: &Layout, standing: Standing) -> bool {
    let Some(&first) = cells.first() else { return false };
    if !cells.iter().any(|cell| is_word(cell)) {
        return cells.iter().any(|cell| is_missing_value(cell) || has_digit(cell));
    }
    let is_row_with = |separator: &Separator| {
        let cells = separator.cells(stray.text);
        cells.len() >= 2 && count_numbers(&cells) == cells.len()
    };
    if Separator::ALL.iter().any(is_row_with) {
        return true;
    }
    let numbers = count_numbers(cells);
    let has_width = (layout.numeric.len()..=layout.width).contains(&cells.len());
    // Years, counts and designations are whole; coordinates seldom are.
    let has_fraction = cells.iter().any(|cell| number(cell).is_some() && !is_whole(cell));
    if number(first).is_some() {
        return has_width || !is_whole(first) && standing == Standing::Adjacent || !is_word(cells[1]);
    }
    if numbers == 0 || first.ends_with([':', '=']) {
        return false;
    }
    let is_labelled_row = layout.numeric[0] > layout.filled[0] && numbers + 1 == cells.len();
    if layout.separator != Separator::Spaces {
        let is_phrase = first.contains(' ') && !has_digit(first) && !has_fraction;
        return has_width && !is_phrase || is_labelled_row && standing == Standing::Adjacent;
    }
    let has_word_too_many = numbers == layout.numeric.len() && cells.len() == layout.width + 1;
    (has_width || is_labelled_row || has_word_too_many)
        && match standing {
            Standing::FirstLine => !is_word(first),
            Standing::Apart => has_fraction,
            Standing::Adjacent => true,
        }
}

fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|b| b.is_ascii_digit())
}

/// Refuses the row that a spreadsheet adds under a table, which has numbers in all the right columns.
fn check_for_total(text: &str, line: usize, layout: &Layout) -> Result<()> {
    const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "summe"];
    let is_total =
        |cell: &&str| TOTALS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word));
    if layout.separator.cells(text).iter().any(is_total) {
        return Err(Failure::at(
            line,
            format!("{} is a total and no point; remove it, or put # before it", quoted(text)),
        ));
    }
    Ok(())
}
