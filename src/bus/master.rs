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

#[derive(Clone, Copy, Debug, Default)]
pub struct Access {
    pub address: u64,
    /// What to write. With none, it is a read.
    pub data: Option<u64>,
    /// The caller's number for it, by which it tells overlapping accesses apart.
    pub number: u64,
    /// The master adds no idle clocks of its own to it.
    pub is_urgent: bool,
}

/// A read that has ended.
#[derive(Clone, Copy)]
pub struct ReadData {
    pub access: Access,
    pub word: Word,
}

/// What a slave has done wrong.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Protocol(String),
    #[error("the slave answered with {response}")]
    Error {
        response: &'static str,
        access: Access,
    },
    #[error("{0}")]
    Unknown(String),
}

pub(super) fn broken<T>(rule: &str) -> Result<T, Fault> {
    Err(Fault::Protocol(rule.into()))
}

/// For each clock, [`drive`](Self::drive) is called after one rising edge, and then
/// [`sample`](Self::sample) with what the next edge will see.
pub trait Master {
    /// Adds an access, which takes effect after all earlier ones. Call it only while
    /// [`has_room`](Self::has_room) holds.
    fn begin(&mut self, access: Access);

    /// The same for a write. A bus that can read at the same time may also do `read`, which must
    /// have no side effect.
    fn begin_with_read(&mut self, write: Access, _read: Access) {
        self.begin(write);
    }

    /// Whether the master takes another access now. By default it makes one at a time.
    fn has_room(&self) -> bool {
        self.oldest().is_none()
    }

    /// The first of the accesses that have not ended.
    fn oldest(&self) -> Option<Access>;

    /// What that access is waiting for, such as "`ack`".
    fn awaited(&self) -> &'static str;

    /// With no access under way, it drives an idle bus that may stay so for any number of clocks.
    fn drive(&mut self, lines: &mut dyn Lines);

    /// Gives what was read, at an edge that ends a read.
    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<ReadData>, Fault>;

    /// Checks the outputs of a slave whose reset has taken hold.
    fn check_in_reset(&self, _lines: &dyn Lines) -> Result<(), Fault> {
        Ok(())
    }
}

/// The most accesses that a master has under way.
pub const MAX_OUTSTANDING: usize = 8;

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

    /// The idle clocks before a request of that access.
    pub(super) fn delay_for(&mut self, access: Access) -> u32 {
        if access.is_urgent { 0 } else { self.delay() }
    }

    /// How many accesses may be under way, once that one has begun.
    pub(super) fn outstanding_after(&mut self, access: Access) -> usize {
        const CHOICES: [usize; 8] = [1, 1, 1, 2, 2, 3, 4, MAX_OUTSTANDING];
        if access.is_urgent {
            1
        } else {
            CHOICES[self.0.random_range(0..CHOICES.len())]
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
