//! Finds out whether a case fails only because the manifest does not say how bytes are handed over.
//! It tries the other ways, so that it never advises a line which does not help.

use super::pool::Worker;
use super::worker::Job;
use crate::base::error::Result;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::dut::manifest::{BitOrder, Handover};
use crate::dut::role::UserInput;
use crate::dut::target::Target;
use crate::env::ports::registry::HANDSHAKES;
use crate::scenario::file::Scenario;

/// The rules that are broken when bytes come too close together.
const TOO_CLOSE: RuleSet = RuleSet::of(&[Rule::TBl, Rule::TWr, Rule::BitCount]);
/// The rules that any wrong way of handing bytes over may break.
const HANDOVER_RULES: RuleSet = TOO_CLOSE.or(RuleSet::of(&[
    Rule::NeverReady,
    Rule::WrongByte,
    Rule::ExtraByte,
    Rule::LostByte,
    Rule::WrongText,
]));

/// The way with the fewest changes with which a scenario passes, if it fails by `rule` as it is.
/// `at` is the target's number.
pub fn passing_handover(
    worker: &mut Worker,
    at: usize,
    target: &Target,
    scenario: &Scenario,
    rule: Rule,
) -> Result<Option<Handover>> {
    let is_users = !target.is_own && target.wiring.takes_bytes() && !target.prompt;
    if !is_users || !HANDOVER_RULES.contains(rule) {
        return Ok(None);
    }
    let mut broken_with = |handover| -> Result<Option<Rule>> {
        let job = Job::Trial {
            target: at,
            scenario: scenario.clone().into(),
            handover,
        };
        Ok(worker.run(&job)?.failure.map(|finding| finding.rule))
    };
    let timing = target.part.family().timing();
    for way in ways(target) {
        let broken = if way == target.handover {
            Some(rule)
        } else {
            broken_with(way)?
        };
        match broken {
            None => return Ok(Some(way)),
            Some(rule) if !TOO_CLOSE.contains(rule) => continue,
            Some(_) => {}
        }
        for gap in [timing.t_bl, timing.t_wr].map(|minimum| minimum + target.margin) {
            let with_gap = Handover { gap, ..way };
            if gap > way.gap && broken_with(with_gap)?.is_none() {
                return Ok(Some(with_gap));
            }
        }
    }
    Ok(None)
}

/// Each handshake and bit order that the design could have, with the manifest's own first.
fn ways(target: &Target) -> Vec<Handover> {
    let own = target.handover;
    let has_order = target.role.interface().input == UserInput::DisplayBytes;
    let mut ways = Vec::new();
    for handshake in HANDSHAKES {
        for bit_order in [BitOrder::LsbFirst, BitOrder::MsbFirst] {
            ways.push(Handover {
                handshake,
                bit_order,
                ..own
            });
        }
    }
    ways.retain(|way| has_order || way.bit_order == own.bit_order);
    ways.retain(|way| target.wiring.bus.is_none() || way.handshake == own.handshake);
    ways.sort_by_key(|way| way.lines_unlike(own).len());
    ways
}

/// Puts the manifest's lines before the finding's own help.
pub fn advise(finding: &mut Finding, lines: &[String]) {
    let otherwise = finding
        .help
        .take()
        .map(|help| format!("; otherwise, {help}"));
    finding.help = Some(format!(
        "this case passes with `{}` in the manifest, which is right if the design leaves that to \
         its user{}",
        lines.join("` and `"),
        otherwise.unwrap_or_default()
    ));
}
