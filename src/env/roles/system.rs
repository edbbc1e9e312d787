//! A system is a controller with a clone on each of its LOAD lines. It is driven as a controller
//! is, and its LEDs are checked too.

use super::agent::{Agent, Experiment};
use super::calibration::calibrated;
use super::controller::agent::ControllerAgent;
use super::controller::delivery::{DeliveryCheck, MuxClockOwner};
use crate::base::error::Result;
use crate::dut::pace::Pace;
use crate::dut::target::Target;
use crate::env::coverage::points::Coverage;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::sweep::Sweep;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;

pub struct SystemAgent;

impl Agent for SystemAgent {
    fn random_steps(
        &self,
        target: &Target,
        weights: &Weights,
        index: u64,
        random: &mut Random,
    ) -> Vec<Step> {
        ControllerAgent.random_steps(target, weights, index, random)
    }

    fn add_coverage_goal(&self, target: &Target, goal: &mut Coverage) {
        ControllerAgent.add_coverage_goal(target, goal);
    }

    fn probe(&self, target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
        ControllerAgent.probe(target, experiment)
    }

    fn sweeps(&self, target: &Target) -> Vec<Sweep> {
        ControllerAgent.sweeps(target)
    }

    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
        ControllerAgent.drive(session, &calibrated(session.target, scenario, &[]))
    }

    /// The multiplex clock comes from a clone, which the stimulus may stop with a control word.
    fn sender_check(&self, target: &Target) -> Option<Box<dyn SenderCheck>> {
        Some(Box::new(DeliveryCheck::new(target, MuxClockOwner::Display)))
    }
}
