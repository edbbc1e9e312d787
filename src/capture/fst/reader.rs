//! Reads an FST dump through the converter's process.

use std::fs::File;
use std::path::PathBuf;
use std::process::Stdio;

use crate::base::error::{Error, IoContext, Result};
use crate::base::program::own_program;
use crate::base::units::Frequency;
use crate::capture::format::{Ending, Header, Reader};
use crate::capture::sampler::{Flow, Interrupt, Sampler};
use crate::capture::scanner::Scanner;
use crate::capture::source::{Pass, Source};
use crate::capture::vcd::changes::Vcd;

/// A header block of the right length, or a gzip wrapper.
pub fn is_fst(head: &[u8]) -> bool {
    head.starts_with(&[0, 0, 0, 0, 0, 0, 0, 1, 0x49]) || head.starts_with(&[254, 0, 0])
}

struct Dump {
    name: PathBuf,
    file: File,
}

struct Fst {
    dump: Dump,
    vcd: Vcd,
}

pub fn open(source: &mut Source, rate: Option<Frequency>) -> Result<(Header, Box<dyn Reader>)> {
    let dump = Dump {
        name: source.name.clone(),
        file: source.file()?,
    };
    let (mut header, vcd) = match dump.read(&[], |scanner| Ok(Vcd::open(scanner, rate)?)) {
        Ok(opened) => opened,
        Err(Interrupt::Error(error)) => return Err(*error),
        Err(Interrupt::Enough) => unreachable!("nobody listens to a header"),
    };
    header.format = "FST";
    Ok((header, Box::new(Fst { dump, vcd })))
}

impl Reader for Fst {
    fn play(&mut self, _: &Source, _: Pass, sampler: &mut Sampler<'_>) -> Flow<Ending> {
        let ids: Vec<usize> = sampler.taps.iter().map(|tap| tap.id).collect();
        self.dump
            .read(&ids, |scanner| self.vcd.scan(scanner, sampler))
    }
}

impl Dump {
    fn read<T>(&self, ids: &[usize], scan: impl FnOnce(&mut Scanner) -> Flow<T>) -> Flow<T> {
        let mut command = own_program()?;
        command
            .arg("fst-to-vcd")
            .args(ids.iter().map(usize::to_string))
            .stdin(self.file.try_clone().cannot("read", &self.name)?)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = command.spawn().cannot("start the reader of", &self.name)?;
        let output = child.stdout.take().expect("it is piped");
        let damaged = || {
            let cause = "this FST file is damaged, or was cut off: its names come last, so no \
                         part of it can be read";
            Error::file(&self.name, None, cause).into()
        };
        // The scanner closes the pipe, so the converter ends at its next write.
        let result = scan(&mut Scanner::new(&self.name, output));
        if matches!(result, Err(Interrupt::Enough)) {
            let _ = child.kill();
        }
        let whole = child.wait().is_ok_and(|status| status.success());
        match result {
            Ok(_) if !whole && !ids.is_empty() => Err(damaged()),
            // Its line would be one of the VCD in between.
            Err(Interrupt::Error(error)) => Err(match *error {
                Error::File { path, cause, .. } if whole || cause.contains("limit") => {
                    Error::file(&path, None, cause).into()
                }
                Error::File { .. } => damaged(),
                other => other.into(),
            }),
            other => other,
        }
    }
}
