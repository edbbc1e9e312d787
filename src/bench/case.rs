//! Runs one scenario on one design, in this process.

use std::path::Path;

use super::drive::{Session, calibrated, check_steps, drive_handshake, drive_pins, drive_tape};
use super::dut::{Role, Target};
use super::scenario::{BadStep, Scenario, Step};
use super::score::{Outcome, Scoreboard, Verdict};
use crate::base::error::IoContext;
use crate::sim::counts::Counts;
use crate::sim::simulator::{LoadedDesign, Simulation};
use crate::sim::waveform;
use crate::{Finding, Result, Rule, Time};

impl Target {
    /// Finds the first step that this design has no way to do.
    pub fn check(&self, scenario: &Scenario) -> Result<(), BadStep> {
        check_steps(self, &scenario.steps)
    }
}

/// A target with its libraries loaded.
pub struct Bench {
    pub target: Target,
    design: Box<dyn LoadedDesign>,
    monitor: Box<dyn LoadedDesign>,
}

impl Bench {
    pub fn load(target: Target) -> Result<Self> {
        Ok(Self {
            design: target.backend.load(&target.library)?,
            monitor: target.backend.load(&target.monitor)?,
            target,
        })
    }

    /// Runs a scenario that [`Target::check`] accepts, and writes its waveform if asked to.
    pub fn run(&self, scenario: &Scenario, waveform: Option<&Path>) -> Result<Outcome> {
        let played = calibrated(&self.target, scenario);
        let mut outcome =
            self.judge(played.seed, played.phase, waveform, |session| match self.target.role {
                Role::Clone => drive_pins(session, &played.steps),
                _ => drive_handshake(session, &played),
            })?;
        outcome
            .readings
            .truncate(scenario.steps.iter().filter(|step| matches!(step, Step::Expect(_))).count());
        Ok(outcome)
    }

    /// Plays the file of a [`TapeWriter`](super::TapeWriter) into a clone.
    pub fn play(&self, tape: &Path, waveform: Option<&Path>) -> Result<Outcome> {
        let file = std::fs::File::open(tape).cannot("read", tape)?;
        self.judge(0, Time::ZERO, waveform, |session| drive_tape(session, &file))
    }

    fn judge(
        &self,
        seed: u32,
        phase: Time,
        waveform: Option<&Path>,
        drive: impl Fn(&mut Session<'_>) -> Verdict,
    ) -> Result<Outcome> {
        let mut sim = match self.design.start(seed) {
            Ok(sim) => sim,
            Err(stopped) => {
                return Ok(Outcome::failed(Finding::new(
                    Rule::DesignStopped,
                    Time::ZERO,
                    stopped.to_string(),
                )));
            }
        };
        let run = |sim: &mut dyn Simulation| {
            let mut board = match Scoreboard::new(&self.target, &*self.monitor, seed) {
                Ok(board) => board,
                Err(finding) => return Ok(Outcome::failed(*finding)),
            };
            if waveform.is_some() {
                board.keep_recent();
            }
            let mut session = Session::new(&self.target, sim, &mut board, phase);
            let failure = drive(&mut session).and_then(|()| session.finish()).err().map(|finding| *finding);
            let output = if failure.is_some() { sim.output() } else { String::new() };
            let is_counted = self.target.code_coverage && failure.is_none();
            let counts = if is_counted { sim.counts(&self.target.folder)? } else { Counts::default() };
            Ok(Outcome { failure, output, counts, ..board.into_outcome() })
        };
        let Some(path) = waveform else { return run(&mut *sim) };
        drop(sim);
        let (outcome, waveform) = waveform::record(path, &*self.design, seed, |sim| {
            let outcome = run(sim)?;
            let failed_at = outcome.failure.as_ref().map(|finding| finding.first);
            Ok((outcome, failed_at))
        })?;
        Ok(Outcome { waveform, ..outcome })
    }
}
