//! Builds a schedule's designs, several at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Once, OnceLock};

use super::identity::{Identity, require_resumable};
use super::omissions::Omissions;
use super::progress::Progress;
use super::samples::add_shares;
use super::schedule::{Schedule, ScheduledScenario};
use super::shares::{self, Checked, Share, add_checks};
use super::summary::Row;
use super::sweeps::sweep_cases;
use super::work::{Budget, Directed, Work};
use crate::base::error::{Error, Result};
use crate::base::hash::hash_of;
use crate::base::paths;
use crate::base::threads::on_threads;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::cases::{check_steps, coverage_goal};
use crate::env::coverage::points::Coverage;
use crate::scenario::file::ScenarioFile;
use crate::sim::registry::{Builders, Simulator};
use crate::sim::warning::SimulatorWarning;
use crate::workers::pool::{WorkerOptions, json_line, probed};
use crate::workers::worker::WorkerSetup;

/// Builds all that a schedule needs, and numbers its cases. If `resumed` is the identity of a run
/// that is to go on, another is refused before anything is built.
pub fn prepare(
    schedule: Schedule,
    assets: &Assets,
    seed: u64,
    resumed: Option<&Identity>,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<Work> {
    let builders = Builders::default();
    let tools = tools_of(&schedule, &builders)?;
    let identity = || identity_of(&schedule, seed, tools.clone(), &builders, assets);
    if let Some(earlier) = resumed {
        require_resumable(earlier.difference(&identity()?))?;
    }
    let built = build_all(&schedule, &builders, assets, workers, progress)?;
    let (mut targets, shares): (Vec<_>, Vec<_>) =
        built.into_iter().map(|it| (it.main, it.shares)).unzip();
    make_names_unique(&mut targets);
    note_assumptions(&targets, progress);
    let mut omissions = Omissions::default();
    note_left_out_source(&targets, &mut omissions);
    let mut directed = runnable(&schedule, &targets, assets, &mut omissions, progress)?;
    require_all_reached(&schedule, &targets, &directed)?;
    let identity = resumed.cloned().map_or_else(identity, Ok)?;

    let mut firsts = schedule.suites.iter().map(|it| &targets[it.targets[0]]);
    let is_slow = firsts.any(Target::is_on_slow_simulator);
    let budget = schedule
        .slow_budget
        .filter(|_| is_slow)
        .unwrap_or(schedule.budget);
    let mut goals = Vec::from_iter(targets.iter().map(coverage_goal));
    let sweeps = sweep_cases(&schedule, &targets, &mut goals, &mut omissions);
    let samples = add_shares(
        &schedule,
        shares,
        seed,
        (&mut targets, &mut directed),
        &mut omissions,
    );
    goals.resize(targets.len(), Coverage::default());
    Ok(Work {
        identity,
        directed,
        samples,
        sweeps,
        goals,
        omissions,
        worker_setup: WorkerSetup {
            targets,
            weights: schedule.weights,
        },
        suites: schedule.suites,
        budget,
    })
}

fn require_all_reached(
    schedule: &Schedule,
    targets: &[Target],
    directed: &[Directed],
) -> Result<()> {
    let is_reached = |target: &&Target| {
        schedule.budget != Budget::Cases(0)
            || directed
                .iter()
                .any(|case| Row::key(&targets[case.target]) == Row::key(target))
    };
    let mut firsts = schedule.suites.iter().map(|it| &targets[it.targets[0]]);
    match firsts.find(|it| !is_reached(it)) {
        Some(target) => Err(Error::invalid(format!(
            "the plan has no random case and no scenario for `{}` on the {}, so nothing would be \
             checked there",
            target.name,
            target.part.family()
        ))),
        None => Ok(()),
    }
}

/// Names what Icarus has left out of a source that Verilator does not run.
fn note_left_out_source(targets: &[Target], omissions: &mut Omissions) {
    for target in targets
        .iter()
        .filter(|it| it.simulators().into_iter().all(Simulator::is_slow))
    {
        let mut warnings = target.warnings.iter();
        if let Some(warning) = warnings.find(|it| it.code == SimulatorWarning::UNSUPPORTED) {
            let name = format!("part of the source of {}", target.name);
            omissions.add(name, &warning.message);
        }
    }
}

/// The name and version of each program that the run needs. A missing one is an error.
fn tools_of(schedule: &Schedule, builders: &Builders) -> Result<Vec<String>> {
    let requests = schedule.requests.iter();
    let mut tools = Vec::new();
    for simulator in BTreeSet::from_iter(requests.flat_map(BuildRequest::simulators)) {
        tools.push(builders.of(simulator)?.version().to_owned());
    }
    for (_, at) in schedule.setups() {
        tools.extend(shares::tools_for(&schedule.requests[at], builders)?);
    }
    let mut seen = BTreeSet::new();
    tools.retain(|tool| seen.insert(tool.clone()));
    Ok(tools)
}

/// Tells what the manifests and the sources have left for dotbench to assume.
fn note_assumptions(targets: &[Target], progress: &dyn Progress) {
    let of_target = |target: &Target| target.wiring.unnamed.notes(&target.name);
    let mut noted = BTreeSet::new();
    for note in targets.iter().flat_map(of_target).flatten() {
        if noted.insert(note.clone()) {
            progress.note(&note);
        }
    }
    let primitives = targets.iter().flat_map(|it| &it.primitives);
    let primitives = BTreeSet::from_iter(primitives.map(String::as_str));
    if !primitives.is_empty() {
        let names = Vec::from_iter(primitives).join("`, `");
        progress.note(&format!(
            "the sources do not define `{names}`; dotbench's own simulation models are used"
        ));
    }
}

/// It is found without building anything. The paths of manifests are left out.
fn identity_of(
    schedule: &Schedule,
    seed: u64,
    tools: Vec<String>,
    builders: &Builders,
    assets: &Assets,
) -> Result<Identity> {
    let requests = schedule.requests.iter();
    let designs = requests.clone().map(|it| {
        let checks = OptionalCheck::ALL.map(|check| it.why_skipped(check).is_none());
        (it.dut.name(), it.part, &it.setup, it.simulators(), checks)
    });
    let scenarios = schedule.scenarios.iter().map(|it| {
        let mut scenario = it.file.scenario.clone();
        scenario.dut = None;
        (it.request, scenario)
    });
    let plan = (
        (Vec::from_iter(designs), Vec::from_iter(scenarios)),
        (&schedule.suites, &schedule.weights),
        (schedule.budget, schedule.slow_budget),
    );
    let rtl_hashes = requests.map(|it| it.rtl_hash(builders, assets));
    Ok(Identity {
        seed,
        plan: hash_of([json_line(&plan)?]),
        rtl: hash_of(rtl_hashes.collect::<Result<Vec<_>>>()?),
        dotbench: env!("CARGO_PKG_VERSION").into(),
        simulators: tools,
    })
}

fn build_all(
    schedule: &Schedule,
    builders: &Builders,
    assets: &Assets,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<Vec<Checked>> {
    let (requests, setups) = (&schedule.requests, schedule.setups());
    let results: Vec<OnceLock<Result<Checked>>> =
        requests.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || loop {
        let at = next.fetch_add(1, Ordering::Relaxed);
        let Some(request) = requests.get(at) else {
            return Ok(());
        };
        let once = Once::new();
        let name = match requests.len() {
            1 => request.to_string(),
            count => format!("{request} ({} of {count})", at + 1),
        };
        let announce = || once.call_once(|| progress.building(&name));
        let build = || {
            let target = request.build(builders, assets, &announce)?;
            if setups.iter().any(|&(_, setup)| setup == at) {
                return add_checks(request, target, builders, &announce, workers.watchdog);
            }
            // A host's probe only lays out its random cases.
            let is_host = target.role.interface().runs_by_itself();
            Ok(Checked {
                main: if is_host {
                    target
                } else {
                    probed(target, workers.watchdog)?
                },
                shares: [Share::Needless, Share::Needless],
            })
        };
        if results[at].get_or_init(build).is_err() {
            next.store(requests.len(), Ordering::Relaxed);
        }
    };
    on_threads(workers.jobs.min(requests.len()), work)?;
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

/// Results go by a design's name, so manifests with the same top module get `top`, `top-2` and so
/// on.
fn make_names_unique(targets: &mut [Target]) {
    let mut manifests = BTreeMap::<String, Vec<_>>::new();
    for target in targets {
        let known = manifests.entry(target.name.clone()).or_default();
        let at = known
            .iter()
            .position(|manifest| *manifest == target.manifest)
            .unwrap_or_else(|| {
                known.push(target.manifest.clone());
                known.len() - 1
            });
        target.name = paths::numbered(&target.name, at + 1);
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// Takes each scenario off the designs that cannot do its steps. One that is then left with no
/// design is refused, unless the command line has narrowed the plan.
fn runnable(
    schedule: &Schedule,
    targets: &[Target],
    assets: &Assets,
    omissions: &mut Omissions,
    progress: &dyn Progress,
) -> Result<Vec<Directed>> {
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for scheduled in &schedule.scenarios {
        let (ScenarioFile { file, scenario }, target) =
            (&scheduled.file, &targets[scheduled.request]);
        match check_steps(target, &scenario.steps) {
            Ok(()) => kept.push(scheduled),
            Err(bad) if bad.unsupported => {
                dropped.push((&file.path, target, bad.error_in(file, &[])))
            }
            Err(bad) => return Err(bad.error_in(file, &[])),
        }
    }
    let mut leave_out = |error: &Error, design: Option<&str>| {
        let Error::File { path, .. } = error else {
            unreachable!("a scenario is a file");
        };
        // Nobody counts on the project's own scenarios to suit each design, or a narrowed plan.
        if assets.holds(path) && (schedule.narrowed || design.is_some()) {
            return;
        }
        progress.note(&format!("a scenario is left out: {error}"));
        let file = file_name(path);
        let on_design = design.map(|it| format!(" on {it}")).unwrap_or_default();
        omissions.add(format!("scenario {file}{on_design}"), error.to_string());
    };
    for error in &schedule.left_out {
        leave_out(error, None);
    }
    for error in &schedule.missing_manifests {
        progress.note(&format!(
            "a scenario runs on each design that suits it: {error}"
        ));
    }
    for (path, target, error) in dropped {
        let runs_elsewhere = kept.iter().any(|kept| kept.file.file.path == *path);
        if !runs_elsewhere && !schedule.narrowed {
            return Err(error);
        }
        leave_out(&error, runs_elsewhere.then_some(&target.name));
    }
    let directed = |scheduled: &ScheduledScenario| Directed {
        name: file_name(&scheduled.file.file.path),
        target: scheduled.request,
        scenario: scheduled.file.scenario.clone(),
    };
    Ok(kept.into_iter().map(directed).collect())
}
