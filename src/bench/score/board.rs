//! The scoreboard of one case: a probe on the design, and a board for each display.

use super::display::DisplayBoard;
use super::pace::Pace;
use super::probe::{Changed, Probe};
use super::transcript::Transcript;
use super::{Claim, Outcome, Verdict, blame, expect};
use crate::bench::dut::{PinRole, Role, Target};
use crate::bench::scenario::{Expect, Recipient};
use crate::sim::signal::Change;
use crate::sim::simulator::{LoadedDesign, Simulation};
use crate::{Finding, Pin, Rule, Time};

pub struct Scoreboard {
    target: Target,
    probe: Probe,
    displays: Vec<DisplayBoard>,
    pub pace: Option<Pace>,
    started: bool,
    /// The next change begins an evaluation.
    between: bool,
    /// The display on which a check failed.
    blamed: usize,
    outcome: Outcome,
}

impl Scoreboard {
    pub fn new(target: &Target, monitor: &dyn LoadedDesign, seed: u32) -> Verdict<Self> {
        let displays = (0..target.wiring.displays)
            .map(|at| DisplayBoard::new(target, monitor, at, seed))
            .collect::<Verdict<_>>()?;
        Ok(Self {
            target: target.clone(),
            probe: Probe::new(target),
            displays,
            pace: Pace::new(target),
            started: false,
            between: true,
            blamed: 0,
            outcome: Outcome::default(),
        })
    }

    /// Runs a check on each display, and says in a failure where in its traffic that was.
    #[inline(always)]
    fn each(&mut self, mut check: impl FnMut(&mut DisplayBoard, &Probe) -> Verdict) -> Verdict {
        for board in &mut self.displays {
            if let Err(finding) = check(board, &self.probe) {
                self.blamed = board.index;
                return Err(placed(
                    with_pull_help(finding, &self.target),
                    board,
                    self.target.wiring.displays > 1,
                ));
            }
        }
        Ok(())
    }

    /// Starts to judge, unless it has already. Until then the design's outputs mean nothing.
    pub fn start(&mut self, sim: &mut dyn Simulation) -> Verdict {
        self.start_at(sim.now(), sim)
    }

    fn start_at(&mut self, time: Time, sim: &mut dyn Simulation) -> Verdict {
        if std::mem::replace(&mut self.started, true) {
            return Ok(());
        }
        self.probe.attach(&self.target, sim);
        self.update(time, Changed::ALL)
    }

    fn update(&mut self, now: Time, changed: Changed) -> Verdict {
        self.each(|board, probe| board.update(now, changed, probe))
    }

    /// Takes what a run has logged.
    pub fn observe(&mut self, changes: &[Change]) -> Verdict {
        // With no clone to race against, the evaluations of one instant make one event on the pins.
        let by_instant = !self.target.role.has_leds();
        for (at, change) in changes.iter().enumerate() {
            let goes_on =
                by_instant && changes.get(at + 1).is_some_and(|next| next.time_ps == change.time_ps);
            self.take(&Change { last: change.last && !goes_on, ..*change })?;
        }
        Ok(())
    }

    fn take(&mut self, change: &Change) -> Verdict {
        let now = Time::ps(change.time_ps);
        if std::mem::replace(&mut self.between, change.last) {
            self.each(|board, probe| board.advance(now, probe))?;
        }
        let Some(changed) = self.probe.take(change) else { return Ok(()) };
        self.update(now, changed)?;
        if changed.has(Changed::READY) { self.check_pace(now) } else { Ok(()) }
    }

    fn check_pace(&mut self, now: Time) -> Verdict {
        let ready = self.is_ready();
        let verdict = self.pace.as_mut().map_or(Ok(()), |pace| pace.observe(now, ready));
        // A design that is too fast for its margin is out of step with the pace too.
        verdict.or_else(|slow| self.check_margin(now).and(Err(slow)))
    }

    fn check_margin(&mut self, now: Time) -> Verdict {
        let (margin, minimums) = (self.target.margin, self.target.part.family().timing().minimums());
        if margin == Time::ZERO || self.target.role == Role::Clone {
            return Ok(());
        }
        self.each(|board, _| {
            for (rule, needed) in Rule::TIMING.into_iter().zip(minimums.map(|minimum| minimum + margin)) {
                if let Some(shortest) = board.checker.shortest(rule).filter(|&shortest| shortest < needed) {
                    let message =
                        format!("{rule} was once {shortest}; with a margin of {margin} it needs {needed}");
                    return Err(Finding::new(Rule::Margin, now, message).into());
                }
            }
            Ok(())
        })
    }

    fn override_rst(&mut self, now: Time, level: Option<bool>) -> Verdict {
        self.probe.rst_override = level;
        if self.started { self.update(now, Changed::PINS) } else { Ok(()) }
    }

    /// The design's own reset begins or ends. A controller with no RST shares it with the display.
    pub fn own_reset(&mut self, now: Time, active: bool) -> Verdict {
        self.displays
            .iter_mut()
            .filter_map(|board| board.delivery.as_mut())
            .for_each(|delivery| delivery.own_reset(active));
        self.displays[0].transcript.iter_mut().filter(|_| !active).for_each(Transcript::reset);
        if self.target.role.takes_bytes() && !self.target.wiring.has(PinRole::Rst) {
            self.override_rst(now, Some(!active))
        } else {
            Ok(())
        }
    }

    /// The design's own reset has just begun, and must have pulled RST low.
    pub fn require_reset(&mut self, sim: &mut dyn Simulation) -> Verdict {
        let now = sim.now();
        if !self.started && self.target.wiring.has(PinRole::Rst) {
            // RST is taken to fall here, so that the pulse at power-up is judged too.
            self.probe.rst_override = Some(true);
            self.start_at(now - Time::ps(1), sim)?;
            self.override_rst(now, None)?;
        }
        if self.started && !self.probe.pins(0).is_low(Pin::Rst) {
            return Err(Finding::new(
                Rule::WrongReset,
                now,
                "the design's own reset did not pull RST low at once",
            )
            .into());
        }
        Ok(())
    }

    pub fn expect_breaks(&mut self, claims: &[Claim]) {
        self.displays[0].claims.0 = claims.to_vec();
    }

    /// The handshake has taken a byte.
    pub fn accepted(&mut self, byte: u8, to: Recipient) {
        if let Some(transcript) = &mut self.displays[0].transcript {
            return transcript.accepted(byte);
        }
        let boards = self
            .displays
            .iter_mut()
            .filter(|board| to == Recipient::All || to == Recipient::One(board.index as u8));
        boards.filter_map(|board| board.delivery.as_mut()).for_each(|delivery| delivery.accepted(byte));
    }

    pub fn reset_requested(&mut self) {
        let in_reset = self.probe.pins(0).is_low(Pin::Rst);
        self.displays
            .iter_mut()
            .filter_map(|board| board.delivery.as_mut())
            .for_each(|delivery| delivery.reset_requested(in_reset));
    }

    pub fn is_ready(&self) -> bool {
        self.probe.flag(PinRole::Ready, 0) == Some(true)
    }

    /// How many bytes and resets have yet to arrive.
    pub fn owed(&self) -> usize {
        self.displays.iter().filter_map(|board| board.delivery.as_ref()).map(|delivery| delivery.owed()).sum()
    }

    /// Fails on the first thing that is still owed.
    pub fn give_up(&mut self, now: Time, waited: Time) -> Verdict {
        self.each(|board, probe| {
            board.require_driven_load(now, probe)?;
            board.delivery.as_ref().map_or(Ok(()), |delivery| delivery.give_up(now, waited))
        })
    }

    /// Since when no window has been open, and RST has been high.
    pub fn quiet_since(&self, now: Time) -> Time {
        let is_busy = [Pin::Load, Pin::Rst].into_iter().any(|pin| self.probe.pins(0).is_low(pin));
        if is_busy { now } else { self.displays[0].last_window.map_or(Time::ZERO, |window| window.end) }
    }

    /// A text front-end has come to rest.
    pub fn compare_text(&mut self, now: Time) -> Verdict {
        self.each(|board, _| {
            board.transcript.as_mut().map_or(Ok(()), |text| text.compare(now, board.checker.model().state()))
        })
    }

    pub fn last_window_length(&self) -> Time {
        let windows = self.displays.iter().filter_map(|board| board.last_window);
        windows.map(|window| window.end - window.start).max().unwrap_or_default()
    }

    pub fn expect(&mut self, now: Time, expect: &Expect) -> Verdict {
        self.each(|board, probe| board.advance(now, probe))?;
        let (mut reading, by_light_alone) = (None, !self.target.wiring.has(PinRole::Ram));
        self.each(|board, _| {
            if board.index != usize::from(expect.display.unwrap_or(0)) {
                return Ok(());
            }
            expect::check(now, expect, board.checker.model().state())?;
            if let Some(leds) = &mut board.leds {
                reading = expect::measure(now, leds, by_light_alone)?;
            }
            Ok(())
        })?;
        self.outcome.readings.extend(reading);
        Ok(())
    }

    /// The checks that only the end of a case can make.
    pub fn finish(&mut self, now: Time) -> Verdict {
        let (target, mut warnings) = (self.target.clone(), Vec::new());
        self.each(|board, probe| {
            board.advance(now, probe)?;
            board.cross_check.compare()?;
            board.claims.finish()?;
            if let Some(leds) = &mut board.leds {
                leds.read(now)?;
            }
            if target.role == Role::Clone {
                return Ok(());
            }
            // A design may leave some of its displays alone.
            if target.wiring.displays == 1 {
                board.require_driven_load(now, probe)?;
            }
            warnings.extend(blame::at_end(&target, board, now)?);
            Ok(())
        })?;
        self.outcome.warnings = warnings;
        self.check_margin(now)?;
        self.check_pace(now)
    }

    /// Keeps each display's last pin events, for a failure's picture.
    pub fn keep_recent(&mut self) {
        self.displays.iter_mut().for_each(|board| board.recent = Some(Default::default()));
    }

    pub fn into_outcome(self) -> Outcome {
        let mut outcome = self.outcome;
        for mut board in self.displays {
            outcome.bytes += board.bytes;
            outcome.checks += board.leds.as_ref().map_or(board.checker.checked(), |leds| leds.comparisons());
            outcome.digest = outcome.digest.rotate_left(7) ^ board.digest;
            if board.index == self.blamed {
                outcome.pins = board.recent.take().unwrap_or_default().into();
            }
            outcome.coverage.add(&board.into_coverage());
        }
        outcome
    }
}

/// In a simulation with two states, a pin without a level is one that floats.
fn with_pull_help(finding: Box<Finding>, target: &Target) -> Box<Finding> {
    let is_named =
        |pin: &&Pin| finding.rule == Rule::UnknownLevel && finding.message.starts_with(&pin.to_string());
    let wire = Pin::ALL.iter().find(is_named).and_then(|&pin| target.wiring.pins.get(&pin.into()));
    let Some(port) = wire.map(|wire| &wire.port) else { return finding };
    let help = format!(
        "`{port}` floats; drive it, or give the board's resistor in the manifest, as in `pull: {{{port}: up}}`"
    );
    finding.with_help(help).into()
}

#[cold]
fn placed(mut finding: Box<Finding>, board: &DisplayBoard, several: bool) -> Box<Finding> {
    let last = board.last_window.filter(|window| window.end <= finding.first);
    let after = last.map(|window| format!("after {}", window.describe(board.checker.windows())));
    let parts: Vec<String> = several
        .then(|| format!("display {}", board.index))
        .into_iter()
        .chain(finding.place.take().or(after))
        .collect();
    finding.place = Some(parts.join(", ")).filter(|place| !place.is_empty());
    finding
}
