//! Finds which of a capture's signals stand for which of a display's pins.

pub mod flags;
pub mod guess;
pub mod probe;
pub mod traffic;
pub mod usual;
