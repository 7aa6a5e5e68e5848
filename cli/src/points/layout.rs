//! Finds the separator and the shape of the rows from the start of a file.

use std::collections::BTreeMap;

use super::cells::{Separator, comment_in, count_numbers, is_word, number};
use crate::failure::{Failure, Result};
use crate::text::{lines, quoted};

/// Enough to outvote any title, and few enough to cost nothing.
const SAMPLE_LINES: usize = 1000;

pub struct Layout {
    pub separator: Separator,
    /// The number of cells in a usual row.
    pub width: usize,
    /// The columns that hold anything, and those that hold numbers.
    pub filled: Vec<usize>,
    pub numeric: Vec<usize>,
    /// The numeric columns that never fall, and those without fractions.
    pub rising: Vec<usize>,
    pub whole: Vec<usize>,
    /// The number of lines above the first usual row.
    pub preamble: usize,
}

struct Row<'a> {
    index: usize,
    cells: Vec<&'a str>,
}

impl Layout {
    pub fn of(text: &str) -> Result<Self> {
        let sample: Vec<_> = lines(text)
            .enumerate()
            .filter(|(_, line)| comment_in(line).is_none() && line.contains(char::is_numeric))
            .take(SAMPLE_LINES)
            .collect();
        let (separator, (_, rows)) = (Separator::ALL.into_iter().rev())
            .map(|separator| (separator, usual_rows(&sample, separator)))
            .max_by(|(_, a), (_, b)| a.0.total_cmp(&b.0))
            .expect("there are separators");
        let Some(first) = rows.first() else {
            let advice = "write one point a line, as two or more numbers with commas, semicolons, tabs or \
                          spaces between";
            return Err(match sample.last() {
                Some((index, line)) => {
                    Failure::at(index + 1, format!("{} is no point; {advice}", quoted(line)))
                }
                None => Failure::data(format!("holds no points; {advice}")),
            });
        };
        let width = first.cells.len();
        let columns_with = |test: fn(&str) -> bool| -> Vec<usize> {
            (0..width).filter(|&k| rows.iter().any(|row| test(row.cells[k]))).collect()
        };
        let (filled, numeric) =
            (columns_with(|cell| !cell.is_empty()), columns_with(|cell| number(cell).is_some()));
        let values = |k: usize| rows.iter().filter_map(move |row| number(row.cells[k]));
        let rising = numeric.iter().copied().filter(|&k| values(k).is_sorted()).collect();
        let whole = numeric.iter().copied().filter(|&k| values(k).all(|x| x.fract() == 0.0)).collect();
        let first = rows.iter().find(|row| !numeric.iter().any(|&k| is_word(row.cells[k]))).unwrap_or(first);
        Ok(Self { separator, width, filled, numeric, rising, whole, preamble: first.index })
    }

    /// The fewest cells that a whole row can have.
    pub fn least_width(&self) -> usize {
        self.numeric.last().map_or(0, |last| last + 1)
    }
}

/// The rows of the commonest width, with a score: their number, each weighted by its share of numeric cells.
fn usual_rows<'a>(sample: &[(usize, &'a str)], separator: Separator) -> (f64, Vec<Row<'a>>) {
    let mut by_width = BTreeMap::<usize, (f64, Vec<Row<'a>>)>::new();
    for &(index, line) in sample {
        let cells = separator.cells(line);
        let numbers = count_numbers(&cells);
        if numbers >= 2 {
            let (score, rows) = by_width.entry(cells.len()).or_default();
            *score += numbers as f64 / cells.iter().filter(|cell| !cell.is_empty()).count() as f64;
            rows.push(Row { index, cells });
        }
    }
    by_width.into_values().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
}
