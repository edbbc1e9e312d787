//! What the reports of a run share.

use std::path::{Path, PathBuf};

use crate::base::paths;
use crate::env::coverage::points::Score;
use crate::regress::code_coverage::CodeCoverage;
use crate::regress::history::comparison::Comparison;
use crate::regress::record::Record;
use crate::regress::summary::{Bucket, Row, SavedFailure};
use crate::report::style::counted;

pub struct Results<'a> {
    pub record: &'a Record,
    /// None for scenarios that passed, and left nothing.
    pub folder: Option<&'a Path>,
    /// dotbench, as the user calls it.
    pub program: &'a Path,
    pub code_coverage: Option<&'a CodeCoverage>,
    pub history: Option<&'a Comparison<'a>>,
}

/// "C3 in lamp test; C4 in lamp test; and 17 more"
pub(super) fn some_holes(score: &Score, shown: usize) -> String {
    let mut names = Vec::from_iter(score.holes.iter().take(shown).cloned());
    if score.holes.len() > shown {
        names.push(format!("and {} more", score.holes.len() - shown));
    }
    names.join("; ")
}

impl Results<'_> {
    pub fn passed(&self) -> bool {
        self.record.passed() && self.coverage_gaps().is_empty()
    }

    /// `--resume` goes on with a regression, and not with scenarios that were run by name.
    pub(super) fn can_resume(&self) -> bool {
        !self.record.complete
            && !self.record.requires_proof
            && (self.record.random || self.record.run_info.is_none())
    }

    pub(super) fn verdict(&self) -> &'static str {
        match self.record {
            record if self.passed() && record.requires_proof => "PROVED",
            _ if self.passed() => "PASS",
            record if record.summary.buckets.is_empty() && record.lacks_proof() => "UNDECIDED",
            record if record.summary.buckets.is_empty() && record.summary.unexplained.is_some() => {
                "UNDECIDED"
            }
            record if record.complete => "FAIL",
            record if record.summary.buckets.is_empty() => "INCOMPLETE",
            _ => "FAIL, INCOMPLETE",
        }
    }

    /// Each row with its coverage. Scenarios alone have no goal.
    pub(super) fn rows(&self) -> Vec<(&Row, Vec<Score>)> {
        let scores = |row: &Row| {
            if self.record.random {
                row.coverage.against(&row.goal)
            } else {
                Vec::new()
            }
        };
        let rows = self.record.summary.rows.values();
        rows.map(|row| (row, scores(row))).collect()
    }

    pub(super) fn file(&self, saved: &SavedFailure, extension: &str) -> PathBuf {
        let stem = self.folder.unwrap_or(Path::new("")).join(&saved.stem);
        paths::for_display(&stem.with_extension(extension))
    }

    pub(super) fn replay(&self, saved: &SavedFailure) -> String {
        let scenario = paths::quoted(&self.file(saved, "yaml"));
        format!("{} run {scenario}", paths::quoted(self.program))
    }

    /// What makes a saved failure less than it seems: a shrink that was cut short, or a cut
    /// waveform.
    pub(super) fn notes(saved: &SavedFailure) -> Vec<String> {
        let shrink = saved.shrink_limit_reached.then(|| {
            "shrinking stopped at its limit, so a smaller scenario may fail too".to_owned()
        });
        let waveform = (!saved.waveform.is_whole()).then(|| saved.waveform.to_string());
        shrink.into_iter().chain(waveform).collect()
    }

    /// The alarm for a case that gave two results.
    pub(super) fn not_repeatable(saved: &SavedFailure) -> Option<String> {
        let rerun = saved.rerun_differs.as_ref()?;
        Some(format!(
            "NOT REPEATABLE: run again for its waveform, the same case {rerun}. The failure \
             stands, and the waveform may not show it. Look for what the design takes from \
             outside, such as a file or `$system`."
        ))
    }

    /// "HALF=2, GAP=32"
    pub(super) fn parameters(bucket: &Bucket) -> Option<String> {
        let values = bucket.parameters.iter();
        let values = Vec::from_iter(values.map(|(name, value)| format!("{name}={value}")));
        (!values.is_empty()).then(|| values.join(", "))
    }

    /// "3 cases, such as random case 7 on clone, SCDV5540, 12 MHz"
    pub(super) fn origin(bucket: &Bucket) -> String {
        let origin = bucket.saved.as_ref().map_or("one", |saved| &saved.origin);
        let cases = counted(bucket.count, "case");
        format!("{cases}, such as {origin} on {}", bucket.target)
    }
}
