//! Other processes: tools, and dotbench's own program.

use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use super::error::{IoContext, Result};

/// Runs a program to its end. Gives its output, or else its messages.
pub fn run(command: &mut Command) -> Result<Vec<u8>, String> {
    run_to_success(command).map(|output| output.stdout)
}

/// Runs a program to its end. Gives its messages, as an error if it failed.
pub fn run_for_messages(command: &mut Command) -> Result<String, String> {
    run_to_success(command).map(|output| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Runs a program to its end. Gives its output and then its messages, or else its messages.
pub fn run_for_all_output(command: &mut Command) -> Result<String, String> {
    run_to_success(command)
        .map(|output| String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
}

fn run_to_success(command: &mut Command) -> Result<Output, String> {
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| error.to_string())?;
    if output.status.success() {
        return Ok(output);
    }
    Err(why_failed(&output))
}

/// The messages of a program that has failed, or its exit status if it printed none.
pub fn why_failed(output: &Output) -> String {
    match String::from_utf8_lossy(&output.stderr).trim_end() {
        "" => output.status.to_string(),
        messages => messages.to_owned(),
    }
}

/// For the work that dotbench keeps in other processes.
pub fn own_program() -> Result<Command> {
    // This link holds even if the program is rebuilt or replaced during a long run.
    let link = Some(PathBuf::from("/proc/self/exe")).filter(|link| link.exists());
    let mut command = Command::new(
        link.map_or_else(std::env::current_exe, Ok)
            .cannot("find", "dotbench's own program")?,
    );
    command.arg0("dotbench");
    Ok(command)
}
