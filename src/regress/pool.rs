//! The parent's side of a worker process, with its watchdog.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, Signal};
use serde::{Deserialize, Serialize};

use super::worker::{Job, Reply, TICK, WorkerSetup};
use crate::base::error::{Error, IoContext, Result};
use crate::base::interrupt;
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::target::Target;
use crate::env::outcome::Outcome;

/// A job is sent ahead of its turn only if it is this short: a full pipe would block the watchdog.
const SHORT_JOB: usize = 256;

/// How cases are run on one machine.
#[derive(Clone, Copy)]
pub struct WorkerOptions {
    pub jobs: usize,
    /// A simulation that makes no progress for this long has hung.
    pub watchdog: Duration,
    pub on_failure: OnFailure,
}

/// What a run does about a case that has failed.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct OnFailure {
    /// It starts no more cases.
    pub stop: bool,
    /// It saves the case as it is.
    pub skip_shrinking: bool,
}

struct Process {
    child: Child,
    jobs: ChildStdin,
    replies: BufReader<ChildStdout>,
    /// How many jobs it has been sent, and has not answered.
    in_flight: usize,
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            // Its group has the simulators that it has started.
            let _ = rustix::process::kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        let _ = self.child.wait();
    }
}

/// Runs jobs in a process of its own, and starts another when one is lost.
pub struct Worker {
    worker_setup: String,
    timeout: Duration,
    process: Option<Process>,
    /// The jobs whose outcomes have not been taken.
    queue: VecDeque<String>,
}

pub(super) fn json_line(message: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(message)
        .map(|text| text + "\n")
        .map_err(|error| Error::invalid(format!("{error}; paths must be UTF-8")))
}

impl Worker {
    /// A job that makes no progress for `timeout` counts as hung.
    pub fn new(worker_setup: &WorkerSetup, timeout: Duration) -> Result<Self> {
        Ok(Self {
            worker_setup: json_line(worker_setup)?,
            timeout,
            process: None,
            queue: VecDeque::new(),
        })
    }

    /// A worker with one design, whose number is 0, for scenarios that are given to it.
    pub fn for_target(target: &Target, timeout: Duration) -> Result<Self> {
        let worker_setup = WorkerSetup {
            targets: vec![target.clone()],
            weights: Default::default(),
        };
        Self::new(&worker_setup, timeout)
    }

    fn start(&self) -> Result<Process> {
        let mut command = crate::base::program::own_program()?;
        // In a group of its own, Ctrl-C does not reach it and pass for a crash. It ends with its
        // parent.
        command
            .arg("worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0);
        let mut child = command.spawn().cannot("start", "a worker process")?;
        let (jobs, replies) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .expect("both are piped");
        let mut process = Process {
            child,
            jobs,
            replies: BufReader::new(replies),
            in_flight: 0,
        };
        // A worker that is gone already shows when its reply does not come.
        let _ = process.jobs.write_all(self.worker_setup.as_bytes());
        Ok(process)
    }

    pub fn run(&mut self, job: &Job) -> Result<Outcome> {
        self.push(job)?;
        self.next_outcome()
    }

    /// Adds a job. With a few queued, the process need not wait for its parent between them.
    pub fn push(&mut self, job: &Job) -> Result<()> {
        json_line(job).map(|line| self.queue.push_back(line))
    }

    /// The outcome of the oldest job. A crash or a hang is that job's failure, and costs nothing
    /// else.
    pub fn next_outcome(&mut self) -> Result<Outcome> {
        interrupt::check()?;
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        while let Some(job) = self
            .queue
            .get(process.in_flight)
            .filter(|job| process.in_flight == 0 || job.len() <= SHORT_JOB)
        {
            let _ = process.jobs.write_all(job.as_bytes());
            process.in_flight += 1;
        }
        self.queue.pop_front().expect("a job was pushed");
        process.in_flight -= 1;
        let lost =
            |rule, message: String| Ok(Outcome::failed(Finding::new(rule, Time::ZERO, message)));
        loop {
            if !process.has_reply_within(self.timeout)? {
                return lost(
                    Rule::Hang,
                    format!(
                        "the design hung: its simulation made no progress for {:?}",
                        self.timeout
                    ),
                );
            }
            let mut reply = String::new();
            let _ = process.replies.read_line(&mut reply);
            match serde_json::from_slice(reply.as_bytes()) {
                Ok(Reply::Alive) => {}
                Ok(Reply::Done {
                    outcome,
                    needs_restart,
                }) => {
                    self.process = (!needs_restart).then_some(process);
                    return Ok(*outcome);
                }
                Ok(Reply::Error(message)) => return Err(Error::Tool(message)),
                Err(_) => {
                    let _ = process.child.kill();
                    let status = process.child.wait();
                    // A scheduler that kills the whole run may reach the worker first. That is not
                    // a crash.
                    if status
                        .as_ref()
                        .is_ok_and(|status| status.signal() == Some(Signal::KILL.as_raw()))
                    {
                        std::thread::sleep(2 * TICK);
                    }
                    let how =
                        status.map_or_else(|error| error.to_string(), |status| status.to_string());
                    interrupt::check()?;
                    return lost(Rule::Crash, format!("the simulation crashed ({how})"));
                }
            }
        }
    }
}

impl Process {
    /// Counts ticks and not the clock, so that a machine that was suspended is not taken for hung.
    fn has_reply_within(&self, timeout: Duration) -> Result<bool> {
        let tick = Timespec {
            tv_sec: 0,
            tv_nsec: TICK.subsec_nanos().into(),
        };
        let mut pipe = [PollFd::new(self.replies.get_ref(), PollFlags::IN)];
        for _ in 0..=timeout.as_millis() / TICK.as_millis() {
            interrupt::check()?;
            if !self.replies.buffer().is_empty()
                || rustix::event::poll(&mut pipe, Some(&tick)) == Ok(1)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
