//! What a run has done so far, as it is kept in `run.json`. Its size does not grow with the cases.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::folder::{Folder, RECORD_FILE};
use super::history::replays::Replays;
use super::identity::{Identity, require_resumable};
use super::migration;
use super::run_info::RunInfo;
use super::shard::{Finished, Shard};
use super::summary::{Row, Summary};
use super::versioned::{self, Unreadable};
use super::work::Work;
use crate::base::error::{Error, IoContext, Result};
use crate::base::yaml::document::VERSION;
use crate::prove::proof::{Answer, Proof};
use crate::sim::warning::SimulatorWarning;
use crate::workers::pool::json_line;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub(crate) version: u32,
    pub identity: Identity,
    /// A run that was stopped before it had built its designs has none.
    pub run_info: Option<RunInfo>,
    /// It has random cases, and so a goal for coverage.
    pub random: bool,
    /// One shard, or all those of a merged run.
    pub finished: Vec<Finished>,
    /// Its budget is used up, and its failures are saved.
    pub complete: bool,
    /// The time that its cases took.
    pub seconds: f64,
    pub summary: Summary,
    /// Where the simulation may not be the design.
    pub simulator_warnings: Vec<SimulatorWarning>,
    /// Its verdict rests on counts of lines and toggles, which are not saved.
    pub requires_coverage: bool,
    /// What became of a history's open failures. Those that still fail are in `summary` too.
    pub replays: Option<Replays>,
    /// Their counter-examples are in `summary`.
    pub proofs: Vec<Proof>,
    /// It passes only if each of those has proved all.
    pub requires_proof: bool,
}

impl Record {
    /// Of a run that has not got as far as its first case.
    pub fn empty(seed: u64) -> Self {
        Self {
            version: VERSION,
            identity: Identity {
                seed,
                ..Identity::default()
            },
            run_info: None,
            random: false,
            finished: Vec::new(),
            complete: false,
            seconds: 0.0,
            summary: Summary::default(),
            simulator_warnings: Vec::new(),
            requires_coverage: false,
            replays: None,
            proofs: Vec::new(),
            requires_proof: false,
        }
    }

    pub fn start(work: &Work, shard: Shard) -> Self {
        let mut simulator_warnings = Vec::new();
        for warning in work.worker_setup.targets.iter().flat_map(|it| &it.warnings) {
            if !simulator_warnings.contains(warning) {
                simulator_warnings.push(warning.clone());
            }
        }
        Self {
            identity: work.identity.clone(),
            random: !work.suites.is_empty(),
            finished: vec![Finished::none(shard)],
            simulator_warnings,
            summary: Summary::of_omissions(work.omissions.clone()),
            ..Self::empty(0)
        }
    }

    /// Refuses to resume it as another shard.
    pub fn require_shard(&self, shard: Shard) -> Result<()> {
        let own = self.shard();
        require_resumable((own != shard).then(|| format!("the shard ({own} and {shard})")))
    }

    pub fn shard(&self) -> Shard {
        if let [only] = &self.finished[..] {
            only.shard
        } else {
            Shard::WHOLE
        }
    }

    pub fn load(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(RECORD_FILE);
        let text = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.cannot("read", &path)?,
        };
        versioned::parse(&text, &path, "result", migration::record)
            .map(Some)
            .map_err(Unreadable::into_error)
    }

    /// The same, to be resumed or merged.
    pub fn load_to_go_on(folder: &Path) -> Result<Option<Self>> {
        match Self::load(folder)? {
            Some(record) if record.requires_coverage => Err(Error::file(
                folder,
                None,
                "a run with --require-coverage cannot be resumed or merged, as its counts are not \
                 saved; run it again",
            )),
            record => Ok(record),
        }
    }

    /// Whether this folder has the results of `dotbench run`, which cannot be resumed.
    pub fn is_replay_in(folder: &Path) -> bool {
        Self::load(folder).is_ok_and(|found| found.is_some_and(|record| !record.random))
    }

    pub fn save(&self, folder: &Folder) -> Result<()> {
        folder.write(RECORD_FILE, &json_line(self)?)
    }

    /// An incomplete run is never a pass, and nor is one that has checked nothing.
    pub fn passed(&self) -> bool {
        let has_no_failure = self.summary.buckets.is_empty() && self.unchecked().is_none();
        self.complete && has_no_failure && !self.lacks_proof()
    }

    pub fn lacks_proof(&self) -> bool {
        let worst = self.proofs.iter().map(Proof::answer).max();
        self.requires_proof && worst != Some(Answer::Proved)
    }

    /// Why the run cannot pass even with no failure: it has checked nothing, or has had trouble that
    /// may be the design's. A shard may miss a design.
    pub fn unchecked(&self) -> Option<String> {
        if let Some((_, trouble)) = &self.summary.unexplained {
            return Some(format!(
                "{trouble}, and the same case then ran to its end, so dotbench cannot tell whether \
                 the design or the machine is at fault\n  \
                 help: look for what the design takes from outside, such as a file or `$system`, \
                 and run it again"
            ));
        }
        let (rows, checks) = (&self.summary.rows, self.summary.total(|row| row.checks));
        // Another shard may have had a host's only case, and have left this one the further checks.
        let is_needless = |row: &Row| self.shard() != Shard::WHOLE && row.why_no_more.is_some();
        let has_only_shares = |row: &Row| self.shard() != Shard::WHOLE && row.bytes > 0;
        let is_idle = |row: &&Row| row.checks == 0 && !is_needless(row) && !has_only_shares(row);
        let idle = rows.values().find(is_idle);
        match idle.filter(|_| checks == 0 || self.shard() == Shard::WHOLE) {
            Some(row) => Some(format!(
                "nothing was checked on `{}` for the {}: no LOAD window was seen, or the \
                 display's state was never known\n  \
                 help: check the manifest's reset, ports and duration (a host with none has 2 s to \
                 start); a scenario needs a reset or bytes",
                row.design,
                row.part.family()
            )),
            None => (rows.is_empty() && self.proofs.is_empty())
                .then(|| "there was no case to run, so nothing was checked".into()),
        }
    }
}
