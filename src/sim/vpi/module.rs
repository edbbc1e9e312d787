//! Compiles the VPI module, once for each simulator.

use std::fs;
use std::path::Path;

use crate::base::error::{IoContext, Result};
use crate::base::hash::hash_of;
use crate::base::program::run;
use crate::cache::store;
use crate::sim::tool::{COMPILER, not_compiled, write};

pub const FILE: &str = "dotbench.vpi";

const SOURCES: [(&str, &str); 8] = [
    ("bench.h", include_str!("cpp/bench.h")),
    ("channel.h", include_str!("cpp/channel.h")),
    ("clock.h", include_str!("../cpp/clock.h")),
    ("hierarchy.h", include_str!("cpp/hierarchy.h")),
    ("module.cpp", include_str!("cpp/module.cpp")),
    ("signal.h", include_str!("cpp/signal.h")),
    ("simulator.h", include_str!("cpp/simulator.h")),
    ("waveform.h", include_str!("cpp/waveform.h")),
];
const FLAGS: &str = "-std=c++20 -O2 -w -fPIC -shared -pthread";

pub struct Module {
    /// The simulator's own flags for the compiler and the linker.
    flags: Vec<String>,
    /// A hash of the module's code, and of the tools that it is for.
    pub key: String,
}

impl Module {
    pub fn new(simulator_version: &str, flags: &str) -> Result<Self> {
        let tools = [simulator_version, &COMPILER.version()?, flags, FLAGS];
        Ok(Self {
            flags: flags.split_whitespace().map(String::from).collect(),
            key: hash_of(SOURCES.iter().map(|(_, text)| *text).chain(tools)),
        })
    }

    /// Puts the compiled module in a folder.
    pub fn copy_to(&self, folder: &Path) -> Result<()> {
        let compiled = store::entry("runtimes", &self.key, |product| {
            for (name, text) in SOURCES {
                write(product.join(name), text)?;
            }
            let mut command = COMPILER.command(product);
            command.args(FLAGS.split(' '));
            command.args(["module.cpp", "-o", FILE]).args(&self.flags);
            run(&mut command)
                .map(drop)
                .map_err(|text| not_compiled("the VPI module", &text))
        })?;
        fs::copy(compiled.join(FILE), folder.join(FILE)).cannot("write in", folder)?;
        Ok(())
    }
}
