//! The git commit that a design was built from.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::base::program;
use crate::dut::assets::Assets;
use crate::regress::work::Work;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Commit {
    pub repository: PathBuf,
    pub hash: String,
    /// Tracked files had changes that were not committed.
    pub modified: bool,
}

fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let mut command = Command::new("git");
    command.current_dir(folder).arg("--no-optional-locks");
    String::from_utf8(program::run(command.args(arguments)).ok()?).ok()
}

impl Commit {
    pub(super) fn of(folder: &Path) -> Option<Self> {
        let git = |arguments: &[&str]| git(folder, arguments);
        let answer = git(&["rev-parse", "--show-toplevel", "HEAD"])?;
        let (repository, hash) = answer.trim_end().rsplit_once('\n')?;
        Some(Self {
            repository: repository.into(),
            hash: hash.into(),
            modified: !git(&["status", "--porcelain", "--untracked-files=no"])?.is_empty(),
        })
    }

    pub(super) fn is_in(&self, repository: &Path) -> bool {
        let arguments = ["cat-file", "-e", "--end-of-options", &self.hash];
        git(repository, &arguments).is_some()
    }

    /// By the name of each design whose manifest is in a repository.
    pub fn of_designs(work: &Work, assets: &Assets) -> BTreeMap<String, Self> {
        let (mut by_folder, mut commits) = (BTreeMap::new(), BTreeMap::new());
        for target in &work.worker_setup.targets {
            let find = || Self::of(&target.folder).filter(|_| !(target.is_own && assets.embedded));
            if let Some(commit) = by_folder.entry(&target.folder).or_insert_with(find) {
                commits.insert(target.name.clone(), commit.clone());
            }
        }
        commits
    }

    /// "3dfd0d3979c6", or "3dfd0d3979c6 with changes"
    pub fn label(&self) -> String {
        let changes = if self.modified { " with changes" } else { "" };
        format!("{:.12}{changes}", self.hash)
    }
}
