//! Has Verilator split the [`shared`](super::shared) variables, so that each part is ordered by
//! itself, and warns of those that it cannot split.
//!
//! Only these are split: splitting every variable would lose the Z of a port's bits.

use std::fmt::Write;

use super::shared::{Hazard, SharedVariable};
use super::version::Version;
use crate::sim::warning::SimulatorWarning;

/// Verilator must read this before the sources.
pub const FILE: &str = "dotbench-split.vlt";

pub fn configuration(variables: &[SharedVariable]) -> String {
    let mut text = String::from("`verilator_config\n");
    for variable in variables.iter().filter(|variable| why_not_asked(variable).is_none()) {
        let _ = writeln!(text, r#"split_var -module "{}" -var "{}""#, variable.module, variable.name);
    }
    text
}

fn why_not_asked(variable: &SharedVariable) -> Option<&'static str> {
    let is_plain = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '$');
    if variable.has_outside_reference {
        // Older versions split it all the same, and leave the reference behind.
        Some("a hierarchical name refers to it")
    } else if !is_plain(&variable.module) || !is_plain(&variable.name) {
        Some("it has an escaped name")
    } else {
        None
    }
}

/// Why Verilator did not split a variable, according to its messages.
fn why_not_split<'a>(variable: &SharedVariable, all: &[SharedVariable], messages: &'a str) -> Option<&'a str> {
    let is_in = |variable: &SharedVariable, file: &str| variable.location.starts_with(&format!("{file}:"));
    // %Warning-SPLITVAR: top.sv:12:7: 'v[1]' has split_var metacomment but will not be split because it is public.
    let reason = |line: &'a str| {
        let (position, text) = line.strip_prefix("%Warning-SPLITVAR: ")?.split_once(": '")?;
        let file = position.rsplitn(3, ':').last()?;
        let name = text.split(['\'', '[']).next()?;
        let reason = text.split_once(" because ")?.1.trim_end_matches('.');
        // The message has the place of a use, which may be in an included file.
        let is_of_another = !is_in(variable, file) && all.iter().any(|other| other.name == name && is_in(other, file));
        let is_needless = reason.contains("bitwidth is 1");
        (name == variable.name && !is_of_another && !is_needless).then_some(reason)
    };
    messages.lines().find_map(reason)
}

/// A warning for each variable that stayed whole, and that this version may misorder.
pub fn warnings(variables: &[SharedVariable], messages: &str, version: Version) -> Vec<SimulatorWarning> {
    let warning = |variable: &SharedVariable| {
        let other_remedy = match variable.hazard {
            Hazard::ReadBack => format!("no Verilator up to {} is right here", Version::NEWEST_TESTED),
            Hazard::SelfRead if version < Version::FIRST_TO_ORDER_SELF_READS => {
                format!("or use Verilator {} or later", Version::FIRST_TO_ORDER_SELF_READS)
            }
            _ => return None,
        };
        let reason = why_not_asked(variable).or_else(|| why_not_split(variable, variables, messages))?;
        Some(SimulatorWarning {
            code: "misordered".into(),
            locations: vec![variable.location.clone()],
            message: format!(
                "Verilator {version} may use a stale value of `{}`: logic writes one part of it and reads \
                 another, and it cannot be split because {reason}",
                variable.name
            ),
            help: format!("give each part a variable of its own; {other_remedy}"),
        })
    };
    variables.iter().filter_map(warning).collect()
}
