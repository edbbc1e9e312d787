//! The steps that act on a design's ports. A manifest's `init` and `send` are lists of them, and a
//! scenario may have them too. `env/ports/step_runner.rs` runs them.

pub mod check;
pub mod expression;
pub mod keys;
pub mod list;
pub mod port_step;
pub mod routines;
pub mod wiring;
