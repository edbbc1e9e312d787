//! The parent's end of one worker process.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, Signal};

use super::worker::{Reply, TICK};
use crate::base::error::{IoContext, Result};
use crate::base::interrupt;

pub struct Process {
    child: Child,
    jobs: ChildStdin,
    replies: BufReader<ChildStdout>,
    /// How many jobs it has been sent, and has not answered.
    pub in_flight: usize,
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

impl Process {
    pub fn start() -> Result<Self> {
        let mut command = crate::base::program::own_program()?;
        // In a group of its own, Ctrl-C does not reach it and pass for a crash. It ends with its
        // parent.
        command
            .arg("worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0);
        let mut child = command.spawn().cannot("start", "a worker process")?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (jobs, replies) = pipes.expect("both are piped");
        Ok(Self {
            child,
            jobs,
            replies: BufReader::new(replies),
            in_flight: 0,
        })
    }

    /// A worker that is gone already shows when its reply does not come.
    pub fn send(&mut self, line: &str) {
        let _ = self.jobs.write_all(line.as_bytes());
    }

    /// Counts ticks and not the clock, so that a machine that was suspended is not taken for hung.
    pub fn has_reply_within(&self, timeout: Duration) -> Result<bool> {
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

    /// `None` if the process has died.
    pub fn read_reply(&mut self) -> Option<Reply> {
        let mut reply = String::new();
        let _ = self.replies.read_line(&mut reply);
        serde_json::from_str(&reply).ok()
    }

    /// Says how a process that has stopped replying has ended.
    pub fn end(&mut self) -> Result<String> {
        let _ = self.child.kill();
        let status = self.child.wait();
        // A scheduler that kills the whole run may reach the worker first. That is not a crash.
        let signal = status.as_ref().ok().and_then(ExitStatusExt::signal);
        if signal == Some(Signal::KILL.as_raw()) {
            std::thread::sleep(2 * TICK);
        }
        interrupt::check()?;
        Ok(status.map_or_else(|error| error.to_string(), |status| status.to_string()))
    }

    /// Whether the worker or its simulator has been stopped by a signal, or waits for a disk.
    pub fn is_held_up(&self) -> bool {
        let group = self.child.id().to_string();
        let is_held_up = |entry: std::fs::DirEntry| {
            let stat = std::fs::read_to_string(entry.path().join("stat")).unwrap_or_default();
            // After the program's name come its state, its parent and its group.
            let (_, fields) = stat.rsplit_once(") ").unwrap_or_default();
            let fields = Vec::from_iter(fields.split(' ').take(3));
            matches!(fields[..], ["T" | "D", _, its_group] if its_group == group)
        };
        let processes = std::fs::read_dir("/proc").into_iter().flatten();
        processes.flatten().any(is_held_up)
    }
}
