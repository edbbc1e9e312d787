//! The environment of one case on one design. A role's agent drives the design through a
//! [`session`], the [`monitor`] watches its ports, and the [`scoreboard`] judges what it saw.

mod agreement;
pub mod cases;
pub mod coverage;
pub mod environment;
pub mod inputs;
pub mod length;
pub mod monitor;
pub mod outcome;
pub mod ports;
pub mod roles;
pub mod scoreboard;
mod second_opinion;
pub mod session;
pub mod stimulus;
pub mod times;
pub mod verdict;
pub mod wave;
