//! Reads the text of Verilog and VHDL, as far as is needed before a simulator has seen it.

pub mod language;
pub mod layout;
pub mod outline;
pub mod port;
pub mod unit;
pub mod verilog;
pub mod vhdl;
