//! The row of data that describes a bus.

use super::line::{Line, LineSpec};
use super::master::{Master, Randomizer};
use super::options::WishboneOptions;

/// What the rest of dotbench knows of a bus.
pub struct BusSpec {
    /// Its name in a manifest.
    pub name: &'static str,
    /// The first is one that every slave has, and by which the bus is recognised.
    pub lines: &'static [LineSpec],
    /// The lines of the address and of the data.
    pub write: [Line; 2],
    pub read: [Line; 2],
    /// The slave's outputs that say when it is answering.
    pub answers: &'static [Line],
    pub master: fn(Randomizer, WishboneOptions) -> Box<dyn Master>,
}
