//! When a run began, what was asked of it, and whose RTL it had.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::SystemTime;

use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize};

use super::history::commit::Commit;
use super::work::Work;
use crate::dut::assets::Assets;
use crate::dut::target::Target;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunInfo {
    /// No other run has it, and a later run has a greater one.
    pub id: String,
    /// In RFC 3339.
    pub started: String,
    pub command: String,
    /// The manifests, and where the project's own designs came from.
    pub rtl: BTreeSet<String>,
    /// By design. They are looked up only for a history.
    pub commits: BTreeMap<String, Commit>,
    /// By design. The project's own designs have none.
    pub manifests: BTreeMap<String, Option<PathBuf>>,
}

impl RunInfo {
    pub fn now(work: &Work, assets: &Assets) -> Self {
        let source = |target: &Target| match &target.manifest {
            Some(manifest) => manifest.display().to_string(),
            None if assets.embedded => "built into dotbench".into(),
            None => assets.root.join("rtl").display().to_string(),
        };
        let words: Vec<_> = std::env::args_os()
            .map(|word| word.to_string_lossy().into_owned())
            .collect();
        let targets = work.worker_setup.targets.iter();
        let now = DateTime::<Utc>::from(SystemTime::now());
        let instant = now.to_rfc3339_opts(SecondsFormat::Micros, true);
        Self {
            id: format!("{instant}-{:08x}", rand::random::<u32>()),
            started: now.to_rfc3339_opts(SecondsFormat::Secs, true),
            commits: BTreeMap::new(),
            command: shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default(),
            rtl: targets.clone().map(source).collect(),
            manifests: targets
                .map(|it| (it.name.clone(), it.manifest.clone()))
                .collect(),
        }
    }
}
