//! Line and toggle counts, summed over cases, instances and builds.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::verilog::primitives::is_model;
use crate::base::text;
use crate::hdl::verilog::initial::initial_lines;

/// A point is a run of fields, each of them `FIELD`, a key, `VALUE` and a value.
pub(super) const FIELD: char = '\u{1}';
pub(super) const VALUE: char = '\u{2}';

pub(super) fn keys_and_values(point: &str) -> impl Iterator<Item = (&str, &str)> {
    point.split(FIELD).filter_map(|it| it.split_once(VALUE))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A block of statements, or a branch.
    Line,
    Toggle,
}

pub struct Point {
    pub file: PathBuf,
    pub line: usize,
    pub kind: Kind,
    /// A toggle's bit, or the sort of block, such as `if`, `else` or `case`.
    pub what: String,
    /// The lines of a block's statements.
    pub statements: Vec<usize>,
    pub count: u64,
}

/// How often each point of the sources was reached. It prints as a file for `verilator_coverage`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Counts(pub(super) BTreeMap<String, u64>);

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

impl Point {
    fn parse(fields: &str, count: u64) -> Option<Self> {
        let fields: BTreeMap<&str, &str> = keys_and_values(fields).collect();
        let span = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            Some(first.parse().ok()?..=last.parse().ok()?)
        };
        let spans = fields.get("S").into_iter().flat_map(|list| list.split(','));
        let is_toggle = fields.get("page")?.starts_with("v_toggle");
        Some(Self {
            file: fields.get("f")?.into(),
            line: fields.get("l")?.parse().ok()?,
            kind: if is_toggle { Kind::Toggle } else { Kind::Line },
            what: fields.get("o").copied().unwrap_or_default().into(),
            statements: spans.filter_map(span).flatten().collect(),
            count,
        })
    }
}

impl Counts {
    /// The points of the design's own sources.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.0
            .iter()
            .filter_map(|(fields, &count)| Point::parse(fields, count))
            .filter(|point| !is_model(&point.file))
    }

    /// Takes off the lines that were reached at power-up, from values that no reset had put right
    /// yet. `initial` blocks are meant to run then, and stay.
    pub fn without_power_up(mut self, at_power_up: &Self) -> Self {
        let mut initial_by_file = BTreeMap::new();
        for (fields, &early) in at_power_up.0.iter().filter(|(_, count)| **count > 0) {
            let Some(point) = Point::parse(fields, early).filter(|it| it.kind == Kind::Line) else {
                continue;
            };
            let initial = initial_by_file
                .entry(point.file)
                .or_insert_with_key(|file| initial_lines(&text::read(file).unwrap_or_default()));
            if let Some(count) = self.0.get_mut(fields)
                && !initial.contains(&point.line)
            {
                *count = count.saturating_sub(early);
            }
        }
        self
    }

    pub fn add(&mut self, other: Self) {
        for (point, count) in other.0 {
            *self.0.entry(point).or_default() += count;
        }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "# SystemC::Coverage-3")?;
        self.0
            .iter()
            .try_for_each(|(point, count)| writeln!(out, "C '{point}' {count}"))
    }
}
