//! The text of a manifest, with comments, and with marks where a value is still to be chosen.

use std::fmt::Write;

use crate::base::yaml::document::to_yaml;
use crate::dut::manifest_file::MARK;

const COMMENT_COLUMN: usize = 30;
const SHOWN_CANDIDATES: usize = 12;

#[derive(Default)]
pub struct Draft {
    pub text: String,
    /// The number and the key of each marked line.
    pub marks: Vec<(usize, String)>,
}

/// A value, or else what it could be.
pub type Guess<T = String> = Result<T, Vec<String>>;

/// Any text as a YAML value, which may also stand inside brackets.
pub fn quoted(text: &str) -> String {
    let is_plain = to_yaml(&text).trim_end() == text
        && text != MARK
        && !text.contains([',', '[', ']', '{', '}', '#']);
    if is_plain {
        text.into()
    } else {
        serde_json::to_string(text).expect("it is only text")
    }
}

impl Draft {
    /// `key` begins with its indentation.
    pub fn set(&mut self, key: &str, value: &str, comment: &str) {
        let code = format!("{key}: {value}");
        let comment = comment.replace(char::is_control, " ");
        let _ = if comment.is_empty() {
            writeln!(self.text, "{}", code.trim_end())
        } else {
            writeln!(self.text, "{code:COMMENT_COLUMN$}  # {comment}")
        };
    }

    pub fn comment(&mut self, text: &str) {
        let _ = writeln!(self.text, "# {}", text.replace(char::is_control, " "));
    }

    pub fn mark(&mut self, key: &str, comment: &str) {
        self.marks
            .push((self.text.lines().count() + 1, key.trim().into()));
        self.set(key, MARK, comment);
    }

    /// Sets a value that is YAML already, or marks the line with the candidates for `what`.
    pub fn set_or_mark(&mut self, key: &str, guess: &Guess, what: &str) {
        match guess {
            Ok(value) => self.set(key, value, what),
            Err(candidates) if candidates.is_empty() => self.mark(key, what),
            Err(candidates) => {
                let mut shown = candidates[..candidates.len().min(SHOWN_CANDIDATES)].join(", ");
                if candidates.len() > SHOWN_CANDIDATES {
                    shown += " and more";
                }
                self.mark(key, &format!("{what}; candidates: {shown}"));
            }
        }
    }
}
