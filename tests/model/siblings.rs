//! The SCD558xA, SCDQ554x and SDA5708, where they differ from their nearest families.

use dotbench::{Command, Family, Mode, Part, Time};

use crate::bus::{Bus, NONE, cell, state_after};

const SCD558: Family = Family::Scd558xA;
const SCDQ: Family = Family::Scdq554x;
const SDA: Family = Family::Sda5708;

#[test]
fn each_has_its_parts_and_its_shape() {
    for (family, parts, shape) in [
        (
            SCD558,
            "SCD5580A SCD5581A SCD5582A SCD5583A SCD5584A",
            (8, 5),
        ),
        (SCDQ, "SCDQ5541 SCDQ5542 SCDQ5543 SCDQ5544", (4, 5)),
        (SDA, "SDA5708", (8, 7)),
    ] {
        let own = Part::all().filter(|part| part.family() == family);
        assert_eq!(
            Vec::from_iter(own.map(|part| part.to_string())).join(" "),
            parts
        );
        assert_eq!((family.characters(), family.rows()), shape);
        assert!(family.is_sibling() && !family.is_stacked());
    }
}

#[test]
fn names_are_taken_as_people_write_them() {
    for (written, part) in [
        ("SCD55104", "SCD55104A"),
        ("scd5583", "SCD5583A"),
        ("SCD 5583A", "SCD5583A"),
        ("SCD558x", "SCD5580A"),
        ("SCDQ5542P", "SCDQ5542"),
        ("SCDQ5544r", "SCDQ5544"),
        ("SCDQ554x", "SCDQ5541"),
        ("SDA5708-24", "SDA5708"),
        ("SDA 5708", "SDA5708"),
    ] {
        assert_eq!(written.parse::<Part>().unwrap().to_string(), part);
    }
    for written in [
        "SCDQ5540",
        "SCDV5540A",
        "SCD5583AA",
        "SCDQ5542PQ",
        "SDA5708-25",
    ] {
        let message = written.parse::<Part>().unwrap_err().to_string();
        assert!(message.contains("unknown part"), "{message}");
    }
}

#[test]
fn a_part_that_is_not_modelled_gets_no_suggestion() {
    for written in ["SCF5740", "scf574x", "HCMS-2975", "HCMS3907"] {
        let message = written.parse::<Part>().unwrap_err().to_string();
        assert!(
            message.contains("has no model") && !message.contains("mean"),
            "{message}"
        );
    }
}

#[test]
fn no_current_is_invented() {
    for family in [SCD558, SCDQ, SDA] {
        assert_eq!(
            (family.ratings(), state_after(family, &[0x1F]).power()),
            (None, None)
        );
        let full = (0..family.characters() as u8).flat_map(|character| {
            let row = move |row: u8| if family == SDA { 0x1F } else { row << 5 | 0x1F };
            [0xA0 + character]
                .into_iter()
                .chain((0..family.rows() as u8).map(row))
        });
        let bright = if family == SDA { 0xE0 } else { 0xF0 };
        let bus = Bus::cold(family).send(&[0xC0, bright]);
        assert_eq!(bus.send(&Vec::from_iter(full)).found(), NONE);
    }
}

#[test]
fn the_defined_bytes() {
    let five_by_five = |last| {
        vec![
            0x00..=0x9F,
            0xA0..=last,
            0xC0..=0xC0,
            0xF0..=0xF8,
            0xFF..=0xFF,
        ]
    };
    for (family, ranges) in [
        (SCD558, five_by_five(0xA7)),
        (SCDQ, five_by_five(0xA3)),
        (
            SDA,
            vec![0x00..=0x1F, 0xA0..=0xA7, 0xC0..=0xCF, 0xE0..=0xFF],
        ),
    ] {
        for byte in 0..=u8::MAX {
            let is_listed = ranges.iter().any(|range| range.contains(&byte));
            assert_eq!(
                Command::is_defined(family, byte),
                is_listed,
                "{family} {byte:02X}"
            );
        }
    }
    // The SCD5510xA ignores D4 of an address, and the SCD558xA does not.
    let state = state_after(SCD558, &[0xA7, 0x11, 0xB0, 0x1F]);
    assert_eq!(
        (state.ram().lit_count(), &cell(&state, 7)[..5]),
        (2, "#...#")
    );
}

#[test]
fn the_sda5708_has_full_current_with_d3_low_and_no_power_down() {
    for (byte, level, is_full) in [
        (0xE0, 15, true),
        (0xE9, 8, false),
        (0xF2, 6, true),
        (0xEF, 0, false),
        (0xFF, 0, false),
    ] {
        for inverted in [false, true] {
            let mut state = state_after(SDA, &[]).with_peak_inverted(inverted);
            state.apply(byte);
            let word = state.control().unwrap();
            assert_eq!(
                (word.level().fifteenths(), word.full_peak),
                (level, is_full)
            );
            assert!(matches!(word.mode, Mode::Normal(_)) && !word.prescale);
        }
    }
    assert_eq!(
        Bus::reset(SDA).send(&[0xF0]).found(),
        ["warning[unused_bit]"]
    );
}

#[test]
fn the_sda5708s_clear_sets_the_control_word_and_wants_another() {
    let state = state_after(SDA, &[0xA3, 0x1F, 0xCB, 0x11]);
    let word = state.control().unwrap();
    assert_eq!((word.level().fifteenths(), word.full_peak), (4, false));
    assert_eq!(
        (state.ram().lit_count(), &cell(&state, 0)[..5]),
        (2, "#...#")
    );

    let cleared = || Bus::cold(SDA).send(&[0xC1]);
    assert_eq!(
        cleared().send(&[0xA0, 0x1F]).found(),
        ["warning[clear_not_ended]"]
    );
    assert_eq!(cleared().send(&[0xA0, 0xE1, 0x1F]).found(), NONE);
    assert_eq!(
        cleared()
            .play("1 us RST=0, 1 us RST=1")
            .send(&[0x1F])
            .found(),
        NONE
    );
}

#[test]
fn the_scdq554x_ignores_the_pins_that_it_lacks_and_starts_unknown() {
    let bus = Bus::reset(SCDQ);
    assert_eq!(
        (bus.state().control(), cell(&bus.state(), 0).contains('?')),
        (None, true)
    );
    assert!(
        bus.clone()
            .send(&[0xA0, 0x1F])
            .finding("no_reset")
            .help
            .unwrap()
            .starts_with("send C0")
    );
    let bus = bus
        .play("1 us RST=0 CLKSEL=0")
        .send(&[0xC0, 0xF0, 0x1F])
        .clock(3, Time::ns(100));
    assert_eq!((bus.found(), bus.state().ram().lit_count()), (vec![], 5));
}

#[test]
fn a_borrowed_minimum_is_a_warning_that_says_whose_it_is() {
    for (family, lender, errors) in [
        (SCD558, "SCD5510xA", &["t_sdclk", "t_bl"][..]),
        (SCDQ, "SCDV554x", &["t_sdclk"]),
        (SDA, "SCE578x", &["t_sdclk", "t_ds"]),
    ] {
        let too_fast = "10 ns LOAD=0 DATA=1, 10 ns SDCLK=1, 10 ns SDCLK=0 DATA=0, 10 ns SDCLK=1, \
                     10 ns SDCLK=0, 10 ns LOAD=1";
        let bus = Bus::cold(family).play(too_fast).play(too_fast);
        for rule in ["t_lds", "t_ds", "t_dh", "t_sdclk", "t_sdcw", "t_bl", "t_wr"] {
            let (finding, is_own) = (bus.finding(rule), errors.contains(&rule));
            assert_eq!(finding.severity.to_string() == "error", is_own, "{finding}");
            assert_eq!(finding.message.contains(lender), !is_own, "{finding}");
        }
    }
    let slow = Bus::reset(SCD558)
        .play("1 us CLKSEL=0")
        .clock(2, Time::us(20));
    assert_eq!(slow.found(), ["warning[mux_clock]"]);
}
