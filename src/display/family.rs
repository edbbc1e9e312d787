//! What follows from a family's row of the [`table`](super::table), and what all families share.

use std::fmt;

use super::datasheet::Timing;
use super::ratings::Ratings;
use super::table::Family;
use crate::base::units::{Frequency, Time};

impl Family {
    /// The columns of one character, in every family.
    pub const COLUMNS: usize = 5;

    pub(crate) const MAX_ROWS: usize = 7;
    pub(crate) const CLOCKS_PER_ROW: u64 = 64;
    pub(crate) const PRESCALE: u64 = 16;
    pub(crate) const NOMINAL_OSCILLATOR: Frequency = Frequency::hz(245_760);
    /// The slowest and the fastest multiplex clock, internal or external.
    pub(crate) const MUX_CLOCK: [Frequency; 2] = [Frequency::khz(120), Frequency::khz(347)];
    /// The same with the prescaler on.
    pub(crate) const PRESCALED_CLOCK: [Frequency; 2] = [Frequency::khz(1920), Frequency::khz(5550)];

    /// The name on the datasheet.
    pub const fn name(self) -> &'static str {
        self.datasheet().name
    }

    /// The number of characters.
    pub const fn characters(self) -> usize {
        self.datasheet().characters
    }

    /// The rows of one character.
    pub const fn rows(self) -> usize {
        self.datasheet().rows
    }

    /// Whether the characters stand above one another, with character 0 on top.
    pub const fn is_stacked(self) -> bool {
        self.datasheet().is_stacked
    }

    /// The multiplex clocks of one frame.
    pub const fn frame_clocks(self) -> u64 {
        self.rows() as u64 * Self::CLOCKS_PER_ROW
    }

    /// The minimums of the serial port.
    #[doc(hidden)]
    pub const fn timing(self) -> Timing {
        self.datasheet().timing
    }

    /// The electrical and thermal figures.
    #[doc(hidden)]
    pub const fn ratings(self) -> Ratings {
        self.datasheet().ratings
    }

    /// The dots in one row of all characters.
    pub(crate) const fn width(self) -> usize {
        self.characters() * Self::COLUMNS
    }

    /// A one for each dot of a row.
    pub(crate) const fn row_mask(self) -> u64 {
        (1 << self.width()) - 1
    }

    /// The frame of the slowest oscillator in range.
    pub(crate) fn longest_frame(self) -> Time {
        Self::MUX_CLOCK[0].cycles(self.frame_clocks())
    }

    /// The value of the RTL's `FAMILY` parameter.
    pub(crate) const fn number(self) -> u8 {
        self as u8
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
