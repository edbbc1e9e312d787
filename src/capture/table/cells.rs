//! A row's cells, and the levels in them.

use std::borrow::Cow;

use crate::capture::numbers::scaled;
use crate::capture::sampler::level;

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// The cells without their quotes and spaces, and without empty ones at the end.
pub fn split(line: &str, separator: char) -> Cells<'_> {
    let is_whole = |cell: &str| cell.bytes().filter(|&byte| byte == b'"').count() % 2 == 0;
    let mut cells: Cells<'_> = if separator == ' ' {
        line.split_whitespace().map(Cow::from).collect()
    } else if line.contains('"') && !line.split(separator).all(is_whole) {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .has_headers(false)
            .delimiter(separator as u8)
            .buffer_capacity(line.len());
        let records = builder.from_reader(line.as_bytes()).into_records();
        let record = records.flatten().next().unwrap_or_default();
        record
            .iter()
            .map(|cell| cell.trim().trim_matches('"').to_owned().into())
            .collect()
    } else {
        line.split(separator)
            .map(|cell| cell.trim().trim_matches('"').trim().into())
            .collect()
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

pub fn owned(cells: &Cells<'_>) -> Vec<String> {
    cells.iter().map(|cell| cell.to_string()).collect()
}

/// Most cells after the first are levels, whatever has happened to the others.
pub fn mostly_levels(cells: &[Cow<'_, str>]) -> bool {
    let rest = cells.get(1..).unwrap_or_default();
    rest.len() >= 2 && 2 * rest.iter().filter(|cell| single(cell).is_some()).count() > rest.len()
}

/// A row that starts with a spreadsheet's `#VALUE!` is none: to skip it would lose an edge.
pub fn is_comment(cells: &[Cow<'_, str>]) -> bool {
    matches!(cells, [first, ..] if first.starts_with(['#', ';'])) && !mostly_levels(cells)
}

/// The level of a one-bit signal, if the cell holds one.
pub fn single(cell: &str) -> Option<Option<bool>> {
    if let [letter] = cell.as_bytes() {
        return level(*letter);
    }
    match cell.to_lowercase().as_str() {
        "false" | "low" | "0x0" | "0b0" => Some(Some(false)),
        "true" | "high" | "0x1" | "0b1" => Some(Some(true)),
        number => scaled(number, 3)
            .filter(|value| [0, 1000].contains(value))
            .map(|value| Some(value != 0)),
    }
}
