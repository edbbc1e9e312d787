//! What earlier runs found, so that a failure is new, known or fixed by evidence.

pub mod commit;
pub mod comparison;
pub mod lives;
pub mod names;
pub mod night;
pub mod replayer;
pub mod replays;
pub mod store;
