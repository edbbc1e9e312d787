//! Which of the rules' findings are a design's fault, and which come from the bench's own stimulus.

use super::Verdict;
use super::display::DisplayBoard;
use crate::bench::dut::{PinRole, Role, Target};
use crate::rules::RuleSet;
use crate::{Finding, PinEvent, Rule, Severity, Time};

/// The rules that fail a case as soon as they break.
pub fn fatal(target: &Target) -> RuleSet {
    let of_sender = RuleSet::TIMING_ERRORS
        .or(RuleSet::of(&[Rule::BitCount, Rule::EmptyLoad, Rule::UnknownLevel]))
        .or(RuleSet::of(&target.policy.deny));
    match target.role {
        Role::Clone => RuleSet::TIMING_ERRORS,
        Role::Controller | Role::System => of_sender,
        Role::Text => of_sender.or(RuleSet::of(&[Rule::UndefinedOpcode, Rule::PrescalerInternal])),
        Role::Host => RuleSet::default(),
    }
}

/// The rules after which a clone may differ from the model, until the next reset.
pub fn spoiling(target: &Target) -> RuleSet {
    // What the datasheets leave open is asked only of a clone that states its lag.
    let inferred = RuleSet::of(&[Rule::BitCount, Rule::EmptyLoad, Rule::UndefinedOpcode, Rule::RowOverrun]);
    let is_spared = target.lag.is_none() && target.role.has_leds();
    RuleSet::TIMING_ERRORS.or(if is_spared { inferred } else { RuleSet::default() })
}

/// Judges what one display's pins came to, at the end of a case. Gives the warnings.
pub fn at_end(target: &Target, board: &DisplayBoard, now: Time) -> Verdict<Vec<Finding>> {
    let mut checker = board.checker.clone();
    checker.feed(PinEvent { time: now, pins: checker.model().pins() });
    let mut report = checker.finish();
    // A controller is not to blame for what the bench's bytes mean. In a system, those may also
    // stop the multiplex clock.
    report.findings.retain(|finding| match finding.rule {
        Rule::TLdh | Rule::Duty => true,
        Rule::MuxClock | Rule::SuspectClock => target.role != Role::System,
        _ => target.role == Role::Host,
    });
    if target.role.takes_bytes() {
        // A host may stop its clock once it is done. A controller never is.
        let stopped = report.findings.iter_mut().filter(|finding| finding.rule == Rule::SuspectClock);
        stopped.for_each(|finding| finding.severity = Severity::Error);
        if target.wiring.has(PinRole::Rst) && !board.was_reset {
            let never = Finding::new(Rule::NoReset, now, "`rst` is never low, so the display is never reset");
            report.findings.push(never.with_help("pulse it after the design's own reset"));
        }
    }
    target.policy.weigh(&mut report.findings);
    report.findings.retain(|finding| !target.policy.allow.contains(&finding.rule));
    if target.role == Role::Host && report.checked > 0 {
        report.require_byte(now, "the display");
    } else if target.role == Role::Host && target.wiring.displays > 1 {
        // A host may leave some of its displays alone.
        let idle = Finding::new(Rule::NoByte, now, "a display had no LOAD window, so it was not checked");
        let idle =
            Finding { severity: Severity::Warning, ..idle.with_help("check the manifest's `duration`") };
        report.findings.push(Finding { severity: target.policy.severity(&idle), ..idle });
    }
    match report.findings.iter().position(|finding| finding.severity == Severity::Error) {
        Some(at) => Err(report.findings.swap_remove(at).into()),
        None => Ok(report.findings),
    }
}
