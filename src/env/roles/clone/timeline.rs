//! Steps as edges on a clone's pins.

use super::tracks::Tracks;
use crate::base::units::{Frequency, Time};
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;
use crate::dut::manifest::MAX_TIME;
use crate::dut::steps::list::{BadStep, StepName};
use crate::dut::target::Target;
use crate::env::scoreboard::noise::NoisePulse;
use crate::env::scoreboard::violations::ExpectedViolation;
use crate::env::times::{INSTANT, watching_time};
use crate::scenario::step::{
    Bits, Expect, Glitch, LoadEdge, MuxClock, NoisyPin, Payload, Pulse, Recipient, SdclkStyle,
    Send, Step, in_order,
};
use crate::scenario::window_timing::WindowTiming;

const MAX_EDGES: usize = 8_000_000;
/// Time for a design to come out of its own reset, before the first step.
const START: Time = Time::us(3);
/// CLK I/O rests this long on each side of a change, so that no two rises come too close.
const CLOCK_REST: Time = Time::ns(200);

/// When a clone's first step begins.
pub fn first_step_time(target: &Target) -> Time {
    let usual = START.max(target.wiring.slowest_cycles(32));
    usual.max(target.pace.start_up)
}

/// Where a clone's pins start.
pub fn resting_levels(target: &Target) -> Pins {
    Pins::IDLE.with(Pin::Clksel, target.wiring.has_oscillator())
}

/// The pulse that a step's noise makes with the window from `fall` to `rise`.
fn pulse_of(glitch: &Glitch, fall: Time, rise: Time) -> NoisePulse {
    let from = match glitch.from {
        LoadEdge::Fall => fall + glitch.after,
        LoadEdge::Rise => rise + glitch.after,
    };
    NoisePulse {
        from,
        to: from + glitch.length,
        pin: match glitch.pin {
            NoisyPin::Load => Pin::Load,
            NoisyPin::Rst => Pin::Rst,
        },
    }
}

/// A window's timing with nothing left out.
struct FullTiming {
    lds: Time,
    period: Time,
    high: Time,
    setup: Time,
    /// How long DATA is wrong before its set-up time.
    decoy: Option<Time>,
    hold: Option<Time>,
    ldh: Time,
}

impl FullTiming {
    fn new(given: &WindowTiming, family: Family) -> Result<Self, String> {
        let period = given.t_sdclk.unwrap_or(Time::ns(250));
        let high = given.high.unwrap_or(period * 2 / 5);
        let hold = given.t_dh.unwrap_or(family.timing().t_dh.min(high));
        let setup = given.t_ds.unwrap_or((period - hold).min(Time::ns(100)));
        if high == Time::ZERO || high >= period {
            return Err(format!(
                "`high` ({high}) must lie between 0 and `t_sdclk` ({period})"
            ));
        }
        if setup + hold > period {
            return Err(format!(
                "`t_ds` ({setup}) and `t_dh` ({hold}) do not fit in `t_sdclk` ({period})"
            ));
        }
        Ok(Self {
            lds: given.t_lds.unwrap_or(Time::ns(100)),
            period,
            high,
            setup,
            decoy: given.t_ds.map(|_| (period - setup - hold) / 2),
            hold: given.t_dh,
            ldh: given.t_ldh.unwrap_or(Time::ns(50)),
        })
    }

    /// How long before a window's first rise SDCLK and DATA belong to that window.
    fn lead(&self) -> Time {
        (self.period - self.high).max(self.setup + self.decoy.unwrap_or_default())
    }
}

/// A whole scenario on the pins.
pub struct Timeline<'a> {
    family: Family,
    watching_time: Time,
    pub tracks: Tracks,
    /// The end of the last step.
    now: Time,
    /// The last window's fall and rise of LOAD.
    last_window: Option<(Time, Time)>,
    /// The external multiplex clock that is running, and its first rise.
    clock: Option<(Frequency, Time)>,
    resets: Vec<(Time, Time)>,
    pub violations: Vec<ExpectedViolation>,
    /// In order of time.
    pub noise: Vec<NoisePulse>,
    pub expects: Vec<(Time, &'a Expect)>,
}

impl<'a> Timeline<'a> {
    /// The first step begins at `start`.
    pub fn new(target: &Target, steps: &'a [Step], start: Time) -> Result<Self, BadStep> {
        let first = resting_levels(target);
        let mut timeline = Self {
            family: target.part.family(),
            watching_time: watching_time(target),
            tracks: Tracks::new(first),
            now: start,
            last_window: None,
            clock: first
                .is_low(Pin::Clksel)
                .then_some((Family::NOMINAL_OSCILLATOR, CLOCK_REST)),
            resets: Vec::new(),
            violations: Vec::new(),
            noise: Vec::new(),
            expects: Vec::new(),
        };
        // The step that each pulse of noise comes from.
        let mut sources = Vec::new();
        let mut last = StepName::default();
        for (name, step) in in_order(steps) {
            timeline
                .step(step)
                .and_then(|()| timeline.check_size(0))
                .map_err(|cause| BadStep::wrong(name, cause))?;
            sources.resize(timeline.noise.len(), name);
            last = name;
        }
        timeline
            .close(target.lag.unwrap_or_default())
            .map_err(|cause| BadStep::wrong(last, cause))?;
        timeline.add_noise(sources)?;
        Ok(timeline)
    }

    fn add_noise(&mut self, sources: Vec<StepName>) -> Result<(), BadStep> {
        let mut pulses: Vec<_> = self.noise.drain(..).zip(sources).collect();
        pulses.sort();
        for (pulse, name) in pulses {
            if !self.tracks.add_pulse(pulse) {
                let NoisePulse { from, pin, .. } = pulse;
                let cause = format!("the noise at {from} touches another edge of {pin}");
                return Err(BadStep::wrong(name, cause));
            }
            self.noise.push(pulse);
        }
        Ok(())
    }

    /// When the last edge has had its effect.
    pub fn end(&self) -> Time {
        self.now
    }

    fn check_size(&self, more: u64) -> Result<(), String> {
        let edges = more.saturating_add(self.tracks.edge_count() as u64);
        if self.now > MAX_TIME || edges > MAX_EDGES as u64 {
            return Err(format!(
                "the scenario is past the limit of {MAX_TIME} or {MAX_EDGES} pin changes"
            ));
        }
        Ok(())
    }

    fn step(&mut self, step: &'a Step) -> Result<(), String> {
        let from = self.now;
        match step {
            Step::Send(send) => self.send(send)?,
            Step::Reset { length, .. } => {
                let fall = self.now + Time::ns(100);
                self.now = fall + *length;
                self.resets.push((fall, self.now));
            }
            Step::Wait(length) => self.now += *length,
            Step::MuxClock(clock) => self.switch_clock(*clock)?,
            Step::Expect(expect) => {
                self.now += self.watching_time;
                self.expects.push((self.now, expect));
            }
            Step::RequestReset | Step::Idle(_) => {
                return Err("only a controller can do this step".into());
            }
            Step::Settle(_) | Step::Port(_) => {
                return Err("only a design that drives the display's pins can do this step".into());
            }
            Step::Repeat(_) => unreachable!("the steps are unrolled"),
        }
        if let Step::Send(Send { breaks, .. }) | Step::Reset { breaks, .. } = step {
            let violation = breaks.map(|rule| ExpectedViolation::new(rule, from, self.now));
            self.violations.extend(violation);
        }
        Ok(())
    }

    fn send(&mut self, send: &Send) -> Result<(), String> {
        if send.to != Recipient::default() {
            return Err("a clone is one display, so `to` has no meaning".into());
        }
        let timing = FullTiming::new(&send.timing, self.family)?;
        let bit_count = match &send.payload {
            Payload::Bytes(_) => 8,
            Payload::Bits(bits) => bits.count,
        };
        if send.stall.is_some_and(|it| it.after_bits > bit_count) {
            return Err(format!(
                "`after_bits` is more than the {bit_count} bits of a window"
            ));
        }
        let mut reset = send.rst;
        let mut window = |bits: Bits| {
            let fall = self.window(bits, send, &timing)?;
            self.check_size(2 * (self.noise.len() + send.noise.len()) as u64)?;
            let rise = self.now;
            let pulses = send.noise.iter().map(|glitch| pulse_of(glitch, fall, rise));
            self.noise.extend(pulses);
            if let Some(Pulse { after, length }) = reset.take() {
                self.resets.push((fall + after, fall + after + length));
            }
            Ok(())
        };
        match &send.payload {
            Payload::Bytes(bytes) => bytes.0.iter().try_for_each(|&byte| {
                window(Bits {
                    value: byte.into(),
                    count: 8,
                })
            }),
            Payload::Bits(bits) => window(*bits),
        }
    }

    /// One window and the gap before it. Gives the time of LOAD's fall.
    fn window(&mut self, bits: Bits, send: &Send, timing: &FullTiming) -> Result<Time, String> {
        let start = self.now + INSTANT;
        let (last_fall, last_rise) = self.last_window.unwrap_or_default();
        let gap = last_rise + send.timing.t_bl.unwrap_or(Time::ns(700));
        let next_start = last_fall + send.timing.t_wr.unwrap_or(Time::ns(2400));
        let ready = if self.now > last_rise {
            start + timing.lead()
        } else {
            start
        };
        let fall = gap.max(next_start).max(ready);
        let first = fall + timing.lds;
        self.fill_gap(send, timing, start, fall)?;

        self.tracks.set(Pin::Load, fall, false);
        let idles_high = send.sdclk == SdclkStyle::High;
        // A stall delays the bit that follows it, all later bits, and LOAD's rise.
        let stall_before = |bit: u32| match send.stall {
            Some(stall) if stall.after_bits <= bit => stall.length,
            _ => Time::ZERO,
        };
        let rise_of = |bit: u32| first + timing.period * bit.into() + stall_before(bit);
        let last = rise_of(bits.count.saturating_sub(1));
        let last_stall = stall_before(bits.count) - stall_before(bits.count.saturating_sub(1));
        self.now = if bits.count == 0 {
            last.max(fall + INSTANT)
        } else {
            last + timing.high + timing.ldh + last_stall
        };
        for at in 0..bits.count {
            let (rise, level) = (rise_of(at), bits.value >> at & 1 != 0);
            if let Some(decoy) = timing.decoy {
                self.tracks
                    .set(Pin::Data, start.max(rise - timing.setup - decoy), !level);
            }
            self.tracks
                .set(Pin::Data, start.max(rise - timing.setup), level);
            if let Some(hold) = timing.hold.filter(|&hold| rise + hold <= self.now) {
                self.tracks.set(Pin::Data, rise + hold, !level);
            }
            let low_from = start.max(rise - (timing.period - timing.high));
            self.tracks.set(Pin::Sdclk, low_from, false);
            self.tracks.set(Pin::Sdclk, rise, true);
            if !idles_high {
                self.tracks.set(Pin::Sdclk, rise + timing.high, false);
            }
        }
        self.tracks.set(Pin::Load, self.now, true);
        self.last_window = Some((fall, self.now));
        Ok(fall)
    }

    /// What SDCLK and DATA do from `start` until the window that opens at `fall` needs them.
    fn fill_gap(
        &mut self,
        send: &Send,
        timing: &FullTiming,
        start: Time,
        fall: Time,
    ) -> Result<(), String> {
        let first = fall + timing.lds;
        let mut quiet = start;
        if let Some(traffic) = send.traffic {
            let half = traffic.period() / 2;
            let end = (fall - INSTANT).min(first - timing.lead() - INSTANT);
            self.check_size((end - start).as_ps() / half.as_ps() * 2)?;
            let mut noise = start.as_ps() | 1;
            while quiet + half * 2 <= end {
                noise = noise.wrapping_mul(0x9E37_79B9_7F4A_7C15);
                self.tracks.set(Pin::Sdclk, quiet, true);
                self.tracks.set(Pin::Sdclk, quiet + half, false);
                self.tracks.set(Pin::Data, quiet + half, noise >> 63 != 0);
                quiet += half * 2;
            }
        }
        if quiet < fall {
            self.tracks
                .set(Pin::Sdclk, quiet, send.sdclk == SdclkStyle::High);
        }
        if send.sdclk == SdclkStyle::Free {
            // The clock runs in step with the window's own, as far back as the gap reaches.
            let periods = (first - quiet - INSTANT).as_ps() / timing.period.as_ps();
            self.check_size(periods * 2)?;
            let rises = (1..=periods).rev().map(|back| first - timing.period * back);
            for rise in rises.filter(|&rise| rise < fall) {
                self.tracks.set(Pin::Sdclk, rise, true);
                self.tracks.set(Pin::Sdclk, rise + timing.high, false);
            }
        }
        Ok(())
    }

    /// Lays down the external clock's edges up to now, and stops it.
    fn stop_clock(&mut self) -> Result<(), String> {
        let Some((frequency, mut rise)) = self.clock.take() else {
            return Ok(());
        };
        let period = frequency.period();
        self.check_size((self.now - rise).as_ps() / period.as_ps() * 2)?;
        while rise <= self.now {
            self.tracks.set(Pin::Clkio, rise, true);
            if rise + period / 2 <= self.now {
                self.tracks.set(Pin::Clkio, rise + period / 2, false);
            }
            rise += period;
        }
        Ok(())
    }

    fn switch_clock(&mut self, clock: MuxClock) -> Result<(), String> {
        self.stop_clock()?;
        if clock != MuxClock::Stopped {
            self.tracks
                .set(Pin::Clkio, self.now + CLOCK_REST / 2, false);
        }
        let internal = clock == MuxClock::Internal;
        self.tracks
            .set(Pin::Clksel, self.now + CLOCK_REST, internal);
        self.now += CLOCK_REST * 2;
        if let MuxClock::External(frequency) = clock {
            self.clock = Some((frequency, self.now));
        }
        Ok(())
    }

    fn close(&mut self, lag: Time) -> Result<(), String> {
        let mut resets = std::mem::take(&mut self.resets);
        resets.sort();
        // Resets that overlap join into one.
        let mut released = Time::ZERO;
        for (fall, rise) in resets {
            released = released.max(rise);
            self.tracks.set(Pin::Rst, fall, false);
            self.tracks.set(Pin::Rst, released, true);
        }
        let quiet = self.noise.iter().map(|pulse| pulse.to).max();
        self.now = self.now.max(released).max(quiet.unwrap_or_default()) + lag + Time::us(1);
        self.check_size(0)?;
        self.stop_clock()
    }
}
