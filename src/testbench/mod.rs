//! Directed tests of any Verilog or VHDL design, written as `async` Rust and run by `cargo test`.
//!
//! A [`Design`] names the sources, and runs a test on a fresh [`Dut`]. That gives [`Signal`]s,
//! clocks, timers and tasks. [`HostDriver`], [`PinMonitor`] and [`Scoreboard`] are the display's
//! side, ready made, and [`BusMaster`] drives a register bus.
//!
//! ```no_run
//! use dotbench::testbench::{Design, Result};
//! use dotbench::{Frequency, Time};
//!
//! fn counts() -> Result {
//!     Design::new("counter").source("counter.v").run(async |dut| {
//!         let clk = dut.signal("clk")?;
//!         dut.clock(&clk, Frequency::mhz(50));
//!         dut.signal("rst_n")?.pulse(false, Time::ns(100)).await;
//!         clk.cycles(3).await;
//!         assert_eq!(dut.signal("count")?.get(), 2);
//!         Ok(())
//!     })
//! }
//! ```
//!
//! # When things happen
//!
//! - **A write** takes effect once every task is waiting, at the same instant and together with
//!   all other writes. Until then a read gives the old value. Writes before the test's first wait
//!   are starting levels, and wake no task; inputs start low.
//! - **At an edge of an input**, such as a clock, a read sees the design as it was *before* it
//!   reacted: what its flops sample. A write made then comes after the edge.
//! - **At an edge of any other signal**, a read sees the design *after* that change has settled.
//! - **A timer** ends after any clock edge of its instant. [`Dut::settle`] waits until nothing
//!   more happens at this instant.

mod bus;
mod design;
mod display;
mod dut;
mod executor;
mod failure;
mod kernel;
mod recording;
mod scoreboard;
mod signal;
mod task;
mod trigger;

pub use crate::bus::kind::BusKind;
pub use crate::bus::options::WishboneMode;
pub use crate::sim::registry::Simulator;
pub use bus::{BusMaster, BusPorts};
pub use design::Design;
pub use display::{DisplayPins, HostDriver, PinMonitor};
pub use dut::Dut;
pub use failure::{Failure, Result};
pub use scoreboard::Scoreboard;
pub use signal::Signal;
pub use task::{Either, Task, join, select};
