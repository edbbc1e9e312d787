//! A run against the nights before it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::commit::Commit;
use super::lives::{OpenSignature, open_after};
use super::night::{Failure, Night, Status};
use super::replays::Replay;
use super::store::History;
use crate::base::hash::hash_of;
use crate::base::yaml::document::{VERSION, to_yaml};
use crate::display::rules::rule::Rule;
use crate::env::coverage::points::Share;
use crate::regress::record::Record;
use crate::regress::summary::{Bucket, Row, Summary};
use crate::scenario::file::Scenario;

pub struct Comparison<'a> {
    /// The run itself.
    pub night: Night,
    /// Of its failures, by signature.
    pub standings: BTreeMap<String, Standing<'a>>,
    /// The open failures that it has neither had nor shown fixed, each with the reason.
    pub undecided: BTreeMap<&'a str, String>,
    pub page: PathBuf,
}

pub struct Standing<'a> {
    /// The night on which a known failure was new.
    pub since: Option<&'a Night>,
    /// The last night on which the bench of its scenario passed.
    pub last_pass: Option<&'a Night>,
    pub last_passing_commit: Option<&'a Commit>,
}

impl Standing<'_> {
    pub fn status(&self) -> Status {
        self.since.map_or(Status::New, |_| Status::Known)
    }
}

impl<'a> Comparison<'a> {
    /// A run that was stopped before it had built its designs is no night.
    pub fn new(record: &Record, passed: bool, history: &'a History) -> Option<Self> {
        let mut night = night_of(record, passed)?;
        let earlier = history.before(&night.id);
        let (mut open_since, mut undecided) = (BTreeMap::new(), BTreeMap::new());
        for (signature, OpenSignature { since, failures }) in open_after(earlier) {
            let mut open_reason = None;
            for (key, failure) in failures {
                match why_still_open(record, failure) {
                    None => _ = night.passed_replays.insert(key.to_owned()),
                    reason => open_reason = reason,
                }
            }
            if open_reason.is_some() {
                open_since.insert(signature, since);
            }
            match open_reason {
                _ if record.summary.buckets.contains_key(signature) => {}
                Some(reason) => _ = undecided.insert(signature, reason),
                None => _ = night.fixed.insert(signature.to_owned()),
            }
        }
        let mut standings = BTreeMap::new();
        for (signature, failure) in &mut night.failures {
            // If all its old scenarios pass, this is another fault with the same signature.
            let since = open_since.get(signature.as_str()).copied();
            let has_passed = |night: &&Night| night.passed_benches.contains(&failure.bench);
            let last_pass = earlier.iter().rfind(has_passed);
            let standing = Standing {
                since,
                last_pass,
                last_passing_commit: last_pass.and_then(|it| it.commits.get(&failure.design)),
            };
            failure.status = standing.status();
            standings.insert(signature.clone(), standing);
        }
        Some(Self {
            night,
            standings,
            undecided,
            page: history.page(),
        })
    }

    /// The commit of the design that has this failure.
    pub fn failing_commit(&self, signature: &str) -> Option<&Commit> {
        let failure = self.night.failures.get(signature)?;
        self.night.commits.get(&failure.design)
    }
}

/// Why the run does not show that an open failure's scenario passes now.
fn why_still_open(record: &Record, failure: &Failure) -> Option<String> {
    let Some(replays) = &record.replays else {
        return Some(
            "it was not replayed; the first shard of a run with --history does that".into(),
        );
    };
    let bench = record.summary.rows.get(&failure.bench);
    let is_alive = bench.is_some_and(|row| row.checks > 0 && row.failed == 0);
    match replays.results.get(&failure.key) {
        Some(Replay::Passed) => None,
        Some(Replay::Unchecked) if is_alive => None,
        Some(Replay::Unchecked) => Some("its scenario checked nothing".into()),
        Some(Replay::Failed) => Some("its scenario still fails".into()),
        Some(Replay::Undecided(reason)) => Some(reason.clone()),
        None => Some("it was found after this run had started".into()),
    }
}

/// The run as it would be the first night of a history.
fn night_of(record: &Record, passed: bool) -> Option<Night> {
    let (run_info, summary) = (record.run_info.as_ref()?, &record.summary);
    let has_passed = |(_, row): &(_, &Row)| record.complete && row.failed == 0 && row.checks > 0;
    let scores = |row: &Row| row.coverage.against(&row.goal);
    let scores: Vec<_> = summary.rows.values().flat_map(scores).collect();
    let failure = |(signature, bucket): (&String, _)| {
        Some((signature.clone(), failure_of(signature, bucket, summary)?))
    };
    let passed_rows = summary.rows.iter().filter(has_passed);
    Some(Night {
        version: VERSION,
        id: run_info.id.clone(),
        started: run_info.started.clone(),
        seed: record.identity.seed,
        dotbench: record.identity.dotbench.clone(),
        passed,
        complete: record.complete,
        cases: summary.total(|row| row.cases),
        bytes: summary.total(|row| row.bytes),
        seconds: record.seconds,
        coverage: Share::of(&scores).percent(),
        commits: run_info.commits.clone(),
        manifests: run_info.manifests.clone(),
        passed_benches: passed_rows.map(|(key, _)| key.clone()).collect(),
        failures: summary.buckets.iter().filter_map(failure).collect(),
        passed_replays: BTreeSet::new(),
        fixed: BTreeSet::new(),
    })
}

fn failure_of(signature: &str, bucket: &Bucket, summary: &Summary) -> Option<Failure> {
    let saved = bucket.saved.as_ref()?;
    let keys = bucket.rows.iter();
    let mut rows = keys.filter_map(|key| summary.rows.get_key_value(key));
    let (bench, row) = rows.find(|(_, row)| row.part.family() == bucket.part.family())?;
    let manifest = saved.scenario.dut.as_deref().and_then(Path::file_name);
    let anywhere = Scenario {
        dut: manifest.map(PathBuf::from),
        ..saved.scenario.clone()
    };
    let is_from_file = Path::new(&saved.origin).extension().is_some();
    Some(Failure {
        key: hash_of([signature, &to_yaml(&anywhere)]),
        status: Status::New,
        design: row.design.clone(),
        bench: bench.clone(),
        count: bucket.count,
        message: bucket.finding.message.clone(),
        expecting_file: (bucket.finding.rule == Rule::Expectation && is_from_file)
            .then(|| saved.origin.clone()),
        scenario: to_yaml(&saved.scenario),
    })
}
