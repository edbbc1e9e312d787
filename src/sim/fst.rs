//! Turns a simulator's VCD into FST, which is a small fraction of its size.

use std::collections::HashMap;
use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use fst_writer::{FstFileType, FstInfo, FstScopeType, FstSignalType, FstVarDirection, FstVarType};
use vcd::{Command, Value, VarType};

use super::watchdog::beat;

/// The writer keeps this much in memory before it writes a block.
const BLOCK_BYTES: usize = 32 << 20;

fn letter(value: Value) -> u8 {
    match value {
        Value::V0 => b'0',
        Value::V1 => b'1',
        Value::X => b'x',
        Value::Z => b'z',
    }
}

/// The VCD's times must be in picoseconds.
pub fn convert(vcd: &Path, fst: &Path) -> Result<(), Box<dyn Error>> {
    let info = FstInfo {
        start_time: 0,
        timescale_exponent: -12,
        version: "dotbench".into(),
        date: String::new(),
        file_type: FstFileType::Verilog,
    };
    let mut commands = vcd::Parser::new(BufReader::new(File::open(vcd)?));
    let (mut header, mut ids) = (fst_writer::open_fst(fst, &info)?, HashMap::new());
    for command in &mut commands {
        match command? {
            Command::ScopeDef(_, name) => header.scope(name, "", FstScopeType::Module)?,
            Command::Upscope => header.up_scope()?,
            Command::VarDef(kind, width, code, name, bits) => {
                let (signal, kind) = match kind {
                    VarType::Real => (FstSignalType::real(), FstVarType::Real),
                    _ => (FstSignalType::bit_vec(width), FstVarType::Wire),
                };
                let name = bits.map_or(name.clone(), |bits| format!("{name} {bits}"));
                let alias = ids.get(&code).copied();
                ids.insert(
                    code,
                    header.var(name, signal, kind, FstVarDirection::Implicit, alias)?,
                );
            }
            Command::Enddefinitions => break,
            _ => {}
        }
    }
    let (mut body, mut now) = (header.finish()?, 0);
    for command in commands {
        let (code, value) = match command? {
            Command::Timestamp(time) if time > now => {
                if body.size() > BLOCK_BYTES {
                    body.flush()?;
                }
                body.time_change(time)?;
                now = time;
                beat();
                continue;
            }
            Command::ChangeScalar(code, value) => (code, vec![letter(value)]),
            Command::ChangeVector(code, bits) => (code, bits.iter().map(letter).collect()),
            Command::ChangeReal(code, value) => (code, value.to_le_bytes().into()),
            _ => continue,
        };
        body.signal_change(*ids.get(&code).ok_or("a signal is not declared")?, &value)?;
    }
    body.finish()?;
    Ok(())
}
