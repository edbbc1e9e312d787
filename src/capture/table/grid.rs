//! Finds the sample rate of a table that has a row only for each change.

use super::cells::split;
use super::heading::picoseconds;
use super::layout::Layout;
use crate::base::error::Result;
use crate::base::units::Frequency;
use crate::capture::numbers::rate_of;
use crate::capture::scanner::text;
use crate::capture::source::{Pass, Source};

/// Fewer rows than this may lie on a grid by chance.
const LEAST_ROWS: u64 = 16;
/// Times are often rounded to nanoseconds, so a finer grid shows nothing.
const ROUNDING_PS: i128 = 1000;
/// Above this, that rounding would make too many times fit.
const MOST_MHZ: i128 = 100;
const MICROSECOND_PS: i128 = 1_000_000;

/// The lowest rate on whose samples every time of a column lies, if there is one. That is either
/// a whole number of megahertz, or the times' greatest common divisor.
pub fn rate(
    source: &Source,
    layout: &Layout,
    column: usize,
    power: i32,
) -> Result<Option<Frequency>> {
    let (mut origin, mut rows, mut divisor) = (None, 0, 0);
    let mut rates_mhz: Vec<i128> = (1..=MOST_MHZ).collect();
    let mut scanner = source.scanner(Pass::Early)?;
    while scanner.next_line()? && !scanner.unterminated {
        let line = text(scanner.piece());
        let cells = split(&line, layout.separator);
        let time = cells.get(column).and_then(|cell| picoseconds(cell, power));
        let Some(time) = time.filter(|_| scanner.line >= layout.first_line) else {
            continue;
        };
        let since = time.saturating_sub(*origin.get_or_insert(time));
        (rows, divisor) = (rows + 1, num_integer::gcd(divisor, since));
        rates_mhz.retain(|mhz| {
            let off = (since % MICROSECOND_PS * mhz).rem_euclid(MICROSECOND_PS);
            off.min(MICROSECOND_PS - off) <= ROUNDING_PS * mhz
        });
        if rates_mhz.is_empty() && divisor <= ROUNDING_PS {
            return Ok(None);
        }
    }
    let in_whole_mhz = rates_mhz.first().map(|&mhz| (mhz, MICROSECOND_PS));
    let of_divisor = (divisor > ROUNDING_PS).then_some((1, divisor));
    let rates = in_whole_mhz.into_iter().chain(of_divisor);
    // A grid too coarse to be a rate is the lowest of all, and gives none.
    let lowest = rates.map(|(count, span_ps)| rate_of(count, span_ps)).min();
    Ok(lowest.flatten().filter(|_| rows >= LEAST_ROWS))
}
