//! The simulators that dotbench can use. A new one is a module, and a variant of [`Backend`].

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::simulator::{LoadedDesign, Simulator};
use super::verilator;
use crate::base::error::{IoContext, Result};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub enum Backend {
    #[default]
    Verilator,
}

impl Backend {
    /// Finds the simulator's programs on this machine.
    pub fn find(self) -> Result<Box<dyn Simulator>> {
        match self {
            Self::Verilator => Ok(Box::new(verilator::build::Verilator::find()?)),
        }
    }

    /// Loads a design that this simulator has built.
    pub fn load(self, library: &Path) -> Result<Box<dyn LoadedDesign>> {
        match self {
            Self::Verilator => Ok(Box::new(verilator::ffi::Library::load(library)?)),
        }
    }

    /// Loads a copy that shares nothing with any other, not even the seed of `$urandom`.
    pub fn load_copy(self, library: &Path) -> Result<Box<dyn LoadedDesign>> {
        let folder = library.parent().unwrap_or(library);
        let copy = tempfile::NamedTempFile::new_in(folder)
            .cannot("write in", folder)?
            .into_temp_path();
        std::fs::copy(library, &copy).cannot("copy", library)?;
        self.load(&copy)
    }
}
