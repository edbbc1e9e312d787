//! The row of units that an oscilloscope writes under its names.

use crate::capture::analog::volt_unit;
use crate::capture::numbers::{scaled, time_unit};

/// What stands under a signal's name where there is no unit to give.
const NO_UNITS: [&str; 6] = ["", "-", "value", "bit", "logic", "level"];

#[derive(Clone)]
pub struct Units {
    /// The column that counts time or samples, and the heading that says so.
    pub time_base: Option<(usize, String)>,
    /// The unit of each column.
    pub cells: Vec<String>,
    /// The picoseconds from one row to the next, which Rigol writes at the end of this row.
    pub step_ps: Option<i128>,
}

impl Units {
    /// The units, if that is all that the row holds.
    pub fn of(row: &[impl AsRef<str>]) -> Option<Self> {
        let mut cells: Vec<String> = row
            .iter()
            .map(|cell| cell.as_ref().to_lowercase())
            .collect();
        let step_ps = match &cells[..] {
            [_, .., start, step] if scaled(start, 12).is_some() => scaled(step, 12),
            _ => None,
        };
        cells.truncate(cells.len() - 2 * usize::from(step_ps.is_some()));
        let heading = |cell: &String| match cell.trim_matches(['(', ')', '[', ']']) {
            "sequence" => Some("sample".to_owned()),
            unit => time_unit(unit).map(|_| format!("time [{unit}]")),
        };
        let mut headings = cells.iter().map(heading).enumerate();
        let time_base = headings.find_map(|(at, heading)| Some((at, heading?)));
        let is_volt = |cell: &String| volt_unit(cell).is_some();
        let is_unit = |cell: &String| {
            is_volt(cell) || heading(cell).is_some() || NO_UNITS.contains(&cell.as_str())
        };
        let are_units =
            (time_base.is_some() || cells.iter().any(is_volt)) && cells.iter().all(is_unit);
        are_units.then_some(Self {
            time_base,
            cells,
            step_ps,
        })
    }
}
