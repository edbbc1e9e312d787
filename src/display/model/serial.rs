//! The serial port: the shift register, and the LOAD windows that fill it.

use super::pins::{Edges, Pin};
use super::state::Effect;
use crate::base::units::Time;

/// One stretch of LOAD low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// When LOAD fell, or was first seen low.
    pub start: Time,
    /// When LOAD rose, or was last seen low.
    pub end: Time,
    /// The rises of SDCLK in it, also those that a reset kept from shifting.
    pub bits: u32,
    /// Its start or its end was not seen.
    pub cut: bool,
    /// RST was low for some of it.
    pub touched_reset: bool,
    /// The byte that was decoded, unless none was or it had an unknown bit.
    pub byte: Option<u8>,
    /// What that byte did.
    pub effect: Option<Effect>,
}

/// An eight-bit shift register with no bit counter.
#[derive(Clone, Debug, Default)]
pub(super) struct SerialPort {
    register: u8,
    known: u8,
    pub open: Option<Window>,
}

impl SerialPort {
    pub fn clear(&mut self) {
        (self.register, self.known) = (0, 0xFF);
    }

    pub fn forget(&mut self) {
        self.known = 0;
    }

    /// The register, if every bit of it is known.
    pub fn byte(&self) -> Option<u8> {
        (self.known == 0xFF).then_some(self.register)
    }

    /// Follows the pins, and gives the window that LOAD's rise ends.
    #[inline(always)]
    pub fn step(&mut self, edges: &Edges) -> Option<Window> {
        if self.open.is_none() && edges.now.is_low(Pin::Load) {
            let cut = !edges.fell(Pin::Load);
            if cut {
                self.forget();
            }
            let (start, end) = (edges.time, edges.time);
            self.open = Some(Window {
                start,
                end,
                bits: 0,
                cut,
                touched_reset: false,
                byte: None,
                effect: None,
            });
        }
        let window = self.open.as_mut()?;
        window.end = edges.time;
        window.touched_reset |= edges.in_reset();
        window.bits = window.bits.saturating_add(edges.rose(Pin::Sdclk).into());
        if edges.shifts() {
            self.register = self.register >> 1 | u8::from(edges.now.is_high(Pin::Data)) << 7;
            self.known = self.known >> 1 | u8::from(edges.now.level(Pin::Data).is_some()) << 7;
        } else if edges.now.level(Pin::Sdclk).is_none() {
            self.known = 0;
        }
        if edges.now.is_low(Pin::Load) {
            return None;
        }
        self.open.take().filter(|_| edges.rose(Pin::Load))
    }
}
