//! Finds Verilator and the C++ compiler.

use std::path::{Path, PathBuf};

use super::version::Version;
use crate::base::error::{Error, Result};
use crate::base::threads::side_by_side;
use crate::sim::tool::{COMPILER, Tool};

pub const VERILATOR: Tool = Tool {
    name: "verilator",
    variable: "VERILATOR",
    version_option: "--version",
    remedy: "install Verilator 5.006 or newer (Debian: `apt-get install verilator`), or set \
        VERILATOR to its path",
};

pub struct Toolchain {
    /// The folder of Verilator's runtime.
    pub include: PathBuf,
    pub version: Version,
    /// What `--version` prints.
    pub verilator_version: String,
    pub compiler_version: String,
}

impl Toolchain {
    pub fn find() -> Result<Self> {
        let (version, root) = side_by_side(
            || VERILATOR.version(),
            || VERILATOR.ask(&["--getenv", "VERILATOR_ROOT"]),
        );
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
                "{verilator_version} is too old\n  help: {}",
                VERILATOR.remedy
            )));
        }
        let compiler_version = COMPILER.version()?;
        Ok(Self {
            include,
            version,
            verilator_version,
            compiler_version,
        })
    }

    /// Everything about the tools that can change a build.
    pub fn identity(&self) -> String {
        let include = self.include.display().to_string();
        [&*self.verilator_version, &self.compiler_version, &include].join("\n")
    }
}

/// The version in the runtime's header, for PyPI's build, whose `--version` prints no number.
fn header_version(include: &Path) -> Option<String> {
    let header = std::fs::read_to_string(include.join("verilated_config.h")).ok()?;
    let (_, rest) = header.split_once("#define VERILATOR_VERSION \"")?;
    rest.split('"').next().map(String::from)
}
