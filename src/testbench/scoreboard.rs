//! The model and the rules, listening on a design's pins.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use futures_channel::mpsc;
use futures_util::StreamExt;

use super::display::DisplayPins;
use super::dut::Dut;
use super::failure::{Failure, Result};
use super::trigger::named;
use crate::display::model::font::Font;
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::evidence::Evidence;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, Severity};

struct Checks {
    checker: Checker,
    evidence: Evidence,
    policy: Policy,
}

impl Checks {
    /// Fails as soon as a rule is broken, with the cause if the traffic so far shows it.
    fn require_no_error(&self) -> Result {
        let is_error = |finding| self.policy.severity(finding) == Severity::Error;
        let Some(broken) = self.checker.findings().iter().find(|&it| is_error(it)) else {
            return Ok(());
        };
        let report = self.report();
        let explained = report
            .findings
            .iter()
            .find(|it| (it.rule, it.severity) == (broken.rule, Severity::Error));
        Err(Failure::new(explained.unwrap_or(broken).to_string()))
    }

    /// Fails at the test's end, unless there has been traffic and it shows no error.
    fn require_pass(&self) -> Result {
        let report = self.report();
        if report.checked == 0 {
            return Err(Failure::new(
                "the scoreboard saw no LOAD window, so it checked nothing",
            ));
        }
        let error = report.first_error();
        error.map_or(Ok(()), |error| Err(Failure::new(error.to_string())))
    }

    /// The verdict, if the traffic were to end now.
    fn report(&self) -> Report {
        let mut report = self.checker.clone().finish();
        self.evidence.diagnose_in_place(&mut report);
        report.close(&self.policy, self.checker.now(), Some("the display"));
        report
    }
}

/// A model of the display on some pins. The test fails at the first error by the datasheet's
/// rules. It fails at its end if no byte has come, or if the bytes show a mistake such as the wrong
/// bit order.
pub struct Scoreboard {
    dut: Dut,
    checks: Rc<RefCell<Checks>>,
    windows: mpsc::UnboundedReceiver<Window>,
}

impl fmt::Debug for Scoreboard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Scoreboard")
            .field("findings", &self.findings())
            .finish_non_exhaustive()
    }
}

impl Scoreboard {
    /// Starts to listen, with the display's state unknown. Start it once the design drives its
    /// pins properly, such as during its reset.
    pub fn start(pins: &DisplayPins, part: Part) -> Self {
        let checks = Rc::new(RefCell::new(Checks {
            checker: Checker::new(part),
            evidence: Evidence::new(Checker::new(part)),
            policy: Policy::default(),
        }));
        let (sender, windows) = mpsc::unbounded();
        let (during, after) = (checks.clone(), checks.clone());
        pins.watch(move |event, runts| {
            let mut checks = during.borrow_mut();
            for pin in runts {
                checks.checker.note_runt(pin, event.time);
            }
            let window = checks.checker.feed(event);
            checks.evidence.observe(event, window.as_ref());
            if let Some(window) = window {
                // The rules still hold for a scoreboard that has been dropped.
                let _ = sender.unbounded_send(window);
            }
            checks.require_no_error()
        });
        let last_check = Box::new(move || after.borrow().require_pass());
        pins.dut.kernel.borrow_mut().last_checks.push(last_check);
        Self {
            dut: pins.dut.clone(),
            checks,
            windows,
        }
    }

    /// From now on, breaking this rule does not fail the test.
    pub fn allow(&self, rule: Rule) {
        self.checks.borrow_mut().policy.allow.push(rule);
    }

    /// The next LOAD window that this call has not yet given.
    pub async fn next_window(&mut self) -> Window {
        let what = "the end of a LOAD window";
        let window = named(&self.dut.kernel, what, self.windows.next()).await;
        window.expect("the watching task lasts as long as the test")
    }

    /// What the display holds now.
    pub fn state(&self) -> State {
        *self.checks.borrow().checker.model().state()
    }

    /// What has been found so far, warnings and allowed errors among it.
    pub fn findings(&self) -> Vec<Finding> {
        self.checks.borrow().checker.findings().to_vec()
    }

    /// Fails unless the RAM holds just this text, in the family's own font.
    pub fn expect_text(&self, text: &str) -> Result {
        let actual = self.state();
        let mut expected = State::after_reset(actual.family());
        for byte in Font::new(actual.family()).encode(text)? {
            expected.apply(byte);
        }
        if expected.ram() == actual.ram() {
            return Ok(());
        }
        let message = format!("the RAM does not hold {text:?}");
        let finding = Finding::new(Rule::Expectation, self.dut.now(), message);
        let finding = finding.with_dots(expected.ram(), actual.ram());
        Err(Failure::new(finding.to_string()))
    }
}
