//! What a driver needs of a way to hand over a byte.

use super::step_runner::StepRunner;
use crate::env::session::Session;
use crate::env::verdict::Driven;
use crate::scenario::step::Recipient;

/// Drives the inputs on which a design takes its bytes.
pub trait BytePort {
    /// Offers nothing any more. This is called before each reset.
    fn abandon(&mut self, _session: &mut Session<'_>) {}

    /// Hands over one byte, and returns once the next may follow. This tells the scoreboard of the
    /// byte before the design can act on it. With `requests_reset`, it also asks for a pulse on the
    /// display's RST, at the same edge if it can.
    fn send(
        &mut self,
        session: &mut Session<'_>,
        steps: &mut StepRunner,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Driven;

    fn request_reset(&mut self, session: &mut Session<'_>, _steps: &mut StepRunner) -> Driven {
        session.run_to_edge()?;
        Ok(session.clock_edge(true)?)
    }
}
