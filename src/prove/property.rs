//! What is proved of a controller. Each property goes by the rule that its failure would break.

use crate::display::rules::rule::Rule;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Property {
    pub rule: Rule,
    pub claim: &'static str,
    /// Its bit of `dotbench_formal`'s `broken_o`.
    pub bit: u64,
}

/// In the order of those bits.
const CLAIMS: [(Rule, &str); 16] = [
    (Rule::TRc, "RST is low for long enough"),
    (Rule::TLds, "LOAD falls early enough before SDCLK rises"),
    (Rule::TDs, "DATA is set up in time"),
    (Rule::TDh, "DATA is held for long enough"),
    (Rule::TSdclk, "SDCLK's period is long enough"),
    (Rule::TSdcw, "SDCLK is high and low for long enough"),
    (Rule::TLdh, "LOAD rises only after SDCLK has fallen"),
    (Rule::TBl, "LOAD is high for long enough between bytes"),
    (Rule::TWr, "bytes are far enough apart"),
    (Rule::Duty, "SDCLK is high for 30 to 50 % of its period"),
    (Rule::BitCount, "each window has eight bits"),
    (
        Rule::WrongByte,
        "each byte arrives as it was, in order and at its display",
    ),
    (Rule::ExtraByte, "nothing else is sent"),
    (
        Rule::WrongReset,
        "RST falls only when that is due, and no window spans a reset",
    ),
    (
        Rule::LostByte,
        "what was accepted arrives within the timeout",
    ),
    (
        Rule::NeverReady,
        "a byte on offer is taken within the timeout",
    ),
];

impl Property {
    /// Those that a simulation would hold the design to.
    pub fn all_of(target: &Target) -> Vec<Self> {
        let has_margin = |rule| Rule::TIMING.contains(&rule) && target.margin.as_ps() > 0;
        let applies = |it: &Self| match it.rule {
            Rule::TRc if !target.wiring.has(PortKey::Rst) => false,
            rule => Self::is_enforced(target, rule) || has_margin(rule),
        };
        let all = (0..).zip(CLAIMS);
        all.map(|(bit, (rule, claim))| Self { rule, claim, bit })
            .filter(applies)
            .collect()
    }

    /// Whether breaking the rule is an error, and not only a warning.
    pub fn is_enforced(target: &Target, rule: Rule) -> bool {
        let family = target.part.family();
        match rule {
            Rule::Duty if !family.datasheet().has_duty_rule => false,
            _ if target.policy.deny.contains(&rule) => true,
            Rule::TLdh | Rule::Duty => false,
            _ => target.is_own || !family.borrowed_minimums().contains(rule),
        }
    }
}
