//! A design with no handshake: each byte is the manifest's `send` steps.

use super::byte_port::BytePort;
use super::step_runner::StepRunner;
use crate::dut::steps::expression::Operands;
use crate::env::session::Session;
use crate::env::verdict::Driven;
use crate::scenario::step::Recipient;

pub struct SendSteps;

impl BytePort for SendSteps {
    fn send(
        &mut self,
        session: &mut Session<'_>,
        steps: &mut StepRunner,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Driven {
        let target = session.target;
        let operands = Operands {
            byte: target.handover.as_given(byte),
            display: match to {
                Recipient::One(display) => display,
                Recipient::All => 0,
            },
            broadcast: to == Recipient::All,
        };
        session.scoreboard.byte_offered(byte, to);
        session.accept_byte(byte, to);
        steps.run_routine(session, &target.wiring.routines.send, operands)?;
        if requests_reset {
            self.request_reset(session, steps)?;
        }
        Ok(())
    }

    fn request_reset(&mut self, session: &mut Session<'_>, steps: &mut StepRunner) -> Driven {
        steps.finish_accesses(session)?;
        session.scoreboard.reset_requested();
        let routine = &session.target.wiring.routines.reset_request;
        steps.run_routine(session, routine, Operands::default())
    }
}
