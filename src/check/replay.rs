//! Plays a capture into a clone's RTL, and compares that with the model.

use std::path::Path;
use std::time::Duration;

use super::inspection::{CheckSettings, Inspection, ReplaySummary};
use crate::base::error::{Error, Result};
use crate::base::units::Time;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::source::Pass;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::rules::finding::Finding;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, RuleSet, Severity};
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::target::{Setup, Target};
use crate::env::roles::clone::replay::{ReplayWriter, clone_to_replay_into};
use crate::env::wave::request::WaveRequest;
use crate::regress::progress::Progress;
use crate::sim::registry::Builders;
use crate::workers::pool::{Worker, probed};
use crate::workers::worker::Job;

pub struct CloneReplayer {
    target: Target,
    watchdog: Duration,
}

impl CloneReplayer {
    /// Builds the clone of that manifest, or the project's own.
    pub fn new(
        dut: Option<&Path>,
        settings: &CheckSettings,
        watchdog: Duration,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let assets = Assets::find(&[])?;
        let dut = clone_to_replay_into(dut, &assets)?;
        if let Some(part) = dut.manifest.part
            && part.family() != settings.part.family()
        {
            let cause = format!("this clone is an {part}, and --part is {}", settings.part);
            return Err(dut.file.error_at(&["part"], cause));
        }
        let request = BuildRequest::new(dut, settings.part, Setup::default());
        let target = request.build(&Builders::default(), &assets, &|| {
            progress.building(&request.to_string())
        })?;
        for warning in &target.warnings {
            progress.warn(warning);
        }
        let target = probed(target, watchdog)?;
        Ok(Self { target, watchdog })
    }

    /// Adds what it finds to each display's report. `waveform` gets the first display's.
    pub fn play(
        &self,
        traffic: &mut Traffic,
        settings: &CheckSettings,
        mut waveform: Option<WaveRequest>,
        inspection: &mut Inspection,
        progress: &dyn Progress,
    ) -> Result<()> {
        if !self.target.wiring.has_oscillator() && traffic.probes_of(Pin::Clkio).count() == 0 {
            return Err(Error::invalid(
                "this clone has no oscillator, so the capture must have CLK I/O; give --clkio",
            ));
        }
        let mut worker = Worker::for_target(&self.target, self.watchdog)?;
        for (display, display_result) in inspection.displays.iter_mut().enumerate() {
            let mut recording =
                ReplayWriter::new(&self.target, settings.start.control().is_some())?;
            traffic.play(Pass::Early, |event| match event {
                TrafficEvent::Pins(time, pins) => Ok(recording.push(PinEvent {
                    time,
                    pins: pins[display],
                })?),
                TrafficEvent::Gap(_) => Ok(()),
            })?;
            let outcome = worker.run(&Job::Replay {
                target: 0,
                path: recording.finish()?.to_owned(),
                waveform: waveform.take(),
            })?;

            if let Some(trouble) = outcome.trouble.filter(|it| !it.is_explained) {
                let message = trouble.message;
                return Err(Error::Tool(format!(
                    "{message}, and the same replay then ran to its end, so dotbench cannot tell \
                     whether the clone or the machine is at fault"
                )));
            }
            if !outcome.waveform.is_whole() {
                progress.note(&outcome.waveform.to_string());
            }

            let report = &mut display_result.report;
            let bytes = outcome.bytes.min(report.bytes);
            let finding = match outcome.failure {
                Some(finding) => Some(Finding {
                    first: recording.capture_time(finding.first),
                    since: None,
                    message: format!("`{}`: {}", self.target.name, finding.message),
                    ..finding
                }),
                None => not_compared(settings, report, bytes, outcome.checks),
            };
            report.findings.extend(finding);
            report.findings.sort_by_key(|finding| finding.severity);
            display_result.replay = Some(ReplaySummary {
                design: self.target.to_string(),
                bytes,
                by_light: !self.target.has_exact_scan(),
                simulator_warnings: self.target.warnings.clone(),
            });
        }
        Ok(())
    }
}

/// The finding for a clone that was compared on none of the bytes, or on only some.
fn not_compared(
    settings: &CheckSettings,
    report: &Report,
    compared: u64,
    checks: u64,
) -> Option<Finding> {
    let is_timing_error = |finding: &&Finding| RuleSet::TIMING_ERRORS.contains(finding.rule);
    let timing_errors = report.findings.iter().filter(is_timing_error);
    let first_error = timing_errors.min_by_key(|finding| finding.first);
    let finding = |message: String| match first_error {
        Some(Finding { rule, first, .. }) => Finding::new(Rule::NotCompared, *first, message)
            .with_help(format!(
                "`{rule}` broke here, and nothing is compared from then until the next reset"
            )),
        None => Finding::new(Rule::NotCompared, Time::ZERO, message),
    };
    if compared == 0 || checks == 0 {
        let message = "the clone could not be compared with the model at all".into();
        return Some(Finding {
            severity: Severity::Error,
            ..finding(message)
        });
    }
    let partly = finding(format!(
        "the clone was compared on only {compared} of {} bytes",
        report.bytes
    ));
    (compared < report.bytes).then(|| Finding {
        severity: settings.policy.severity(&partly),
        ..partly
    })
}
