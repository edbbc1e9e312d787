//! A clone stands in for a display, so the environment drives its pins.

pub mod agent;
pub mod driver;
pub mod probe;
pub mod random_noise;
pub mod random_timing;
pub mod replay;
pub mod stimulus;
pub mod sweeps;
pub mod timeline;
pub mod tracks;
