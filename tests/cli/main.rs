//! The program, run as users run it.

mod boards;
#[allow(dead_code, reason = "each test program uses a part of it")]
#[path = "../support/browser.rs"]
mod browser;
mod buses;
mod cache;
mod checkers;
mod code_coverage;
mod coverage;
mod errors;
mod exact;
mod export;
mod faults;
mod formats;
mod four_states;
mod front_ends;
mod history;
mod hosts;
mod init;
mod manifests;
mod netlist;
mod network_files;
mod nightly;
mod oled;
mod polarity;
mod primitives;
mod readme;
mod regress;
mod reports;
mod shell;
mod show;
mod siblings;
mod simulator_warnings;
mod simulators;
mod slurm;
mod steps;
mod support;
mod sweeps;
mod traps;
mod tutorial;
mod unchecked;
mod unruly;
mod verdicts;
mod verilog;
mod vhdl;
mod waves;
