//! Opens a VCD, and chooses its unit of time.

use super::changes::{self, Vcd};
use super::header::{self, Definitions};
use crate::base::error::Result;
use crate::base::units::{Frequency, Time};
use crate::capture::format::{Ending, Header, Reader};
use crate::capture::numbers::Tick;
use crate::capture::sampler::{Flow, Sampler};
use crate::capture::scanner::Scanner;
use crate::capture::source::{Pass, Source};

pub fn is_vcd(head: &str) -> bool {
    let keywords = [
        "$date",
        "$version",
        "$timescale",
        "$comment",
        "$scope",
        "$var",
        "$enddefinitions",
    ];
    let is_keyword = |word| keywords.iter().any(|it| it.eq_ignore_ascii_case(word));
    head.split_whitespace().any(is_keyword)
}

pub fn open(source: &mut Source, rate: Option<Frequency>) -> Result<(Header, Box<dyn Reader>)> {
    let (header, vcd) = Vcd::open(&mut source.scanner(Pass::Early)?, rate)?;
    Ok((header, Box::new(vcd)))
}

/// Vivado's ILA writes a sample as a picosecond. Other writers of its layout may leave out its
/// marks, but no sampled signal changes that fast.
fn counts_samples(scanner: &mut Scanner, tick: Tick) -> Result<bool> {
    let mut times = Vec::new();
    for _ in 0..2000 {
        if scanner.next_word()? {
            times.extend(changes::timestamp(scanner.piece()).and_then(|count| tick.times(count)));
        }
    }
    let close = times
        .windows(2)
        .filter(|pair| pair[0] < pair[1] && pair[1] - pair[0] < Time::ps(100));
    Ok(tick.times(1) == Some(Time::ps(1)) && 2 * close.count() > times.len())
}

impl Vcd {
    pub fn open(scanner: &mut Scanner, given: Option<Frequency>) -> Result<(Header, Self)> {
        let Definitions {
            channels,
            ids,
            tick,
            rate,
        } = header::read(scanner)?;
        let has = |mark| {
            let mut names = channels.iter().map(|channel| &channel.name);
            names.any(|name| name.rsplit(['.', '/']).next() == Some(mark))
        };
        let is_ila = has("_TRIGGER") && has("_WINDOW");
        // Writers that do not know the time put a second for it. Any timing would pass at that
        // scale.
        let tick = tick.filter(|tick| rate.is_some() || tick.times(1) != Some(Time::ms(1000)));
        let tick = match (tick, given) {
            (Some(tick), None) if !is_ila => tick,
            (Some(tick), Some(_)) if !is_ila && !counts_samples(scanner, tick)? => tick,
            (_, Some(rate)) => Tick::of_rate(rate),
            (Some(_), None) => {
                return Err(scanner.error(
                    "a Vivado ILA counts samples and not time; give its clock with --rate",
                ));
            }
            (None, None) => {
                return Err(scanner.error(
                    "there is no $timescale, or only a default of 0 or 1 s; give the rate of its \
                     ticks with --rate",
                ));
            }
        };
        let header = Header {
            format: "VCD",
            channels,
            rate: given.or(rate),
            stated_rate: rate,
        };
        Ok((header, Self { tick, ids }))
    }

    pub fn scan(&self, scanner: &mut Scanner, sampler: &mut Sampler<'_>) -> Flow<Ending> {
        header::skip(scanner)?;
        changes::play(self, scanner, sampler)
    }
}

impl Reader for Vcd {
    fn play(&mut self, source: &Source, pass: Pass, sampler: &mut Sampler<'_>) -> Flow<Ending> {
        self.scan(&mut source.scanner(pass)?, sampler)
    }
}
