//! A run's results for programs.

use serde_json::{Value, json};

use super::code_coverage;
use super::results::Results;
use crate::base::yaml::document::VERSION;
use crate::env::coverage::points::{Score, Share};
use crate::regress::summary::{Bucket, Row};
use crate::report::findings;

/// The holes of one group that are named.
const HOLES: usize = 100;

fn share(share: Share) -> Value {
    json!({ "percent": share.percent(), "points": share.1, "holes": share.1 - share.0 })
}

fn bench((row, scores): &(&Row, Vec<Score>)) -> Value {
    let group = |score: &Score| {
        let mut group = share(Share::of([score]));
        group["name"] = score.group.name().into();
        group["missing"] = score.holes.iter().take(HOLES).cloned().collect();
        group
    };
    json!({
        "design": row.design,
        "family": row.part.family().name(),
        "cases": row.cases,
        "bytes": row.bytes,
        "failed": row.failed,
        "skipped": row.skipped,
        "start_up_ns": row.start_up.as_ns(),
        "duty": row.duty,
        "coverage": scores.iter().map(group).collect::<Vec<_>>(),
    })
}

impl Results<'_> {
    pub fn json(&self) -> Value {
        let (record, summary, rows) = (self.record, &self.record.summary, self.rows());
        let light = summary
            .readings
            .values()
            .map(|(target, readings)| json!({ "on": target, "readings": readings }));
        let simulators = || record.identity.simulator.split_terminator(", ");
        let mut json = json!({
            "version": VERSION,
            "verdict": if self.passed() { "pass" } else { "fail" },
            "complete": record.complete,
            "seed": record.identity.seed,
            "shard": record.shard(),
            "finished": record.finished,
            "cases": summary.total(|row| row.cases),
            "bytes": summary.total(|row| row.bytes),
            "digest": summary.digest(),
            "failures": self.buckets().into_iter()
                .map(|(signature, bucket)| self.failure(signature, bucket))
                .collect::<Vec<_>>(),
            "warnings": summary.warnings.values()
                .map(|(_, warning)| findings::json(warning))
                .collect::<Vec<_>>(),
            "simulator_warnings": record.simulator_warnings,
            "checks": self.checks(),
            "benches": rows.iter().map(bench).collect::<Vec<_>>(),
            "coverage": record.random
                .then(|| share(Share::of(rows.iter().flat_map(|(_, scores)| scores)))),
            "light": light.collect::<Vec<_>>(),
            "seconds": record.seconds,
            "out": self.folder.map(|folder| folder.to_string_lossy()),
            "run": record.run_info,
            "dotbench": record.identity.dotbench,
            "simulators": simulators().collect::<Vec<_>>(),
            "verilator": simulators().find(|name| name.starts_with("Verilator")).unwrap_or_default(),
            "rtl_hash": record.identity.rtl,
            "code_coverage": self.code_coverage.map(code_coverage::json),
        });
        self.add_history_to_json(&mut json);
        json
    }

    fn failure(&self, signature: &str, bucket: &Bucket) -> Value {
        let saved = bucket.saved.as_ref();
        let file = |extension| {
            saved.map(|saved| self.file(saved, extension).to_string_lossy().into_owned())
        };
        let rows = bucket
            .rows
            .iter()
            .filter_map(|key| self.record.summary.rows.get(key));
        json!({
            "signature": signature,
            "count": bucket.count,
            "families": rows.map(|row| row.part.family().name()).collect::<Vec<_>>(),
            "on": bucket.target,
            "parameters": bucket.parameters,
            "scenario": file("yaml"),
            "waveform": file("vcd"),
            "waveform_from_ns": saved.map(|saved| saved.waveform.from.as_ns()),
            "waveform_to_ns": saved.and_then(|saved| saved.waveform.end()).map(|to| to.as_ns()),
            "shrink_limit_reached": saved.is_some_and(|saved| saved.shrink_limit_reached),
            "rerun_differs": saved.and_then(|saved| saved.rerun_differs.as_ref()),
            "steps": saved.map(|saved| saved.scenario.steps.len()),
            "replay": saved.map(|saved| self.replay(saved)),
            "finding": findings::json(&bucket.finding),
            "output": bucket.output,
        })
    }
}
