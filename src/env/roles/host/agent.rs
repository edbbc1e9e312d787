//! How a host is driven and judged.

use super::check::HostCheck;
use super::{probe, run_length, stimulus, timed_expect};
use crate::base::error::Result;
use crate::dut::pace::Pace;
use crate::dut::target::Target;
use crate::env::roles::agent::{Agent, CaseLimit, Experiment};
use crate::env::roles::sender_driver::SenderDriver;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::{Driven, Verdict};
use crate::scenario::file::Scenario;
use crate::scenario::step::{Step, in_order};

pub struct HostAgent;

impl Agent for HostAgent {
    fn random_steps(
        &self,
        target: &Target,
        _: &Weights,
        index: u64,
        random: &mut Random,
    ) -> Vec<Step> {
        stimulus::steps(target, index, random)
    }

    fn case_limit(&self, target: &Target) -> Option<CaseLimit> {
        stimulus::case_limit(target)
    }

    fn probe(&self, target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
        probe::measure(target, experiment)
    }

    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
        Ok(drive(session, scenario)?)
    }

    fn sender_check(&self, target: &Target) -> Option<Box<dyn SenderCheck>> {
        Some(Box::new(HostCheck::new(target)))
    }
}

fn drive(session: &mut Session<'_>, scenario: &Scenario) -> Driven {
    let mut driver = SenderDriver::power_up(session, scenario.seed)?;
    for (name, step) in in_order(&scenario.steps) {
        if matches!(step, Step::Port(_) | Step::Reset { .. }) {
            let checks = driver.session.scoreboard.checks::<HostCheck>();
            checks.for_each(|check| check.is_disturbed = true);
        }
        match step {
            Step::Settle(limit) => run_length::settle(&mut driver, *limit)?,
            Step::Expect(expect) if timed_expect::is_timed(expect) => {
                timed_expect::run(&mut driver, name, expect)?;
            }
            _ => driver.drive_step(name, step)?,
        }
    }
    run_length::close_windows(&mut driver)
}
