//! The driver for each value of a manifest's `handshake`, and for its `bus`.

use super::byte_port::BytePort;
use super::offer::Offer;
use super::pulse::Pulse;
use super::register_bus::RegisterBus;
use super::valid_ready::ValidReady;
use crate::dut::manifest::Handshake;
use crate::env::session::Session;

pub const HANDSHAKES: [Handshake; 2] = [Handshake::ValidReady, Handshake::Pulse];

/// `seed` is the scenario's, for whatever the driver does at random.
pub fn byte_port_of<'a>(session: &mut Session<'a>, seed: u32) -> Box<dyn BytePort + 'a> {
    let target = session.target;
    match (&target.wiring.bus, target.handover.handshake) {
        (Some(bus), _) => Box::new(RegisterBus::new(bus, session, seed)),
        (None, Handshake::ValidReady) => Box::new(ValidReady(Offer::new(seed))),
        (None, Handshake::Pulse) => Box::new(Pulse(Offer::new(seed))),
    }
}
