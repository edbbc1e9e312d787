//! The JSON of `check`.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::check::{margins, peak_doubt};
use super::json::{self, FindingJson, StateJson};
use super::pictures::{self, PictureJson};
use crate::base::units::{Frequency, Time};
use crate::capture::analog::Volts;
use crate::check::inspection::{DisplayResult, Inspection, ReplaySummary};
use crate::check::volts::SignalLevels;
use crate::display::part::Part;
use crate::display::rules::diagnosis::hint::Hint;
use crate::display::rules::rule::Rule;
use crate::display::sources::Source;
use crate::display::table::Family;

#[derive(Serialize)]
struct Check<'a> {
    verdict: &'a str,
    undecided: Option<Undecided>,
    peak_doubt: Option<String>,
    part: Part,
    format: &'a str,
    rate_hz: Option<u64>,
    signals: BTreeMap<String, &'a String>,
    inferred: &'a [String],
    volts: Vec<Levels<'a>>,
    loads: u64,
    display: StateJson,
    pictures: Vec<PictureJson<'a>>,
    findings: Vec<FindingJson<'a>>,
    hints: Vec<&'a Hint>,
    displays: Vec<Display<'a>>,
}

#[derive(Serialize)]
struct Levels<'a> {
    pin: String,
    signal: &'a str,
    lows_v: Option<[f64; 2]>,
    highs_v: Option<[f64; 2]>,
}

#[derive(Serialize)]
struct Undecided {
    rules: Vec<Rule>,
    rate_hz: u64,
}

#[derive(Serialize)]
struct Display<'a> {
    load: &'a str,
    loads: u64,
    display: StateJson,
    pictures: Vec<PictureJson<'a>>,
    pictures_left_out: u64,
    findings: Vec<FindingJson<'a>>,
    hints: &'a [Hint],
    margins: Vec<Margin>,
    rtl: Option<&'a ReplaySummary>,
    late_start: Option<LateStart>,
}

#[derive(Serialize)]
struct Margin {
    rule: Rule,
    minimum_ns: f64,
    shortest_ns: f64,
    margin_ns: f64,
    source: Source,
}

#[derive(Serialize)]
struct LateStart {
    awake_ns: f64,
    missed: u64,
    caught_up_ns: Option<f64>,
}

fn display(family: Family, seen: &DisplayResult) -> Display<'_> {
    let margin = |(rule, minimum, shortest, _): (Rule, Time, Time, String)| Margin {
        rule,
        minimum_ns: minimum.as_ns(),
        shortest_ns: shortest.as_ns(),
        margin_ns: (i128::from(shortest.as_ps()) - i128::from(minimum.as_ps())) as f64 / 1e3,
        source: family.source_of(rule),
    };
    Display {
        load: &seen.load,
        loads: seen.report.windows,
        display: json::state(&seen.report.state),
        pictures: pictures::json(&seen.pictures),
        pictures_left_out: seen.pictures.left_out,
        findings: seen.report.findings.iter().map(json::finding).collect(),
        hints: &seen.hints,
        margins: margins(family, seen).map(margin).collect(),
        rtl: seen.replay.as_ref(),
        late_start: seen.late_start.map(|late| LateStart {
            awake_ns: late.awake.as_ns(),
            missed: late.missed,
            caught_up_ns: late.caught_up.map(Time::as_ns),
        }),
    }
}

fn levels(levels: &SignalLevels) -> Levels<'_> {
    let numbers = |range: Option<[Volts; 2]>| range.map(|it| it.map(|volts| volts.0));
    Levels {
        pin: levels.pin.to_lowercase().replace([' ', '/'], ""),
        signal: &levels.signal,
        lows_v: numbers(levels.lows),
        highs_v: numbers(levels.highs),
    }
}

pub fn json(inspection: &Inspection) -> Value {
    let (displays, findings) = (&inspection.displays, inspection.findings());
    let family = inspection.part.family();
    let signals = inspection.signals.iter().rev();
    json::versioned(Check {
        verdict: inspection
            .cannot_tell()
            .map_or(json::verdict(inspection.passed()), |_| "cannot_tell"),
        undecided: inspection.undecided().map(|(rules, rate)| Undecided {
            rules,
            rate_hz: rate.as_hz(),
        }),
        peak_doubt: peak_doubt(inspection),
        part: inspection.part,
        format: inspection.format,
        rate_hz: inspection.rate.map(Frequency::as_hz),
        signals: signals
            .map(|(pin, name)| (pin.key().to_string(), name))
            .collect(),
        inferred: &inspection.inferred,
        volts: inspection.levels.iter().map(levels).collect(),
        pictures: pictures::json(&displays[0].pictures),
        loads: inspection.windows(),
        display: json::state(&displays[0].report.state),
        findings: findings.iter().map(json::finding).collect(),
        hints: displays.iter().flat_map(|seen| &seen.hints).collect(),
        displays: displays.iter().map(|seen| display(family, seen)).collect(),
    })
}
