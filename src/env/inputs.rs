//! Turns values for wires into changes of whole words, as several wires may share one port.

use crate::base::units::Time;
use crate::dut::wire::Wire;
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::Simulation;

pub fn signal_of(sim: &mut dyn Simulation, port: &str) -> SignalHandle {
    sim.find(port)
        .expect("the wiring was checked against this build")
}

/// Up to 64 bits of an input.
#[derive(Clone, Copy)]
pub struct InputField {
    word: u32,
    /// Its lowest bit in that word. It may go on into the next.
    low: u32,
    mask: u64,
    /// The bits to flip for its polarity.
    flip: u64,
}

impl InputField {
    /// The wire's bits from `64 * chunk` on.
    pub fn chunk(sim: &mut dyn Simulation, wire: &Wire, chunk: u32) -> Self {
        let mask = u64::MAX >> (64 - (wire.width - 64 * chunk).min(64));
        Self {
            word: signal_of(sim, &wire.port).word + wire.low / 64 + chunk,
            low: wire.low % 64,
            mask,
            flip: if wire.inverted { mask } else { 0 },
        }
    }

    pub fn of(sim: &mut dyn Simulation, wire: &Wire) -> Self {
        Self::chunk(sim, wire, 0)
    }
}

/// The last value that each word was given.
#[derive(Default)]
pub struct InputWords(Vec<u64>);

impl InputWords {
    pub fn value(&self, field: InputField) -> u64 {
        let word = |at: u32| u128::from(self.0.get(at as usize).copied().unwrap_or(0));
        let both = word(field.word + 1) << 64 | word(field.word);
        (both >> field.low) as u64 & field.mask ^ field.flip
    }

    /// Adds the changes that set a field. They must be played in the order in which they are made.
    #[inline(always)]
    pub fn set(&mut self, field: InputField, time: Time, value: u64, changes: &mut Vec<Change>) {
        let InputField {
            word, low, mask, ..
        } = field;
        let bits = value & mask ^ field.flip;
        self.set_word(word, mask << low, bits << low, time, changes);
        if low > mask.leading_zeros() {
            let taken = 64 - low;
            self.set_word(word + 1, mask >> taken, bits >> taken, time, changes);
        }
    }

    #[inline]
    fn set_word(&mut self, word: u32, mask: u64, bits: u64, time: Time, changes: &mut Vec<Change>) {
        if self.0.len() <= word as usize {
            self.0.resize(word as usize + 1, 0);
        }
        let value = &mut self.0[word as usize];
        *value = *value & !mask | bits;
        changes.push(Change::new(time, word, *value));
    }
}
