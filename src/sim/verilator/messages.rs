//! What Verilator and the compiler have said, made fit to read.

use std::path::Path;

use super::source::{declared, restore_paths};
use super::wrapper;
use crate::base::error::Error;
use crate::base::{nearest, paths};
use crate::sim::recipe::Recipe;
use crate::sim::simulator::BuildError;

const MOST_LINES: usize = 40;

const ONE_DELAY: &str = "give one delay: up to 5.046 Verilator uses the rise time for a fall too, \
    and later versions scale both wrongly";

/// Some words of an error, and the help for it.
const HELP: [(&str, &str); 4] = [
    (
        "Cannot find include file",
        "add the file's folder to `include_dirs`",
    ),
    (
        "Cannot find file containing module",
        "add the module's file to `sources`; a vendor's primitive needs a Verilog model",
    ),
    (
        "%Error-MODDUP",
        "list only one of the module's files in `sources`",
    ),
    ("%Error-RISEFALLDLY", ONE_DELAY),
];

/// Verilator's errors about `source`, with its paths made relative to where the user stands.
pub fn refused(recipe: &Recipe, source: &str, messages: &str) -> BuildError {
    let mut lines = vec![format!("Verilator cannot build `{}`:", recipe.top)];
    let mut in_error = true;
    for line in plain(messages).lines() {
        if line.starts_with('%') {
            in_error = line.starts_with("%Error") && !line.contains("Exiting due to");
        }
        if in_error && !line.contains("sources.sv") {
            lines.push(match line.split_once(": ") {
                Some((label, rest)) => format!("{label}: {}", rebase(rest, &recipe.folder)),
                None => line.to_owned(),
            });
        }
    }
    let all = lines.join("\n");
    if all.contains("--top-module") {
        return BuildError::Top {
            cause: nearest::unknown("module", &recipe.top, declared(source, "module")),
        };
    }
    if let Some(name) = all
        .split_once("not found in the design:")
        .and_then(|(_, rest)| rest.split_whitespace().next())
    {
        let cause = nearest::unknown("parameter", name, declared(source, "parameter"));
        return BuildError::Parameter {
            name: name.into(),
            cause,
        };
    }
    let help = HELP.iter().find(|(words, _)| all.contains(words));
    let help = help.map_or("fix the first error above, and run again", |(_, help)| help);
    lines.truncate(MOST_LINES);
    Error::Tool(format!("{}\n  help: {help}", lines.join("\n"))).into()
}

pub fn rise_fall_delay(recipe: &Recipe, location: &str) -> Error {
    let location = rebase(&restore_paths(location), &recipe.folder);
    Error::Tool(format!(
        "Verilator cannot simulate `{}`:\n\
         {location}: this delay has a rise time and a fall time\n  \
         help: {ONE_DELAY}",
        recipe.top
    ))
}

/// A message with the user's own names for files and instances.
pub fn plain(text: &str) -> String {
    restore_paths(text).replace(&format!("{}.", wrapper::MODULE), "")
}

/// Makes the path in `path:rest`, which is relative to `folder`, relative to where the user stands.
pub fn rebase(text: &str, folder: &Path) -> String {
    let rebased = text.split_once(':').and_then(|(file, rest)| {
        let file = folder.join(file).canonicalize().ok()?;
        Some(format!("{}:{rest}", paths::for_display(&file).display()))
    });
    rebased.unwrap_or_else(|| text.to_owned())
}

pub fn not_compiled(what: &str, messages: &str) -> Error {
    let lines: Vec<&str> = messages.lines().take(MOST_LINES).collect();
    Error::Tool(format!(
        "the C++ compiler failed on {what}:\n{}",
        lines.join("\n")
    ))
}
