//! Keeps built designs in the cache.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use serde::{Serialize, de::DeserializeOwned};

use super::tool::write;
use crate::base::error::{Error, IoContext, Result};
use crate::base::hash::hash_of;
use crate::cache::store;

const DESCRIPTION_FILE: &str = "design.json";

/// A hash of the code that decides what a build holds. After a change to it, old builds must not
/// be used.
static BUILD_CODE: LazyLock<String> = LazyLock::new(|| {
    let sim = include_dir!("$CARGO_MANIFEST_DIR/src/sim");
    let hdl = include_dir!("$CARGO_MANIFEST_DIR/src/hdl");
    hash_of([&sim, &hdl].map(hash_of_folder))
});

fn hash_of_folder(folder: &Dir<'_>) -> String {
    let files = hash_of(folder.files().map(File::contents));
    hash_of(folder.dirs().map(hash_of_folder).chain([files]))
}

/// The folder of the design that these texts make. If the cache lacks it, `make` fills it.
pub fn design<E: From<Error>>(
    inputs: &[&str],
    make: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<PathBuf, E> {
    store::entry("designs", &hash_of([&hash_of(inputs), &*BUILD_CODE]), make)
}

/// Keeps what a build has learnt of its design in the design's folder.
pub fn save_description(folder: &Path, description: &impl Serialize) -> Result<()> {
    let text = serde_json::to_string(description).expect("it holds only numbers and text");
    write(folder.join(DESCRIPTION_FILE), text)
}

pub fn load_description<T: DeserializeOwned>(folder: &Path) -> Result<T> {
    let path = folder.join(DESCRIPTION_FILE);
    let text = std::fs::read(&path).cannot("read", &path)?;
    serde_json::from_slice(&text).map_err(|error| Error::file(&path, None, error))
}
