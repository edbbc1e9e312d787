//! What every bus's master is and needs.

use std::fmt;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::line::Line;

/// A bus's lines on a design. Setting a line that the design lacks does nothing.
pub trait Lines {
    /// Bits beyond the line's width are dropped.
    fn set(&mut self, line: Line, value: u64);

    /// An output of the slave, if the design has it.
    fn get(&self, line: Line) -> Option<Word>;

    /// The level of a line of one bit, which must be known. `absent` stands for a line that the
    /// design lacks.
    fn flag(&self, line: Line, absent: bool) -> Result<bool, Fault> {
        Ok(self.known(line, absent.into())? != 0)
    }

    fn known(&self, line: Line, absent: u64) -> Result<u64, Fault> {
        match self.get(line) {
            None => Ok(absent),
            Some(Word { value, unknown: 0 }) => Ok(value),
            Some(_) => Err(Fault::Unknown(format!("`{line}` was X or Z"))),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Word {
    pub value: u64,
    /// The bits that are X or Z, which are 0 in the value.
    pub unknown: u64,
}

#[derive(Clone, Copy)]
pub struct Access {
    pub address: u64,
    /// What to write. With none, it is a read.
    pub data: Option<u64>,
}

/// What a slave has done wrong.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Protocol(String),
    #[error("the slave answered with {0}")]
    Error(String),
    #[error("{0}")]
    Unknown(String),
}

pub(super) fn broken<T>(rule: &str) -> Result<T, Fault> {
    Err(Fault::Protocol(rule.into()))
}

/// For each clock, [`drive`](Self::drive) is called after one rising edge, and then
/// [`sample`](Self::sample) with what the next edge will see.
pub trait Master {
    /// Starts an access, when none is under way.
    fn begin(&mut self, access: Access);

    /// With no access under way, it drives an idle bus that may stay so for any number of clocks.
    fn drive(&mut self, lines: &mut dyn Lines);

    /// Gives what was read, or anything for a write, at the edge that ends an access.
    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<Word>, Fault>;

    /// What the access under way is waiting for, such as "`ack`".
    fn awaited(&self) -> &'static str;
}

impl fmt::Display for Access {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.data {
            Some(data) => write!(out, "a write of 0x{data:X} to 0x{:X}", self.address),
            None => write!(out, "a read of 0x{:X}", self.address),
        }
    }
}

/// Makes the choices that a bus leaves to its master: delays, and the values of idle lines.
pub struct Randomizer(Xoshiro256PlusPlus);

impl Randomizer {
    pub fn new(seed: u32) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed.into()))
    }

    pub(super) fn flip(&mut self) -> bool {
        self.0.random()
    }

    /// A number of clocks: none half of the time, and now and then many.
    pub(super) fn delay(&mut self) -> u32 {
        match self.0.random_range(0..16) {
            0..8 => 0,
            8..15 => self.0.random_range(1..=3),
            _ => self.0.random_range(4..=20),
        }
    }

    /// Drives a line with its value while that is valid, and else with garbage.
    pub(super) fn set_or_randomize(
        &mut self,
        lines: &mut dyn Lines,
        line: Line,
        value: Option<u64>,
    ) {
        lines.set(line, value.unwrap_or_else(|| self.0.random()));
    }
}
