//! Findings, for people and for programs.

use anstyle::AnsiColor;
use serde_json::{Value, json};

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

pub fn json(finding: &Finding) -> Value {
    json!({
        "rule": finding.rule,
        "severity": finding.severity,
        "count": finding.count,
        "first_ns": finding.first.as_ns(),
        "message": finding.message,
        "place": finding.place,
        "help": finding.help,
        "expected": finding.difference.as_ref().map(|difference| &difference.expected),
        "actual": finding.difference.as_ref().map(|difference| &difference.actual),
    })
}
