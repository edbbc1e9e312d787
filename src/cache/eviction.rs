//! Keeps the cache within its limit, by removing what was used least recently.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::usage;
use crate::base::error::{Error, Result};

pub const LIMIT_VARIABLE: &str = "DOTBENCH_CACHE_LIMIT";
const DEFAULT_LIMIT: u64 = 2_000_000_000;
const KINDS: [&str; 3] = ["assets", "designs", "runtimes"];

/// A product, or what a killed build has left of one.
pub struct Entry {
    pub kind: &'static str,
    kind_folder: PathBuf,
    key: String,
    pub bytes: u64,
    last_used: SystemTime,
}

/// The size, in bytes, that the cache is kept within.
pub fn limit() -> Result<u64> {
    let Some(text) = std::env::var_os(LIMIT_VARIABLE).filter(|text| !text.is_empty()) else {
        return Ok(DEFAULT_LIMIT);
    };
    let text = text.to_string_lossy();
    let size = text.trim().to_uppercase();
    let in_unit = |(unit, bytes): (&str, f64)| {
        let number: f64 = size.strip_suffix(unit)?.trim().parse().ok()?;
        (number >= 0.0).then_some((number * bytes) as u64)
    };
    let units = [("KB", 1e3), ("MB", 1e6), ("GB", 1e9)];
    units.into_iter().find_map(in_unit).ok_or_else(|| {
        Error::invalid(format!(
            "{LIMIT_VARIABLE} is `{text}`; write a size in kB, MB or GB, such as `500 MB`"
        ))
    })
}

fn names_in(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

fn size_of_folder(folder: &Path) -> u64 {
    let size = |entry: fs::DirEntry| match entry.metadata() {
        Ok(inner) if inner.is_dir() => size_of_folder(&entry.path()),
        found => found.map_or(0, |file| file.len()),
    };
    names_in(folder).map(size).sum()
}

/// All entries, the least recently used first.
pub fn entries(cache: &Path) -> Vec<Entry> {
    let mut entries = Vec::new();
    for kind in KINDS {
        let kind_folder = cache.join(kind);
        let key_of = |entry: fs::DirEntry| Some(entry.path().file_stem()?.to_str()?.to_owned());
        for key in BTreeSet::from_iter(names_in(&kind_folder).filter_map(key_of)) {
            let done = kind_folder.join(&key);
            let work = kind_folder.join(format!("{key}.work"));
            let time = |path: &Path| path.metadata().and_then(|it| it.modified());
            entries.push(Entry {
                kind,
                kind_folder: kind_folder.clone(),
                bytes: size_of_folder(&done) + size_of_folder(&work),
                last_used: time(&usage::path(&kind_folder, &key))
                    .or_else(|_| time(&done))
                    .unwrap_or(SystemTime::UNIX_EPOCH),
                key,
            });
        }
    }
    entries.sort_by_key(|entry| entry.last_used);
    entries
}

/// Removes entries until the rest fit in `limit` bytes, or are in use. Gives those that it removed.
pub fn prune(cache: &Path, limit: u64) -> Vec<Entry> {
    let mut entries = entries(cache);
    let mut total: u64 = entries.iter().map(|entry| entry.bytes).sum();
    entries.retain(|entry| {
        let is_removed = (total > limit || limit == 0) && entry.remove().is_some();
        total -= if is_removed { entry.bytes } else { 0 };
        is_removed
    });
    entries
}

impl Entry {
    pub fn is_in_use(&self) -> bool {
        File::options()
            .write(true)
            .open(usage::path(&self.kind_folder, &self.key))
            .is_ok_and(|file| file.try_lock().is_err())
    }

    fn remove(&self) -> Option<()> {
        let (kind_folder, key) = (&self.kind_folder, &self.key);
        let _lock = usage::exclude(kind_folder, key)?;
        let done = kind_folder.join(key);
        let work = kind_folder.join(format!("{key}.work"));
        // It loses its name first, so that a kill leaves nothing that passes for whole.
        let _ = fs::remove_dir_all(&work);
        if done.exists() {
            fs::rename(&done, &work).ok()?;
            fs::remove_dir_all(&work).ok()?;
        }
        let _ = fs::remove_file(kind_folder.join(format!("{key}.lock")));
        fs::remove_file(usage::path(kind_folder, key)).ok()
    }
}
