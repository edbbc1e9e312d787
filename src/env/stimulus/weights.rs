//! How often each kind of action comes in random stimulus.

use serde::{Deserialize, Serialize};

/// Relative weights. A kind that a design cannot take is left out for that design.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Weights {
    /// An address and its rows.
    pub character: u16,
    /// A few bytes of any value.
    pub any_bytes: u16,
    pub control: u16,
    pub clear: u16,
    /// A window of 0 to 24 bits.
    pub odd_window: u16,
    pub reset: u16,
    /// One interval below its minimum, and a reset soon after.
    pub timing_error: u16,
    /// A change of the multiplex clock.
    pub mux_clock: u16,
    /// A pause of up to a few rows.
    pub pause: u16,
    /// A pause of whole frames.
    pub frames: u16,
}

impl Default for Weights {
    fn default() -> Self {
        Self {
            character: 60,
            any_bytes: 60,
            control: 30,
            clear: 5,
            odd_window: 12,
            reset: 8,
            timing_error: 4,
            mux_clock: 6,
            pause: 12,
            frames: 2,
        }
    }
}

/// A weight, or 0 for an action that is not possible.
pub fn weight_if(is_possible: bool, weight: u16) -> u32 {
    if is_possible { weight.into() } else { 0 }
}
