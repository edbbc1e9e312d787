//! `sbatch`, `squeue` and `scancel`.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use super::stage::{SCRIPT, Stage};
use crate::base::error::{Error, Result};
use crate::base::program::why_failed;

/// The states, other than `COMPLETED`, from which a job does not come back.
const LOST: [&str; 9] = [
    "BOOT_FAIL",
    "CANCELLED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

const UNKNOWN_JOB: &str = "Invalid job id";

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

/// What Slurm says of a task's last job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    /// It will not start until someone releases it.
    Held,
    /// With Slurm's reason, such as `Resources` or `PartitionTimeLimit`.
    Pending(String),
    Running,
    /// Its exit status was 0.
    Completed,
    /// It has ended in any other way.
    Lost,
}

impl State {
    pub fn is_live(&self) -> bool {
        !matches!(self, Self::Completed | Self::Lost)
    }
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
        let setting = format!("{}=", name.display());
        if MISLEADING.iter().any(|start| setting.starts_with(start)) {
            command.env_remove(name);
        }
    }
    // Ctrl-C must not end an `sbatch` before it has told which job there is to cancel.
    let answer = command.process_group(0).stdin(Stdio::null()).output();
    let program = command.get_program().display();
    let failed = |why: String| Error::Tool(format!("`{program}` failed: {why}"));
    let output = answer.map_err(|error| failed(error.to_string()))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    // Of several clusters, those that lack a job complain, and the one that has it answers.
    let mut errors = messages.lines().filter(|line| line.contains("error"));
    let only_lacks_the_job =
        messages.contains(UNKNOWN_JOB) && errors.all(|line| line.contains(UNKNOWN_JOB));
    if !output.status.success() && !only_lacks_the_job {
        return Err(failed(why_failed(&output)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn job_ids(jobs: &BTreeMap<u32, u64>) -> Vec<String> {
    let distinct = BTreeSet::from_iter(jobs.values());
    distinct.into_iter().map(u64::to_string).collect()
}

/// `1-3,7`
pub fn ranges(tasks: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let runs = tasks.chunk_by(|task, next| task + 1 == *next);
    runs.map(range).collect::<Vec<_>>().join(",")
}

pub fn submit(stage: &Stage, tasks: &[u32], options: &[String]) -> Result<u64> {
    let mut command = Command::new("sbatch");
    command
        .args(["--job-name=dotbench", "--output=task-%a.log"])
        .args(["--open-mode=append", "--chdir"])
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
    let job_in = |line: &str| line.split(';').next()?.trim().parse().ok();
    let job = answer.lines().rev().find_map(job_in);
    job.ok_or_else(|| Error::Tool(format!("`sbatch` gave no job's number, but: {answer}")))
}

/// The state of each task. Slurm forgets a job some minutes after its end.
pub fn states(jobs: &BTreeMap<u32, u64>) -> Result<BTreeMap<u32, State>> {
    if jobs.is_empty() {
        return Ok(BTreeMap::new());
    }
    let mut command = Command::new("squeue");
    command.args(["--noheader", "--all", "--array", "--states=all"]);
    command.arg("--format=%F %K %T %r");
    let listing = ask(command.arg(format!("--jobs={}", job_ids(jobs).join(","))))?;
    let parse = |line: &str| {
        let [job, task, state, reason @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let is_last = |task: &u32| jobs.get(task) == job.parse().ok().as_ref();
        let state = match *state {
            "COMPLETED" => State::Completed,
            _ if LOST.contains(state) => State::Lost,
            // JobHeldUser, JobHeldAdmin, or "launch failed requeued held"
            _ if line.to_lowercase().contains("held") => State::Held,
            "PENDING" => State::Pending(reason.join(" ")),
            _ => State::Running,
        };
        Some((task.parse().ok().filter(is_last)?, state))
    };
    Ok(listing.lines().filter_map(parse).collect())
}

pub fn cancel(jobs: &BTreeMap<u32, u64>) -> Result<()> {
    if jobs.is_empty() {
        Ok(())
    } else {
        ask(Command::new("scancel").args(job_ids(jobs))).map(drop)
    }
}
