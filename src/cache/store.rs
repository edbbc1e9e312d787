//! Finds a product in the cache, or makes it there.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::{eviction, usage};
use crate::base::error::{Error, IoContext, Result};

/// `$XDG_CACHE_HOME/dotbench`, or `~/.cache/dotbench`.
pub fn cache_folder() -> PathBuf {
    let chosen = std::env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    chosen
        .unwrap_or_else(|| std::env::home_dir().unwrap_or_default().join(".cache"))
        .join("dotbench")
}

/// The folder of one product, which `make` fills if it is not there yet.
///
/// The folder gets its name only once it is whole, so a build that is killed leaves nothing that
/// is trusted later. A lock makes other threads and runs wait, where they would build it twice.
/// The entry is safe from eviction until this process ends.
pub fn entry<E: From<Error>>(
    kind: &str,
    key: &str,
    make: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<PathBuf, E> {
    let kind_folder = cache_folder().join(kind);
    let done = kind_folder.join(key);
    usage::hold(&kind_folder, key);
    if done.is_dir() {
        return Ok(done);
    }
    let limit = eviction::limit()?;
    let work = kind_folder.join(format!("{key}.work"));
    let lock_path = kind_folder.join(format!("{key}.lock"));
    fs::create_dir_all(&kind_folder).cannot(
        "create the cache (set XDG_CACHE_HOME to move it) in",
        &kind_folder,
    )?;
    let lock = File::create(&lock_path).cannot("create", &lock_path)?;
    lock.lock().cannot("lock", &lock_path)?;
    if !done.is_dir() {
        // A killed run's compiler may still be writing, so each attempt gets its own folder.
        let _ = fs::remove_dir_all(&work);
        fs::create_dir_all(&work).cannot("create", &work)?;
        let attempt = tempfile::Builder::new()
            .prefix("try")
            .tempdir_in(&work)
            .cannot("write in", &work)?;
        let product = attempt.path().join("product");
        fs::create_dir(&product).cannot("create", &product)?;
        let made =
            make(&product).and_then(|()| Ok(fs::rename(&product, &done).cannot("create", &done)?));
        let _ = fs::remove_dir_all(&work);
        made?;
        eviction::prune(&cache_folder(), limit);
    }
    Ok(done)
}
