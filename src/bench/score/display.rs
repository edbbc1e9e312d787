//! Everything that is checked at one display's pins.

use std::collections::VecDeque;

use super::claims::Claims;
use super::cross_check::CrossCheck;
use super::delivery::Delivery;
use super::leds::CloneCheck;
use super::probe::{Changed, Probe};
use super::transcript::Transcript;
use super::{Verdict, blame};
use crate::bench::coverage::{Collector, Coverage, Group};
use crate::bench::dut::{Role, Target};
use crate::model::Edges;
use crate::rules::RuleSet;
use crate::sim::simulator::LoadedDesign;
use crate::{Checker, Finding, Pin, PinEvent, Pins, Rule, Severity, State, Time, Window};

/// About three bytes.
const RECENT_EVENTS: usize = 80;

pub struct DisplayBoard {
    pub index: usize,
    pub checker: Checker,
    pub cross_check: CrossCheck,
    pub leds: Option<CloneCheck>,
    pub delivery: Option<Delivery>,
    /// A text front-end owes this in place of its bytes.
    pub transcript: Option<Transcript>,
    pub claims: Claims,
    fatal: RuleSet,
    spoiling: RuleSet,
    pub last_window: Option<Window>,
    /// A controller has had RST low.
    pub was_reset: bool,
    /// The bytes that were decoded while they could be checked, and a hash of all windows.
    pub bytes: u64,
    pub digest: u64,
    collector: Collector,
    /// The last events, where they are wanted for a picture.
    pub recent: Option<VecDeque<PinEvent>>,
}

impl DisplayBoard {
    pub fn new(target: &Target, monitor: &dyn LoadedDesign, index: usize, seed: u32) -> Verdict<Self> {
        let state = State::unknown(target.part.family()).with_peak_inverted(target.peak_inverted);
        let either_prescale = target.role == Role::Controller && target.part.family().is_5x7();
        Ok(Self {
            index,
            checker: Checker::from_state(target.part, state)
                .with_rounded_edges()
                .with_either_prescale(either_prescale),
            cross_check: CrossCheck::new(monitor, seed)?,
            leds: target.role.has_leds().then(|| CloneCheck::new(target, index)),
            delivery: target.role.takes_bytes().then(Delivery::at_power_up),
            transcript: (target.role == Role::Text).then(|| Transcript::new(target.part.family())),
            claims: Claims::default(),
            fatal: blame::fatal(target),
            spoiling: blame::spoiling(target),
            last_window: None,
            was_reset: false,
            bytes: 0,
            digest: 0,
            collector: Collector::default(),
            recent: None,
        })
    }

    /// Lets everything before `now` pass. `probe` is still as it was then.
    #[inline]
    pub fn advance(&mut self, now: Time, probe: &Probe) -> Verdict {
        self.leds.as_mut().map_or(Ok(()), |leds| leds.advance(now, self.checker.model(), probe))
    }

    /// Takes the result of one evaluation.
    pub fn update(&mut self, now: Time, changed: Changed, probe: &Probe) -> Verdict {
        if changed.has(Changed::PINS) {
            let (before, pins) = (self.checker.model().pins(), probe.pins(self.index));
            if pins != before {
                self.pins_moved(&Edges::new(before, PinEvent { time: now, pins }), probe)?;
            }
        }
        match &mut self.leds {
            Some(leds) if changed.has(Changed::LEDS) => {
                leds.clone_moved(now, changed, self.checker.model(), probe)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn pins_moved(&mut self, edges: &Edges, probe: &Probe) -> Verdict {
        let now = edges.time;
        if let Some(recent) = &mut self.recent {
            remember(recent, now, edges.now);
        }
        let window = self.checker.step(edges);
        for pin in probe.floating_pins(self.index) {
            self.cross_check.stop()?;
            // DATA is needed only at a shifting edge, where the rules look at it themselves.
            let is_needed = pin != Pin::Data && (pin != Pin::Clkio || edges.now.is_low(Pin::Clksel));
            let is_known = self.checker.just_broken().contains(Rule::UnknownLevel);
            if is_needed && edges.now.is_low(Pin::Load) && !is_known {
                self.checker.note_floating(pin, now, "while LOAD was low");
            }
        }
        let broken = self.checker.just_broken();
        self.cross_check.feed(edges, broken.and(RuleSet::TIMING))?;

        let mut trusted = self.leds.as_ref().is_none_or(CloneCheck::is_trusted);
        if !broken.is_empty() {
            // Where the design makes the timing itself, no earlier fault excuses it.
            let excused = self.claims.excuse(now, broken) || !trusted && self.delivery.is_none();
            if let Some(rule) = broken.and(self.fatal).iter().next().filter(|_| !excused) {
                return Err(self.breach(rule));
            }
        }
        trusted = (trusted || edges.rose(Pin::Rst)) && broken.and(self.spoiling).is_empty();

        self.collector.observe(edges, window.as_ref(), &self.checker, trusted);
        if let Some(window) = window {
            self.last_window = Some(window);
            self.bytes += u64::from(trusted && window.byte.is_some());
            let summary =
                window.end.as_ps() ^ u64::from(window.byte.unwrap_or(0)) << 56 ^ u64::from(window.bits) << 48;
            self.digest = (self.digest.rotate_left(23) ^ summary).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        if let Some(delivery) = &mut self.delivery {
            self.was_reset |= edges.in_reset();
            if edges.fell(Pin::Rst) {
                delivery.rst_fell(now)?;
            }
            match (window, &mut self.transcript) {
                (Some(window), Some(transcript)) => transcript.window_ended(&window)?,
                (Some(window), None) => delivery.window_ended(&window)?,
                (None, _) => {}
            }
        }
        self.leds.as_mut().map_or(Ok(()), |leds| leds.model_moved(edges, self.checker.model(), trusted))
    }

    /// Fails if LOAD floats, which explains why no byte has come.
    pub fn require_driven_load(&self, now: Time, probe: &Probe) -> Verdict {
        if self.checker.windows() == 0 && probe.floating_pins(self.index).any(|pin| pin == Pin::Load) {
            return Err(
                Finding::new(Rule::UnknownLevel, now, "LOAD was X or Z, and no window had come").into()
            );
        }
        Ok(())
    }

    pub fn into_coverage(self) -> Coverage {
        let mut coverage = self.collector.finish(&self.checker);
        self.leds
            .iter()
            .flat_map(CloneCheck::measured)
            .for_each(|lighting| coverage.hit(Group::Light, lighting));
        if self.bytes > 0 {
            coverage.hit(Group::Display, self.index);
        }
        coverage
    }

    #[cold]
    fn breach(&self, rule: Rule) -> Box<Finding> {
        let finding = self
            .checker
            .findings()
            .iter()
            .find(|finding| finding.rule == rule)
            .expect("the rule has just broken");
        let finding = Finding { severity: Severity::Error, ..finding.clone() };
        let by_the_scenario = self.delivery.is_none();
        Box::new(if by_the_scenario {
            finding.with_help(format!("mend the step's timing, or add `breaks: {rule}` to it"))
        } else {
            finding
        })
    }
}

#[cold]
fn remember(recent: &mut VecDeque<PinEvent>, time: Time, pins: Pins) {
    recent.drain(..recent.len().saturating_sub(RECENT_EVENTS));
    recent.push_back(PinEvent { time, pins });
}
