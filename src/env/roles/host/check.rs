//! What is kept of all that a host sends to one display, and the verdict on it.

use std::collections::HashSet;

use crate::base::units::Time;
use crate::display::model::pins::{Edges, PinEvent};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::pictures::eye::Seen;
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::evidence::Evidence;
use crate::display::rules::finding::Finding;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, RuleSet, Severity};
use crate::display::rules::story::Story;
use crate::dut::target::Target;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::verdict::Verdict;

/// The rules about what stays on show. A button or a reset may wipe or dim a text rightly.
const OF_WHAT_STAYS: RuleSet =
    RuleSet::of(&[Rule::NeverSeen, Rule::LeftDark, Rule::LeftPoweredDown]);

pub struct HostCheck {
    evidence: Evidence,
    pub story: Story,
    /// A step has driven an input, or has reset the design.
    pub is_disturbed: bool,
    /// A hash of each byte with the dots that it left. A host that goes round in a loop adds none.
    known: HashSet<u64>,
    /// When the last was added.
    pub last_news: Time,
    /// Of the windows that have ended.
    pub longest_window: Time,
    /// LOAD was low when the checks began.
    began_in_window: bool,
    /// The window that has stayed open for too long at the end of the case.
    pub stuck: Option<Window>,
}

impl HostCheck {
    pub fn new(target: &Target) -> Self {
        let state = State::unknown(target.part.family()).with_polarity(target.polarity());
        Self {
            evidence: Evidence::new(Checker::new(target.part)),
            story: Story::new(state),
            is_disturbed: false,
            known: HashSet::new(),
            last_news: Time::ZERO,
            longest_window: Time::ZERO,
            began_in_window: false,
            stuck: None,
        }
    }

    fn window_ended(&mut self, window: &Window, state: &State) {
        self.longest_window = self.longest_window.max(window.end - window.start);
        self.began_in_window |= window.cut;
        let rows = (0..state.family().rows()).map(|row| state.ram().lit_in(row));
        let mix =
            |hash: u64, row: u64| (hash.rotate_left(29) ^ row).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let hash = rows.fold(mix(1, window.byte.unwrap_or(0).into()), mix);
        if self.known.insert(hash) {
            self.last_news = window.end;
        }
    }
}

impl SenderCheck for HostCheck {
    /// A host is judged at the end, where its `allow` and `deny` apply.
    fn fatal_rules(&self, _: &Target) -> RuleSet {
        RuleSet::default()
    }

    fn pins_changed(&mut self, edges: &Edges, window: Option<&Window>, state: &State) -> Verdict {
        let (time, pins) = (edges.time, edges.now);
        self.evidence.observe(PinEvent { time, pins }, window);
        self.story.observe(edges, window, state);
        if let Some(window) = window {
            self.window_ended(window, state);
        }
        Ok(())
    }

    fn seen(&self, end: Time) -> Option<Seen> {
        Some(self.story.eye.clone().finish(end))
    }

    fn close(&self, report: &mut Report, target: &Target, now: Time) {
        self.evidence.diagnose_in_place(report);
        self.story.clone().finish(now, &mut report.findings);
        let findings = &mut report.findings;
        findings.retain(|it| !(self.is_disturbed && OF_WHAT_STAYS.contains(it.rule)));
        // The case has run on until the window that its end would have cut was judged.
        findings.retain(|it| it.rule != Rule::CutWindow || self.began_in_window);
        if let Some(Window { start, bits, .. }) = self.stuck {
            findings.retain(|it| it.rule != Rule::StuckLoad);
            let message = format!(
                "a window never closed: LOAD is low for the last {}, with {bits} of a byte's 8 bits",
                (now - start).roughly()
            );
            findings.push(Finding::new(Rule::StuckLoad, start, message));
        }
        // A host may leave some of its displays alone. With only one, the run has checked nothing.
        if report.checked == 0 && target.wiring.displays > 1 {
            let message = "a display had no LOAD window, so it was not checked";
            let idle = Finding::new(Rule::NoByte, now, message);
            report.findings.push(Finding {
                severity: Severity::Warning,
                ..idle.with_help("check the manifest's `load`, and its `duration` if it has one")
            });
        }
        let subject = (report.checked > 0).then_some("the display");
        report.close(&target.policy, now, subject);
    }
}
