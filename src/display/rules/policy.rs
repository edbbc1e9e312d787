//! The severities that a user gives some rules, in place of their usual ones.

use serde::{Deserialize, Serialize};

use super::finding::Finding;
use super::rule::{Rule, Severity};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Policy {
    /// These become notes.
    pub allow: Vec<Rule>,
    /// These become errors.
    pub deny: Vec<Rule>,
}

impl Policy {
    /// Refuses rules that contradict each other, or that would let a check of nothing pass.
    pub fn check(&self) -> Result<(), String> {
        for rule in &self.allow {
            if self.deny.contains(rule) {
                return Err(format!("`{rule}` is both allowed and denied"));
            } else if !rule.can_be_allowed() {
                return Err(format!(
                    "`{rule}` cannot be allowed: after it, there is nothing that could pass"
                ));
            }
        }
        Ok(())
    }

    pub fn severity(&self, finding: &Finding) -> Severity {
        match finding.rule {
            rule if self.deny.contains(&rule) => Severity::Error,
            rule if self.allow.contains(&rule) => Severity::Note,
            _ => finding.severity,
        }
    }
}
