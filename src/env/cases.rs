//! The cases that a design can be given: random ones, sweeps, and written ones that suit it.

use std::collections::BTreeSet;

use rand::RngExt;

use super::coverage::groups::Group;
use super::coverage::points::Coverage;
use super::roles::agent::CaseLimit;
use super::roles::registry::agent_of;
use super::stimulus::random::Random;
use super::stimulus::sweep::Sweep;
use super::stimulus::weights::Weights;
use crate::base::units::Time;
use crate::display::table::Family;
use crate::dut::manifest::MAX_TIME;
use crate::dut::port_key::PortKey;
use crate::dut::steps::list::{BadStep, StepList, StepName, unrolled};
use crate::dut::steps::port_step::PortStep;
use crate::dut::target::Target;
use crate::scenario::file::{Corner, Scenario};
use crate::scenario::step::{Expect, MAX_BYTES, Payload, Recipient, Send, Step};

/// The most clocks that the `idle` steps of one scenario may add up to.
const MAX_IDLE_CLOCKS: u64 = 1 << 30;

/// A random scenario for the target. Chance would take too long to reach some coverage points, so
/// the first cases of a suite each aim at a few of them, by their `index`.
pub fn random_scenario(target: &Target, weights: &Weights, seed: u64, index: u64) -> Scenario {
    let mut random = Random::new(seed);
    let steps = agent_of(target).random_steps(target, weights, index, &mut random);
    let clocks = target.wiring.clocks.iter();
    let periods = clocks.map(|clock| clock.frequency.period());
    let corner = [None, Some(Corner::Fast), Some(Corner::Slow)][(index % 3) as usize];
    Scenario {
        fpga_oscillator: corner.filter(|_| target.has_fpga_oscillator()),
        seed: random.0.random(),
        phase: random.between(Time::ZERO, periods.max().unwrap_or_default()),
        ..Scenario::new(target.part, steps)
    }
}

pub fn case_limit(target: &Target) -> Option<CaseLimit> {
    agent_of(target).case_limit(target)
}

pub fn sweeps(target: &Target) -> Vec<Sweep> {
    agent_of(target).sweeps(target)
}

/// The points that the random scenarios are to reach on the target.
pub fn coverage_goal(target: &Target) -> Coverage {
    let family = target.part.family();
    let exists = |point| {
        point / Family::MAX_ROWS < family.characters() && point % Family::MAX_ROWS < family.rows()
    };
    let mut goal = Coverage::default();
    goal.hit_where(Group::Cell, exists);
    agent_of(target).add_coverage_goal(target, &mut goal);
    goal
}

/// Finds the first step that the target has no way to do.
pub fn check_steps(target: &Target, steps: &[Step]) -> Result<(), BadStep> {
    let (mut total, mut idle_clocks) = (Time::ZERO, 0);
    let mut checked = BTreeSet::new();
    for (name, step) in unrolled(StepList::Scenario, steps)? {
        if checked.insert(name) {
            check_step(target, name, step)?;
        }
        match step {
            Step::Wait(length) | Step::Settle(length) | Step::Reset { length, .. } => {
                total += *length
            }
            Step::Send(Send {
                rst: Some(pulse), ..
            }) if target.wiring.takes_bytes() => total += pulse.after + pulse.length,
            Step::Expect(Expect {
                within, lasting, ..
            }) => {
                total += within.unwrap_or_default() + lasting.unwrap_or_default();
            }
            Step::Port(PortStep::Uart(uart)) => total += uart.length(),
            Step::Idle(clocks) | Step::Port(PortStep::Clocks(clocks)) => {
                idle_clocks += u64::from(*clocks)
            }
            _ => {}
        }
        if total > MAX_TIME {
            let cause = format!("the scenario is longer than the limit of {MAX_TIME}");
            return Err(BadStep::wrong(name, cause));
        }
        if idle_clocks > MAX_IDLE_CLOCKS {
            let cause = format!("the scenario idles past the limit of {MAX_IDLE_CLOCKS} clocks");
            return Err(BadStep::wrong(name, cause));
        }
    }
    agent_of(target).check_sequence(target, steps)
}

fn check_step(target: &Target, name: StepName, step: &Step) -> Result<(), BadStep> {
    let wiring = &target.wiring;
    match step {
        Step::Expect(expect) => check_expect(target, expect).map_err(|(key, cause)| BadStep {
            keys: vec!["expect".into(), key.into()],
            ..BadStep::wrong(name, cause)
        }),
        Step::Port(step) if target.role.interface().drives_pins => {
            wiring.step_ports.check(wiring.bus.as_ref(), name, step)
        }
        _ => require_support(target, step).map_err(|cause| BadStep {
            unsupported: true,
            ..BadStep::wrong(name, cause)
        }),
    }
}

fn require_support(target: &Target, step: &Step) -> Result<(), String> {
    if let Step::Send(Send {
        payload: Payload::Bytes(bytes),
        ..
    }) = step
        && bytes.0.len() > MAX_BYTES
    {
        return Err(format!("a step sends at most {MAX_BYTES} bytes"));
    }
    agent_of(target).check_step(target, step)?;
    match step {
        Step::Send(send) => check_send(target, send),
        Step::RequestReset => target.require_port(PortKey::ResetRequest),
        Step::Idle(_) => target.require_port(PortKey::Byte),
        _ => Ok(()),
    }
}

fn check_send(target: &Target, send: &Send) -> Result<(), String> {
    if send.and_request {
        target.require_port(PortKey::ResetRequest)?;
    }
    match send.to {
        Recipient::One(0) => Ok(()),
        Recipient::All => target.require_port(PortKey::Broadcast),
        Recipient::One(display) => {
            target.require_port(PortKey::Display)?;
            match u32::from(display) >> target.wiring.display_bits() {
                0 => Ok(()),
                _ => Err(format!("display {display} does not fit the `display` port")),
            }
        }
    }
}

/// The error has the key under `expect` that is wrong.
fn check_expect(target: &Target, expect: &Expect) -> Result<(), (&'static str, String)> {
    if let Some(text) = &expect.text {
        let dots = target.font().dots(&text.0);
        dots.map_err(|error| ("text", error.to_string()))?;
    }
    let family = target.part.family();
    let (rows, characters, displays) = (family.rows(), family.characters(), target.wiring.displays);
    let is_cell =
        |cell: &str| cell.len() == Family::COLUMNS && cell.chars().all(|dot| "#.?".contains(dot));
    let is_row = |row: &String| {
        row.split_whitespace().count() == characters && row.split_whitespace().all(is_cell)
    };
    if !expect.ram.is_empty() && (expect.ram.len() != rows || !expect.ram.iter().all(is_row)) {
        let cause = format!(
            "`ram` of the {family} is {rows} quoted rows, each of {characters} groups like `#..#.`"
        );
        Err(("ram", cause))
    } else if usize::from(expect.display.unwrap_or(0)) >= displays {
        let cause = format!(
            "`{}` has only {displays} displays, counted from 0",
            target.name
        );
        Err(("display", cause))
    } else if expect.within.or(expect.lasting).is_some() && !target.role.interface().drives_pins {
        let cause = "a clone shows what the steps have sent, so it has no `within` or `for`";
        Err(("within", cause.into()))
    } else {
        Ok(())
    }
}
