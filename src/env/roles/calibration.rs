//! A clone that is judged by its light has no scale until it has shown a picture at 100 %.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::display::model::command::{Command, Control, Level};
use crate::display::model::font::Font;
use crate::dut::target::Target;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Expect, Recipient, Send, Step, in_order};

/// The scenario, and then such a picture on each display of which it expects a dimmer level.
/// `preparation` comes between the two.
pub fn calibrated<'a>(
    target: &Target,
    scenario: &'a Scenario,
    preparation: &[Step],
) -> Cow<'a, Scenario> {
    let dimmed = |(_, step): (_, &Step)| match step {
        Step::Expect(Expect {
            level: Some(level),
            display,
            ..
        }) if (1..Level::FULL.fifteenths()).contains(level) => Some(display.unwrap_or(0)),
        _ => None,
    };
    let displays: BTreeSet<u8> = in_order(&scenario.steps)
        .into_iter()
        .filter_map(dimmed)
        .collect();
    if displays.is_empty() || target.has_exact_scan() {
        return Cow::Borrowed(scenario);
    }
    let mut steps = [&scenario.steps, preparation].concat();
    let family = target.part.family();
    let start = [
        Command::Clear.encode(family),
        target.control_byte(Control::RESET),
    ];
    let letter = Font::new(family).encode("H").expect("every font has it");
    let bytes: Vec<u8> = start.into_iter().flatten().chain(letter).collect();
    for display in displays {
        steps.push(Step::Send(Send {
            to: Recipient::One(display),
            ..Send::bytes(bytes.clone())
        }));
        steps.push(Step::Expect(Expect {
            display: Some(display),
            ..Expect::default()
        }));
    }
    Cow::Owned(Scenario {
        steps,
        ..scenario.clone()
    })
}
