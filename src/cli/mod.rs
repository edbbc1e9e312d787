//! The command line. It is the only part that prints, and no part of the library's API.

mod answer;
mod cache;
mod capture;
mod code_coverage;
mod completions;
mod dump_stimulus;
mod export;
mod init;
mod man;
mod merge;
mod pictures;
mod polarity;
mod program;
mod progress;
mod prove;
mod regress;
mod results;
mod run;
mod run_options;
mod show;
mod simulate;
mod wave;

pub use program::main;
