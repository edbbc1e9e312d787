//! SDCLK's duty cycle, for a family whose datasheet bounds it.

use super::finding::Findings;
use super::rule::Rule;
use crate::base::units::Time;
use crate::display::part::Part;

/// A longer period may be one that an interrupt has stretched.
const LONGEST_UNSTRETCHED: Time = Time::us(1);
/// An interrupt does not stretch this many of a byte's seven periods.
const MOST_PERIODS: u32 = 4;

/// Judges the periods of one window.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DutyRule {
    lopsided_periods: u32,
}

impl DutyRule {
    /// Takes the three edges of a period, each known to within `doubt`.
    pub fn judge(
        &mut self,
        part: Part,
        [rise, fall, now]: [Time; 3],
        doubt: Time,
        found: &mut Findings,
    ) {
        let (high, period) = (fall - rise, now - rise);
        if (high + doubt) * 10 >= (period - doubt) * 3 && (high - doubt) * 2 <= period + doubt {
            return;
        }
        self.lopsided_periods = self.lopsided_periods.saturating_add(1);
        if period <= LONGEST_UNSTRETCHED || self.lopsided_periods >= MOST_PERIODS {
            let message = || {
                format!(
                    "SDCLK was high for {high} of a {period} period; the {part} needs 30 to 50 %"
                )
            };
            let finding = found.add(Rule::Duty, now, message);
            finding.since.get_or_insert(rise);
        }
    }
}
