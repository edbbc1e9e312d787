//! Random timing for a clone's windows: legal and near its corners, or wrong in one rule.

use crate::base::units::{Frequency, Time};
use crate::display::rules::rule::Rule;
use crate::display::timing::Timing;
use crate::env::stimulus::random::Random;
use crate::scenario::step::{SdclkStyle, Send};
use crate::scenario::window_timing::WindowTiming;

/// How long SDCLK is high, if either one of its two phases is to last for `phase`.
fn high_time(phase: Time, period: Time, random: &mut Random) -> Time {
    let is_high = random.percent(50);
    if is_high { phase } else { period - phase }
}

fn legal_timing(limits: &Timing, random: &mut Random) -> WindowTiming {
    let period = random.at_least(limits.t_sdclk, Time::ns(200));
    let phase = random.at_least(limits.t_sdcw, period - limits.t_sdcw * 2);
    let setup = random.at_least(limits.t_ds, period - limits.t_ds - limits.t_dh);
    let hold = random.at_least(limits.t_dh, period - setup - limits.t_dh);
    WindowTiming {
        t_bl: Some(random.at_least(limits.t_bl, Time::ns(600))),
        t_wr: Some(random.at_least(limits.t_wr, Time::ns(600))),
        t_lds: Some(random.at_least(limits.t_lds, Time::ns(200))),
        t_ds: Some(setup),
        t_dh: random.percent(50).then_some(hold),
        t_sdclk: Some(period),
        high: Some(high_time(phase, period, random)),
        t_ldh: Some(random.at_least(limits.t_ldh, Time::ns(150))),
    }
}

/// `send` with legal timing, any style of SDCLK, and sometimes other traffic before it.
pub fn legal(send: Send, limits: &Timing, random: &mut Random) -> Send {
    Send {
        timing: legal_timing(limits, random),
        sdclk: random.weighted(&[
            (SdclkStyle::Low, 2),
            (SdclkStyle::High, 1),
            (SdclkStyle::Free, 1),
        ]),
        traffic: random
            .percent(12)
            .then(|| Frequency::mhz(random.pick(&[4, 10, 25, 50]))),
        ..send
    }
}

/// Two bytes that break `rule`, which is one of the serial port's errors.
pub fn broken(rule: Rule, limits: &Timing, random: &mut Random) -> Send {
    let mut timing = WindowTiming::default();
    let mut short = |minimum| Some(random.below_minimum(minimum));
    match rule {
        Rule::TLds => timing.t_lds = short(limits.t_lds),
        Rule::TDs => timing.t_ds = short(limits.t_ds),
        Rule::TDh => timing.t_dh = short(limits.t_dh),
        Rule::TSdclk => timing.t_sdclk = short(limits.t_sdclk),
        Rule::TSdcw => {
            let (period, phase) = (Time::ns(250), random.below_minimum(limits.t_sdcw));
            timing.t_sdclk = Some(period);
            timing.high = Some(high_time(phase, period, random));
        }
        Rule::TBl => (timing.t_bl, timing.t_wr) = (short(limits.t_bl), Some(Time::ZERO)),
        _ => {
            // Only the shortest window leaves room for two to start too close with a legal gap.
            timing = WindowTiming {
                t_wr: short(limits.t_wr),
                t_bl: Some(limits.t_bl),
                t_lds: Some(limits.t_lds),
                t_sdclk: Some(limits.t_sdclk),
                high: Some(limits.t_sdcw),
                t_ldh: Some(Time::ZERO),
                ..timing
            }
        }
    }
    let sdclk = random.pick(&[SdclkStyle::Low, SdclkStyle::High, SdclkStyle::Free]);
    Send {
        timing,
        sdclk,
        breaks: Some(rule),
        ..Send::bytes([random.byte(), random.byte()])
    }
}
