//! The reference model: timed pin events in; RAM, control state and lit LEDs out.

pub mod bytes;
pub mod command;
pub mod device;
pub mod dots;
pub mod font;
pub mod host;
pub mod pins;
pub mod scan;
pub mod serial;
pub mod state;

#[cfg(test)]
mod tests;
