//! The values in steps: numbers, and expressions such as `$byte | $display << 8`.

use std::fmt;
use std::str::FromStr;

use crate::base::error::Error;
use crate::base::nearest;
use crate::base::number;
use crate::base::serde_text::serde_as_text;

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

/// What `$byte`, `$display` and `$broadcast` stand for.
#[derive(Clone, Copy, Default)]
pub struct Operands {
    pub byte: u8,
    pub display: u8,
    pub broadcast: bool,
}

/// Operands with their shifts to the left, as in `$byte | $display << 8 | 0x8000`.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression(Vec<(Operand, u32)>);

impl Expression {
    pub fn constant(value: u64) -> Self {
        Self(vec![(Operand::Constant(Number(value)), 0)])
    }

    pub fn has(&self, operand: Operand) -> bool {
        self.0.iter().any(|&(own, _)| own == operand)
    }

    pub fn is_constant(&self) -> bool {
        !PLACEHOLDERS.iter().any(|&(_, operand)| self.has(operand))
    }

    /// `None` if the value has more than 64 bits.
    pub fn value(&self, operands: Operands) -> Option<u64> {
        self.0.iter().try_fold(0, |sum, &(operand, shift)| {
            let value = match operand {
                Operand::Byte => operands.byte.into(),
                Operand::Display => operands.display.into(),
                Operand::Broadcast => operands.broadcast.into(),
                Operand::Constant(number) => number.0,
            };
            Some(sum | shifted(value, shift)?)
        })
    }
}

/// `None` if a bit would be lost.
pub fn shifted(value: u64, shift: u32) -> Option<u64> {
    value.checked_mul(1u64.checked_shl(shift)?)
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
                    let unknown = nearest::unknown("value", operand, names);
                    return Err(Error::invalid(format!(
                        "{unknown}\n  help: a value may also be a number, such as 1 or 0x14"
                    )));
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
        let term = |&(operand, shift): &(Operand, u32)| {
            let name = match operand {
                Operand::Constant(Number(digit @ ..10)) => digit.to_string(),
                Operand::Constant(number) => number.to_string(),
                _ => format!("${operand:?}").to_lowercase(),
            };
            if shift == 0 {
                name
            } else {
                format!("{name} << {shift}")
            }
        };
        out.pad(&self.0.iter().map(term).collect::<Vec<_>>().join(" | "))
    }
}

serde_as_text!(Expression);
