//! Opens a session file, and finds its samples.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek};

use zip::ZipArchive;
use zip::read::read_zipfile_from_stream;

use super::samples::Samples;
use crate::base::error::{IoContext, Result};
use crate::base::units::Frequency;
use crate::capture::format::{Channel, Ending, Header, Reader};
use crate::capture::numbers::{self, Tick};
use crate::capture::sampler::{Flow, Sampler};
use crate::capture::scanner::text;
use crate::capture::source::{Pass, Source};

const MAX_METADATA: u64 = 1 << 20;
const MAX_UNIT: usize = 64;

struct SessionFile {
    file: File,
    /// `None` for a file that was cut off, and so has no directory.
    archive: Option<ZipArchive<BufReader<File>>>,
    /// The name of the member, or of the chunks, with the samples.
    stem: String,
    /// The bytes of one sample.
    unit: usize,
    tick: Tick,
}

/// The first device's keys, in lower case, with their values.
fn parse_metadata(text: &str) -> BTreeMap<String, String> {
    let first_device = text
        .lines()
        .take_while(|line| !line.trim().eq_ignore_ascii_case("[device 2]"));
    let pairs = first_device.filter_map(|line| line.split_once('='));
    pairs
        .map(|(key, value)| (key.trim().to_lowercase(), unescaped(value.trim())))
        .collect()
}

/// GLib writes a backslash twice, and a leading space as `\s`.
fn unescaped(value: &str) -> String {
    value
        .split(r"\\")
        .map(|part| part.replace(r"\s", " "))
        .collect::<Vec<_>>()
        .join(r"\")
        .trim()
        .to_owned()
}

fn read_metadata(
    archive: Option<&mut ZipArchive<BufReader<File>>>,
    mut file: &File,
) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |member: &mut dyn Read| member.take(MAX_METADATA).read_to_end(&mut bytes).ok();
    if let Some(archive) = archive {
        read(&mut archive.by_name("metadata").ok()?)?;
        return Some(bytes);
    }
    file.rewind().ok()?;
    let mut stream = BufReader::new(file);
    loop {
        let mut member = read_zipfile_from_stream(&mut stream).ok()??;
        if member.name().ok()? == "metadata" {
            read(&mut member)?;
            return Some(bytes);
        }
    }
}

pub fn open(source: &mut Source, given: Option<Frequency>) -> Result<(Header, Box<dyn Reader>)> {
    let mut archive = ZipArchive::new(BufReader::new(source.file()?)).ok();
    let file = source.file()?;
    let metadata = read_metadata(archive.as_mut(), &file).ok_or_else(|| {
        source.error(
            "this zip file has no readable `metadata`, so it is not a sigrok session; export as \
             VCD or CSV",
        )
    })?;
    let keys = parse_metadata(&text(&metadata));
    let stated_rate = keys.get("samplerate").and_then(|text| numbers::rate(text));
    let rate = given
        .or(stated_rate)
        .ok_or_else(|| source.error("the session has no sample rate; give it with --rate"))?;
    let Some(stem) = keys.get("capturefile").cloned() else {
        return Err(source.error("the session has no logic channel"));
    };
    let unit = keys
        .get("unitsize")
        .and_then(|size| size.parse().ok())
        .filter(|size| (1..=MAX_UNIT).contains(size));
    let unit = unit.ok_or_else(|| {
        source.error(format!("the session needs a `unitsize` of 1 to {MAX_UNIT}"))
    })?;
    let probe = |bit: usize| {
        Some(Channel {
            name: keys.get(&format!("probe{}", bit + 1))?.clone(),
            id: bit,
            range: (0, 0),
        })
    };
    let header = Header {
        format: "sigrok session",
        channels: (0..8 * unit).filter_map(probe).collect(),
        rate: Some(rate),
        stated_rate,
    };
    Ok((
        header,
        Box::new(SessionFile {
            file,
            archive,
            stem,
            unit,
            tick: Tick::of_rate(rate),
        }),
    ))
}

/// 0 for `logic-1`, and 7 for `logic-1-7`.
fn chunk_number(name: &str, stem: &str) -> Option<u64> {
    let rest = name.strip_prefix(stem)?;
    if rest.is_empty() {
        Some(0)
    } else {
        rest.strip_prefix('-')?.parse().ok()
    }
}

impl Reader for SessionFile {
    fn play(&mut self, source: &Source, _: Pass, sampler: &mut Sampler<'_>) -> Flow<Ending> {
        let mut samples = Samples::new(self.unit, self.tick, source, sampler);
        let mut last = 0;
        let mut in_order = |number: u64| {
            let expected = std::mem::replace(&mut last, number) + 1;
            let missing = || {
                source.error(format!(
                    "the samples of `{}-{expected}` are missing",
                    self.stem
                ))
            };
            (number == expected || number == 0 && expected == 1)
                .then_some(())
                .ok_or_else(missing)
        };
        let Some(archive) = &mut self.archive else {
            (&self.file).rewind().cannot("read", &source.name)?;
            let mut stream = BufReader::new(&self.file);
            while let Ok(Some(mut member)) = read_zipfile_from_stream(&mut stream) {
                if let Some(number) = member
                    .name()
                    .ok()
                    .and_then(|name| chunk_number(&name, &self.stem))
                {
                    in_order(number)?;
                    if samples.take(&mut member)?.is_some() {
                        break;
                    }
                }
            }
            return samples.finish().map(|_| Ending::Cut);
        };
        let numbered = |name: std::borrow::Cow<'_, str>| {
            Some((chunk_number(&name, &self.stem)?, name.into_owned()))
        };
        for (number, name) in archive
            .file_names()
            .flatten()
            .filter_map(numbered)
            .collect::<BTreeMap<_, _>>()
        {
            in_order(number)?;
            let damaged =
                |why: &dyn std::error::Error| source.error(format!("`{name}` is damaged: {why}"));
            if let Some(why) =
                samples.take(&mut archive.by_name(&name).map_err(|why| damaged(&why))?)?
            {
                return Err(damaged(&why).into());
            }
        }
        samples.finish()
    }
}
