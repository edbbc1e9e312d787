//! The two C++ files that a design's build compiles, side by side.

use std::fs;
use std::path::Path;

use super::inspect::TopPort;
use super::wrapper;
use crate::base::error::{IoContext, Result};

/// The files that are compiled with each design, with the names that they include each other by.
pub const MODEL: [(&str, &str); 5] = [
    ("clock.h", include_str!("../cpp/clock.h")),
    ("design.h", include_str!("cpp/design.h")),
    ("internals.h", include_str!("cpp/internals.h")),
    ("model.cpp", include_str!("cpp/model.cpp")),
    ("model.h", include_str!("cpp/model.h")),
];

/// Each file's text. Both include their share of Verilator's output.
pub struct Units {
    /// What runs at each evaluation, with `model.cpp`, so that they are optimised together.
    pub hot: String,
    /// What runs only once, or for a waveform. Optimising it would take longer than running it.
    pub cold: String,
}

/// For a folder that Verilator has written to. `model.cpp` describes the macros.
pub fn units(work: &Path, top: &str, ports: &[TopPort]) -> Result<Units> {
    let entries = fs::read_dir(work).cannot("list", work)?;
    let mut files: Vec<String> = entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .collect();
    files.retain(|name| name.starts_with("Vtop") && name.ends_with(".cpp"));
    files.sort();
    let (cold, hot): (Vec<String>, _) = files.into_iter().partition(|name| is_cold(name));
    let [cold, hot] = [cold, hot].map(|names| includes(&names));

    let [mut inputs, mut outputs, mut floating] = [const { String::new() }; 3];
    for (number, top_port) in ports.iter().enumerate().filter(|(_, it)| it.port.width > 0) {
        let port = &top_port.port;
        let entry =
            |signal: String| format!(" X({}, {signal}, {})", quoted(&port.name), port.width);
        if port.is_input() {
            inputs += &entry(wrapper::value_port(number));
        } else {
            outputs += &entry(wrapper::value_port(number));
        }
        if top_port.can_float {
            floating += &entry(wrapper::floating_port(number));
        }
    }
    let scope = quoted(&format!("{}.{top}", wrapper::MODULE));
    let hot = format!(
        "{hot}\
         #define DOTBENCH_INPUTS(X){inputs}\n\
         #define DOTBENCH_OUTPUTS(X){outputs}\n\
         #define DOTBENCH_FLOATING(X){floating}\n\
         #define DOTBENCH_SCOPE {scope}\n\
         #include \"model.cpp\"\n"
    );
    Ok(Units { hot, cold })
}

/// Verilator's manual lists these names among its output files.
fn is_cold(file: &str) -> bool {
    file.ends_with("__Slow.cpp") || file.starts_with("Vtop__Trace")
}

fn includes(files: &[String]) -> String {
    let line = |name| format!("#include \"{name}\"\n");
    files.iter().map(line).collect()
}

/// Octal escapes keep any escaped Verilog name from being read as C++.
fn quoted(name: &str) -> String {
    let escapes: String = name.bytes().map(|byte| format!("\\{byte:03o}")).collect();
    format!("\"{escapes}\"")
}
