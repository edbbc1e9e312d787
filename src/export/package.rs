//! The RTL as a package for another project: sources, constraints, file lists, and files for FuseSoC and SymbiYosys.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::base::error::{Error, IoContext, Result};
use crate::dut::assets::Assets;

/// The folders of `rtl/` that can be synthesized.
const CORES: &[&str] = &["board", "bus", "clone", "controller", "oled", "text"];
/// The registers of the cores on a bus, for software.
const HEADER: &str = "rtl/bus/dotbench.h";
/// The folders that the drop-in display needs.
const DISPLAY: &[&str] = &["clone", "monitor", "sim"];
/// It acts on the files after it, so it goes first.
const TIMESCALE: &str = "rtl/sim/dotbench_timescale.sv";

/// One file of the package.
pub struct File {
    /// Its path inside the package.
    pub name: String,
    content: Vec<u8>,
}

/// Every file of the package.
pub fn package(assets: &Assets) -> Result<Vec<File>> {
    let (cores, display) = (sources(assets, CORES)?, sources(assets, DISPLAY)?);
    let simulation: Vec<String> = display
        .iter()
        .filter(|name| !cores.contains(name))
        .cloned()
        .collect();
    let mut files = Vec::new();
    let properties = sources(assets, &["formal"])?;
    let others = [
        vec![HEADER.into()],
        files_in(assets, "constraints")?,
        properties.clone(),
    ]
    .concat();
    for name in cores.iter().chain(&simulation).chain(&others) {
        let path = assets.root.join(name);
        files.push(File {
            name: name.clone(),
            content: fs::read(&path).cannot("read", &path)?,
        });
    }
    let generated = [
        ("dotbench.f", lines("", &display)),
        ("cores.f", lines("", &cores)),
        (
            "dotbench.sby",
            include_str!("dotbench.sby").to_owned() + &lines("", &properties),
        ),
        ("dotbench.core", core_file(&cores, &simulation)),
    ];
    files.extend(generated.map(|(name, text)| File {
        name: name.into(),
        content: text.into(),
    }));
    Ok(files)
}

/// Writes the files that `folder` lacks, and counts them. One that differs is replaced with
/// `force`; without, nothing at all is written.
pub fn write(files: &[File], folder: &Path, force: bool) -> Result<usize> {
    let (mut missing, mut differing) = (Vec::new(), Vec::new());
    for file in files {
        let path = folder.join(&file.name);
        match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => missing.push(file),
            Err(error) => return Err(error).cannot("write", &path),
            Ok(_) if path.is_file() && fs::read(&path).cannot("read", &path)? == file.content => {}
            Ok(_) => differing.push(file),
        }
    }
    if !force && !differing.is_empty() {
        let names: Vec<String> = differing.iter().map(|file| file.name.clone()).collect();
        return Err(Error::invalid(format!(
            "these files in {} differ from dotbench's, so nothing was written; --force replaces \
             them:\n\
             {}",
            folder.display(),
            lines("  ", &names).trim_end()
        )));
    }
    // Removing first replaces a link, and spares the file that it points at.
    for file in &differing {
        let path = folder.join(&file.name);
        fs::remove_file(&path).cannot("replace", &path)?;
    }
    for file in missing.iter().chain(&differing) {
        let path = folder.join(&file.name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).cannot("create", parent)?;
        fs::write(&path, &file.content).cannot("write", &path)?;
    }
    Ok(missing.len() + differing.len())
}

/// The paths of a folder's files, without the hidden ones.
fn files_in(assets: &Assets, folder: &str) -> Result<Vec<String>> {
    let (path, mut names) = (assets.root.join(folder), Vec::new());
    for entry in fs::read_dir(&path).cannot("read", &path)? {
        let name = entry.cannot("read", &path)?.file_name();
        names.push(format!("{folder}/{}", name.display()));
    }
    names.retain(|name| !name.contains("/."));
    names.sort();
    Ok(names)
}

/// The SystemVerilog files of these folders, in the order of compilation.
fn sources(assets: &Assets, folders: &[&str]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for folder in folders {
        names.extend(files_in(assets, &format!("rtl/{folder}"))?);
    }
    names.retain(|name| name.ends_with(".sv"));
    names.sort_by_key(|name| (name != TIMESCALE, name.clone()));
    Ok(names)
}

fn lines(prefix: &str, names: &[String]) -> String {
    names
        .iter()
        .map(|name| format!("{prefix}{name}\n"))
        .collect()
}

fn core_file(cores: &[String], simulation: &[String]) -> String {
    include_str!("dotbench.core.in")
        .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@CORES@\n", &lines("      - ", cores))
        .replace("@DISPLAY@\n", &lines("      - ", simulation))
}
