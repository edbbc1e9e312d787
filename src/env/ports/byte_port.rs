//! What a driver needs of a way to hand over a byte.

use crate::env::session::Session;
use crate::env::verdict::Verdict;
use crate::scenario::step::Recipient;

/// Drives the inputs on which a design takes its bytes.
pub trait BytePort {
    /// Offers nothing. This is also called before the design's first reset.
    fn idle(&mut self, session: &mut Session<'_>);

    /// Hands over one byte, and returns once the design has taken it. Just before the edge that
    /// takes it, this calls [`Session::accept_byte`], and then [`Session::clock_edge`] with
    /// `requests_reset`, which asks for a pulse on the display's RST at that same edge.
    ///
    /// The port is idle when this is called, and must be left idle.
    fn send(
        &mut self,
        session: &mut Session<'_>,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Verdict;
}
