//! `dotbench cache`.

use std::collections::BTreeMap;
use std::fmt::Write;

use clap::Args;
use serde::Serialize;

use super::answer::Answer;
use crate::base::error::Result;
use crate::cache::eviction::{self, Entry, LIMIT_VARIABLE};
use crate::cache::store::cache_folder;
use crate::report::json::versioned;
use crate::report::style::printable;

/// Show or prune the cache of built designs
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench cache\n  \
    DOTBENCH_CACHE_LIMIT=200MB dotbench cache --prune")]
pub struct Cache {
    /// Remove the least recently used entries, until the rest are within the limit
    #[arg(long)]
    prune: bool,
    /// Remove every entry that no run is using
    #[arg(long, conflicts_with = "prune")]
    clear: bool,
}

fn bytes<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> u64 {
    entries.into_iter().map(|entry| entry.bytes).sum()
}

fn megabytes(bytes: u64) -> String {
    format!("{:.1} MB", bytes as f64 / 1e6)
}

#[derive(Serialize)]
struct Contents {
    folder: String,
    entries: usize,
    in_use: usize,
    bytes: u64,
    limit_bytes: u64,
    removed_bytes: u64,
}

impl Cache {
    pub(super) fn execute(self) -> Result<Answer> {
        let (folder, limit) = (cache_folder(), eviction::limit()?);
        let goal = self.clear.then_some(0).or(self.prune.then_some(limit));
        let removed = goal.map(|goal| eviction::prune(&folder, goal));
        let mut kept = eviction::entries(&folder);
        // A build that failed has left only its locks.
        kept.retain(|entry| entry.bytes > 0);
        let in_use = kept.iter().filter(|entry| entry.is_in_use()).count();
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for entry in &kept {
            kinds.entry(entry.kind).or_default().push(entry);
        }

        let mut text = format!("{}\n", printable(&folder.to_string_lossy()));
        for (kind, entries) in kinds {
            let (count, size) = (entries.len(), megabytes(bytes(entries)));
            let _ = writeln!(text, "  {kind:8} {count:>6} {size:>11}");
        }
        if let Some(removed) = &removed {
            let _ = writeln!(text, "removed: {}", megabytes(bytes(removed)));
        }
        let _ = writeln!(
            text,
            "{} of {} ({LIMIT_VARIABLE} sets that limit); entries in use: {in_use}",
            megabytes(bytes(&kept)),
            megabytes(limit),
        );
        let json = versioned(Contents {
            folder: folder.display().to_string(),
            entries: kept.len(),
            in_use,
            bytes: bytes(&kept),
            limit_bytes: limit,
            removed_bytes: bytes(removed.iter().flatten()),
        });
        Ok(Answer::passed(text, json))
    }
}
