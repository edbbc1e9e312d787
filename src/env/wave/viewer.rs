//! The files that open a failure's waveform in GTKWave and in Surfer: with the design's ports on
//! show, and the cursor at the finding.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::Path;

use vcd::{ScopeItem, Var};

use super::pins::LOAD;
use crate::base::units::Time;
use crate::dut::target::Target;

pub const GTKWAVE: &str = "gtkw";
pub const SURFER: &str = "sucl";

const MAX_SIGNALS: usize = 40;
/// So much is on show before the finding, and a quarter of that after it.
const LEAD: Time = Time::us(8);
/// About how wide GTKWave draws the waves, in a window of the size that the file asks for.
const PIXELS: f64 = 900.0;

/// Each signal with its scope, the outermost first.
fn signals(items: &[ScopeItem]) -> Vec<(String, &Var)> {
    let (mut found, mut scopes) = (Vec::new(), vec![(String::new(), items)]);
    while !scopes.is_empty() {
        for (path, items) in std::mem::take(&mut scopes) {
            for item in items {
                match item {
                    ScopeItem::Var(var) => found.push((path.clone(), var)),
                    ScopeItem::Scope(it) => {
                        scopes.push((format!("{path}{}.", it.identifier), &it.items))
                    }
                    _ => {}
                }
            }
        }
    }
    found
}

/// Writes both files beside `vcd`.
pub fn write(vcd: &Path, target: &Target, finding: Time) -> io::Result<()> {
    let header = vcd::Parser::new(BufReader::new(File::open(vcd)?)).parse_header()?;
    let all = signals(&header.items);
    let wiring = &target.wiring;
    let named = wiring.pads().map(|(_, pad)| pad.wire.port.as_str());
    let others = wiring
        .step_ports
        .top
        .ports
        .iter()
        .map(|port| port.name.as_str());
    let mut shown = Vec::new();
    for name in [LOAD].into_iter().chain(named).chain(others) {
        let signal = all
            .iter()
            .find(|(_, var)| var.reference.eq_ignore_ascii_case(name));
        shown.extend(signal.filter(|it| shown.len() < MAX_SIGNALS && !shown.contains(it)));
    }

    let [from, cursor, to] = [finding - LEAD, finding, finding + LEAD / 4].map(Time::as_ps);
    // GTKWave draws 200 pixels for 2 to the power of minus `zoom` of its time units.
    let zoom = -((to - from) as f64 * 200.0 / PIXELS).log2();
    let name = |extension| {
        vcd.with_extension(extension)
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string()
    };
    // It finds the waveform by its place against the save file, wherever the two have been moved.
    let mut gtkwave = format!(
        "[dumpfile] \"/{}\"\n[savefile] \"/{}\"\n[timestart] {from}\n[size] 1400 700\n*{zoom:.3} {cursor}\n\
         [sst_width] 200\n[signals_width] 240\n",
        name("vcd"),
        name(GTKWAVE)
    );
    let mut surfer = String::new();
    for (scope, var) in shown {
        let bits = var.index.map(|bits| bits.to_string()).unwrap_or_default();
        let format = if var.size == 1 { "@28" } else { "@22" };
        gtkwave += &format!("{format}\n{scope}{}{bits}\n", var.reference);
        surfer += &format!("variable_add {scope}{}\n", var.reference);
    }
    surfer += &format!("cursor_set {cursor}\nzoom_to {from} {to}\n");
    fs::write(vcd.with_extension(GTKWAVE), gtkwave)?;
    fs::write(vcd.with_extension(SURFER), surfer)
}

/// Copies a waveform and those files. Both paths are without their extensions.
pub fn copy_with_waveform(from: &Path, to: &Path) -> io::Result<()> {
    let name = |stem: &Path| format!("/{}.", stem.file_name().unwrap_or_default().display());
    fs::copy(from.with_extension("vcd"), to.with_extension("vcd"))?;
    for extension in [GTKWAVE, SURFER] {
        if let Ok(text) = fs::read_to_string(from.with_extension(extension)) {
            fs::write(
                to.with_extension(extension),
                text.replace(&name(from), &name(to)),
            )?;
        }
    }
    Ok(())
}
