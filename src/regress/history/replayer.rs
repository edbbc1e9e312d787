//! Runs the scenario of each open failure again, ahead of a run's own cases.

use super::lives::open_after;
use super::night::{Failure, Night};
use super::replays::{Replay, Replays};
use super::store::History;
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::base::yaml::document::Document;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::manifest_file::ManifestFile;
use crate::dut::target::Target;
use crate::env::cases::check_steps;
use crate::regress::failures::save_buckets;
use crate::regress::folder::Folder;
use crate::regress::progress::Progress;
use crate::regress::record::Record;
use crate::regress::run::run_cases;
use crate::regress::shard::Shard;
use crate::regress::summary::{Row, Summary};
use crate::regress::work::Work;
use crate::scenario::file::Scenario;
use crate::sim::registry::Builders;
use crate::workers::pool::{WorkerOptions, probed};

/// What a replay needs of the run that it is part of.
pub struct Replayer<'a> {
    pub work: &'a Work,
    pub assets: &'a Assets,
    pub folder: &'a Folder,
    pub workers: WorkerOptions,
    pub progress: &'a dyn Progress,
}

impl Replayer<'_> {
    /// Replays what a history has left open, and adds the failures to the record. It is done
    /// once for a run: in its first shard, and not again when it is resumed.
    pub fn replay_into(&self, record: &mut Record, history: &History) -> Result<()> {
        if record.replays.is_some() || record.complete || record.shard().index > 1 {
            return Ok(());
        }
        let (builders, mut replays) = (Builders::default(), Replays::default());
        for (signature, open) in open_after(&history.nights) {
            for (key, failure) in open.failures {
                let result = match self.work_of(failure, open.since, &builders) {
                    Ok(work) => self.replay(signature, &work, &mut replays.failures)?,
                    Err(error) => Replay::Undecided(error.to_string()),
                };
                // An interrupted replay has no failure, and must not pass for a fix.
                interrupt::check()?;
                replays.results.insert(key.to_owned(), result);
            }
        }
        record.summary.add(replays.failures.clone());
        record.replays = Some(replays);
        Ok(())
    }

    /// The failure's scenario on this run's design, which may since have moved.
    fn work_of(&self, failure: &Failure, since: &Night, builders: &Builders) -> Result<Work> {
        let bench = self.bench_of(failure)?;
        let file = Document {
            path: "its scenario".into(),
            text: failure.scenario.clone(),
        };
        let mut scenario: Scenario = file.parse("scenario")?;
        let mut name = format!("the scenario that has failed since {}", since.started);
        // What a plan's scenario expects may have been corrected.
        if let Some(planned) = &failure.expecting_file {
            name = planned.clone();
            scenario.steps = self.planned_scenario(planned, failure)?.steps.clone();
        }
        let target = self.build(bench, &scenario, builders)?;
        check_steps(&target, &scenario.steps).map_err(|bad| bad.error_in(&file, &[]))?;
        Ok(self.work.with_only(target, name, scenario))
    }

    /// This run's target for the failure's design and family.
    fn bench_of(&self, failure: &Failure) -> Result<&Target> {
        let mut targets = self.work.worker_setup.targets.iter();
        targets
            .find(|target| Row::key(target) == failure.bench)
            .ok_or_else(|| Error::invalid(format!("this run has no bench `{}`", failure.bench)))
    }

    /// The scenario that this run has from the file of that name, on the failure's bench.
    fn planned_scenario(&self, name: &str, failure: &Failure) -> Result<&Scenario> {
        let targets = &self.work.worker_setup.targets;
        let mut cases = self.work.directed.iter();
        cases
            .find(|case| case.name == name && Row::key(&targets[case.target]) == failure.bench)
            .map(|case| &case.scenario)
            .ok_or_else(|| Error::invalid(format!("this run has no scenario `{name}`")))
    }

    /// Builds the bench's design with the scenario's own part, set-up and simulators.
    fn build(&self, bench: &Target, scenario: &Scenario, builders: &Builders) -> Result<Target> {
        let dut = match &bench.manifest {
            Some(path) => ManifestFile::read(path)?,
            None => self.assets.dut(bench.role)?,
        };
        let request = BuildRequest::new(dut, scenario.part, scenario.setup.clone());
        let request = request.for_saved_failure().on(&scenario.simulator);
        let announce = || self.progress.building(&request.to_string());
        let target = request.build(builders, self.assets, &announce)?;
        Ok(Target {
            name: bench.name.clone(),
            ..probed(target, self.workers.watchdog)?
        })
    }

    fn replay(&self, signature: &str, work: &Work, failures: &mut Summary) -> Result<Replay> {
        let Self {
            folder, progress, ..
        } = *self;
        let workers = WorkerOptions {
            jobs: 1,
            ..self.workers
        };
        let mut record = Record::start(work, Shard::WHOLE);
        run_cases(work, &mut record, None, None, workers, progress)?;
        save_buckets(work, &mut record.summary, false, folder, workers, progress)?;
        let result = match record.summary.buckets.keys().next() {
            None if record.unchecked().is_some() => Replay::Unchecked,
            None => Replay::Passed,
            Some(found) if found == signature => Replay::Failed,
            Some(other) => Replay::Undecided(format!("its scenario now fails first as {other}")),
        };
        failures.add(record.summary.into_failures());
        Ok(result)
    }
}
