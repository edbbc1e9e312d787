//! What the simulators of Verilog share: the values of parameters, parts of their wrappers, and the
//! models of vendors' primitives.

pub(super) mod literal;
pub mod primitives;
pub(super) mod wrapper;
