//! One of ABC's engines, at work on one question in a process of its own.

use std::ffi::OsString;
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};
use tempfile::TempDir;

use super::aig::Trace;
use crate::base::error::{Error, IoContext, Result};
use crate::base::program::run_for_all_output;

/// Runs ABC beside a shell that ends both once dotbench is gone, however that comes about.
const GUARDED: &str = r#"exec 3<&0; (read -r _ <&3; kill -9 0) & exec "$@" </dev/null"#;
/// These keep the inputs and every step of a trace as they are.
const SIMPLIFY: &str = "scleanup; dc2; lcorr; dc2; scleanup";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Finds every reachable state, with BDDs. It copes with long counters, and not with much data.
    Reachability,
    /// IC3. It copes with data, and finds deep faults, but is slow to learn what counters do.
    Pdr,
    /// Tries ever longer runs, and so proves nothing.
    Bounded,
}

impl Method {
    fn command(self) -> &'static str {
        match self {
            Self::Reachability => "reach -v -F 1000000000 -B 5000000",
            Self::Pdr => "pdr -F 1000000000",
            Self::Bounded => "bmc3 -v",
        }
    }

    /// How many steps a line of its log shows to be free of faults.
    fn steps_in(self, line: &str) -> Option<u64> {
        let number = match self {
            Self::Reachability => line.strip_prefix("Frame =")?.split_once('.')?.0,
            Self::Bounded => line.split_once(" + : Var")?.0,
            Self::Pdr => return None,
        };
        number.trim().parse().ok()
    }
}

pub enum Finding {
    Holds,
    Breaks(Trace),
    GaveUp,
}

fn program() -> OsString {
    std::env::var_os("ABC").unwrap_or("yosys-abc".into())
}

pub fn require_abc() -> Result<()> {
    let found = run_for_all_output(Command::new(program()).args(["-c", "version"]));
    found.map(drop).map_err(|why| {
        Error::Tool(format!(
            "cannot run `{}`: {why}\n  help: install Yosys, which brings it (Debian: `apt-get install yosys`), or set ABC to its path",
            program().display()
        ))
    })
}

/// Dropping it ends the process.
pub struct Engine {
    method: Method,
    child: Child,
    folder: TempDir,
}

impl Engine {
    /// `question` is a binary AIGER file, whose one output must never be high.
    pub fn start(method: Method, question: &[u8]) -> Result<Self> {
        let folder = tempfile::tempdir().cannot("write in", std::env::temp_dir())?;
        let [input, log] = ["question.aig", "log"].map(|name| folder.path().join(name));
        fs::write(&input, question).cannot("write", &input)?;
        let script = format!(
            "read question.aig; {SIMPLIFY}; {}; print_status; write_cex -a trace",
            method.command()
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", GUARDED, "sh"])
            .arg(program())
            .args(["-s", "-c", &script]);
        command.current_dir(folder.path()).process_group(0);
        command.stdin(Stdio::piped()).stderr(Stdio::null());
        command.stdout(File::create(&log).cannot("write", &log)?);
        let child = command.spawn().cannot("run", program())?;
        Ok(Self {
            method,
            child,
            folder,
        })
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap_or_default()
    }

    /// `None` while it is still at work.
    pub fn finding(&mut self) -> Option<Finding> {
        self.child.try_wait().ok()??;
        let log = self.read("log");
        let status = log.lines().find_map(|line| line.strip_prefix("Status = "));
        Some(match status.and_then(|rest| rest.split(' ').next()) {
            Some("1") if self.method != Method::Bounded => Finding::Holds,
            Some("0") => {
                // The first line has the flops' starting values, and each further one a step's inputs.
                let step = |line: &str| {
                    line.chars()
                        .map_while(|it| it.to_digit(2))
                        .map(|it| it == 1)
                        .collect()
                };
                Finding::Breaks(self.read("trace").lines().skip(1).map(step).collect())
            }
            _ => Finding::GaveUp,
        })
    }

    /// How many steps from power-up it has found to be free of faults so far.
    pub fn steps(&self) -> u64 {
        let log = self.read("log");
        let last = log
            .lines()
            .rev()
            .find_map(|line| self.method.steps_in(line));
        // The last step is not checked yet, and the first may only load the flops.
        last.unwrap_or(0).saturating_sub(2)
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.wait();
    }
}
