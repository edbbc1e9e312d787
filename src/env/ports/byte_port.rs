//! What a driver needs of a way to hand over a byte.

use crate::base::units::Time;
use crate::env::session::Session;
use crate::env::verdict::{Driven, Verdict};
use crate::scenario::step::Recipient;

/// Drives the inputs on which a design takes its bytes. Between calls, nothing may run the design
/// through an edge of its clock, except to reset it: a bus may still have accesses under way.
pub trait BytePort {
    /// Gives up whatever is under way, and offers nothing. This is called before each reset.
    fn abandon(&mut self, session: &mut Session<'_>);

    /// Hands over one byte, and returns once the next may follow. This tells the scoreboard of the
    /// byte before the design can act on it. With `requests_reset`, it also asks for a pulse on the
    /// display's RST, at the same edge if it can.
    fn send(
        &mut self,
        session: &mut Session<'_>,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Driven;

    /// The next byte is to be handed over with no random delay.
    fn hurry_next_byte(&mut self) {}

    fn request_reset(&mut self, session: &mut Session<'_>) -> Driven {
        session.run_to_edge()?;
        Ok(session.clock_edge(true)?)
    }

    /// The design's own reset is about to end.
    fn check_in_reset(&self, _session: &mut Session<'_>) -> Verdict {
        Ok(())
    }

    /// The design has been powered up, or reset again.
    fn after_reset(&mut self, _session: &mut Session<'_>) -> Driven {
        Ok(())
    }

    /// Finishes what is under way, and then offers nothing for that long.
    fn wait(&mut self, session: &mut Session<'_>, length: Time) -> Driven {
        session.wait_until(session.now() + length)
    }

    /// Runs for a while with nothing new on offer: to `end` at the latest, and not past a change
    /// that ends [`Session::run_to_change`].
    fn run_toward(&mut self, session: &mut Session<'_>, end: Time) -> Driven {
        session.run_to_change(end).map(drop)
    }
}
