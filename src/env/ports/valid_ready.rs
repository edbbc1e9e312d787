//! The valid/ready handshake: a byte is offered until a rising edge finds `ready` high.

use rand::RngExt;

use super::byte_port::BytePort;
use crate::dut::port_key::PortKey;
use crate::env::session::Session;
use crate::env::stimulus::random::Random;
use crate::env::verdict::Verdict;
use crate::scenario::step::Recipient;

pub struct ValidReady {
    garbage: Random,
}

impl ValidReady {
    pub fn new(seed: u32) -> Self {
        Self {
            garbage: Random::new(seed.into()),
        }
    }
}

impl BytePort for ValidReady {
    /// While `valid` is low, the other inputs carry garbage.
    fn idle(&mut self, session: &mut Session<'_>) {
        session.set(PortKey::Valid, 0);
        for key in [PortKey::Byte, PortKey::Display, PortKey::Broadcast] {
            session.set(key, self.garbage.0.random());
        }
    }

    fn send(
        &mut self,
        session: &mut Session<'_>,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Verdict {
        session.set(PortKey::Valid, 1);
        session.set(PortKey::Byte, byte.into());
        session.set(PortKey::Broadcast, (to == Recipient::All).into());
        if let Recipient::One(display) = to {
            session.set(PortKey::Display, display.into());
        }
        session.wait_for_ready(byte)?;
        session.accept_byte(byte, to);
        session.clock_edge(requests_reset)?;
        self.idle(session);
        Ok(())
    }
}
