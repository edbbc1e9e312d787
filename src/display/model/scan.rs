//! The multiplex scan. Its phases are inferred: the datasheets give only the frame's length,
//! the levels and the clock ranges.

use super::command::Mode;
use super::state::State;
use crate::display::table::Family;

/// The multiplex clocks for which a row is lit, for each fifteenth of brightness.
const CLOCKS_PER_FIFTEENTH: u64 = 4;

/// The LEDs that are on at one instant. They all lie in one row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LitRow {
    /// 0 is the top. It is 0 too when nothing is lit.
    pub row: u8,
    /// A bit for each column; the top one is character 0's leftmost.
    pub columns: u64,
}

/// The prescaler and the multiplex counter, from a reset on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scan {
    prescaler: u64,
    count: u64,
}

impl Scan {
    /// One rise of the multiplex clock.
    pub fn tick(&mut self, family: Family, prescale: bool) {
        self.prescaler = (self.prescaler + 1) % Family::PRESCALE;
        if !prescale || self.prescaler == 0 {
            self.count = if self.count + 1 == family.frame_clocks() {
                0
            } else {
                self.count + 1
            };
        }
    }

    #[inline]
    pub fn lit(&self, state: &State) -> Option<LitRow> {
        let control = state.control()?;
        let row = (self.count / Family::CLOCKS_PER_ROW) as usize;
        let lit_clocks = CLOCKS_PER_FIFTEENTH * u64::from(control.level().fifteenths());
        let columns = match control.mode {
            _ if self.count % Family::CLOCKS_PER_ROW >= lit_clocks => 0,
            Mode::LampTest => state.family().row_mask(),
            // Only a reset makes the counter known, and it clears the RAM too.
            _ => state.ram().lit_in(row),
        };
        Some(LitRow {
            row: if columns == 0 { 0 } else { row as u8 },
            columns,
        })
    }
}
