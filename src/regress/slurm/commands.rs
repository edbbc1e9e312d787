//! `sbatch`, `squeue` and `scancel`.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::stage::{SCRIPT, Stage};
use crate::base::error::{Error, Result};

/// The states from which a job does not come back.
const ENDED: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

/// The starts of the variables that would hide the jobs, make a command wait or ask, send its
/// output elsewhere, or pass for a task's own count of CPUs.
const MISLEADING: [&str; 6] = [
    "SQUEUE_",
    "SCANCEL_",
    "SBATCH_WAIT=",
    "SBATCH_ERROR=",
    "SBATCH_CLUSTERS=",
    "SLURM_CPUS_PER_TASK=",
];

/// A task whose last job is waiting or running.
pub struct Live {
    pub task: u32,
    /// It will not start until someone releases it.
    pub is_held: bool,
}

/// Refuses an option of `sbatch` with which the jobs could not be followed.
pub fn check_option(option: &str) -> Result<()> {
    let why = match option.split('=').next().unwrap_or_default() {
        "--clusters" | "--cluster" => {
            "set SLURM_CLUSTERS instead, which `squeue` and `scancel` read too"
        }
        short if short.starts_with("-M") => return check_option("--clusters"),
        "--quiet" | "-Q" | "--test-only" => "dotbench needs the job's number",
        "--wait" | "-W" => "dotbench waits for the jobs itself",
        "--wrap" => "dotbench submits its own script",
        _ => return Ok(()),
    };
    Err(Error::invalid(format!(
        "--sbatch cannot pass on `{option}`: {why}"
    )))
}

fn ask(command: &mut Command) -> Result<String> {
    for (name, _) in std::env::vars_os() {
        if MISLEADING
            .iter()
            .any(|start| format!("{}=", name.display()).starts_with(start))
        {
            command.env_remove(name);
        }
    }
    // Ctrl-C must not end an `sbatch` before it has told which job there is to cancel.
    let answer = crate::base::program::run(command.process_group(0));
    let failed = |why| {
        Error::Tool(format!(
            "`{}` failed: {why}",
            command.get_program().display()
        ))
    };
    answer
        .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        .map_err(failed)
}

fn job_ids(jobs: &BTreeMap<u32, u64>) -> Vec<String> {
    BTreeSet::from_iter(jobs.values())
        .into_iter()
        .map(u64::to_string)
        .collect()
}

/// `1-3,7`
pub fn ranges(tasks: &[u32]) -> String {
    let range = |run: &[u32]| {
        if let [first, .., last] = run {
            format!("{first}-{last}")
        } else {
            run[0].to_string()
        }
    };
    tasks
        .chunk_by(|task, next| task + 1 == *next)
        .map(range)
        .collect::<Vec<_>>()
        .join(",")
}

pub fn submit(stage: &Stage, tasks: &[u32], options: &[String]) -> Result<u64> {
    let mut command = Command::new("sbatch");
    command
        .args([
            "--job-name=dotbench",
            "--output=task-%a.log",
            "--open-mode=append",
            "--chdir",
        ])
        .arg(&stage.path);
    // Of an option that comes twice, the last counts.
    command
        .args(options)
        .args(["--parsable", &format!("--array={}", ranges(tasks))])
        .arg(stage.path.join(SCRIPT));
    let help = |error| {
        Error::Tool(format!(
            "{error}\n  \
             help: --slurm needs Slurm's commands here, and options that the cluster takes"
        ))
    };
    let answer = ask(&mut command).map_err(help)?;
    let job = answer
        .lines()
        .rev()
        .find_map(|line| line.split(';').next()?.trim().parse().ok());
    job.ok_or_else(|| Error::Tool(format!("`sbatch` gave no job's number, but: {answer}")))
}

pub fn live_tasks(jobs: &BTreeMap<u32, u64>) -> Result<Vec<Live>> {
    if jobs.is_empty() {
        return Ok(Vec::new());
    }
    let mut command = Command::new("squeue");
    command.args([
        "--noheader",
        "--all",
        "--array",
        "--states=all",
        "--format=%F %K %T %r",
    ]);
    let listing = match ask(command.arg(format!("--jobs={}", job_ids(jobs).join(",")))) {
        // Slurm forgets a job some minutes after its end.
        Err(error) if error.to_string().contains("Invalid job id") => String::new(),
        listing => listing?,
    };
    let live = |line: &str| {
        let [job, task, state, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        let is_last = |task: &u32| jobs.get(task) == job.parse().ok().as_ref();
        let task = task
            .parse()
            .ok()
            .filter(|task| is_last(task) && !ENDED.contains(&state))?;
        // JobHeldUser, JobHeldAdmin, or "launch failed requeued held"
        Some(Live {
            task,
            is_held: line.to_lowercase().contains("held"),
        })
    };
    Ok(listing.lines().filter_map(live).collect())
}

pub fn cancel(jobs: &BTreeMap<u32, u64>) -> Result<()> {
    if jobs.is_empty() {
        Ok(())
    } else {
        ask(Command::new("scancel").args(job_ids(jobs))).map(drop)
    }
}
