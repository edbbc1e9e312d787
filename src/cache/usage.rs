//! Which entries are in use. Each has a file `KEY.use`, whose time is that of its last use, and on
//! which each process that uses the entry holds a shared lock.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::base::threads::locked;

static HELD: Mutex<BTreeMap<PathBuf, File>> = Mutex::new(BTreeMap::new());

pub fn path(kind_folder: &Path, key: &str) -> PathBuf {
    kind_folder.join(format!("{key}.use"))
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).create(true).truncate(false);
    options.open(path)
}

/// An eviction removes the file, and a lock on a removed file keeps nobody out.
fn is_still_at(file: &File, path: &Path) -> io::Result<bool> {
    let inode = file.metadata()?.ino();
    Ok(path.metadata().is_ok_and(|now| now.ino() == inode))
}

/// Marks an entry as used now, and keeps it until this process ends.
pub fn hold(kind_folder: &Path, key: &str) {
    let path = path(kind_folder, key);
    let share = || loop {
        fs::create_dir_all(kind_folder)?;
        let file = open(&path)?;
        file.lock_shared()?;
        if is_still_at(&file, &path)? {
            file.set_modified(std::time::SystemTime::now())?;
            return io::Result::Ok(file);
        }
    };
    // A cache that cannot be written can still be read, and nothing is evicted from it.
    if let Ok(file) = share() {
        locked(&HELD).insert(path, file);
    }
}

/// A lock that keeps every user out of an entry, unless it has one now.
pub fn exclude(kind_folder: &Path, key: &str) -> Option<File> {
    let path = path(kind_folder, key);
    let file = open(&path).ok()?;
    file.try_lock().ok()?;
    is_still_at(&file, &path).ok()?.then_some(file)
}
