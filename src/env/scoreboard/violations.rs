//! Timing errors that a scenario makes on purpose.

use crate::base::units::Time;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::env::verdict::{Verdict, fail};

/// A step says that it breaks a rule, at some time while it runs.
#[derive(Clone, Copy, Debug)]
pub struct ExpectedViolation {
    rule: Rule,
    from: Time,
    to: Time,
    has_happened: bool,
}

impl ExpectedViolation {
    /// Any rule may break at any time, and none has to.
    pub const ANY: Self = Self {
        rule: Rule::TRc,
        from: Time::ZERO,
        to: Time::MAX,
        has_happened: true,
    };

    pub fn new(rule: Rule, from: Time, to: Time) -> Self {
        Self {
            rule,
            from,
            to,
            has_happened: false,
        }
    }
}

/// In order of time.
#[derive(Default)]
pub struct ExpectedViolations(pub Vec<ExpectedViolation>);

impl ExpectedViolations {
    /// Notes the rules that broke at `time`, and says whether that was in a step which meant to
    /// break one.
    pub fn excuse(&mut self, time: Time, broken: RuleSet) -> bool {
        let next = self.0.partition_point(|expected| expected.to < time);
        let Some(expected) = self.0.get_mut(next).filter(|it| it.from <= time) else {
            return false;
        };
        expected.has_happened |= broken.contains(expected.rule);
        true
    }

    /// Fails if one has not happened.
    pub fn finish(&self) -> Verdict {
        match self.0.iter().find(|expected| !expected.has_happened) {
            Some(ExpectedViolation { rule, to, .. }) => {
                let message = format!("a step was to break {rule}, and neither checker saw it");
                fail(Rule::CheckersDisagree, *to, message)
            }
            None => Ok(()),
        }
    }
}
