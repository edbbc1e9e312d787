//! What the text of a design shows before it is built: enough to choose a top and its settings.

use std::path::{Path, PathBuf};

use super::language::Language;
use super::unit::Unit;
use super::{verilog, vhdl};
use crate::base::error::Result;
use crate::base::text::read_as_latin1;
use crate::base::units::Frequency;

/// The units of these files.
pub fn units(language: Language, paths: &[impl AsRef<Path>]) -> Result<Vec<Unit>> {
    let read = |path: &_| read_as_latin1(AsRef::<Path>::as_ref(path));
    let sources: Vec<String> = paths.iter().map(read).collect::<Result<_>>()?;
    Ok(match language {
        Language::Verilog => sources
            .iter()
            .flat_map(|it| verilog::outline::units(it))
            .collect(),
        Language::Vhdl => vhdl::outline::units(&sources),
    })
}

/// What the comments in these files say, such as "50 MHz".
pub fn mentioned_frequencies(files: &[PathBuf]) -> Vec<String> {
    let mut found = Vec::new();
    for source in files.iter().filter_map(|path| read_as_latin1(path).ok()) {
        for (at, _) in source.match_indices("MHz") {
            let before = source[..at].trim_end_matches(' ');
            let words = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            let number = &before[words.len()..];
            let frequency = format!("{number} MHz");
            if frequency.parse::<Frequency>().is_ok() && !found.contains(&frequency) {
                found.push(frequency);
            }
        }
    }
    found
}
