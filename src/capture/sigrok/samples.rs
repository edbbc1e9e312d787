//! A session's logic samples. Few of them change a tap, so they are searched a block at a time.

use std::io::Read;
use std::path::Path;
use std::sync::mpsc::{self, SyncSender};

use crate::base::error::{Error, Result};
use crate::base::threads::side_by_side;
use crate::base::units::Time;
use crate::capture::format::Ending;
use crate::capture::numbers::{TOO_LATE, Tick};
use crate::capture::sampler::{Flow, Interrupt, Sampler, Tap};

/// How many batches of changes the search may be ahead of the sampler.
const BATCHES_AHEAD: usize = 2;

/// Plays the samples of `unit` bytes that `read` feeds to its argument. Reading and searching
/// them is nearly half the work of decoding, so it runs on a thread of its own.
pub fn play(
    unit: usize,
    tick: Tick,
    path: &Path,
    sampler: &mut Sampler<'_>,
    read: impl FnOnce(Samples<'_>) -> Flow<Ending> + Send,
) -> Flow<Ending> {
    let (sender, batches) = mpsc::sync_channel(BATCHES_AHEAD);
    let samples = Samples::new(unit, tick, path, sampler.taps, sender);
    let play_batches = move || -> Flow {
        for batch in batches {
            for Change { time, high } in batch {
                sampler.advance(time)?;
                sampler.set_all(high);
            }
        }
        Ok(())
    };
    let (played, ending) = side_by_side(play_batches, || read(samples));
    played.and(ending)
}

/// A sample in which a tap may have changed.
struct Change {
    time: Time,
    /// A bit for each tap.
    high: u64,
}

pub struct Samples<'a> {
    path: &'a Path,
    tick: Tick,
    found: SyncSender<Vec<Change>>,
    unit: usize,
    /// The tapped bits, repeated over a block of samples.
    mask: Vec<u8>,
    /// Each byte of a sample that has taps, and the taps that each of its values sets high.
    tapped: Vec<(usize, [u64; 256])>,
    /// The last whole sample, and then the bytes that have been read since.
    buffer: Vec<u8>,
    filled: usize,
    count: u64,
}

impl<'a> Samples<'a> {
    const BLOCK: usize = 64;
    const BUFFER: usize = 256 << 10;

    fn new(
        unit: usize,
        tick: Tick,
        path: &'a Path,
        taps: &[Tap],
        found: SyncSender<Vec<Change>>,
    ) -> Self {
        let mut mask = vec![0; unit];
        taps.iter()
            .for_each(|tap| mask[tap.id / 8] |= 1 << (tap.id % 8));
        let high_taps = |byte: usize, value: usize| {
            let is_high = |tap: &Tap| tap.id / 8 == byte && value >> (tap.id % 8) & 1 != 0;
            taps.iter()
                .rev()
                .fold(0, |bits, tap| bits << 1 | u64::from(is_high(tap)))
        };
        let bytes = (0..unit).filter(|&byte| mask[byte] != 0);
        let tapped = bytes
            .map(|byte| (byte, std::array::from_fn(|value| high_taps(byte, value))))
            .collect();

        Self {
            path,
            tick,
            found,
            unit,
            mask: mask.repeat(Self::BLOCK),
            tapped,
            buffer: vec![0; Self::BUFFER + unit * Self::BLOCK],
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
            let mut batch = Vec::new();
            for first in (0..fresh).step_by(Self::BLOCK) {
                let mut changed = self.changes(first) | u64::from(self.count == 0 && first == 0);
                changed &= u64::MAX >> (Self::BLOCK - (fresh - first).min(Self::BLOCK));
                while changed != 0 {
                    let at = first + changed.trailing_zeros() as usize;
                    batch.push(self.change(self.count + at as u64, at + 1)?);
                    changed &= changed - 1;
                }
            }
            self.send(batch)?;
            self.buffer.copy_within(fresh * self.unit..self.filled, 0);
            (self.filled, self.count) =
                (self.filled - fresh * self.unit, self.count + fresh as u64);
        }
    }

    /// A bit for each sample in the block that starts at `first`. It is set if a tap differs from
    /// the sample before.
    fn changes(&self, first: usize) -> u64 {
        let words = |bytes| {
            let (words, _) = <[u8]>::as_chunks::<8>(bytes);
            words.iter().map(|&word| u64::from_le_bytes(word))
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

    /// The sample of that number, which is at `place` in the buffer.
    #[inline(always)]
    fn change(&self, number: u64, place: usize) -> Result<Change> {
        let sample = &self.buffer[place * self.unit..];
        let high = self.tapped.iter().fold(0, |high, (byte, taps)| {
            high | taps[usize::from(sample[*byte])]
        });
        let time = self.tick.times(number.into());
        let time = time.ok_or_else(|| Error::file(self.path, None, TOO_LATE))?;
        Ok(Change { time, high })
    }

    fn send(&self, batch: Vec<Change>) -> Flow {
        self.found.send(batch).map_err(|_| Interrupt::Enough)
    }

    /// Sends the last sample too, for it tells how long the capture is.
    pub fn finish(self) -> Flow<Ending> {
        if let Some(last) = self.count.checked_sub(1) {
            self.send(vec![self.change(last, 0)?])?;
        }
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
