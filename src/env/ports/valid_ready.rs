//! The valid/ready handshake: a byte is offered until a rising edge finds `ready` high.

use super::byte_port::BytePort;
use super::offer::Offer;
use super::step_runner::StepRunner;
use crate::env::session::Session;
use crate::env::verdict::Driven;
use crate::scenario::step::Recipient;

pub struct ValidReady(pub Offer);

impl BytePort for ValidReady {
    fn abandon(&mut self, session: &mut Session<'_>) {
        self.0.withdraw(session);
    }

    fn send(
        &mut self,
        session: &mut Session<'_>,
        _: &mut StepRunner,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Driven {
        self.0.make(session, byte, to);
        session.wait_for_ready(byte)?;
        session.accept_byte(byte, to);
        session.clock_edge(requests_reset)?;
        self.0.withdraw(session);
        Ok(())
    }
}
