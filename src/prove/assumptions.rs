//! What a proof takes for granted.

use super::harness::reset_clocks;
use crate::base::units::Time;
use crate::dut::manifest::BitOrder;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::ports::registry::offers_for_one_clock;

pub fn assumptions(target: &Target) -> Vec<String> {
    let (wiring, handover) = (&target.wiring, target.handover);
    let clock = wiring.clocks[0].frequency;
    let mut assumed = vec![
        "the design is as Yosys reads it, with no delays or assertions; its flops all change at once, and no logic glitches".to_owned(),
        format!("the clock is {clock}, and the inputs change just after it rises"),
    ];
    let clocks = reset_clocks(target);
    assumed.push(match wiring.reset {
        None => "the design has no reset".into(),
        Some(_) if wiring.resets_at_random() => format!("the design is reset at power-up, and each reset spans at least {clocks} of its clock's rises"),
        Some(_) => format!("the design is reset only at power-up, for {clocks} of its clock's rises"),
    });
    assumed.push(if offers_for_one_clock(handover.handshake) {
        "a byte is offered for one clock, after an edge that found `ready` high".into()
    } else {
        "a byte stays on offer, unchanged, until it is taken or the design is reset".into()
    });
    let others = [
        (handover.gap > Time::ZERO).then(|| format!("before each further byte, its user finds `ready` high and then waits for {}", handover.gap)),
        (handover.bit_order == BitOrder::MsbFirst).then(|| "its user reverses each byte".into()),
        wiring.has(PortKey::ResetRequest).then(|| "a reset is requested only once the last request has been served, and not while a byte waits".into()),
        (!wiring.ties.is_empty() || !wiring.unnamed.inputs.is_empty()).then(|| "its other inputs keep their `tie`, or stay low".into()),
        wiring.has(PortKey::Clkio).then(|| "the multiplex clock is right, which only the simulation checks".into()),
    ];
    assumed.extend(others.into_iter().flatten());
    assumed
}
