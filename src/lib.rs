//! A reference model and a verification harness for OSRAM's serial dot-matrix displays:
//! the SCD5510xA, SCDV554x and SCE578x, and their siblings, the SCD558xA, SCDQ554x and SDA5708.
//!
//! A [`Part`] names a display. [`State`] is what it remembers, and takes bytes; a [`Font`] makes
//! those from text. [`Model`] takes timed [`PinEvent`]s instead, and [`Checker`] judges them by
//! every [`Rule`] of the datasheets as well, giving [`Finding`]s. [`testbench`] runs `async` tests
//! on any Verilog design.
//!
//! ```
//! use dotbench::{Font, Part, State};
//!
//! let family = "SCDV5540".parse::<Part>()?.family();
//! let mut display = State::after_reset(family);
//! for byte in Font::new(family).encode("↑AB↓")? {
//!     display.apply(byte);
//! }
//! assert_eq!(display.ram().rows()[2], "#.#.# ##### .###. #.#.#");
//! # Ok::<(), dotbench::Error>(())
//! ```
//!
//! Nothing here has been compared with real silicon. Behaviour that the datasheets leave open is
//! marked as inferred.

#![warn(missing_docs, missing_debug_implementations)]
#![deny(unsafe_code)]

mod base;
mod bus;
mod cache;
mod capture;
mod check;
#[doc(hidden)]
pub mod cli;
mod display;
mod dut;
mod env;
mod export;
mod hdl;
mod init;
mod prove;
mod regress;
mod report;
mod scenario;
mod sim;
mod synth;
pub mod testbench;
mod workers;

pub use base::error::{Error, Result};
pub use base::units::{Frequency, Time};
pub use display::model::command::{Control, Level, Mode};
pub use display::model::device::Model;
pub use display::model::dots::Dots;
pub use display::model::font::Font;
pub use display::model::pins::{Pin, PinEvent, Pins};
pub use display::model::serial::Window;
pub use display::model::state::{Effect, State};
pub use display::part::Part;
pub use display::rules::checker::Checker;
pub use display::rules::finding::Finding;
pub use display::rules::report::Report;
pub use display::rules::rule::{Rule, Severity};
pub use display::table::Family;
// The project's own tests use these. They are not part of the API.
#[doc(hidden)]
pub use display::{
    datasheet::Colour,
    model::{command::Command, font::Glyph, scan::LitRow},
    ratings::{PowerEstimate, Ratings},
    timing::Timing,
};
#[doc(hidden)]
pub use env::coverage::groups::GROUP_NAMES as COVERAGE_GROUPS;
