//! What the roles' stimulus shares. One seed gives one scenario, on any machine.

pub mod bytes;
pub mod random;
pub mod sweep;
pub mod weights;
