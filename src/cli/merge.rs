//! `dotbench merge`.

use std::path::PathBuf;

use clap::Args;

use super::answer::Answer;
use super::results;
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
}

impl Merge {
    pub(super) fn execute(self) -> Result<Answer> {
        let (folder, record) = merge(&self.shards, &self.out)?;
        results::publish(&record, &folder)
    }
}
