//! Seeded properties: sound traffic never fails, and traffic that one fault has garbled never
//! passes.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::driver::{Driver, Fault, check};
use crate::display::model::command::{Command, Control, Level, Mode};
use crate::display::model::font::Font;
use crate::display::model::pins::Pin;
use crate::display::table::Family;

const BUS: [Pin; 4] = [Pin::Rst, Pin::Load, Pin::Data, Pin::Sdclk];

impl Driver {
    /// It writes at least one whole character: text, random dots or a blank.
    fn random(random: &mut Xoshiro256PlusPlus, fonts: &[Font]) -> Self {
        let index = random.random_range(0..Family::ALL.len());
        let (family, font) = (Family::ALL[index], &fonts[index]);
        let mut commands = Vec::new();
        commands.extend(random.random_bool(0.5).then_some(Command::Clear));
        let level = Level::ALL[random.random_range(0..7)];
        let control = Command::Control(Control::new(Mode::Normal(level)));
        commands.extend(random.random_bool(0.5).then_some(control));
        let mut order: Vec<u8> = (0..family.rows() as u8).collect();
        if !family.datasheet().has_row_counter && random.random_bool(0.3) {
            order.shuffle(random);
        }
        let content = random.random_range(0..4);
        for _ in 0..random.random_range(1..4) {
            let glyph = font.glyphs().choose(random).unwrap().rows();
            commands.push(Command::Select(
                random.random_range(0..family.characters() as u8),
            ));
            for &row in &order {
                let dots = match content {
                    0 => 0,
                    1 => random.random_range(0..32),
                    _ => glyph[usize::from(row)],
                };
                commands.push(Command::for_row(family, row, dots));
            }
        }
        Self {
            family,
            pulses_rst: random.random_bool(0.5) && family.has_pin(Pin::Rst),
            idles_high: random.random_bool(0.3),
            bytes: commands
                .iter()
                .map(|it| it.encode(family).unwrap())
                .collect(),
        }
    }
}

fn fonts() -> Vec<Font> {
    Family::ALL
        .iter()
        .map(|&family| Font::new(family))
        .collect()
}

#[test]
fn ten_thousand_sound_streams_have_no_error() {
    let (mut random, fonts) = (Xoshiro256PlusPlus::seed_from_u64(1), fonts());
    for round in 0..10_000 {
        let driver = Driver::random(&mut random, &fonts);
        let events = driver.events(None);
        // Every other capture starts and stops anywhere, but holds a whole window.
        let (mut first, mut last) = (0, events.len());
        if round % 2 == 1 {
            first = random.random_range(0..events.len() - 60);
            last = random.random_range(first + 60..=events.len());
        }
        let report = check(driver.family, &events[first..last]);
        assert_eq!(
            report.first_error(),
            None,
            "{driver:02X?}, events {first} to {last}"
        );
    }
}

#[test]
fn one_fault_that_changes_the_picture_never_passes() {
    let mut faults = vec![
        Fault::BitOrder,
        Fault::Edge(0),
        Fault::Edge(10),
        Fault::Edge(60),
    ];
    faults.extend(Family::ALL.iter().map(|&family| Fault::Family(family)));
    for (at, &pin) in BUS.iter().enumerate() {
        faults.extend([
            Fault::Stuck(pin, false),
            Fault::Stuck(pin, true),
            Fault::Inverted(pin),
        ]);
        faults.extend(BUS[..at].iter().map(|&other| Fault::Swapped(pin, other)));
    }
    let (mut random, fonts) = (Xoshiro256PlusPlus::seed_from_u64(2), fonts());
    let (mut garbled, mut missed) = (0, Vec::new());
    for _ in 0..400 {
        let driver = Driver::random(&mut random, &fonts);
        let intended = check(driver.family, &driver.events(None)).state;
        for &fault in &faults {
            let family = match fault {
                Fault::Family(family) => family,
                _ => driver.family,
            };
            let report = check(family, &driver.events(Some(fault)));
            // The pins of a host whose RST never arrives are those of one that has no RST.
            // Nor can traffic be told from a sibling's if that defines the same bytes.
            let cannot_be_told = match fault {
                Fault::Stuck(Pin::Rst, true) => true,
                // A blank character 5 reads the same in either order.
                Fault::BitOrder => driver
                    .bytes
                    .windows(8)
                    .any(|it| it == [0xA5, 0, 0, 0, 0, 0, 0, 0]),
                Fault::Family(other) => {
                    let is_defined = |&byte| Command::is_defined(other, byte);
                    other.rows() == driver.family.rows() && driver.bytes.iter().all(is_defined)
                }
                _ => false,
            };
            let seen = (report.state.ram(), report.state.control());
            if seen != (intended.ram(), intended.control()) && !cannot_be_told {
                garbled += 1;
                missed.extend(report.passed().then(|| format!("{fault:?} {driver:02X?}")));
            }
        }
    }
    assert!(garbled > 7000, "{garbled}");
    assert!(
        missed.is_empty(),
        "{} of {garbled}:\n{}",
        missed.len(),
        missed.join("\n")
    );
}
