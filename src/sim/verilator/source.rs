//! The one text that Verilator's preprocessor makes of a design's files.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::hdl::language::has_extension;
use crate::hdl::verilog::keywords::{BEGIN_VERILOG_2005, END_VERILOG_2005};
use crate::sim::recipe::Recipe;

/// Verilator 5.006 cuts a file's name at its first space, so spaces travel as no-break spaces.
const SPACE_IN_PATH: &str = "\u{a0}";

pub(super) fn restore_paths(text: &str) -> String {
    text.replace(SPACE_IN_PATH, " ")
}

/// The parts of a `` `line `` directive: before the file's name, that name, and after it.
fn directive(line: &str) -> Option<[&str; 3]> {
    if !line.starts_with("`line ") {
        return None;
    }
    let (from, to) = (line.find('"')? + 1, line.rfind('"')?);
    Some([&line[..from], line.get(from..to)?, &line[to..]])
}

/// After an `` `include ``, 5.006's preprocessor has itself cut the including file's name.
#[derive(Default)]
struct FileNames<'a> {
    current: Option<&'a str>,
    /// The files that have included another, since the last source ended.
    includers: Vec<&'a str>,
}

impl<'a> FileNames<'a> {
    /// The name in full, if only one file can be meant. A directive ends in 1 where a file begins,
    /// and in 2 where it ends.
    fn whole(&mut self, file: &'a str, after: &str) -> &'a str {
        let is_meant = |name: &&&str| name.split(' ').next() == Some(file);
        let whole = match self.includers.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [only] => *only,
            _ => file,
        };
        let before = self.current.replace(whole);
        if after.ends_with('1') {
            self.includers
                .extend(before.filter(|name| !self.includers.contains(name)));
        } else if after.ends_with('2') {
            *self = Self::default();
        }
        whole
    }
}

/// The preprocessor's output, fit to be compiled.
pub(super) fn tidy(output: &[u8]) -> String {
    // Comments are gone, so a byte of a legacy code page is in a string, and must keep its value.
    let mut text = String::new();
    for chunk in output.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(text, "\\{byte:03o}");
        }
    }
    let (mut source, mut names) = (String::new(), FileNames::default());
    for line in text.lines() {
        match directive(line) {
            Some([before, file, after]) => {
                let file = names.whole(file, after).replace(' ', SPACE_IN_PATH);
                source.extend([before, &file, after]);
            }
            // Every case of every worker would write the same dump.
            None => source.push_str(&line.replace("$dumpvars", "repeat (0) $dumpvars")),
        }
        source.push('\n');
    }
    source
}

/// The source with its `.v` files read as Verilog-2005.
pub(super) fn as_verilog_2005(source: &str, recipe: &Recipe) -> String {
    let (mut text, mut is_old) = (String::new(), false);
    for line in source.lines() {
        let file = directive(line).map(|[_, file, _]| restore_paths(file));
        let bare = |path: &Path| path.strip_prefix(".").unwrap_or(path).to_owned();
        let listed = file.and_then(|file| {
            let is_meant = |path: &&PathBuf| bare(path) == bare(file.as_ref());
            recipe.sources.iter().find(is_meant)
        });
        let wanted = listed.map(|path| has_extension(path, "v"));
        if wanted == Some(!is_old) {
            is_old = !is_old;
            text.push_str(if is_old {
                BEGIN_VERILOG_2005
            } else {
                END_VERILOG_2005
            });
        }
        text.extend([line, "\n"]);
    }
    text
}

/// The rest of the source, from a column of a line of one of the user's files on.
pub(super) fn text_at<'a>(
    source: &'a str,
    file: &str,
    line: usize,
    column: usize,
) -> Option<&'a str> {
    let (mut position, mut offset) = (("", 0), 0);
    for text in source.split_inclusive('\n') {
        if let Some([before, name, _]) = directive(text) {
            position = (name, before.split(' ').nth(1)?.parse().ok()?);
        } else if position == (file, line) && !text.trim().is_empty() {
            return source.get(offset + column.saturating_sub(1)..);
        } else {
            position.1 += 1;
        }
        offset += text.len();
    }
    None
}

/// Whether a name can be written without an escape.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.chars()
        .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '$')
}
