//! What a run has done so far, as it is kept in `run.json`. Its size does not grow with the cases.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::folder::{Folder, RECORD_FILE};
use super::pool::json_line;
use super::run_info::RunInfo;
use super::shard::{Finished, Shard};
use super::summary::Summary;
use super::work::{Identity, Work};
use crate::base::error::{Error, IoContext, Result};
use crate::base::yaml::document::VERSION;
use crate::sim::warning::SimulatorWarning;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub(super) version: u32,
    pub identity: Identity,
    /// Results of dotbench 0.1.0 have none.
    #[serde(rename = "occasion")]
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
    #[serde(default)]
    pub simulator_warnings: Vec<SimulatorWarning>,
}

impl Record {
    /// Of a run that has not got as far as its first case.
    pub fn empty(seed: u64) -> Self {
        let (identity, summary) = (
            Identity {
                seed,
                ..Identity::default()
            },
            Summary::default(),
        );
        Self {
            version: VERSION,
            identity,
            run_info: None,
            random: false,
            finished: Vec::new(),
            complete: false,
            seconds: 0.0,
            summary,
            simulator_warnings: Vec::new(),
        }
    }

    /// Goes on from an earlier record, if there is one and it is of this very work.
    pub fn start(work: &Work, shard: Shard, earlier: Option<Self>) -> Result<Self> {
        let identity = work.identity();
        let Some(earlier) = earlier else {
            let (random, finished) = (!work.suites.is_empty(), vec![Finished::none(shard)]);
            let mut simulator_warnings = Vec::new();
            for warning in work
                .worker_setup
                .targets
                .iter()
                .flat_map(|target| &target.warnings)
            {
                if !simulator_warnings.contains(warning) {
                    simulator_warnings.push(warning.clone());
                }
            }
            return Ok(Self {
                identity,
                random,
                finished,
                simulator_warnings,
                ..Self::empty(work.seed)
            });
        };
        let other_shard = (earlier.shard() != shard)
            .then(|| format!("the shard ({} and {shard})", earlier.shard()));
        match earlier.identity.difference(&identity).or(other_shard) {
            None => Ok(earlier),
            Some(what) => Err(Error::invalid(format!(
                "cannot resume: that run and this one differ in {what}\n  \
                 help: put it back as it was, or start afresh without --resume"
            ))),
        }
    }

    pub fn shard(&self) -> Shard {
        if let [only] = &self.finished[..] {
            only.shard
        } else {
            Shard::WHOLE
        }
    }

    pub fn load(folder: &Path) -> Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let path = folder.join(RECORD_FILE);
        let text = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.cannot("read", &path)?,
        };
        let damaged = |error: serde_json::Error| {
            Error::file(
                &path,
                Some(error.line() as u64),
                format!("damaged: {error}"),
            )
        };
        match serde_json::from_slice::<Versioned>(&text)
            .map_err(damaged)?
            .version
        {
            VERSION => serde_json::from_slice(&text).map_err(damaged),
            other => Err(Error::file(
                &path,
                None,
                format!(
                    "this result has version {other}, and this dotbench reads version {VERSION}; \
                     use a newer dotbench"
                ),
            )),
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
        self.complete && self.summary.buckets.is_empty() && self.unchecked().is_none()
    }

    /// Why the run has checked nothing, if that is so. A shard may miss a design.
    pub fn unchecked(&self) -> Option<String> {
        let (rows, checks) = (&self.summary.rows, self.summary.total(|row| row.checks));
        match rows
            .values()
            .find(|row| row.checks == 0)
            .filter(|_| checks == 0 || self.shard() == Shard::WHOLE)
        {
            Some(row) => Some(format!(
                "nothing was checked on `{}` for the {}: no LOAD window was seen, or the \
                 display's state was never known\n  \
                 help: check the manifest's reset, ports and duration; a scenario needs a reset \
                 or bytes",
                row.design,
                row.part.family()
            )),
            None => rows
                .is_empty()
                .then(|| "there was no case to run, so nothing was checked".into()),
        }
    }
}
