//! Finds out whether a case fails only because of something that the manifest does not say, such as
//! how bytes are handed over. It tries the other ways, so that it never advises a line which does
//! not help.

use crate::base::error::Result;
use crate::bus::kind::BusKind;
use crate::bus::options::{WishboneMode, WishboneOptions};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::dut::manifest::{BitOrder, Handover};
use crate::dut::role::UserInput;
use crate::dut::target::Target;
use crate::env::ports::registry::HANDSHAKES;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;
use crate::workers::pool::Worker;
use crate::workers::worker::Job;

/// The rules that are broken when bytes come too close together.
const TOO_CLOSE: RuleSet = RuleSet::of(&[Rule::TBl, Rule::TWr, Rule::BitCount]);
/// The rules that any wrong way of handing bytes over may break.
const HANDOVER_RULES: RuleSet = TOO_CLOSE.or(RuleSet::of(&[
    Rule::NeverReady,
    Rule::WrongByte,
    Rule::ExtraByte,
    Rule::LostByte,
    Rule::WrongText,
    Rule::BusProtocol,
    Rule::BusData,
]));

const SEEDS_WITHOUT_RESET: u32 = 16;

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

/// Each way that the design could take its bytes, with the manifest's own first.
fn ways(target: &Target) -> Vec<Handover> {
    let own = target.handover;
    let bus = target.wiring.bus.as_ref().map(|wiring| wiring.kind);
    let mut ways = Vec::new();
    match bus {
        None if !target.wiring.sends_by_steps() => {
            ways.extend(HANDSHAKES.map(|handshake| Handover { handshake, ..own }))
        }
        Some(BusKind::Wishbone) => {
            for mode in [WishboneMode::Classic, WishboneMode::Pipelined] {
                let options = [false, true].map(|relies_on_stb| WishboneOptions {
                    mode,
                    relies_on_stb,
                });
                ways.extend(options.map(|wishbone| Handover { wishbone, ..own }));
            }
        }
        _ => ways.push(own),
    }
    if target.role.interface().input == UserInput::DisplayBytes {
        let in_each_order = |way: Handover| {
            [BitOrder::LsbFirst, BitOrder::MsbFirst].map(|bit_order| Handover { bit_order, ..way })
        };
        ways = ways.into_iter().flat_map(in_each_order).collect();
    }
    ways.sort_by_key(|way| way.lines_unlike(own).len() + way.bus_lines_unlike(own).len());
    ways
}

/// The help for a case that passes if bytes are handed over in that way.
pub fn handover_advice(passing: Handover, own: Handover) -> String {
    let lines = passing.lines_unlike(own).into_iter();
    let bus_lines = passing.bus_lines_unlike(own).into_iter();
    let lines = lines
        .map(|line| format!("`{line}`"))
        .chain(bus_lines.map(|line| format!("`{line}` under `bus`")));
    format!(
        "this case passes with {} in the manifest, which is right if the design leaves that to its \
         user",
        Vec::from_iter(lines).join(" and ")
    )
}

/// The help for a user's controller that fails a scenario only if that resets it.
pub fn reset_advice(
    worker: &mut Worker,
    at: usize,
    target: &Target,
    scenario: &Scenario,
) -> Result<Option<String>> {
    let mut without_resets = scenario.clone();
    let steps = &mut without_resets.steps;
    steps.retain(|step| !matches!(step, Step::Reset { .. }));
    for step in steps {
        if let Step::Send(send) = step {
            send.rst = None;
        }
    }
    if target.is_own || !target.wiring.takes_bytes() || without_resets == *scenario {
        return Ok(None);
    }
    // A reset also changes the random timing that follows it, so one pass could be luck.
    for offset in 0..SEEDS_WITHOUT_RESET {
        without_resets.seed = scenario.seed.wrapping_add(offset);
        let job = Job::Given {
            target: at,
            scenario: without_resets.clone().into(),
            waveform: None,
        };
        if worker.run(&job)?.failure.is_some() {
            return Ok(None);
        }
    }
    Ok(Some(
        "this case passes without its reset, so look for a register or a pin that the reset leaves \
         wrong; if the design is only ever reset at power-up, write `once: true` under `reset` in \
         the manifest"
            .into(),
    ))
}

/// Puts the advice before the finding's own help.
pub fn advise(finding: &mut Finding, advice: String) {
    finding.help = Some(match finding.help.take() {
        Some(own) => format!("{advice}; otherwise, {own}"),
        None => advice,
    });
}
