//! Which mistake is named, and when it counts as certain.

use super::driver::{Driver, Fault, SCD, SCDV, SCE, diagnose, hint_names, names, observe};
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::rules::checker::Checker;
use crate::display::rules::diagnosis::interpretation::data_leads;
use crate::display::table::Family;

/// The same events, with a pin held at one level for a while.
fn held(
    mut events: Vec<PinEvent>,
    pin: Pin,
    level: bool,
    us: std::ops::Range<u64>,
) -> Vec<PinEvent> {
    let span = Time::us(us.start)..Time::us(us.end);
    for event in events.iter_mut().filter(|it| span.contains(&it.time)) {
        event.pins = event.pins.with(pin, level);
    }
    events
}

#[test]
fn each_fault_gets_its_own_hint() {
    let cases = [
        (None, ""),
        (Some(Fault::BitOrder), "bit_order (certain)"),
        (Some(Fault::Edge(60)), "clock_edge (certain)"),
        (Some(Fault::Inverted(Pin::Data)), "inverted_data (certain)"),
        (Some(Fault::Inverted(Pin::Load)), "inverted_load (certain)"),
        (
            Some(Fault::Swapped(Pin::Data, Pin::Sdclk)),
            "swapped_pins (certain)",
        ),
        (Some(Fault::Stuck(Pin::Sdclk, false)), "no_clock"),
        (Some(Fault::Stuck(Pin::Data, false)), "stuck_data"),
        (Some(Fault::Stuck(Pin::Rst, false)), "rst_held_low"),
    ];
    for family in [SCD, SCDV, SCE] {
        for (fault, expected) in cases {
            let events = Driver::showing(family, "FP72").events(fault);
            assert_eq!(hint_names(family, &events), expected, "{family} {fault:?}");
        }
    }
}

#[test]
fn swapped_pins_are_certain_from_five_windows_on() {
    let swapped = Some(Fault::Swapped(Pin::Data, Pin::Sdclk));
    let after = |count| {
        let bytes = &Driver::showing(SCD, "F").bytes[..count];
        hint_names(SCD, &Driver::sending(SCD, bytes).events(swapped))
    };
    assert_eq!(after(4), "swapped_pins");
    assert_eq!(after(5), "swapped_pins (certain)");
}

#[test]
fn each_byte_that_arrives_whole_takes_four_swapped_windows_to_outweigh() {
    let after = |swapped_windows: usize| {
        let driver = Driver::sending(SCD, &vec![0xF0; 2 + swapped_windows]);
        let swapped = driver.events(Some(Fault::Swapped(Pin::Data, Pin::Sdclk)));
        let mut events = driver.events(None);
        let third_window = events.partition_point(|it| it.time < Time::us(23));
        events[third_window..].copy_from_slice(&swapped[third_window..]);
        hint_names(SCD, &events)
    };
    assert_eq!(after(8), "swapped_pins");
    assert_eq!(after(9), "swapped_pins (certain)");
}

#[test]
fn most_windows_must_hold_several_whole_bytes() {
    let events = |count| Driver::sending(SCD, &vec![0xF0; count]).events(None);
    let joined = |count| held(events(count), Pin::Load, false, 3..22);
    assert_eq!(hint_names(SCD, &joined(2)), "bytes_per_load");
    assert_eq!(hint_names(SCD, &joined(3)), "");
    let fifteen_bits = held(joined(2), Pin::Sdclk, false, 20..22);
    assert_eq!(hint_names(SCD, &fifteen_bits), "");
}

#[test]
fn a_clock_that_has_brought_a_byte_is_not_missing() {
    let events = Driver::sending(SCD, &[0xF0; 4]).events(None);
    assert_eq!(
        hint_names(SCD, &held(events, Pin::Sdclk, false, 13..50)),
        ""
    );
}

#[test]
fn data_that_moves_at_the_rise_suggests_the_other_edge() {
    // These bytes hold no character, so their sense decides nothing.
    let driver = Driver::sending(SCD, &[0xF1, 0xF2]);
    let with_delay = |ns| hint_names(SCD, &driver.events(Some(Fault::Edge(ns))));
    assert!(with_delay(10).contains("clock_edge"));
    assert!(!with_delay(10).contains("certain"));
    assert!(!with_delay(11).contains("clock_edge"));
}

#[test]
fn a_slow_analyser_is_told_from_the_wrong_edge() {
    let sampled = |events: &[PinEvent]| {
        let checker = Checker::new(SCD.into()).sampled_every(Time::ns(100));
        let (evidence, mut report) = observe(checker, events);
        names(&evidence.diagnose(&mut report, None))
    };
    let driver = Driver::sending(SCD, &[0xF1, 0xF2]);
    let (sound, at_rise) = (driver.events(None), driver.events(Some(Fault::Edge(0))));
    assert_eq!(sampled(&at_rise), "clock_edge");

    let in_first_byte = |event: &&PinEvent| event.time < Time::us(13);
    let first = at_rise.iter().filter(in_first_byte);
    let mixed: Vec<PinEvent> = first
        .chain(sound.iter().skip_while(in_first_byte))
        .copied()
        .collect();
    assert_eq!(sampled(&mixed), "");
}

#[test]
fn data_leads_only_if_it_changes_between_two_bits_of_a_window() {
    let leads = |byte, fault| data_leads(&Driver::sending(SCD, &[byte]).events(fault));
    assert!(leads(0x02, None));
    assert!(!leads(0xFF, None));
    assert!(!leads(0x02, Some(Fault::Edge(0))));
    assert!(!leads(0x02, Some(Fault::Edge(100))));
    assert!(!leads(0x02, Some(Fault::Stuck(Pin::Load, true))));
    assert!(!leads(0x02, Some(Fault::Stuck(Pin::Sdclk, false))));
}

#[test]
fn the_families_that_fit_are_named_shortest_first() {
    let help = |driver: Family, fault| {
        let events = Driver::showing(driver, "FP72").events(fault);
        diagnose(SCD, &events).1.remove(0).text
    };
    assert!(help(SCDV, None).contains("fits the SCDV554x, the SCDQ554x or the SCD558xA, and not"));
    assert!(help(SCE, None).contains("fits the SCE578x or the SDA5708, and not"));
    let both = help(SCE, Some(Fault::BitOrder));
    assert!(
        both.contains("read so, the traffic fits the SCE578x"),
        "{both}"
    );
}

#[test]
fn only_a_clear_tells_an_sda5708_from_an_sce578x() {
    let after = |first: &[u8], text| {
        let bytes = [first, &Driver::showing(SCE, text).bytes].concat();
        hint_names(SCE, &Driver::sending(SCE, &bytes).events(None))
    };
    assert_eq!(after(&[0xC1], "FP72"), "other_family");
    assert_eq!(after(&[0xC0], "FP72"), "");
    assert_eq!(after(&[0xC1], ""), "");
    assert_eq!(after(&[0xC1, 0x20], "FP72"), "");
}
