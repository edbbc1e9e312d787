//! How long a generated case lasts, roughly and without running it, so that cases can be fitted to a budget.

use super::times::watching_time;
use crate::base::units::Time;
use crate::dut::target::Target;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Payload, Send, Step};

/// A byte at the datasheets' limits, and some slack.
const USUAL_BYTE: Time = Time::us(3);
const FOUR_STATE_CLOCKS: u64 = 1 << 20;
/// A bus's master, or a list of steps, waits for the simulator's process at every clock.
const FOUR_STATE_BUS_CLOCKS: u64 = 1 << 17;

/// The simulated time that all of a design's cases with four states may take.
pub fn four_state_time(target: &Target) -> Time {
    let wiring = &target.wiring;
    let clocks = if wiring.bus.is_some() || wiring.sends_by_steps() {
        FOUR_STATE_BUS_CLOCKS
    } else {
        FOUR_STATE_CLOCKS
    };
    target.fastest_clock().cycles(clocks)
}

fn step_length(target: &Target, step: &Step) -> Time {
    let clocks = |count| {
        let main_clock = target.wiring.clocks.first();
        main_clock.map_or(Time::ZERO, |clock| clock.frequency.cycles(count))
    };
    // A clone's RST is not its own reset, and starts nothing anew.
    let restart = if target.wiring.takes_bytes() {
        target.pace.start_up
    } else {
        Time::ZERO
    };
    match step {
        Step::Send(Send {
            payload,
            rst,
            timing,
            ..
        }) => {
            let count = match payload {
                Payload::Bytes(bytes) => bytes.0.len() as u64,
                Payload::Bits(_) => 1,
            };
            let measured = target.pace.bytes.map(|pace| clocks(pace.period));
            let byte = timing.t_sdclk.map(|period| period * 10).or(measured);
            byte.unwrap_or(USUAL_BYTE) * count + rst.map_or(Time::ZERO, |_| restart)
        }
        Step::Reset { length, .. } => *length + restart,
        Step::Wait(length) | Step::Settle(length) => *length,
        Step::Idle(count) => clocks((*count).into()),
        Step::Expect(_) if target.wiring.gives_light() => watching_time(target),
        Step::Expect(_) | Step::RequestReset | Step::MuxClock(_) | Step::Port(_) => Time::ZERO,
        Step::Repeat(_) => unreachable!("no random case or sweep has one"),
    }
}

pub fn length_of(target: &Target, scenario: &Scenario) -> Time {
    let lengths = scenario.steps.iter().map(|step| step_length(target, step));
    lengths.fold(target.pace.start_up, |sum, length| sum + length)
}

/// As much of a scenario's beginning as lasts about `limit` once the design has started. It keeps
/// its first bytes, however long those take.
pub fn shortened(target: &Target, mut scenario: Scenario, limit: Time) -> Scenario {
    let (mut total, mut has_sent) = (Time::ZERO, target.role.interface().runs_by_itself());
    for (at, step) in scenario.steps.iter().enumerate() {
        let end = total + step_length(target, step);
        if end > limit && has_sent {
            let mut rest = if total < limit {
                limit - total
            } else {
                Time::ZERO
            };
            if target.wiring.gives_light() {
                rest = rest.max(watching_time(target));
            }
            scenario.steps.splice(at.., [Step::Wait(rest)]);
            break;
        }
        (total, has_sent) = (end, has_sent || matches!(step, Step::Send(_)));
    }
    scenario
}
