//! The command line. It is the only part that prints, and no part of the library's API.

mod capture;
mod completions;
mod export;
mod merge;
mod pictures;
mod pins;
mod progress;
mod regress;
mod replay;
mod results;
mod running;
mod show;
mod simulate;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use serde_json::Value;

use crate::base::error::IoContext;
use crate::base::interrupt;
use crate::regress::slurm::run_task;
use crate::{Result, report};

/// Verifies anything that talks to, or stands in for, OSRAM's SCD5510xA, SCDV554x and SCE578x displays.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 all passed; 1 the thing under test failed; 2 dotbench could not do the job."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print JSON alone on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Regress(regress::Regress),
    Merge(merge::Merge),
    Run(replay::Run),
    Check(capture::Check),
    Decode(capture::Decode),
    Show(show::Show),
    Export(export::Export),
    /// List the parts and their limits
    #[command(after_help = "Example:\n  dotbench parts --json")]
    Parts,
    Completions(completions::Completions),
    #[command(hide = true)]
    Pins(pins::Pins),
    #[command(hide = true)]
    Simulate(simulate::Simulate),
    #[command(hide = true)]
    Worker,
    #[command(hide = true)]
    Task {
        stage: PathBuf,
        index: u32,
    },
    #[command(hide = true)]
    FstToVcd {
        signals: Vec<usize>,
    },
}

/// The exit status.
#[derive(Clone, Copy)]
enum Status {
    Passed,
    Failed,
    NotDone,
}

impl Status {
    fn of(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}

/// What a command has to say, in both forms.
struct Answer {
    status: Status,
    text: String,
    json: Value,
}

fn execute(arguments: Arguments) -> Result<Status> {
    let answer = match arguments.command {
        Command::Regress(command) => command.execute()?,
        Command::Merge(command) => command.execute()?,
        Command::Task { stage, index } => {
            interrupt::listen()?;
            let complete = run_task(&stage, index, &progress::Terminal::new())?;
            return Ok(if complete { Status::Passed } else { Status::NotDone });
        }
        Command::Run(command) => command.execute()?,
        Command::Check(command) => command.execute()?,
        Command::Decode(command) => return command.execute(arguments.json).map(|()| Status::Passed),
        Command::FstToVcd { signals } => {
            return crate::capture::convert_fst(&signals).map(|()| Status::Passed);
        }
        Command::Pins(command) => command.execute()?,
        Command::Simulate(command) => command.execute()?,
        Command::Show(command) => command.execute()?,
        Command::Export(command) => command.execute()?,
        Command::Parts => {
            Answer { status: Status::Passed, text: report::parts::text(), json: report::parts::json() }
        }
        Command::Completions(command) => command.execute(&Arguments::command()),
        Command::Worker => return crate::regress::worker::serve().map(|()| Status::Passed),
    };
    let text = if arguments.json { format!("{:#}\n", answer.json) } else { answer.text };
    match anstream::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has had enough. The verdict stands.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        written => written.cannot("write to", "standard output")?,
    }
    Ok(answer.status)
}

/// Says something on standard error, if anyone is listening.
fn say(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// Runs the program on the process's own arguments.
pub fn main() -> ExitCode {
    match execute(Arguments::parse()) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) => {
            let style = anstyle::AnsiColor::Red.on_default().bold();
            say(&format!("{style}error{style:#}: {error}"));
            ExitCode::from(Status::NotDone as u8)
        }
    }
}
