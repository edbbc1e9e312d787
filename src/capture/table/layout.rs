//! Finds a table's separator, its header and its first row, among whatever comes before them.

use std::collections::BTreeSet;

use super::cells::{self, Cells, split};
use super::heading;
use crate::base::error::{Error, Result};
use crate::base::units::Frequency;
use crate::capture::numbers;
use crate::capture::scanner::text;
use crate::capture::source::{Pass, Source};

const SEPARATORS: [char; 5] = [',', ';', '\t', '|', ' '];
/// The samples must begin within this many lines and bytes.
const HEAD_LINES: usize = 2000;
const HEAD_BYTES: usize = 4 << 20;

pub struct Layout {
    pub separator: char,
    pub first_line: u64,
    header_line: u64,
    pub names: Vec<String>,
    pub radixes: Vec<String>,
    /// The first rows of samples.
    pub rows: Vec<Vec<String>>,
    /// The rate that a comment gives.
    pub rate: Option<Frequency>,
    pub by_sigrok: bool,
}

impl Layout {
    pub fn error(&self, source: &Source, cause: String) -> Error {
        Error::file(&source.name, Some(self.header_line), cause)
    }
}

fn owned(cells: &Cells<'_>) -> Vec<String> {
    cells.iter().map(|cell| cell.to_string()).collect()
}

/// How many of a row's cells are numbers or levels, if it is a row of samples.
fn values(cells: &Cells<'_>) -> Option<usize> {
    let is_value = |cell: &str| cells::single(cell).is_some() || heading::is_time(cell);
    let filled: Vec<&str> = cells
        .iter()
        .map(|cell| &**cell)
        .filter(|cell| !cell.is_empty())
        .collect();
    let count = filled.iter().filter(|cell| is_value(cell)).count();
    (filled.len() >= 2 && is_value(filled[0]) && (count >= 2 || filled[1].starts_with("0x")))
        .then_some(count)
}

/// The list that follows `key` in the first line that has it, without the quotes and separators
/// that a spreadsheet may have added.
fn comment<'a>(lines: &'a [(u64, String)], key: &str) -> Option<Vec<&'a str>> {
    let line = lines
        .iter()
        .find(|(_, line)| line.to_lowercase().contains(key))?;
    let parts = line.1.split_once([':', '='])?.1.split([',', ';', '\t']);
    Some(
        parts
            .map(|part| part.trim_matches([' ', '"']))
            .filter(|part| !part.is_empty())
            .collect(),
    )
}

/// The rate in a comment. Its unit may stand with the key, as in `Sample rate (MHz): 10`.
fn stated_rate(lines: &[(u64, String)]) -> Option<Frequency> {
    lines.iter().find_map(|(_, line)| {
        let line = line.to_lowercase();
        let (_, rest) = line
            .split_once("samplerate")
            .or(line.split_once("sample rate"))?;
        let (unit, value) = rest.split_once([':', '='])?;
        let value = value.trim_matches([' ', '"', ',', ';', '\t']);
        numbers::rate(&format!(
            "{value} {}",
            unit.trim_matches([' ', '(', ')', '[', ']'])
        ))
    })
}

/// Goes back from two sound rows over damaged ones, so that those are reported and not skipped.
fn first_row(lines: &[(u64, String)], mut first: usize, separator: char) -> usize {
    let width = split(&lines[first].1, separator).len();
    let is_row = |&at: &usize| {
        let row = split(&lines[at].1, separator);
        row.len() == width && cells::mostly_levels(&row) && !heading::is_clock(&row[0])
    };
    while let Some(earlier) = (first.saturating_sub(2)..first).find(is_row) {
        first = earlier;
    }
    first
}

fn refuse_analyser_export(source: &Source, lines: &[(u64, String)]) -> Result<()> {
    let marks = [
        ["packet id", "mosi"],
        ["start_time", "duration"],
        ["analyzer name", "decoded protocol"],
    ];
    let is_export = |line: &str| {
        marks
            .iter()
            .any(|words| words.iter().all(|word| line.contains(word)))
    };
    lines
        .iter()
        .take(10)
        .find(|(_, line)| is_export(&line.to_lowercase()))
        .map_or(Ok(()), |(number, _)| {
            let cause = "this is an analyser's export of decoded bytes, which has no pins and no \
                         timing; export the raw digital channels as CSV instead (in Logic 2: \
                         File, Export Raw Data)";
            Err(Error::file(&source.name, Some(*number), cause))
        })
}

pub fn read(source: &Source) -> Result<Layout> {
    let (mut scanner, mut lines, mut size) = (source.scanner(Pass::Early)?, Vec::new(), 0);
    while lines.len() < HEAD_LINES && size < HEAD_BYTES && scanner.next_line()? {
        size += scanner.piece().len();
        lines.push((scanner.line, text(scanner.piece()).into_owned()));
    }
    lines.retain(|(_, line)| line.contains(|c| !SEPARATORS.contains(&c) && c != '"'));
    refuse_analyser_export(source, &lines)?;

    // The samples begin with two rows alike. The best separator finds the most values in them.
    let start = |separator: char| {
        let shape = |at: usize| {
            Some(split(&lines.get(at)?.1, separator))
                .and_then(|row| Some((values(&row)?, row.len())))
        };
        let alike =
            |at: usize| Some((shape(at)?, shape(at + 1)?)).filter(|(this, next)| this.1 == next.1);
        (0..lines.len()).find_map(|at| Some((alike(at)?.1.0, at, separator)))
    };
    let best = SEPARATORS
        .into_iter()
        .rev()
        .filter_map(start)
        .max_by_key(|&(values, ..)| values);
    let Some((_, first, separator)) = best else {
        return Err(source.error(format!(
            "this is not a VCD, FST or sigrok session, and no rows of samples begin in its first \
             {HEAD_LINES} lines"
        )));
    };
    let (above, below) = lines.split_at(first_row(&lines, first, separator));
    let rows = below
        .iter()
        .map(|(_, line)| split(line, separator))
        .filter(|row| !cells::is_comment(row));
    let mut layout = Layout {
        separator,
        first_line: below[0].0,
        header_line: below[0].0,
        names: Vec::new(),
        radixes: Vec::new(),
        rows: rows.map(|row| owned(&row)).collect(),
        rate: stated_rate(above),
        by_sigrok: above
            .iter()
            .map(|(_, line)| line.to_lowercase())
            .any(|line| {
                line.contains("samplerate:")
                    || split(&line, separator).iter().any(|cell| cell == "logic")
            }),
    };
    let width = layout.rows.first().map_or(0, Vec::len);
    layout.rows.retain(|row| row.len() == width);
    if layout.rows.len() < 2 {
        return Err(layout.error(source, "the table has no two rows of samples".into()));
    }
    layout.names = layout.find_names(source, above)?;
    Ok(layout)
}

impl Layout {
    fn find_names(&mut self, source: &Source, mut above: &[(u64, String)]) -> Result<Vec<String>> {
        let (first, width) = (&self.rows[0], self.rows[0].len());
        let are_levels = |row: &[String]| row.iter().all(|cell| cells::single(cell).is_some());
        // Channels that are called 0, 1, 2 and 3 look like a row of samples.
        if width > 2
            && BTreeSet::from_iter(first).len() == width
            && are_levels(&self.rows[1])
            && !are_levels(&first[1..])
        {
            self.first_line += 1;
            return Ok(self.rows.remove(0));
        }
        let listed = comment(above, "channels (").unwrap_or_default();
        if let Some(((_, line), rest)) = above
            .split_last()
            .filter(|(last, _)| last.1.to_lowercase().contains("radix"))
        {
            (self.radixes, above) = (owned(&split(line, self.separator)), rest);
        }
        let mut names = vec!["logic".to_owned(); width];
        if let Some((number, line)) = above.last() {
            let (bare, is_comment) = (
                line.trim_start_matches(['#', ' ']),
                line.trim_start_matches('"').starts_with(['#', ';']),
            );
            let cells = split(bare, self.separator);
            if cells.len() == width && !(is_comment && line.contains(':')) {
                (names, self.header_line) = (owned(&cells), *number);
            } else if cells.len() > 2 && !is_comment {
                let cause = format!(
                    "the header has {} columns, and the rows have {width}; if `{}` is also the \
                     decimal mark, save the table with another separator",
                    cells.len(),
                    self.separator
                );
                return Err(Error::file(&source.name, Some(*number), cause));
            }
        }
        // sigrok may give only units here, or no header, and the names in a comment.
        let is_unnamed = |name: &String| name.eq_ignore_ascii_case("logic");
        if is_unnamed(&names[0])
            && !self
                .rows
                .iter()
                .filter_map(|row| row.first())
                .all(|cell| cells::single(cell).is_some())
        {
            names[0] = "time".into();
        }
        let skipped = usize::from(heading::is_clock(&names[0]));
        for (at, name) in names
            .iter_mut()
            .skip(skipped)
            .enumerate()
            .filter(|(_, name)| is_unnamed(name))
        {
            *name = listed
                .get(at)
                .map_or(at.to_string(), |name| name.to_string());
        }
        Ok(names)
    }
}
