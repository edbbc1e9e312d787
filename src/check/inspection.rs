//! One pass of the model and the rules over a capture.

use std::path::PathBuf;

use super::late_start::{LateClone, LateStart};
use crate::base::error::Result;
use crate::base::units::{Frequency, Time};
use crate::capture::analog::LEAST_HIGH;
use crate::capture::format::Ending;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::source::Pass;
use crate::display::model::command::Command;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::evidence::Evidence;
use crate::display::rules::diagnosis::hint::Hint;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::display::rules::report::{Report, merged};
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;
use crate::sim::warning::SimulatorWarning;

/// How a capture is to be judged.
pub struct CheckSettings {
    pub part: Part,
    /// The display's state when the capture starts.
    pub start: State,
    pub policy: Policy,
    /// When a clone in the display's place would start to listen.
    pub awake_after: Option<Time>,
}

/// How much of a capture a clone was compared on.
#[derive(serde::Serialize)]
pub struct ReplaySummary {
    pub design: String,
    pub bytes: u64,
    /// Only its light over whole frames could be seen.
    pub by_light: bool,
    pub simulator_warnings: Vec<SimulatorWarning>,
}

/// What one display saw.
pub struct DisplayResult {
    /// Its LOAD signal.
    pub load: String,
    pub report: Report,
    /// The shortest interval of each timing rule that was measured at all.
    pub shortest: Vec<(Rule, Time)>,
    pub hints: Vec<Hint>,
    pub replay: Option<ReplaySummary>,
    pub late_start: Option<LateStart>,
}

pub struct Inspection {
    pub part: Part,
    pub file: PathBuf,
    pub format: &'static str,
    pub rate: Option<Frequency>,
    pub signals: Vec<(Pin, String)>,
    pub ending: Ending,
    /// A control word has set the peak current, whose polarity is in doubt.
    pub sets_peak: bool,
    pub displays: Vec<DisplayResult>,
}

/// All that follows one display's pins.
#[derive(Clone)]
struct Monitors {
    checker: Checker,
    evidence: Evidence,
    late_clone: Option<LateClone>,
}

impl Monitors {
    fn gap(&mut self, time: Time) {
        self.checker.gap(time);
        if let Some(clone) = &mut self.late_clone {
            clone.gap(time);
        }
    }

    fn feed(&mut self, event: PinEvent) -> Option<Window> {
        let window = self.checker.feed(event);
        self.evidence.observe(event, window.as_ref());
        if let Some(clone) = &mut self.late_clone {
            clone.observe(event, window.as_ref(), self.checker.model().state());
        }
        window
    }
}

impl Inspection {
    pub fn of(traffic: &mut Traffic, settings: &CheckSettings, pass: Pass) -> Result<Self> {
        let sample = traffic.rate().map_or(Time::ZERO, Frequency::period);
        let fresh = Checker::from_state(settings.part, settings.start).sampled_every(sample);
        let family = settings.part.family();
        let loads = traffic.load_names();
        let monitors = Monitors {
            checker: fresh.clone(),
            evidence: Evidence::new(fresh),
            late_clone: settings
                .awake_after
                .map(|awake| LateClone::new(&settings.start, awake)),
        };
        let mut displays = vec![monitors; loads.len()];
        let (mut end, mut any_whole, mut sets_peak) = (Time::ZERO, false, false);
        let ending = traffic.play(pass, |event| {
            match event {
                TrafficEvent::Gap(time) => {
                    displays.iter_mut().for_each(|display| display.gap(time))
                }
                TrafficEvent::Pins(time, pins) => {
                    end = time;
                    for (display, &pins) in displays.iter_mut().zip(pins) {
                        if let Some(window) = display.feed(PinEvent { time, pins }) {
                            any_whole |= !window.cut || window.byte.is_some();
                            let is_peak = |byte| Command::sets_doubtful_peak(family, byte);
                            sets_peak |= window.byte.is_some_and(is_peak);
                        }
                    }
                }
            }
            Ok(())
        })?;
        let ending = ending.unwrap_or(Ending::Whole);
        if !any_whole {
            return Err(traffic.no_window());
        }

        let rst_signal = traffic.probes_of(Pin::Rst).next().map(|it| &*it.name);
        let display_result = |(monitors, load): (Monitors, String)| {
            let Monitors {
                checker,
                evidence,
                late_clone,
            } = monitors;
            let shortest = Rule::TIMING
                .into_iter()
                .filter_map(|rule| Some((rule, checker.shortest(rule)?)))
                .collect();
            let mut report = checker.finish();
            let hints = evidence.diagnose(&mut report, rst_signal);
            report.findings.extend(weak_high(family, traffic));
            report.findings.extend(early_end(ending, end));
            let (late_start, missed) = late_clone.map(|clone| clone.finish(&report.state)).unzip();
            report.findings.extend(missed.flatten());
            let display = format!("the display on `{load}`");
            report.close(&settings.policy, end, Some(&display));
            DisplayResult {
                load,
                report,
                shortest,
                hints,
                replay: None,
                late_start,
            }
        };
        let results = displays.into_iter().zip(loads).map(display_result);
        Ok(Self {
            part: settings.part,
            file: traffic.name().to_owned(),
            format: traffic.format(),
            rate: traffic.rate(),
            signals: traffic.signals(),
            ending,
            sets_peak,
            displays: results.collect(),
        })
    }

    pub fn passed(&self) -> bool {
        self.displays.iter().all(|it| it.report.passed())
    }

    /// The LOAD windows of all displays.
    pub fn windows(&self) -> u64 {
        self.displays.iter().map(|it| it.report.windows).sum()
    }

    /// The rules that the samples leave undecided, and the sample rate that would decide them all.
    pub fn undecided(&self) -> Option<(Vec<Rule>, Frequency)> {
        let findings = self.findings();
        let is_broken = |rule| {
            findings
                .iter()
                .any(|it| (it.rule, it.severity) == (rule, Severity::Error))
        };
        let (rules, rates): (Vec<Rule>, Vec<Frequency>) = findings
            .iter()
            .filter(|it| it.severity == Severity::Warning && !is_broken(it.rule))
            .filter_map(|it| Some((it.rule, it.deciding_rate?)))
            .unzip();
        Some((rules, rates.into_iter().max()?))
    }

    /// The findings of all displays, one for each rule and severity.
    pub fn findings(&self) -> Vec<Finding> {
        let findings = self.displays.iter().flat_map(|it| &it.report.findings);
        merged(findings.cloned().collect())
    }
}

/// A warning that names the pins whose high level a real display might not recognise.
fn weak_high(family: Family, traffic: &Traffic) -> Option<Finding> {
    let weak: Vec<String> = traffic
        .high_levels()
        .filter(|&(_, level)| level < LEAST_HIGH)
        .map(|(probe, level)| format!("{} (`{}`) is {level}", probe.pin, probe.name))
        .collect();
    let borrowed = family.datasheet().sources.nearest;
    let origin = borrowed.map(|lender| format!(" (a figure borrowed from the {lender})"));
    let message = format!(
        "the display needs a high level of {LEAST_HIGH}{}, and that of {}",
        origin.unwrap_or_default(),
        weak.join(", of ")
    );
    (!weak.is_empty()).then(|| Finding::new(Rule::WeakHigh, Time::ZERO, message))
}

fn early_end(ending: Ending, end: Time) -> Option<Finding> {
    let (rule, message) = match ending {
        Ending::Whole | Ending::Unterminated => return None,
        Ending::Cut => (
            Rule::CutFile,
            "the file is cut off, and is checked up to here",
        ),
        Ending::SwitchedOff => (
            Rule::CaptureGap,
            "the recording is switched off from here to the end",
        ),
    };
    Some(Finding::new(rule, end, message))
}
