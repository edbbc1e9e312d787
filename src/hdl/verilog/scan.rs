//! Small questions about a source.

use std::ops::Range;

use super::outline::units;
use super::tokens::{Token, words};

pub fn module_names(source: &str) -> Vec<String> {
    units(source).into_iter().map(|unit| unit.name).collect()
}

/// Those of all its modules.
pub fn parameter_names(source: &str) -> Vec<String> {
    let parameters = units(source).into_iter().flat_map(|unit| unit.parameters);
    parameters.map(|(name, _)| name).collect()
}

pub fn has_package(source: &str) -> bool {
    words(source).contains(&"endpackage")
}

/// The name in each `` `include ``, and where that name stands with its quotes.
pub fn includes<'a>(tokens: &[Token<'a>]) -> Vec<(&'a str, Range<usize>)> {
    let directives = tokens.windows(2).filter(|pair| pair[0].text == "`include");
    let name = |pair: &[Token<'a>]| {
        let Token { text, end } = pair[1];
        let name = text.strip_prefix('"')?.strip_suffix('"')?;
        Some((name, end - text.len()..end))
    };
    directives.filter_map(name).collect()
}

/// Whether some module may count time in another unit than the default of 1 ns.
pub fn has_other_time_unit(source: &str) -> bool {
    let is_other = |words: &[&str]| {
        matches!(words[0], "`timescale" | "timeunit") && !words[1..].concat().starts_with("1ns")
    };
    words(source).windows(3).any(is_other)
}
