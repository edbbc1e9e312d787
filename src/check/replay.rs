//! Plays a capture into a clone's RTL, and compares that with the model.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Inspection, Terms};
use crate::base::error::IoContext;
use crate::bench::TapeWriter;
use crate::bench::dut::{Assets, Dut, PinRole, Request, Role, Setup, Target};
use crate::capture::{Moment, Pass, Traffic};
use crate::regress::{Briefing, Job, Progress, Worker};
use crate::rules::RuleSet;
use crate::sim::backend::Backend;
use crate::sim::warning::SimulatorWarning;
use crate::{Error, Finding, Pin, PinEvent, Report, Result, Rule, Severity, Time};

/// How much of a capture a clone was compared on.
#[derive(serde::Serialize)]
pub struct Replay {
    pub design: String,
    pub bytes: u64,
    /// Only its light over whole frames could be seen.
    pub by_light: bool,
    pub simulator_warnings: Vec<SimulatorWarning>,
}

pub struct Replayer {
    target: Target,
    watchdog: Duration,
}

impl Replayer {
    /// Builds the clone of that manifest, or the project's own.
    pub fn new(
        dut: Option<&Path>,
        terms: &Terms,
        watchdog: Duration,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let assets = Assets::find(&[])?;
        let dut = dut.map_or_else(|| assets.dut(Role::Clone), Dut::read)?;
        if dut.manifest.role != Role::Clone {
            return Err(dut.file.error_at(&["role"], "a capture can be played only into a `clone`"));
        }
        if let Some(part) = dut.manifest.part.filter(|part| part.family() != terms.part.family()) {
            return Err(dut
                .file
                .error_at(&["part"], format!("this clone is an {part}, and --part is {}", terms.part)));
        }
        let request = Request::new(dut, terms.part, Setup::default());
        let target = request
            .build(&*Backend::default().find()?, &assets, &|| progress.building(&request.to_string()))?;
        target.warnings.iter().for_each(|warning| progress.warn(warning));
        Ok(Self { target, watchdog })
    }

    /// Adds what it finds to each display's report. `waveform` gets the first display's.
    pub fn play(
        &self,
        traffic: &mut Traffic,
        terms: &Terms,
        mut waveform: Option<PathBuf>,
        inspection: &mut Inspection,
        progress: &dyn Progress,
    ) -> Result<()> {
        let wiring = &self.target.wiring;
        if wiring.has(PinRole::Clkio)
            && !wiring.has(PinRole::Clksel)
            && traffic.leads_of(Pin::Clkio).count() == 0
        {
            return Err(Error::invalid(
                "this clone has no oscillator, so the capture must have CLK I/O; give --clkio",
            ));
        }
        let briefing = Briefing { targets: vec![self.target.clone()], weights: Default::default() };
        let mut worker = Worker::new(&briefing, self.watchdog)?;
        for (display, seen) in inspection.displays.iter_mut().enumerate() {
            let mut tape = TapeWriter::new(&self.target, terms.start.control().is_some())?;
            traffic.play(Pass::Early, |moment| match moment {
                Moment::Pins(time, pins) => Ok(tape.push(PinEvent { time, pins: pins[display] })?),
                Moment::Gap(_) => Ok(()),
            })?;
            let waveform =
                waveform.take().map(|path| std::path::absolute(&path).cannot("find", path)).transpose()?;
            let outcome = worker.run(&Job::Tape { target: 0, path: tape.finish()?.to_owned(), waveform })?;

            if !outcome.waveform.is_whole() {
                progress.note(&outcome.waveform.to_string());
            }

            let (design, bytes) = (self.target.to_string(), outcome.bytes.min(seen.report.bytes));
            let finding = match outcome.failure {
                Some(finding) => Some(Finding {
                    first: tape.capture_time(finding.first),
                    since: None,
                    message: format!("`{}`: {}", self.target.name, finding.message),
                    ..finding
                }),
                None => shortfall(terms, &seen.report, bytes, outcome.checks),
            };
            seen.report.findings.extend(finding);
            seen.report.findings.sort_by_key(|finding| finding.severity);
            seen.replay = Some(Replay {
                design,
                bytes,
                by_light: !self.target.has_exact_scan(),
                simulator_warnings: self.target.warnings.clone(),
            });
        }
        Ok(())
    }
}

fn shortfall(terms: &Terms, report: &Report, compared: u64, checks: u64) -> Option<Finding> {
    let spoilers = report.findings.iter().filter(|finding| RuleSet::TIMING_ERRORS.contains(finding.rule));
    let spoiler = spoilers.min_by_key(|finding| finding.first);
    let finding = |message: String| match spoiler {
        Some(Finding { rule, first, .. }) => Finding::new(Rule::NotCompared, *first, message).with_help(
            format!("`{rule}` broke here, and nothing is compared from then until the next reset"),
        ),
        None => Finding::new(Rule::NotCompared, Time::ZERO, message),
    };
    if compared == 0 || checks == 0 {
        let message = "the clone could not be compared with the model at all".into();
        return Some(Finding { severity: Severity::Error, ..finding(message) });
    }
    let partly = finding(format!("the clone was compared on only {compared} of {} bytes", report.bytes));
    (compared < report.bytes).then(|| Finding { severity: terms.policy.severity(&partly), ..partly })
}
