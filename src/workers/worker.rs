//! The worker process: runs the cases that its parent sends, one JSON line each way.
//!
//! Designs run here and not in the parent because one can hang inside a single `eval()` or crash,
//! and because a simulator's random seed may be global.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs::File;
use std::io::{BufRead, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, IoContext, Result};
use crate::base::threads::locked;
use crate::dut::manifest::Handover;
use crate::dut::target::Target;
use crate::env::cases::random_scenario;
use crate::env::environment::Environment;
use crate::env::outcome::Outcome;
use crate::env::stimulus::weights::Weights;
use crate::env::wave::request::WaveRequest;
use crate::scenario::file::Scenario;
use crate::sim::watchdog::{heartbeat, is_excused};

/// How often a worker says that it is making progress, and looks whether its parent is there.
pub const TICK: Duration = Duration::from_millis(200);

/// The first line to a worker.
#[derive(Clone, Serialize, Deserialize)]
pub struct WorkerSetup {
    pub targets: Vec<Target>,
    pub weights: Weights,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Random {
        target: usize,
        seed: u64,
        index: u64,
    },
    Given {
        target: usize,
        scenario: Box<Scenario>,
        waveform: Option<WaveRequest>,
    },
    /// A scenario, with bytes handed over in another way than the manifest's.
    Trial {
        target: usize,
        scenario: Box<Scenario>,
        handover: Handover,
    },
    Replay {
        target: usize,
        path: PathBuf,
        waveform: Option<WaveRequest>,
    },
    /// Finds out how slow the design is.
    Probe { target: usize },
}

impl Job {
    pub fn target(&self) -> usize {
        match *self {
            Self::Random { target, .. }
            | Self::Given { target, .. }
            | Self::Trial { target, .. }
            | Self::Replay { target, .. }
            | Self::Probe { target } => target,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Alive,
    Done {
        outcome: Box<Outcome>,
        /// The design has left a file open, so the next case needs a fresh process.
        needs_restart: bool,
    },
    /// dotbench itself could not do the job.
    Error(String),
}

fn send(to: &Mutex<File>, reply: &Reply) -> std::io::Result<()> {
    let mut line = serde_json::to_vec(reply)?;
    line.push(b'\n');
    locked(to).write_all(&line)
}

/// Serves until standard input ends, or the parent does.
pub fn serve() -> Result<()> {
    // A signal to the whole run is for the parent to act on.
    crate::base::interrupt::listen()?;
    // Replies get a descriptor of their own: a design can write to standard output.
    let replies = std::io::stdout()
        .as_fd()
        .try_clone_to_owned()
        .cannot("copy", "standard output")?;
    let replies = Arc::new(Mutex::new(File::from(replies)));
    rustix::stdio::dup2_stdout(std::io::stderr())
        .map_err(std::io::Error::from)
        .cannot("redirect", "standard output")?;
    std::thread::spawn({
        let replies = replies.clone();
        move || report_progress(&replies)
    });

    let garbled = |error: serde_json::Error| {
        Error::invalid(format!(
            "a worker is started only by dotbench itself: {error}"
        ))
    };
    let mut lines = std::io::stdin().lock().lines().map_while(Result::ok);
    let worker_setup: WorkerSetup =
        serde_json::from_slice(lines.next().unwrap_or_default().as_bytes()).map_err(garbled)?;
    let mut environments = HashMap::new();
    let own_files = open_files();
    for line in lines {
        let job = serde_json::from_slice(line.as_bytes()).map_err(garbled)?;
        let outcome = run(job, &worker_setup, &mut environments);
        let needs_restart = open_files() != own_files;
        let reply = match outcome {
            Ok(outcome) => Reply::Done {
                outcome: outcome.into(),
                needs_restart,
            },
            Err(error) => Reply::Error(error.to_string()),
        };
        send(&replies, &reply).cannot("write to", "the parent process")?;
        if needs_restart {
            break;
        }
    }
    Ok(())
}

/// How many files this process has open. It is `None` once no more can be opened.
fn open_files() -> Option<usize> {
    std::fs::read_dir("/dev/fd").ok().map(Iterator::count)
}

fn run(
    job: Job,
    worker_setup: &WorkerSetup,
    environments: &mut HashMap<usize, Environment>,
) -> Result<Outcome> {
    let at = job.target();
    let environment = match environments.entry(at) {
        Entry::Occupied(known) => known.into_mut(),
        Entry::Vacant(place) => place.insert(Environment::load(worker_setup.targets[at].clone())?),
    };
    std::env::set_current_dir(&environment.target.folder)
        .cannot("enter", &environment.target.folder)?;
    match job {
        Job::Random { seed, index, .. } => environment.run(
            &random_scenario(&environment.target, &worker_setup.weights, seed, index),
            None,
        ),
        Job::Given {
            scenario, waveform, ..
        } => environment.run(&scenario, waveform.as_ref()),
        Job::Trial {
            scenario, handover, ..
        } => {
            let own = std::mem::replace(&mut environment.target.handover, handover);
            let outcome = environment.run(&scenario, None);
            environment.target.handover = own;
            outcome
        }
        Job::Replay { path, waveform, .. } => environment.replay(&path, waveform.as_ref()),
        Job::Probe { .. } => environment.probe(),
    }
}

fn report_progress(replies: &Mutex<File>) {
    let (parent, mut last) = (rustix::process::getppid(), heartbeat());
    while parent == rustix::process::getppid() {
        std::thread::sleep(TICK);
        let is_alive = std::mem::replace(&mut last, heartbeat()) != last || is_excused();
        if is_alive && send(replies, &Reply::Alive).is_err() {
            break;
        }
    }
    // The main thread may be stuck in a design, so only a signal is sure to end the process.
    let _ = rustix::process::kill_process(rustix::process::getpid(), rustix::process::Signal::KILL);
}
