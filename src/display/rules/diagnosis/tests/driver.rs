//! A host's pin events, with or without a fault, and their diagnosis.

use crate::base::units::Time;
use crate::display::model::font::Font;
use crate::display::model::pins::{Pin, PinEvent, Pins};
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::evidence::Evidence;
use crate::display::rules::diagnosis::hint::Hint;
use crate::display::rules::policy::Policy;
use crate::display::rules::report::Report;
use crate::display::table::Family;

pub const SCD: Family = Family::Scd5510xA;
pub const SCDV: Family = Family::Scdv554x;
pub const SCE: Family = Family::Sce578x;

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Swapped(Pin, Pin),
    Stuck(Pin, bool),
    Inverted(Pin),
    BitOrder,
    /// DATA changes this long after SDCLK's rise, ready for its fall.
    Edge(u64),
    /// The display is of this family.
    Family(Family),
}

/// The habits of a driver, and what it shows.
#[derive(Debug)]
pub struct Driver {
    pub family: Family,
    pub pulses_rst: bool,
    pub idles_high: bool,
    pub bytes: Vec<u8>,
}

impl Driver {
    /// A host that pulses RST, and then sends these bytes in SPI mode 0.
    pub fn sending(family: Family, bytes: &[u8]) -> Self {
        Self {
            family,
            pulses_rst: true,
            idles_high: false,
            bytes: bytes.to_vec(),
        }
    }

    pub fn showing(family: Family, text: &str) -> Self {
        Self::sending(family, &Font::new(family).encode(text).unwrap())
    }

    /// The first window opens at 3 us, and there is one every 10 us. SDCLK runs at 1 MHz.
    pub fn events(&self, fault: Option<Fault>) -> Vec<PinEvent> {
        let mut changes = vec![(0, Pin::Sdclk, self.idles_high)];
        if self.pulses_rst {
            changes.extend([(1000, Pin::Rst, false), (2000, Pin::Rst, true)]);
        }
        for (start, &byte) in (3000..).step_by(10_000).zip(&self.bytes) {
            let byte = match fault {
                Some(Fault::BitOrder) => byte.reverse_bits(),
                _ => byte,
            };
            changes.extend([(start, Pin::Load, false), (start + 9000, Pin::Load, true)]);
            for bit in 0..8 {
                let rise = start + 1000 * (bit + 1) - 200;
                let fall = if self.idles_high {
                    rise - 500
                } else {
                    rise + 500
                };
                let change = match fault {
                    // SPI mode 2, and mode 1.
                    Some(Fault::Edge(delay)) if self.idles_high => rise - 1000 + delay,
                    Some(Fault::Edge(delay)) => rise + delay,
                    _ => rise - 400,
                };
                changes.extend([(rise, Pin::Sdclk, true), (fall, Pin::Sdclk, false)]);
                changes.push((change, Pin::Data, byte >> bit & 1 != 0));
            }
        }
        changes.sort_by_key(|&(ns, ..)| ns);
        let mut pins = Pins::IDLE;
        let event = |instant: &[(u64, Pin, bool)]| {
            for &(_, pin, level) in instant {
                pins = pins.with(pin, level);
            }
            PinEvent {
                time: Time::ns(instant[0].0),
                pins: miswired(pins, fault),
            }
        };
        changes.chunk_by(|a, b| a.0 == b.0).map(event).collect()
    }
}

fn miswired(pins: Pins, fault: Option<Fault>) -> Pins {
    match fault {
        Some(Fault::Swapped(a, b)) => pins.with(a, pins.level(b)).with(b, pins.level(a)),
        Some(Fault::Stuck(pin, level)) => pins.with(pin, level),
        Some(Fault::Inverted(pin)) => pins.with(pin, pins.is_low(pin)),
        _ => pins,
    }
}

/// The evidence in some events, and their report before any diagnosis.
pub fn observe(mut checker: Checker, events: &[PinEvent]) -> (Evidence, Report) {
    let mut evidence = Evidence::new(checker.clone());
    for &event in events {
        evidence.observe(event, checker.feed(event).as_ref());
    }
    (evidence, checker.finish())
}

pub fn diagnose(family: Family, events: &[PinEvent]) -> (Report, Vec<Hint>) {
    let (evidence, mut report) = observe(Checker::new(family.into()), events);
    let hints = evidence.diagnose(&mut report, None);
    (report, hints)
}

/// The closed report, which has the verdict.
pub fn check(family: Family, events: &[PinEvent]) -> Report {
    let (mut report, _) = diagnose(family, events);
    report.close(&Policy::default(), Time::ZERO, Some("the display"));
    report
}

/// The hints' names, as in `bit_order (certain)` or `mirrored, dark`.
pub fn names(hints: &[Hint]) -> String {
    let name = |hint: &Hint| match hint.proof {
        Some(_) => format!("{} (certain)", hint.name),
        None => hint.name.to_owned(),
    };
    Vec::from_iter(hints.iter().map(name)).join(", ")
}

pub fn hint_names(family: Family, events: &[PinEvent]) -> String {
    names(&diagnose(family, events).1)
}
