//! The members of a session's zip file that hold samples.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use zip::ZipArchive;

use crate::base::error::{Error, Result};

pub type Archive = ZipArchive<BufReader<File>>;

/// 0 for `logic-1`, and 7 for `logic-1-7`.
pub fn chunk_number(name: &str, stem: &str) -> Option<u64> {
    let rest = name.strip_prefix(stem)?;
    if rest.is_empty() {
        Some(0)
    } else {
        rest.strip_prefix('-')?.parse().ok()
    }
}

/// Fails unless chunk `number` is the one that comes after `last`, which is 0 at the start.
pub fn require_next(last: u64, number: u64, stem: &str, path: &Path) -> Result<()> {
    if number == last + 1 || (last, number) == (0, 0) {
        return Ok(());
    }
    let cause = format!("the samples of `{stem}-{}` are missing", last + 1);
    Err(Error::file(path, None, cause))
}

/// The error for a member that cannot be read.
pub fn damaged(path: &Path, name: &str, why: impl Display) -> Error {
    Error::file(path, None, format!("`{name}` is damaged: {why}"))
}

/// The names of a stem's members, in order.
pub fn chunk_names(archive: &Archive, stem: &str, path: &Path) -> Result<Vec<String>> {
    let names = archive.file_names().flatten();
    let chunks: BTreeMap<u64, String> = names
        .filter_map(|name| Some((chunk_number(&name, stem)?, name.into_owned())))
        .collect();
    let mut last = 0;
    for &number in chunks.keys() {
        require_next(std::mem::replace(&mut last, number), number, stem, path)?;
    }
    Ok(chunks.into_values().collect())
}
