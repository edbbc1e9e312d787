//! Writes what the displays' pins did, as the scoreboard saw them, to a VCD.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use vcd::{TimescaleUnit, Value};

use crate::base::units::Time;
use crate::display::label::LabelledPin;
use crate::display::model::pins::{Pin, PinEvent};
use crate::env::scoreboard::history::PinHistory;

/// The scope of these signals.
const SCOPE: &str = "display";
/// The name of the LOAD that the steps drive.
pub const LOAD: &str = "display_load";

fn value_of(event: &PinEvent, pin: Pin) -> Value {
    event.pins.level(pin).map_or(Value::X, Value::from)
}

fn labelled(pin: Pin, port: String) -> LabelledPin {
    LabelledPin {
        pin,
        port,
        bit: 0,
        is_inverted: false,
    }
}

/// Writes those pins, with a LOAD for each history, from `from` to `to`. Returns their names.
pub fn write(
    path: &Path,
    pins: &[Pin],
    histories: &[PinHistory],
    [from, to]: [Time; 2],
) -> io::Result<Vec<LabelledPin>> {
    let mut file = vcd::Writer::new(BufWriter::new(File::create(path)?));
    file.timescale(1, TimescaleUnit::PS)?;
    file.add_module(SCOPE)?;
    let (mut names, mut changes) = (Vec::new(), Vec::new());
    for &pin in pins {
        let own = if pin == Pin::Load {
            histories
        } else {
            histories.get(..1).unwrap_or_default()
        };
        for (display, history) in own.iter().enumerate() {
            let number = (own.len() > 1).then(|| display.to_string());
            let name = format!("{}{}", pin.key(), number.unwrap_or_default());
            let code = file.add_wire(1, &name)?;
            names.push(labelled(pin, name));
            let events = history.changes_of(pin).take_while(|event| event.time <= to);
            changes.extend(events.map(|event| (event.time.max(from), code, value_of(event, pin))));
        }
    }
    file.upscope()?;
    file.enddefinitions()?;
    changes.sort_by_key(|&(time, ..)| time);
    for together in changes.chunk_by(|one, next| one.0 == next.0) {
        file.timestamp(together[0].0.as_ps())?;
        for &(_, code, value) in together {
            file.change_scalar(code, value)?;
        }
    }
    file.timestamp(to.max(from).as_ps())?;
    file.flush()?;
    Ok(names)
}

/// Adds the LOAD that the steps have driven to a simulator's VCD, which has no such signal.
pub fn add_load(path: &Path, history: &PinHistory) -> io::Result<LabelledPin> {
    /// No simulator has so many signals that it would use this code.
    const CODE: &str = "~~~~~";
    let lines = BufReader::new(File::open(path)?).lines();
    std::fs::remove_file(path)?;
    let mut file = BufWriter::new(File::create(path)?);
    let (mut changes, mut has_begun) = (history.changes_of(Pin::Load).peekable(), false);
    for line in lines {
        let line = line?;
        if line.contains("$enddefinitions") {
            writeln!(
                file,
                "$scope module {SCOPE} $end\n$var wire 1 {CODE} {LOAD} $end\n$upscope $end"
            )?;
        }
        let Some(now) = line
            .strip_prefix('#')
            .and_then(|ps| ps.parse().ok())
            .map(Time::ps)
        else {
            writeln!(file, "{line}")?;
            continue;
        };
        while let Some(event) = changes.next_if(|event| has_begun && event.time < now) {
            writeln!(
                file,
                "#{}\n{}{CODE}",
                event.time.as_ps(),
                value_of(event, Pin::Load)
            )?;
        }
        writeln!(file, "{line}")?;
        while let Some(event) = changes.next_if(|event| event.time <= now) {
            writeln!(file, "{}{CODE}", value_of(event, Pin::Load))?;
        }
        has_begun = true;
    }
    file.flush()?;
    Ok(labelled(Pin::Load, LOAD.into()))
}
