//! `dotbench merge`.

use std::path::PathBuf;

use clap::Args;

use super::answer::Answer;
use super::results::{self, Extras};
use crate::base::error::Result;
use crate::regress::merge::merge;

/// Join the shards of one run
#[derive(Args)]
#[command(after_help = "Example:\n  dotbench merge shard-1 shard-2 shard-3 --out night")]
pub struct Merge {
    /// The --out folder of each shard
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    /// The folder for the whole run's reports and failures
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Add the whole run to the history in this folder, which the shards were given too
    #[arg(long, value_name = "DIR")]
    history: Option<PathBuf>,
}

impl Merge {
    pub(super) fn execute(self) -> Result<Answer> {
        let (folder, record) = merge(&self.shards, &self.out)?;
        let history = results::open_history(self.history.as_deref())?;
        let extras = Extras {
            history: history.as_ref(),
            ..Extras::default()
        };
        results::publish(&record, &folder, extras)
    }
}
