//! A run's lines and toggles by source file, held against the waivers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::waivers::{Waiver, Waivers};
use crate::base::text;
use crate::sim::counts::{Counts, Kind, Point};

pub struct CodeCoverage {
    pub files: BTreeMap<PathBuf, FileCoverage>,
    /// The waivers of points that were reached, or that do not exist.
    pub stale: Vec<Waiver>,
    /// A hole or a stale waiver fails the run.
    pub is_required: bool,
}

#[derive(Default)]
pub struct FileCoverage {
    /// The number of points of each kind.
    totals: BTreeMap<Kind, usize>,
    /// In the order of their lines.
    pub misses: Vec<Miss>,
    /// By line: the count of the rarest block that has a statement there.
    pub line_counts: BTreeMap<usize, u64>,
}

/// A point that was not reached. Without a waiver, it is a hole.
#[derive(serde::Serialize)]
pub struct Miss {
    pub line: usize,
    pub kind: Kind,
    /// As a waiver names it.
    pub name: String,
    /// The text of that line.
    pub source: String,
    /// The reason that its waiver gives.
    pub waived: Option<String>,
}

#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct Tally {
    pub points: usize,
    pub reached: usize,
    pub waived: usize,
}

/// A name has no line number, so that edits elsewhere in the file do not change it.
fn name_of(point: &Point, source: &str) -> String {
    match point.kind {
        // Newer Verilators count each direction apart.
        Kind::Toggle => point
            .what
            .trim_end_matches(":0->1")
            .trim_end_matches(":1->0")
            .into(),
        Kind::Line => {
            let code = source.split("//").next().unwrap_or_default();
            let words = Vec::from_iter(code.split_whitespace());
            format!("{}: {}", point.what, words.join(" "))
        }
    }
}

impl CodeCoverage {
    pub fn new(counts: &Counts, waivers: &Waivers, is_required: bool) -> Self {
        let mut by_file = BTreeMap::<PathBuf, Vec<Point>>::new();
        for point in counts.points().filter(|it| waivers.is_in_scope(&it.file)) {
            by_file.entry(point.file.clone()).or_default().push(point);
        }
        let judge = |(path, points): (PathBuf, Vec<Point>)| {
            let coverage = FileCoverage::new(&path, &points, waivers);
            (path, coverage)
        };
        let files: BTreeMap<_, _> = by_file.into_iter().map(judge).collect();
        let mut missed = BTreeSet::new();
        for (path, FileCoverage { misses, .. }) in &files {
            missed.extend(misses.iter().map(|it| (path.as_path(), it.kind, &*it.name)));
        }
        let is_stale = |it: &&Waiver| !missed.contains(&(it.file.as_path(), it.kind, &*it.name));
        let stale = waivers.all().filter(is_stale).cloned().collect();
        Self {
            files,
            stale,
            is_required,
        }
    }

    pub fn tally(&self, kind: Kind) -> Tally {
        let tallies = self.files.values().map(|file| file.tally(kind));
        tallies.fold(Tally::default(), |sum, tally| Tally {
            points: sum.points + tally.points,
            reached: sum.reached + tally.reached,
            waived: sum.waived + tally.waived,
        })
    }

    pub fn holes(&self) -> impl Iterator<Item = (&Path, &Miss)> {
        let misses = self
            .files
            .iter()
            .flat_map(|(path, file)| file.misses.iter().map(move |miss| (path.as_path(), miss)));
        misses.filter(|(_, miss)| miss.waived.is_none())
    }
}

impl FileCoverage {
    fn new(path: &Path, points: &[Point], waivers: &Waivers) -> Self {
        let text = text::read(path).unwrap_or_default();
        let (lines, mut file) = (Vec::from_iter(text.lines()), Self::default());
        for point in points {
            *file.totals.entry(point.kind).or_default() += 1;
            for &line in &point.statements {
                let rarest = file.line_counts.entry(line).or_insert(point.count);
                *rarest = point.count.min(*rarest);
            }
            if point.count == 0 {
                let source = *lines.get(point.line.wrapping_sub(1)).unwrap_or(&"");
                let name = name_of(point, source);
                file.misses.push(Miss {
                    line: point.line,
                    kind: point.kind,
                    waived: waivers.reason(path, point.kind, &name).map(str::to_owned),
                    source: source.trim().into(),
                    name,
                });
            }
        }
        file.misses.sort_by_key(|miss| miss.line);
        file
    }

    pub fn tally(&self, kind: Kind) -> Tally {
        let points = self.totals.get(&kind).copied().unwrap_or(0);
        let misses = || self.misses.iter().filter(|miss| miss.kind == kind);
        Tally {
            points,
            reached: points - misses().count(),
            waived: misses().filter(|miss| miss.waived.is_some()).count(),
        }
    }
}
