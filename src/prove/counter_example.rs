//! Turns a trace of the model into the steps of a scenario that does the same, clock for clock.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use super::aig::{Simulation, Trace};
use super::harness::{DESIGN_PREFIX, reset_clocks};
use super::model::Model;
use super::property::Property;
use crate::base::units::Time;
use crate::dut::steps::port_step::PortStep;
use crate::dut::target::Target;
use crate::scenario::step::{Pulse, Recipient, Send, Step};
use crate::synth::gates::Gates;

pub struct CounterExample {
    pub steps: Vec<Step>,
    /// The registers that must not start at zero, by name, with their values.
    pub power_up: BTreeMap<String, String>,
}

/// What the design's user does in one clock.
#[derive(Clone, Copy)]
struct Clock {
    resets: bool,
    begins_send: bool,
    offer: Option<(u8, Recipient)>,
    is_taken: bool,
    requests: bool,
}

impl CounterExample {
    /// `trace` breaks one of the `properties`.
    pub(super) fn new(
        model: &Model,
        gates: &Gates<'_>,
        target: &Target,
        mut trace: Trace,
        properties: &[Property],
    ) -> Self {
        let mut clear_if_needless = |inputs: &[usize]| {
            let mut simpler = trace.clone();
            for step in &mut simpler {
                inputs.iter().for_each(|&input| step[input] = false);
            }
            if simpler != trace && !model.broken_by(&simpler, properties).is_empty() {
                trace = simpler;
            }
        };
        clear_if_needless(&model.aig.input("want_reset_i"));
        clear_if_needless(&model.aig.input("want_request_i"));
        let registers = registers(model, gates);
        for (_, bits) in &registers {
            clear_if_needless(&Vec::from_iter(bits.values().copied()));
        }
        let value = |(name, bits): &(&str, &BTreeMap<u64, usize>)| {
            let mut value = BigUint::default();
            bits.iter()
                .for_each(|(&at, &input)| value.set_bit(at, trace[0][input]));
            (value.bits() > 0).then(|| (name.to_string(), format!("0x{value:X}")))
        };
        Self {
            steps: steps(target, &clocks(model, target, &trace)),
            power_up: registers.iter().filter_map(value).collect(),
        }
    }
}

/// One name for each register that has no initial value, with the input that starts each of its bits.
fn registers<'m>(model: &'m Model, gates: &Gates<'_>) -> Vec<(&'m str, &'m BTreeMap<u64, usize>)> {
    let wires = model.aig.wires("init");
    let wires = wires.filter_map(|(name, bits)| Some((name.strip_prefix(DESIGN_PREFIX)?, bits)));
    let mut wires = Vec::from_iter(wires.filter(|(name, _)| gates.has_wire(name)));
    wires.sort_by_key(|(name, bits)| (usize::MAX - bits.len(), name.len()));
    let mut named = BTreeSet::new();
    wires.retain(|(_, bits)| bits.values().filter(|&&input| named.insert(input)).count() > 0);
    wires
}

fn clocks(model: &Model, target: &Target, trace: &Trace) -> Vec<Clock> {
    let (mut simulation, mut clocks) = (Simulation::new(&model.aig), Vec::new());
    for (inputs, count) in trace.iter().zip(1..) {
        simulation.step(inputs);
        let value = |name| simulation.value(name);
        let is_high = |name| value(name) == 1;
        if is_high("clock_level_o") && count < trace.len() {
            continue;
        }
        let to = if is_high("broadcast_o") {
            Recipient::All
        } else {
            Recipient::One(value("display_o"))
        };
        clocks.push(Clock {
            resets: is_high("reset_o"),
            begins_send: is_high("begins_o"),
            offer: is_high("valid_o").then(|| (target.handover.as_given(value("byte_o")), to)),
            is_taken: is_high("taken_o"),
            requests: is_high("request_o"),
        });
    }
    clocks
}

fn steps(target: &Target, clocks: &[Clock]) -> Vec<Step> {
    let frequency = target.wiring.clocks[0].frequency;
    // The reset that some clocks begin with: how many of them it spans, and its length.
    let reset_in = |clocks: &[Clock]| {
        let count = clocks.iter().take_while(|it| it.resets).count();
        // Unless it may be of any length, a reset goes on to the next edge by itself.
        let spare = if target.wiring.reset_asserts_rst() {
            Time::ZERO
        } else {
            frequency.period() / 2
        };
        (count, frequency.cycles(count as u64) - spare)
    };
    // Every case begins with the shortest reset.
    let mut rest = clocks
        .get(reset_clocks(target) as usize..)
        .unwrap_or_default();
    let mut steps = Vec::new();
    while let [first, ..] = rest {
        let (count, step) = if first.resets {
            let (count, length) = reset_in(rest);
            (count, Step::reset(length))
        } else if first.begins_send {
            let waited = rest
                .iter()
                .take_while(|it| !it.is_taken && !it.resets)
                .count();
            let offer = rest.iter().take(waited + 1).find_map(|it| it.offer);
            let (byte, to) = offer.unwrap_or_default();
            let mut send = Send {
                to,
                ..Send::bytes([byte])
            };
            let (in_reset, length) = reset_in(&rest[waited..]);
            if in_reset > 0 {
                let after = frequency.cycles(waited as u64) + frequency.period() / 16;
                send.rst = Some(Pulse { after, length });
            } else {
                send.and_request = rest.get(waited).is_some_and(|it| it.requests);
            }
            (waited + in_reset.max(1), Step::Send(send))
        } else if first.requests {
            (1, Step::RequestReset)
        } else {
            let count = rest
                .iter()
                .take_while(|it| !it.resets && !it.begins_send && !it.requests)
                .count();
            (count, Step::Port(PortStep::Clocks(count as u32)))
        };
        steps.push(step);
        rest = rest.get(count..).unwrap_or_default();
    }
    if steps.is_empty() {
        steps.push(Step::Port(PortStep::Clocks(1)));
    }
    steps
}
