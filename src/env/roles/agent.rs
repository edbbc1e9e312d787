//! What the environment needs of a role.

use super::sender_driver::check_sender_step;
use crate::base::error::Result;
use crate::dut::pace::Pace;
use crate::dut::steps::list::BadStep;
use crate::dut::target::Target;
use crate::env::coverage::points::Coverage;
use crate::env::outcome::Outcome;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::sweep::Sweep;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;

/// Drives a design from power-up to the end of a case.
pub type Drive<'a> = &'a dyn Fn(&mut Session<'_>) -> Verdict;

/// Runs one case on the design as that target describes it, from the power-up of that seed.
pub type Experiment<'a> = &'a mut dyn FnMut(&Target, u32, Drive<'_>) -> Result<Outcome>;

pub struct CaseLimit {
    pub cases: u64,
    /// Why more are not run, for the report.
    pub reason: &'static str,
}

/// A role's stimulus, driver and checks.
pub trait Agent {
    /// The steps of a random case. `index` counts the cases of one design and family.
    fn random_steps(
        &self,
        target: &Target,
        weights: &Weights,
        index: u64,
        random: &mut Random,
    ) -> Vec<Step>;

    /// How many random cases are worth running, if there is a limit to that.
    fn case_limit(&self, _target: &Target) -> Option<CaseLimit> {
        None
    }

    /// Adds the coverage points that those steps are to reach.
    fn add_coverage_goal(&self, _target: &Target, _goal: &mut Coverage) {}

    /// Finds out how slow the design is. A fault that this meets is left for the cases to report.
    fn probe(&self, _target: &Target, _experiment: Experiment<'_>) -> Result<Pace> {
        Ok(Pace::default())
    }

    /// The directed cases that every design of this role gets, with the longest first.
    fn sweeps(&self, _target: &Target) -> Vec<Sweep> {
        Vec::new()
    }

    /// Says why the design cannot do a step, if it cannot. By default it makes the pins' timing
    /// itself.
    fn check_step(&self, target: &Target, step: &Step) -> Result<(), String> {
        check_sender_step(target, step)
    }

    /// The same for steps that are each possible, but not together.
    fn check_sequence(&self, _target: &Target, _steps: &[Step]) -> Result<(), BadStep> {
        Ok(())
    }

    /// Plays a scenario into the design, from power-up until all that it causes has happened.
    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict;

    /// The check of what the design sends to one display. `None` if it does not drive the pins.
    fn sender_check(&self, target: &Target) -> Option<Box<dyn SenderCheck>>;
}
