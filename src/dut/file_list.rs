//! `.f` files, which list sources, include folders and macros as a simulator's command line would.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::base::{nearest, text};
use crate::hdl::language::has_extension;

const MAX_DEPTH: usize = 16;
const MAX_LISTS: usize = 1000;

/// A line's continuation, and the options that only say which language to expect.
const IGNORED: [&str; 5] = ["\\", "-sv", "-sverilog", "+v2k", "+libext+"];
const OPTIONS: [&str; 7] = ["+incdir+", "+define+", "-I", "-D", "-f", "-F", "-v"];

/// A design's files and macros, with each file list replaced by what it holds.
#[derive(Default)]
pub struct Sources {
    pub files: Vec<PathBuf>,
    pub include_dirs: Vec<PathBuf>,
    pub defines: BTreeMap<String, Option<String>>,
    lists_read: usize,
}

impl Sources {
    /// Every path, given and returned, is relative to `folder`.
    pub fn expand(folder: &Path, paths: &[PathBuf]) -> Result<Self> {
        let mut sources = Self::default();
        for path in paths {
            if has_extension(path, "f") {
                sources.add_list(folder, path, false, 1)?;
            } else {
                sources.files.push(path.clone());
            }
        }
        Ok(sources)
    }

    /// Adds the folders after these, and the macros that these do not define.
    pub fn add_settings_to(
        self,
        include_dirs: &mut Vec<PathBuf>,
        defines: &mut BTreeMap<String, Option<String>>,
    ) -> Vec<PathBuf> {
        include_dirs.extend(self.include_dirs);
        for (name, value) in self.defines {
            defines.entry(name).or_insert(value);
        }
        self.files
    }

    /// `is_self_contained` says that `-F` has named the list, so its paths start at its own folder.
    fn add_list(
        &mut self,
        folder: &Path,
        list: &Path,
        is_self_contained: bool,
        depth: usize,
    ) -> Result<()> {
        let file = folder.join(list);
        let file = file.strip_prefix(".").unwrap_or(&file);
        self.lists_read += 1;
        let mut words = words(&text::read(file)?).into_iter();
        while let Some((line, word)) = words.next() {
            let wrong = |cause: String| Error::file(file, Some(line), cause);
            let word = with_variables(&word).map_err(wrong)?;
            let existing =
                |name: &str| locate(folder, list, is_self_contained, name).map_err(wrong);
            let mut operand = || match words.next() {
                Some((_, name)) => existing(&with_variables(&name).map_err(wrong)?),
                None => Err(wrong(format!("`{word}` needs a file after it"))),
            };
            let values = |plus: &str, dash: &str| match word.strip_prefix(plus) {
                Some(values) => Some(values.split_terminator('+').collect()),
                None => word.strip_prefix(dash).map(|value| vec![value]),
            };
            let path = if let Some(folders) = values("+incdir+", "-I") {
                for name in folders {
                    self.include_dirs.push(if name.is_empty() {
                        operand()?
                    } else {
                        existing(name)?
                    });
                }
                continue;
            } else if let Some(macros) = values("+define+", "-D") {
                self.defines
                    .extend(macros.into_iter().map(|it| match it.split_once('=') {
                        Some((name, value)) => (name.into(), Some(value.into())),
                        None => (it.into(), None),
                    }));
                continue;
            } else if IGNORED
                .iter()
                .any(|it| word == *it || it.ends_with('+') && word.starts_with(it))
            {
                continue;
            } else if ["-f", "-F", "-v"].contains(&word.as_str()) {
                operand()?
            } else if word.starts_with(['-', '+']) {
                return Err(wrong(format!(
                    "unknown option `{word}`; a file list has files, and {}",
                    OPTIONS.join(", ")
                )));
            } else {
                existing(&word)?
            };
            if !word.eq_ignore_ascii_case("-f") && !has_extension(&path, "f") {
                // Two lists may well have a file in common.
                let is_same = |other: &PathBuf| {
                    folder.join(other).canonicalize().ok() == folder.join(&path).canonicalize().ok()
                };
                let has_same_name = |other: &&PathBuf| other.file_name() == path.file_name();
                if !self.files.iter().filter(has_same_name).any(is_same) {
                    self.files.push(path);
                }
            } else if depth == MAX_DEPTH || self.lists_read == MAX_LISTS {
                return Err(wrong(format!(
                    "file lists nest deeper than {MAX_DEPTH}, or number more than {MAX_LISTS}; does one \
                     include itself?"
                )));
            } else {
                self.add_list(folder, &path, word == "-F", depth + 1)?;
            }
        }
        Ok(())
    }
}

/// A path starts at the list's own folder, as with `-F`, or else at `folder`, as with `-f`.
fn locate(
    folder: &Path,
    list: &Path,
    is_self_contained: bool,
    name: &str,
) -> Result<PathBuf, String> {
    let name = name.replace('\\', "/");
    let candidates = [list.with_file_name("").join(&name), PathBuf::from(&name)];
    let real_file = |path| {
        folder
            .join(path)
            .canonicalize()
            .ok()
            .filter(|it| it.is_file())
    };
    let real = candidates.each_ref().map(real_file);
    if let (false, [Some(one), Some(other)]) = (is_self_contained, &real)
        && one != other
    {
        return Err(format!(
            "`{name}` may be `{}` or `{name}`, as simulators differ in where a list's paths start; \
             name this list with `-F` in another, or rename one of the files",
            candidates[0].display()
        ));
    }
    if let Some(found) = candidates.iter().find(|path| folder.join(path).exists()) {
        return Ok(found.clone());
    }
    let parent = Path::new(&name).with_file_name("");
    let searched = folder.join(candidates[0].with_file_name(""));
    Err(nearest::unknown_path(&name, &searched, &parent))
}

/// The words of a list, each with its line. Quotes keep spaces in a word, and a macro's value keeps
/// its quotes.
fn words(list: &str) -> Vec<(u64, String)> {
    let (mut words, mut rest, mut line) = (Vec::new(), list, 1);
    while let Some(first) = rest.chars().next() {
        let is_comment = first == '#' || rest.starts_with("//") || rest.starts_with("/*");
        let mut is_quoted = false;
        let length = match first {
            '/' if rest.starts_with("/*") => rest.find("*/").map(|at| at + 2),
            _ if is_comment => rest.find('\n'),
            _ if first.is_whitespace() => Some(first.len_utf8()),
            _ => rest.find(|c: char| {
                is_quoted ^= c == '"';
                c == '\n' || c.is_whitespace() && !is_quoted
            }),
        };
        let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
        if !is_comment && !first.is_whitespace() {
            let is_macro = text.starts_with("+define+") || text.starts_with("-D");
            let word = if is_macro {
                text.into()
            } else {
                text.replace('"', "")
            };
            words.push((line, word));
        }
        (rest, line) = (after, line + text.matches('\n').count() as u64);
    }
    words
}

/// Fills in `$NAME`, `${NAME}` and `$(NAME)` from the environment.
fn with_variables(word: &str) -> Result<String, String> {
    let mut parts = word.split('$');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = match part.strip_prefix(['{', '(']) {
            Some(inside) => inside.split_once(['}', ')']).unwrap_or((inside, "")),
            None => part.split_at(
                part.find(|c: char| !c.is_alphanumeric() && c != '_')
                    .unwrap_or(part.len()),
            ),
        };
        let value =
            std::env::var(name).map_err(|_| format!("the environment has no variable `{name}`"))?;
        filled.extend([&value, rest]);
    }
    Ok(filled)
}
