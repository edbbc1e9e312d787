//! A step as it stands in a file: one key that says what it does, and that key's options.

use serde::{Deserialize, Serialize};

use super::step::{
    Bits, Expect, Glitch, MuxClock, Payload, Pulse, Recipient, SdclkStyle, Send, Stall, Step,
};
use super::window_timing::WindowTiming;
use crate::base::units::{Frequency, Time};
use crate::display::model::bytes::Bytes;
use crate::display::model::command::Level;
use crate::display::rules::rule::{Rule, RuleSet};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum RequestKind {
    Reset,
}

#[derive(PartialEq, Serialize)]
struct Verbatim(String);

impl<'de> Deserialize<'de> for Verbatim {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Text;
        impl serde::de::Visitor<'_> for Text {
            type Value = Verbatim;

            fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str("text")
            }

            fn visit_str<E>(self, text: &str) -> Result<Verbatim, E> {
                Ok(Verbatim(text.into()))
            }
        }
        from.deserialize_bytes(Text)
    }
}

macro_rules! keys {
    ($($key:ident: $type:ty),* $(,)?) => {
        #[derive(Default, PartialEq, Serialize, Deserialize)]
        struct StepKeys {
            $(#[serde(skip_serializing_if = "Option::is_none")] $key: Option<$type>),*
        }

        impl StepKeys {
            fn first_given(&self) -> Option<&'static str> {
                [$(self.$key.as_ref().map(|_| stringify!($key))),*].into_iter().flatten().next()
            }
        }
    };
}

keys! {
    // What a step does
    send: Bytes,
    text: Verbatim,
    bits: Bits,
    reset: Time,
    request: RequestKind,
    wait: Time,
    idle: u32,
    mux_clock: MuxClock,
    expect: Expect,
    // Its options
    to: Recipient,
    sdclk: SdclkStyle,
    traffic: Frequency,
    timing: WindowTiming,
    stall: Stall,
    rst: Pulse,
    noise: Vec<Glitch>,
    breaks: Rule,
}

impl Serialize for Step {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        StepKeys::from(self.clone()).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        StepKeys::deserialize(from)?
            .try_into()
            .map_err(serde::de::Error::custom)
    }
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
        let bytes = keys
            .send
            .take()
            .or_else(|| keys.text.take().map(|text| Bytes(text.0.into_bytes())));
        let payload = bytes
            .map(Payload::Bytes)
            .or_else(|| keys.bits.take().map(Payload::Bits));
        let step = if let Some(payload) = payload {
            Some(Self::Send(Send {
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
            }))
        } else {
            (keys.reset.take().map(|length| Self::Reset {
                length,
                breaks: keys.breaks.take(),
            }))
            .or_else(|| {
                keys.request
                    .take()
                    .map(|RequestKind::Reset| Self::RequestReset)
            })
            .or_else(|| keys.wait.take().map(Self::Wait))
            .or_else(|| keys.idle.take().map(Self::Idle))
            .or_else(|| keys.mux_clock.take().map(Self::MuxClock))
            .or_else(|| keys.expect.take().map(Self::Expect))
        };
        match (step, keys.first_given()) {
            (None, _) => Err(
                "a step needs one of send, text, bits, reset, request, wait, idle, mux_clock or \
                 expect, with a value"
                    .into(),
            ),
            (_, Some(extra)) => Err(format!(
                "`{extra}` does not go with `{action}`; start a new step with `- `"
            )),
            (Some(Self::Expect(expect)), _)
                if expect
                    == Expect {
                        display: expect.display,
                        ..Expect::default()
                    } =>
            {
                Err("`expect` needs at least one of ram, level, lamp_test and power_down".into())
            }
            (
                Some(Self::Expect(Expect {
                    level: Some(level), ..
                })),
                _,
            ) if Level::ALL.iter().all(|known| known.fifteenths() != level) => Err(format!(
                "`level` is in fifteenths (15, 8, 6, 4, 3, 2, 1 or 0), not {level}"
            )),
            (Some(step), None) => Ok(step),
        }
    }
}

impl From<Step> for StepKeys {
    fn from(step: Step) -> Self {
        let none = Self::default();
        match step {
            Step::Send(send) => {
                let options = Self {
                    request: send.and_request.then_some(RequestKind::Reset),
                    to: Some(send.to).filter(|to| *to != Recipient::default()),
                    sdclk: Some(send.sdclk).filter(|style| *style != SdclkStyle::Low),
                    traffic: send.traffic,
                    timing: Some(send.timing).filter(|shape| !shape.is_empty()),
                    stall: send.stall,
                    rst: send.rst,
                    noise: Some(send.noise).filter(|noise| !noise.is_empty()),
                    breaks: send.breaks,
                    ..none
                };
                match send.payload {
                    Payload::Bytes(bytes) => Self {
                        send: Some(bytes),
                        ..options
                    },
                    Payload::Bits(bits) => Self {
                        bits: Some(bits),
                        ..options
                    },
                }
            }
            Step::Reset { length, breaks } => Self {
                reset: Some(length),
                breaks,
                ..none
            },
            Step::RequestReset => Self {
                request: Some(RequestKind::Reset),
                ..none
            },
            Step::Wait(time) => Self {
                wait: Some(time),
                ..none
            },
            Step::Idle(clocks) => Self {
                idle: Some(clocks),
                ..none
            },
            Step::MuxClock(clock) => Self {
                mux_clock: Some(clock),
                ..none
            },
            Step::Expect(expect) => Self {
                expect: Some(expect),
                ..none
            },
        }
    }
}
