//! Everything that is checked at one display's pins.

use std::collections::VecDeque;

use super::cross_check::CrossCheck;
use super::leds::check::LedCheck;
use super::sender_check::SenderCheck;
use super::violations::ExpectedViolations;
use crate::base::units::Time;
use crate::display::model::pins::{Edges, Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::rules::checker::Checker;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, RuleSet, Severity};
use crate::dut::target::Target;
use crate::env::coverage::collector::Collector;
use crate::env::coverage::groups::Group;
use crate::env::coverage::points::Coverage;
use crate::env::monitor::{Changed, PortMonitor};
use crate::env::verdict::{Verdict, fail};

/// About three bytes.
const RECENT_EVENTS: usize = 80;

/// The rules that break where the datasheets leave open what the display does.
const UNSPECIFIED: RuleSet = RuleSet::of(&[
    Rule::BitCount,
    Rule::EmptyLoad,
    Rule::UndefinedOpcode,
    Rule::RowOverrun,
]);

pub struct DisplayScoreboard {
    pub index: usize,
    pub checker: Checker,
    cross_check: CrossCheck,
    pub leds: Option<LedCheck>,
    /// `None` where the environment drives the pins itself.
    pub sender: Option<Box<dyn SenderCheck>>,
    pub expected_violations: ExpectedViolations,
    /// The rules that fail the case as soon as they break.
    fatal: RuleSet,
    /// The rules after which the LEDs may differ from the model's, until the next reset.
    invalidating: RuleSet,
    pub last_window: Option<Window>,
    /// The bytes that were decoded while they could be checked.
    pub bytes: u64,
    /// A hash of all windows.
    pub digest: u64,
    collector: Collector,
    /// The last events, where they are wanted for a picture.
    pub recent_events: Option<VecDeque<PinEvent>>,
}

impl DisplayScoreboard {
    pub fn new(
        target: &Target,
        index: usize,
        cross_check: CrossCheck,
        sender: Option<Box<dyn SenderCheck>>,
    ) -> Self {
        let family = target.part.family();
        let state = State::unknown(family).with_peak_inverted(target.peak_inverted);
        let either_prescale = family.datasheet().has_prescaler
            && sender
                .as_ref()
                .is_some_and(|it| it.may_suit_either_prescale());
        // What the datasheets leave open is asked only of a clone that states its lag.
        let is_judged_by_light = target.wiring.has_leds() && target.lag.is_none();
        Self {
            index,
            checker: Checker::from_state(target.part, state)
                .with_rounded_edges()
                .with_either_prescale(either_prescale),
            cross_check,
            leds: target
                .wiring
                .has_leds()
                .then(|| LedCheck::new(target, index)),
            fatal: sender
                .as_ref()
                .map_or(RuleSet::TIMING_ERRORS, |sender| sender.fatal_rules(target)),
            invalidating: if is_judged_by_light {
                RuleSet::TIMING_ERRORS.or(UNSPECIFIED)
            } else {
                RuleSet::TIMING_ERRORS
            },
            sender,
            expected_violations: ExpectedViolations::default(),
            last_window: None,
            bytes: 0,
            digest: 0,
            collector: Collector::default(),
            recent_events: None,
        }
    }

    /// Lets everything before `now` pass. `monitor` is still as it was then.
    #[inline]
    pub fn advance(&mut self, now: Time, monitor: &PortMonitor) -> Verdict {
        self.leds.as_mut().map_or(Ok(()), |leds| {
            leds.advance(now, self.checker.model(), monitor)
        })
    }

    /// Takes the result of one evaluation.
    pub fn update(&mut self, now: Time, changed: Changed, monitor: &PortMonitor) -> Verdict {
        if changed.has(Changed::PINS) {
            let (before, pins) = (self.checker.model().pins(), monitor.pins(self.index));
            if pins != before {
                self.pins_changed(&Edges::new(before, PinEvent { time: now, pins }), monitor)?;
            }
        }
        match &mut self.leds {
            Some(leds) if changed.has(Changed::LEDS) => {
                leds.outputs_changed(now, changed, self.checker.model(), monitor)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn pins_changed(&mut self, edges: &Edges, monitor: &PortMonitor) -> Verdict {
        if let Some(recent) = &mut self.recent_events {
            recent.drain(..recent.len().saturating_sub(RECENT_EVENTS));
            recent.push_back(PinEvent {
                time: edges.time,
                pins: edges.now,
            });
        }
        let family = self.checker.model().state().family();
        let window = self.checker.step(edges, |rule, length| {
            self.collector.observe_interval(family, rule, length)
        });
        for pin in monitor.floating_pins(self.index) {
            self.note_floating(pin, edges)?;
        }
        let broken = self.checker.just_broken();
        self.cross_check.feed(edges, broken.and(RuleSet::TIMING))?;

        let was_trusted = self.leds.as_ref().is_none_or(LedCheck::is_trusted);
        if !broken.is_empty() {
            self.judge_broken_rules(edges.time, broken, was_trusted)?;
        }
        let is_trusted =
            (was_trusted || edges.rose(Pin::Rst)) && broken.and(self.invalidating).is_empty();

        self.collector
            .observe(edges, window.as_ref(), &self.checker, is_trusted);
        if let Some(window) = window {
            self.last_window = Some(window);
            self.bytes += u64::from(is_trusted && window.byte.is_some());
            self.digest = digest_with(self.digest, &window);
        }
        if let Some(sender) = &mut self.sender {
            sender.pins_changed(edges, window.as_ref())?;
        }
        self.leds.as_mut().map_or(Ok(()), |leds| {
            leds.model_changed(edges, self.checker.model(), is_trusted)
        })
    }

    fn note_floating(&mut self, pin: Pin, edges: &Edges) -> Verdict {
        // DATA is needed only at a shifting edge, where the rules look at it themselves.
        let is_needed = pin != Pin::Data && (pin != Pin::Clkio || edges.now.is_low(Pin::Clksel));
        if is_needed
            && edges.now.is_low(Pin::Load)
            && !self.checker.just_broken().contains(Rule::UnknownLevel)
        {
            self.checker
                .note_floating(pin, edges.time, "while LOAD was low");
        }
        self.cross_check.stop()
    }

    fn judge_broken_rules(&mut self, now: Time, broken: RuleSet, was_trusted: bool) -> Verdict {
        // Where the design makes the timing itself, no earlier fault excuses it.
        let is_stimulus = self.sender.is_none();
        let is_excused =
            self.expected_violations.excuse(now, broken) || is_stimulus && !was_trusted;
        let Some(rule) = broken.and(self.fatal).iter().next().filter(|_| !is_excused) else {
            return Ok(());
        };
        let finding = self
            .checker
            .findings()
            .iter()
            .find(|finding| finding.rule == rule);
        let finding = Finding {
            severity: Severity::Error,
            ..finding.expect("the rule has just broken").clone()
        };
        Err(Box::new(match is_stimulus {
            true => finding.with_help(format!(
                "fix the step's timing, or add `breaks: {rule}` to it"
            )),
            false => finding,
        }))
    }

    /// Fails if LOAD floats, which explains why no byte has come.
    pub fn require_driven_load(&self, now: Time, monitor: &PortMonitor) -> Verdict {
        if self.checker.windows() == 0
            && monitor
                .floating_pins(self.index)
                .any(|pin| pin == Pin::Load)
        {
            return fail(
                Rule::UnknownLevel,
                now,
                "LOAD was X or Z, and no window had come",
            );
        }
        Ok(())
    }

    /// Makes the checks that only the end of a case can make, and returns the warnings.
    pub fn finish(
        &mut self,
        target: &Target,
        now: Time,
        monitor: &PortMonitor,
    ) -> Verdict<Vec<Finding>> {
        self.advance(now, monitor)?;
        self.cross_check.compare()?;
        self.expected_violations.finish()?;
        if let Some(leds) = &mut self.leds {
            leds.read(now)?;
        }
        let Some(sender) = &self.sender else {
            return Ok(Vec::new());
        };
        // A design may leave some of its displays alone.
        if target.wiring.displays == 1 {
            self.require_driven_load(now, monitor)?;
        }
        let mut checker = self.checker.clone();
        checker.feed(PinEvent {
            time: now,
            pins: checker.model().pins(),
        });
        let mut report = checker.finish();
        sender.close(&mut report, target, now);
        match report.first_error() {
            Some(error) => Err(error.clone().into()),
            None => Ok(report.findings),
        }
    }

    pub fn into_coverage(self) -> Coverage {
        let mut coverage = self.collector.coverage;
        for lighting in self.leds.iter().flat_map(LedCheck::measured) {
            coverage.hit(Group::Light, lighting);
        }
        if self.bytes > 0 {
            coverage.hit(Group::Display, self.index);
        }
        coverage
    }
}

fn digest_with(digest: u64, window: &Window) -> u64 {
    let summary = window.end.as_ps()
        ^ u64::from(window.byte.unwrap_or(0)) << 56
        ^ u64::from(window.bits) << 48;
    (digest.rotate_left(23) ^ summary).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
