//! What some bytes make of a display.

use serde_json::{Value, json};

use super::{display, findings};
use crate::base::yaml::document::VERSION;
use crate::display::model::bytes::Bytes;
use crate::display::part::Part;
use crate::display::rules::report::Report;

pub fn text(part: Part, bytes: &Bytes, report: &Report) -> String {
    let lines: Vec<String> = bytes
        .0
        .chunks(24)
        .map(|chunk| Bytes(chunk.to_vec()).to_string())
        .collect();
    let mut text = display::text(part, &report.state);
    text += &format!(
        "bytes        {}\n{}",
        lines.join("\n             "),
        display::power_text(&report.state)
    );
    text.extend(
        report
            .findings
            .iter()
            .map(|finding| format!("\n{}", findings::text(finding))),
    );
    text
}

pub fn json(part: Part, bytes: &Bytes, report: &Report) -> Value {
    json!({
        "version": VERSION,
        "part": part,
        "bytes": bytes.0.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>(),
        "display": display::json(&report.state),
        "findings": report.findings.iter().map(findings::json).collect::<Vec<_>>(),
        "power": report.state.power(),
    })
}
