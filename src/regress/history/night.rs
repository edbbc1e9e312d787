//! What a history keeps of one run.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::commit::Commit;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Night {
    pub version: u32,
    /// The run's [`id`](crate::regress::run_info::RunInfo::id).
    pub id: String,
    /// In RFC 3339.
    pub started: String,
    pub seed: u64,
    pub dotbench: String,
    pub passed: bool,
    pub complete: bool,
    pub cases: u64,
    pub bytes: u64,
    pub seconds: f64,
    /// The functional coverage, in percent.
    pub coverage: f64,
    /// By design.
    pub commits: BTreeMap<String, Commit>,
    /// By design. The project's own designs have none.
    pub manifests: BTreeMap<String, Option<PathBuf>>,
    /// Each as "design family".
    pub passed_benches: BTreeSet<String>,
    /// By signature.
    pub failures: BTreeMap<String, Failure>,
    /// The [keys](Failure::key) of the open failures whose scenarios passed.
    pub passed_replays: BTreeSet<String>,
    /// The signatures that it closed: all their scenarios passed, and no other case had them.
    pub fixed: BTreeSet<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    /// It tells this scenario on this design from others, wherever the manifest lies.
    pub key: String,
    pub status: Status,
    pub design: String,
    /// That of the scenario, as "design family".
    pub bench: String,
    pub count: u64,
    pub message: String,
    /// The file of the plan whose `expect` step failed, if that is the failure.
    pub expecting_file: Option<String>,
    /// The text of its file.
    pub scenario: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    New,
    Known,
}
