//! How a clone is driven and judged.

use std::cmp::Ordering;

use super::driver::drive_pins;
use super::timeline::{Timeline, first_step_time};
use super::{probe, stimulus, sweeps};
use crate::base::error::Result;
use crate::base::units::Time;
use crate::display::model::command::Command;
use crate::display::model::pins::Pin;
use crate::display::table::Family;
use crate::dut::pace::Pace;
use crate::dut::port_key::PortKey;
use crate::dut::steps::list::BadStep;
use crate::dut::target::Target;
use crate::env::coverage::groups::{Group, NoisePoint, timing_point};
use crate::env::coverage::points::Coverage;
use crate::env::coverage::settings::{self, control_states, lightings};
use crate::env::roles::agent::{Agent, Experiment};
use crate::env::roles::calibration::calibrated;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::sweep::Sweep;
use crate::env::stimulus::weights::Weights;
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Glitch, MuxClock, NoisyPin, Send, Step};

pub struct CloneAgent;

impl Agent for CloneAgent {
    fn random_steps(
        &self,
        target: &Target,
        weights: &Weights,
        index: u64,
        random: &mut Random,
    ) -> Vec<Step> {
        stimulus::steps(target, weights, index as usize, random)
    }

    /// A clone that is judged by its light alone gets only what the datasheets define.
    fn add_coverage_goal(&self, target: &Target, goal: &mut Coverage) {
        let (family, states) = (target.part.family(), control_states(target));
        goal.hit_where(Group::ClockStyle, |_| true);
        goal.hit_where(Group::Noise, |point| {
            let is_on_load = point < NoisePoint::RstInWindow as usize;
            target.noise.is_some() && (is_on_load || family.has_pin(Pin::Rst))
        });
        for lighting in lightings(target) {
            goal.hit(Group::Light, lighting.number());
        }
        let is_exact = target.lag.is_some();
        for rule in family.timing_rules() {
            let below = is_exact.then_some(Ordering::Less);
            let legal = [Ordering::Equal, Ordering::Greater];
            for side in below.into_iter().chain(legal) {
                goal.hit(Group::Timing, timing_point(rule, side));
            }
        }
        if is_exact {
            goal.hit_where(Group::ByteInState, |point| {
                states.contains(&settings::state(point / 256))
            });
            goal.hit_where(Group::WindowLength, |_| true);
            for group in [Group::ResetFall, Group::ResetRise] {
                goal.hit_where(group, |_| family.has_pin(Pin::Rst));
            }
        } else {
            let words = Vec::from_iter(states.iter().filter_map(|&it| target.control_byte(it)));
            let is_sent = |byte| match Command::decode(family, byte) {
                _ if !Command::is_defined(family, byte) => false,
                Command::Control(_) => words.contains(&byte),
                Command::ClearAndSet(word) => states.contains(&word),
                _ => true,
            };
            goal.hit_where(Group::Byte, |byte| is_sent(byte as u8));
        }
    }

    fn check_step(&self, target: &Target, step: &Step) -> Result<(), String> {
        match step {
            Step::MuxClock(MuxClock::Internal) if target.wiring.has_oscillator() => Ok(()),
            Step::MuxClock(MuxClock::Internal) => target.require_port(PortKey::Clksel),
            Step::MuxClock(_) => target.require_port(PortKey::Clkio),
            Step::Reset { .. } | Step::Send(Send { rst: Some(_), .. })
                if !target.wiring.has(PortKey::Rst) =>
            {
                target.require_port(PortKey::Rst)
            }
            Step::Send(send) => send.noise.iter().try_for_each(|it| check_noise(target, it)),
            _ => Ok(()),
        }
    }

    fn check_sequence(&self, target: &Target, steps: &[Step]) -> Result<(), BadStep> {
        Timeline::new(target, steps, first_step_time(target)).map(drop)
    }

    fn probe(&self, target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
        probe::measure(target, experiment)
    }

    fn sweeps(&self, target: &Target) -> Vec<Sweep> {
        sweeps::all(target)
    }

    fn drive(&self, session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
        let clock = match session.target.wiring.has_oscillator() {
            true => MuxClock::Internal,
            false => MuxClock::External(Family::NOMINAL_OSCILLATOR),
        };
        let reset = Step::reset(Time::us(1));
        let mut restart = vec![Step::MuxClock(clock)];
        restart.extend(session.target.wiring.has(PortKey::Rst).then_some(reset));
        let scenario = calibrated(session.target, scenario, &restart);
        drive_pins(session, &scenario.steps, first_step_time(session.target))
    }

    fn sender_check(&self, _: &Target) -> Option<Box<dyn SenderCheck>> {
        None
    }
}

fn check_noise(target: &Target, glitch: &Glitch) -> Result<(), String> {
    let (name, length) = (&target.name, glitch.length);
    if glitch.pin == NoisyPin::Rst {
        target.require_port(PortKey::Rst)?;
    }
    match target.noise {
        None => Err(format!(
            "this step needs `noise` in the manifest, and `{name}` has none"
        )),
        Some(_) if length == Time::ZERO => Err("a pulse of noise must have a length".into()),
        Some(longest) if length > longest => Err(format!(
            "`{name}` ignores pulses of up to {longest}, and this one is {length}"
        )),
        Some(_) => Ok(()),
    }
}
