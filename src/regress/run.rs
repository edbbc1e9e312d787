//! Runs a shard's cases, and keeps its record up to date.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::failures::save_failures;
use super::folder::Folder;
use super::omissions::Omissions;
use super::progress::Progress;
use super::record::Record;
use super::shard::Shard;
use super::shares::BREAKS_DOWN;
use super::stopwatch::Stopwatch;
use super::summary::{Row, Summary};
use super::work::{Budget, Case, Sample, Work};
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::base::threads::{locked, on_threads};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::cases::case_limit;
use crate::env::roles::agent::CaseLimit;
use crate::env::wave::request::WaveRequest;
use crate::workers::pool::{Worker, WorkerOptions};
use crate::workers::worker::Job;

/// How often the record is written. A kill loses no more than this, and a resumed run does it
/// again.
const CHECKPOINT: Duration = Duration::from_millis(250);
/// A run by time ends early once this many cases have failed.
const ENOUGH_FAILURES: u64 = 10_000;
/// After a case this quick, a worker gets its next ones in advance. Slow ones are handed out one by
/// one.
const QUICK: Duration = Duration::from_millis(20);
const MAX_IN_FLIGHT: usize = 3;

struct Run<'a, Turns> {
    work: &'a Work,
    shard: Shard,
    waveform: Option<&'a WaveRequest>,
    progress: &'a dyn Progress,
    /// For each target, whether its first random case fails.
    fails_at_once: Vec<OnceLock<bool>>,
    /// For each target, a stop in its probe that no case has been charged with yet.
    stops_in_probes: Mutex<Vec<Option<Finding>>>,
    stopwatch: Stopwatch,
    /// No more cases are started once this many have failed.
    max_failures: u64,
    turns: Mutex<Turns>,
    record: Mutex<&'a mut Record>,
    abandoned: AtomicBool,
}

/// Runs what is left of a record's cases, saves their failures, and keeps the record in `folder`.
/// An interruption leaves it incomplete, and is not an error.
pub fn run_in(
    folder: &Folder,
    work: &Work,
    record: &mut Record,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<()> {
    if !record.complete {
        record.save(folder)?;
        run_cases(work, record, Some(folder), None, workers, progress)?;
        record.save(folder)?;
        save_failures(work, record, folder, workers, progress)?;
    }
    Ok(())
}

/// `waveform` gets the first case's, which must be a scenario.
pub fn run_cases(
    work: &Work,
    record: &mut Record,
    folder: Option<&Folder>,
    waveform: Option<&WaveRequest>,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<()> {
    let shard = record.shard();
    let total = work.total().map(|total| shard.turns(total));
    let stops = work.worker_setup.targets.iter().map(|target| {
        let failure = target.probe_failure.clone();
        failure.filter(|finding| finding.rule == Rule::DesignStopped)
    });
    let open = record.finished[0].clone().open();
    let run = Run {
        work,
        shard,
        waveform,
        progress,
        fails_at_once: work.goals.iter().map(|_| OnceLock::new()).collect(),
        stops_in_probes: Mutex::new(stops.collect()),
        stopwatch: Stopwatch::starting_at(record.seconds),
        max_failures: match work.budget {
            _ if workers.on_failure.stop => 1,
            Budget::Duration(_) => ENOUGH_FAILURES,
            Budget::Cases(_) => u64::MAX,
        },
        turns: Mutex::new(open.take_while(|&turn| total.is_none_or(|total| turn < total))),
        record: Mutex::new(record),
        abandoned: AtomicBool::new(false),
    };
    let abandon = |_: &Error| run.abandoned.store(true, Ordering::Relaxed);
    let (sender, ended) = mpsc::channel();
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            sender.send(on_threads(workers.jobs, || {
                run.serve(workers).inspect_err(abandon)
            }))
        });
        let mut written = 0;
        loop {
            match ended.recv_timeout(CHECKPOINT) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => unreachable!("the sender outlives this"),
                Err(RecvTimeoutError::Timeout) => {}
            }
            run.stopwatch.seconds();
            let record = Record::clone(&locked(&run.record));
            let done = record.summary.total(|row| row.cases + row.skipped);
            progress.status(done, total, record.summary.total(|row| row.failed));
            if let Some(folder) = folder.filter(|_| std::mem::replace(&mut written, done) != done) {
                record.save(folder).inspect_err(abandon)?;
            }
        }
    });
    let failed = locked(&run.record).summary.total(|row| row.failed);
    if matches!(work.budget, Budget::Duration(_)) && failed >= ENOUGH_FAILURES {
        progress.note(&format!(
            "the run ends early, because {ENOUGH_FAILURES} cases have failed"
        ));
    }
    interrupt::allow(result).map(drop)
}

/// The limit on a target's random cases, if this case is past it.
fn limit_reached(case: Case<'_>, target: &Target) -> Option<CaseLimit> {
    let Case::Random { round, .. } = case else {
        return None;
    };
    case_limit(target).filter(|limit| round >= limit.cases)
}

impl<Turns: Iterator<Item = u64>> Run<'_, Turns> {
    fn next_turn(&self) -> Option<u64> {
        let turn = locked(&self.turns)
            .next()
            .filter(|_| !self.abandoned.load(Ordering::Relaxed))?;
        if locked(&self.record).summary.total(|row| row.failed) >= self.max_failures {
            return None;
        }
        let Budget::Duration(time) = self.work.budget else {
            return Some(turn);
        };
        let is_owed = self.shard.case(turn) < self.work.owed();
        (is_owed || self.stopwatch.seconds() * 1e9 < time.as_ns()).then_some(turn)
    }

    /// Each hang costs the watchdog's whole timeout, so a design that hangs often gets no more
    /// cases.
    fn hangs_often(&self, key: &str) -> bool {
        let record = locked(&self.record);
        let row = record.summary.rows.get(key);
        row.is_some_and(|row| row.hung >= 2 && 10 * row.hung > row.cases)
    }

    /// Whether a target's first case fails. A shard that does not have that case runs it too, so that
    /// all shards agree.
    fn fails_at_once(&self, first: Case<'_>, workers: WorkerOptions) -> Result<bool> {
        let known = &self.fails_at_once[first.target()];
        if let Some(&fails) = known.get() {
            return Ok(fails);
        }
        let job = self.job(u64::MAX, first);
        let outcome = Worker::new(&self.work.worker_setup, workers.watchdog)?.run(&job)?;
        Ok(*known.get_or_init(|| outcome.failure.is_some()))
    }

    /// What stands in a case's place if it is left out, so that a failure is reported sooner. A design
    /// that fails its first random case gets no further check, and a share ends with its first case
    /// if that fails.
    fn left_out(&self, case: Case<'_>, workers: WorkerOptions) -> Result<Option<Summary>> {
        let Some((check, suite)) = case.check() else {
            return Ok(None);
        };
        if self.fails_at_once(self.work.random_case(suite, 0), workers)? {
            let mut omissions = Omissions::default();
            let design = &self.work.worker_setup.targets[case.target()].name;
            omissions.add(
                format!("{check} on {design}"),
                "it fails its first random case",
            );
            return Ok(Some(Summary::of_omissions(omissions)));
        }
        let Case::Sampled(sample @ Sample { index: 1.., .. }) = case else {
            return Ok(None);
        };
        let mut samples = self.work.samples.iter();
        let first = samples
            .find(|it| it.target == sample.target)
            .unwrap_or(sample);
        Ok(self
            .fails_at_once(Case::Sampled(first), workers)?
            .then(Summary::default))
    }

    fn serve(&self, workers: WorkerOptions) -> Result<()> {
        let mut worker = Worker::new(&self.work.worker_setup, workers.watchdog)?;
        let (mut in_flight, mut depth, mut skipped_in_a_row) = (VecDeque::new(), 1, 0);
        loop {
            // With only designs left that hang or need no more cases, a run by time would spin.
            while in_flight.len() < depth
                && (self.work.total().is_some() || skipped_in_a_row < 1000)
                && let Some(turn) = self.next_turn()
            {
                interrupt::check()?;
                let number = self.shard.case(turn);
                let case = self.work.case(number);
                let target = &self.work.worker_setup.targets[case.target()];
                if let Some(summary) = self.left_out(case, workers)? {
                    self.finish(turn, summary);
                } else if let Some(limit) = limit_reached(case, target) {
                    skipped_in_a_row += 1;
                    self.finish(turn, Summary::of_needless_case(target, limit.reason));
                } else if self.hangs_often(&Row::key(target)) {
                    skipped_in_a_row += 1;
                    self.finish(turn, Summary::of_skipped_case(target));
                } else {
                    skipped_in_a_row = 0;
                    worker.push(&self.job(number, case))?;
                    in_flight.push_back((turn, case));
                    // Such a case may be long, and another worker may be free for the next.
                    if case.check().is_some() {
                        break;
                    }
                }
            }
            let Some((turn, case)) = in_flight.pop_front() else {
                return Ok(());
            };
            let (start, mut outcome) = (Instant::now(), worker.next_outcome()?);
            if !outcome.waveform.is_whole() {
                self.progress.note(&outcome.waveform.to_string());
            }
            let wanted_from = self
                .waveform
                .filter(|_| self.shard.case(turn) == 0)
                .map(|it| it.from);
            if let Some(from) = wanted_from.filter(|&from| from > outcome.end) {
                self.progress.note(&format!(
                    "the waveform is empty: the case ends at {}, before {from}",
                    outcome.end
                ));
            }
            let took = start.elapsed();
            depth = if took < QUICK && case.check().is_none() {
                (depth + 1).min(MAX_IN_FLIGHT)
            } else {
                1
            };
            let at = case.target();
            let target = &self.work.worker_setup.targets[at];
            if outcome.failure.is_none() {
                outcome.failure = locked(&self.stops_in_probes)[at].take();
            }
            if let Some(trouble) = &outcome.trouble {
                let message = &trouble.message;
                self.progress
                    .note(&format!("a case on {target} was tried again: {message}"));
            }
            if let Case::Random { index: 0, .. } | Case::Sampled(Sample { index: 0, .. }) = case {
                self.fails_at_once[at].get_or_init(|| outcome.failure.is_some());
            }
            if target.is_share && target.may_break_down() && outcome.has_broken_down() {
                let mut omissions = Omissions::default();
                omissions.add(
                    format!("{} on {}", OptionalCheck::FourStates, target.name),
                    BREAKS_DOWN,
                );
                self.finish(turn, Summary::of_omissions(omissions));
                continue;
            }
            let (number, goal) = (self.shard.case(turn), &self.work.goals[at]);
            let summary =
                Summary::of_case((number, case), target, goal, outcome, took.as_secs_f64());
            self.finish(turn, summary);
        }
    }

    fn finish(&self, turn: u64, summary: Summary) {
        let mut record = locked(&self.record);
        record.summary.add(summary);
        record.finished[0].insert(turn);
        record.seconds = self.stopwatch.seconds();
    }

    fn job(&self, number: u64, case: Case<'_>) -> Job {
        match case {
            Case::Random {
                target,
                seed,
                index,
                ..
            } => Job::Random {
                target,
                seed,
                index,
            },
            Case::Sampled(_) | Case::Swept(_) => Job::Given {
                target: case.target(),
                scenario: self.work.scenario(case).into(),
                waveform: None,
            },
            Case::Directed(directed) => Job::Given {
                target: directed.target,
                scenario: directed.scenario.clone().into(),
                waveform: self.waveform.filter(|_| number == 0).cloned(),
            },
        }
    }
}
