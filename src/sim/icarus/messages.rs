//! What Icarus has said, made fit to read.

use crate::base::{nearest, paths};
use crate::hdl::verilog::scan;
use crate::sim::recipe::Recipe;
use crate::sim::simulator::BuildError;
use crate::sim::tool::{Tool, refusal};
use crate::sim::verilog::primitives;
use crate::sim::vpi::console::{Dialect, FAILED_ASSERTION, PrintedError};
use crate::sim::warning::SimulatorWarning;

pub const GET_ICARUS: &str = "install Icarus Verilog 11 or newer (Debian: `apt-get install \
    iverilog`), or set IVERILOG and VVP to the paths of its programs";

pub static DIALECT: Dialect = Dialect {
    runner: Tool {
        name: "vvp",
        variable: "VVP",
        version_option: "-V",
        remedy: GET_ICARUS,
    },
    ignores_case: false,
    greetings: &[],
    first_error,
    why_ended: |_| "called $finish or $stop".into(),
};

const PART_OF_SYSTEMVERILOG: &str = "Icarus reads only a part of SystemVerilog; if the source is \
    right, use the simulator `verilator`";

/// Some words of an error, and the help for it.
const HELP: [(&str, &str); 4] = [
    ("Include file", "add the file's folder to `include_dirs`"),
    ("Unknown module type", primitives::MISSING_MODULE_HELP),
    ("sorry:", PART_OF_SYSTEMVERILOG),
    ("syntax error", PART_OF_SYSTEMVERILOG),
];

/// Icarus's errors about the preprocessed `source`.
pub fn refused(recipe: &Recipe, source: &str, messages: &str) -> BuildError {
    if messages.contains(&format!("Unknown module type: {}\n", recipe.top)) {
        let cause = nearest::unknown("module", &recipe.top, scan::module_names(source));
        return BuildError::Top { cause };
    }
    let lines: Vec<String> = messages
        .lines()
        .filter(|line| !line.contains(": warning: ") && !line.contains(CONSTANT_SELECTS))
        .map(|line| paths::rebase(line, &recipe.folder))
        .collect();
    unknown_parameter(recipe, source, messages).unwrap_or_else(|| {
        primitives::refusal(messages)
            .unwrap_or_else(|| refusal("Icarus", &recipe.top, &lines, &HELP))
            .into()
    })
}

/// Icarus 11 only warns of a parameter that the top module does not have.
pub fn unknown_parameter(recipe: &Recipe, source: &str, messages: &str) -> Option<BuildError> {
    let is_unknown = |name: &&String| {
        let words = format!("parameter {name} not found in {}.\n", recipe.top);
        messages.replace('`', "").contains(&words)
    };
    let name = recipe.parameters.keys().find(is_unknown)?;
    Some(BuildError::Parameter {
        name: name.clone(),
        cause: nearest::unknown("parameter", name, scan::parameter_names(source)),
    })
}

/// It only makes a block sensitive to more bits than it needs.
const CONSTANT_SELECTS: &str = "constant selects in always_* processes";

/// A warning for each thing that Icarus has left out of a design that it did compile.
pub fn warnings(messages: &str) -> Vec<SimulatorWarning> {
    let mut warnings: Vec<SimulatorWarning> = Vec::new();
    for line in messages.lines().filter(|it| !it.contains(CONSTANT_SELECTS)) {
        let Some((before, message)) = line.split_once("sorry: ") else {
            continue;
        };
        let location = before.rsplit_once(": ").map(|(place, _)| place.to_owned());
        match warnings.iter_mut().find(|known| known.message == message) {
            Some(known) => known.locations.extend(location),
            None => warnings.push(SimulatorWarning {
                code: "unsupported".into(),
                locations: Vec::from_iter(location),
                message: message.into(),
                help: "Icarus runs the design without this; run it on `verilator` too".into(),
            }),
        }
    }
    warnings
}

/// `$error`, `$fatal` and a failed assertion print "ERROR: file:line: text", and on a later line
/// "Time: 12 Scope: top". Only `$fatal` stops Icarus.
fn first_error(output: &str) -> Option<PrintedError> {
    let (mut location, mut end) = (None, 0);
    for line in output.split_inclusive('\n').filter(|it| it.ends_with('\n')) {
        end += line.len();
        let after = |label| line.split_once(label).map(|(_, rest)| rest);
        if let Some(rest) = after("ERROR: ").or(after("FATAL: ")) {
            let (place, text) = rest.split_once(": ").unwrap_or_default();
            // The design would go on with a memory of X.
            if let Some((task, file)) = text.split_once(": Unable to open ")
                && task.starts_with("$readmem")
            {
                let file = file.trim_end().trim_end_matches(" for reading.");
                let what = format!("could not read {file} at {place}");
                return Some(PrintedError {
                    what,
                    ticks: None,
                    end,
                });
            }
            location = Some(place);
        } else if after("WARNING: ").or(after("INFO: ")).is_some() {
            location = None;
        } else if let Some((place, (time, _))) =
            location.zip(after("   Time: ").and_then(|rest| rest.split_once(" Scope: ")))
        {
            return Some(PrintedError {
                what: format!("called $error, $fatal or $stop, or {FAILED_ASSERTION}, at {place}"),
                ticks: time.trim().parse().ok(),
                end,
            });
        }
    }
    None
}
