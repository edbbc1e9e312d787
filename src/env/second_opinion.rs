//! No tool is believed on its word. When a case fails on a netlist, or on a simulator with four
//! states that the user has not asked for, other runs of the case find out what is to blame.

use super::environment::{Environment, LoadedBuild, Stimulus};
use super::outcome::Outcome;
use super::wave::request::WaveRequest;
use crate::base::error::Result;
use crate::base::units::Time;
use crate::display::model::pins::Pin;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, Severity};
use crate::dut::target::NetlistSetup;

/// How many clocks are spent on random power-ups, to find one that fails as the X did.
const SEARCH_CLOCKS: u64 = 1 << 23;
const MOST_POWER_UPS: u64 = 4096;

const ONLY_THE_NETLIST: &str = "the netlist fails where the source passes";

impl Environment {
    /// Runs a case on the target's only build, and gives the outcome that counts.
    pub(super) fn run_and_review(
        &self,
        stimulus: Stimulus<'_>,
        waveform: Option<&WaveRequest>,
    ) -> Result<Outcome> {
        let (build, second) = (&self.builds[0], self.second_opinion.as_ref());
        let outcome = self
            .run_on(build, self.as_for(build, stimulus), waveform, None)?
            .outcome;
        match (&self.target.netlist, second) {
            (Some(netlist), _) => self.review_netlist(netlist, stimulus, waveform, outcome),
            (None, Some(two_states)) if outcome.failure.is_some() => {
                self.review_four_states(two_states, stimulus, outcome)
            }
            (None, _) => Ok(outcome),
        }
    }

    fn outcome_on(&self, build: &LoadedBuild, stimulus: Stimulus<'_>) -> Result<Outcome> {
        Ok(self.run_on(build, stimulus, None, None)?.outcome)
    }

    fn review_netlist(
        &self,
        netlist: &NetlistSetup,
        stimulus: Stimulus<'_>,
        waveform: Option<&WaveRequest>,
        mut outcome: Outcome,
    ) -> Result<Outcome> {
        let is_host = self.target.role.interface().runs_by_itself();
        let is_bad = |it: &Outcome| it.failure.is_some() || is_host && it.checks == 0;
        if !is_bad(&outcome) {
            return Ok(outcome);
        }
        let source = self.second_opinion.as_ref();
        let on_source = source
            .map(|build| self.outcome_on(build, stimulus))
            .transpose()?;
        if let Some(build) = source.filter(|_| on_source.as_ref().is_some_and(is_bad)) {
            return Ok(self.run_on(build, stimulus, waveform, None)?.outcome);
        }
        if outcome.failure.is_none() && source.is_some() {
            let message = "no LOAD window came, and the source had some";
            let silence = Finding::new(Rule::NoByte, outcome.end, message);
            outcome.failure = Some(Finding {
                help: None,
                ..silence
            });
        }
        let Some(finding) = &mut outcome.failure else {
            return Ok(outcome);
        };

        let mut without_skew = self.as_for(&self.builds[0], stimulus);
        without_skew.power_up.skew = Time::ZERO;
        let is_skew =
            !netlist.stands_in && !is_bad(&self.outcome_on(&self.builds[0], without_skew)?);
        let mut from_zero = stimulus;
        from_zero.power_up.is_zeroed = true;
        if let Some((elsewhere, mut on_source)) = self.netlist_elsewhere.as_ref().zip(on_source)
            && !is_skew
            && !is_bad(&self.outcome_on(elsewhere, from_zero)?)
        {
            on_source.warnings.push(miscompiled(finding));
            return Ok(on_source);
        }
        let power_up = self.target.setup.power_up.iter();
        let power_up = Vec::from_iter(power_up.map(|(name, value)| format!("`{name}` is {value}")));
        if !power_up.is_empty() {
            let values = power_up.join(" and ");
            finding.help = Some(format!(
                "this needs a power-up in which {values}; give that a reset"
            ));
            return Ok(outcome);
        }
        let facts = &netlist.facts;
        let cause = match (is_skew, &facts.likely_lines[..]) {
            (true, _) => Some(format!(
                "it passes if flops change all at once, which in an FPGA they do not: {}",
                facts.hazards.join("; ")
            )),
            (false, []) => None,
            (false, lines) => source.map(|_| format!("look at {}", lines.join(", "))),
        };
        let advice = source
            .map(|_| ONLY_THE_NETLIST.to_owned())
            .into_iter()
            .chain(cause);
        let own_help = finding
            .help
            .take()
            .filter(|_| !is_skew && facts.likely_lines.is_empty());
        let help = Vec::from_iter(advice.chain(own_help)).join("; ");
        finding.help = (!help.is_empty()).then_some(help);
        outcome.needs_netlist = true;
        Ok(outcome)
    }

    /// With four states a register that needs no reset stays X for ever, as a free-running divider
    /// does. That is a fault only if some value of it is, or if the X is sent as data.
    fn review_four_states(
        &self,
        two_states: &LoadedBuild,
        stimulus: Stimulus<'_>,
        outcome: Outcome,
    ) -> Result<Outcome> {
        let finding = outcome
            .failure
            .as_ref()
            .expect("only a failure is reviewed");
        // A host's case may have been cut short, and its whole one says whether this is a fault.
        let is_host = self.target.role.interface().runs_by_itself();
        if self
            .outcome_on(two_states, self.as_for(two_states, stimulus))?
            .failure
            .is_some()
        {
            let is_share = self.target.is_share;
            return Ok(if is_host && is_share {
                Outcome::default()
            } else {
                outcome
            });
        }
        let is_data = finding.rule == Rule::UnknownLevel
            && finding.message.starts_with(&Pin::Data.to_string());
        let mut zeroed = stimulus;
        zeroed.power_up.is_zeroed = true;
        let mut from_zero = self.outcome_on(&self.builds[0], zeroed)?;
        if is_data && is_host || from_zero.failure.is_some() {
            return Ok(outcome);
        }
        let clocks = self.target.fastest_clock().cycles_in(from_zero.end);
        let power_ups = (SEARCH_CLOCKS / clocks.max(1)).clamp(2, MOST_POWER_UPS);
        let mut random = stimulus;
        for _ in 0..power_ups {
            random.power_up.seed = random.power_up.seed.wrapping_add(1);
            if self.outcome_on(two_states, random)?.failure.is_some() {
                return Ok(outcome);
            }
        }
        let message = format!(
            "a register stays X from power-up, and with four states the case fails as `{}`; it \
             passes from zero, and from {power_ups} random power-ups",
            finding.rule
        );
        let warning = Finding::new(Rule::UnknownLevel, finding.first, message)
            .with_help("give it a reset or an initial value; `--simulator icarus` shows the X");
        from_zero.warnings.push(Finding {
            severity: Severity::Warning,
            ..warning
        });
        Ok(from_zero)
    }
}

fn miscompiled(finding: &Finding) -> Finding {
    let message = format!(
        "on Verilator the netlist failed a case as `{}`, and on another simulator it passes, as the \
         source does",
        finding.rule
    );
    let warning = Finding::new(Rule::SimulatorsDisagree, finding.first, message);
    Finding {
        severity: Severity::Warning,
        ..warning.with_help("that is a tool's fault, and the source's verdict counts")
    }
}
