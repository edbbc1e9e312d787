//! Runs one case on one design, in this process.

use std::path::Path;

use super::agreement::{SimulatorRun, combine};
use super::outcome::Outcome;
use super::roles::clone::replay::drive_replay;
use super::roles::registry::agent_of;
use super::scoreboard::case::CaseScoreboard;
use super::session::{Session, rule_for};
use super::verdict::Verdict;
use crate::base::error::{IoContext, Result};
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::dut::target::{SimulatorBuild, Target};
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;
use crate::sim::registry::Simulator;
use crate::sim::simulator::{LoadedDesign, Simulation};
use crate::sim::verilog::primitives;
use crate::sim::waveform;

const ONLY_WHEN_COUNTING: &str = "the case fails only on the build that counts coverage, so \
    `dotbench run` will not repeat it; that build starts from other random values, so look for a \
    register with no reset";

/// A target with its builds loaded.
pub struct Environment {
    pub target: Target,
    builds: Vec<LoadedBuild>,
    counting_build: Option<LoadedBuild>,
}

struct LoadedBuild {
    simulator: Simulator,
    design: Box<dyn LoadedDesign>,
    timing_monitor: Option<Box<dyn LoadedDesign>>,
    counts: bool,
}

/// A case, apart from the simulator that runs it.
#[derive(Clone, Copy)]
struct Stimulus<'a> {
    seed: u32,
    phase: Time,
    drive: &'a dyn Fn(&mut Session<'_>) -> Verdict,
}

impl Environment {
    pub fn load(target: Target) -> Result<Self> {
        let load = |build: &SimulatorBuild, counts| {
            let (simulator, monitor) = (build.simulator, build.timing_monitor.as_deref());
            Ok(LoadedBuild {
                simulator,
                counts,
                design: simulator.load(&build.design)?,
                timing_monitor: monitor.map(|it| simulator.load(it)).transpose()?,
            })
        };
        Ok(Self {
            builds: target
                .builds
                .iter()
                .map(|it| load(it, false))
                .collect::<Result<_>>()?,
            counting_build: target
                .counting_build
                .as_ref()
                .map(|it| load(it, true))
                .transpose()?,
            target,
        })
    }

    /// Runs a scenario that [`check_steps`](super::cases::check_steps) accepts, and writes its
    /// waveform if asked to.
    pub fn run(&self, scenario: &Scenario, waveform: Option<&Path>) -> Result<Outcome> {
        let drive = |session: &mut Session<'_>| agent_of(&self.target).drive(session, scenario);
        let stimulus = Stimulus {
            seed: scenario.seed,
            phase: scenario.phase,
            drive: &drive,
        };
        let mut outcome = self.run_everywhere(stimulus, waveform)?;
        // The coverage build may start from other random values, so a pass there gives only counts.
        if let Some(build) = &self.counting_build
            && outcome.failure.is_none()
        {
            let mut counted = self.run_on(build, stimulus, waveform, None)?.outcome;
            match counted.failure.take() {
                None => outcome.counts = counted.counts,
                Some(finding) => {
                    let help = match &finding.help {
                        Some(own) => format!("{own}; {ONLY_WHEN_COUNTING}"),
                        None => ONLY_WHEN_COUNTING.into(),
                    };
                    outcome = counted;
                    outcome.failure = Some(finding.with_help(help));
                }
            }
        }
        // A driver may add a measurement of its own, to calibrate the light.
        let expects = scenario
            .steps
            .iter()
            .filter(|step| matches!(step, Step::Expect(_)));
        outcome.readings.truncate(expects.count());
        Ok(outcome)
    }

    /// Plays the file of a [`ReplayWriter`](super::roles::clone::replay::ReplayWriter) into a
    /// clone.
    pub fn replay(&self, path: &Path, waveform: Option<&Path>) -> Result<Outcome> {
        let file = std::fs::File::open(path).cannot("read", path)?;
        let stimulus = Stimulus {
            seed: 0,
            phase: Time::ZERO,
            drive: &|session| drive_replay(session, &file),
        };
        self.run_everywhere(stimulus, waveform)
    }

    /// With two simulators, `waveform` gets that of the run whose verdict counts. The other's is
    /// beside it, with the simulator's name before its extension.
    fn run_everywhere(&self, stimulus: Stimulus<'_>, waveform: Option<&Path>) -> Result<Outcome> {
        let [first, second] = &self.builds[..] else {
            return Ok(self
                .run_on(&self.builds[0], stimulus, waveform, None)?
                .outcome);
        };
        let run_both = |paths: [Option<&Path>; 2], focus| {
            let first = self.run_on(first, stimulus, paths[0], focus)?;
            combine(first, self.run_on(second, stimulus, paths[1], focus)?)
        };
        let plain = run_both([None; 2], None)?;
        let Some(path) = waveform else {
            return Ok(plain.outcome);
        };
        let paths = [first, second].map(|LoadedBuild { simulator, .. }| {
            match *simulator == plain.simulator {
                true => path.to_owned(),
                false => path.with_extension(format!("{simulator}.vcd")),
            }
        });
        let focus = plain.outcome.failure.map(|finding| finding.first);
        Ok(run_both([Some(&paths[0]), Some(&paths[1])], focus)?.outcome)
    }

    /// A waveform that cannot hold the whole case shows `focus`, or else the run's own failure.
    fn run_on(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        waveform: Option<&Path>,
        focus: Option<Time>,
    ) -> Result<SimulatorRun> {
        let failed = |finding| {
            SimulatorRun::new(
                build.simulator,
                Outcome::failed(finding),
                Vec::new(),
                Time::ZERO,
            )
        };
        let mut sim = match build.design.start(stimulus.seed) {
            Ok(sim) => sim,
            Err(stopped) => {
                return Ok(failed(Finding::new(
                    rule_for(&stopped),
                    Time::ZERO,
                    stopped.to_string(),
                )));
            }
        };
        let run = |sim: &mut dyn Simulation| {
            let sender_check = || agent_of(&self.target).sender_check(&self.target);
            let monitor = build.timing_monitor.as_deref();
            let mut scoreboard =
                match CaseScoreboard::new(&self.target, monitor, stimulus.seed, sender_check) {
                    Ok(scoreboard) => scoreboard,
                    Err(finding) => return Ok(failed(*finding)),
                };
            if waveform.is_some() {
                scoreboard.keep_recent_events(focus.unwrap_or(Time::MAX));
            }
            self.judge(build, stimulus, sim, scoreboard)
        };
        let Some(path) = waveform else {
            return run(&mut *sim);
        };
        drop(sim);
        let (mut run, span) = waveform::record(path, &*build.design, stimulus.seed, |sim| {
            let run = run(sim)?;
            let failed_at = run.outcome.failure.as_ref().map(|finding| finding.first);
            Ok((run, focus.or(failed_at)))
        })?;
        run.outcome.waveform = span;
        Ok(run)
    }

    fn judge(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        sim: &mut dyn Simulation,
        mut scoreboard: CaseScoreboard,
    ) -> Result<SimulatorRun> {
        let target = &self.target;
        if self.builds.len() > 1 {
            scoreboard.keep_histories();
        }
        let mut session = Session::new(target, sim, &mut scoreboard, stimulus.phase);
        let verdict = (stimulus.drive)(&mut session).and_then(|()| session.finish());
        let histories = std::mem::take(&mut scoreboard.histories);
        let mut outcome = scoreboard.into_outcome();
        match verdict {
            Err(finding) => (outcome.failure, outcome.output) = (Some(*finding), sim.output()),
            Ok(()) if build.counts => outcome.counts = sim.counts(&target.folder)?,
            Ok(()) => {}
        }
        match primitives::refusal_at_run_time(&outcome.output) {
            Some(error) => Err(error),
            None => Ok(SimulatorRun::new(
                build.simulator,
                outcome,
                histories,
                sim.now(),
            )),
        }
    }
}
