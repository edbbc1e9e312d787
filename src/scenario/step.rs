//! The steps of a scenario.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::window_timing::WindowTiming;
use crate::base::error::Error;
use crate::base::serde_text::{Verbatim, serde_as_text};
use crate::base::units::{Frequency, Time};
use crate::display::model::bytes::Bytes;
use crate::display::rules::rule::Rule;
use crate::dut::steps::list::{MayRepeat, Repeat, StepList, StepName, unrolled};
use crate::dut::steps::port_step::PortStep;

/// The most that one step may send.
pub const MAX_BYTES: usize = 100_000;

/// One step of a scenario. [`syntax`](super::syntax) reads and writes it.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Send(Send),
    /// A clone's RST, or another design's own reset.
    Reset {
        length: Time,
        breaks: Option<Rule>,
    },
    /// Asks a controller to reset the displays.
    RequestReset,
    Wait(Time),
    /// Offers a controller nothing until this many clocks after its last byte has arrived.
    Idle(u32),
    MuxClock(MuxClock),
    Expect(Expect),
    /// Lets a host run until it shows nothing new, but no longer than this after its first window.
    Settle(Time),
    Port(PortStep),
    Repeat(Repeat<Self>),
}

impl MayRepeat for Step {
    fn as_repeat(&self) -> Option<&Repeat<Self>> {
        match self {
            Self::Repeat(repeat) => Some(repeat),
            _ => None,
        }
    }
}

/// The steps of a scenario that has been checked, in the order in which they run.
pub fn in_order(steps: &[Step]) -> Vec<(StepName, &Step)> {
    unrolled(StepList::Scenario, steps).expect("the steps were checked")
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Send {
    pub payload: Payload,
    /// For a clone, a pulse on RST that is timed from the first fall of LOAD. For a controller, its
    /// own reset, which is timed from the step's start and ends the step.
    pub rst: Option<Pulse>,
    // On a clone's pins:
    pub sdclk: SdclkStyle,
    pub timing: WindowTiming,
    /// Another device's clock and data, while LOAD is high.
    pub traffic: Option<Frequency>,
    /// A pause in each window.
    pub stall: Option<Stall>,
    /// Pulses in or after each window, which the clone is to ignore.
    pub noise: Vec<Glitch>,
    /// The rule that this step breaks on purpose.
    pub breaks: Option<Rule>,
    // On a controller's handshake:
    pub to: Recipient,
    /// Requests a reset at the very edge that takes the last byte.
    pub and_request: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Payload {
    /// A window for each.
    Bytes(Bytes),
    /// One window of any length.
    Bits(Bits),
}

impl Default for Payload {
    fn default() -> Self {
        Self::Bytes(Bytes::default())
    }
}

impl Step {
    /// A step that sends these bytes, with no options.
    pub fn send(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Send(Send::bytes(bytes))
    }

    /// A reset that is not meant to break a rule.
    pub fn reset(length: Time) -> Self {
        let breaks = None;
        Self::Reset { length, breaks }
    }
}

impl Send {
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            payload: Payload::Bytes(Bytes(bytes.into())),
            ..Self::default()
        }
    }

    pub(crate) fn bits(bits: Bits) -> Self {
        Self {
            payload: Payload::Bits(bits),
            ..Self::default()
        }
    }

    /// It says nothing of how the pins move, so a controller can do it.
    pub fn is_plain(&self) -> bool {
        let unshaped =
            self.sdclk == SdclkStyle::Low && self.timing.is_empty() && self.traffic.is_none();
        unshaped
            && matches!(self.payload, Payload::Bytes(_))
            && self.stall.is_none()
            && self.noise.is_empty()
            && self.breaks.is_none()
    }
}

/// Up to 64 bits, written in the order in which they are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits {
    /// Bit 0 goes first.
    pub value: u64,
    pub count: u32,
}

impl FromStr for Bits {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.replace([' ', '_'], "");
        if digits.len() > 64 || digits.contains(|c| c != '0' && c != '1') {
            return Err(Error::invalid(format!(
                "`{text}` is not up to 64 bits, like \"10110\""
            )));
        }
        let bits = digits.bytes().rev().map(|digit| u64::from(digit - b'0'));
        Ok(Self {
            value: bits.fold(0, |value, bit| value << 1 | bit),
            count: digits.len() as u32,
        })
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.count).try_for_each(|at| write!(out, "{}", self.value >> at & 1))
    }
}

/// What SDCLK does between windows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SdclkStyle {
    #[default]
    Low,
    High,
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pulse {
    pub after: Time,
    #[serde(rename = "for")]
    pub length: Time,
}

/// The host is interrupted in the middle of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stall {
    pub after_bits: u32,
    #[serde(rename = "for")]
    pub length: Time,
}

/// A pulse of noise, timed from an edge of LOAD.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Glitch {
    pub pin: NoisyPin,
    pub from: LoadEdge,
    pub after: Time,
    #[serde(rename = "for")]
    pub length: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NoisyPin {
    Load,
    Rst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LoadEdge {
    Fall,
    Rise,
}

/// Which of a controller's displays a byte is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipient {
    One(u8),
    All,
}

impl Default for Recipient {
    fn default() -> Self {
        Self::One(0)
    }
}

impl FromStr for Recipient {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        text.parse().map(Self::One).map_err(|_| {
            Error::invalid(format!("`{text}` is neither a display's number nor `all`"))
        })
    }
}

impl fmt::Display for Recipient {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(display) => write!(out, "{display}"),
            Self::All => write!(out, "all"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MuxClock {
    Internal,
    External(Frequency),
    /// CLKSEL low, and CLK I/O left at whatever level it has.
    Stopped,
}

impl FromStr for MuxClock {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_lowercase().as_str() {
            "internal" => Ok(Self::Internal),
            "stopped" => Ok(Self::Stopped),
            _ => text
                .parse()
                .map(Self::External)
                .map_err(|error| Error::invalid(format!("{error}, or `internal` or `stopped`"))),
        }
    }
}

impl fmt::Display for MuxClock {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Internal => write!(out, "internal"),
            Self::External(frequency) => write!(out, "{frequency}"),
            Self::Stopped => write!(out, "stopped"),
        }
    }
}

serde_as_text!(Bits);
serde_as_text!(Recipient);
serde_as_text!(MuxClock);

/// What a display must show. Where there are LEDs, whole frames of their light are watched too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Expect {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ram: Vec<String>,
    /// It starts at character 0, and the rest is blank.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<Verbatim>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lamp_test: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_down: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub display: Option<u8>,
    /// A host has this long to bring the picture about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Time>,
    /// The picture then stays for this long.
    #[serde(rename = "for", skip_serializing_if = "Option::is_none")]
    pub lasting: Option<Time>,
}
