//! Reads a file of points as people save them.
//!
//! The start of the file gives the [`layout`] of its rows, and the [`header`] the [`columns`] to read. Every line is
//! then one of the [`rows`], a comment, empty, or a stray; a stray is [`prose`] or an error.

mod airfoil;
mod cells;
mod columns;
mod header;
mod layout;
mod prose;
mod rows;

use encoding_rs::Encoding;

pub use self::columns::Wanted;
use self::{airfoil::Airfoil, columns::Columns, layout::Layout, rows::Grammar};
use crate::failure::{Failure, Result};
use crate::text::{self, counted};
use crate::work::Progress;

pub struct Points {
    pub dim: usize,
    pub coordinates: Vec<f64>,
    pub times: Option<Vec<f64>>,
    /// The line of each point, from 1.
    pub lines: Vec<u32>,
    pub title: Option<String>,
    /// The unit of the coordinates, if their names give one.
    pub unit: Option<String>,
    /// How the file was read, in one line.
    pub reading: String,
    /// Whatever else was decided on the way.
    pub notes: Vec<String>,
}

pub fn read(
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    wanted: Wanted<'_>,
    progress: &Progress,
) -> Result<Points> {
    let (text, encoding) = text::decode(bytes, encoding)?;
    if text::lines(&text)
        .map(str::trim)
        .take(8)
        .collect::<Vec<_>>()
        .windows(2)
        .any(|pair| pair == ["0", "SECTION"])
    {
        return Err(Failure::data("this is a DXF drawing, not a file of points; use `knotwork convert`"));
    }
    let layout = Layout::of(&text)?;
    let preamble: Vec<_> = text::lines(&text).take(layout.preamble).collect();
    let columns = Columns::choose(&preamble, &layout, wanted)?;
    let grammar = Grammar::new(&layout, &columns);
    let mut rows = grammar.rows(&text, progress)?;
    let prose::Prose { title, numbers, mut notes } = prose::judge(&rows, &grammar)?;
    if rows.lines.is_empty() {
        return Err(Failure::data("no row has numbers in the chosen columns; choose others with --columns"));
    }

    let may_be_airfoil =
        layout.numeric.len() == 2 && columns.coordinates.len() == 2 && columns.times.is_none();
    let airfoil = if may_be_airfoil { Airfoil::recognise(&rows, title.is_some())? } else { None };
    if let Some((stray, numbers)) = numbers {
        let is_count = numbers == [rows.lines.len() as f64];
        if !is_count && airfoil.as_ref().is_none_or(|airfoil| airfoil.could_start_with(&numbers)) {
            return Err(grammar.damaged(stray));
        }
        notes.push(format!(
            "line {} holds other numbers, {}, not a point",
            stray.line,
            text::quoted(stray.text)
        ));
    }
    if let Some(airfoil) = airfoil {
        airfoil.arrange(&mut rows, &mut notes);
    }
    let gaps = rows.gaps.iter().filter(|&&row| 0 < row && row < rows.lines.len()).count();
    if gaps > 0 {
        notes.push(format!("the curve runs on across {} of empty rows", counted(gaps, "gap")));
    }
    let mut units = columns.units();
    if units.len() > 1 {
        notes.push(format!(
            "the columns have different units ({}), which are not converted",
            units.join(", ")
        ));
    }
    Ok(Points {
        dim: columns.coordinates.len(),
        reading: describe(&encoding, &layout, &columns, rows.has_decimal_commas()),
        coordinates: rows.coordinates,
        times: columns.times.map(|_| rows.times),
        lines: rows.lines,
        title,
        unit: units.pop().filter(|_| units.is_empty()),
        notes,
    })
}

fn describe(encoding: &str, layout: &Layout, columns: &Columns, has_decimal_commas: bool) -> String {
    let mut parts = vec![encoding.to_string(), format!("separated by {}", layout.separator.name())];
    parts.extend(has_decimal_commas.then(|| "decimal commas".into()));
    parts.extend(columns.header.as_ref().map(|header| format!("header on line {}", header.line)));
    parts.push(format!("columns {}", columns.list(&columns.coordinates)));
    parts.extend(columns.times.map(|column| format!("times in column {}", columns.name(column))));
    let is_unused = |k: &usize| !columns.coordinates.contains(k) && columns.times != Some(*k);
    let unused: Vec<_> = layout.filled.iter().copied().filter(is_unused).collect();
    parts.extend((!unused.is_empty()).then(|| format!("not used: {}", columns.list(&unused))));
    parts.join("; ")
}
