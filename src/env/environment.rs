//! Runs one case on one design, in this process.

use std::path::Path;

use super::agreement::{SimulatorRun, combine};
use super::outcome::Outcome;
use super::roles::agent::Drive;
use super::roles::clone::replay::drive_replay;
use super::roles::registry::agent_of;
use super::scoreboard::case::CaseScoreboard;
use super::session::{Session, rule_for};
use super::wave::request::WaveRequest;
use crate::base::error::{IoContext, Result};
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::target::{SimulatorBuild, Target};
use crate::scenario::file::{Corner, Scenario};
use crate::scenario::step::{Step, in_order};
use crate::sim::counts::Counts;
use crate::sim::power_up::PowerUp;
use crate::sim::registry::Simulator;
use crate::sim::simulator::{LoadedDesign, Simulation};
use crate::sim::verilog::primitives;

const ONLY_WHEN_COUNTING: &str = "the case fails only on the build that counts coverage, so \
    `dotbench run` will not repeat it; that build starts its registers from zero, so look for one \
    with no reset";
/// In percent: that of the iCE40's oscillators, over the commercial range of temperature.
const OSCILLATOR_TOLERANCE: i8 = 10;

/// A target with its builds loaded.
pub struct Environment {
    pub target: Target,
    pub(super) builds: Vec<LoadedBuild>,
    pub(super) second_opinion: Option<LoadedBuild>,
    pub(super) netlist_elsewhere: Option<LoadedBuild>,
    counting_build: Option<LoadedBuild>,
}

pub(super) struct LoadedBuild {
    simulator: Simulator,
    pub design: Box<dyn LoadedDesign>,
    timing_monitor: Option<Box<dyn LoadedDesign>>,
    counts: bool,
}

/// A case, apart from the simulator that runs it.
#[derive(Clone, Copy)]
pub(super) struct Stimulus<'a> {
    pub power_up: PowerUp,
    pub phase: Time,
    pub drive: Drive<'a>,
    pub give_up_at: Time,
}

impl<'a> Stimulus<'a> {
    fn new(seed: u32, phase: Time, drive: Drive<'a>) -> Self {
        Self {
            power_up: PowerUp::from_seed(seed),
            phase,
            drive,
            give_up_at: Time::MAX,
        }
    }
}

/// What the scoreboard keeps of a run, for its waveform and its report.
#[derive(Clone, Copy, Default)]
pub(super) struct Keep {
    pub recent_events_until: Option<Time>,
    pub pins_from: Option<Time>,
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
        let builds = target.builds.iter().map(|it| load(it, false));
        let load_any =
            |build: &Option<_>, counts| build.as_ref().map(|it| load(it, counts)).transpose();
        let netlist_elsewhere = target.netlist.as_ref().and_then(|it| it.elsewhere.clone());
        Ok(Self {
            builds: builds.collect::<Result<_>>()?,
            second_opinion: load_any(&target.second_opinion, false)?,
            netlist_elsewhere: load_any(&netlist_elsewhere, false)?,
            counting_build: load_any(&target.counting_build, true)?,
            target,
        })
    }

    /// Runs a scenario that [`check_steps`](super::cases::check_steps) accepts, and writes its
    /// waveform if asked to.
    pub fn run(&self, scenario: &Scenario, waveform: Option<&WaveRequest>) -> Result<Outcome> {
        let drive = |session: &mut Session<'_>| agent_of(&self.target).drive(session, scenario);
        let mut stimulus = Stimulus::new(scenario.seed, scenario.phase, &drive);
        stimulus.power_up.oscillator_percent = match scenario.fpga_oscillator {
            _ if !self.target.has_fpga_oscillator() => 0,
            Some(Corner::Fast) => OSCILLATOR_TOLERANCE,
            Some(Corner::Slow) => -OSCILLATOR_TOLERANCE,
            None => 0,
        };
        let mut outcome = self.run_everywhere(stimulus, waveform)?;
        // The coverage build starts from other values, so a pass there gives only counts.
        if let Some(build) = &self.counting_build
            && outcome.failure.is_none()
        {
            let mut counted = self.run_on(build, stimulus, waveform, None)?.outcome;
            match counted.failure.take() {
                None => {
                    outcome.counts = counted.counts;
                    outcome.counts_at_power_up = counted.counts_at_power_up;
                }
                // Verilator may be wrong about this design.
                Some(_) if build.simulator != self.builds[0].simulator => {}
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
        let is_expect = |(_, step): &(_, &Step)| matches!(step, Step::Expect(_));
        let expects = in_order(&scenario.steps).into_iter().filter(is_expect);
        outcome.readings.truncate(expects.count());
        Ok(outcome)
    }

    /// Plays the file of a [`ReplayWriter`](super::roles::clone::replay::ReplayWriter) into a
    /// clone.
    pub fn replay(&self, path: &Path, waveform: Option<&WaveRequest>) -> Result<Outcome> {
        let file = std::fs::File::open(path).cannot("read", path)?;
        let drive = |session: &mut Session<'_>| drive_replay(session, &file);
        self.run_everywhere(Stimulus::new(0, Time::ZERO, &drive), waveform)
    }

    /// Finds out how slow the design is, on its fastest simulator. The outcome has a failure only
    /// if the cases cannot be relied on to meet it again: a crash, or a stop that did not repeat.
    pub fn probe(&mut self) -> Result<Outcome> {
        let target = self.target.clone();
        let mut failure = None;
        let pace = agent_of(&target).probe(&target, &mut |variant, seed, drive| {
            self.target = variant.clone();
            let mut stimulus = self.as_for(&self.builds[0], Stimulus::new(seed, Time::ZERO, drive));
            stimulus.power_up.skew = Time::ZERO;
            let run = || self.run_on(&self.builds[0], stimulus, None, None);
            let outcome = run()?.outcome;
            let is_kept = match outcome.failure.as_ref().map(|finding| finding.rule) {
                Some(Rule::Crash) => true,
                Some(Rule::DesignStopped) => run()?.outcome.fingerprint() != outcome.fingerprint(),
                _ => false,
            };
            if is_kept && failure.is_none() {
                failure.clone_from(&outcome.failure);
            }
            Ok(outcome)
        });
        self.target = target;
        Ok(Outcome {
            pace: pace?,
            failure,
            ..Outcome::default()
        })
    }

    /// With two simulators, `waveform` gets that of the run whose verdict counts. The other's is
    /// beside it, with the simulator's name before its extension.
    fn run_everywhere(
        &self,
        stimulus: Stimulus<'_>,
        waveform: Option<&WaveRequest>,
    ) -> Result<Outcome> {
        let [first, second] = &self.builds[..] else {
            return self.run_and_review(stimulus, waveform);
        };
        let run_both = |requests: [Option<&WaveRequest>; 2], focus| {
            let first = self.run_on(first, stimulus, requests[0], focus)?;
            combine(first, self.run_on(second, stimulus, requests[1], focus)?)
        };
        let plain = run_both([None; 2], None)?;
        let Some(request) = waveform else {
            return Ok(plain.outcome);
        };
        let requests = [first, second].map(|LoadedBuild { simulator, .. }| {
            if *simulator == plain.simulator {
                request.clone()
            } else {
                request.beside(&simulator.to_string())
            }
        });
        let focus = plain.outcome.failure.map(|finding| finding.first);
        Ok(run_both([Some(&requests[0]), Some(&requests[1])], focus)?.outcome)
    }

    /// A netlist starts from zero, and has the target's skew.
    pub(super) fn as_for<'a>(
        &self,
        build: &LoadedBuild,
        mut stimulus: Stimulus<'a>,
    ) -> Stimulus<'a> {
        stimulus.power_up.is_zeroed = build.simulator.is_netlist();
        stimulus.power_up.skew = self.target.skew();
        stimulus
    }

    /// A waveform that cannot hold the whole case shows `focus`, or else the run's own failure.
    pub(super) fn run_on(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        waveform: Option<&WaveRequest>,
        focus: Option<Time>,
    ) -> Result<SimulatorRun> {
        // A design that cannot start has no waveform.
        match waveform.filter(|_| build.design.start(stimulus.power_up).is_ok()) {
            Some(request) => self.record(build, stimulus, request, focus),
            None => self.start_and_judge(build, stimulus, Keep::default()),
        }
    }

    pub(super) fn start_and_judge(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        keep: Keep,
    ) -> Result<SimulatorRun> {
        match build.design.start(stimulus.power_up) {
            Ok(mut sim) => self.judge(build, stimulus, &mut *sim, keep),
            Err(stopped) => {
                let finding = Finding::new(rule_for(&stopped), Time::ZERO, stopped.to_string());
                Ok(failed_at_once(build, finding))
            }
        }
    }

    pub(super) fn judge(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        sim: &mut dyn Simulation,
        keep: Keep,
    ) -> Result<SimulatorRun> {
        let target = &self.target;
        let sender_check = || agent_of(target).sender_check(target);
        let (monitor, seed) = (build.timing_monitor.as_deref(), stimulus.power_up.seed);
        let mut scoreboard = match CaseScoreboard::new(target, monitor, seed, sender_check) {
            Ok(scoreboard) => scoreboard,
            Err(finding) => return Ok(failed_at_once(build, *finding)),
        };
        if let Some(end) = keep.recent_events_until {
            scoreboard.keep_recent_events(end);
        }
        // Two simulators are compared from the start.
        if let Some(from) = (self.builds.len() > 1)
            .then_some(Time::ZERO)
            .or(keep.pins_from)
        {
            scoreboard.keep_histories(from);
        }
        let mut session = Session::new(target, sim, &mut scoreboard, stimulus.phase);
        (session.give_up_at, session.is_counting) = (stimulus.give_up_at, build.counts);
        let verdict = (stimulus.drive)(&mut session).and_then(|()| session.finish());
        let at_power_up: Option<Counts> = session.counts_at_power_up.transpose()?;
        let histories = std::mem::take(&mut scoreboard.histories);
        let mut outcome = scoreboard.into_outcome(sim.now());
        match verdict {
            Err(finding) => (outcome.failure, outcome.output) = (Some(*finding), sim.output()),
            Ok(()) if build.counts => {
                outcome.counts = sim.counts(&target.folder)?;
                outcome.counts_at_power_up = at_power_up.unwrap_or_default();
            }
            Ok(()) => {}
        }
        if let Some(error) = primitives::refusal_at_run_time(&outcome.output) {
            return Err(error);
        }
        let end = sim.now();
        Ok(SimulatorRun::new(build.simulator, outcome, histories, end))
    }
}

fn failed_at_once(build: &LoadedBuild, finding: Finding) -> SimulatorRun {
    SimulatorRun::new(
        build.simulator,
        Outcome::failed(finding),
        Vec::new(),
        Time::ZERO,
    )
}
