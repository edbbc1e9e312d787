//! Intervals that lie so near a bound that a sampled capture cannot tell on which side.

use super::finding::{Finding, Findings};
use super::rule::{Rule, Severity};
use crate::base::units::{Frequency, Time};

/// Adds the warning, which names a sample rate that would tell.
pub(super) fn undecided(
    found: &mut Findings,
    rule: Rule,
    now: Time,
    [measured, bound, sample]: [Time; 3],
    message: impl FnOnce() -> String,
) -> &mut Finding {
    let finding = found.add_as(rule, Severity::Warning, now, || {
        // No rate decides an interval that is just the bound; a tenth of it is near enough.
        let distance = (measured - bound).max(bound - measured);
        let rate = rate_for(if distance == Time::ZERO {
            bound.min(sample) / 10
        } else {
            distance
        });
        format!(
            "{}. With a sample every {sample} that is undecided; it takes a rate of {rate} or more",
            message()
        )
    });
    if finding.count == 1 {
        finding.help = Some("capture at a higher sample rate".into());
    }
    finding
}

/// The rate with a sample at least that often, rounded up to two digits.
fn rate_for(period: Time) -> Frequency {
    let hz = Time::ms(1000).as_ps().div_ceil(period.as_ps().max(2));
    Frequency::hz(hz.next_multiple_of(10u64.pow(hz.ilog10().saturating_sub(1))))
}
