//! A capture's signal that stands for one of the display's pins.

use crate::capture::sampler::Tap;
use crate::display::model::pins::Pin;

/// A signal that stands for a pin.
#[derive(Clone)]
pub struct Probe {
    pub pin: Pin,
    pub name: String,
    pub tap: Tap,
}

/// The flag that names a pin's signal.
pub fn flag(pin: Pin) -> String {
    format!("--{}", pin.key())
}
