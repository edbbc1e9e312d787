//! The other process: from an FST file on standard input to a VCD.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::os::fd::AsFd;

use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
};
use rustix::process::{Resource, Rlimit, setrlimit};

use super::blackouts::{self, Switch};
use crate::base::error::{Error, Result};

const MAX_MEMORY: u64 = 4 << 30;

/// Writes the definitions, and the changes of these signals.
pub fn convert(ids: &[usize]) -> Result<()> {
    let run = || -> Result<(), Box<dyn std::error::Error>> {
        let mut file = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        file.rewind()?;
        // Far more time than any sound file needs.
        let seconds = 3 + file.metadata()?.len() / 10_000;
        for (resource, most) in [
            (Resource::As, MAX_MEMORY),
            (Resource::Cpu, seconds),
            (Resource::Core, 0),
        ] {
            let (current, maximum) = (Some(most), Some(most));
            // It fails only where the limit is lower already.
            let _ = setrlimit(resource, Rlimit { current, maximum });
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let switches = blackouts::read(&mut BufReader::new(&file))?;
        file.rewind()?;
        let fst = FstReader::open(BufReader::new(file))?;
        write_vcd(fst, ids, &switches, &mut out)?;
        Ok(out.flush()?)
    };
    run().map_err(|error| Error::invalid(error.to_string()))
}

fn write_vcd(
    mut fst: FstReader<BufReader<impl Read + Seek>>,
    ids: &[usize],
    mut switches: &[Switch],
    out: &mut impl Write,
) -> Result<(), Box<dyn std::error::Error>> {
    let header = fst.get_header();
    let mut written = writeln!(out, "$timescale 1e{} s $end", header.timescale_exponent);
    // The VCD reader numbers the signals in this same order.
    let (mut handles, mut seen) = (Vec::new(), HashSet::new());
    fst.read_hierarchy(|entry| {
        let line = match entry {
            FstHierarchyEntry::Scope { name, .. } => format!("$scope module {name} $end"),
            FstHierarchyEntry::UpScope => "$upscope $end".into(),
            FstHierarchyEntry::Var {
                tpe,
                name,
                length,
                handle,
                ..
            } if !tpe.is_real() && !matches!(tpe, FstVarType::Event | FstVarType::Parameter) => {
                handles.extend(Some(handle.get_index()).filter(|&index| seen.insert(index)));
                format!("$var wire {length} {} {name} $end", handle.get_index())
            }
            _ => return,
        };
        if written.is_ok() {
            written = writeln!(out, "{line}");
        }
    })?;
    written.and_then(|()| writeln!(out, "$enddefinitions $end"))?;
    if ids.is_empty() {
        return Ok(());
    }
    let indices = ids.iter().filter_map(|&id| handles.get(id).copied());
    let filter = FstFilter::filter_signals(indices.map(FstSignalHandle::from_index).collect());
    let change = |time, handle: FstSignalHandle, value: FstSignalValue<'_>| match value {
        FstSignalValue::String(bits) => {
            write_switches(&mut switches, time, out)?;
            let code = handle.get_index();
            writeln!(out, "#{time} b{} {code}", bits.escape_ascii())
        }
        FstSignalValue::Real(_) => Ok(()),
    };
    fst.read_signals(&filter, change)
        .map_err(|error| error.to_string())?;
    write_switches(&mut switches, header.end_time, out)?;
    Ok(writeln!(out, "#{}", header.end_time)?)
}

/// Takes those up to `until` off the front.
fn write_switches(switches: &mut &[Switch], until: u64, out: &mut impl Write) -> io::Result<()> {
    while let [Switch { time, on }, later @ ..] = *switches
        && *time <= until
    {
        let keyword = if *on { "$dumpon" } else { "$dumpoff" };
        writeln!(out, "#{time} {keyword} $end")?;
        *switches = later;
    }
    Ok(())
}
