//! A host's random cases.
//!
//! With a `duration`, each lasts that long. With none, the first runs with its inputs at rest until
//! it has settled, and the others are shorter. In those, the inputs under `vary` change at random.

use rand::RngExt;

use super::run_length::longest_run;
use crate::base::units::Time;
use crate::dut::manifest::MAX_TIME;
use crate::dut::steps::expression::Expression;
use crate::dut::steps::port_step::{PortStep, PortValues};
use crate::dut::target::Target;
use crate::dut::wire::Wire;
use crate::env::roles::agent::CaseLimit;
use crate::env::stimulus::random::Random;
use crate::scenario::step::Step;

/// Every second case lasts this long, every fourth twice as long, and so on. So a few outlast a
/// button's debouncing, and they do not take all the time.
const SHORTEST_CASE: Time = Time::ms(2);
const MOST_DOUBLINGS: u32 = 7;
/// How often the inputs change in one case, at the most.
const MOST_CHANGES: u64 = 32;
/// The clocks that all cases together may spend on waiting for a slow start.
const START_UP_CLOCKS: u64 = 1 << 29;
const FEWEST_SLOW_CASES: u64 = 8;
const SLOW_START_CLOCKS: u64 = 1 << 21;

/// Whether two random cases can give different traffic.
fn cases_differ(target: &Target) -> bool {
    let wiring = &target.wiring;
    let has_unrelated_clocks = wiring.clocks.iter().filter(|it| it.phase.is_none()).count() > 1;
    let has_hazards = target
        .netlist
        .as_ref()
        .is_some_and(|it| !it.facts.hazards.is_empty());
    !wiring.varied.is_empty()
        || wiring.bus.is_some()
        || has_unrelated_clocks
        || target.pace.power_ups_differ
        || has_hazards && target.skew() > Time::ZERO
}

pub fn case_limit(target: &Target) -> Option<CaseLimit> {
    let start_up_clocks = target.fastest_clock().cycles_in(target.pace.start_up);
    let (cases, reason) = if cases_differ(target) {
        let cases = START_UP_CLOCKS / start_up_clocks.max(1);
        let is_slow = start_up_clocks > SLOW_START_CLOCKS;
        (
            is_slow.then_some(cases.max(FEWEST_SLOW_CASES))?,
            "its slow start leaves no time for them",
        )
    } else if target.has_fpga_oscillator() {
        (
            3,
            "they would only repeat the three rates of its oscillator",
        )
    } else {
        (1, "they would all be the same")
    };
    Some(CaseLimit { cases, reason })
}

pub fn steps(target: &Target, index: u64, random: &mut Random) -> Vec<Step> {
    let (pace, varies) = (target.pace, !target.wiring.varied.is_empty());
    let longest = longest_run(target);
    let short = longest.min(SHORTEST_CASE * (1 << index.trailing_zeros().min(MOST_DOUBLINGS)));
    let is_first = index == 0 || !cases_differ(target);
    match target.duration {
        Some(duration) if varies => varied(target, duration.min(MAX_TIME - pace.start_up), random),
        Some(duration) => vec![Step::Wait(MAX_TIME.min(pace.start_up + duration))],
        None if is_first && !pace.is_silent => vec![Step::Settle(longest)],
        None if varies => varied(target, short, random),
        None if pace.is_silent => vec![Step::Wait(short)],
        None => vec![Step::Settle(short)],
    }
}

/// Sets all inputs, waits for the host to start, and then changes some of them now and then.
fn varied(target: &Target, length: Time, random: &mut Random) -> Vec<Step> {
    let inputs = &target.wiring.varied;
    let mut steps = vec![set(inputs, random)];
    let changes = 1 + random.below(MOST_CHANGES);
    let mut times = Vec::from_iter((0..changes).map(|_| random.between(Time::ZERO, length)));
    times.sort();
    let mut now = Time::ZERO;
    for time in times {
        // Some changes come close behind the one before, as when a contact bounces.
        let time = if random.percent(25) && now > Time::ZERO {
            now + random.between(Time::ZERO, Time::us(5))
        } else {
            target.pace.start_up + time
        };
        let pause = (time - now).in_whole(Time::ns(1));
        now += pause;
        let one = random.below(inputs.len() as u64) as usize;
        let changed = if random.percent(50) {
            inputs
        } else {
            &inputs[one..=one]
        };
        steps.extend([Step::Wait(pause), set(changed, random)]);
    }
    steps.push(Step::Wait(target.pace.start_up + length - now));
    steps
}

fn set(inputs: &[(String, Wire)], random: &mut Random) -> Step {
    let value = |(name, wire): &(String, Wire)| {
        let any = random.0.random();
        let bits: u64 = random.weighted(&[(any, 6), (0, 1), (u64::MAX, 1)]);
        (
            name.clone(),
            Expression::constant(bits >> (u64::BITS - wire.width)),
        )
    };
    Step::Port(PortStep::Set(PortValues::from_iter(
        inputs.iter().map(value),
    )))
}
