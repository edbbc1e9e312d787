//! Which LEDs are on at each multiplex clock.

use dotbench::{Family, Time};

use crate::bus::{Bus, FAMILIES, SCD, SCDV, SCE, address};

const PERIOD: Time = Time::us(4);
const LEVELS: [u64; 8] = [15, 8, 6, 4, 3, 2, 1, 0];

fn lit(bus: &Bus) -> Option<(u8, u64)> {
    bus.checker.model().lit().map(|lit| (lit.row, lit.columns))
}

/// The leftmost dot of each row, and the row's number plus one in the last character.
fn marked(family: Family) -> Bus {
    let rows = |dots: fn(u8) -> u8| {
        (0..family.rows() as u8)
            .map(move |row| dots(row) + if family == SCE { 0 } else { row * 32 })
    };
    let last = address(family, family.characters() as u8 - 1);
    Bus::reset(family).send(
        &rows(|_| 0x10)
            .chain([last])
            .chain(rows(|row| row + 1))
            .collect::<Vec<_>>(),
    )
}

/// What `marked` shows at that count and level.
fn expected(family: Family, count: u64, level: u64) -> Option<(u8, u64)> {
    let row = count / 64 % if family == SCE { 7 } else { 5 };
    let columns = (1 << (family.characters() * 5 - 1)) + row + 1;
    Some(if count % 64 < 4 * level {
        (row as u8, columns)
    } else {
        (0, 0)
    })
}

#[test]
fn every_level_lights_each_row_for_its_share_over_two_frames() {
    for family in FAMILIES {
        // On the SCE578x, both settings of the peak current.
        for word in if family == SCE {
            0xE0..=0xEE
        } else {
            0xF0..=0xF7
        } {
            let mut bus = marked(family).send(&[word]);
            for count in 0..=900 {
                assert_eq!(
                    lit(&bus),
                    expected(family, count, LEVELS[usize::from(word % 8)]),
                    "{word:02X} {count}"
                );
                bus = bus.clock(1, PERIOD);
            }
        }
    }
}

#[test]
fn only_a_rise_advances_the_counter() {
    let bus = marked(SCD)
        .clock(59, PERIOD)
        .play("1 ms DATA=1, 1 ms CLKIO=0, 1 ms DATA=0");
    assert_eq!(lit(&bus), expected(SCD, 59, 15));
    assert_eq!(lit(&bus.play("1 ms CLKIO=1")), Some((0, 0)));
}

#[test]
fn the_lamp_test_lights_every_column_at_53_percent() {
    for (family, all) in [(SCD, (1 << 50) - 1), (SCDV, (1 << 20) - 1)] {
        let mut bus = Bus::reset(family).send(&[0xF8, 0xC0]);
        for count in 0..320u64 {
            assert_eq!(
                lit(&bus),
                Some(if count % 64 < 32 {
                    ((count / 64) as u8, all)
                } else {
                    (0, 0)
                })
            );
            bus = bus.clock(1, PERIOD);
        }
    }
}

#[test]
fn bytes_act_at_once_and_a_clear_leaves_the_counter() {
    let bus = marked(SCDV).clock(64 + 10, PERIOD);
    assert_eq!(lit(&bus.clone().send(&[0xF5])), Some((0, 0)));
    assert_eq!(lit(&bus.clone().send(&[0xF4])), expected(SCDV, 74, 3));
    let cleared = bus.send(&[0xC0]);
    assert_eq!(lit(&cleared), Some((0, 0)));
    assert_eq!(lit(&cleared.send(&[0x21])), Some((1, 1 << 15)));
}

#[test]
fn an_external_clock_counts_on_in_the_dark_of_power_down() {
    for (family, down, up) in [(SCD, 0xFF, 0xF0), (SCDV, 0xFF, 0xF0), (SCE, 0xEF, 0xE8)] {
        let mut bus = marked(family).play("1 us CLKSEL=0").send(&[down]);
        for _ in 0..130 {
            assert_eq!(lit(&bus), Some((0, 0)));
            bus = bus.clock(1, PERIOD);
        }
        assert_eq!(lit(&bus.send(&[up])), expected(family, 130, 15));
    }
}

#[test]
fn the_prescaler_runs_freely_and_advances_the_scan_when_it_wraps() {
    for before in [0, 1, 5, 15, 16, 21] {
        let mut bus = marked(SCE).clock(before, PERIOD).send(&[0xF8]);
        for clock in before..before + 16 * 130 {
            assert_eq!(
                lit(&bus),
                expected(SCE, before + clock / 16 - before / 16, 15),
                "{before} {clock}"
            );
            bus = bus.clock(1, PERIOD);
        }
    }
}

#[test]
fn a_reset_clears_and_holds_the_counter_and_the_prescaler() {
    let bus = marked(SCE)
        .clock(71, PERIOD)
        .play("1 us RST=0")
        .clock(7, PERIOD);
    assert_eq!(lit(&bus), Some((0, 0)));
    let bus = bus
        .play("1 us RST=1")
        .send(&[0x10, 0xFE])
        .clock(4 * 16 - 1, PERIOD);
    assert_eq!(lit(&bus), Some((0, 1 << 39)));
    assert_eq!(lit(&bus.clock(1, PERIOD)), Some((0, 0)));
}

#[test]
fn the_scan_is_unknown_without_a_reset_and_after_an_unknown_clock() {
    assert_eq!(
        lit(&Bus::cold(SCD).send(&[0xC0, 0xF0, 0x1F]).clock(3, PERIOD)),
        None
    );
    let bus = marked(SCD).play("1 us CLKIO=x").clock(3, PERIOD);
    assert_eq!(lit(&bus), None);
    assert_eq!(lit(&bus.play("1 us RST=0")), Some((0, 0)));
}
