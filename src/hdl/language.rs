//! Which language a design is in.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// With SystemVerilog.
    Verilog,
    Vhdl,
}

impl Language {
    /// The language of all these files, by their extensions, or else why they have none.
    pub fn of<'a>(
        sources: &'a [PathBuf],
        libraries: &'a BTreeMap<String, Vec<PathBuf>>,
    ) -> Result<Self, String> {
        let in_libraries = || libraries.values().flatten();
        let is_vhdl = |path: &&PathBuf| has_extension(path, "vhd") || has_extension(path, "vhdl");
        let (vhdl, verilog): (Vec<_>, Vec<_>) =
            sources.iter().chain(in_libraries()).partition(is_vhdl);
        match (vhdl.first(), verilog.first()) {
            (Some(vhdl), Some(verilog)) => Err(format!(
                "`{}` is VHDL and `{}` is Verilog, and no open simulator runs the two together",
                vhdl.display(),
                verilog.display()
            )),
            (Some(_), None) => Ok(Self::Vhdl),
            _ if in_libraries().next().is_some() => Err("only VHDL has `libraries`".into()),
            _ => Ok(Self::Verilog),
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Verilog => "Verilog",
            Self::Vhdl => "VHDL",
        })
    }
}

/// In any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case(extension))
}
