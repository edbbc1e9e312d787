//! The checks of a design's LEDs and exposed state against the model.

pub mod check;
pub mod meter;
pub mod oscillator;
pub mod scan;
pub mod state;
pub mod trace;
pub mod undefined;
