//! What some bytes make of a display.

use serde::Serialize;
use serde_json::Value;

use super::json::{self, FindingJson, StateJson};
use super::{display, findings, peak};
use crate::display::model::bytes::Bytes;
use crate::display::model::command::Command;
use crate::display::part::Part;
use crate::display::ratings::PowerEstimate;
use crate::display::rules::report::Report;

fn peak_doubt(bytes: &Bytes, report: &Report) -> Option<String> {
    let sets_peak = |&byte| Command::sets_doubtful_peak(report.state.family(), byte);
    let is_in_doubt = bytes.0.iter().any(sets_peak);
    is_in_doubt.then(|| peak::doubt(&report.state))
}

pub fn text(part: Part, bytes: &Bytes, report: &Report) -> String {
    let line = |chunk: &[u8]| Bytes(chunk.to_vec()).to_string();
    let lines: Vec<String> = bytes.0.chunks(24).map(line).collect();
    let mut text = display::text(part, &report.state);
    text += &format!(
        "bytes        {}\n{}",
        lines.join("\n             "),
        display::power_text(&report.state)
    );
    for finding in &report.findings {
        text += &format!("\n{}", findings::text(finding));
    }
    text.extend(peak_doubt(bytes, report).as_deref().map(peak::text));
    text
}

#[derive(Serialize)]
struct Shown<'a> {
    part: Part,
    bytes: Vec<String>,
    display: StateJson,
    findings: Vec<FindingJson<'a>>,
    power: Option<PowerEstimate>,
    peak_doubt: Option<String>,
}

pub fn json(part: Part, bytes: &Bytes, report: &Report) -> Value {
    json::versioned(Shown {
        part,
        bytes: bytes.0.iter().map(|byte| format!("{byte:02X}")).collect(),
        display: json::state(&report.state),
        findings: report.findings.iter().map(json::finding).collect(),
        power: report.state.power(),
        peak_doubt: peak_doubt(bytes, report),
    })
}
