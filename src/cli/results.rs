//! How `regress`, `run` and `merge` give their results.

use std::path::{Path, PathBuf};

use super::answer::{Answer, Status, say};
use crate::base::error::{Error, Result};
use crate::regress::folder::Folder;
use crate::regress::record::Record;
use crate::report::findings::simulator_warning;
use crate::report::run::results::Results;

/// The program as the user calls it, for commands that they can paste.
fn program() -> PathBuf {
    std::env::args_os()
        .next()
        .map_or("dotbench".into(), PathBuf::from)
}

/// Writes the reports into the run's folder, and gives the answer.
pub fn publish(record: &Record, folder: &Folder) -> Result<Answer> {
    let results = Results {
        record,
        folder: Some(&folder.path),
        program: &program(),
    };
    folder.write(Folder::JSON, format!("{:#}\n", results.json()))?;
    folder.write(Folder::JUNIT, results.junit())?;
    folder.write(Folder::PAGE, results.page())?;
    answer(record, Some(&folder.path))
}

pub fn answer(record: &Record, folder: Option<&Path>) -> Result<Answer> {
    let status = match record.unchecked() {
        _ if !record.summary.buckets.is_empty() => Status::Failed,
        _ if !record.complete => Status::NotDone,
        Some(why) => {
            for warning in &record.simulator_warnings {
                say(simulator_warning(warning).trim_end());
            }
            return Err(Error::invalid(why));
        }
        None => Status::Passed,
    };
    let results = Results {
        record,
        folder,
        program: &program(),
    };
    Ok(Answer {
        status,
        text: results.text(),
        json: results.json(),
    })
}
