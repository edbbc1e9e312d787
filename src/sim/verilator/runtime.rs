//! Verilator's runtime and the shim, compiled once. Each design's library links its own copy.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::toolchain::Toolchain;
use crate::base::error::{Error, IoContext, Result};
use crate::base::hash::hash_of;
use crate::base::program::run;
use crate::base::threads::side_by_side;
use crate::cache::store;
use crate::sim::recipe::Recipe;
use crate::sim::tool::{COMPILER, not_compiled};

/// dotbench's own part of the runtime, with the names that its files include each other by.
const OWN_FILES: [(&str, &str); 8] = [
    ("clock.h", include_str!("../cpp/clock.h")),
    ("design.h", include_str!("cpp/design.h")),
    ("hooks.cpp", include_str!("cpp/hooks.cpp")),
    ("hooks.h", include_str!("cpp/hooks.h")),
    ("model.h", include_str!("cpp/model.h")),
    ("shim.cpp", include_str!("cpp/shim.cpp")),
    ("waveform.h", include_str!("cpp/waveform.h")),
    ("word.h", include_str!("cpp/word.h")),
];
const OWN_OBJECTS: [&str; 2] = ["hooks", "shim"];
const FILES: [&str; 5] = [
    "verilated",
    "verilated_vcd_c",
    "verilated_threads",
    "verilated_timing",
    "verilated_dpi",
];
/// Hidden visibility keeps two designs' symbols apart, and keeps `-fPIC` from halving the speed.
/// Vector loads would wait for the model's stores of single bytes.
const FLAGS: &str = "-std=c++20 -O2 -w -fPIC -fvisibility=hidden -fvisibility-inlines-hidden \
    -pthread -fno-plt -fno-tree-vectorize -ffunction-sections -DVM_TRACE=1 -DVM_TRACE_VCD=1 \
    -DVM_COVERAGE=0 -DVM_SC=0";
/// On Linux an undefined symbol, such as a DPI import, is an error here and not a crash later.
const LINK_FLAGS: &str = if cfg!(target_os = "linux") {
    "-shared -Wl,--gc-sections,--no-undefined,-Bsymbolic"
} else {
    "-shared"
};

pub struct Runtime<'a>(pub &'a Toolchain);

impl Runtime<'_> {
    pub fn key(&self) -> String {
        let settings = [&self.0.identity(), FLAGS, LINK_FLAGS, &FILES.concat()].join("\n");
        hash_of(OWN_FILES.iter().map(|(_, text)| *text).chain([&*settings]))
    }

    /// The compiler, set up to compile against the runtime.
    pub fn design_compiler(&self, folder: &Path) -> Result<Command> {
        let mut command = self.compiler(folder);
        command.arg("-include").arg(self.common()?.join("hooks.h"));
        Ok(command)
    }

    /// The compiler, set up to link objects with the runtime into a shared library.
    pub fn linker(&self, folder: &Path, recipe: &Recipe) -> Result<Command> {
        let (runtime, mut command) = (self.common()?, self.compiler(folder));
        command.args(LINK_FLAGS.split(' '));
        for name in FILES.iter().chain(&OWN_OBJECTS) {
            command.arg(runtime.join(format!("{name}.o")));
        }
        if recipe.coverage {
            command.arg(self.optional("verilated_cov")?);
        }
        if recipe.internals {
            command.arg(self.optional("verilated_vpi")?);
        }
        Ok(command)
    }

    fn compiler(&self, folder: &Path) -> Command {
        let mut command = COMPILER.command(folder);
        command.args(FLAGS.split(' '));
        command.arg("-I").arg(&self.0.include);
        command.arg("-I").arg(self.0.include.join("vltstd"));
        command
    }

    fn source(&self, name: &str) -> PathBuf {
        self.0.include.join(format!("{name}.cpp"))
    }

    /// The objects that every design needs, and the precompiled header.
    fn common(&self) -> Result<PathBuf> {
        store::entry("runtimes", &self.key(), |product| {
            for (name, text) in OWN_FILES {
                std::fs::write(product.join(name), text).cannot("write in", product)?;
            }
            let precompile = ["-x", "c++-header", "hooks.h", "-o", "hooks.h.gch"];
            run(self.compiler(product).args(precompile)).map_err(failed)?;
            let mut sources = Vec::from(FILES.map(|name| self.source(name)));
            sources.extend(OWN_OBJECTS.map(|name| format!("{name}.cpp").into()));
            // The first file takes as long as all the others.
            let compile = |sources: &[PathBuf]| {
                let mut compiler = self.compiler(product);
                run(compiler.args(["-include", "hooks.h", "-c"]).args(sources))
            };
            let (first, rest) = side_by_side(|| compile(&sources[..1]), || compile(&sources[1..]));
            first.and(rest).map(drop).map_err(failed)
        })
    }

    /// An object that only some builds need.
    fn optional(&self, name: &str) -> Result<PathBuf> {
        let folder = store::entry("runtimes", &hash_of([&self.key(), name]), |product| {
            let mut compiler = self.design_compiler(product)?;
            compiler.args(["-O1", "-c"]).arg(self.source(name));
            run(&mut compiler).map(drop).map_err(failed)
        })?;
        Ok(folder.join(format!("{name}.o")))
    }
}

fn failed(messages: String) -> Error {
    not_compiled("Verilator's runtime", &messages)
}
