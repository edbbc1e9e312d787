//! The start pulse: once a rising edge has found `ready` high, a byte is offered for one clock.

use super::byte_port::BytePort;
use super::offer::Offer;
use super::step_runner::StepRunner;
use crate::env::session::Session;
use crate::env::verdict::Driven;
use crate::scenario::step::Recipient;

pub struct Pulse(pub Offer);

impl BytePort for Pulse {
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
        session.wait_for_ready(byte)?;
        session.clock_edge(false)?;
        self.0.make(session, byte, to);
        session.run_to_edge()?;
        session.accept_byte(byte, to);
        session.clock_edge(requests_reset)?;
        self.0.withdraw(session);
        Ok(())
    }
}
