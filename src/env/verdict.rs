//! The result of a check.

use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;

/// A check that passed, or the first thing that it found wrong.
pub type Verdict<T = ()> = Result<T, Box<Finding>>;

/// The verdict of a check that has failed.
pub fn fail<T>(rule: Rule, time: Time, message: impl Into<String>) -> Verdict<T> {
    Err(Finding::new(rule, time, message).into())
}

/// The same, with a remedy.
pub fn fail_with_help(rule: Rule, time: Time, message: String, help: &str) -> Verdict {
    Err(Finding::new(rule, time, message).with_help(help).into())
}

/// The finding for a design that has not done something in the time from `since` to `now`.
pub fn timed_out(rule: Rule, [since, now]: [Time; 2], message: String) -> Finding {
    Finding {
        since: Some(since),
        ..Finding::new(rule, now, message)
    }
}

/// What a driver was doing, unless something has ended that early.
pub type Driven<T = ()> = Result<T, Stop>;

#[derive(Debug)]
pub enum Stop {
    Failed(Box<Finding>),
    /// The time has come that was given to [`Session::reset_at`](super::session::Session).
    ResetIsDue,
}

impl From<Box<Finding>> for Stop {
    fn from(finding: Box<Finding>) -> Self {
        Self::Failed(finding)
    }
}

impl From<Finding> for Stop {
    fn from(finding: Finding) -> Self {
        Self::Failed(finding.into())
    }
}

impl From<Stop> for Box<Finding> {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Failed(finding) => finding,
            Stop::ResetIsDue => unreachable!("the step that asks for a reset also applies it"),
        }
    }
}

/// The remedy for an output that is X.
pub const UNDEFINED_HELP: &str = "look for a register that has no reset and no initial value";
