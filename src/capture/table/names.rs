//! Finds the names of a table's columns, in the lines above its samples.

use std::collections::BTreeSet;

use super::cells::{self, owned, split};
use super::heading;
use super::layout::Layout;
use super::units::Units;
use crate::base::error::{Error, Result};
use crate::capture::numbers::rate_of;
use crate::capture::source::Source;

/// Each line with its number.
type Lines = [(u64, String)];

/// Returns the names, and tells `layout` what else the header says.
pub fn find(layout: &mut Layout, source: &Source, above: &Lines) -> Result<Vec<String>> {
    if has_numbers_for_names(layout) {
        layout.first_line += 1;
        return Ok(layout.rows.remove(0));
    }
    let width = layout.rows[0].len();
    let (before_units, units) = take_notations(layout, above);
    let mut names = vec!["logic".to_owned(); width];
    if let Some((number, line)) = before_units.last() {
        let is_comment = line.trim_start_matches('"').starts_with(['#', ';']);
        let mut cells = header_cells(line.trim_start_matches(['#', ' ']), layout.separator, width);
        if units.as_ref().is_some_and(|units| units.step_ps.is_some()) {
            // These are `Start` and `Increment`, which have no columns under them.
            cells.truncate(cells.len().saturating_sub(2));
        }
        if cells.len() == width && !(is_comment && line.contains(':')) {
            (names, layout.header_line) = (cells, *number);
        } else if cells.len() > 2 && !is_comment {
            let remedy = match cells.len() > width {
                true => "put a name that has it in quotes",
                false => "if that is also the decimal mark, save the table with another separator",
            };
            let cause = format!(
                "the header has {} columns, and the rows have {width}; the separator is `{}`, so \
                 {remedy}",
                cells.len(),
                layout.separator
            );
            return Err(Error::file(&source.name, Some(*number), cause));
        }
    }
    if let Some((at, heading)) = units.and_then(|it| it.time_base)
        && at < width
    {
        names[at] = heading;
    }
    name_the_unnamed(&mut names, layout, above);
    Ok(names)
}

/// Channels that are called 0, 1, 2 and 3 look like a row of samples.
fn has_numbers_for_names(layout: &Layout) -> bool {
    let are_levels = |row: &[String]| row.iter().all(|cell| cells::single(cell).is_some());
    let first = &layout.rows[0];
    first.len() > 2
        && BTreeSet::from_iter(first).len() == first.len()
        && are_levels(&layout.rows[1])
        && !are_levels(&first[1..])
}

/// Takes a row of radixes or units off the end of the lines.
fn take_notations<'a>(layout: &mut Layout, above: &'a Lines) -> (&'a Lines, Option<Units>) {
    let cells_of = |line: &(u64, String)| owned(&split(&line.1, layout.separator));
    // An oscilloscope may begin with rows that have a time and no sample.
    let is_bare_time = |line| matches!(&cells_of(line)[..], [only] if heading::is_time(only));
    let last = above.iter().rposition(|line| !is_bare_time(line));
    let Some((last, rest)) = last.and_then(|last| above[..=last].split_last()) else {
        return (above, None);
    };
    let cells = cells_of(last);
    if last.1.to_lowercase().contains("radix") {
        layout.notations = cells;
        return (rest, None);
    }
    let Some(units) = Units::of(&cells) else {
        return (above, None);
    };
    layout.notations.clone_from(&units.cells);
    if let Some(step) = units.step_ps.filter(|&step| step > 0) {
        layout.rate = rate_of(1, step);
    }
    // sigrok's row of units has only comments above it.
    let has_names = rest.last().is_some_and(|line| {
        cells_of(line).len() >= cells.len()
            && !line.1.trim_start_matches('"').starts_with([';', '#'])
    });
    (if has_names { rest } else { &[] }, Some(units))
}

/// A name may have a comma in it and no quotes round it. Spaces or brackets may still tell that
/// comma from those between the names.
fn header_cells(line: &str, separator: char, width: usize) -> Vec<String> {
    let cells = owned(&split(line, separator));
    if separator != ',' || cells.len() <= width {
        return cells;
    }
    let joining = |is_one_name: &dyn Fn(&str, &str) -> bool| {
        let mut names: Vec<String> = Vec::new();
        for piece in line.trim_end_matches([',', ' ']).split(',') {
            match names.last_mut().filter(|name| is_one_name(name, piece)) {
                Some(name) => *name = format!("{name},{piece}"),
                None => names.push(piece.into()),
            }
        }
        Vec::from_iter(names.iter().map(|name| name.trim().to_owned()))
    };
    let is_open = |name: &str| name.matches(['(', '[']).count() > name.matches([')', ']']).count();
    let is_spaced = |piece: &str| piece.starts_with(' ');
    // The first comma follows the time's heading, and shows how those between names are written.
    let are_spaced = line.split(',').nth(1).is_some_and(is_spaced);
    [
        joining(&|name, _| is_open(name)),
        joining(&|_, piece| is_spaced(piece) != are_spaced),
    ]
    .into_iter()
    .find(|names| names.len() == width)
    .unwrap_or(cells)
}

/// sigrok may give only units, or no header, and the names in a comment.
fn name_the_unnamed(names: &mut [String], layout: &Layout, above: &Lines) {
    let is_unnamed = |name: &String| ["logic", "v dc"].contains(&name.to_lowercase().as_str());
    let is_signal = |row: &Vec<String>| cells::single(&row[0]).is_some();
    let is_in_volts = matches!(&layout.notations[..], [unit, ..] if unit.starts_with('v'));
    if is_unnamed(&names[0]) && !is_in_volts && !layout.rows.iter().all(is_signal) {
        names[0] = "time".into();
    }
    let skipped = usize::from(heading::is_time_base(&names[0]));
    let signals = &mut names[skipped..];
    // A comma in one of these names would shift all the others.
    let listed = listed_channels(above).filter(|listed| listed.len() <= signals.len());
    for (at, name) in signals.iter_mut().enumerate() {
        if is_unnamed(name) {
            let given = listed.as_ref().and_then(|listed| listed.get(at));
            *name = given.map_or(at.to_string(), |name| name.to_string());
        }
    }
}

/// The names in sigrok's comment, without the quotes and separators that a spreadsheet may have
/// added.
fn listed_channels(lines: &Lines) -> Option<Vec<&str>> {
    let (_, line) = lines
        .iter()
        .find(|(_, line)| line.to_lowercase().contains("channels ("))?;
    let parts = line.split_once([':', '='])?.1.split([',', ';', '\t']);
    let names = parts.map(|part| part.trim_matches([' ', '"']));
    Some(names.filter(|name| !name.is_empty()).collect())
}
