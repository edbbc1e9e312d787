//! A controller takes bytes, and must deliver each to the right display, once and in order.

pub mod agent;
pub mod delivery;
pub mod probe;
pub mod stimulus;
pub mod sweeps;
