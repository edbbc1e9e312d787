//! A text front-end takes characters, and must leave them on the display.

pub mod agent;
pub mod model;
pub mod stimulus;
