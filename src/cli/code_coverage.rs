//! The options of `regress` that count lines and toggles.

use std::path::PathBuf;

use clap::Args;

use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::regress::code_coverage::CodeCoverage;
use crate::regress::schedule::Schedule;
use crate::regress::waivers::Waivers;
use crate::sim::counts::Counts;

#[derive(Args)]
pub struct CoverageOptions {
    /// Count the RTL's lines and toggles for the reports, and into this file in the simulator's
    /// format
    #[arg(long, value_name = "FILE", conflicts_with_all = ["resume", "slurm"])]
    code_coverage: Option<PathBuf>,
    /// A file of lines and toggles that need not be reached; may be repeated
    #[arg(long, value_name = "FILE", requires = "code_coverage")]
    waivers: Vec<PathBuf>,
    /// Fail on any hole in the line, toggle or functional coverage, and on a stale waiver
    #[arg(long, requires = "code_coverage", conflicts_with = "shard")]
    pub require_coverage: bool,
}

impl CoverageOptions {
    /// Has the schedule's designs built to count, if that is asked for, and reads the waivers.
    pub fn start(&self, schedule: &mut Schedule) -> Result<Waivers> {
        if let Some(file) = &self.code_coverage {
            let is_output =
                |waivers: &PathBuf| waivers == file || paths::is_same_file(waivers, file);
            if self.waivers.iter().any(is_output) {
                let cause = "--code-coverage would overwrite these waivers";
                return Err(Error::file(file, None, cause));
            }
            // An earlier run's counts must not pass for this one's.
            std::fs::write(file, "").cannot("write", file)?;
            for request in &mut schedule.requests {
                request.code_coverage = true;
            }
        }
        Waivers::read(&self.waivers)
    }

    pub fn judge(&self, counts: &Counts, waivers: &Waivers) -> Option<CodeCoverage> {
        let judged = || CodeCoverage::new(counts, waivers, self.require_coverage);
        self.code_coverage.is_some().then(judged)
    }

    pub fn save(&self, counts: &Counts) -> Result<()> {
        let write = |file| std::fs::write(file, counts.to_string()).cannot("write", file);
        self.code_coverage.as_ref().map_or(Ok(()), write)
    }
}
