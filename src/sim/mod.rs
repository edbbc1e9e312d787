//! Builds RTL and drives it. [`simulator`] has the interface, and each simulator is one module
//! behind it. [`backend`] lists them.

pub mod backend;
pub mod cache;
pub mod counts;
pub mod port;
pub mod recipe;
pub mod signal;
pub mod simulator;
mod verilator;
pub mod warning;
pub mod watchdog;
pub mod waveform;
