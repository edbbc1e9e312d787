//! The last part of a run that proves its controllers. A counter-example becomes a failure of the run,
//! once a simulation has confirmed it.

use std::sync::Once;
use std::time::Duration;

use super::failures::save_buckets;
use super::folder::Folder;
use super::progress::Progress;
use super::record::Record;
use super::run::run_cases;
use super::schedule::Schedule;
use super::shard::Shard;
use super::summary::{Bucket, Row, Summary};
use super::work::Work;
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::display::rules::rule::Rule;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::target::Target;
use crate::prove::counter_example::CounterExample;
use crate::prove::engine;
use crate::prove::proof::Proof;
use crate::prove::search::{self, Client};
use crate::scenario::file::Scenario;
use crate::sim::registry::{Builders, Simulator};
use crate::workers::pool::{Worker, WorkerOptions};
use crate::workers::worker::Job;

/// A counter-example may rest on a power-up value, or on the garbage on an idle input, which a
/// scenario leaves to its seed.
const SEEDS: u32 = 16;

/// The set-ups that are to be proved, each with the number of its target.
pub struct Candidates(Vec<(usize, BuildRequest)>);

impl Candidates {
    /// Those of the schedule's set-ups that are wanted. ABC must be there if there is any.
    pub fn of(schedule: &Schedule, is_wanted: impl Fn(&BuildRequest) -> bool) -> Result<Self> {
        let setups = schedule
            .setups()
            .into_iter()
            .map(|(_, at)| (at, schedule.requests[at].clone()));
        let wanted = Vec::from_iter(setups.filter(|(_, request)| is_wanted(request)));
        if !wanted.is_empty() {
            engine::require_abc()?;
        }
        Ok(Self(wanted))
    }
}

/// What a proof needs of the run that it is part of.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub work: &'a Work,
    pub assets: &'a Assets,
    pub folder: &'a Folder,
    pub workers: WorkerOptions,
    pub progress: &'a dyn Progress,
    /// For each set-up.
    pub time: Duration,
}

impl Prover<'_> {
    /// It is done once for a run: in its first shard, and after all its cases. An interruption leaves
    /// the record incomplete, and is not an error.
    pub fn prove_into(&self, record: &mut Record, candidates: &Candidates) -> Result<()> {
        if !record.complete || record.shard().index > 1 {
            return Ok(());
        }
        for (at, request) in candidates.0.iter().skip(record.proofs.len()) {
            record.complete = false;
            let proof = interrupt::allow(self.prove(request, *at, &mut record.summary))?;
            record.proofs.extend(proof);
            if interrupt::requested() {
                return Ok(());
            }
            record.complete = true;
            record.save(self.folder)?;
        }
        Ok(())
    }

    fn prove(&self, request: &BuildRequest, at: usize, summary: &mut Summary) -> Result<Proof> {
        let target = &self.work.worker_setup.targets[at];
        if let Some((_, why)) = request.dut.manifest.why_no_proof() {
            return Ok(Proof::refused(target.to_string(), why));
        }
        let mut client = Confirmer {
            prover: *self,
            request,
            target,
            summary,
        };
        search::prove(request, target, self.assets, self.time, &mut client)
    }
}

struct Confirmer<'a> {
    prover: Prover<'a>,
    request: &'a BuildRequest,
    target: &'a Target,
    summary: &'a mut Summary,
}

impl Confirmer<'_> {
    /// Says whether the scenario fails there on some seed. A new kind of failure is added to the run.
    fn fails_on(&mut self, target: Target, mut scenario: Scenario) -> Result<bool> {
        let Prover {
            work,
            folder,
            workers,
            progress,
            ..
        } = self.prover;
        let (mut worker, mut rule) = (Worker::for_target(&target, workers.watchdog)?, None);
        while rule.is_none() && scenario.seed < SEEDS {
            scenario.seed += 1;
            let job = Job::Given {
                target: 0,
                scenario: scenario.clone().into(),
                waveform: None,
            };
            rule = worker.run(&job)?.failure.map(|finding| finding.rule);
        }
        if rule.is_some_and(|rule| !self.broken_rules().contains(&rule)) {
            let work = work.with_only(target, "a counter-example".into(), scenario);
            let (mut record, workers) = (
                Record::start(&work, Shard::WHOLE),
                WorkerOptions { jobs: 1, ..workers },
            );
            run_cases(&work, &mut record, None, None, workers, progress)?;
            save_buckets(&work, &mut record.summary, true, folder, workers, progress)?;
            self.summary.add(record.summary.into_failures());
        }
        Ok(rule.is_some())
    }
}

impl Client for Confirmer<'_> {
    fn time_after_a_fault(&self) -> Duration {
        Duration::from_secs(if self.prover.workers.on_failure.stop {
            0
        } else {
            10
        })
    }

    fn broken_rules(&self) -> Vec<Rule> {
        let (key, on) = (Row::key(self.target), self.target.to_string());
        // A bucket does not say which of a design's set-ups have failed, beyond the one that it shows.
        let is_own =
            |bucket: &&Bucket| bucket.rows.contains(&key) && bucket.target.starts_with(&on);
        let buckets = self.summary.buckets.values().filter(is_own);
        buckets.map(|bucket| bucket.finding.rule).collect()
    }

    /// The source is tried first, and then the netlist from the very power-up of the proof.
    fn confirm(&mut self, CounterExample { steps, power_up }: CounterExample) -> Result<bool> {
        let scenario = Scenario::new(self.target.part, steps);
        if self.fails_on(self.target.clone(), scenario.clone())? {
            return Ok(true);
        }
        let mut request = self.request.clone().on(&[Simulator::Netlist]);
        request.setup.power_up = power_up;
        let once = Once::new();
        let announce = || once.call_once(|| self.prover.progress.building(&request.to_string()));
        let netlist = match request.build(&Builders::default(), self.prover.assets, &announce) {
            Err(Error::Tool(_)) => return Ok(false),
            built => built?,
        };
        let netlist = Target {
            name: self.target.name.clone(),
            pace: self.target.pace,
            ..netlist
        };
        self.fails_on(netlist, scenario)
    }

    fn progress(&self, decided: usize, total: usize) {
        self.prover
            .progress
            .proving(&self.target.to_string(), decided, total);
    }
}
