//! What the simulators of Verilog share: a little knowledge of the language's text, and the models
//! of vendors' primitives.

pub(super) mod initial;
pub(super) mod literal;
pub(super) mod outline;
pub mod primitives;
pub(super) mod tokens;
