//! Opens a capture, and tells its format by its content.

use std::iter::zip;
use std::path::Path;

use super::analog::{Comparator, Volts};
use super::format::{Ending, Header, Reader};
use super::sampler::{Flow, Interrupt, Sample, Sampler, Tap};
use super::source::{Pass, Source};
use super::{fst, sigrok, table, vcd};
use crate::base::error::{Error, Result};
use crate::base::units::Frequency;

pub struct Capture {
    pub source: Source,
    pub header: Header,
    pub threshold: Volts,
    /// The taps of the last playing, each with its comparator.
    pub comparators: Vec<(Tap, Comparator)>,
    reader: Box<dyn Reader>,
}

impl Capture {
    /// Opens a file, or standard input for `-`, and tells its format by its content.
    pub fn open(path: &Path, rate: Option<Frequency>, threshold: Volts) -> Result<Self> {
        let mut source = Source::open(path)?;
        let head = source.head()?;
        let open = if head.starts_with(b"PK\x03\x04") {
            sigrok::reader::open
        } else if fst::reader::is_fst(&head) {
            fst::reader::open
        } else {
            match source.text_head()? {
                text if text.contains('\0') => {
                    return Err(source
                        .error("this is a binary file, not a VCD, FST, sigrok session or CSV"));
                }
                text if text.trim().is_empty() => return Err(source.error("the file is empty")),
                text if vcd::reader::is_vcd(&text) => vcd::reader::open,
                _ => table::reader::open,
            }
        };
        let (header, reader) = open(&mut source, rate)?;
        if header.channels.is_empty() {
            return Err(source.error("the capture has no logic signal"));
        }
        Ok(Self {
            source,
            header,
            threshold,
            comparators: Vec::new(),
            reader,
        })
    }

    /// Gives the levels of up to 64 taps at each instant that changes one, and at the last.
    /// There is no ending if the listener had enough first.
    pub fn play(
        &mut self,
        taps: &[Tap],
        pass: Pass,
        listener: &mut dyn FnMut(Sample) -> Flow,
    ) -> Result<Option<Ending>, Error> {
        let mut sampler = Sampler::new(taps, self.threshold, listener);
        let played = self.reader.play(&self.source, pass, &mut sampler);
        self.comparators = zip(taps.iter().copied(), sampler.comparators.clone()).collect();
        match played.and_then(|ending| sampler.finish().map(|()| ending)) {
            Ok(Ending::Whole) if sampler.ends_in_gap() => Ok(Some(Ending::SwitchedOff)),
            Ok(ending) => Ok(Some(ending)),
            Err(Interrupt::Enough) => Ok(None),
            Err(Interrupt::Error(error)) => Err(*error),
        }
    }
}
