//! What Verilator and the compiler have said, made fit to read.

use super::source::restore_paths;
use super::wrapper;
use crate::base::error::Error;
use crate::base::nearest;
use crate::base::paths::rebase;
use crate::hdl::verilog::scan;
use crate::sim::recipe::Recipe;
use crate::sim::simulator::BuildError;
use crate::sim::tool::refusal;
use crate::sim::verilog::primitives;

const ONE_DELAY: &str = "give one delay: up to 5.046 Verilator uses the rise time for a fall too, \
    and later versions scale both wrongly";

/// Some words of an error, and the help for it.
const HELP: [(&str, &str); 5] = [
    (
        "Interfaced port on top level",
        "dotbench connects a port such as `stream.sink in`, but not a generic interface or an array of them",
    ),
    (
        "Cannot find include file",
        "add the file's folder to `include_dirs`",
    ),
    (
        "Cannot find file containing module",
        primitives::MISSING_MODULE_HELP,
    ),
    (
        "%Error-MODDUP",
        "list only one of the module's files in `sources`",
    ),
    ("%Error-RISEFALLDLY", ONE_DELAY),
];

/// Verilator's errors about `source`, with its paths made relative to where the user stands.
pub fn refused(recipe: &Recipe, source: &str, messages: &str) -> BuildError {
    let mut lines = Vec::new();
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
    if let Some(error) = primitives::refusal(&all) {
        return error.into();
    }
    if all.contains("--top-module") {
        return BuildError::Top {
            cause: nearest::unknown("module", &recipe.top, scan::module_names(source)),
        };
    }
    if let Some((_, rest)) = all.split_once("not found in the design:")
        && let Some(name) = rest.split_whitespace().next()
    {
        let cause = nearest::unknown("parameter", name, scan::parameter_names(source));
        return BuildError::Parameter {
            name: name.into(),
            cause,
        };
    }
    refusal("Verilator", &recipe.top, &lines, &HELP).into()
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
