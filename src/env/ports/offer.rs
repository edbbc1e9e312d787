//! The inputs that every handshake has: `valid`, and the byte with its display.

use rand::RngExt;

use crate::dut::port_key::PortKey;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::scenario::step::Recipient;

pub struct Offer {
    garbage: Random,
}

impl Offer {
    pub fn new(seed: u32) -> Self {
        Self {
            garbage: Random::new(seed.into()),
        }
    }

    pub fn make(&self, session: &mut Session<'_>, byte: u8, to: Recipient) {
        session.scoreboard.byte_offered(byte, to);
        session.set(PortKey::Valid, 1);
        session.set(PortKey::Byte, session.target.handover.as_given(byte).into());
        session.set(PortKey::Broadcast, (to == Recipient::All).into());
        if let Recipient::One(display) = to {
            session.set(PortKey::Display, display.into());
        }
    }

    /// While `valid` is low, the other inputs carry garbage.
    pub fn withdraw(&mut self, session: &mut Session<'_>) {
        session.set(PortKey::Valid, 0);
        for key in [PortKey::Byte, PortKey::Display, PortKey::Broadcast] {
            session.set(key, self.garbage.0.random());
        }
    }
}
