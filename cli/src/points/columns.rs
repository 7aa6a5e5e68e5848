//! Chooses the columns to read, from the command line or from the header.

use super::header::{self, Header, words_and_unit};
use super::layout::Layout;
use crate::failure::{Failure, Result};
use crate::text::{quoted, shortened};

/// Columns as the user names them: by name, or by number from 1.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub coordinates: &'a [String],
    pub times: Option<&'a str>,
}

/// Columns count from 0.
pub struct Columns {
    pub header: Option<Header>,
    pub coordinates: Vec<usize>,
    pub times: Option<usize>,
}

impl Columns {
    pub fn choose(preamble: &[&str], layout: &Layout, wanted: Wanted<'_>) -> Result<Self> {
        let header = best_header(header::candidates(preamble, layout), layout, wanted);
        let mut columns = Self { header, coordinates: Vec::new(), times: None };
        columns.times = wanted.times.map(|name| columns.find(name, layout)).transpose()?;
        columns.coordinates = if wanted.coordinates.is_empty() {
            columns.by_default(preamble, layout)?
        } else {
            wanted.coordinates.iter().map(|name| columns.find(name, layout)).collect::<Result<_>>()?
        };
        let mut sorted = columns.coordinates.clone();
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => {
                Err(Failure::usage(format!("--columns names column {} twice", columns.name(pair[0]))))
            }
            None => Ok(columns),
        }
    }

    fn find(&self, name: &str, layout: &Layout) -> Result<usize> {
        let found = match name.trim().parse::<usize>() {
            Ok(number) => Vec::from_iter((1..=layout.width).contains(&number).then(|| number - 1)),
            Err(_) => self.header.as_ref().map_or(Vec::new(), |header| header.columns_named(name.trim())),
        };
        if let [column] = found[..] {
            return Ok(column);
        }
        let problem = if found.is_empty() { "no" } else { "more than one" };
        let (name, known) = (quoted(name), self.list(&layout.filled));
        Err(Failure::usage(format!(
            "has {problem} column {name}; its columns are {known}, and numbers count from 1"
        )))
    }

    fn by_default(&self, preamble: &[&str], layout: &Layout) -> Result<Vec<usize>> {
        if let Some(coordinates) = self.header.as_ref().and_then(Header::coordinates) {
            return Ok(coordinates);
        }
        let advice = "say which are the coordinates with --columns, by name or number, such as --columns 1,2";
        let width = layout.filled.len();
        let misfit = |(index, line): (usize, &&str)| {
            Some((index, header::count_of_bare_axes(line).filter(|&n| n != width)?))
        };
        if let Some((index, count)) = preamble.iter().enumerate().find_map(misfit) {
            return Err(Failure::at(
                index + 1,
                format!("the header has {count} names, but the rows have {width} cells; {advice}"),
            ));
        }
        let mut columns: Vec<_> = layout.numeric.iter().copied().filter(|&k| Some(k) != self.times).collect();
        if width - usize::from(self.times.is_some()) > 3 || columns.len() < 2 {
            let known = self.list(&layout.filled);
            return Err(Failure::at(
                layout.preamble + 1,
                format!("no header tells x from y among the columns {known}; {advice}"),
            ));
        }
        let counter = self.header.as_ref().and_then(|header| header.counter_among(&columns, layout));
        columns.retain(|&k| Some(k) != counter);
        Ok(columns)
    }

    fn given_name(&self, column: usize) -> Option<&str> {
        self.header.as_ref()?.names.get(column).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// The name in the header, or the number from 1.
    pub fn name(&self, column: usize) -> String {
        self.given_name(column).map_or_else(|| (column + 1).to_string(), String::from)
    }

    pub fn list(&self, columns: &[usize]) -> String {
        shortened(&columns.iter().map(|&k| self.name(k)).collect::<Vec<_>>().join(", "), 200)
    }

    /// The units that the names of the coordinates give, each once.
    pub fn units(&self) -> Vec<String> {
        let mut units: Vec<_> =
            self.coordinates.iter().filter_map(|&k| words_and_unit(self.given_name(k)?).1).collect();
        units.sort_unstable();
        units.dedup();
        units
    }
}

/// The candidate with the wanted names, else one with coordinates, else the nearest that cannot be a title.
/// The name of a time over numbers that rise tells a header from a title, and from a row of units below it.
fn best_header(mut candidates: Vec<Header>, layout: &Layout, wanted: Wanted<'_>) -> Option<Header> {
    let names = wanted.coordinates.iter().map(String::as_str).chain(wanted.times);
    let names: Vec<_> = names.map(str::trim).filter(|name| name.parse::<usize>().is_err()).collect();
    let has_names = |header: &Header| {
        !names.is_empty() && names.iter().all(|name| !header.columns_named(name).is_empty())
    };
    let has_counter = |header: &Header| {
        header.counter_among(&layout.numeric, layout).is_some_and(|k| layout.rising.contains(&k))
    };
    let tests: [&dyn Fn(&Header) -> bool; 5] = [
        &has_names,
        &|header| header.coordinates().is_some(),
        &|header| !header.could_be_title() && has_counter(header),
        &|header| !header.could_be_title(),
        &has_counter,
    ];
    let index = tests.into_iter().find_map(|test| candidates.iter().position(test))?;
    Some(candidates.swap_remove(index))
}
