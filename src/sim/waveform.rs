//! Keeps a waveform within a size limit, and still has it show the instant of a failure.

use std::fmt;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::power_up::PowerUp;
use super::simulator::{LoadedDesign, Simulation};
use crate::base::error::{Error, IoContext, Result};
use crate::base::units::Time;

/// Where a waveform begins, and how large it may grow.
#[derive(Clone, Copy)]
pub struct Limits {
    pub from: Time,
    pub max_bytes: u64,
}

impl Limits {
    /// A simulator writes in blocks, so it stops well short of 100 MB.
    pub const USUAL: Self = Self {
        from: Time::ZERO,
        max_bytes: 90_000_000,
    };
}

/// What a waveform covers of the time that it was asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub from: Time,
    /// `None` if it goes on to the end.
    pub to: Option<Time>,
    /// The run went on from here to a time-out, which the waveform does not.
    pub stall_left_out_from: Option<Time>,
}

impl Span {
    pub fn is_whole(self) -> bool {
        self == Self::default()
    }

    /// `None` if it goes on to the end.
    pub fn end(self) -> Option<Time> {
        self.to.or(self.stall_left_out_from)
    }
}

impl fmt::Display for Span {
    /// "to stay within its size limit, the waveform leaves out the time before 2.6 s"
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = (self.from > Time::ZERO).then(|| format!("its start, before {}", self.from));
        let end = self.to.map(|to| format!("its end, after {to}"));
        let parts: Vec<String> = start.into_iter().chain(end).collect();
        let too_large = (!parts.is_empty()).then(|| {
            let parts = parts.join(", and ");
            format!("to stay within its size limit, the waveform leaves out {parts}")
        });
        let stall = self
            .stall_left_out_from
            .map(|end| format!("the waveform shows how the stall began, and ends at {end}"));
        out.write_str(&Vec::from_iter(too_large.into_iter().chain(stall)).join("; "))
    }
}

/// Runs a case with a waveform, and returns its result and the time that the waveform covers.
///
/// `run` runs the case on a fresh simulation, and returns a result and the time
/// of the failure, if there is one. If the file is full before that time, the case is run again
/// with a waveform that starts later.
pub fn record<T>(
    path: &Path,
    design: &dyn LoadedDesign,
    power_up: PowerUp,
    limits: Limits,
    mut run: impl FnMut(&mut dyn Simulation) -> Result<(T, Option<Time>)>,
) -> Result<(T, Span)> {
    // Each further try puts a smaller share of the file before the failure, in case the design is
    // busier there. The last try starts at the failure itself.
    let mut tenths_before_failure = [8, 4, 1, 0].into_iter();
    let mut from = limits.from;
    let (result, span) = loop {
        let mut sim = design
            .start(power_up)
            .map_err(|stopped| Error::Tool(stopped.to_string()))?;
        sim.trace(path, from, limits.max_bytes)?;
        let (result, failure) = run(&mut *sim)?;
        let to = sim.trace_full_at();
        match (to, failure, tenths_before_failure.next()) {
            (Some(to), Some(failure), Some(tenths)) if to < failure => {
                from = failure - (to - from) / 10 * tenths;
            }
            _ => {
                let span = Span {
                    from: if from == limits.from {
                        Time::ZERO
                    } else {
                        from
                    },
                    to,
                    stall_left_out_from: None,
                };
                break (result, span);
            }
        }
    };
    if !span.is_whole() {
        append(path, format_args!("$comment {span} $end"))?;
    }
    Ok((result, span))
}

/// Adds a line to a waveform that is complete.
pub fn append(path: &Path, line: impl fmt::Display) -> Result<()> {
    let file = OpenOptions::new().append(true).open(path);
    file.and_then(|mut file| writeln!(file, "\n{line}"))
        .cannot("write", path)
}
