//! What the JSON of several commands shares. `docs/reference/results.md` describes each field.

use serde::Serialize;
use serde_json::Value;

use crate::base::yaml::document::VERSION;
use crate::display::model::command::Mode;
use crate::display::model::state::State;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, Severity};

/// A command's whole output: these fields, and the format's `version`.
pub fn versioned(fields: impl Serialize) -> Value {
    let mut value = serde_json::to_value(fields).expect("it holds only numbers and text");
    value["version"] = VERSION.into();
    value
}

pub fn verdict(passed: bool) -> &'static str {
    if passed { "pass" } else { "fail" }
}

#[derive(Serialize)]
pub struct FindingJson<'a> {
    rule: Rule,
    severity: Severity,
    count: u64,
    first_ns: f64,
    message: &'a str,
    place: Option<&'a str>,
    help: Option<&'a str>,
    expected: Option<&'a Vec<String>>,
    actual: Option<&'a Vec<String>>,
}

pub fn finding(finding: &Finding) -> FindingJson<'_> {
    FindingJson {
        rule: finding.rule,
        severity: finding.severity,
        count: finding.count,
        first_ns: finding.first.as_ns(),
        message: &finding.message,
        place: finding.place.as_deref(),
        help: finding.help.as_deref(),
        expected: finding.difference.as_ref().map(|it| &it.expected),
        actual: finding.difference.as_ref().map(|it| &it.actual),
    }
}

#[derive(Serialize)]
pub struct StateJson {
    ram: Vec<String>,
    level: Option<u8>,
    lamp_test: Option<bool>,
    power_down: Option<bool>,
}

pub fn state(state: &State) -> StateJson {
    let control = state.control();
    StateJson {
        ram: state.ram().rows(),
        level: control.map(|control| control.level().fifteenths()),
        lamp_test: control.map(|control| control.mode == Mode::LampTest),
        power_down: control.map(|control| control.mode == Mode::PowerDown),
    }
}
