//! How a text front-end is driven and judged.

use super::model::TextModel;
use super::stimulus::{self, SETTLING_WAIT};
use crate::base::units::Time;
use crate::display::model::command::{Level, Mode};
use crate::display::model::pins::Edges;
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::dut::target::Target;
use crate::env::coverage::groups::Group;
use crate::env::coverage::points::Coverage;
use crate::env::coverage::settings::mode_number;
use crate::env::roles::agent::Agent;
use crate::env::roles::controller::delivery::{DeliveryCheck, MuxClockOwner};
use crate::env::roles::sender_driver::{SenderDriver, drive_sender};
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::{Driven, Verdict, timed_out};
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;

pub struct TextAgent;

impl Agent for TextAgent {
    fn random_steps(
        &self,
        target: &Target,
        weights: &Weights,
        _: u64,
        random: &mut Random,
    ) -> Vec<Step> {
        stimulus::steps(target, weights, random)
    }

    fn add_coverage_goal(&self, _: &Target, goal: &mut Coverage) {
        for level in Level::ALL {
            goal.hit(Group::Brightness, mode_number(Mode::Normal(level)));
        }
    }

    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
        let needs_settling = |step: &Step| match step {
            Step::Wait(length) => *length >= SETTLING_WAIT,
            _ => matches!(step, Step::Expect(_)),
        };
        drive_sender(session, scenario, needs_settling, wait_for_quiet)
    }

    fn sender_check(&self, target: &Target) -> Option<Box<dyn SenderCheck>> {
        Some(Box::new(TextCheck {
            resets: DeliveryCheck::new(target, MuxClockOwner::Design),
            text: TextModel::new(target.part.family()),
        }))
    }
}

/// Waits until the design is ready and its bus is quiet, and then looks at the display.
fn wait_for_quiet(driver: &mut SenderDriver<'_, '_>) -> Driven {
    let (since, timeout) = (driver.session.now(), driver.session.target.timeout());
    let (mut last_busy, mut now) = (since, since);
    while now < last_busy + SETTLING_WAIT {
        if last_busy >= since + timeout {
            let message = format!("waited {timeout} for `ready` and a quiet bus");
            return Err(timed_out(Rule::NeverReady, [since, now], message).into());
        }
        driver.wait(SETTLING_WAIT / 4)?;
        now = driver.session.now();
        let scoreboard = &driver.session.scoreboard;
        last_busy = if scoreboard.is_ready() {
            last_busy.max(scoreboard.quiet_since(now))
        } else {
            now
        };
    }
    Ok(driver.session.scoreboard.require_finished(now)?)
}

/// A front-end keeps a controller's rules for the pins and for RST, but it owes text in place of
/// bytes.
struct TextCheck {
    resets: DeliveryCheck,
    text: TextModel,
}

impl SenderCheck for TextCheck {
    fn fatal_rules(&self, target: &Target) -> RuleSet {
        self.resets.fatal_rules(target).or(RuleSet::of(&[
            Rule::UndefinedOpcode,
            Rule::PrescalerInternal,
            Rule::UnusedBit,
        ]))
    }

    fn byte_accepted(&mut self, byte: u8) {
        self.text.accepted(byte);
    }

    fn own_reset(&mut self, is_active: bool) {
        self.resets.own_reset(is_active);
        if !is_active {
            self.text.reset();
        }
    }

    fn pins_changed(&mut self, edges: &Edges, window: Option<&Window>, state: &State) -> Verdict {
        self.resets.pins_changed(edges, None, state)?;
        window.map_or(Ok(()), |window| self.text.window_ended(window))
    }

    fn require_finished(&mut self, now: Time, _: Time, display: &State) -> Verdict {
        self.text.compare(now, display)
    }

    fn close(&self, report: &mut Report, target: &Target, now: Time) {
        self.resets.close(report, target, now);
    }
}
