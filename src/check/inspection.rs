//! One pass of the model and the rules over a capture.

use std::path::PathBuf;

use super::hints::{self, Hint};
use crate::base::error::Result;
use crate::base::units::{Frequency, Time};
use crate::capture::format::Ending;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::source::Pass;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::rules::checker::Checker;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::display::rules::report::{Report, merged};
use crate::display::rules::rule::Rule;
use crate::sim::warning::SimulatorWarning;

/// This many of each display's first events are kept, to be read in other ways.
const KEPT_EVENTS: usize = 50_000;

/// How a capture is to be judged.
pub struct CheckSettings {
    pub part: Part,
    /// The display's state when the capture starts.
    pub start: State,
    pub policy: Policy,
}

/// How much of a capture a clone was compared on.
#[derive(serde::Serialize)]
pub struct Replay {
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
    pub replay: Option<Replay>,
}

pub struct Inspection {
    pub part: Part,
    pub file: PathBuf,
    pub format: &'static str,
    pub rate: Option<Frequency>,
    pub signals: Vec<(Pin, String)>,
    pub ending: Ending,
    pub displays: Vec<DisplayResult>,
}

impl Inspection {
    pub fn of(traffic: &mut Traffic, settings: &CheckSettings, pass: Pass) -> Result<Self> {
        let sample = traffic.rate().map_or(Time::ZERO, Frequency::period);
        let fresh = Checker::from_state(settings.part, settings.start).sampled_every(sample);
        let loads: Vec<String> = traffic
            .probes_of(Pin::Load)
            .map(|probe| probe.name.clone())
            .collect();
        let mut displays = vec![(fresh.clone(), Vec::new()); loads.len()];
        let (mut end, mut any_whole, mut in_reset) = (Time::ZERO, false, false);
        let ending = traffic.play(pass, |event| {
            match event {
                TrafficEvent::Gap(time) => displays
                    .iter_mut()
                    .for_each(|(checker, _)| checker.gap(time)),
                TrafficEvent::Pins(time, pins) => {
                    (end, in_reset) = (time, pins[0].is_low(Pin::Rst));
                    for ((checker, kept), &pins) in displays.iter_mut().zip(pins) {
                        let event = PinEvent { time, pins };
                        keep(kept, event);
                        any_whole |= checker
                            .feed(event)
                            .is_some_and(|window| !window.cut || window.byte.is_some());
                    }
                }
            }
            Ok(())
        })?;
        let ending = ending.unwrap_or(Ending::Whole);
        if !any_whole {
            return Err(traffic.no_window());
        }

        let low_rst = traffic
            .probes_of(Pin::Rst)
            .next()
            .filter(|_| in_reset)
            .map(|probe| probe.name.as_str());
        let display_result = |((checker, kept), load): ((Checker, Vec<PinEvent>), String)| {
            let shortest = Rule::TIMING
                .into_iter()
                .filter_map(|rule| Some((rule, checker.shortest(rule)?)))
                .collect();
            let mut report = checker.finish();
            let hints = hints::find(&fresh, &kept, &report, low_rst);
            report.findings.extend(early_end(ending, end));
            report.close(
                &settings.policy,
                end,
                Some(&format!("the display on `{load}`")),
            );
            DisplayResult {
                load,
                report,
                shortest,
                hints,
                replay: None,
            }
        };
        Ok(Self {
            part: settings.part,
            file: traffic.name().to_owned(),
            format: traffic.format(),
            rate: traffic.rate(),
            signals: traffic
                .probes
                .iter()
                .map(|probe| (probe.pin, probe.name.clone()))
                .collect(),
            ending,
            displays: displays
                .into_iter()
                .zip(loads)
                .map(display_result)
                .collect(),
        })
    }

    pub fn passed(&self) -> bool {
        self.displays
            .iter()
            .all(|display_result| display_result.report.passed())
    }

    /// The findings of all displays, one for each rule and severity.
    pub fn findings(&self) -> Vec<Finding> {
        merged(
            self.displays
                .iter()
                .flat_map(|display_result| display_result.report.findings.clone())
                .collect(),
        )
    }
}

/// Keeps the first events. Of a clock that runs on while LOAD is high, a few changes are enough.
fn keep(kept: &mut Vec<PinEvent>, event: PinEvent) {
    const RUN: usize = 64;
    if kept.len() == KEPT_EVENTS {
        return;
    }
    let idle = |event: &PinEvent| event.pins.is_high(Pin::Load) && !event.pins.is_low(Pin::Rst);
    if idle(&event)
        && kept
            .last_chunk::<{ 2 * RUN }>()
            .is_some_and(|last| last.iter().rev().all(idle))
    {
        kept.drain(kept.len() - RUN..kept.len() - 2);
    }
    kept.push(event);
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
