//! Functional coverage: what the monitors saw on the pins, against what a design should have met.

pub mod collector;
pub mod groups;
pub mod points;
pub mod settings;
pub mod sweeps;
