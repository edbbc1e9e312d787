//! A history's nights as one page. Its plots share one axis, with a slot for each night.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use serde_json::{Value, json};

use super::html;
use super::style::counted;
use crate::regress::history::commit::Commit;
use crate::regress::history::lives::{Phase, lives, open_after};
use crate::regress::history::night::{Night, Status};
use crate::regress::history::store::{History, open_scenario};

/// A plot's drawing area, in its SVG's units.
const WIDTH: f64 = 840.0;
const HEIGHT: f64 = 70.0;
const MAX_SLOT: f64 = 28.0;
/// The nights that the table lists.
const LISTED: usize = 30;

fn verdict(night: &Night) -> &'static str {
    match night {
        _ if night.passed => "PASS",
        _ if night.complete || !night.failures.is_empty() => "FAIL",
        _ => "INCOMPLETE",
    }
}

fn speed(night: &Night) -> f64 {
    if night.seconds > 0.0 {
        night.bytes as f64 / night.seconds
    } else {
        0.0
    }
}

/// "950", "12.5 k" or "3.1 M"
fn short(value: f64) -> String {
    match value {
        1e6.. => format!("{:.1} M", value / 1e6),
        1e4.. => format!("{:.1} k", value / 1e3),
        _ => format!("{value:.0}"),
    }
}

struct Axis<'a> {
    nights: &'a [Night],
    slot: f64,
}

impl Axis<'_> {
    /// A bar for each night with a value, on a scale up to `top`.
    fn plot(&self, name: &str, top: Option<f64>, value: fn(&Night) -> f64) -> Value {
        let top = top.unwrap_or_else(|| self.nights.iter().map(value).fold(1.0, f64::max));
        let (mut path, width) = (String::new(), self.slot - self.gap());
        for (at, night) in self.nights.iter().enumerate() {
            let (x, height) = (at as f64 * self.slot, HEIGHT * value(night) / top);
            let _ = write!(path, "M{x:.2} {HEIGHT}v-{height:.1}h{width:.2}V{HEIGHT}z");
        }
        json!({ "name": name, "top": short(top), "path": path })
    }

    fn gap(&self) -> f64 {
        if self.slot > 6.0 { 2.0 } else { 0.0 }
    }

    /// A box for each stretch of nights with one class, or for each night where there is room.
    fn strip(&self, classes: &[&str]) -> Vec<Value> {
        let (mut boxes, mut first) = (Vec::new(), 0);
        for stretch in classes.chunk_by(|one, other| one == other && self.gap() == 0.0) {
            let (from, to) = (&self.nights[first], &self.nights[first + stretch.len() - 1]);
            let until = (stretch.len() > 1).then(|| format!(" to {}", to.started));
            boxes.extend((!stretch[0].is_empty()).then(|| json!({
                "class": stretch[0],
                "x": format!("{:.2}", first as f64 * self.slot),
                "width": format!("{:.2}", (stretch.len() as f64 * self.slot - self.gap()).max(1.5)),
                "title": format!("{}: {}{}", stretch[0], from.started, until.unwrap_or_default()),
            })));
            first += stretch.len();
        }
        boxes
    }

    /// The open signatures first, and then those that failed last.
    fn lives(&self) -> Vec<Value> {
        let (open, lives) = (open_after(self.nights), lives(self.nights));
        let mut last_seen = BTreeMap::new();
        for night in self.nights {
            for (signature, failure) in &night.failures {
                last_seen.insert(signature.as_str(), (night, failure));
            }
        }
        let mut signatures = Vec::from_iter(last_seen);
        signatures.sort_by_key(|(signature, (night, _))| (open.contains_key(signature), &night.id));
        let class = |phase| match phase {
            Phase::Absent => "",
            Phase::Failed(Status::New) => "new",
            Phase::Failed(Status::Known) => "known",
            Phase::Undecided => "open",
            Phase::Fixed => "fixed",
        };
        let lanes = signatures
            .into_iter()
            .rev()
            .map(|(signature, (night, failure))| {
                let classes = Vec::from_iter(lives[signature].iter().copied().map(class));
                json!({
                    "signature": signature,
                    "open_since": open.get(signature).map(|it| &it.since.started),
                    "last_seen": night.started,
                    "message": failure.message,
                    "scenario": open_scenario(signature, 1).to_string_lossy(),
                    "boxes": self.strip(&classes),
                })
            });
        lanes.collect()
    }
}

fn listed(night: &Night) -> Value {
    let failures = || night.failures.values();
    let with = |status| failures().filter(|it| it.status == status).count();
    json!({
        "started": night.started,
        "verdict": verdict(night),
        "seed": night.seed,
        "commits": BTreeSet::from_iter(night.commits.values().map(Commit::label)),
        "cases": night.cases,
        "speed": short(speed(night)),
        "coverage": format!("{:.1} %", night.coverage),
        "new": with(Status::New),
        "known": with(Status::Known),
        "fixed": night.fixed.len(),
    })
}

pub fn page(history: &History) -> String {
    let nights = &history.nights[..];
    let slot = (WIDTH / nights.len() as f64).min(MAX_SLOT);
    let (axis, last) = (Axis { nights, slot }, nights.last());
    let verdicts = Vec::from_iter(nights.iter().map(verdict));
    let values = json!({
        "title": "dotbench history",
        "passed": last.is_some_and(|night| night.passed),
        "verdict": last.map_or("EMPTY", verdict),
        "count": counted(nights.len() as u64, "night"),
        "first": nights.first().map(|night| &night.started),
        "last": last.map(|night| &night.started),
        "unreadable": history.unreadable.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "width": WIDTH,
        "height": HEIGHT,
        "verdicts": axis.strip(&verdicts),
        "plots": [
            axis.plot("Cases", None, |night| night.cases as f64),
            axis.plot("Speed, in bytes a second", None, speed),
            axis.plot("Functional coverage, in percent", Some(100.0), |night| night.coverage),
        ],
        "lives": axis.lives(),
        "nights": nights.iter().rev().take(LISTED).map(listed).collect::<Vec<_>>(),
    });
    html::render("history.html", &values)
}
