//! What the simulators of Verilog share: the values of parameters, and the models of vendors'
//! primitives.

pub(super) mod literal;
pub mod primitives;
