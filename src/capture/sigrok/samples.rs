//! A session's logic samples. Few of them change a tap, so they are searched a block at a time.

use std::io::Read;

use crate::capture::format::Ending;
use crate::capture::numbers::{TOO_LATE, Tick};
use crate::capture::sampler::{Flow, Sampler, Tap};
use crate::capture::source::Source;

pub struct Samples<'a, 'b> {
    source: &'a Source,
    sampler: &'a mut Sampler<'b>,
    unit: usize,
    tick: Tick,
    /// The tapped bits, repeated over a block of samples.
    mask: Vec<u8>,
    /// Each byte of a sample that has taps, and the taps that each of its values sets high.
    tapped: Vec<(usize, [u64; 256])>,
    /// The last whole sample, and then the bytes that have been read since.
    buffer: Vec<u8>,
    filled: usize,
    count: u64,
}

impl<'a, 'b> Samples<'a, 'b> {
    const BLOCK: usize = 64;
    const BUFFER: usize = 64 << 10;

    pub fn new(unit: usize, tick: Tick, source: &'a Source, sampler: &'a mut Sampler<'b>) -> Self {
        let mut mask = vec![0; unit];
        sampler
            .taps
            .iter()
            .for_each(|tap| mask[tap.id / 8] |= 1 << (tap.id % 8));
        let high_taps = |byte: usize, value: usize| {
            let is_high = |tap: &Tap| tap.id / 8 == byte && value >> (tap.id % 8) & 1 != 0;
            sampler
                .taps
                .iter()
                .rev()
                .fold(0, |bits, tap| bits << 1 | u64::from(is_high(tap)))
        };
        let bytes = (0..unit).filter(|&byte| mask[byte] != 0);
        let tapped = bytes
            .map(|byte| (byte, std::array::from_fn(|value| high_taps(byte, value))))
            .collect();
        let (mask, buffer) = (
            mask.repeat(Self::BLOCK),
            vec![0; Self::BUFFER + unit * Self::BLOCK],
        );
        Self {
            source,
            sampler,
            unit,
            tick,
            mask,
            tapped,
            buffer,
            filled: unit,
            count: 0,
        }
    }

    /// Reads all of one member. Returns the error that stopped it short, if one did.
    pub fn read_member(&mut self, member: &mut impl Read) -> Flow<Option<std::io::Error>> {
        loop {
            match member.read(&mut self.buffer[self.filled..Self::BUFFER]) {
                Ok(0) => return Ok(None),
                Ok(count) => self.filled += count,
                Err(error) => return Ok(Some(error)),
            }
            let fresh = self.filled / self.unit - 1;
            for first in (0..fresh).step_by(Self::BLOCK) {
                let mut changed = self.changes(first) | u64::from(self.count == 0 && first == 0);
                changed &= u64::MAX >> (Self::BLOCK - (fresh - first).min(Self::BLOCK));
                while changed != 0 {
                    self.emit_sample(first + changed.trailing_zeros() as usize)?;
                    changed &= changed - 1;
                }
            }
            self.buffer.copy_within(fresh * self.unit..self.filled, 0);
            (self.filled, self.count) =
                (self.filled - fresh * self.unit, self.count + fresh as u64);
        }
    }

    /// A bit for each sample in the block that starts at `first`. It is set if a tap differs from
    /// the sample before.
    fn changes(&self, first: usize) -> u64 {
        let words = |bytes| {
            <[u8]>::as_chunks::<8>(bytes)
                .0
                .iter()
                .map(|&word| u64::from_le_bytes(word))
        };
        let old = &self.buffer[first * self.unit..];
        let differences = words(old)
            .zip(words(&old[self.unit..]))
            .zip(words(&self.mask));
        let mut changed = 0;
        for (at, ((old, new), mask)) in differences.enumerate() {
            let mut differing = nonzero_bytes((old ^ new) & mask);
            if self.unit == 1 {
                changed |= differing << (8 * at);
                continue;
            }
            while differing != 0 {
                changed |= 1 << ((8 * at + differing.trailing_zeros() as usize) / self.unit);
                differing &= differing - 1;
            }
        }
        changed
    }

    #[inline(always)]
    fn emit_sample(&mut self, fresh: usize) -> Flow {
        self.advance(self.count + fresh as u64)?;
        let sample = &self.buffer[(fresh + 1) * self.unit..];
        self.sampler
            .set_all(self.tapped.iter().fold(0, |high, (byte, taps)| {
                high | taps[usize::from(sample[*byte])]
            }));
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self, count: u64) -> Flow {
        self.sampler.advance(
            self.tick
                .times(count.into())
                .ok_or_else(|| self.source.error(TOO_LATE))?,
        )
    }

    pub fn finish(&mut self) -> Flow<Ending> {
        self.advance(self.count.saturating_sub(1))?;
        Ok(if self.filled == self.unit {
            Ending::Whole
        } else {
            Ending::Cut
        })
    }
}

/// A bit for each of the eight bytes of a word, which is set if that byte is not zero.
fn nonzero_bytes(word: u64) -> u64 {
    const LOW: u64 = 0x7F7F_7F7F_7F7F_7F7F;
    let tops = (((word & LOW) + LOW) | word) & !LOW;
    (tops >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
}
