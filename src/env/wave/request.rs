//! The waveform that is wanted of a case.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::error::{IoContext, Result};
use crate::base::units::Time;
use crate::hdl::language::has_extension;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WaveRequest {
    /// It is absolute, as a worker has a folder of its own.
    pub path: PathBuf,
    /// Only the displays' pins, in place of the design's signals.
    pub pins_only: bool,
    pub from: Time,
    pub to: Option<Time>,
}

impl WaveRequest {
    /// All signals, for the whole case.
    pub fn whole(path: &Path) -> Result<Self> {
        Ok(Self {
            path: std::path::absolute(path).cannot("find", path)?,
            pins_only: false,
            from: Time::ZERO,
            to: None,
        })
    }

    pub fn is_fst(&self) -> bool {
        has_extension(&self.path, "fst")
    }

    /// The same, with that word before the file's extension.
    pub fn beside(&self, word: &str) -> Self {
        let format = if self.is_fst() { "fst" } else { "vcd" };
        Self {
            path: self.path.with_extension(format!("{word}.{format}")),
            ..*self
        }
    }
}
