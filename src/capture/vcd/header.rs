//! A VCD's definitions: its time scale and its variables.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::base::units::Frequency;
use crate::capture::format::Channel;
use crate::capture::numbers::{self, Tick};
use crate::capture::scanner::{Scanner, excerpt, text};

const MAX_DEPTH: usize = 256;
const MAX_VARIABLES: usize = 1_000_000;
/// Of all variables' full names together.
const MAX_NAME_BYTES: usize = 128 << 20;
/// What is kept of one `$keyword ... $end`.
const MAX_SECTION: usize = 4096;
/// The types of variable that hold no pin's level.
const NOT_LOGIC: [&str; 5] = ["real", "realtime", "string", "event", "parameter"];

type Word = Vec<u8>;

/// The number of each identifier code.
pub struct Ids {
    /// Nearly all changes are to codes of one or two characters.
    short: Vec<Option<u32>>,
    long: HashMap<Box<[u8]>, u32>,
    pub count: usize,
}

impl Ids {
    #[inline]
    fn slot(code: &[u8]) -> Option<usize> {
        match *code {
            [only] => Some(only.into()),
            [first, second @ 1..=255] => Some(usize::from(second) << 8 | usize::from(first)),
            _ => None,
        }
    }

    #[inline]
    pub fn get(&self, code: &[u8]) -> Option<usize> {
        Self::slot(code)
            .map_or_else(|| self.long.get(code).copied(), |slot| self.short[slot])
            .map(|id| id as usize)
    }

    fn insert(&mut self, code: &[u8]) -> usize {
        self.get(code).unwrap_or_else(|| {
            match Self::slot(code) {
                Some(slot) => self.short[slot] = Some(self.count as u32),
                None => drop(self.long.insert(code.into(), self.count as u32)),
            }
            self.count += 1;
            self.count - 1
        })
    }
}

pub struct Definitions {
    pub channels: Vec<Channel>,
    pub ids: Ids,
    pub tick: Option<Tick>,
    pub rate: Option<Frequency>,
}

/// The words up to `$end`, or `None` if the file ends first.
pub fn section(scanner: &mut Scanner) -> Result<Option<Vec<Word>>> {
    let (mut words, mut size) = (Vec::new(), 0);
    while scanner.next_word()? {
        if scanner.piece().eq_ignore_ascii_case(b"$end") {
            return Ok(Some(words));
        }
        size += scanner.piece().len();
        words.extend((size <= MAX_SECTION).then(|| scanner.piece().to_vec()));
    }
    Ok(None)
}

/// Reads the definitions one by one.
#[derive(Default)]
struct Sections {
    has_variable: bool,
}

impl Sections {
    /// The next keyword in lower case, with its words, until the definitions end.
    fn next(&mut self, scanner: &mut Scanner) -> Result<Option<(Word, Vec<Word>)>> {
        // sigrok-cli may print a line of its own first.
        while scanner.next_word()? {
            let word = scanner.piece();
            // Some writers leave out `$enddefinitions`.
            if self.has_variable
                && (word.eq_ignore_ascii_case(b"$dumpvars") || word.starts_with(b"#"))
            {
                scanner.step_back();
                return Ok(None);
            } else if word.starts_with(b"$") {
                break;
            }
        }
        let keyword = scanner.piece().to_ascii_lowercase();
        self.has_variable |= keyword == b"$var";
        match section(scanner)? {
            None => Err(scanner.error("the file ends before `$enddefinitions $end`")),
            Some(words) => Ok((keyword != b"$enddefinitions").then_some((keyword, words))),
        }
    }
}

pub fn skip(scanner: &mut Scanner) -> Result<()> {
    let mut sections = Sections::default();
    while sections.next(scanner)?.is_some() {}
    Ok(())
}

pub fn read(scanner: &mut Scanner) -> Result<Definitions> {
    let ids = Ids {
        short: vec![None; 1 << 16],
        long: HashMap::new(),
        count: 0,
    };
    let mut found = Definitions {
        channels: Vec::new(),
        ids,
        tick: None,
        rate: None,
    };
    let (mut scopes, mut name_bytes) = (Vec::new(), 0);
    let mut sections = Sections::default();
    while let Some((keyword, words)) = sections.next(scanner)? {
        let joined =
            |from: usize| text(&words.get(from..).unwrap_or_default().join(&b' ')).into_owned();
        match (&keyword[..], &words[..]) {
            // A time scale of zero says no more than none at all.
            (b"$timescale", _) if numbers::split_unit(&joined(0)).0 == "0" => {}
            (b"$timescale", _) => {
                let bad = || {
                    let scale = excerpt(joined(0).as_bytes());
                    scanner.error(format!("`{scale}` is not a time scale"))
                };
                found.tick = Some(Tick::of_timescale(&joined(0)).ok_or_else(bad)?);
            }
            // sigrok: "Acquisition with 4/4 channels at 10 MHz"
            (b"$comment", _) => {
                let comment = joined(0).to_lowercase().replace(char::is_whitespace, " ");
                found.rate = comment
                    .split_once("channels at ")
                    .and_then(|(_, rate)| numbers::rate(rate))
                    .or(found.rate);
            }
            (b"$scope", _) if scopes.len() == MAX_DEPTH => {
                let cause = format!("scopes nest deeper than the limit of {MAX_DEPTH}");
                return Err(scanner.error(cause));
            }
            (b"$scope", _) => scopes.push(joined(1) + "."),
            (b"$upscope", _) => drop(scopes.pop()),
            (b"$var", [kind, width, code, _, ..]) => {
                let bad = |_| scanner.error(format!("`{}` is not a width", excerpt(width)));
                let width: u32 = text(width).parse().map_err(bad)?;
                let id = found.ids.insert(code);
                let name = scopes.concat() + &joined(3).replace(" [", "[");
                name_bytes += name.len();
                if found.ids.count.max(found.channels.len()) > MAX_VARIABLES
                    || name_bytes > MAX_NAME_BYTES
                {
                    let limit = format!("{MAX_VARIABLES} variables or 128 MiB of names");
                    let cause = format!("the dump is past the limit of {limit}; dump fewer");
                    return Err(scanner.error(cause));
                }
                let is_kind = |name: &&str| kind.eq_ignore_ascii_case(name.as_bytes());
                if width > 0 && !NOT_LOGIC.iter().any(is_kind) {
                    let channel = Channel::new(&name, id, Some(width.into()));
                    found.channels.push(channel);
                }
            }
            (b"$var", _) => {
                return Err(scanner.error("a $var needs a type, a width, an identifier and a name"));
            }
            _ => {}
        }
    }
    Ok(found)
}
