//! A step as it stands in a file: one key that says what it does, and that key's options.

use serde::{Deserialize, Serialize};

use super::step::{
    Bits, Expect, Glitch, MuxClock, Payload, Pulse, Recipient, SdclkStyle, Send, Stall, Step,
};
use super::window_timing::WindowTiming;
use crate::base::serde_text::Verbatim;
use crate::base::units::{Frequency, Time};
use crate::display::model::bytes::Bytes;
use crate::display::model::command::Level;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::dut::steps::keys::step_keys;
use crate::dut::steps::port_step::PortStep;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum RequestKind {
    Reset,
}

step_keys! {
    Step;
    send: Bytes,
    text: Verbatim,
    bits: Bits,
    reset: Time,
    request: RequestKind,
    wait: Time,
    idle: u32,
    mux_clock: MuxClock,
    expect: Expect,
    settle: Time;
    options:
    to: Recipient,
    sdclk: SdclkStyle,
    traffic: Frequency,
    timing: WindowTiming,
    stall: Stall,
    rst: Pulse,
    noise: Vec<Glitch>,
    breaks: Rule
}

impl TryFrom<StepKeys> for Step {
    type Error = String;

    fn try_from(mut keys: StepKeys) -> Result<Self, String> {
        if let Some(rule) = keys.breaks.filter(|&rule| !RuleSet::TIMING.contains(rule)) {
            return Err(format!(
                "`breaks` takes one of {}, not `{rule}`",
                RuleSet::TIMING
            ));
        }
        let action = keys.first_given().unwrap_or_default();
        let step = if let Some(payload) = keys.take_payload() {
            Self::Send(Send {
                payload,
                sdclk: keys.sdclk.take().unwrap_or_default(),
                timing: keys.timing.take().unwrap_or_default(),
                traffic: keys.traffic.take(),
                stall: keys.stall.take(),
                rst: keys.rst.take(),
                noise: keys.noise.take().unwrap_or_default(),
                breaks: keys.breaks.take(),
                to: keys.to.take().unwrap_or_default(),
                and_request: keys.request.take().is_some(),
            })
        } else if let Some(length) = keys.reset.take() {
            let breaks = keys.breaks.take();
            Self::Reset { length, breaks }
        } else if let Some(RequestKind::Reset) = keys.request.take() {
            Self::RequestReset
        } else if let Some(length) = keys.wait.take() {
            Self::Wait(length)
        } else if let Some(clocks) = keys.idle.take() {
            Self::Idle(clocks)
        } else if let Some(clock) = keys.mux_clock.take() {
            Self::MuxClock(clock)
        } else if let Some(expect) = keys.expect.take() {
            Self::Expect(expect)
        } else if let Some(limit) = keys.settle.take() {
            Self::Settle(limit)
        } else if let Some(step) = keys.take_port_step() {
            Self::Port(step)
        } else if let Some(repeat) = keys.repeat.take() {
            Self::Repeat(repeat)
        } else {
            return Err(StepKeys::no_action());
        };
        keys.require_no_more(action)?;
        if let Self::Expect(expect) = &step {
            check_expect(expect)?;
        }
        Ok(step)
    }
}

impl StepKeys {
    fn take_payload(&mut self) -> Option<Payload> {
        let text = || self.text.take().map(|text| Bytes(text.0.into_bytes()));
        let bytes = self.send.take().or_else(text).map(Payload::Bytes);
        bytes.or_else(|| self.bits.take().map(Payload::Bits))
    }
}

fn check_expect(expect: &Expect) -> Result<(), String> {
    let empty = Expect {
        display: expect.display,
        within: expect.within,
        lasting: expect.lasting,
        ..Expect::default()
    };
    if *expect == empty {
        return Err(
            "`expect` needs at least one of text, ram, level, lamp_test and power_down".into(),
        );
    }
    match expect.level {
        Some(level) if Level::ALL.iter().all(|known| known.fifteenths() != level) => Err(format!(
            "`level` is in fifteenths (15, 8, 6, 4, 3, 2, 1 or 0), not {level}"
        )),
        _ => Ok(()),
    }
}

impl From<Step> for StepKeys {
    fn from(step: Step) -> Self {
        let mut keys = Self::default();
        match step {
            Step::Send(send) => {
                match send.payload {
                    Payload::Bytes(bytes) => keys.send = Some(bytes),
                    Payload::Bits(bits) => keys.bits = Some(bits),
                }
                keys.request = send.and_request.then_some(RequestKind::Reset);
                keys.to = (send.to != Recipient::default()).then_some(send.to);
                keys.sdclk = (send.sdclk != SdclkStyle::Low).then_some(send.sdclk);
                keys.traffic = send.traffic;
                keys.timing = (!send.timing.is_empty()).then_some(send.timing);
                keys.stall = send.stall;
                keys.rst = send.rst;
                keys.noise = (!send.noise.is_empty()).then_some(send.noise);
                keys.breaks = send.breaks;
            }
            Step::Reset { length, breaks } => (keys.reset, keys.breaks) = (Some(length), breaks),
            Step::RequestReset => keys.request = Some(RequestKind::Reset),
            Step::Wait(time) => keys.wait = Some(time),
            Step::Idle(clocks) => keys.idle = Some(clocks),
            Step::MuxClock(clock) => keys.mux_clock = Some(clock),
            Step::Expect(expect) => keys.expect = Some(expect),
            Step::Settle(limit) => keys.settle = Some(limit),
            Step::Port(step) => keys.put_port_step(step),
            Step::Repeat(repeat) => keys.repeat = Some(repeat),
        }
        keys
    }
}
