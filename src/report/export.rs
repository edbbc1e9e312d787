//! What an export has written.

use std::path::Path;

use serde_json::{Value, json};

use crate::base::yaml::document::VERSION;
use crate::export::File;

pub fn text(folder: &Path, files: &[File], written: usize) -> String {
    format!(
        "wrote {written} files to {}; {} were up to date\n  \
         dotbench.f     file list of the drop-in display, dotbench_display\n  \
         cores.f        file list of the synthesizable cores\n  \
         dotbench.core  FuseSoC core file\n",
        folder.display(),
        files.len() - written
    )
}

pub fn json(folder: &Path, files: &[File], written: usize) -> Value {
    json!({
        "version": VERSION,
        "dir": folder.to_string_lossy(),
        "files": files.iter().map(|file| &file.name).collect::<Vec<_>>(),
        "written": written,
    })
}
