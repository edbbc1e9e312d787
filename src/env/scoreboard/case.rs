//! The scoreboard of one case: it takes what the monitor saw, and has a scoreboard for each
//! display.

use std::any::Any;

use super::cross_check::CrossCheck;
use super::display::DisplayScoreboard;
use super::expect;
use super::history::PinHistory;
use super::latency::LatencyCheck;
use super::light::LightCheck;
use super::noise::{ExpectedNoise, NoisePulse};
use super::recent::RecentEvents;
use super::sender_check::SenderCheck;
use super::violations::ExpectedViolation;
use crate::base::units::Time;
use crate::display::model::font::Font;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::model::serial::Window;
use crate::display::pictures::list::PictureList;
use crate::display::pictures::text::TextReader;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::pin_wiring::Pad;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::monitor::{Changed, PortMonitor};
use crate::env::outcome::Outcome;
use crate::env::times::INSTANT;
use crate::env::verdict::{UNDEFINED_HELP, Verdict, fail, fail_with_help};
use crate::scenario::step::{Expect, Recipient};
use crate::sim::signal::{Change, Flag};
use crate::sim::simulator::{LoadedDesign, Simulation};

pub struct CaseScoreboard {
    target: Target,
    pub monitor: PortMonitor,
    pub displays: Vec<DisplayScoreboard>,
    pub latency: Option<LatencyCheck>,
    /// All that each display's pins have done, where that is kept.
    pub histories: Vec<PinHistory>,
    has_started: bool,
    /// The next change begins an evaluation.
    is_between_evaluations: bool,
    /// The display on which a check failed.
    pub failed_display: usize,
    pub outcome: Outcome,
}

impl CaseScoreboard {
    /// `sender_check` makes the role's own check of one display.
    pub fn new(
        target: &Target,
        timing_monitor: Option<&dyn LoadedDesign>,
        seed: u32,
        sender_check: impl Fn() -> Option<Box<dyn SenderCheck>>,
    ) -> Verdict<Self> {
        let display = |index| {
            let cross_check = timing_monitor.map(|it| CrossCheck::new(it, seed));
            let (cross_check, sender) = (cross_check.transpose()?, sender_check());
            Ok(DisplayScoreboard::new(target, index, cross_check, sender))
        };
        let displays = (0..target.wiring.displays).map(display);
        Ok(Self {
            target: target.clone(),
            monitor: PortMonitor::new(target),
            displays: displays.collect::<Verdict<_>>()?,
            latency: LatencyCheck::new(target),
            histories: Vec::new(),
            has_started: false,
            is_between_evaluations: true,
            failed_display: 0,
            outcome: Outcome::default(),
        })
    }

    /// Runs a check on each display, and says in a failure where in its traffic that was.
    #[inline(always)]
    fn check_each(
        &mut self,
        mut check: impl FnMut(&mut DisplayScoreboard, &PortMonitor) -> Verdict,
    ) -> Verdict {
        for display in &mut self.displays {
            if let Err(finding) = check(display, &self.monitor) {
                self.failed_display = display.index;
                let finding = with_level_help(finding, &self.target, &self.monitor, display.index);
                let is_one_of_several = self.target.wiring.displays > 1;
                return Err(with_place(finding, display, is_one_of_several));
            }
        }
        Ok(())
    }

    fn senders(&mut self) -> impl Iterator<Item = &mut Box<dyn SenderCheck>> {
        self.displays
            .iter_mut()
            .filter_map(|display| display.sender.as_mut())
    }

    /// The role's own check of each display, if it is of that type.
    pub fn checks<T: SenderCheck>(&mut self) -> impl Iterator<Item = &mut T> {
        self.senders()
            .filter_map(|check| (&mut **check as &mut dyn Any).downcast_mut())
    }

    /// Starts to judge from `time` on, unless it has already. Until then the design's outputs mean
    /// nothing.
    pub fn start(&mut self, time: Time, sim: &mut dyn Simulation) -> Verdict {
        if std::mem::replace(&mut self.has_started, true) {
            return Ok(());
        }
        self.monitor.attach(&self.target, sim);
        self.displays
            .iter_mut()
            .for_each(|display| display.start(&self.monitor));
        self.update(time, Changed::ALL)
    }

    fn update(&mut self, now: Time, changed: Changed) -> Verdict {
        if changed.has(Changed::PINS) {
            for (display, history) in self.histories.iter_mut().enumerate() {
                let pins = self.monitor.pins(display);
                history.push(PinEvent { time: now, pins });
            }
        }
        self.check_each(|display, monitor| display.update(now, changed, monitor))
    }

    /// Takes what a run has logged.
    pub fn observe(&mut self, changes: &[Change]) -> Verdict {
        // With no LEDs to race against, the evaluations of one instant make one event on the pins.
        let joins_evaluations = !self.target.wiring.gives_light();
        for (at, change) in changes.iter().enumerate() {
            let is_same_instant = |next: &Change| next.time_ps == change.time_ps;
            let is_continued =
                joins_evaluations && changes.get(at + 1).is_some_and(is_same_instant);
            self.take(&Change {
                last: change.last && !is_continued,
                ..*change
            })?;
        }
        Ok(())
    }

    fn take(&mut self, change: &Change) -> Verdict {
        let now = Time::ps(change.time_ps);
        if std::mem::replace(&mut self.is_between_evaluations, change.last) {
            self.check_each(|display, monitor| display.advance(now, monitor))?;
        }
        let Some(changed) = self.monitor.take(change) else {
            return Ok(());
        };
        self.update(now, changed)?;
        if changed.has(Changed::READY) {
            self.check_latency(now)
        } else {
            Ok(())
        }
    }

    fn check_latency(&mut self, now: Time) -> Verdict {
        let is_ready = self.is_ready();
        let latency = self.latency.as_mut();
        let verdict = latency.map_or(Ok(()), |it| it.observe(now, is_ready));
        // A design that is too fast for its margin is out of step with this check too.
        verdict.or_else(|too_slow| self.check_margin(now).and(Err(too_slow)))
    }

    fn check_margin(&mut self, now: Time) -> Verdict {
        let (margin, timing) = (self.target.margin, self.target.part.family().timing());
        if margin == Time::ZERO {
            return Ok(());
        }
        let glitch_time = self.target.glitch_time();
        self.check_each(|display, _| {
            for rule in Rule::TIMING {
                let needed = timing.minimum(rule) + margin;
                if let Some(shortest) = display.checker.shortest(rule)
                    && shortest < needed - glitch_time
                {
                    let message = format!(
                        "{rule} was once {shortest}; with a margin of {margin} it needs {needed}"
                    );
                    return fail(Rule::Margin, now, message);
                }
            }
            Ok(())
        })
    }

    fn override_rst(&mut self, now: Time, level: Option<bool>) -> Verdict {
        self.monitor.rst_override = level;
        self.update_pins(now)
    }

    /// The steps change the LOAD of a design that has no chip select.
    pub fn drive_load(&mut self, now: Time, level: bool) -> Verdict {
        self.monitor.load_from_steps = Some(level);
        self.update_pins(now)
    }

    /// The bench itself has changed a pin.
    fn update_pins(&mut self, now: Time) -> Verdict {
        if self.has_started {
            self.update(now, Changed::PINS)
        } else {
            Ok(())
        }
    }

    /// The design's own reset begins or ends. A controller with no RST shares it with the display.
    /// If the display has no RST either, the pins are not judged meanwhile.
    pub fn own_reset(&mut self, now: Time, is_active: bool) -> Verdict {
        for display in &mut self.displays {
            display.own_reset(is_active);
        }
        if self.target.wiring.takes_bytes() && !self.target.wiring.has(PortKey::Rst) {
            self.override_rst(now, Some(!is_active))?;
        }
        if is_active {
            return Ok(());
        }
        self.check_each(|display, monitor| display.require_defined_after_reset(now, monitor))
    }

    /// The design's own reset has just begun, and must have pulled RST low.
    pub fn require_reset(&mut self, sim: &mut dyn Simulation) -> Verdict {
        let now = sim.now();
        if !self.has_started && self.target.wiring.has(PortKey::Rst) {
            // RST is taken to fall here, so that the pulse at power-up is judged too.
            self.monitor.rst_override = Some(true);
            self.start(now - INSTANT, sim)?;
            self.override_rst(now, None)?;
        }
        if self.has_started && !self.monitor.pins(0).is_low(Pin::Rst) {
            let message = "the design's own reset did not pull RST low at once";
            return fail(Rule::WrongReset, now, message);
        }
        Ok(())
    }

    pub fn expect_violations(&mut self, violations: &[ExpectedViolation]) {
        self.displays[0].expected_violations.0 = violations.to_vec();
    }

    pub fn expect_noise(&mut self, pulses: &[NoisePulse]) {
        self.displays[0].expected_noise = ExpectedNoise::new(pulses);
    }

    fn recipients(&mut self, to: Recipient) -> impl Iterator<Item = &mut Box<dyn SenderCheck>> {
        let is_meant = move |index| to == Recipient::All || to == Recipient::One(index);
        let numbered = self.senders().zip(0..);
        numbered.filter_map(move |(sender, index)| is_meant(index).then_some(sender))
    }

    pub fn byte_offered(&mut self, byte: u8, to: Recipient) {
        self.recipients(to).for_each(|it| it.byte_offered(byte));
    }

    pub fn byte_accepted(&mut self, byte: u8, to: Recipient) {
        self.recipients(to).for_each(|it| it.byte_accepted(byte));
    }

    pub fn reset_requested(&mut self) {
        let is_rst_low = self.monitor.pins(0).is_low(Pin::Rst);
        self.senders()
            .for_each(|sender| sender.reset_requested(is_rst_low));
    }

    /// A design that takes its bytes by steps has no `ready`, and can always be addressed.
    pub fn is_ready(&self) -> bool {
        self.monitor
            .flag(PortKey::Ready, 0)
            .unwrap_or(self.target.wiring.sends_by_steps())
    }

    /// Fails if `ready` is X or Z at an edge that is to take a byte.
    pub fn require_known_ready(&self, now: Time) -> Verdict {
        let has = |flag| self.monitor.has_flag(PortKey::Ready, flag, 0);
        let (what, help) = match (has(Flag::Unknown), has(Flag::Undefined)) {
            (false, _) => return Ok(()),
            (true, true) => ("was X", UNDEFINED_HELP),
            (true, false) => ("floated", "drive it, or give its resistor under `pull`"),
        };
        let message = format!("`ready` {what} while a byte was offered");
        fail_with_help(Rule::UnknownLevel, now, message, help)
    }

    /// How many bytes and resets have yet to arrive.
    pub fn pending(&mut self) -> usize {
        self.senders().map(|sender| sender.pending()).sum()
    }

    /// The design has had its time-out to finish. Fails on the first thing that a display is still
    /// owed.
    pub fn require_finished(&mut self, now: Time) -> Verdict {
        let waited = self.target.timeout();
        self.check_each(|display, monitor| {
            display.require_driven_load(now, monitor)?;
            let state = display.checker.model().state();
            let sender = display.sender.as_mut();
            sender.map_or(Ok(()), |sender| sender.require_finished(now, waited, state))
        })
    }

    /// Since when no window has been open, and RST has been high.
    pub fn quiet_since(&self, now: Time) -> Time {
        let pins = self.monitor.pins(0);
        if pins.is_low(Pin::Load) || pins.is_low(Pin::Rst) {
            return now;
        }
        let last = self.displays[0].last_window;
        last.map_or(Time::ZERO, |window| window.end)
    }

    /// The window that has ended last, on any display.
    pub fn last_window(&self) -> Option<Window> {
        let windows = self.displays.iter().filter_map(|it| it.last_window);
        windows.max_by_key(|window| window.end)
    }

    /// Does a scenario's `expect` step.
    pub fn expect(&mut self, now: Time, expect: &Expect) -> Verdict {
        self.check_each(|display, monitor| display.advance(now, monitor))?;
        let by_light_alone = !self.target.wiring.has(PortKey::Ram);
        let (text, mut reading) = (expect::dots_of_text(&self.target, expect), None);
        self.check_each(|display, _| {
            if display.index != usize::from(expect.display.unwrap_or(0)) {
                return Ok(());
            }
            expect::check(now, expect, text, display.checker.model().state())?;
            if let Some(light) = display.light.as_deref_mut() {
                reading = expect::measure(now, light, by_light_alone)?;
            }
            Ok(())
        })?;
        self.outcome.readings.extend(reading);
        Ok(())
    }

    /// Makes the checks that only the end of a case can make.
    pub fn finish(&mut self, target: &Target, now: Time) -> Verdict {
        let mut warnings = Vec::new();
        self.check_each(|display, monitor| {
            warnings.extend(display.finish(target, now, monitor)?);
            Ok(())
        })?;
        self.outcome.warnings = warnings;
        self.check_margin(now)?;
        self.check_latency(now)
    }

    /// Keeps each display's last events up to `end`, for a failure's picture.
    pub fn keep_recent_events(&mut self, end: Time) {
        for display in &mut self.displays {
            display.recent_events = Some(RecentEvents::until(end));
        }
    }

    /// Fills `histories` from that time on.
    pub fn keep_histories(&mut self, from: Time) {
        self.histories
            .resize_with(self.displays.len(), || PinHistory::starting_at(from));
    }

    /// Reads the text of pictures, by the design's own glyphs too.
    pub fn text_reader(&self) -> TextReader {
        let family = self.target.part.family();
        TextReader::new(family, &self.target.with_own_glyphs(Font::empty(family)))
    }

    pub fn into_outcome(mut self, end: Time) -> Outcome {
        let seen = Vec::from_iter(self.senders().filter_map(|sender| sender.seen(end)));
        if !seen.is_empty() {
            let mut reader = self.text_reader();
            let lists = seen.iter().map(|seen| PictureList::of(seen, &mut reader));
            self.outcome.pictures = lists.collect();
        }
        let mut outcome = Outcome {
            end,
            ..self.outcome
        };
        for mut display in self.displays {
            outcome.bytes += display.bytes;
            let light = display.light.as_deref();
            outcome.checks += light.map_or(display.checker.checked(), LightCheck::comparisons);
            outcome.duty = outcome.duty.or(light.and_then(LightCheck::duty));
            outcome.digest = outcome.digest.rotate_left(7) ^ display.digest;
            if display.index == self.failed_display {
                let recent = display.recent_events.take().unwrap_or_default();
                (outcome.pins, outcome.leds) = (recent.pins.into(), recent.leds.into());
            }
            outcome.coverage.add(&display.into_coverage());
        }
        outcome
    }
}

/// Says whether a pin without a level floats or is X, as their remedies differ.
fn with_level_help(
    finding: Box<Finding>,
    target: &Target,
    monitor: &PortMonitor,
    display: usize,
) -> Box<Finding> {
    let is_named = |pin: &&Pin| {
        finding.rule == Rule::UnknownLevel && finding.message.starts_with(&pin.to_string())
    };
    let Some(&pin) = Pin::ALL.iter().find(is_named) else {
        return finding;
    };
    let key = PortKey::from(pin);
    let pad = match key {
        PortKey::Load => target.wiring.loads.get(display),
        _ => target.wiring.pins.get(&key),
    };
    let Some(Pad { wire, enable, .. }) = pad else {
        return finding;
    };
    let port = &wire.port;
    let has = |flag| monitor.has_flag(key, flag, display);
    let pull = format!(
        "drive it, or give the board's resistor in the manifest, as in `pull: {{{port}: up}}`"
    );
    // A host is judged at the end, when the pin may have a level again.
    let help = if has(Flag::Undefined) {
        format!("`{port}` is X; {UNDEFINED_HELP}")
    } else if let Some(enable) = enable
        .as_ref()
        .filter(|_| !monitor.has_four_states || monitor.is_disabled(key, display))
    {
        format!(
            "`{port}` floats while its enable in `{}` is off; {pull}",
            enable.port
        )
    } else if has(Flag::Unknown) || !monitor.has_four_states {
        format!("`{port}` floats; {pull}")
    } else {
        format!("if `{port}` was X, {UNDEFINED_HELP}; if it was Z, {pull}")
    };
    finding.with_help(help).into()
}

#[cold]
fn with_place(
    mut finding: Box<Finding>,
    display: &DisplayScoreboard,
    is_one_of_several: bool,
) -> Box<Finding> {
    let last = display.last_window.filter(|it| it.end <= finding.first);
    let after = last.map(|window| format!("after {}", window.describe(display.checker.windows())));
    let which = is_one_of_several.then(|| format!("display {}", display.index));
    let parts = Vec::from_iter(which.into_iter().chain(finding.place.take().or(after)));
    finding.place = Some(parts.join(", ")).filter(|place| !place.is_empty());
    finding
}
