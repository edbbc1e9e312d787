//! Builds RTL and drives it. [`simulator`] has the interface, and each simulator is one module
//! behind it. [`registry`] lists them. Icarus and GHDL share [`vpi`], and the two that read Verilog
//! share [`verilog`].

pub mod counts;
mod ghdl;
mod icarus;
mod products;
pub mod recipe;
pub mod registry;
pub mod signal;
pub mod simulator;
mod tool;
mod verilator;
pub mod verilog;
mod vpi;
pub mod warning;
pub mod watchdog;
pub mod waveform;
