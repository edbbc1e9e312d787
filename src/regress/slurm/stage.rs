//! The folder that a cluster's tasks work in. It has the program and the built RTL, so a node
//! needs only this folder, at the same path. Icarus and GHDL are the exception: a design that they
//! have built needs them to run.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::regress::folder::{Folder, STAGE};
use crate::regress::progress::Progress;
use crate::regress::record::Record;
use crate::regress::run::run_in;
use crate::regress::shard::Shard;
use crate::regress::work::Work;
use crate::workers::pool::{OnFailure, WorkerOptions, json_line};

pub const SCRIPT: &str = "task.sh";
const SETUP: &str = "orders.json";
const JOBS: &str = "jobs.json";
/// Copies that are of no use once the run is complete.
const PROGRAMS: &str = "programs";

#[derive(Serialize, Deserialize)]
struct TaskSetup {
    work: Work,
    tasks: u32,
    watchdog: Duration,
    on_failure: OnFailure,
}

pub struct Stage {
    pub path: PathBuf,
    pub tasks: u32,
}

fn read_setup(stage: &Path) -> Result<TaskSetup> {
    let path = stage.join(SETUP);
    serde_json::from_slice(&fs::read(&path).cannot("read", &path)?)
        .map_err(|error| Error::file(&path, None, error))
}

fn shard_folder(stage: &Path, task: u32) -> PathBuf {
    stage.join(format!("shard-{task}"))
}

/// Copies a file, or a folder of files.
fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}

impl Stage {
    /// A stage that is there already is this run's, and keeps its number of tasks.
    pub fn prepare(
        folder: &Folder,
        work: &Work,
        tasks: u32,
        workers: WorkerOptions,
    ) -> Result<Self> {
        let path = std::path::absolute(folder.path.join(STAGE)).cannot("find", &folder.path)?;
        if let Ok(TaskSetup { tasks, .. }) = read_setup(&path) {
            return Ok(Self { path, tasks });
        }
        fs::create_dir_all(path.join(PROGRAMS)).cannot("create", &path)?;
        let bring = |from: &Path, name: String| {
            let to = path.join(PROGRAMS).join(name);
            copy(from, &to).cannot("write", &to).map(|()| to)
        };
        let mut work = work.clone();
        for (at, target) in work.worker_setup.targets.iter_mut().enumerate() {
            for build in &mut target.builds {
                let name = format!("{at}-{}", build.simulator);
                build.design = bring(&build.design, format!("design-{name}"))?;
                if let Some(monitor) = &mut build.timing_monitor {
                    *monitor = bring(monitor, format!("monitor-{name}"))?;
                }
            }
            // Only a user's design may read files.
            if target.is_own {
                target.folder = path.clone();
            }
        }
        let own_program = crate::base::program::own_program()?;
        let program = bring(Path::new(own_program.get_program()), "dotbench".into())?;
        let script = format!(
            "#!/bin/sh\nexec {} task {} \"$SLURM_ARRAY_TASK_ID\"\n",
            paths::quoted_as_is(&program),
            paths::quoted_as_is(&path)
        );
        folder.write(Path::new(STAGE).join(SCRIPT), script)?;
        let tasks = work
            .total()
            .map_or(tasks, |total| total.clamp(1, tasks.into()) as u32);
        let setup = TaskSetup {
            work,
            tasks,
            watchdog: workers.watchdog,
            on_failure: workers.on_failure,
        };
        folder.write(Path::new(STAGE).join(SETUP), json_line(&setup)?)?;
        Ok(Self { path, tasks })
    }

    pub fn log(&self, task: u32) -> PathBuf {
        paths::for_display(&self.path.join(format!("task-{task}.log")))
    }

    pub fn shard_folder(&self, task: u32) -> PathBuf {
        shard_folder(&self.path, task)
    }

    pub fn load_jobs(&self) -> BTreeMap<u32, u64> {
        let text = fs::read(self.path.join(JOBS)).unwrap_or_default();
        serde_json::from_slice(&text).unwrap_or_default()
    }

    pub fn save_jobs(&self, jobs: &BTreeMap<u32, u64>) -> Result<()> {
        fs::write(self.path.join(JOBS), json_line(jobs)?).cannot("write in", &self.path)
    }

    pub fn remove_programs(&self) {
        let _ = fs::remove_dir_all(self.path.join(PROGRAMS));
    }
}

/// What a node runs: one shard, from wherever it had got to. Says whether it is complete.
pub fn run_task(stage: &Path, task: u32, progress: &dyn Progress) -> Result<bool> {
    let TaskSetup {
        work,
        tasks,
        watchdog,
        on_failure,
    } = read_setup(stage)?;
    let shard: Shard = format!("{task}/{tasks}").parse()?;
    let folder = Folder::reopen(Some(&shard_folder(stage, task)), Record::is_replay_in)?;
    let mut record = Record::load(&folder.path)?.unwrap_or_else(|| Record::start(&work, shard));
    let cpus = std::env::var("SLURM_CPUS_PER_TASK").unwrap_or_default();
    let workers = WorkerOptions {
        jobs: cpus.parse().unwrap_or(1usize).max(1),
        watchdog,
        on_failure,
    };
    run_in(&folder, &work, &mut record, workers, progress)?;
    Ok(record.complete)
}
