//! A run's folder, which only one run at a time may write in.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::base::error::{Error, IoContext, Result};

/// Where runs get their numbered folders, unless they are told another.
const DEFAULT_PARENT: &str = "dotbench-out";
/// The file that holds a run's record.
pub const RECORD_FILE: &str = "run.json";
/// The folder in a run's folder that Slurm's tasks work in.
pub const STAGE: &str = "slurm";
const LOCK: &str = ".lock";

pub struct Folder {
    pub path: PathBuf,
    /// The folder was made for this run, and goes again if it stays empty.
    numbered: bool,
    _lock: File,
}

fn last_number() -> u64 {
    let number = |entry: fs::DirEntry| -> Option<u32> {
        let name = entry.file_name();
        name.to_str()?.strip_prefix("run-")?.parse().ok()
    };
    let entries = fs::read_dir(DEFAULT_PARENT).into_iter().flatten().flatten();
    entries.filter_map(number).max().unwrap_or(0).into()
}

fn numbered(number: u64) -> PathBuf {
    Path::new(DEFAULT_PARENT).join(format!("run-{number:04}"))
}

impl Folder {
    pub const JSON: &str = "report.json";
    pub const JUNIT: &str = "junit.xml";
    pub const PAGE: &str = "report.html";
    pub const LCOV: &str = "coverage.info";
    const REPORTS: [&str; 4] = [Self::JSON, Self::JUNIT, Self::PAGE, Self::LCOV];
    const RESULTS: [&str; 6] = [
        Self::JSON,
        Self::JUNIT,
        Self::PAGE,
        Self::LCOV,
        RECORD_FILE,
        STAGE,
    ];

    /// For a new run: `out`, or the next numbered folder.
    pub fn create(out: Option<&Path>) -> Result<Self> {
        if let Some(path) = out {
            let folder = Self::lock(path, false)?;
            return folder.set_aside(&Self::RESULTS).map(|()| folder);
        }
        fs::create_dir_all(DEFAULT_PARENT).cannot("create", DEFAULT_PARENT)?;
        loop {
            let number = last_number() + 1;
            let path = numbered(number);
            match fs::create_dir(&path) {
                Err(error)
                    if error.kind() == ErrorKind::AlreadyExists && last_number() >= number => {}
                made => {
                    made.cannot("create", &path)?;
                    return Self::lock(&path, true);
                }
            }
        }
    }

    /// To go on with a run: `out`, or the last numbered folder that holds a regression.
    pub fn reopen(out: Option<&Path>, is_replay: impl Fn(&Path) -> bool) -> Result<Self> {
        let last = || {
            let latest = (1..=last_number()).rev().take(1000);
            latest
                .map(numbered)
                .find(|path| path.is_dir() && !is_replay(path))
        };
        let none = || {
            Error::invalid(format!(
                "there is no run in {DEFAULT_PARENT} to resume; name its folder with --out"
            ))
        };
        let path = out.map(Path::to_owned).or_else(last).ok_or_else(none)?;
        Self::lock(&path, false)
    }

    fn lock(path: &Path, numbered: bool) -> Result<Self> {
        fs::create_dir_all(path).cannot("create", path)?;
        let lock = File::create(path.join(LOCK)).cannot("write in", path)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self {
                path: path.to_owned(),
                numbered,
                _lock: lock,
            }),
            Err(TryLockError::WouldBlock) => Err(Error::invalid(format!(
                "another run is writing in {}; wait for it, or give another --out",
                path.display()
            ))),
            Err(TryLockError::Error(error)) => Err(error).cannot("lock", path),
        }
    }

    /// Does a job that is to report in `out`. If it fails before it has, the reports that were
    /// there are set aside, so that a CI server does not publish them as today's.
    pub fn guard<T>(out: Option<&Path>, job: impl FnOnce() -> Result<T>) -> Result<T> {
        let written = || out?.join(Self::JSON).metadata().ok()?.modified().ok();
        let before = written();
        job().inspect_err(|_| {
            if let Some(out) = out.filter(|_| before.is_some() && before == written()) {
                // The job's own error is the one to tell.
                let _ = Self::lock(out, false).and_then(|folder| folder.set_aside(&Self::REPORTS));
            }
        })
    }

    /// An earlier run's results must not pass for this one's. They are renamed, and its failures
    /// stay.
    fn set_aside(&self, names: &[&str]) -> Result<()> {
        let renamed = |number: u64, name: &str| self.path.join(format!("earlier-{number}-{name}"));
        let is_taken = |number| Self::RESULTS.iter().any(|it| renamed(number, it).exists());
        let number = (1..).find(|&number| !is_taken(number)).unwrap_or(0);
        for name in names {
            let path = self.path.join(name);
            if path.exists() {
                fs::rename(&path, renamed(number, name)).cannot("rename", &path)?;
            }
        }
        Ok(())
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
        replace_file(&self.path, name.as_ref(), content.as_ref())
    }
}

/// Replaces a file at once: whoever reads it, even after a power cut, gets the old or the new.
/// The caller holds the folder's lock.
pub fn replace_file(folder: &Path, name: &Path, content: &[u8]) -> Result<()> {
    let (path, draft) = (folder.join(name), folder.join(".draft"));
    let write = || {
        let mut file = File::create(&draft)?;
        file.write_all(content)?;
        file.sync_data()?;
        fs::rename(&draft, &path)
    };
    write()
        .inspect_err(|_| drop(fs::remove_file(&draft)))
        .cannot("write", &path)
}

impl Drop for Folder {
    fn drop(&mut self) {
        let has_only_the_lock = |entries: fs::ReadDir| entries.count() == 1;
        if self.numbered && self.path.read_dir().is_ok_and(has_only_the_lock) {
            let _ = fs::remove_dir_all(&self.path);
            let _ = fs::remove_dir(DEFAULT_PARENT);
        }
    }
}
