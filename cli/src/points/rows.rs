//! Reads every row, on all cores, and sets the other lines aside.

use super::cells::{Separator, comment_in, content, number};
use super::columns::Columns;
use super::layout::Layout;
use crate::failure::{Failure, Result};
use crate::text::{counted, line_end, lines, quoted};
use crate::work::Progress;

const CHUNK_BYTES: usize = 1 << 20;

/// A line that is neither a row, nor a comment, nor empty.
pub struct Stray<'a> {
    pub line: usize,
    pub text: &'a str,
    pub rows_before: usize,
}

#[derive(Default)]
pub struct Rows<'a> {
    pub coordinates: Vec<f64>,
    pub times: Vec<f64>,
    /// The line of each row, from 1. The limit on the input keeps it within 32 bits.
    pub lines: Vec<u32>,
    /// In order, the number of rows before each run of empty ones.
    pub gaps: Vec<usize>,
    pub strays: Vec<Stray<'a>>,
    /// The first lines with a decimal point and with a decimal comma.
    decimal_marks: [Option<usize>; 2],
    pub last_text: &'a str,
    line_count: usize,
}

enum Flaw {
    Width,
    Cell(usize),
}

/// What makes a line a row.
pub struct Grammar<'a> {
    pub layout: &'a Layout,
    pub columns: &'a Columns,
    /// The coordinates, then the times.
    wanted: Vec<usize>,
    least_width: usize,
    most_width: usize,
}

impl<'a> Grammar<'a> {
    pub fn new(layout: &'a Layout, columns: &'a Columns) -> Self {
        let wanted: Vec<_> = columns.coordinates.iter().copied().chain(columns.times).collect();
        let least_width = wanted.iter().map(|k| k + 1).fold(layout.least_width(), usize::max);
        let ends_in_words = layout.separator == Separator::Spaces && layout.least_width() < layout.width;
        let named = columns.header.as_ref().map_or(0, |header| header.names.len());
        let most_width = if ends_in_words { usize::MAX } else { layout.width.max(named) };
        Self { layout, columns, wanted, least_width, most_width }
    }

    /// Fills `values` with the wanted numbers.
    #[inline]
    fn read(&self, cells: &[&str], values: &mut Vec<f64>) -> std::result::Result<(), Flaw> {
        let surplus = cells.iter().skip(self.most_width).find(|cell| !cell.is_empty());
        if cells.len() < self.least_width || surplus.is_some_and(|cell| comment_in(cell).is_none()) {
            return Err(Flaw::Width);
        }
        values.clear();
        for &k in &self.wanted {
            values.push(number(cells[k]).ok_or(Flaw::Cell(k))?);
        }
        Ok(())
    }

    /// The error for a line that should have been a row.
    pub fn damaged(&self, stray: &Stray<'_>) -> Failure {
        let cells = self.layout.separator.cells(stray.text);
        let (row, separators) = (quoted(stray.text), self.layout.separator.name());
        let problem = match self.read(&cells, &mut Vec::new()) {
            Err(Flaw::Cell(k)) if cells[k].is_empty() => {
                format!("column {} of {row} is empty", self.columns.name(k))
            }
            Err(Flaw::Cell(k)) => {
                format!("{} in column {} is not a finite number", quoted(cells[k]), self.columns.name(k))
            }
            _ => format!(
                "{row} has {}, but the other rows have {}, separated by {separators}",
                counted(cells.len(), "cell"),
                self.layout.width
            ),
        };
        Failure::at(stray.line, format!("{problem}; correct the row, or put # before it to leave it out"))
    }

    pub fn rows<'t>(&self, text: &'t str, progress: &Progress) -> Result<Rows<'t>> {
        let chunks = progress.map("reading", &chunks_of(text), |chunk| Ok(self.rows_of_chunk(chunk)))?;
        let mut rows = Rows::default();
        let count: usize = chunks.iter().map(|chunk| chunk.lines.len()).sum();
        rows.coordinates.reserve_exact(count * self.columns.coordinates.len());
        rows.lines.reserve_exact(count);
        chunks.into_iter().for_each(|chunk| rows.append(chunk));
        if let [Some(point), Some(comma)] = rows.decimal_marks {
            return Err(Failure::at(
                point.max(comma),
                format!(
                    "line {point} has a decimal point and line {comma} a decimal comma, so one of them may separate \
                     thousands; write all numbers with one decimal mark and no other"
                ),
            ));
        }
        Ok(rows)
    }

    fn rows_of_chunk<'t>(&self, text: &'t str) -> Rows<'t> {
        let dim = self.columns.coordinates.len();
        let (mut rows, mut cells, mut values) = (Rows::default(), Vec::new(), Vec::new());
        let may_have_commas = match self.layout.separator {
            Separator::Character(b',') => text.contains('"'),
            _ => text.contains(','),
        };
        for text in lines(text) {
            rows.line_count += 1;
            let (line, rows_before) = (rows.line_count, rows.lines.len());
            if !text.starts_with(|c: char| c.is_ascii_digit() || c == '-') && comment_in(text).is_some() {
                continue;
            }
            self.layout.separator.split(text, &mut cells);
            if self.read(&cells, &mut values).is_ok() {
                rows.coordinates.extend_from_slice(&values[..dim]);
                rows.times.extend(values.get(dim));
                rows.lines.push(line as u32);
                rows.last_text = text;
                for (first, (mark, is_possible)) in
                    rows.decimal_marks.iter_mut().zip([('.', true), (',', may_have_commas)])
                {
                    if is_possible && first.is_none() && self.wanted.iter().any(|&k| cells[k].contains(mark))
                    {
                        *first = Some(line);
                    }
                }
            } else if content(text).is_empty() {
                if rows.gaps.last() != Some(&rows_before) {
                    rows.gaps.push(rows_before);
                }
            } else {
                rows.strays.push(Stray { line, text, rows_before });
            }
        }
        rows
    }
}

impl Rows<'_> {
    fn append(&mut self, chunk: Self) {
        let (rows, lines) = (self.lines.len(), self.line_count);
        if !chunk.lines.is_empty() {
            self.last_text = chunk.last_text;
        }
        self.coordinates.extend(chunk.coordinates);
        self.times.extend(chunk.times);
        self.lines.extend(chunk.lines.iter().map(|line| line + lines as u32));
        self.gaps.extend(chunk.gaps.iter().map(|gap| gap + rows));
        self.strays.extend(chunk.strays.into_iter().map(|stray| Stray {
            line: stray.line + lines,
            rows_before: stray.rows_before + rows,
            ..stray
        }));
        for (first, in_chunk) in self.decimal_marks.iter_mut().zip(chunk.decimal_marks) {
            *first = first.or(in_chunk.map(|line| line + lines));
        }
        self.line_count += chunk.line_count;
    }

    pub fn has_decimal_commas(&self) -> bool {
        self.decimal_marks[1].is_some()
    }

    pub fn has_gap_before(&self, row: usize) -> bool {
        self.gaps.binary_search(&row).is_ok()
    }
}

fn chunks_of(mut text: &str) -> Vec<&str> {
    let mut chunks = Vec::new();
    while !text.is_empty() {
        let chunk;
        (chunk, text) = text.split_at(line_end(text.as_bytes(), CHUNK_BYTES.min(text.len())).1);
        chunks.push(chunk);
    }
    chunks
}
