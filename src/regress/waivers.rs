//! The files that excuse lines and toggles which no stimulus can reach.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::base::error::{IoContext, Result};
use crate::base::yaml::document::Document;
use crate::sim::counts::Kind;

const MAX_BITS: u32 = 4096;

#[derive(Deserialize)]
struct WaiverFile {
    #[expect(dead_code, reason = "reading the file checks it")]
    version: u32,
    /// The only files and folders whose points count.
    #[serde(default)]
    only: Vec<PathBuf>,
    #[serde(default)]
    waivers: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    file: PathBuf,
    #[serde(default)]
    line: Vec<String>,
    #[serde(default)]
    toggle: Vec<String>,
    reason: String,
}

/// The waiver of one point.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Waiver {
    pub file: PathBuf,
    pub kind: Kind,
    pub name: String,
}

#[derive(Default)]
pub struct Waivers {
    only: Vec<PathBuf>,
    reasons: BTreeMap<Waiver, String>,
}

/// `data[3:2]` stands for `data[2]` and `data[3]`. There is no list if it would be too long.
fn bits(name: &str) -> Option<Vec<String>> {
    let range = || {
        let (signal, range) = name.strip_suffix(']')?.rsplit_once('[')?;
        let (left, right) = range.split_once(':')?;
        Some((signal, left.parse::<u32>().ok()?, right.parse().ok()?))
    };
    let Some((signal, left, right)) = range() else {
        return Some(vec![name.into()]);
    };
    let bits = (left.min(right)..=left.max(right)).map(|bit| format!("{signal}[{bit}]"));
    (left.abs_diff(right) < MAX_BITS).then(|| bits.collect())
}

impl Waivers {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut waivers = Self::default();
        for path in paths {
            waivers.add(&Document::read(path)?)?;
        }
        Ok(waivers)
    }

    fn add(&mut self, document: &Document) -> Result<()> {
        let WaiverFile { only, waivers, .. } = document.parse("file of waivers")?;
        let real = |keys: &[&str], path: &Path| {
            let path = document.resolve(keys, path)?;
            path.canonicalize().cannot("open", &path)
        };
        for (at, path) in only.iter().enumerate() {
            self.only.push(real(&["only", &at.to_string()], path)?);
        }
        for (at, entry) in waivers.into_iter().enumerate() {
            let at = at.to_string();
            let wrong = |key, cause: &str| document.error_at(&["waivers", &at, key], cause);
            if entry.reason.trim().is_empty() {
                return Err(wrong("reason", "a waiver must give its `reason`"));
            }
            let mut names = Vec::from_iter(entry.line.into_iter().map(|name| (Kind::Line, name)));
            for name in &entry.toggle {
                let too_wide =
                    || wrong("toggle", &format!("a range may have up to {MAX_BITS} bits"));
                let bits = bits(name).ok_or_else(too_wide)?;
                names.extend(bits.into_iter().map(|bit| (Kind::Toggle, bit)));
            }
            if names.is_empty() {
                return Err(wrong("file", "this waiver names no `line` and no `toggle`"));
            }
            let file = real(&["waivers", &at, "file"], &entry.file)?;
            for (kind, name) in names {
                let waiver = Waiver {
                    file: file.clone(),
                    kind,
                    name,
                };
                self.reasons.insert(waiver, entry.reason.clone());
            }
        }
        Ok(())
    }

    pub fn is_in_scope(&self, file: &Path) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| file.starts_with(only))
    }

    pub fn reason(&self, file: &Path, kind: Kind, name: &str) -> Option<&str> {
        let waiver = Waiver {
            file: file.into(),
            kind,
            name: name.into(),
        };
        self.reasons.get(&waiver).map(String::as_str)
    }

    pub fn all(&self) -> impl Iterator<Item = &Waiver> {
        self.reasons.keys()
    }
}
