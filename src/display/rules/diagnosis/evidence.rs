//! What is kept of one display's traffic, and the diagnosis from it. A capture, a host under
//! `regress` and an async test all use this.

use super::hint::Hint;
use super::interpretation::Interpretation;
use super::stuck_data::EqualBytes;
use super::{misreading, picture};
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::rules::checker::Checker;
use crate::display::rules::finding::Finding;
use crate::display::rules::report::Report;
use crate::display::rules::rule::Rule;

/// This many of the first events are kept, to be read in other ways.
const KEPT_EVENTS: usize = 50_000;

#[derive(Clone)]
pub struct Evidence {
    /// A checker that has seen nothing yet.
    fresh: Checker,
    events: Vec<PinEvent>,
    equal_bytes: EqualBytes,
    rst_low_since: Option<Time>,
}

impl Evidence {
    pub fn new(fresh: Checker) -> Self {
        Self {
            fresh,
            events: Vec::new(),
            equal_bytes: EqualBytes::default(),
            rst_low_since: None,
        }
    }

    /// Takes the next event, and the window that it ends.
    #[inline]
    pub fn observe(&mut self, event: PinEvent, window: Option<&Window>) {
        let in_reset = event.pins.is_low(Pin::Rst);
        self.rst_low_since = in_reset.then(|| self.rst_low_since.unwrap_or(event.time));
        if let Some(window) = window {
            self.equal_bytes.observe(window);
        }
        if self.events.len() < KEPT_EVENTS {
            self.keep(event);
        }
    }

    /// Of a clock that runs on while LOAD is high, a few changes are enough.
    fn keep(&mut self, event: PinEvent) {
        const RUN: usize = 64;
        let kept = &mut self.events;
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

    /// Adds a finding to `report` for each cause that is certain, and returns the hints.
    /// `rst_signal` is the name that a capture has for RST.
    pub fn diagnose(&self, report: &mut Report, rst_signal: Option<&str>) -> Vec<Hint> {
        let plain = Interpretation::of(self.fresh.clone(), &self.events, |pins| pins);
        let (stuck_finding, stuck_hint) = self.equal_bytes.diagnose(report.state.family()).unzip();
        report.findings.extend(stuck_finding);
        let misreading = misreading::find(&self.fresh, &self.events, &plain).or(stuck_hint);
        if let Some((rule, message)) = misreading.as_ref().and_then(|hint| hint.proof.clone()) {
            let start = plain.windows.first().map(|window| window.start);
            let finding = Finding::new(rule, start.unwrap_or_default(), message);
            report.findings.push(finding);
        }
        if let Some(since) = self.rst_low_since {
            let message = "RST is low at the end, so the display is blank";
            let finding = Finding::new(Rule::RstHeldLow, since, message);
            report.findings.push(finding);
            return vec![rst_held_low(&plain, rst_signal)];
        }
        // A misreading explains whatever else looks wrong.
        misreading.map_or_else(|| picture::find(report), |hint| vec![hint])
    }

    /// The same, for a report that has no place for hints. A mistake that explains the errors
    /// without being certain becomes their help.
    pub fn diagnose_in_place(&self, report: &mut Report) {
        let hints = self.diagnose(report, None);
        let explains = |hint: &&Hint| ["bytes_per_load", "clock_edge"].contains(&hint.name);
        let Some(hint) = hints.iter().find(explains) else {
            return;
        };
        for finding in &mut report.findings {
            if [Rule::BitCount, Rule::TDs, Rule::TDh].contains(&finding.rule) {
                finding.help = Some(hint.text.clone());
            }
        }
    }
}

fn rst_held_low(plain: &Interpretation, signal: Option<&str>) -> Hint {
    let cause = match plain.mostly(|window| window.touched_reset) {
        true => "is held low, so the display ignores every byte",
        false => "is low at the end, which has cleared the display",
    };
    let text = format!(
        "RST (`{}`) {cause}: it is active low, and must rest high. \
         If that signal is not the display's RST, give `--rst none`",
        signal.unwrap_or("rst")
    );
    Hint::guess(Rule::RstHeldLow.name(), text)
}
