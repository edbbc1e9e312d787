//! The driver for each value of a manifest's `handshake`, and for its `send` steps.

use super::byte_port::BytePort;
use super::offer::Offer;
use super::pulse::Pulse;
use super::send_steps::SendSteps;
use super::valid_ready::ValidReady;
use crate::dut::manifest::Handshake;
use crate::dut::target::Target;

pub const HANDSHAKES: [Handshake; 2] = [Handshake::ValidReady, Handshake::Pulse];

/// `seed` is the scenario's, for whatever the driver does at random.
pub fn byte_port_of(target: &Target, seed: u32) -> Box<dyn BytePort> {
    match target.handover.handshake {
        _ if target.wiring.sends_by_steps() => Box::new(SendSteps),
        Handshake::ValidReady => Box::new(ValidReady(Offer::new(seed))),
        Handshake::Pulse => Box::new(Pulse(Offer::new(seed))),
    }
}

/// Whether a byte is on offer for one clock, and not until it is taken.
pub fn offers_for_one_clock(handshake: Handshake) -> bool {
    handshake == Handshake::Pulse
}
