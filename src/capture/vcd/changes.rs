//! A VCD's times and value changes.

use super::header;
use crate::capture::format::Ending;
use crate::capture::numbers::{self, TOO_LATE, Tick};
use crate::capture::sampler::{Flow, Interrupt, Sampler, level};
use crate::capture::scanner::{Scanner, excerpt};

/// The ticks of `#1200`.
#[inline]
pub fn timestamp(word: &[u8]) -> Option<u128> {
    let digits = word.strip_prefix(b"#")?;
    if (1..20).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) {
        let append = |sum: u64, digit: &u8| sum * 10 + u64::from(digit - b'0');
        return Some(digits.iter().fold(0, append).into());
    }
    // Some scripts write `#1200.0`. To round `#1200.5` would move an edge.
    let thousandths = u128::try_from(numbers::scaled(str::from_utf8(digits).ok()?, 3)?).ok()?;
    thousandths
        .is_multiple_of(1000)
        .then_some(thousandths / 1000)
}

struct Player<'a, 'b> {
    vcd: &'a Vcd,
    scanner: &'a mut Scanner,
    sampler: &'a mut Sampler<'b>,
    /// For each signal, a bit for each of its taps.
    taps: Vec<u64>,
    ticks: u128,
    /// A vector's value, while its identifier is read.
    value: Vec<u8>,
    /// A word wanted another after it, and the file had none.
    lacks_next_word: bool,
    /// The simulator has said that it dumps no more.
    given_up: bool,
}

/// What it takes to read a file's changes, once its header is known.
pub struct Vcd {
    pub tick: Tick,
    pub ids: header::Ids,
}

pub fn play(vcd: &Vcd, scanner: &mut Scanner, sampler: &mut Sampler<'_>) -> Flow<Ending> {
    let mut taps = vec![0; vcd.ids.count];
    for (at, tap) in sampler.taps.iter().enumerate() {
        taps[tap.id] |= 1 << at;
    }
    let mut player = Player {
        vcd,
        scanner,
        sampler,
        taps,
        ticks: 0,
        value: Vec::new(),
        lacks_next_word: false,
        given_up: false,
    };
    while player.scanner.next_word()? {
        match player.word() {
            // Whatever is wrong with a word that the file's end has cut, it is only incomplete.
            Err(Interrupt::Error(_)) if player.scanner.unterminated || player.lacks_next_word => {
                return Ok(Ending::Cut);
            }
            done => done?,
        }
    }
    Ok(
        match (player.given_up || scanner.cut, scanner.unterminated) {
            (true, _) => Ending::Cut,
            (_, true) => Ending::Unterminated,
            _ => Ending::Whole,
        },
    )
}

impl Player<'_, '_> {
    #[cold]
    fn refuse(&self, what: &str) -> Interrupt {
        self.scanner
            .error(format!("`{}` {what}", excerpt(self.scanner.piece())))
            .into()
    }

    #[inline]
    fn word(&mut self) -> Flow {
        let word = self.scanner.piece();
        match (word[0], level(word[0])) {
            (_, Some(level)) if word.len() > 1 => {
                let taps = self.taps_of(&word[1..])?;
                self.set(taps, |bit| level.map(|high| high && bit == 0));
                Ok(())
            }
            (b'#', _) => self.time(),
            (b'$', _) => self.keyword(),
            (b'b' | b'B', _) => self.vector(1, true),
            (b'r' | b'R' | b's' | b'S', _) => self.vector(1, false),
            (_, Some(_)) => self.vector(0, true),
            _ => Err(self.refuse("is neither a time nor a change of value")),
        }
    }

    #[inline]
    fn taps_of(&self, code: &[u8]) -> Flow<u64> {
        let id = self.vcd.ids.get(code);
        let id = id.ok_or_else(|| self.refuse("names a variable that was not declared"))?;
        Ok(self.taps[id])
    }

    #[inline]
    fn set(&mut self, mut taps: u64, level_of_bit: impl Fn(u64) -> Option<bool>) {
        while taps != 0 {
            let tap = taps.trailing_zeros() as usize;
            self.sampler
                .set(tap, level_of_bit(self.sampler.taps[tap].bit));
            taps &= taps - 1;
        }
    }

    #[inline]
    fn time(&mut self) -> Flow {
        let ticks = timestamp(self.scanner.piece())
            .ok_or_else(|| self.refuse("is not a time in whole ticks"))?;
        if ticks < self.ticks {
            let what = format!("comes after `#{}`: time runs backwards", self.ticks);
            return Err(self.refuse(&what));
        }
        self.ticks = ticks;
        let time = self.vcd.tick.times(ticks);
        let time = time.ok_or_else(|| self.scanner.error(TOO_LATE))?;
        self.sampler.advance(time)
    }

    /// A value from that byte of the word on, whose identifier is the next word.
    fn vector(&mut self, from: usize, is_bits: bool) -> Flow {
        let mut value = std::mem::take(&mut self.value);
        value.clear();
        value.extend(&self.scanner.piece()[from..]);
        self.lacks_next_word = !self.scanner.next_word()?;
        let taps = self.taps_of(self.scanner.piece())?;
        if taps != 0 {
            if !is_bits || value.is_empty() || value.iter().any(|&letter| level(letter).is_none()) {
                let cause = format!("`{}` is not a logic value", excerpt(&value));
                return Err(self.scanner.error(cause).into());
            }
            // A short value is filled on the left with zeros, or with what is unknown there.
            let filler = level(value[0]).flatten().map(|_| false);
            self.set(taps, |bit| {
                let letter = value.iter().rev().nth(bit as usize);
                letter.map_or(filler, |&letter| level(letter).flatten())
            });
        }
        self.value = value;
        Ok(())
    }

    fn keyword(&mut self) -> Flow {
        match &self.scanner.piece().to_ascii_lowercase()[..] {
            b"$dumpoff" => self.sampler.pause()?,
            b"$dumpon" => self.sampler.resume(),
            b"$dumpvars" | b"$dumpall" | b"$end" => {}
            b"$comment" | b"$vcdclose" | b"$attrbegin" => {
                let Some(words) = header::section(self.scanner)? else {
                    self.lacks_next_word = true;
                    return Err(self.refuse("has no end"));
                };
                // Icarus, at a `$dumplimit`
                let comment = words.join(&b' ').to_ascii_lowercase();
                self.given_up |= comment.starts_with(b"dump file limit");
            }
            _ => return Err(self.refuse("does not belong among the changes")),
        }
        Ok(())
    }
}
