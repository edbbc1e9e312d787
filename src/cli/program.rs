//! Parses the command line, runs the command, and prints its answer.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use super::answer::{Answer, Status, say};
use super::{
    cache, capture, completions, dump_stimulus, export, init, man, merge, progress, prove, regress,
    run, show, simulate,
};
use crate::base::error::{IoContext, Result};
use crate::base::interrupt;
use crate::regress::slurm::stage::run_task;
use crate::report;

/// Verifies anything that talks to, or stands in for, OSRAM's serial dot-matrix displays: the
/// SCD5510xA, SCDV554x, SCE578x, SCD558xA, SCDQ554x and SDA5708.
#[derive(Parser)]
#[command(
    version,
    after_help = "Examples:\n  \
                  dotbench init my_spi.v --part SCD55102A --clock 25MHz\n  \
                  dotbench regress --dut dut.yaml\n  \
                  dotbench check board.sr --part SCD55102A\n\n\
                  Exit status: 0 all passed; 1 the thing under test failed; 2 dotbench could not \
                  do the job."
)]
struct Arguments {
    #[command(subcommand)]
    command: Action,
    /// Print JSON alone on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Action {
    Init(init::Init),
    Regress(regress::Regress),
    Prove(prove::Prove),
    Merge(merge::Merge),
    Run(run::RunScenarios),
    Check(capture::Check),
    Decode(capture::Decode),
    Show(show::Show),
    Export(export::Export),
    /// List the parts and their limits
    #[command(after_help = "Example:\n  dotbench parts --json")]
    Parts,
    Cache(cache::Cache),
    Completions(completions::Completions),
    Man(man::Man),
    #[command(hide = true)]
    Pins(dump_stimulus::DumpStimulus),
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

fn execute(arguments: Arguments) -> Result<Status> {
    let answer = match arguments.command {
        Action::Init(command) => command.execute()?,
        Action::Regress(command) => command.execute()?,
        Action::Prove(command) => command.execute()?,
        Action::Merge(command) => command.execute()?,
        Action::Task { stage, index } => {
            interrupt::listen()?;
            let complete = run_task(&stage, index, &progress::Terminal::new())?;
            return Ok(if complete {
                Status::Passed
            } else {
                Status::NotDone
            });
        }
        Action::Run(command) => command.execute()?,
        Action::Check(command) => command.execute()?,
        Action::Decode(command) => return command.execute(arguments.json).map(|()| Status::Passed),
        Action::FstToVcd { signals } => {
            return crate::capture::fst::convert::convert(&signals).map(|()| Status::Passed);
        }
        Action::Pins(command) => command.execute()?,
        Action::Simulate(command) => command.execute()?,
        Action::Show(command) => command.execute()?,
        Action::Export(command) => command.execute()?,
        Action::Parts => Answer::passed(report::parts::text(), report::parts::json()),
        Action::Cache(command) => command.execute()?,
        Action::Completions(command) => command.execute(&Arguments::command()),
        Action::Man(command) => command.execute(Arguments::command())?,
        Action::Worker => return crate::workers::worker::serve().map(|()| Status::Passed),
    };
    let text = if arguments.json {
        format!("{:#}\n", answer.json)
    } else {
        answer.text
    };
    match anstream::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has had enough. The verdict stands.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        written => written.cannot("write to", "standard output")?,
    }
    Ok(answer.status)
}

/// Runs the program on the process's own arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let on_error = match &arguments.command {
        Action::Run(command) if command.bisect.is_some() => Status::Untestable,
        _ => Status::NotDone,
    };
    match execute(arguments) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) => {
            let style = anstyle::AnsiColor::Red.on_default().bold();
            say(&format!("{style}error{style:#}: {error}"));
            ExitCode::from(on_error as u8)
        }
    }
}
