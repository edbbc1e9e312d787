//! A run's lines and toggles: as text, as values for its JSON and its page, and as an LCOV file.

use std::fmt::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::results::{Results, some_holes};
use crate::base::paths;
use crate::regress::code_coverage::{CodeCoverage, FileCoverage, Miss, Tally};
use crate::sim::counts::Kind;

const KINDS: [Kind; 2] = [Kind::Line, Kind::Toggle];
/// The gaps that a terminal gets; the reports have them all.
const GAP_LINES: usize = 40;

fn shown(path: &Path) -> String {
    paths::for_display(path).display().to_string()
}

fn tally(tally: Tally) -> Value {
    json!({ "points": tally.points, "reached": tally.reached, "waived": tally.waived })
}

fn stale_waivers(coverage: &CodeCoverage) -> impl Iterator<Item = String> {
    coverage.stale.iter().map(|it| {
        format!(
            "{}: stale waiver: `{}` is no {} hole",
            shown(&it.file),
            it.name,
            it.kind
        )
    })
}

pub fn json(coverage: &CodeCoverage) -> Value {
    let miss = |miss: &Miss| {
        json!({
            "line": miss.line,
            "kind": miss.kind.to_string(),
            "name": miss.name,
            "source": miss.source,
            "waived": miss.waived,
        })
    };
    let file = |(path, file): (&std::path::PathBuf, &FileCoverage)| {
        json!({
            "file": shown(path),
            "lines": tally(file.tally(Kind::Line)),
            "toggles": tally(file.tally(Kind::Toggle)),
            "missed": file.misses.iter().map(miss).collect::<Vec<_>>(),
        })
    };
    json!({
        "lines": tally(coverage.tally(Kind::Line)),
        "toggles": tally(coverage.tally(Kind::Toggle)),
        "files": coverage.files.iter().map(file).collect::<Vec<_>>(),
        "stale_waivers": stale_waivers(coverage).collect::<Vec<_>>(),
    })
}

/// The format has lines, and no toggles.
pub fn lcov(coverage: &CodeCoverage) -> String {
    let mut text = String::new();
    for (path, FileCoverage { line_counts, .. }) in &coverage.files {
        let _ = writeln!(text, "SF:{}", path.display());
        for (line, count) in line_counts {
            let _ = writeln!(text, "DA:{line},{count}");
        }
        let hit = line_counts.values().filter(|&&count| count > 0).count();
        let _ = writeln!(text, "LF:{}\nLH:{hit}\nend_of_record", line_counts.len());
    }
    text
}

impl Results<'_> {
    /// What keeps the coverage from closing, if the run is required to close it.
    pub fn coverage_gaps(&self) -> Vec<String> {
        let Some(coverage) = self.code_coverage.filter(|it| it.is_required) else {
            return Vec::new();
        };
        let uncounted = KINDS
            .into_iter()
            .filter(|&kind| coverage.tally(kind).points == 0);
        let mut gaps = Vec::from_iter(uncounted.map(|kind| format!("no {kind} was counted")));
        for (row, scores) in self.rows() {
            let holed = scores.iter().filter(|score| !score.holes.is_empty());
            gaps.extend(holed.map(|score| {
                let (family, group) = (row.part.family(), score.group.name());
                format!(
                    "{} {family}: holes in {group}: {}",
                    row.design,
                    some_holes(score, 5)
                )
            }));
        }
        gaps.extend(stale_waivers(coverage));
        gaps.extend(coverage.holes().map(|(path, hole)| {
            format!(
                "{}:{}: {} hole `{}`",
                shown(path),
                hole.line,
                hole.kind,
                hole.name
            )
        }));
        gaps.dedup();
        gaps
    }

    pub(super) fn code_coverage_text(&self) -> String {
        let Some(coverage) = self.code_coverage else {
            return String::new();
        };
        let mut text = String::from("\n");
        for kind in KINDS {
            let Tally {
                points,
                reached,
                waived,
            } = coverage.tally(kind);
            let _ = writeln!(
                text,
                "{kind}: {reached} of {points} points reached, {waived} waived"
            );
        }
        let gaps = match coverage.is_required {
            true => self.coverage_gaps(),
            false => stale_waivers(coverage).collect(),
        };
        if coverage.is_required {
            let state = if gaps.is_empty() {
                "closed"
            } else {
                "not closed:"
            };
            let _ = writeln!(text, "the coverage is {state}");
        }
        text.extend(gaps.iter().take(GAP_LINES).map(|gap| format!("  {gap}\n")));
        text.extend(
            gaps.get(GAP_LINES)
                .map(|_| format!("  and {} more\n", gaps.len() - GAP_LINES)),
        );
        text
    }
}
