//! How a controller is driven and judged.

use super::delivery::{DeliveryCheck, MuxClockOwner};
use super::{probe, stimulus, sweeps};
use crate::base::error::Result;
use crate::dut::pace::Pace;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::coverage::groups::Group;
use crate::env::coverage::points::Coverage;
use crate::env::roles::agent::{Agent, Experiment};
use crate::env::roles::sender_driver::drive_sender;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::sweep::Sweep;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;

pub struct ControllerAgent;

impl Agent for ControllerAgent {
    fn random_steps(
        &self,
        target: &Target,
        weights: &Weights,
        index: u64,
        random: &mut Random,
    ) -> Vec<Step> {
        stimulus::steps(target, weights, index, random)
    }

    fn add_coverage_goal(&self, target: &Target, goal: &mut Coverage) {
        let wiring = &target.wiring;
        let cuts_windows = wiring.resets_at_random() && wiring.reset_asserts_rst();
        goal.hit_where(Group::Byte, |_| true);
        goal.hit_where(Group::ResetFall, |_| {
            cuts_windows && wiring.has(PortKey::Rst)
        });
        goal.hit_where(Group::Display, |display| display < wiring.displays);
    }

    fn probe(&self, target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
        probe::measure(target, experiment)
    }

    fn sweeps(&self, target: &Target) -> Vec<Sweep> {
        sweeps::all(target)
    }

    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
        let is_expect = |step: &Step| matches!(step, Step::Expect(_));
        drive_sender(session, scenario, is_expect, |it| it.wait_for_silence())
    }

    fn sender_check(&self, target: &Target) -> Option<Box<dyn SenderCheck>> {
        Some(Box::new(DeliveryCheck::new(target, MuxClockOwner::Design)))
    }
}
