//! A row's cells, and the levels in them.

use std::borrow::Cow;

use num_bigint::BigInt;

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
        let record = builder
            .from_reader(line.as_bytes())
            .into_records()
            .flatten()
            .next()
            .unwrap_or_default();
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

/// Most cells after the first are levels, whatever has happened to the others.
pub fn mostly_levels(cells: &[Cow<'_, str>]) -> bool {
    let rest = cells.get(1..).unwrap_or_default();
    rest.len() >= 2 && 2 * rest.iter().filter(|cell| single(cell).is_some()).count() > rest.len()
}

/// A row that starts with a spreadsheet's `#VALUE!` is none: to skip it would lose an edge.
pub fn is_comment(cells: &[Cow<'_, str>]) -> bool {
    cells
        .first()
        .is_some_and(|first| first.starts_with(['#', ';']))
        && !mostly_levels(cells)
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

#[derive(Clone, Copy)]
pub struct Radix(u32);

impl Radix {
    /// From a cell of Vivado's row of radixes.
    pub fn named(name: &str) -> Option<Self> {
        let names = [
            ("BINARY", 2),
            ("OCTAL", 8),
            ("UNSIGNED", 10),
            ("SIGNED", 10),
            ("HEX", 16),
        ];
        names
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|&(_, radix)| Self(radix))
    }
}

/// One bit of a signal's value. A bus with no radix and no prefix must be written out in binary:
/// `10` could be anything.
pub fn bit(cell: &str, width: u64, radix: Option<Radix>, bit: u64) -> Option<Option<bool>> {
    if width == 1 {
        return single(cell);
    }
    let (radix, digits) = match (cell.to_lowercase(), radix) {
        (cell, _) if cell.starts_with("0x") => (16, cell[2..].to_owned()),
        (cell, Some(Radix(radix))) => (radix, cell),
        (cell, None) if cell.starts_with("0b") => (2, cell[2..].to_owned()),
        (cell, None) if cell.len() as u64 == width => {
            return level(cell.as_bytes()[(width - 1 - bit) as usize]);
        }
        (cell, None) => (0, cell),
    };
    if digits.contains(['x', 'z', 'u']) {
        return Some(None);
    }
    let value = (radix > 0 && digits.len() <= 4096)
        .then(|| BigInt::parse_bytes(digits.as_bytes(), radix))??;
    (value.bits() <= width).then(|| Some(value.bit(bit)))
}
