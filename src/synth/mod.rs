//! Makes the netlist that an FPGA would get, as Verilog that [`sim`](crate::sim) builds like any
//! other. [`netlist`] runs these steps:
//!
//! 1. [`ghdl`] turns VHDL into Verilog.
//! 2. [`yosys`] reads Verilog, and flattens it into a [`module`] of word-wide cells. The vendors'
//!    cells stay as they are.
//! 3. [`floating`] gives each output that can be Z its enable, and Yosys optimises the result.
//! 4. [`skew`] makes flops change in a random order wherever that can matter: in the [`graph`]
//!    before a pin or a clock, and at the [`crossings`] between clock [`domains`].
//!
//! For a proof, [`gates`] takes the place of the last two.
//!
//! [`suspects`] lists the lines that synthesis reads otherwise than a simulator does.

mod crossings;
mod domains;
mod floating;
pub mod gates;
mod ghdl;
mod ghdl_repairs;
mod graph;
mod module;
pub mod netlist;
pub mod skew;
mod step;
mod suspects;
pub mod yosys;
