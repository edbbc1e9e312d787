//! A run's lines and toggles: as text, as values for its JSON and its page, and as an LCOV file.

use std::fmt::Write;
use std::path::Path;

use serde::Serialize;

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

fn stale_waivers(coverage: &CodeCoverage) -> impl Iterator<Item = String> {
    coverage.stale.iter().map(|it| {
        let (file, name) = (shown(&it.file), &it.name);
        format!("{file}: stale waiver: `{name}` is no {} hole", it.kind)
    })
}

#[derive(Serialize)]
pub struct CodeCoverageJson<'a> {
    lines: Tally,
    toggles: Tally,
    files: Vec<FileJson<'a>>,
    stale_waivers: Vec<String>,
}

#[derive(Serialize)]
struct FileJson<'a> {
    file: String,
    lines: Tally,
    toggles: Tally,
    missed: &'a [Miss],
}

impl<'a> CodeCoverageJson<'a> {
    pub fn of(coverage: &'a CodeCoverage) -> Self {
        let files = coverage.files.iter().map(|(path, file)| FileJson {
            file: shown(path),
            lines: file.tally(Kind::Line),
            toggles: file.tally(Kind::Toggle),
            missed: &file.misses,
        });
        Self {
            lines: coverage.tally(Kind::Line),
            toggles: coverage.tally(Kind::Toggle),
            files: files.collect(),
            stale_waivers: stale_waivers(coverage).collect(),
        }
    }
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
                let holes = some_holes(score, 5);
                format!("{} {family}: holes in {group}: {holes}", row.design)
            }));
        }
        gaps.extend(stale_waivers(coverage));
        for (path, hole) in coverage.holes() {
            let (file, line, kind) = (shown(path), hole.line, hole.kind);
            gaps.push(format!("{file}:{line}: {kind} hole `{}`", hole.name));
        }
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
        let gaps = if coverage.is_required {
            let gaps = self.coverage_gaps();
            text += if gaps.is_empty() {
                "the coverage is closed\n"
            } else {
                "the coverage is not closed:\n"
            };
            gaps
        } else {
            stale_waivers(coverage).collect()
        };
        text.extend(gaps.iter().take(GAP_LINES).map(|gap| format!("  {gap}\n")));
        if gaps.len() > GAP_LINES {
            let _ = writeln!(text, "  and {} more", gaps.len() - GAP_LINES);
        }
        text
    }
}
