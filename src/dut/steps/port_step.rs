//! What each step on a design's ports says.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::expression::{Expression, Number, Operand, Operands, shifted};
use crate::base::error::Error;
use crate::base::serde_text::{Verbatim, serde_as_text};
use crate::base::units::{PS_PER_SECOND, Time};
use crate::display::model::bytes::Bytes;

/// The name by which `set` drives the display's LOAD, for a design that has no chip select.
pub const LOAD: &str = "$load";

/// Values by the names of ports.
pub type PortValues = BTreeMap<String, Expression>;

#[derive(Clone, Debug, PartialEq)]
pub enum PortStep {
    Write(Write),
    Read(Read),
    Poll(Poll),
    Set(PortValues),
    /// Waits for a rising edge of the clock that finds these values on the outputs.
    Until(PortValues),
    /// Waits for that many rising edges.
    Clocks(u32),
    Uart(Uart),
}

impl PortStep {
    /// It is an access on the manifest's `bus`.
    pub fn is_access(&self) -> bool {
        matches!(self, Self::Write(_) | Self::Read(_) | Self::Poll(_))
    }

    /// Whether it gives the design that operand.
    pub fn sends(&self, operand: Operand) -> bool {
        match self {
            Self::Write(write) => write.value.has(operand),
            Self::Set(values) => values.values().any(|value| value.has(operand)),
            Self::Uart(uart) => operand == Operand::Byte && uart.bytes == Some(UartBytes::TheByte),
            _ => false,
        }
    }

    /// The names of the inputs that it drives.
    pub fn inputs(&self) -> Vec<&str> {
        match self {
            Self::Set(values) => values.keys().map(String::as_str).collect(),
            Self::Uart(uart) => vec![&uart.port],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Write {
    pub address: Number,
    pub value: Expression,
    #[serde(default)]
    pub shift: u32,
}

impl Write {
    /// What is written. `None` if that has more than 64 bits.
    pub fn data(&self, operands: Operands) -> Option<u64> {
        shifted(self.value.value(operands)?, self.shift)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Read {
    pub address: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mask: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expect: Option<Number>,
}

/// Reads until the bits of `mask` are `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Poll {
    pub address: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mask: Option<Number>,
    pub until: Number,
}

/// Sends frames of 8N1, back to back. It has either `text` or `bytes`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Uart {
    pub port: String,
    pub baud: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<Verbatim>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<UartBytes>,
}

impl Uart {
    /// A start bit, eight of data, and a stop bit.
    pub const FRAME_BITS: u64 = 10;

    pub fn data(&self, operands: Operands) -> Vec<u8> {
        match (&self.text, &self.bytes) {
            (Some(text), _) => text.0.clone().into_bytes(),
            (None, Some(UartBytes::Given(bytes))) => bytes.0.clone(),
            (None, Some(UartBytes::TheByte)) => vec![operands.byte],
            (None, None) => Vec::new(),
        }
    }

    /// How long that many bits last.
    pub fn length_of(&self, bits: u64) -> Time {
        let ps = u128::from(bits) * u128::from(PS_PER_SECOND) / u128::from(self.baud.max(1));
        Time::ps(ps.try_into().unwrap_or(u64::MAX))
    }

    pub fn length(&self) -> Time {
        self.length_of(Self::FRAME_BITS * self.data(Operands::default()).len() as u64)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum UartBytes {
    Given(Bytes),
    /// `$byte`, in a manifest's `send`.
    TheByte,
}

impl FromStr for UartBytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.eq_ignore_ascii_case("$byte") {
            return Ok(Self::TheByte);
        }
        text.parse().map(Self::Given)
    }
}

impl fmt::Display for UartBytes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given(bytes) => bytes.fmt(out),
            Self::TheByte => out.write_str("$byte"),
        }
    }
}

serde_as_text!(UartBytes);
