//! Joins the shards of one run.

use std::path::{Path, PathBuf};

use super::failures::{FAILURES, reserve_stem, write_scenario};
use super::folder::Folder;
use super::record::Record;
use crate::base::error::{Error, IoContext, Result};
use crate::env::wave::viewer;

/// Joins the results in these folders, which must be all the shards of one run, each complete.
pub fn merge(folders: &[PathBuf], out: &Path) -> Result<(Folder, Record)> {
    let real = |path: &Path| path.canonicalize().ok();
    let is_out = |path: &&PathBuf| real(out).is_some_and(|out| real(path) == Some(out));
    if let Some(path) = folders.iter().find(is_out) {
        let cause = "this is a shard and also --out; merge into another folder";
        return Err(Error::file(path, None, cause));
    }
    let shards = Folder::guard(Some(out), || load_set(folders))?;
    let folder = Folder::create(Some(out))?;
    let record = join(shards, &folder)?;
    Ok((folder, record))
}

fn load_set(folders: &[PathBuf]) -> Result<Vec<(PathBuf, Record)>> {
    let mut shards = Vec::new();
    for path in folders {
        let wrong = |cause: String| Error::file(path, None, cause);
        let record = Record::load_to_go_on(path)?
            .ok_or_else(|| wrong("there is no result here: no run.json".into()))?;
        if !record.complete {
            return Err(wrong(format!(
                "shard {} is unfinished; go on with it by --resume",
                record.shard()
            )));
        }
        shards.push((path.clone(), record));
    }
    check_set(&shards).map(|()| shards)
}

fn check_set(shards: &[(PathBuf, Record)]) -> Result<()> {
    let (first_path, first) = &shards[0];
    let count = first.finished.first().map_or(1, |it| it.shard.count);
    let mut found: Vec<Option<&Path>> = vec![None; count as usize];
    for (path, record) in shards {
        let wrong = |cause: String| Err(Error::file(path, None, cause));
        let other_count = record.finished.iter().any(|it| it.shard.count != count);
        let difference = first
            .identity
            .difference(&record.identity)
            .or(other_count.then(|| "the number of shards".into()));
        if let Some(what) = difference {
            return wrong(format!(
                "this shard is foreign: it and {} differ in {what}",
                first_path.display()
            ));
        }
        for shard in record.finished.iter().map(|finished| finished.shard) {
            if let Some(twin) = found[shard.index as usize - 1].replace(path) {
                return wrong(format!(
                    "shard {shard} is doubled: {} has it too",
                    twin.display()
                ));
            }
        }
    }
    let missing: Vec<String> = (1..)
        .zip(found)
        .filter(|(_, path)| path.is_none())
        .map(|(at, _)| format!("{at}/{count}"))
        .collect();
    match missing.len() {
        0 => Ok(()),
        all => Err(Error::invalid(format!(
            "{all} of {count} shards missing: {}",
            missing[..all.min(20)].join(", ")
        ))),
    }
}

/// Adds the shards up, copies each bucket's smallest case into `folder`, and saves
/// the record there. It is complete if every shard is there, and complete.
pub fn join(mut shards: Vec<(PathBuf, Record)>, folder: &Folder) -> Result<Record> {
    // The first shard gives the run its name in a history, in whatever order they were named.
    shards.sort_by_key(|(_, record)| record.finished.first().map(|finished| finished.shard));
    let mut whole = Record::empty(0);
    whole.complete = true;
    for (path, mut record) in shards {
        let buckets = record.summary.buckets.values_mut();
        for saved in buckets.filter_map(|bucket| bucket.saved.as_mut()) {
            saved.stem = path.join(&saved.stem);
        }
        (whole.identity, whole.random) = (record.identity, record.random);
        whole.simulator_warnings = record.simulator_warnings;
        whole.run_info = whole.run_info.or(record.run_info);
        whole.replays = whole.replays.or(record.replays);
        whole.finished.extend(record.finished);
        whole.complete &= record.complete;
        whole.seconds = whole.seconds.max(record.seconds);
        whole.proofs.extend(record.proofs);
        whole.summary.add(record.summary);
    }
    whole.finished.sort_by_key(|finished| finished.shard);
    let count = whole.finished.first().map(|it| it.shard.count as usize);
    whole.complete &= count == Some(whole.finished.len());

    for (signature, bucket) in &mut whole.summary.buckets {
        let Some(saved) = &mut bucket.saved else {
            continue;
        };
        // A Slurm run replays its history in `folder` itself, so those cases are there already.
        if let Ok(own) = saved.stem.strip_prefix(&folder.path)
            && own.starts_with(FAILURES)
        {
            saved.stem = own.to_owned();
            continue;
        }
        let from = std::mem::replace(&mut saved.stem, reserve_stem(&folder.path, signature)?);
        let waveform = from.with_extension("vcd");
        // A case that crashed or hung may have no waveform.
        if waveform.exists() {
            viewer::copy_with_waveform(&from, &folder.path.join(&saved.stem))
                .cannot("copy", &waveform)?;
        }
        write_scenario(bucket, &folder.path)?;
    }
    whole.save(folder)?;
    Ok(whole)
}
