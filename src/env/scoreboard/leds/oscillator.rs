//! A clone's side of CLK I/O: when it drives the pad, and what its oscillator does.

use crate::base::units::Time;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;
use crate::dut::target::Target;
use crate::env::verdict::{Verdict, fail};

/// What the oscillator should be doing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OscillatorMode {
    /// CLKSEL is low, or the control word is unknown.
    Anything,
    Run,
    StayLow,
}

pub struct OscillatorCheck {
    lag: Time,
    start_up: Time,
    /// The shortest and the longest period.
    periods: [Time; 2],
    /// The period and the high time that the design promises.
    promised: Option<[Time; 2]>,
    mode: OscillatorMode,
    /// From when the clone has had time to take up that mode.
    mode_from: Time,
    internal: bool,
    internal_from: Time,
    high: bool,
    enabled: Option<bool>,
    last_rise: Option<Time>,
}

impl OscillatorCheck {
    pub fn new(target: &Target, lag: Time) -> Self {
        let main_clock = target.wiring.clocks.first();
        let promised = target.oscillator.zip(main_clock).map(|(wanted, clock)| {
            let divisor = (clock.frequency.as_hz() + wanted.as_hz() / 2) / wanted.as_hz();
            [divisor, divisor / 2].map(|count| clock.frequency.cycles(count))
        });
        let [slowest, fastest] = Family::MUX_CLOCK;
        Self {
            lag,
            start_up: target.pace.start_up,
            periods: [fastest.period(), slowest.cycles(1)],
            promised,
            mode: OscillatorMode::Anything,
            mode_from: Time::ZERO,
            internal: false,
            internal_from: Time::MAX,
            high: false,
            enabled: None,
            last_rise: None,
        }
    }

    /// The instant after which, with nothing changed, something is wrong.
    pub fn due(&self) -> Time {
        let by_mode = match self.mode {
            OscillatorMode::Run => {
                self.last_rise.unwrap_or_default().max(self.mode_from) + self.periods[1]
            }
            OscillatorMode::StayLow if self.high => self.mode_from,
            _ => Time::MAX,
        };
        if self.enabled == Some(!self.internal) {
            by_mode.min(self.internal_from)
        } else {
            by_mode
        }
    }

    /// Lets everything before `now` pass.
    pub fn advance(&self, now: Time) -> Verdict {
        let due = self.due();
        if due >= now {
            return Ok(());
        }
        let message = if self.enabled == Some(!self.internal) {
            "CLK I/O must be driven exactly while CLKSEL is high".into()
        } else if self.mode == OscillatorMode::StayLow {
            "CLK I/O is high in power-down".into()
        } else {
            let [slowest, _] = Family::MUX_CLOCK;
            format!("the oscillator has stopped, or is slower than {slowest}")
        };
        fail(Rule::Oscillator, due, message)
    }

    pub fn expect(&mut self, now: Time, internal: bool, mode: OscillatorMode) {
        let due = now.max(self.start_up) + self.lag;
        if mode != self.mode {
            (self.mode, self.mode_from) = (mode, due);
        }
        if internal != self.internal || self.internal_from == Time::MAX {
            (self.internal, self.internal_from, self.last_rise) = (internal, due, None);
        }
    }

    pub fn clone_drives(&mut self, now: Time, high: bool, enabled: Option<bool>) -> Verdict {
        let rose = high && !self.high;
        let running_since = self.last_rise.filter(|&rise| {
            self.mode == OscillatorMode::Run && rise > self.mode_from && high != self.high
        });
        if let Some((rise, [period, pulse])) = running_since.zip(self.promised) {
            let (what, promised) = if rose {
                ("period", period)
            } else {
                ("high time", pulse)
            };
            let length = now - rise;
            // Edges are rounded to picoseconds.
            if length.as_ps().abs_diff(promised.as_ps()) > 1 {
                let message =
                    format!("a {what} of the oscillator was {length}, and should be {promised}");
                return fail(Rule::Oscillator, now, message);
            }
        }
        (self.high, self.enabled) = (high, enabled);
        if !rose || !self.internal || now <= self.internal_from {
            return Ok(());
        }
        match self.last_rise.replace(now).map(|before| now - before) {
            Some(period) if period < self.periods[0] && self.mode != OscillatorMode::Anything => {
                let [_, fastest] = Family::MUX_CLOCK;
                let message =
                    format!("a period of the oscillator was {period}, faster than {fastest}");
                fail(Rule::Oscillator, now, message)
            }
            _ => Ok(()),
        }
    }
}
