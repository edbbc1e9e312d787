//! How `regress`, `run` and `merge` give their results.

use std::path::{Path, PathBuf};

use super::answer::{Answer, Status, say};
use crate::base::error::{Error, Result};
use crate::regress::code_coverage::CodeCoverage;
use crate::regress::folder::Folder;
use crate::regress::history::comparison::Comparison;
use crate::regress::history::store::History;
use crate::regress::record::Record;
use crate::regress::shard::Shard;
use crate::report;
use crate::report::findings::simulator_warning;
use crate::report::run::code_coverage::lcov;
use crate::report::run::results::Results;

/// What some runs have beside their record.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    pub code_coverage: Option<&'a CodeCoverage>,
    pub history: Option<&'a History>,
}

/// The program as the user calls it, for commands that they can paste.
fn program() -> PathBuf {
    std::env::args_os()
        .next()
        .map_or("dotbench".into(), PathBuf::from)
}

/// Opens the history, if one is named, and says which of its nights cannot be read.
pub fn open_history(path: Option<&Path>) -> Result<Option<History>> {
    let Some(path) = path else {
        return Ok(None);
    };
    let history = History::open(path)?;
    for error in &history.unreadable {
        say(&format!(
            "note: a night of the history is left out: {error}"
        ));
    }
    Ok(Some(history))
}

/// Writes the reports into the run's folder, adds a whole run to its history, and gives the answer.
pub fn publish(record: &Record, folder: &Folder, extras: Extras<'_>) -> Result<Answer> {
    let alone = Results {
        record,
        folder: Some(&folder.path),
        program: &program(),
        code_coverage: extras.code_coverage,
        history: None,
    };
    let comparison = (extras.history).and_then(|it| Comparison::new(record, alone.passed(), it));
    let results = Results {
        history: comparison.as_ref(),
        ..alone
    };
    folder.write(Folder::JSON, format!("{:#}\n", results.json()))?;
    folder.write(Folder::JUNIT, results.junit())?;
    folder.write(Folder::PAGE, results.page())?;
    if let Some(coverage) = extras.code_coverage {
        folder.write(Folder::LCOV, lcov(coverage))?;
    }
    match extras.history.zip(results.history) {
        Some((history, comparison)) if record.shard() == Shard::WHOLE => {
            history.add(&comparison.night, report::history::page)?;
        }
        Some(_) => say("note: a shard is no night; `merge --history` adds the whole run"),
        None => {}
    }
    answer_of(&results)
}

/// The answer of a run that leaves no files.
pub fn answer(record: &Record) -> Result<Answer> {
    answer_of(&Results {
        record,
        folder: None,
        program: &program(),
        code_coverage: None,
        history: None,
    })
}

fn answer_of(results: &Results<'_>) -> Result<Answer> {
    let record = results.record;
    let status = match record.unchecked() {
        _ if !record.summary.buckets.is_empty() => Status::Failed,
        _ if !record.complete => Status::NotDone,
        Some(why) => {
            for warning in &record.simulator_warnings {
                say(simulator_warning(warning).trim_end());
            }
            return Err(Error::invalid(why));
        }
        None if record.lacks_proof() => Status::NotDone,
        None => Status::of(results.passed()),
    };
    Ok(Answer {
        status,
        text: results.text(),
        json: results.json(),
    })
}
