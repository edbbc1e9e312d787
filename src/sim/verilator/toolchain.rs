//! Finds and runs Verilator and the C++ compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::version::Version;
use crate::base::error::{Error, Result};
use crate::base::program::run;

const GET_VERILATOR: &str = "install Verilator 5.006 or newer (Debian: `apt-get install \
    verilator`), or set VERILATOR to its path";
const GET_COMPILER: &str =
    "install a C++20 compiler (Debian: `apt-get install g++`), or set CXX to its path";

pub struct Toolchain {
    verilator: OsString,
    compiler: OsString,
    /// The folder of Verilator's runtime.
    pub include: PathBuf,
    pub version: Version,
    /// What `--version` prints.
    pub verilator_version: String,
    pub compiler_version: String,
}

/// The program that a variable names, made absolute because it is run from other folders.
fn program(variable: &str, default: &str) -> OsString {
    match std::env::var_os(variable).filter(|name| !name.is_empty()) {
        Some(name) if Path::new(&name).components().count() > 1 => {
            std::path::absolute(&name).map_or(name, Into::into)
        }
        name => name.unwrap_or_else(|| default.into()),
    }
}

fn ask(program: &OsString, arguments: &[&str], remedy: &str) -> Result<String> {
    let answer = run(Command::new(program).args(arguments)).map_err(|why| {
        Error::Tool(format!(
            "cannot run `{}`: {why}\n  help: {remedy}",
            program.display()
        ))
    })?;
    Ok(String::from_utf8_lossy(&answer)
        .lines()
        .next()
        .unwrap_or_default()
        .trim()
        .to_owned())
}

impl Toolchain {
    pub fn find() -> Result<Self> {
        let (verilator, compiler) = (program("VERILATOR", "verilator"), program("CXX", "c++"));
        let (version, root) = std::thread::scope(|scope| {
            let root =
                scope.spawn(|| ask(&verilator, &["--getenv", "VERILATOR_ROOT"], GET_VERILATOR));
            (
                ask(&verilator, &["--version"], GET_VERILATOR),
                root.join().expect("asking does not panic"),
            )
        });
        let (version, include) = (version?, Path::new(&root?).join("include"));
        let verilator_version = match Version::parse(&version) {
            Some(_) => version,
            None => format!(
                "Verilator {} {version}",
                header_version(&include).unwrap_or_default()
            ),
        };
        // A version that does not give its number gets the cures of the oldest.
        let version = Version::parse(&verilator_version).unwrap_or(Version::OLDEST_SUPPORTED);
        if version < Version::OLDEST_SUPPORTED {
            return Err(Error::Tool(format!(
                "{verilator_version} is too old\n  help: {GET_VERILATOR}"
            )));
        }
        let compiler_version = ask(&compiler, &["--version"], GET_COMPILER)?;
        Ok(Self {
            verilator,
            compiler,
            include,
            version,
            verilator_version,
            compiler_version,
        })
    }

    /// Everything about the tools that can change a build.
    pub fn identity(&self) -> String {
        format!(
            "{}\n{}\n{}",
            self.verilator_version,
            self.compiler_version,
            self.include.display()
        )
    }

    pub fn verilator(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.verilator);
        command.current_dir(folder);
        command
    }

    pub fn compiler(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.compiler);
        command.current_dir(folder);
        command
    }
}

/// The version in the runtime's header, for PyPI's build, whose `--version` prints no number.
fn header_version(include: &Path) -> Option<String> {
    let header = std::fs::read_to_string(include.join("verilated_config.h")).ok()?;
    Some(
        header
            .split_once("#define VERILATOR_VERSION \"")?
            .1
            .split('"')
            .next()?
            .to_owned(),
    )
}
