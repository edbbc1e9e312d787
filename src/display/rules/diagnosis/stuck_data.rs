//! A DATA line that stays at one level, from the start or from some time on.

use super::hint::Hint;
use crate::base::units::Time;
use crate::display::model::serial::Window;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;

/// Fewer equal bytes than this are not evidence.
const LEAST_BYTES: u64 = 5;

/// The last bytes, as far back as they are equal.
#[derive(Clone, Copy, Default)]
pub struct EqualBytes {
    byte: Option<u8>,
    count: u64,
    since: Time,
    /// No other byte came before them.
    are_all: bool,
}

impl EqualBytes {
    pub fn observe(&mut self, window: &Window) {
        if window.bits != 8 || window.byte.is_none() {
            return;
        }
        if window.byte != self.byte {
            *self = Self {
                byte: window.byte,
                count: 0,
                since: window.start,
                are_all: self.byte.is_none(),
            };
        }
        self.count += 1;
    }

    pub fn diagnose(&self, family: Family) -> Option<(Finding, Hint)> {
        let byte = self.byte.filter(|byte| [0x00, 0xFF].contains(byte))?;
        // Where rows are not numbered, those of a blank character are all 00.
        let may_be_blank = byte == 0x00
            && family.datasheet().has_row_counter
            && self.count <= family.rows() as u64;
        if self.count < LEAST_BYTES || may_be_blank {
            return None;
        }
        let bytes = match self.are_all {
            true => format!("every byte is {byte:02X}"),
            false => format!("the last {} bytes are all {byte:02X}", self.count),
        };
        let level = if byte == 0x00 { "low" } else { "high" };
        let message = format!("DATA stays {level}: {bytes}");
        let mut finding = Finding::new(Rule::StuckData, self.since, message);
        // A driver that has finished may go on sending power-down.
        if byte == 0xFF && !self.are_all {
            finding.severity = Severity::Warning;
        }
        let text = format!("{bytes}, so DATA looks stuck; check its wire, its probe and --data");
        Some((finding, Hint::guess(Rule::StuckData.name(), text)))
    }
}
