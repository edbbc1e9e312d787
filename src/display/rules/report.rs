//! What a stream of events came to, and the closing verdict on it. A capture, a case of a
//! regression and an async test all end with [`Report::close`].

use super::finding::Finding;
use super::policy::Policy;
use super::rule::{Rule, Severity};
use crate::base::units::Time;
use crate::display::model::state::State;

/// What a stream of events came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The display at the end.
    pub state: State,
    /// The LOAD windows that ended.
    pub windows: u64,
    /// Those of them that were judged or decoded. One that a reset or the start of the capture
    /// cut into may be neither.
    pub checked: u64,
    /// The windows that had a bit, and gave the display a known byte.
    pub bytes: u64,
    /// What was found, errors first.
    pub findings: Vec<Finding>,
}

impl Report {
    /// Whether there was a LOAD window to check, and no error.
    pub fn passed(&self) -> bool {
        self.checked > 0 && self.first_error().is_none()
    }

    pub(crate) fn first_error(&self) -> Option<&Finding> {
        self.findings
            .iter()
            .find(|finding| finding.severity == Severity::Error)
    }

    /// Gives each finding the severity that the user's policy asks for, and puts errors first.
    ///
    /// `needs_byte` names the display, if a byte must have reached it by the time `end`. Windows
    /// that are all empty, or all in a reset, would otherwise be no more than a warning.
    pub(crate) fn close(&mut self, policy: &Policy, end: Time, needs_byte: Option<&str>) {
        for finding in &mut self.findings {
            finding.severity = policy.severity(finding);
        }
        self.explain_undefined_bytes(policy);
        if let Some(display) =
            needs_byte.filter(|_| self.bytes == 0 && self.first_error().is_none())
        {
            let message = format!("no byte reached {display}");
            self.findings.push(Finding::new(Rule::NoByte, end, message));
        }
        self.findings = merged(std::mem::take(&mut self.findings));
    }

    /// The wrong bit order or family usually makes some undefined bytes too. That is one fault, so
    /// it is one error, which has the cause as its help.
    fn explain_undefined_bytes(&mut self, policy: &Policy) {
        let error = |rules: &[Rule]| {
            self.findings.iter().position(|finding| {
                finding.severity == Severity::Error && rules.contains(&finding.rule)
            })
        };
        if let Some(undefined) = error(&[Rule::UndefinedOpcode])
            && let Some(cause) = error(&[Rule::BitOrder, Rule::OtherFamily])
            && !policy.deny.contains(&self.findings[cause].rule)
        {
            let Finding { message, help, .. } = &self.findings[cause];
            self.findings[undefined].help = help.as_ref().map(|help| format!("{message}; {help}"));
            self.findings.remove(cause);
        }
    }
}

/// Errors first. Findings of the same rule and severity become the earliest of them.
pub fn merged(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_key(|finding| (finding.severity, finding.rule, finding.first));
    findings.dedup_by(|later, first| {
        let same = (later.rule, later.severity) == (first.rule, first.severity);
        if same {
            first.count += later.count;
            first.worst = first.worst.into_iter().chain(later.worst).min();
            first.deciding_rate = first.deciding_rate.max(later.deciding_rate);
        }
        same
    });
    findings.sort_by_key(|finding| (finding.severity, finding.first));
    findings
}
