//! What a command has to say, and its exit status.

use std::io::Write;

use serde_json::Value;

/// The exit status.
#[derive(Clone, Copy)]
pub enum Status {
    Passed,
    Failed,
    NotDone,
    /// What `git bisect run` takes for a commit that cannot be tested.
    Untestable = 125,
}

impl Status {
    pub fn of(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}

/// What a command has to say, in both forms.
pub struct Answer {
    pub status: Status,
    pub text: String,
    pub json: Value,
}

impl Answer {
    pub fn passed(text: String, json: Value) -> Self {
        let status = Status::Passed;
        Self { status, text, json }
    }
}

/// Says something on standard error, if anyone is listening.
pub fn say(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}
