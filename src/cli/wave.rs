//! The options that ask for a waveform.

use std::path::PathBuf;

use clap::Args;

use crate::base::error::{Error, Result};
use crate::base::units::Time;
use crate::env::wave::request::WaveRequest;

#[derive(Args)]
pub struct WaveOptions {
    /// Write the design's waveform to this file: FST if it ends in .fst, and else VCD
    #[arg(long, value_name = "FILE")]
    pub wave: Option<PathBuf>,
    /// Put only the displays' pins in the waveform
    #[arg(long, requires = "wave")]
    wave_pins: bool,
    /// Begin the waveform at this simulated time, such as 2.5s
    #[arg(long, value_name = "TIME", requires = "wave")]
    wave_from: Option<Time>,
    /// End the waveform at this simulated time
    #[arg(long, value_name = "TIME", requires = "wave")]
    wave_to: Option<Time>,
}

impl WaveOptions {
    pub fn request(&self) -> Result<Option<WaveRequest>> {
        let Some(path) = &self.wave else {
            return Ok(None);
        };
        let from = self.wave_from.unwrap_or_default();
        if self.wave_to.is_some_and(|to| to <= from) {
            return Err(Error::invalid(format!(
                "--wave-to must be later than {from}, where the waveform begins"
            )));
        }
        Ok(Some(WaveRequest {
            pins_only: self.wave_pins,
            from,
            to: self.wave_to,
            ..WaveRequest::whole(path)?
        }))
    }
}
