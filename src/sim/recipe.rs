//! What goes into one build of a design.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// A design's sources and settings.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// The folder that the other paths are relative to.
    pub folder: PathBuf,
    pub top: String,
    pub sources: Vec<PathBuf>,
    pub include_dirs: Vec<PathBuf>,
    pub defines: BTreeMap<String, Option<String>>,
    pub parameters: BTreeMap<String, String>,
    /// The board's resistors, by the names of the outputs that they are on.
    pub pulls: BTreeMap<String, Pull>,
    /// Signals inside the design can be read by name, at some cost in speed.
    pub internals: bool,
    /// Lines and toggles are counted, at a larger cost.
    pub coverage: bool,
}

/// A resistor that gives a pin its level while nothing drives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pull {
    Up,
    Down,
}
