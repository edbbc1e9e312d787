//! The programs that building and simulating need.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::base::error::{Error, IoContext, Result};
use crate::base::program::run_for_all_output;

/// A simulator's or a compiler's messages are cut to this many lines.
const MOST_LINES: usize = 40;

pub const COMPILER: Tool = Tool {
    name: "c++",
    variable: "CXX",
    version_option: "--version",
    remedy: "install a C++20 compiler (Debian: `apt-get install g++`), or set CXX to its path",
};

pub struct Tool {
    pub name: &'static str,
    /// The environment variable that names another program in its place.
    pub variable: &'static str,
    pub version_option: &'static str,
    /// How to get it.
    pub remedy: &'static str,
}

impl Tool {
    /// A path is made absolute, because the program is run from other folders.
    fn program(&self) -> OsString {
        match std::env::var_os(self.variable).filter(|name| !name.is_empty()) {
            Some(name) if Path::new(&name).components().count() > 1 => {
                std::path::absolute(&name).map_or(name, Into::into)
            }
            name => name.unwrap_or_else(|| self.name.into()),
        }
    }

    pub fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(self.program());
        command.current_dir(folder);
        command
    }

    /// The first line of what it prints.
    pub fn ask(&self, arguments: &[&str]) -> Result<String> {
        let program = self.program();
        let answer = run_for_all_output(Command::new(&program).args(arguments)).map_err(|why| {
            let (program, remedy) = (program.display(), self.remedy);
            Error::Tool(format!("cannot run `{program}`: {why}\n  help: {remedy}"))
        })?;
        Ok(answer.lines().next().unwrap_or_default().trim().to_owned())
    }

    pub fn version(&self) -> Result<String> {
        self.ask(&[self.version_option])
    }
}

pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).cannot("create", folder)?;
    fs::write(path, content).cannot("write", path)
}

/// The error for a design that a simulator has refused with these lines. `known` has some words of
/// a message, each with the help for it.
pub fn refusal(simulator: &str, top: &str, lines: &[String], known: &[(&str, &str)]) -> Error {
    let is_said = |words: &str| lines.iter().any(|line| line.contains(words));
    let help = known.iter().find(|(words, _)| is_said(words));
    let help = help.map_or("fix the first error above, and run again", |(_, help)| help);
    let shown = lines[..lines.len().min(MOST_LINES)].join("\n");
    Error::Tool(format!(
        "{simulator} cannot build `{top}`:\n{shown}\n  help: {help}"
    ))
}

pub fn not_compiled(what: &str, messages: &str) -> Error {
    let shown = Vec::from_iter(messages.lines().take(MOST_LINES)).join("\n");
    Error::Tool(format!("the C++ compiler failed on {what}:\n{shown}"))
}
