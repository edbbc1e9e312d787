//! Submits the job array, and follows it until every shard is complete.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::commands::{self, Live};
use super::stage::Stage;
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::regress::folder::Folder;
use crate::regress::merge;
use crate::regress::pool::WorkerOptions;
use crate::regress::progress::Progress;
use crate::regress::record::Record;
use crate::regress::summary::Row;
use crate::regress::work::Work;

const MAX_ATTEMPTS: u32 = 3;
/// A controller that does not answer may be restarting.
const MAX_SILENCE: Duration = Duration::from_secs(300);

pub struct Cluster {
    tasks: u32,
    /// The user's own options for `sbatch`.
    options: Vec<String>,
}

impl Cluster {
    pub fn new(tasks: u32, options: Vec<String>) -> Result<Self> {
        options
            .iter()
            .try_for_each(|option| commands::check_option(option))?;
        Ok(Self { tasks, options })
    }
}

struct Array<'a> {
    stage: Stage,
    cluster: &'a Cluster,
    progress: &'a dyn Progress,
    /// The job that each task was last submitted in.
    jobs: BTreeMap<u32, u64>,
    attempts: BTreeMap<u32, u32>,
    /// The notes that would otherwise come again at each look.
    told: BTreeSet<String>,
}

/// Runs what is left of the work on the cluster, and joins the shards in `folder`.
/// An interruption cancels the jobs, and leaves the record incomplete.
pub fn run(
    folder: &Folder,
    work: &Work,
    record: &mut Record,
    cluster: &Cluster,
    workers: WorkerOptions,
    progress: &dyn Progress,
) -> Result<()> {
    if record.complete {
        return Ok(());
    }
    let stage = Stage::prepare(folder, work, cluster.tasks, workers.watchdog)?;
    record.save(folder)?;
    // Those of a run that was killed may be running still.
    let mut array = Array {
        jobs: stage.load_jobs(),
        stage,
        cluster,
        progress,
        attempts: BTreeMap::new(),
        told: BTreeSet::new(),
    };
    let watched = array.watch(work.total());
    if watched.is_err() {
        array.cancel();
    }
    let empty = Record {
        summary: Default::default(),
        ..record.clone()
    };
    *record = merge::join(empty, array.stage.shards()?, folder)?;
    if record.complete {
        array.stage.remove_programs();
    }
    if matches!(watched, Err(Error::Interrupted)) {
        Ok(())
    } else {
        watched
    }
}

impl Array<'_> {
    fn watch(&mut self, total: Option<u64>) -> Result<()> {
        let (started, mut answered) = (Instant::now(), Instant::now());
        loop {
            match commands::live_tasks(&self.jobs) {
                Ok(live) => {
                    answered = Instant::now();
                    if !self.submit_due_tasks(&live, total)? {
                        return Ok(());
                    }
                }
                Err(error) if answered.elapsed() > MAX_SILENCE => return Err(error),
                Err(_) => {}
            }
            // A long run asks the controller less often.
            let wake = Instant::now()
                + (started.elapsed() / 50)
                    .clamp(Duration::from_millis(500), Duration::from_secs(30));
            while Instant::now() < wake {
                interrupt::check()?;
                std::thread::sleep(Duration::from_millis(100));
            }
        }
    }

    /// Submits each task that is neither alive nor complete. Says whether any is still to come.
    fn submit_due_tasks(&mut self, live: &[Live], total: Option<u64>) -> Result<bool> {
        let held: Vec<u32> = live
            .iter()
            .filter(|live| live.is_held)
            .map(|live| live.task)
            .collect();
        for job in held
            .iter()
            .map(|task| self.jobs[task])
            .collect::<BTreeSet<_>>()
        {
            self.tell_once(format!(
                "Slurm holds job {job}, so the run waits for `scontrol release {job}`"
            ));
        }
        let shards = self.stage.shards()?;
        let sum = |of: fn(&Row) -> u64| {
            shards
                .iter()
                .map(|(_, record)| record.summary.total(of))
                .sum()
        };
        self.progress
            .status(sum(|row| row.cases), total, sum(|row| row.failed));

        let is_complete = |task: &u32| {
            shards
                .iter()
                .any(|(_, record)| record.complete && record.shard().index == *task)
        };
        let idle = (1..=self.stage.tasks)
            .filter(|task| live.iter().all(|live| live.task != *task) && !is_complete(task));
        let (due, lost): (Vec<u32>, Vec<u32>) =
            idle.partition(|task| self.attempts.get(task) < Some(&MAX_ATTEMPTS));
        if due.is_empty() {
            return match lost.first().filter(|_| live.is_empty()) {
                None => Ok(!live.is_empty()),
                Some(&task) => Err(Error::Tool(format!(
                    "task {task} was lost {MAX_ATTEMPTS} times\n  \
                     help: read {}, fix the cause, and go on with --resume",
                    self.stage.log(task).display()
                ))),
            };
        }
        let job = match commands::submit(&self.stage, &due, &self.cluster.options) {
            // A limit on jobs may have lifted by the time that the others end.
            Err(error) if !live.is_empty() => {
                self.tell_once(format!(
                    "tasks {} are lost, and will be tried again: {error}",
                    commands::ranges(&due)
                ));
                return Ok(true);
            }
            submitted => submitted?,
        };
        let again = if self.attempts.is_empty() {
            ""
        } else {
            "lost and "
        };
        self.progress.note(&format!(
            "tasks {} {again}submitted as Slurm job {job}",
            commands::ranges(&due)
        ));
        for task in due {
            self.jobs.insert(task, job);
            *self.attempts.entry(task).or_default() += 1;
        }
        self.stage.save_jobs(&self.jobs).map(|()| true)
    }

    fn tell_once(&mut self, note: String) {
        if self.told.insert(note.clone()) {
            self.progress.note(&note);
        }
    }

    /// Gives the tasks a moment to write their last results.
    fn cancel(&self) {
        if let Err(error) = commands::cancel(&self.jobs) {
            self.progress.note(&error.to_string());
        }
        let asked = Instant::now();
        while asked.elapsed() < Duration::from_secs(3)
            && commands::live_tasks(&self.jobs).is_ok_and(|live| !live.is_empty())
        {
            std::thread::sleep(Duration::from_millis(200));
        }
    }
}
