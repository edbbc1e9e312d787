//! The JSON of `regress`, `run` and `merge`.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde_json::Value;

use super::checks::Check;
use super::code_coverage::CodeCoverageJson;
use super::host::HostPictureJson;
use super::proofs::ProofJson;
use super::results::Results;
use crate::base::units::Time;
use crate::env::coverage::points::{Score, Share};
use crate::env::scoreboard::light::LightReading;
use crate::regress::history::comparison::{Comparison, Standing};
use crate::regress::history::night::Status;
use crate::regress::run_info::RunInfo;
use crate::regress::shard::{Finished, Shard};
use crate::regress::summary::{Bucket, Row};
use crate::report::json::{self, FindingJson};
use crate::sim::warning::SimulatorWarning;

/// The holes of one group that are named.
const HOLES: usize = 100;

#[derive(Serialize)]
struct Run<'a> {
    verdict: &'a str,
    complete: bool,
    seed: u64,
    shard: Shard,
    finished: &'a [Finished],
    cases: u64,
    bytes: u64,
    digest: String,
    failures: Vec<Failure<'a>>,
    warnings: Vec<FindingJson<'a>>,
    simulator_warnings: &'a [SimulatorWarning],
    checks: Vec<Check<'a>>,
    benches: Vec<Bench<'a>>,
    coverage: Option<Coverage>,
    code_coverage: Option<CodeCoverageJson<'a>>,
    light: Vec<Light<'a>>,
    proofs: Vec<ProofJson<'a>>,
    pictures: Vec<HostPictureJson<'a>>,
    seconds: f64,
    out: Option<String>,
    run: Option<&'a RunInfo>,
    dotbench: &'a str,
    simulators: &'a [String],
    verilator: &'a str,
    rtl_hash: &'a str,
    #[serde(flatten)]
    news: Option<News<'a>>,
}

#[derive(Serialize)]
struct Failure<'a> {
    signature: &'a str,
    count: u64,
    families: Vec<&'a str>,
    on: &'a str,
    parameters: &'a BTreeMap<String, String>,
    finding: FindingJson<'a>,
    output: &'a str,
    scenario: Option<String>,
    steps: Option<usize>,
    replay: Option<String>,
    waveform: Option<String>,
    waveform_from_ns: Option<f64>,
    waveform_to_ns: Option<f64>,
    shrink_limit_reached: bool,
    rerun_differs: Option<&'a str>,
    #[serde(flatten)]
    past: Option<Past<'a>>,
}

#[derive(Serialize)]
struct Bench<'a> {
    design: &'a str,
    family: &'a str,
    cases: u64,
    bytes: u64,
    failed: u64,
    skipped: u64,
    start_up_ns: f64,
    duty: Option<f64>,
    covered_ns: Option<f64>,
    lit: Option<&'a [bool]>,
    coverage: Vec<Group<'a>>,
}

#[derive(Serialize)]
struct Group<'a> {
    name: &'a str,
    missing: &'a [String],
    #[serde(flatten)]
    coverage: Coverage,
}

#[derive(Serialize)]
struct Coverage {
    percent: f64,
    points: usize,
    holes: usize,
}

#[derive(Serialize)]
struct Light<'a> {
    on: &'a str,
    readings: &'a [LightReading],
}

/// What a history adds to the run.
#[derive(Serialize)]
struct News<'a> {
    fixed: &'a BTreeSet<String>,
    still_open: Vec<StillOpen<'a>>,
    history: String,
}

#[derive(Serialize)]
struct StillOpen<'a> {
    signature: &'a str,
    reason: &'a str,
}

/// What a history adds to a failure.
#[derive(Serialize)]
struct Past<'a> {
    status: Status,
    since: Option<&'a String>,
    last_pass: Option<LastPass<'a>>,
    bisect: Option<String>,
}

#[derive(Serialize)]
struct LastPass<'a> {
    started: &'a str,
    seed: u64,
    commit: Option<&'a String>,
    modified: Option<bool>,
}

fn coverage<'a>(scores: impl IntoIterator<Item = &'a Score>) -> Coverage {
    let share @ Share(reached, points) = Share::of(scores);
    Coverage {
        percent: share.percent(),
        points,
        holes: points - reached,
    }
}

fn bench<'a>((row, scores): &'a (&Row, Vec<Score>)) -> Bench<'a> {
    let group = |score: &'a Score| Group {
        name: score.group.name(),
        missing: score.holes.get(..HOLES).unwrap_or(&score.holes),
        coverage: coverage([score]),
    };
    Bench {
        design: &row.design,
        family: row.part.family().name(),
        cases: row.cases,
        bytes: row.bytes,
        failed: row.failed,
        skipped: row.skipped,
        start_up_ns: row.start_up.as_ns(),
        duty: row.duty,
        covered_ns: row.host.as_ref().map(|host| host.covered.as_ns()),
        lit: row.host.as_ref().map(|host| &host.has_light[..]),
        coverage: scores.iter().map(group).collect(),
    }
}

fn news<'a>(history: &'a Comparison<'_>) -> News<'a> {
    let open = history.undecided.iter();
    News {
        fixed: &history.night.fixed,
        still_open: Vec::from_iter(open.map(|(signature, reason)| StillOpen { signature, reason })),
        history: history.page.display().to_string(),
    }
}

fn last_pass<'a>(standing: &Standing<'a>) -> Option<LastPass<'a>> {
    standing.last_pass.map(|night| LastPass {
        started: &night.started,
        seed: night.seed,
        commit: standing.last_passing_commit.map(|commit| &commit.hash),
        modified: standing.last_passing_commit.map(|commit| commit.modified),
    })
}

impl Results<'_> {
    pub fn json(&self) -> Value {
        let (record, summary, rows) = (self.record, &self.record.summary, self.rows());
        let (identity, failures) = (&record.identity, self.buckets().into_iter());
        let (warnings, light) = (summary.warnings.values(), summary.readings.values());
        let mut simulators = identity.simulators.iter();
        let verilator = simulators.find(|name| name.starts_with("Verilator"));
        let is_undecided = record.lacks_proof() && summary.buckets.is_empty();
        json::versioned(Run {
            verdict: if is_undecided {
                "undecided"
            } else {
                json::verdict(self.passed())
            },
            complete: record.complete,
            seed: identity.seed,
            shard: record.shard(),
            finished: &record.finished,
            cases: summary.total(|row| row.cases),
            bytes: summary.total(|row| row.bytes),
            digest: summary.digest(),
            failures: Vec::from_iter(failures.map(|(name, bucket)| self.failure(name, bucket))),
            warnings: Vec::from_iter(warnings.map(|(_, warning)| json::finding(warning))),
            simulator_warnings: &record.simulator_warnings,
            checks: self.checks(),
            benches: rows.iter().map(bench).collect(),
            coverage: (record.random).then(|| coverage(rows.iter().flat_map(|(_, scores)| scores))),
            code_coverage: self.code_coverage.map(CodeCoverageJson::of),
            light: light.map(|(on, readings)| Light { on, readings }).collect(),
            proofs: self.proofs_json(),
            pictures: self.pictures_json(),
            seconds: record.seconds,
            out: self.folder.map(|folder| folder.display().to_string()),
            run: record.run_info.as_ref(),
            dotbench: &identity.dotbench,
            simulators: &identity.simulators,
            verilator: verilator.map_or("", String::as_str),
            rtl_hash: &identity.rtl,
            news: self.history.map(news),
        })
    }

    fn failure<'a>(&'a self, signature: &'a str, bucket: &'a Bucket) -> Failure<'a> {
        let (saved, standing) = (bucket.saved.as_ref(), self.standing(signature));
        let file = |extension| saved.map(|it| self.file(it, extension).display().to_string());
        let all_rows = &self.record.summary.rows;
        let rows = bucket.rows.iter().filter_map(|key| all_rows.get(key));
        Failure {
            signature,
            count: bucket.count,
            families: rows.map(|row| row.part.family().name()).collect(),
            on: &bucket.target,
            parameters: &bucket.parameters,
            finding: json::finding(&bucket.finding),
            output: &bucket.output,
            scenario: file("yaml"),
            steps: saved.map(|saved| saved.scenario.steps.len()),
            replay: saved.map(|saved| self.replay(saved)),
            waveform: file("vcd"),
            waveform_from_ns: saved.map(|saved| saved.waveform.from.as_ns()),
            waveform_to_ns: saved.and_then(|it| it.waveform.end()).map(Time::as_ns),
            shrink_limit_reached: saved.is_some_and(|saved| saved.shrink_limit_reached),
            rerun_differs: saved.and_then(|saved| saved.rerun_differs.as_deref()),
            past: self.history.map(|_| Past {
                status: standing.map_or(Status::New, Standing::status),
                since: standing.and_then(|it| Some(&it.since?.started)),
                last_pass: standing.and_then(last_pass),
                bisect: self.bisect(signature, bucket),
            }),
        }
    }
}
