//! The time of each row: from a column, or from the sample rate.

use std::borrow::Cow;

use super::heading::{Heading, heading, picoseconds};
use super::layout::Layout;
use crate::base::units::{Frequency, Time};
use crate::capture::numbers::{TOO_LATE, Tick, scaled};
use crate::capture::scanner::excerpt;

const DAY_PS: i128 = 86_400 * 1_000_000_000_000;
/// With no step below this, bare numbers could as well be milliseconds.
const SURELY_SECONDS_PS: i128 = 10_000_000;

#[derive(Clone, Copy)]
pub enum TimeBase {
    /// Each row is the next sample.
    Rows { tick: Tick, count: u128 },
    /// A column that goes up by `step` for each sample.
    Samples {
        column: usize,
        tick: Tick,
        step: i128,
        origin: i128,
    },
    Times {
        column: usize,
        power: i32,
        origin: i128,
    },
}

impl TimeBase {
    /// The clock, and the sample rate if that is known.
    pub fn choose(
        layout: &Layout,
        given: Option<Frequency>,
    ) -> Result<(Self, Option<Frequency>), String> {
        let rate = given.or(layout.rate);
        let headings = || {
            layout
                .names
                .iter()
                .enumerate()
                .filter_map(|(at, name)| Some((at, heading(name)?)))
        };
        let found = headings()
            .find(|(_, heading)| *heading != Heading::Samples)
            .or(headings().next());
        let tick = rate
            .map(Tick::of_rate)
            .ok_or("the table has no time column; give its sample rate with --rate");
        let Some((column, heading)) = found else {
            refuse_unnamed_times(layout)?;
            return Ok((
                Self::Rows {
                    tick: tick?,
                    count: 0,
                },
                rate,
            ));
        };
        let cells: Vec<&str> = layout.rows.iter().map(|row| row[column].as_str()).collect();
        let origin = scaled(cells[0], 0).unwrap_or(0).min(0);
        let Heading::Time(unit) = heading else {
            return Ok((
                Self::Samples {
                    column,
                    tick: tick?,
                    step: 1,
                    origin,
                },
                rate,
            ));
        };

        // Rows that repeat show that there is one for each sample, and not only for each change.
        let same = |pair: &[Vec<String>]| {
            (0..pair[0].len()).all(|at| at == column || pair[0][at] == pair[1][at])
        };
        let every_sample = layout.rows[..layout.rows.len() - 1].windows(2).any(same);
        let numbers: Vec<i128> = cells
            .iter()
            .map_while(|cell| cell.parse::<i64>().ok().map(i128::from))
            .collect();
        // The last row may have been cut.
        let whole_numbers = numbers.len() >= (cells.len() - 1).max(2);
        if let Some(stated) = layout
            .rate
            .or(given)
            .filter(|_| layout.by_sigrok && whole_numbers)
        {
            // sigrok rounds down to a whole unit. Up to 0.5 it adds up such periods, and so drifts.
            let per_second = (0..5)
                .map(|power| 1000u64.pow(power))
                .find(|&scale| scale >= stated.as_hz());
            let per_second = unit
                .and_then(|power| 10u64.checked_pow((12 - power) as u32))
                .or(per_second);
            let step: i128 = (per_second.unwrap_or(0) / stated.as_hz()).max(1).into();
            // Its `dedup` option leaves out most rows that repeat, but not all.
            if steps(&numbers).all(|length| length.abs_diff(step) <= 1) {
                return Ok((
                    Self::Rows {
                        tick: tick?,
                        count: 0,
                    },
                    rate,
                ));
            } else if steps(&numbers).all(|length| length % step == 0) {
                return Ok((
                    Self::Samples {
                        column,
                        tick: tick?,
                        step,
                        origin,
                    },
                    rate,
                ));
            }
        }
        let (name, power) = (&layout.names[column], unit.unwrap_or(12));
        let times: Vec<i128> = cells
            .iter()
            .map_while(|cell| picoseconds(cell, power))
            .collect();
        let shortest = steps(&times).filter(|&length| length > 0).min();
        let is_bare = unit.is_none() && cells.iter().all(|cell| scaled(cell, 0).is_some());
        if is_bare && shortest.is_some_and(|length| length >= SURELY_SECONDS_PS) {
            return Err(format!(
                "`{name}` has no unit, and its steps are too long to be taken for seconds; name \
                 the column like `{name} [ns]`, `{name} [s]` or `sample`"
            ));
        }
        // SignalTap calls a sample 1 ns unless it is told the clock's period, and no FPGA is that
        // fast.
        if name.to_lowercase().starts_with("time unit")
            && shortest.is_some_and(|length| length <= 1000)
        {
            let tick = tick.map_err(
                |_| "SignalTap has counted samples and not time; give its clock with --rate",
            )?;
            let step = 10i128.pow((3 - power).max(0) as u32);
            return Ok((
                Self::Samples {
                    column,
                    tick,
                    step,
                    origin,
                },
                rate,
            ));
        }
        let origin = times
            .first()
            .copied()
            .filter(|first| !(0..DAY_PS).contains(first))
            .unwrap_or(0);
        Ok((
            Self::Times {
                column,
                power,
                origin,
            },
            rate.or(steady_rate(&times).filter(|_| every_sample)),
        ))
    }

    pub fn next(&mut self, cells: &[Cow<'_, str>]) -> Result<Time, String> {
        let since = |cell: &str, value: Option<i128>, origin: i128| {
            let value =
                value.ok_or_else(|| format!("`{}` is not a time", excerpt(cell.as_bytes())))?;
            u128::try_from(value.saturating_sub(origin))
                .map_err(|_| "time runs backwards, to before the first row".to_owned())
        };
        let time = match self {
            Self::Rows { tick, count } => tick.times(std::mem::replace(count, *count + 1)),
            Self::Samples {
                column,
                tick,
                step,
                origin,
            } => tick.times(
                since(&cells[*column], scaled(&cells[*column], 0), *origin)? / *step as u128,
            ),
            Self::Times {
                column,
                power,
                origin,
            } => since(
                &cells[*column],
                picoseconds(&cells[*column], *power),
                *origin,
            )?
            .try_into()
            .ok()
            .map(Time::ps),
        };
        time.ok_or_else(|| TOO_LATE.into())
    }
}

fn steps(times: &[i128]) -> impl Iterator<Item = i128> {
    times.windows(2).map(|pair| pair[1].saturating_sub(pair[0]))
}

/// A column that rises unevenly shows that the rows are changes, which no rate can place.
fn refuse_unnamed_times(layout: &Layout) -> Result<(), String> {
    let is_bus = |name: &str| name.ends_with(']') && name.contains(':');
    for (at, name) in layout
        .names
        .iter()
        .enumerate()
        .filter(|(_, name)| !is_bus(name))
    {
        let times: Vec<i128> = layout
            .rows
            .iter()
            .map_while(|row| picoseconds(&row[at], 12))
            .collect();
        let rises = steps(&times).filter(|&length| length > 0).count();
        let (shortest, longest) = (
            steps(&times).min().unwrap_or(0),
            steps(&times).max().unwrap_or(0),
        );
        if shortest >= 0 && rises >= 16 && 2 * rises > times.len() && longest / 2 > shortest {
            let name = excerpt(name.as_bytes());
            return Err(format!(
                "`{name}` seems to hold times; name the column like `Time [s]` or `Time [ns]`"
            ));
        }
    }
    Ok(())
}

/// The rate of rows that are evenly spaced, but for rounding.
fn steady_rate(times: &[i128]) -> Option<Frequency> {
    let (span, count) = (
        times.last()?.checked_sub(times[0])?,
        times.len() as i128 - 1,
    );
    let period = span
        .checked_div(count)
        .filter(|&period| period > 0 && count >= 16)?;
    let steady = steps(times).all(|length| length.abs_diff(period) <= period as u128 / 4);
    format!("{} Hz", (count * 1_000_000_000_000 + span / 2) / span)
        .parse()
        .ok()
        .filter(|_| steady)
}
