//! One pass of the model and the rules over a capture.

use std::path::PathBuf;

use super::late_start::{LateClone, LateStart};
use super::volts::{self, SignalLevels};
use crate::base::error::Result;
use crate::base::units::{Frequency, Time};
use crate::capture::format::Ending;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::source::Pass;
use crate::display::model::command::Command;
use crate::display::model::font::Font;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::pictures::list::PictureList;
use crate::display::pictures::text::TextReader;
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::evidence::Evidence;
use crate::display::rules::diagnosis::hint::Hint;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::display::rules::power_off::PowerOff;
use crate::display::rules::report::{Report, merged};
use crate::display::rules::rule::{Rule, Severity};
use crate::display::rules::story::Story;
use crate::display::rules::undersampling::Undersampling;
use crate::sim::warning::SimulatorWarning;

/// How a capture is to be judged.
pub struct CheckSettings {
    pub part: Part,
    /// The display's state when the capture starts.
    pub start: State,
    pub policy: Policy,
    /// When a clone in the display's place would start to listen.
    pub awake_after: Option<Time>,
    /// The host's own glyphs.
    pub glyphs: Font,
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
    pub pictures: PictureList,
    /// The display's state in each of those.
    pub picture_states: Vec<State>,
}

pub struct Inspection {
    pub part: Part,
    pub file: PathBuf,
    pub format: &'static str,
    pub rate: Option<Frequency>,
    pub signals: Vec<(Pin, String)>,
    /// What only the traffic has shown, such as "LOAD" and "the family".
    pub inferred: Vec<String>,
    pub levels: Vec<SignalLevels>,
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
    story: Story,
    undersampling: Undersampling,
    power_off: PowerOff,
    late_clone: Option<LateClone>,
}

impl Monitors {
    fn gap(&mut self, time: Time) {
        self.checker.gap(time);
        self.story.gap(time, self.checker.model().state());
        if let Some(clone) = &mut self.late_clone {
            clone.gap(time);
        }
    }

    fn feed(&mut self, event: PinEvent) -> Option<Window> {
        let edges = self.checker.model().edges_of(event);
        let window = self.checker.step(&edges, |_, _| {});
        self.story
            .observe(&edges, window.as_ref(), self.checker.model().state());
        self.power_off.observe(&edges, window.as_ref());
        self.undersampling.observe(&edges, window.as_ref());
        self.evidence.observe(event, window.as_ref());
        if let Some(clone) = &mut self.late_clone {
            clone.observe(event, window.as_ref(), self.checker.model().state());
        }
        window
    }

    /// `of_file` has the findings that all displays share.
    fn finish(
        self,
        load: String,
        traffic: &Traffic,
        settings: &CheckSettings,
        of_file: &[Finding],
        end: Time,
    ) -> DisplayResult {
        let shortest = Rule::TIMING
            .into_iter()
            .filter_map(|rule| Some((rule, self.checker.shortest(rule)?)))
            .collect();
        let mut report = self.checker.finish();
        let rst_signal = traffic.probes_of(Pin::Rst).next().map(|it| &*it.name);
        let mut hints = self.evidence.diagnose(&mut report, rst_signal);
        let mut seen = self.story.finish(end, &mut report.findings);
        let (late_start, missed) = self.late_clone.map(LateClone::finish).unzip();
        report.findings.extend(missed.flatten());
        let powered_until = self.power_off.review(&mut report.findings, end);
        let is_in_doubt = self
            .undersampling
            .review(&mut report.findings, powered_until);
        if is_in_doubt {
            hints.retain(|hint| hint.name == Rule::ClockEdge.name());
            seen = Default::default();
            report.state.forget();
        }
        report.findings.extend_from_slice(of_file);
        let display = format!("the display on `{load}`");
        report.close(
            &settings.policy,
            end,
            Some(&*display).filter(|_| !is_in_doubt),
        );
        let mut reader = TextReader::new(settings.part.family(), &settings.glyphs);
        DisplayResult {
            load,
            report,
            shortest,
            hints,
            replay: None,
            late_start: late_start.filter(|_| !is_in_doubt),
            pictures: PictureList::of(&seen, &mut reader),
            picture_states: seen.pictures.iter().map(|it| it.state).collect(),
        }
    }
}

impl Inspection {
    pub fn of(traffic: &mut Traffic, settings: &CheckSettings, pass: Pass) -> Result<Self> {
        let sample = traffic.rate().map_or(Time::ZERO, Frequency::period);
        let fresh = Checker::from_state(settings.part, settings.start)
            .sampled_every(sample)
            .with_power_ramps();
        let family = settings.part.family();
        let loads = traffic.load_names();
        let monitors = Monitors {
            checker: fresh.clone(),
            evidence: Evidence::new(fresh),
            story: Story::new(settings.start),
            undersampling: Undersampling::new(family, sample),
            power_off: PowerOff::default(),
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

        let bytes = displays.iter().filter_map(|it| it.power_off.bytes);
        let bytes = bytes.reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])]);
        let of_file = [
            volts::findings(family, traffic, bytes),
            Vec::from_iter(early_end(ending, end)),
        ]
        .concat();
        let results = displays.into_iter().zip(loads);
        let results =
            results.map(|(monitors, load)| monitors.finish(load, traffic, settings, &of_file, end));
        Ok(Self {
            part: settings.part,
            file: traffic.name().to_owned(),
            format: traffic.format(),
            rate: traffic.rate(),
            signals: traffic.signals(),
            inferred: traffic.inferred(family),
            levels: volts::levels(traffic),
            ending,
            sets_peak,
            displays: results.collect(),
        })
    }

    pub fn passed(&self) -> bool {
        self.displays.iter().all(|it| it.report.passed()) && self.cannot_tell().is_none()
    }

    /// The finding that the bytes are in doubt, unless some error is sure all the same.
    pub fn cannot_tell(&self) -> Option<Finding> {
        let findings = self.findings();
        let has_error = findings.iter().any(|it| it.severity == Severity::Error);
        findings
            .into_iter()
            .find(|it| it.rule == Rule::Undersampled && !has_error)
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
