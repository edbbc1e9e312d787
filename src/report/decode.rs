//! The lines of `decode`.

use std::fmt::{self, Display};
use std::io::{self, Write};

use super::style::printable;
use crate::display::model::command::Command;
use crate::display::model::serial::Window;
use crate::display::table::Family;

/// What a window did, in a few words.
pub struct Meaning<'a>(pub Family, pub &'a Window);

impl Display for Meaning<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(family, window) = *self;
        match window.byte.zip(window.effect) {
            Some((byte, effect)) if Command::is_defined(family, byte) => effect.fmt(out),
            Some((_, effect)) => write!(out, "{effect} (undefined byte)"),
            None if window.cut => return out.write_str("cut by the capture"),
            None if window.touched_reset => return out.write_str("ignored, during a reset"),
            None => out.write_str("a byte with unknown bits"),
        }?;
        out.write_str(match window.bits {
            8 => "",
            0 => "; no bit came, so the last byte counts again",
            1..8 => "; bits of the last byte fill it up",
            _ => "; only the last eight bits count",
        })
    }
}

/// `load` names the display, where there are several.
pub fn text(
    out: &mut impl Write,
    family: Family,
    load: Option<&str>,
    window: &Window,
) -> io::Result<()> {
    // `write!` with padding would take longer than the decoding.
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let ns = window.start.as_ps().saturating_add(500) / 1000;
    let mut fraction = *b".000 us  ";
    fraction[1..4].copy_from_slice(&itoa::Buffer::new().format(1000 + ns % 1000).as_bytes()[1..]);
    padded(out, ns / 1000, 10)?;
    out.write_all(&fraction)?;
    load.map_or(Ok(()), |name| write!(out, "{}  ", printable(name)))?;
    padded(out, window.bits.into(), 3)?;
    let mut byte = *b" bits  --  ";
    if let Some(value) = window.byte {
        [byte[7], byte[8]] = [value >> 4, value & 15].map(|digit| HEX[usize::from(digit)]);
    }
    out.write_all(&byte)?;
    writeln!(out, "{}", Meaning(family, window))
}

fn padded(out: &mut impl Write, number: u64, width: usize) -> io::Result<()> {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    out.write_all(&[b' '; 10][..width.saturating_sub(digits.len())])?;
    out.write_all(digits.as_bytes())
}

#[derive(serde::Serialize)]
struct Line<'a> {
    time_ns: f64,
    end_ns: f64,
    load: &'a str,
    bits: u32,
    cut: bool,
    byte: Option<String>,
    meaning: String,
}

pub fn json(out: &mut impl Write, family: Family, load: &str, window: &Window) -> io::Result<()> {
    let line = Line {
        time_ns: window.start.as_ns(),
        end_ns: window.end.as_ns(),
        load,
        bits: window.bits,
        cut: window.cut,
        byte: window.byte.map(|byte| format!("{byte:02X}")),
        meaning: Meaning(family, window).to_string(),
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}
