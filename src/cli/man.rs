//! `dotbench man`.

use std::path::PathBuf;

use clap::{Args, Command};
use serde::Serialize;

use super::answer::Answer;
use crate::base::error::{IoContext, Result};
use crate::report::json::versioned;

/// Write a man page for dotbench, and one for each command
#[derive(Args)]
#[command(after_help = "Example:\n  \
    dotbench man ~/.local/share/man/man1 && man dotbench-regress")]
pub struct Man {
    /// The folder to write to; it is made if it is missing
    dir: PathBuf,
}

#[derive(Serialize)]
struct Written {
    folder: String,
}

impl Man {
    pub(super) fn execute(self, program: Command) -> Result<Answer> {
        std::fs::create_dir_all(&self.dir).cannot("create", &self.dir)?;
        clap_mangen::generate_to(program, &self.dir).cannot("write in", &self.dir)?;
        let folder = self.dir.display().to_string();
        let text = format!("wrote the man pages to {folder}\n");
        Ok(Answer::passed(text, versioned(Written { folder })))
    }
}
