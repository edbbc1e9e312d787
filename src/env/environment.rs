//! Runs one case on one design, in this process.

use std::path::Path;

use super::outcome::Outcome;
use super::roles::clone::replay::drive_replay;
use super::roles::registry::agent_of;
use super::scoreboard::case::CaseScoreboard;
use super::session::Session;
use super::verdict::Verdict;
use crate::base::error::{IoContext, Result};
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::target::Target;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;
use crate::sim::simulator::{LoadedDesign, Simulation};
use crate::sim::waveform;

/// A target with its libraries loaded.
pub struct Environment {
    pub target: Target,
    design: Box<dyn LoadedDesign>,
    timing_monitor: Box<dyn LoadedDesign>,
}

impl Environment {
    pub fn load(target: Target) -> Result<Self> {
        Ok(Self {
            design: target.backend.load(&target.library)?,
            timing_monitor: target.backend.load(&target.timing_monitor)?,
            target,
        })
    }

    /// Runs a scenario that [`check_steps`](super::cases::check_steps) accepts, and writes its
    /// waveform if asked to.
    pub fn run(&self, scenario: &Scenario, waveform: Option<&Path>) -> Result<Outcome> {
        let drive = |session: &mut Session<'_>| agent_of(&self.target).drive(session, scenario);
        let mut outcome = self.run_driver(scenario.seed, scenario.phase, waveform, &drive)?;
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
        self.run_driver(0, Time::ZERO, waveform, &|session| {
            drive_replay(session, &file)
        })
    }

    fn run_driver(
        &self,
        seed: u32,
        phase: Time,
        waveform: Option<&Path>,
        drive: &dyn Fn(&mut Session<'_>) -> Verdict,
    ) -> Result<Outcome> {
        let target = &self.target;
        let mut sim = match self.design.start(seed) {
            Ok(sim) => sim,
            Err(stopped) => {
                let finding = Finding::new(Rule::DesignStopped, Time::ZERO, stopped.to_string());
                return Ok(Outcome::failed(finding));
            }
        };
        let run = |sim: &mut dyn Simulation| {
            let sender_check = || agent_of(target).sender_check(target);
            let mut scoreboard =
                match CaseScoreboard::new(target, &*self.timing_monitor, seed, sender_check) {
                    Ok(scoreboard) => scoreboard,
                    Err(finding) => return Ok(Outcome::failed(*finding)),
                };
            if waveform.is_some() {
                scoreboard.keep_recent_events();
            }
            let mut session = Session::new(target, sim, &mut scoreboard, phase);
            let verdict = drive(&mut session).and_then(|()| session.finish());
            let mut outcome = scoreboard.into_outcome();
            match verdict {
                Err(finding) => (outcome.failure, outcome.output) = (Some(*finding), sim.output()),
                Ok(()) if target.code_coverage => outcome.counts = sim.counts(&target.folder)?,
                Ok(()) => {}
            }
            Ok(outcome)
        };
        let Some(path) = waveform else {
            return run(&mut *sim);
        };
        drop(sim);
        let (outcome, waveform) = waveform::record(path, &*self.design, seed, |sim| {
            let outcome = run(sim)?;
            let failed_at = outcome.failure.as_ref().map(|finding| finding.first);
            Ok((outcome, failed_at))
        })?;
        Ok(Outcome {
            waveform,
            ..outcome
        })
    }
}
