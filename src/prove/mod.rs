//! Proves a controller for all inputs, or finds a counter-example.
//!
//! 1. [`harness`] wires the design to the properties in `rtl/formal`, and [`model`] has Yosys turn
//!    both into one [`aig`].
//! 2. [`search`] runs several of ABC's [`engine`]s side by side on each [`property`]. A [`goal`] first
//!    puts an [`abstraction`] in place of the real [`question`].
//! 3. [`counter_example`] turns a trace into a scenario, which a simulation must confirm.
//!
//! [`proof`] has the result, with its [`assumptions`].

mod abstraction;
mod aig;
mod assumptions;
pub mod counter_example;
pub mod engine;
mod goal;
mod harness;
mod model;
pub mod proof;
mod property;
mod question;
pub mod search;
