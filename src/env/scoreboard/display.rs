//! Everything that is checked at one display's pins.

use super::cross_check::CrossCheck;
use super::cut_byte::CutByte;
use super::leds::check::LedCheck;
use super::leds::undefined::undefined_output;
use super::light::LightCheck;
use super::noise::ExpectedNoise;
use super::oled::check::OledCheck;
use super::recent::RecentEvents;
use super::sender_check::SenderCheck;
use super::violations::ExpectedViolations;
use crate::base::units::Time;
use crate::display::model::pins::{Edges, Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::rules::checker::Checker;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, RuleSet, Severity};
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::coverage::collector::Collector;
use crate::env::coverage::groups::Group;
use crate::env::coverage::points::Coverage;
use crate::env::monitor::{Changed, PortMonitor};
use crate::env::verdict::{Verdict, fail};
use crate::sim::signal::Flag;

/// The pins on whose edges a display acts.
const EDGE_PINS: [Pin; 3] = [Pin::Rst, Pin::Load, Pin::Sdclk];

/// The rules that break where the datasheets leave open what the display does.
const UNSPECIFIED: RuleSet = RuleSet::of(&[
    Rule::BitCount,
    Rule::EmptyLoad,
    Rule::UndefinedOpcode,
    Rule::RowOverrun,
    Rule::ClearNotEnded,
    Rule::UnusedBit,
]);

pub struct DisplayScoreboard {
    pub index: usize,
    pub checker: Checker,
    cross_check: Option<CrossCheck>,
    pub light: Option<Box<dyn LightCheck>>,
    /// `None` where the environment drives the pins itself.
    pub sender: Option<Box<dyn SenderCheck>>,
    /// `None` where the design's own reset reaches the display at once.
    cut_byte: Option<CutByte>,
    pub expected_violations: ExpectedViolations,
    pub expected_noise: ExpectedNoise,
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
    pub recent_events: Option<RecentEvents>,
    /// The last value of the runt flag of each of [`EDGE_PINS`].
    runt_flags: [bool; 3],
    is_load_undefined: bool,
    has_rst: bool,
    has_been_reset: bool,
}

impl DisplayScoreboard {
    pub fn new(
        target: &Target,
        index: usize,
        cross_check: Option<CrossCheck>,
        sender: Option<Box<dyn SenderCheck>>,
    ) -> Self {
        let family = target.part.family();
        let state = State::unknown(family).with_polarity(target.polarity());
        let sender_check = sender.as_deref();
        let either_prescale = family.datasheet().has_prescaler
            && sender_check.is_some_and(|it| it.may_suit_either_prescale());
        // What the datasheets leave open is asked only of a clone that states its lag.
        let is_judged_by_light = target.wiring.gives_light() && target.lag.is_none();
        let wiring = &target.wiring;
        let is_rst_late =
            wiring.takes_bytes() && wiring.has(PortKey::Rst) && !wiring.reset_asserts_rst();
        Self {
            index,
            checker: Checker::from_state(target.part, state)
                .with_rounded_edges()
                .with_data_settling(target.glitch_time())
                .with_either_prescale(either_prescale),
            cross_check,
            light: light_check_for(target, index),
            fatal: sender_check.map_or(RuleSet::TIMING_ERRORS, |it| it.fatal_rules(target)),
            invalidating: if is_judged_by_light {
                RuleSet::TIMING_ERRORS.or(UNSPECIFIED)
            } else {
                RuleSet::TIMING_ERRORS
            },
            sender,
            cut_byte: is_rst_late.then(CutByte::default),
            expected_violations: ExpectedViolations::default(),
            expected_noise: ExpectedNoise::default(),
            last_window: None,
            bytes: 0,
            digest: 0,
            collector: Collector::default(),
            recent_events: None,
            runt_flags: [false; 3],
            is_load_undefined: false,
            has_rst: family.has_pin(Pin::Rst),
            has_been_reset: false,
        }
    }

    /// Lets everything before `now` pass. `monitor` is still as it was then.
    #[inline]
    pub fn advance(&mut self, now: Time, monitor: &PortMonitor) -> Verdict {
        self.light.as_mut().map_or(Ok(()), |light| {
            light.advance(now, self.checker.model(), monitor)
        })
    }

    /// Takes the result of one evaluation.
    pub fn update(&mut self, now: Time, changed: Changed, monitor: &PortMonitor) -> Verdict {
        if let Some(recent) = &mut self.recent_events
            && changed.has(Changed::LIGHT)
        {
            recent.keep_leds(now, monitor, self.index);
        }
        if changed.has(Changed::RUNT) {
            self.note_runts(now, monitor)?;
        }
        if changed.has(Changed::PINS) {
            let (before, seen) = (self.checker.model().pins(), monitor.pins(self.index));
            if let Some(recent) = &mut self.recent_events {
                recent.keep_pins(PinEvent {
                    time: now,
                    pins: seen,
                });
            }
            let pins = self.expected_noise.remove(now, before, seen);
            if pins != seen {
                self.collector
                    .observe_noise(now, pins, seen, self.checker.model());
            }
            if pins != before {
                self.pins_changed(&Edges::new(before, PinEvent { time: now, pins }), monitor)?;
            }
        }
        match &mut self.light {
            Some(light) if changed.has(Changed::LEDS) => {
                light.outputs_changed(now, changed, self.checker.model(), monitor)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn pins_changed(&mut self, edges: &Edges, monitor: &PortMonitor) -> Verdict {
        if monitor.has_four_states {
            self.require_defined_load(edges, monitor)?;
        }
        let family = self.checker.model().state().family();
        let window = self.checker.step(edges, |rule, length| {
            self.collector.observe_interval(family, rule, length)
        });
        for pin in monitor.unknown_pins(self.index) {
            self.note_unknown(pin, edges)?;
        }
        let broken = self.checker.just_broken();
        if let Some(cross_check) = &mut self.cross_check {
            cross_check.feed(edges, broken.and(RuleSet::TIMING))?;
        }

        let was_trusted = self.light.as_deref().is_none_or(LightCheck::is_trusted);
        if !broken.is_empty() {
            let verdict = self.judge_broken_rules(edges.time, broken, was_trusted);
            self.unless_cut_by_reset(verdict)?;
        }
        let is_trusted = (was_trusted || self.regains_trust(edges))
            && broken.and(self.invalidating).is_empty()
            && !self.waits_for_reset(edges, monitor);

        self.collector
            .observe(edges, window.as_ref(), &self.checker, is_trusted);
        if let Some(window) = window {
            self.last_window = Some(window);
            self.bytes += u64::from(is_trusted && window.byte.is_some());
            self.digest = digest_with(self.digest, &window);
        }
        if let Some(sender) = &mut self.sender {
            let verdict = sender.pins_changed(edges, window.as_ref(), self.checker.model().state());
            self.unless_cut_by_reset(verdict)?;
        }
        if let Some(cut_byte) = &mut self.cut_byte {
            cut_byte.pins_changed(edges, &mut self.checker)?;
        }
        self.light.as_mut().map_or(Ok(()), |light| {
            light.model_changed(edges, self.checker.model(), is_trusted)
        })
    }

    #[inline(always)]
    fn unless_cut_by_reset(&mut self, verdict: Verdict) -> Verdict {
        match &mut self.cut_byte {
            Some(cut_byte) => cut_byte.hold_back(verdict),
            None => verdict,
        }
    }

    /// The design's own reset begins or ends.
    pub fn own_reset(&mut self, is_active: bool) {
        if let Some(sender) = &mut self.sender {
            sender.own_reset(is_active);
        }
        if let Some(cut_byte) = &mut self.cut_byte {
            cut_byte.own_reset(is_active, &self.checker);
        }
    }

    /// After a broken rule, the model is to be believed again once a reset has ended. With no RST
    /// pin it is from the next window, but it knows nothing of what the display holds by then.
    fn regains_trust(&mut self, edges: &Edges) -> bool {
        if self.has_rst {
            return edges.rose(Pin::Rst);
        }
        if edges.fell(Pin::Load) {
            self.checker.forget_state();
        }
        edges.fell(Pin::Load)
    }

    /// Before the first reset, a counter that starts at any value is X for ever in a simulation
    /// with four states. Nothing can be said of such a clone until that reset.
    fn waits_for_reset(&mut self, edges: &Edges, monitor: &PortMonitor) -> bool {
        self.has_been_reset |= edges.in_reset();
        monitor.has_four_states
            && self.has_rst
            && !self.has_been_reset
            && edges.rose(Pin::Load)
            && undefined_output(monitor, self.index).is_some()
    }

    fn note_unknown(&mut self, pin: Pin, edges: &Edges) -> Verdict {
        // DATA is needed only at a shifting edge, where the rules look at it themselves.
        let is_needed = pin != Pin::Data && (pin != Pin::Clkio || edges.now.is_low(Pin::Clksel));
        if is_needed
            && edges.now.is_low(Pin::Load)
            && !self.checker.just_broken().contains(Rule::UnknownLevel)
        {
            self.checker
                .note_unknown(pin, edges.time, "while LOAD was low");
        }
        // The monitor has two states, so it cannot follow such a pin.
        self.cross_check
            .take()
            .map_or(Ok(()), |mut it| it.compare())
    }

    fn note_runts(&mut self, now: Time, monitor: &PortMonitor) -> Verdict {
        let flags = EDGE_PINS.map(|pin| monitor.has_flag(pin.into(), Flag::Runt, self.index));
        let before = std::mem::replace(&mut self.runt_flags, flags);
        for at in (0..EDGE_PINS.len()).filter(|&at| flags[at] != before[at]) {
            self.checker.note_runt(EDGE_PINS[at], now);
        }
        self.require_no_error(Rule::RuntPulse)
    }

    /// Takes the runt flags as they are, for pulses before the start do not count.
    pub fn start(&mut self, monitor: &PortMonitor) {
        self.runt_flags = EDGE_PINS.map(|pin| monitor.has_flag(pin.into(), Flag::Runt, self.index));
    }

    /// Fails if that rule has an error, and is one that ends the case.
    fn require_no_error(&self, rule: Rule) -> Verdict {
        let mut findings = self.checker.findings().iter();
        match findings.find(|it| (it.rule, it.severity) == (rule, Severity::Error)) {
            Some(error) if self.fatal.contains(rule) => Err(error.clone().into()),
            _ => Ok(()),
        }
    }

    /// LOAD may be X at power-up, but not when SDCLK rises, nor just before a window.
    fn require_defined_load(&mut self, edges: &Edges, monitor: &PortMonitor) -> Verdict {
        let is_undefined = monitor.has_flag(PortKey::Load, Flag::Undefined, self.index);
        let was_undefined = std::mem::replace(&mut self.is_load_undefined, is_undefined);
        let when = match (was_undefined, is_undefined) {
            _ if edges.in_reset() => return Ok(()),
            (_, true) if edges.rose(Pin::Sdclk) => "when SDCLK rose",
            (true, _) if edges.now.is_low(Pin::Load) => "until it went low",
            _ => return Ok(()),
        };
        self.checker.note_unknown(Pin::Load, edges.time, when);
        self.require_no_error(Rule::UnknownLevel)
    }

    /// The design's own reset is over, and must have given RST and LOAD their levels.
    pub fn require_defined_after_reset(&mut self, now: Time, monitor: &PortMonitor) -> Verdict {
        for pin in [Pin::Rst, Pin::Load] {
            if monitor.has_flag(pin.into(), Flag::Undefined, self.index) {
                self.checker
                    .note_unknown(pin, now, "at the end of the design's reset");
            }
        }
        self.require_no_error(Rule::UnknownLevel)
    }

    fn judge_broken_rules(&mut self, now: Time, broken: RuleSet, was_trusted: bool) -> Verdict {
        // Where the design makes the timing itself, no earlier fault excuses it.
        let is_stimulus = self.sender.is_none();
        let is_excused =
            self.expected_violations.excuse(now, broken) || is_stimulus && !was_trusted;
        let Some(rule) = broken.and(self.fatal).iter().next().filter(|_| !is_excused) else {
            return Ok(());
        };
        let finding = self.checker.findings().iter().find(|it| it.rule == rule);
        let mut finding = finding.expect("the rule has just broken").clone();
        finding.severity = Severity::Error;
        if is_stimulus {
            let help = format!("fix the step's timing, or add `breaks: {rule}` to it");
            finding = finding.with_help(help);
        }
        Err(finding.into())
    }

    /// Fails if LOAD has no level, which explains why no byte has come.
    pub fn require_driven_load(&self, now: Time, monitor: &PortMonitor) -> Verdict {
        if self.checker.windows() == 0
            && monitor.unknown_pins(self.index).any(|pin| pin == Pin::Load)
        {
            let message = "LOAD was X or Z, and no window had come";
            return fail(Rule::UnknownLevel, now, message);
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
        self.cross_check
            .as_mut()
            .map_or(Ok(()), CrossCheck::compare)?;
        self.expected_violations.finish()?;
        self.cut_byte.as_mut().map_or(Ok(()), CutByte::finish)?;
        if let Some(light) = &mut self.light {
            light.read(now)?;
        }
        let Some(sender) = &self.sender else {
            return Ok(Vec::new());
        };
        // A design may leave some of its displays alone.
        if target.wiring.displays == 1 {
            self.require_driven_load(now, monitor)?;
        }
        let mut checker = self.checker.clone();
        let pins = checker.model().pins();
        checker.feed(PinEvent { time: now, pins });
        let mut report = checker.finish();
        sender.close(&mut report, target, now);
        match report.first_error() {
            Some(error) => Err(error.clone().into()),
            None => Ok(report.findings),
        }
    }

    pub fn into_coverage(self) -> Coverage {
        let mut coverage = self.collector.coverage;
        let measured = self.light.as_deref().map_or(0, LightCheck::measured);
        coverage.hit_where(Group::Light, |lighting| measured >> lighting & 1 != 0);
        if self.bytes > 0 {
            coverage.hit(Group::Display, self.index);
        }
        coverage
    }
}

fn light_check_for(target: &Target, display: usize) -> Option<Box<dyn LightCheck>> {
    match target.oled {
        Some(module) => {
            let (family, start_up) = (target.part.family(), target.pace.start_up);
            Some(Box::new(OledCheck::new(family, module, start_up)))
        }
        None if target.wiring.gives_light() => Some(Box::new(LedCheck::new(target, display))),
        None => None,
    }
}

fn digest_with(digest: u64, window: &Window) -> u64 {
    let summary = window.end.as_ps()
        ^ u64::from(window.byte.unwrap_or(0)) << 56
        ^ u64::from(window.bits) << 48;
    (digest.rotate_left(23) ^ summary).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
