//! `dotbench init`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::answer::{Answer, say};
use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::base::units::Frequency;
use crate::display::part::Part;
use crate::init::design::Design;
use crate::init::{manifest, trial};
use crate::report::json::versioned;

/// Write a manifest for your design, from its sources
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench init my_spi.v --part SCD55100A --clock 50MHz\n  \
    dotbench init rtl/*.vhd --part SCDV5540 --top front_end --out verif/dut.yaml")]
pub struct Init {
    /// Verilog or VHDL files, or `.f` lists of them
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The display's part number or family
    #[arg(long)]
    part: Part,
    /// The top module or entity [default: the one that no other uses]
    #[arg(long, value_name = "MODULE")]
    top: Option<String>,
    /// The frequency of the design's clock, such as `50 MHz`
    #[arg(long, value_name = "F")]
    clock: Option<Frequency>,
    /// The manifest to write
    #[arg(long, value_name = "FILE", default_value = "dut.yaml")]
    out: PathBuf,
    /// Replace that file if it exists
    #[arg(long)]
    force: bool,
}

#[derive(Serialize)]
struct Written<'a> {
    manifest: String,
    marked: Vec<Mark<'a>>,
}

#[derive(Serialize)]
struct Mark<'a> {
    line: usize,
    key: &'a str,
}

impl Init {
    pub(super) fn execute(self) -> Result<Answer> {
        let Self {
            out, part, clock, ..
        } = &self;
        if !self.force && out.symlink_metadata().is_ok() {
            let cause = "this file exists; give another --out, or --force to replace it";
            return Err(Error::file(out, None, cause));
        }
        let folder = Path::new(".").join(out).with_file_name("");
        std::fs::create_dir_all(&folder).cannot("create", &folder)?;
        let announce = || say("building the design");
        let top = self.top.as_deref();
        let design = Design::read(&self.sources, top, *clock, &folder, &announce)?;
        let mut draft = manifest::draft(&design, *part, *clock);
        if draft.marks.is_empty()
            && let Err(error) = trial::add_handover(&mut draft, out, *part, &|| {})
        {
            say(&format!("note: the manifest does not run yet: {error}"));
        }
        let file = if self.force {
            File::create(out)
        } else {
            File::create_new(out)
        };
        file.and_then(|mut file| file.write_all(draft.text.as_bytes()))
            .cannot("write", out)?;

        let mut text = format!("{}\nwrote {}\n", draft.text, out.display());
        for (line, key) in &draft.marks {
            text += &format!("  fill in `{key}` at {}:{line}\n", out.display());
        }
        text += &format!("then run: dotbench regress --dut {}\n", paths::quoted(out));
        let marks = draft.marks.iter();
        let marked = marks.map(|(line, key)| Mark { line: *line, key });
        let json = versioned(Written {
            manifest: out.display().to_string(),
            marked: marked.collect(),
        });
        Ok(Answer::passed(text, json))
    }
}
