//! Paths as users want to read them.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// `path` relative to the current folder if it lies below it, else as it is.
pub fn for_display(path: &Path) -> PathBuf {
    let below = std::env::current_dir()
        .ok()
        .and_then(|here| Some(path.strip_prefix(here).ok()?.to_owned()));
    below
        .filter(|rest| !rest.as_os_str().is_empty())
        .unwrap_or_else(|| path.to_owned())
}

/// The way from `folder` to `path`, so that a saved file can move together with what it names.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    pathdiff::diff_paths(real(path), real(folder)).unwrap_or_else(|| real(path))
}

/// Whether both paths lead to one file that exists, however they are spelt or linked.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let inode = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    inode(one).is_some_and(|one| inode(other) == Some(one))
}

/// Any text, made fit to name a file.
pub fn file_stem(text: &str) -> String {
    let is_unfit = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    String::from_iter(text.chars().take(120)).replace(is_unfit, "-")
}

/// Tells apart things with one name: the first is `name`, and the next `name-2`, `name-3` and so on.
pub fn numbered(name: &str, number: usize) -> String {
    match number {
        1 => name.to_owned(),
        _ => format!("{name}-{number}"),
    }
}

/// `path` as one word of a shell command.
pub fn quoted(path: &Path) -> String {
    quoted_as_is(&for_display(path))
}

/// The same for a command that runs in another folder.
pub fn quoted_as_is(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if text.starts_with('-') {
        text.insert_str(0, "./");
    }
    shlex::try_quote(&text).map_or_else(|_| text.clone(), |word| word.into_owned())
}

/// Makes the path in `path:rest`, which is relative to `folder`, relative to where the user stands.
pub fn rebase(text: &str, folder: &Path) -> String {
    let rebased = text.split_once(':').and_then(|(file, rest)| {
        let file = folder.join(file).canonicalize().ok()?;
        Some(format!("{}:{rest}", for_display(&file).display()))
    });
    rebased.unwrap_or_else(|| text.to_owned())
}
