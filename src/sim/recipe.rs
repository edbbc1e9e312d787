//! What goes into one build of a design.

use std::collections::BTreeMap;
use std::path::PathBuf;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::hdl::port::{Port, find_port};

/// A design's sources and settings.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// The folder that the other paths are relative to.
    pub folder: PathBuf,
    pub top: String,
    pub sources: Vec<PathBuf>,
    /// VHDL's further sources, by the names of their libraries.
    pub libraries: BTreeMap<String, Vec<PathBuf>>,
    pub include_dirs: Vec<PathBuf>,
    pub defines: BTreeMap<String, Option<String>>,
    pub parameters: BTreeMap<String, String>,
    /// The widths of VHDL's ports that are declared with no bounds.
    pub widths: BTreeMap<String, u32>,
    /// The inputs that never change, by name. They have these values before any process runs.
    pub ties: BTreeMap<String, BigUint>,
    /// The inputs that nothing drives. One that has a default in VHDL keeps it.
    pub open_inputs: Vec<String>,
    /// For a netlist: the values that some registers start with, in place of zero.
    pub power_up: BTreeMap<String, BigUint>,
    /// For a VHDL netlist: the name that each of its ports has in the source.
    pub port_names: BTreeMap<String, String>,
    /// The board's resistors, by the names of the outputs that they are on.
    pub pulls: BTreeMap<String, Pull>,
    /// Signals inside the design can be read by name, at some cost in speed.
    pub internals: bool,
    /// Lines and toggles are counted, at a larger cost.
    pub coverage: bool,
}

impl Recipe {
    /// The resistor on one of the design's ports.
    pub fn pull_on(&self, ports: &[Port], port: &Port) -> Option<Pull> {
        let is_on_it = |(name, _): &(&String, _)| find_port(ports, name) == Some(port);
        self.pulls.iter().find(is_on_it).map(|(_, pull)| *pull)
    }
}

/// A resistor that gives a pin its level while nothing drives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pull {
    Up,
    Down,
}
