//! Turns each kind of failure into a small scenario and its waveform.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use super::advice::{advise, handover_advice, passing_handover, reset_advice};
use super::folder::Folder;
use super::progress::Progress;
use super::record::Record;
use super::shrink::{Try, shrink};
use super::summary::{Bucket, SavedFailure, Summary};
use super::work::{Case, Sample, Work};
use crate::base::error::{IoContext, Result};
use crate::base::threads::{locked, on_threads};
use crate::base::units::Time;
use crate::base::yaml::document::to_yaml;
use crate::base::{interrupt, paths};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::target::Setup;
use crate::env::cases::check_steps;
use crate::env::outcome::Outcome;
use crate::env::wave::request::WaveRequest;
use crate::env::wave::viewer;
use crate::scenario::file::Scenario;
use crate::sim::registry::Simulator;
use crate::workers::pool::{Worker, WorkerOptions};
use crate::workers::worker::Job;

const SHRINK_TIME_LIMIT: Duration = Duration::from_secs(60);
/// A try at shrinking that takes more clocks than this is a slow one.
const LONG_TRY_CLOCKS: u64 = 1 << 21;
pub(super) const FAILURES: &str = "failures";

/// The last step of a run: saves each bucket's case, and then the record. After an interruption
/// the cases are saved as they are. The record stays incomplete then, and if a failure has stopped
/// the run short.
pub fn save_failures(
    work: &Work,
    record: &mut Record,
    folder: &Folder,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<()> {
    // A scenario that was asked for by name is wanted whole.
    let may_shrink = !work.suites.is_empty();
    save_buckets(
        work,
        &mut record.summary,
        may_shrink,
        folder,
        workers,
        progress,
    )?;
    let total = work.total().map(|total| record.shard().turns(total));
    let has_stopped_short = workers.on_failure.stop
        && !record.summary.buckets.is_empty()
        && total.is_none_or(|total| record.finished[0].first_open < total);
    record.complete = !interrupt::requested() && !has_stopped_short;
    record.save(folder)
}

/// Saves the case of each bucket that has none yet.
pub fn save_buckets(
    work: &Work,
    summary: &mut Summary,
    may_shrink: bool,
    folder: &Folder,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<()> {
    let may_shrink = may_shrink && !workers.on_failure.skip_shrinking;
    let is_due = |(_, bucket): &(_, &mut Bucket)| {
        bucket.saved.as_ref().is_none_or(|saved| saved.interrupted)
    };
    let folder = &folder.path;
    let queue = Mutex::new(summary.buckets.iter_mut().filter(is_due));
    on_threads(workers.jobs, || {
        let mut worker = Worker::new(&work.worker_setup, workers.watchdog)?;
        loop {
            let Some((signature, bucket)) = locked(&queue).next() else {
                return Ok(());
            };
            progress.shrinking(signature);
            save(signature, bucket, work, may_shrink, &mut worker, folder)?;
        }
    })
}

/// Takes a name in the folder that no earlier failure has.
pub fn reserve_stem(folder: &Path, signature: &str) -> Result<PathBuf> {
    fs::create_dir_all(folder.join(FAILURES)).cannot("write in", folder)?;
    for number in 1.. {
        let stem = Path::new(FAILURES).join(paths::numbered(&paths::file_stem(signature), number));
        let path = folder.join(&stem).with_extension("yaml");
        match fs::File::create_new(&path) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => {}
            made => return made.cannot("write", &path).map(|_| stem),
        }
    }
    unreachable!("the numbers do not run out")
}

fn save(
    signature: &str,
    bucket: &mut Bucket,
    work: &Work,
    may_shrink: bool,
    worker: &mut Worker,
    folder: &Path,
) -> Result<()> {
    let (case, rule) = (work.case(bucket.case), bucket.finding.rule);
    let target = &work.worker_setup.targets[case.target()];
    let mut scenario = work.scenario(case);
    // A design gets its further checks only once it has passed a case with the manifest as it is.
    let handover = if case.check().is_some() || target.is_share {
        Ok(None)
    } else {
        passing_handover(worker, case.target(), target, &scenario, rule)
    };
    let handover = interrupt::allow(handover)?.flatten();
    let mut run = |scenario: &Scenario, waveform| {
        worker.run(&Job::Given {
            target: case.target(),
            scenario: scenario.clone().into(),
            waveform,
        })
    };
    // An interrupted attempt has left the finding of a smaller scenario than this one.
    if bucket.saved.is_some()
        && let Some(whole) = interrupt::allow(run(&scenario, None))?
        && let Some(finding) = whole.failure.filter(|finding| finding.rule == rule)
    {
        (bucket.finding, bucket.output) = (finding, whole.output);
    }
    let mut last_failure = (
        bucket.fingerprint.clone(),
        bucket.finding.clone(),
        bucket.output.clone(),
    );
    // Every pin may be X at power-up, so a shorter case can have an unknown level of its own.
    let first_message = bucket.finding.message.clone();
    let is_same_failure = |finding: &Finding| {
        finding.rule == rule && (rule != Rule::UnknownLevel || finding.message == first_message)
    };
    let mut shrink_limit_reached = false;
    // Each try on a design that hangs would cost the watchdog's whole timeout, and an `expect`
    // step and a lack of bytes go on failing whatever is taken out.
    if may_shrink && !matches!(rule, Rule::Hang | Rule::Expectation | Rule::NoByte) {
        let main_clock = target.wiring.clocks.first();
        let long_try = main_clock.map_or(Time::MAX, |it| it.frequency.cycles(LONG_TRY_CLOCKS));
        (scenario, shrink_limit_reached) = shrink(scenario, SHRINK_TIME_LIMIT, |trial| {
            if interrupt::requested() || check_steps(target, &trial.steps).is_err() {
                return Try::Passed;
            }
            let Ok(outcome) = run(trial, None) else {
                return Try::Passed;
            };
            let fingerprint = outcome.fingerprint();
            match outcome.failure.filter(is_same_failure) {
                Some(finding) => {
                    last_failure = (fingerprint, finding, outcome.output);
                    Try::Failed
                }
                None if outcome.end > long_try => Try::PassedSlowly,
                None => Try::Passed,
            }
        });
    }

    let stem = bucket
        .saved
        .take()
        .map_or_else(|| reserve_stem(folder, signature), |saved| Ok(saved.stem))?;
    let waveform = WaveRequest::whole(&folder.join(&stem).with_extension("vcd"))?;
    let rerun = interrupt::allow(run(&scenario, Some(waveform.clone())))?;
    let fingerprint;
    (fingerprint, bucket.finding, bucket.output) = last_failure;
    let advice = match handover {
        Some(handover) => Some(handover_advice(handover, target.handover)),
        None if rule == Rule::Hang || target.is_share => None,
        None => interrupt::allow(reset_advice(worker, case.target(), target, &scenario))?.flatten(),
    };
    if let Some(advice) = advice {
        advise(&mut bucket.finding, advice);
    }
    let rerun_differs = rerun
        .as_ref()
        .filter(|rerun| rerun.fingerprint() != fingerprint)
        .map(|rerun| describe_rerun(rerun, &bucket.finding));
    let rerun = rerun.unwrap_or_default();
    // A case that crashed or hung may have no waveform, or only its beginning.
    let shown = bucket
        .finding
        .first
        .min(rerun.waveform.end().unwrap_or(Time::MAX));
    let _ = viewer::write(&waveform.path, target, shown);
    let origin = match case {
        Case::Directed(directed) => directed.name.clone(),
        Case::Swept(swept) => format!("the sweep {}", swept.name),
        Case::Sampled(&Sample { index, .. }) | Case::Random { index, .. } => {
            format!("random case {index}")
        }
    };
    let scenario = Scenario {
        bench: Some(target.role),
        dut: target.manifest.clone(),
        simulator: if rerun.needs_netlist {
            vec![Simulator::Netlist]
        } else {
            target.notable_simulators()
        },
        part: target.part,
        setup: Setup {
            peak_inverted: (target.polarity())
                .filter(|_| target.part.family().is_peak_in_doubt())
                .or(target.setup.peak_inverted),
            ..target.setup.clone()
        },
        ..scenario
    };
    bucket.saved = Some(SavedFailure {
        origin,
        scenario,
        stem,
        pins: rerun.pins,
        leds: rerun.leds,
        interrupted: interrupt::requested(),
        shrink_limit_reached,
        rerun_differs,
        waveform: rerun.waveform,
    });
    write_scenario(bucket, folder)
}

/// What a rerun did, when that was not what the run with this finding had done.
fn describe_rerun(rerun: &Outcome, finding: &Finding) -> String {
    match &rerun.failure {
        None => "passed".into(),
        Some(other) if (other.rule, other.first) == (finding.rule, finding.first) => {
            "failed alike, but with other traffic on the pins".into()
        }
        Some(other) => format!("failed with `{}` at {}", other.rule, other.first),
    }
}

/// Writes a saved bucket's scenario, under a comment that says how it fails.
pub fn write_scenario(bucket: &Bucket, folder: &Path) -> Result<()> {
    let Some(SavedFailure { scenario, stem, .. }) = &bucket.saved else {
        return Ok(());
    };
    let manifest = scenario.dut.as_ref();
    let dut = manifest.map(|manifest| paths::relative(manifest, &folder.join(FAILURES)));
    let is_in_line = |c: &char| {
        !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
    };
    let finding = bucket.finding.to_string();
    let headline: String = finding.chars().take_while(is_in_line).collect();
    let path = folder.join(stem).with_extension("yaml");
    let yaml = to_yaml(&Scenario {
        dut,
        ..scenario.clone()
    });
    fs::write(&path, format!("# {headline}\n{yaml}")).cannot("write", &path)
}
