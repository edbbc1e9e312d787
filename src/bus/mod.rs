//! Masters for register buses. Each is a state machine that is stepped once for each clock, so a
//! regression and an async test drive the same one. [`master`] has the interface, [`kind`] lists
//! the buses, and [`naming`] finds a bus's [`line`](mod@line)s among a design's ports.

mod apb;
mod axi_lite;
pub mod kind;
pub mod line;
pub mod master;
pub mod naming;
pub mod options;
pub mod spec;
pub mod wishbone;
