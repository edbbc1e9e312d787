//! Findings, in a terminal.

use anstyle::AnsiColor;

use super::style::printable;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Severity;
use crate::sim::warning::SimulatorWarning;

/// The finding in rustc's style, with its label in colour.
pub fn text(finding: &Finding) -> String {
    let colour = match finding.severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Note => AnsiColor::Cyan,
    };
    with_coloured_label(&finding.to_string(), colour)
}

pub fn simulator_warning(warning: &SimulatorWarning) -> String {
    with_coloured_label(&warning.to_string(), AnsiColor::Yellow)
}

fn with_coloured_label(text: &str, colour: AnsiColor) -> String {
    let style = colour.on_default().bold();
    format!(
        "{style}{}\n",
        printable(text).replacen(':', &format!("{style:#}:"), 1)
    )
}
