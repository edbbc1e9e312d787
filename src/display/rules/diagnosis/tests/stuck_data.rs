//! How many equal bytes it takes to call DATA stuck.

use super::driver::{Driver, SCD, SCE, diagnose};
use crate::base::units::Time;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;

/// The finding, if `count` of `byte` come after `before`.
fn finding(family: Family, before: &[u8], byte: u8, count: usize) -> Option<Finding> {
    let bytes = [before, &vec![byte; count]].concat();
    let (report, _) = diagnose(family, &Driver::sending(family, &bytes).events(None));
    let mut findings = report.findings.into_iter();
    findings.find(|finding| finding.rule == Rule::StuckData)
}

#[test]
fn it_takes_five_bytes_or_one_more_than_a_blank_character() {
    let cases = [(SCD, 0x00, 5), (SCD, 0xFF, 5), (SCE, 0xFF, 5), (SCE, 0, 8)];
    for (family, byte, least) in cases {
        assert_eq!(finding(family, &[0xC0], byte, least - 1), None);
        assert!(finding(family, &[0xC0], byte, least).is_some());
    }
    assert_eq!(finding(SCD, &[], 0xF0, 20), None);
}

#[test]
fn only_power_down_after_other_bytes_is_a_warning() {
    let cases: [(&[u8], u8, &str); 4] = [
        (&[], 0x00, "error: DATA stays low: every byte is 00"),
        (&[], 0xFF, "error: DATA stays high: every byte is FF"),
        (
            &[0xC0],
            0x00,
            "error: DATA stays low: the last 6 bytes are all 00",
        ),
        (
            &[0xC0],
            0xFF,
            "warning: DATA stays high: the last 6 bytes are all FF",
        ),
    ];
    for (before, byte, expected) in cases {
        let found = finding(SCD, before, byte, 6).unwrap();
        assert_eq!(format!("{}: {}", found.severity, found.message), expected);
        assert_eq!(found.first, Time::us(3 + 10 * before.len() as u64));
    }
}

#[test]
fn a_window_without_eight_bits_is_not_counted() {
    let mut events = Driver::sending(SCD, &[0x00; 5]).events(None);
    // This takes a pulse of SDCLK out of the third window.
    events.retain(|event| !(Time::us(25)..Time::us(26)).contains(&event.time));
    let (report, hints) = diagnose(SCD, &events);
    assert_eq!(report.first_error().unwrap().rule, Rule::BitCount);
    assert!(hints.is_empty());
}
