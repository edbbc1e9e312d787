//! A run's results as one page.

use serde_json::{Value, json};

use super::results::{Results, some_holes};
use super::{code_coverage, scan};
use crate::base::units::Time;
use crate::base::yaml::document::to_yaml;
use crate::check::history::Excerpt;
use crate::display::model::pins::Pin;
use crate::display::rules::finding::Finding;
use crate::env::coverage::points::{Score, Share};
use crate::env::wave::viewer::GTKWAVE;
use crate::regress::summary::{Bucket, Row, SavedFailure};
use crate::report::picture::css;
use crate::report::{html, wave};
use crate::scenario::file::Scenario;

const HOLES: usize = 40;
const SCENARIO_LINES: usize = 60;

fn row((row, scores): &(&Row, Vec<Score>)) -> Value {
    let holed = |score: &Score| {
        json!({
            "group": score.group.name(),
            "count": score.holes.len(),
            "of": score.wanted,
            "names": some_holes(score, HOLES),
        })
    };
    json!({
        "design": row.design,
        "family": row.part.family().name(),
        "cases": row.cases,
        "bytes": row.bytes,
        "failed": row.failed,
        "skipped": row.skipped,
        "coverage": (!scores.is_empty())
            .then(|| format!("{:.1} % of {}", Share::of(scores).percent(), Share::of(scores).1)),
        "holes": scores.iter()
            .filter(|score| !score.holes.is_empty())
            .map(holed)
            .collect::<Vec<_>>(),
    })
}

/// Each dot's class, row by row, with a mark on those that differ from the other picture's.
fn dots(rows: &[String], other: &[String]) -> Vec<Vec<String>> {
    let class = |(dot, other): (char, char)| {
        let kind = ["on", "off", "unknown", "gap"]["#.?".find(dot).unwrap_or(3)];
        let is_wrong = dot != other && dot != '?' && other != '?';
        format!("{kind}{}", if is_wrong { " wrong" } else { "" })
    };
    rows.iter()
        .zip(other)
        .map(|(row, other)| row.chars().zip(other.chars()).map(class).collect())
        .collect()
}

/// The pins from a few bytes before the failure.
fn last_pins(finding: &Finding, saved: &SavedFailure) -> Option<Value> {
    let start = finding.since.unwrap_or(finding.first);
    let to = finding.first + Time::ns(300);
    let earliest = saved.pins.first().filter(|first| first.time < to)?.time;
    let excerpt = Excerpt::of(&saved.pins, earliest.max(start - Time::us(6)), to);
    let has_level = |pin: &Pin| {
        let mut events = saved.pins.iter();
        events.any(|event| event.pins.level(*pin).is_some()) && *pin != Pin::Clksel
    };
    let pins = Vec::from_iter(Pin::ALL.iter().copied().filter(has_level));
    Some(wave::draw(&pins, finding, &excerpt))
}

impl Results<'_> {
    pub fn page(&self) -> String {
        let (record, summary) = (self.record, &self.record.summary);
        let values = json!({
            "title": if record.requires_proof { "dotbench proof" } else { "dotbench regression" },
            "passed": self.passed(),
            "history": self.history_text(),
            "code_coverage": self.code_coverage.map(code_coverage::CodeCoverageJson::of),
            "coverage_gaps": self.coverage_gaps().len(),
            "verdict": self.verdict(),
            "complete": record.complete,
            "can_resume": self.can_resume(),
            "unchecked": record.unchecked()
                .filter(|_| record.complete && summary.buckets.is_empty()),
            "simulator_warnings": record.simulator_warnings.iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>(),
            "tally": self.tally(),
            "omissions": self.omissions().collect::<Vec<_>>(),
            "measurements": self.measurements(),
            "proofs": self.proofs_json(),
            "undecided": self.verdict() == "UNDECIDED",
            "picture_lists": self.pictures_for_page(),
            "identity": record.identity,
            "run_info": record.run_info,
            "directory": std::env::current_dir().unwrap_or_default().to_string_lossy(),
            "rows": self.rows().iter().map(row).collect::<Vec<_>>(),
            "buckets": self.buckets().into_iter()
                .map(|(signature, bucket)| self.bucket(signature, bucket))
                .collect::<Vec<_>>(),
            "warnings": summary.warnings.iter()
                .map(|(signature, (_, warning))| format!("{signature}\n{warning}"))
                .collect::<Vec<_>>(),
        });
        html::render("run.html", &values)
    }

    fn bucket(&self, signature: &str, bucket: &Bucket) -> Value {
        let finding = &bucket.finding;
        let saved = |saved: &SavedFailure| {
            let text = to_yaml(&Scenario {
                dut: None,
                ..saved.scenario.clone()
            });
            let cut = text.lines().nth(SCENARIO_LINES).map(|_| "...");
            json!({
                "replay": self.replay(saved),
                "not_repeatable": Self::not_repeatable(saved),
                "notes": Self::notes(saved),
                "stem": saved.stem.to_string_lossy(),
                "has_vcd": self.file(saved, "vcd").exists(),
                "has_viewer_files": self.file(saved, GTKWAVE).exists(),
                "scenario": text.lines()
                    .take(SCENARIO_LINES)
                    .chain(cut)
                    .collect::<Vec<_>>()
                    .join("\n"),
                "wave": last_pins(finding, saved),
                "scan": scan::draw(bucket.part.family(), &saved.leds, finding.first),
            })
        };
        let difference = finding.difference.as_ref();
        let pixels = difference.and_then(|both| both.pixels.as_deref());
        let pictures = pixels.or(difference).into_iter().flat_map(|both| {
            [
                ("expected", &both.expected, &both.actual),
                ("actual", &both.actual, &both.expected),
            ]
        });
        json!({
            "signature": signature,
            "origin": Self::origin(bucket),
            "parameters": Self::parameters(bucket),
            "status": self.status(signature),
            "last_pass": self.last_pass(signature),
            "bisect": self.bisect(signature, bucket),
            "finding": Finding { difference: None, ..finding.clone() }.to_string(),
            "colour": css(bucket.part.colour().rgb),
            "is_oled": pixels.is_some(),
            "pictures": pictures
                .map(|(name, rows, other)| json!({ "name": name, "rows": dots(rows, other) }))
                .collect::<Vec<_>>(),
            "output": bucket.output,
            "saved": bucket.saved.as_ref().map(saved),
        })
    }
}
