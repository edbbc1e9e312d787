//! A YAML file that was read, and errors that point at its lines.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::deserializer;
use super::node::{YamlNode, YamlValue};
use crate::base::error::{Error, Result};
use crate::base::{nearest, text};

/// The version of every format that this release writes, and the latest that it reads.
pub const VERSION: u32 = 1;

/// A file that was read, kept so that later checks can point at a line of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Document {
    pub path: PathBuf,
    pub text: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            text: text::read(path)?,
        })
    }

    /// The folder that the file's own paths are relative to.
    pub fn folder(&self) -> &Path {
        self.path
            .parent()
            .filter(|dir| !dir.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
    }

    /// Reads the text as a `kind` of file ("scenario", "manifest").
    pub fn parse<T: DeserializeOwned>(&self, kind: &str) -> Result<T> {
        let root = YamlNode::parse(&self.text).map_err(|(line, cause)| {
            Error::file(&self.path, Some(line), format!("not valid YAML: {cause}"))
        })?;
        self.check_version(&root, kind)?;
        T::deserialize(deserializer::NodeReader(&root)).map_err(|error| {
            let keys: Vec<&str> = error.keys.iter().rev().map(String::as_str).collect();
            self.error_at(&keys, error.message)
        })
    }

    /// An error on the line of the value that `keys` (names and list positions) lead to.
    pub fn error_at(&self, keys: &[&str], cause: impl ToString) -> Error {
        let line = YamlNode::parse(&self.text).ok().map(|root| {
            let found = keys
                .iter()
                .try_fold(&root, |node, key| node.get(key).ok_or(node));
            found.unwrap_or_else(|nearest| nearest).line
        });
        Error::file(&self.path, line, cause)
    }

    /// A path that the file gives at `keys`, if it leads somewhere from the file's folder.
    /// Backslashes are taken for separators.
    pub fn existing(&self, keys: &[&str], path: &Path) -> Result<PathBuf> {
        let path = PathBuf::from(path.to_string_lossy().replace('\\', "/"));
        if self.folder().join(&path).exists() {
            return Ok(path);
        }
        let parent = path
            .ancestors()
            .find(|dir| self.folder().join(dir).is_dir())
            .unwrap_or(Path::new(""));
        let searched = self.folder().join(parent);
        let cause = nearest::unknown_path(&path.to_string_lossy(), &searched, parent);
        Err(self.error_at(keys, cause))
    }

    /// The same path, joined to the file's folder.
    pub fn resolve(&self, keys: &[&str], path: &Path) -> Result<PathBuf> {
        Ok(self.folder().join(self.existing(keys, path)?))
    }

    fn check_version(&self, root: &YamlNode, kind: &str) -> Result<()> {
        let is_map = matches!(root.value, YamlValue::Map(_));
        let version = root.get("version").filter(|_| is_map);
        let cause = match version.map(|value| u32::deserialize(deserializer::NodeReader(value))) {
            Some(Ok(VERSION)) => return Ok(()),
            Some(Ok(later)) if later > VERSION => unsupported_version(kind, later),
            _ => format!("a {kind} is a YAML map that starts with `version: {VERSION}`"),
        };
        Err(self.error_at(&["version"], cause))
    }
}

/// Why a `kind` of file that has another version cannot be read.
pub fn unsupported_version(kind: &str, version: u32) -> String {
    format!(
        "this {kind} has version {version}, and this dotbench reads version {VERSION}; \
         use a newer dotbench"
    )
}

/// Writes a value as YAML.
pub fn to_yaml(value: &impl Serialize) -> String {
    serde_yaml::to_string(value).expect("dotbench's formats hold only maps, lists and scalars")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Time;

    #[derive(Debug, Deserialize, PartialEq)]
    enum Mode {
        Fast,
    }

    #[derive(Debug, Deserialize, PartialEq)]
    struct Item {
        wait: Time,
        mode: Option<Mode>,
    }

    #[derive(Debug, Deserialize)]
    struct Sample {
        version: u32,
        items: Vec<Item>,
    }

    fn parse(text: &str) -> Result<Sample, String> {
        let document = Document {
            path: "s.yaml".into(),
            text: text.into(),
        };
        document.parse("sample").map_err(|error| error.to_string())
    }

    #[test]
    fn keys_and_words_are_read_in_any_case() {
        let sample = parse("VERSION: '1'\nItems:\n- {Wait: 1 NS, mode: FAST}").unwrap();
        assert_eq!(sample.version, 1);
        assert_eq!(
            sample.items,
            [Item {
                wait: Time::ns(1),
                mode: Some(Mode::Fast)
            }]
        );
    }

    #[test]
    fn errors_give_the_line_and_the_cause() {
        let doubling = |at| format!("k{at}: &a{} [*a{at}, *a{at}]\n", at + 1);
        let laughs = "k: &a0 x\n".to_owned() + &String::from_iter((0..30).map(doubling));
        for (text, expected) in [
            (
                "version: 1\nitems:\n- wait: 1 ns\n  mod: x",
                "s.yaml:4: unknown key `mod`; did you mean `mode`",
            ),
            (
                "version: 1\nitem:\n- wait: 1 ns",
                "s.yaml:2: unknown key `item`",
            ),
            (
                "version: 1\nitems:\n- wait: 1 ns\n- wait: 5",
                "s.yaml:4: `5` needs one of the units",
            ),
            (
                "version: 1\nitems:\n- mode: fast",
                "s.yaml:3: the key `wait` is missing",
            ),
            ("version: 1\nitems: [\n", "not valid YAML"),
            (
                "\nversion: 2\nnew: 1",
                "s.yaml:2: this sample has version 2",
            ),
            ("", "starts with `version: 1`"),
            (&"[".repeat(100_000), "s.yaml:1: not valid YAML"),
            (
                &("[".repeat(33) + &"]".repeat(33)),
                "nests deeper than the limit",
            ),
            (
                "version: 1\nitems: !x 1",
                "s.yaml:2: not valid YAML: `!x` is a tag",
            ),
            ("version: 1\n---\nitems:", "more than one document"),
            (&laughs, "aliases repeat more than the limit"),
        ] {
            let error = parse(text).unwrap_err();
            assert!(error.contains(expected), "{error}");
        }
    }
}
