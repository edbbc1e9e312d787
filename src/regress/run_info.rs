//! When a run began, what was asked of it, and whose RTL it had.

use std::collections::BTreeSet;
use std::time::SystemTime;

use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize};

use super::work::Work;
use crate::dut::assets::Assets;
use crate::dut::target::Target;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunInfo {
    /// In RFC 3339.
    pub started: String,
    pub command: String,
    /// The manifests, and where the project's own designs came from.
    pub rtl: BTreeSet<String>,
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
        Self {
            started: DateTime::<Utc>::from(SystemTime::now())
                .to_rfc3339_opts(SecondsFormat::Secs, true),
            command: shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default(),
            rtl: work.worker_setup.targets.iter().map(source).collect(),
        }
    }
}
