//! Scenarios: the steps of one case, as a person reads and edits them.

pub mod file;
pub mod step;
pub mod syntax;
pub mod window_timing;
