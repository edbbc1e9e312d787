//! Builds RTL and drives it. [`simulator`] has the interface, and each simulator is one module
//! behind it. [`registry`] lists them. Icarus and GHDL share [`vpi`], and the two that read Verilog
//! share [`verilog`].

pub mod counts;
pub mod fst;
pub mod ghdl;
mod icarus;
pub mod power_up;
pub mod products;
pub mod recipe;
pub mod registry;
pub mod signal;
pub mod simulator;
pub mod tool;
mod verilator;
pub mod verilog;
pub mod vpi;
pub mod warning;
pub mod watchdog;
pub mod waveform;
