//! `dotbench completions`.

use clap::{Args, Command};
use clap_complete::Shell;
use serde::Serialize;

use super::answer::Answer;
use crate::report::json::versioned;

/// Print a script that makes a shell complete dotbench's commands and options
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    source <(dotbench completions bash)\n  \
    dotbench completions fish > ~/.config/fish/completions/dotbench.fish")]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

#[derive(Serialize)]
struct Script<'a> {
    script: &'a str,
}

impl Completions {
    pub(super) fn execute(self, program: &Command) -> Answer {
        // The generator would offer the hidden commands too.
        let commands = program.get_subcommands().filter(|it| !it.is_hide_set());
        let mut shown = Command::new("dotbench")
            .version(env!("CARGO_PKG_VERSION"))
            .args(program.get_arguments())
            .subcommands(commands);
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut shown, "dotbench", &mut script);
        let text = String::from_utf8_lossy(&script).into_owned();
        let json = versioned(Script { script: &text });
        Answer::passed(text, json)
    }
}
