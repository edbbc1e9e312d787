//! One verdict from the runs of a case on two simulators.

use super::outcome::Outcome;
use super::scoreboard::history::{MAX_EVENTS, PinHistory};
use super::times::INSTANT;
use crate::base::error::{Error, Result};
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::sim::registry::Simulator;

/// A case on one simulator.
pub struct SimulatorRun {
    pub simulator: Simulator,
    pub outcome: Outcome,
    /// One for each display.
    pub histories: Vec<PinHistory>,
    /// Its histories are complete before this time.
    pub end: Time,
}

impl SimulatorRun {
    pub fn new(
        simulator: Simulator,
        outcome: Outcome,
        histories: Vec<PinHistory>,
        now: Time,
    ) -> Self {
        let end = match &outcome.failure {
            // A design that stops itself does so in the middle of an instant.
            Some(finding) if matches!(finding.rule, Rule::DesignStopped | Rule::Crash) => now,
            // A batch goes on after a failure, and the scoreboard does not.
            Some(finding) => finding.first.min(now) + INSTANT,
            None => now + INSTANT,
        };
        Self {
            simulator,
            outcome,
            histories,
            end,
        }
    }

    fn failed_at(&self) -> Time {
        let failure = self.outcome.failure.as_ref();
        failure.map_or(Time::MAX, |finding| finding.first)
    }
}

/// Gives the run that stands for both. Pins that differ explain any later failure, so they come
/// first. Then comes the earlier failure, and with none the first run.
pub fn combine(first: SimulatorRun, second: SimulatorRun) -> Result<SimulatorRun> {
    let mut histories = first.histories.iter().chain(&second.histories);
    if histories.any(|it| it.cut_at.is_some()) {
        return Err(Error::invalid(format!(
            "a case has more than {MAX_EVENTS} changes on a display's pins, which is too many to \
             compare on two simulators; shorten it, or use one simulator"
        )));
    }
    if let Some(finding) = disagreement(&first, &second) {
        let outcome = Outcome {
            failure: Some(finding),
            ..first.outcome
        };
        return Ok(SimulatorRun { outcome, ..first });
    }
    let (mut chosen, other) = match second.failed_at() < first.failed_at() {
        true => (second, first),
        false => (first, second),
    };
    let other_rule = other.outcome.failure.map(|finding| finding.rule);
    if let Some(finding) = &mut chosen.outcome.failure
        && other_rule != Some(finding.rule)
    {
        let alone = format!("on {} alone", chosen.simulator);
        finding.place = Some(match &finding.place {
            Some(place) => format!("{place}, {alone}"),
            None => alone,
        });
    }
    let warnings = &mut chosen.outcome.warnings;
    for warning in other.outcome.warnings {
        if warnings.iter().all(|known| known.rule != warning.rule) {
            warnings.push(warning);
        }
    }
    Ok(chosen)
}

fn disagreement(first: &SimulatorRun, second: &SimulatorRun) -> Option<Finding> {
    let end = first.end.min(second.end);
    let displays = first.histories.iter().zip(&second.histories).enumerate();
    let (display, difference) = displays
        .filter_map(|(display, (one, two))| Some((display, one.first_difference(two, end)?)))
        .min_by_key(|(_, difference)| difference.time)?;
    let (high, low) = match difference.is_high_first {
        true => (first.simulator, second.simulator),
        false => (second.simulator, first.simulator),
    };
    let message = format!("{} was high on {high}, and low on {low}", difference.pin);
    Some(Finding {
        place: (first.histories.len() > 1).then(|| format!("display {display}")),
        ..Finding::new(Rule::SimulatorsDisagree, difference.time, message)
    })
}
