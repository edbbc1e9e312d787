//! The driver for each value of a manifest's `handshake`.

use super::byte_port::BytePort;
use super::valid_ready::ValidReady;
use crate::dut::manifest::Handshake;
use crate::dut::target::Target;

/// `seed` is the scenario's, for whatever the driver does at random.
pub fn byte_port_of(target: &Target, seed: u32) -> Box<dyn BytePort> {
    match target.handshake {
        Handshake::ValidReady => Box::new(ValidReady::new(seed)),
    }
}
