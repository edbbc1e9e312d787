//! Ways to interpret the same pins, and how plausible the bytes are that each gives.

use crate::base::units::Time;
use crate::display::model::command::Command;
use crate::display::model::pins::{Pin, PinEvent, Pins};
use crate::display::model::serial::Window;
use crate::display::rules::checker::Checker;
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;

/// Fewer bytes than this are not evidence.
pub const LEAST_BYTES: usize = 5;

pub fn inverted(pins: Pins, pin: Pin) -> Pins {
    pins.with(pin, pins.level(pin).map(|high| !high))
}

pub fn swapped(pins: Pins) -> Pins {
    pins.with(Pin::Sdclk, pins.level(Pin::Data))
        .with(Pin::Data, pins.level(Pin::Sdclk))
}

/// Whether DATA ever changes while SDCLK is low between two of a window's bits.
pub fn data_leads(events: &[PinEvent]) -> bool {
    let (mut begun, mut changed) = (false, false);
    events.windows(2).any(|pair| {
        let (before, now) = (pair[0].pins, pair[1].pins);
        let rose = before.is_low(Pin::Sdclk) && now.is_high(Pin::Sdclk);
        begun = now.is_low(Pin::Load) && (begun || rose);
        changed |= now.is_low(Pin::Sdclk) && now.level(Pin::Data) != before.level(Pin::Data);
        changed &= begun;
        rose && changed
    })
}

/// The windows that some events give.
pub struct Interpretation {
    pub windows: Vec<Window>,
    checker: Checker,
}

impl Interpretation {
    /// Reads the events, with the pins as `rewire` gives them.
    pub fn of(mut checker: Checker, events: &[PinEvent], rewire: impl Fn(Pins) -> Pins) -> Self {
        let turn = |event: &PinEvent| PinEvent {
            pins: rewire(event.pins),
            ..*event
        };
        let windows = events
            .iter()
            .filter_map(|event| checker.feed(turn(event)))
            .filter(|window| !window.cut)
            .collect();
        Self { windows, checker }
    }

    /// Whether more than half of the windows are so.
    pub fn mostly(&self, so: impl Fn(&Window) -> bool) -> bool {
        2 * self.windows.iter().filter(|window| so(window)).count() > self.windows.len()
    }

    /// The bytes of the windows that hold just one.
    pub fn bytes(&self) -> Vec<u8> {
        self.windows
            .iter()
            .filter(|window| window.bits == 8)
            .filter_map(|window| window.byte)
            .collect()
    }

    /// Whether DATA changes within `time` of a shifting edge.
    pub fn data_moves_within(&self, time: Time) -> bool {
        [Rule::TDs, Rule::TDh].into_iter().any(|rule| {
            self.checker
                .shortest(rule)
                .is_some_and(|shortest| shortest <= time)
        })
    }

    pub fn breaks(&self, rules: &[Rule], least: Severity) -> bool {
        self.checker
            .findings()
            .iter()
            .any(|finding| rules.contains(&finding.rule) && finding.severity <= least)
    }
}

/// The share of the bytes that are what a driver for that family would send: an address and then
/// its rows in order, and now and then a clear or a control word.
pub fn plausibility(family: Family, bytes: &[u8]) -> f64 {
    let (mut orderly, mut words) = (0, 0);
    // The rows that have come in order since an address.
    let mut rows: Option<u8> = None;
    for &byte in bytes {
        let command =
            Some(Command::decode(family, byte)).filter(|_| Command::is_defined(family, byte));
        rows = match (command, rows) {
            (Some(Command::Select(_)), _) => Some(0),
            (Some(Command::Row { row, .. }), Some(next)) if row == next => Some(next + 1),
            (Some(Command::NextRow(_)), Some(next)) if usize::from(next) < family.rows() => {
                Some(next + 1)
            }
            _ => None,
        };
        words += usize::from(matches!(
            command,
            Some(Command::Clear | Command::Control(_))
        ));
        // Two rows in order are unlikely to be chance, so their address counts too.
        orderly += match rows {
            Some(2) => 3,
            Some(3..) => 1,
            _ => 0,
        };
    }
    if orderly < LEAST_BYTES {
        0.0
    } else {
        (orderly + words) as f64 / bytes.len() as f64
    }
}
