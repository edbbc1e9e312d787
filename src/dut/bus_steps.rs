//! A manifest's `bus`: which bus a design is on, and what its software would do.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::nearest;
use crate::base::number;
use crate::base::serde_text::serde_as_text;
use crate::base::units::Time;
use crate::bus::kind::BusKind;
use crate::bus::options::WishboneMode;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bus {
    pub kind: BusKind,
    /// By default, a Wishbone slave with a `stall` is pipelined.
    pub mode: Option<WishboneMode>,
    /// A Wishbone slave is never given STB without CYC.
    #[serde(default)]
    pub relies_on_stb: bool,
    #[serde(default)]
    pub prefix: Option<String>,
    /// The ports that do not have their usual names, by the specification's names.
    #[serde(default)]
    pub ports: BTreeMap<String, String>,
    /// After each reset.
    #[serde(default)]
    pub init: Vec<BusStep>,
    /// For each byte.
    pub send: Vec<BusStep>,
    /// To have the displays reset.
    #[serde(default)]
    pub reset_request: Vec<BusStep>,
}

/// It has exactly one of these.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BusStep {
    pub write: Option<Write>,
    pub read: Option<Read>,
    pub poll: Option<Poll>,
    pub wait: Option<Time>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Write {
    pub address: Number,
    pub value: Expression,
    #[serde(default)]
    pub shift: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Read {
    pub address: Number,
    pub mask: Option<Number>,
    pub expect: Option<Number>,
}

/// Reads until the bits of `mask` are `until`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Poll {
    pub address: Number,
    pub mask: Option<Number>,
    pub until: Number,
}

impl Bus {
    /// Each list of steps, with its key.
    pub fn lists(&self) -> [(&'static str, &[BusStep]); 3] {
        [
            ("init", &self.init),
            ("send", &self.send),
            ("reset_request", &self.reset_request),
        ]
    }

    pub fn steps(&self) -> impl Iterator<Item = &BusStep> {
        self.lists().into_iter().flat_map(|(_, steps)| steps)
    }

    /// Whether a step of `send` writes that.
    pub fn sends(&self, operand: Operand) -> bool {
        let mut writes = self.send.iter().filter_map(|step| step.write.as_ref());
        writes.any(|write| write.value.0.iter().any(|&(it, _)| it == operand))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub u64);

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = number::bits(text.trim()).and_then(|number| u64::try_from(number).ok());
        number.map(Self).ok_or_else(|| {
            Error::invalid(format!(
                "`{text}` is not a number of up to 64 bits, such as 20 or 0x14"
            ))
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "0x{:X}", self.0)
    }
}

serde_as_text!(Number);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Byte,
    Display,
    Broadcast,
    Constant(Number),
}

const PLACEHOLDERS: [(&str, Operand); 3] = [
    ("$byte", Operand::Byte),
    ("$display", Operand::Display),
    ("$broadcast", Operand::Broadcast),
];

/// Operands with their shifts to the left, as in `$byte | $display << 8 | 0x8000`.
#[derive(Clone, Debug)]
pub struct Expression(pub Vec<(Operand, u32)>);

impl Write {
    /// What is written, from the values of `$byte`, `$display` and `$broadcast`. `None` if that
    /// has more than 64 bits.
    pub fn value_for(&self, [byte, display, broadcast]: [u64; 3]) -> Option<u64> {
        self.value.0.iter().try_fold(0, |sum, &(operand, shift)| {
            let value = match operand {
                Operand::Byte => byte,
                Operand::Display => display,
                Operand::Broadcast => broadcast,
                Operand::Constant(number) => number.0,
            };
            let factor = 1u64.checked_shl(shift.checked_add(self.shift)?)?;
            Some(sum | value.checked_mul(factor)?)
        })
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let term = |term: &str| {
            let (operand, shift) = term.split_once("<<").unwrap_or((term, "0"));
            let operand = operand.trim();
            let is_named = |(name, _): &&(&str, Operand)| name.eq_ignore_ascii_case(operand);
            let operand = match PLACEHOLDERS.iter().find(is_named) {
                Some(&(_, placeholder)) => placeholder,
                None if operand.starts_with(|c: char| c == '$' || c.is_alphabetic()) => {
                    let names = PLACEHOLDERS.map(|(name, _)| name);
                    return Err(Error::invalid(nearest::unknown("value", operand, names)));
                }
                None => Operand::Constant(operand.parse()?),
            };
            let Number(shift) = shift.parse()?;
            Ok((operand, shift.try_into().unwrap_or(u32::MAX)))
        };
        text.split('|')
            .map(term)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(operand, shift): &(Operand, u32)| match operand {
            Operand::Constant(number) => format!("{number} << {shift}"),
            _ => format!("${} << {shift}", format!("{operand:?}").to_lowercase()),
        };
        out.pad(&self.0.iter().map(term).collect::<Vec<_>>().join(" | "))
    }
}

serde_as_text!(Expression);
