//! A history's folder. Each night is a file of its own, which no other run rewrites, so neither a
//! kill nor a damaged file can cost another night. Everything else is made from those files.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::lives::open_after;
use super::night::Night;
use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::regress::folder::replace_file;
use crate::regress::migration;
use crate::regress::versioned::{self, Unreadable};
use crate::workers::pool::json_line;

const NIGHTS: &str = "nights";
const OPEN: &str = "open";
const PAGE: &str = "history.html";

pub struct History {
    path: PathBuf,
    /// In the order in which they started.
    pub nights: Vec<Night>,
    /// Why each of the other records was left out.
    pub unreadable: Vec<Error>,
}

fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).cannot("list", folder)?.flatten();
    let has_extension = |path: &PathBuf| path.extension().is_some_and(|it| it == extension);
    let paths = entries.map(|entry| entry.path());
    Ok(paths.filter(has_extension).collect())
}

/// Where in a history an open failure's scenario of that number is, counted from 1.
pub fn open_scenario(signature: &str, number: usize) -> PathBuf {
    Path::new(OPEN).join(paths::numbered(&paths::file_stem(signature), number) + ".yaml")
}

impl History {
    /// Makes the folder if it is not there.
    pub fn open(path: &Path) -> Result<Self> {
        let folder = path.join(NIGHTS);
        fs::create_dir_all(&folder).cannot("create", &folder)?;
        let (mut nights, mut unreadable) = (Vec::<Night>::new(), Vec::new());
        for file in files_in(&folder, "json")? {
            let text = fs::read(&file)
                .cannot("read", &file)
                .map_err(Unreadable::Damaged);
            match text.and_then(|text| versioned::parse(&text, &file, "night", migration::night)) {
                Ok(night) => nights.push(night),
                Err(Unreadable::Damaged(error)) => unreadable.push(error),
                // To leave it out would pass its open failures over.
                Err(Unreadable::OtherVersion(error)) => return Err(error),
            }
        }
        nights.sort_by(|one, other| one.id.cmp(&other.id));
        nights.dedup_by(|one, other| one.id == other.id);
        Ok(Self {
            path: path.to_owned(),
            nights,
            unreadable,
        })
    }

    pub fn page(&self) -> PathBuf {
        self.path.join(PAGE)
    }

    /// The nights that started before the run with this id.
    pub fn before(&self, id: &str) -> &[Night] {
        &self.nights[..self.nights.partition_point(|night| *night.id < *id)]
    }

    /// Adds a night, or replaces that of a run that was resumed. Then writes the open failures'
    /// scenarios, and the page that `render` makes.
    pub fn add(&self, night: &Night, render: impl Fn(&Self) -> String) -> Result<()> {
        let lock = File::create(self.path.join(".lock")).cannot("write in", &self.path)?;
        lock.lock().cannot("lock", &self.path)?;
        let name = Path::new(NIGHTS).join(paths::file_stem(&night.id) + ".json");
        replace_file(&self.path, &name, json_line(night)?.as_bytes())?;
        // Another run may have added its night since this one looked.
        let history = Self::open(&self.path)?;
        history.write_open_scenarios()?;
        replace_file(&self.path, Path::new(PAGE), render(&history).as_bytes())
    }

    fn write_open_scenarios(&self) -> Result<()> {
        let folder = self.path.join(OPEN);
        fs::create_dir_all(&folder).cannot("create", &folder)?;
        let mut stale = BTreeSet::from_iter(files_in(&folder, "yaml")?);
        for (signature, open) in open_after(&self.nights) {
            for (number, failure) in (1..).zip(open.failures.values()) {
                let name = open_scenario(signature, number);
                stale.remove(&self.path.join(&name));
                replace_file(&self.path, &name, failure.scenario.as_bytes())?;
            }
        }
        stale
            .iter()
            .try_for_each(|file| fs::remove_file(file).cannot("remove", file))
    }
}
