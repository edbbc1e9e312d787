//! Mistakes in the wiring or the serial format, after which the display misreads every byte.

use super::hint::Hint;
use super::interpretation::{Interpretation, data_leads, inverted, swapped};
use super::sense::Sense;
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::rules::checker::Checker;
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;

/// The first mistake that fits. `fresh` has seen nothing yet, and `plain` is its reading of
/// `events`.
pub fn find(fresh: &Checker, events: &[PinEvent], plain: &Interpretation) -> Option<Hint> {
    let family = fresh.model().state().family();
    let inverting = |pin| Interpretation::of(fresh.clone(), events, |pins| inverted(pins, pin));
    inverted_load(plain, &inverting(Pin::Load))
        .or_else(|| bytes_per_load(plain))
        .or_else(|| swapped_pins(plain, &Interpretation::of(fresh.clone(), events, swapped)))
        .or_else(|| no_clock(plain))
        .or_else(|| wrong_edge(family, events, plain, &inverting(Pin::Sdclk)))
        .or_else(|| other_bytes(family, &plain.bytes()))
}

/// Gives `hint` if it is `other` whose windows hold eight bits each, and not `plain`.
fn if_better_framed(plain: &Interpretation, other: &Interpretation, hint: Hint) -> Option<Hint> {
    let is_framed = |it: &Interpretation| it.mostly(|window| window.bits == 8);
    let is_certain = other.bytes().len() > 4 * plain.bytes().len().max(1);
    (!is_framed(plain) && is_framed(other)).then(|| hint.proved_if(is_certain))
}

fn inverted_load(plain: &Interpretation, inverted: &Interpretation) -> Option<Hint> {
    let hint = Hint::certain(
        Rule::InvertedLoad,
        "the bytes come while LOAD is high",
        "LOAD looks inverted: the bits come while it is high. It is active low, and must rise \
         after each byte",
    );
    if_better_framed(plain, inverted, hint)
}

fn swapped_pins(plain: &Interpretation, swapped: &Interpretation) -> Option<Hint> {
    let hint = Hint::certain(
        Rule::SwappedPins,
        "the windows hold bytes only if SDCLK and DATA are exchanged",
        "SDCLK and DATA look swapped: it is DATA that rises eight times in each window",
    );
    if_better_framed(plain, swapped, hint)
}

fn bytes_per_load(plain: &Interpretation) -> Option<Hint> {
    let text = "several bytes come in one LOAD window, and the display keeps only the last; raise \
                LOAD after every byte";
    plain
        .mostly(|window| window.bits > 8 && window.bits % 8 == 0)
        .then(|| Hint::guess("bytes_per_load", text))
}

fn no_clock(plain: &Interpretation) -> Option<Hint> {
    let text = "SDCLK does not rise while LOAD is low; check its wire, its probe and --sdclk";
    (plain.bytes().is_empty() && plain.mostly(|window| window.bits == 0))
        .then(|| Hint::guess("no_clock", text))
}

fn wrong_edge(
    family: Family,
    events: &[PinEvent],
    plain: &Interpretation,
    falling: &Interpretation,
) -> Option<Hint> {
    let as_is = Sense::of(family, &plain.bytes());
    let otherwise = Sense::of(family, &falling.bytes());
    // A slow analyser often puts DATA's change in the sample of the rise that follows it, but not
    // always.
    let least = if data_leads(events) {
        Severity::Error
    } else {
        Severity::Warning
    };
    let moves_at_rise =
        plain.breaks(&[Rule::TDs, Rule::TDh], least) && plain.data_moves_within(Time::ns(10));
    let is_certain = otherwise.outweighs(&as_is);
    let fits = falling.mostly(|window| window.bits == 8)
        && !falling.data_moves_within(Time::ns(10))
        && (is_certain || moves_at_rise && otherwise.characters >= as_is.characters);
    let hint = Hint::certain(
        Rule::ClockEdge,
        "the bytes make sense only if DATA is sampled as SDCLK falls",
        "the wrong clock edge: DATA changes as SDCLK rises, and is steady as it falls. The \
         display samples on the rising edge, so use SPI mode 0 or 3",
    );
    fits.then(|| hint.proved_if(is_certain))
}

/// The same bytes may suit another bit order, another family or the other polarity.
fn other_bytes(family: Family, bytes: &[u8]) -> Option<Hint> {
    let as_is = Sense::of(family, bytes);
    let fits = |family, bytes: &[u8]| Sense::of(family, bytes).outweighs(&as_is);
    let other_family = |bytes: &[u8]| {
        let mut families = Family::ALL.iter().copied();
        families.find(|&other| other != family && fits(other, bytes))
    };
    let reversed: Vec<u8> = bytes.iter().map(|byte| byte.reverse_bits()).collect();
    let inverted: Vec<u8> = bytes.iter().map(|byte| !byte).collect();
    let bit_order = |more: &str| {
        Hint::certain(
            Rule::BitOrder,
            "the bytes make sense only in the other bit order",
            format!(
                "the bit order is wrong: the bytes make sense most significant bit (MSB) first, \
                 and the display takes the least significant bit first{more}"
            ),
        )
    };
    if fits(family, &reversed) {
        Some(bit_order(""))
    } else if let Some(other) = other_family(bytes) {
        Some(Hint::certain(
            Rule::OtherFamily,
            format!("the bytes make sense only for the {other}"),
            format!(
                "the traffic fits the {other}, and not the {family}; check --part, or the driver"
            ),
        ))
    } else if fits(family, &inverted) {
        Some(Hint::certain(
            Rule::InvertedData,
            "the bytes make sense only with every bit inverted",
            "DATA looks inverted: a high level is a 1, and a 1 lights a dot",
        ))
    } else {
        let other =
            other_family(&reversed).filter(|&other| Sense::of(other, &reversed).refutes(&as_is))?;
        Some(bit_order(&format!(
            "; read so, the traffic fits the {other}"
        )))
    }
}
