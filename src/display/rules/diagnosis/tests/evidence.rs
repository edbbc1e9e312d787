//! Which events are kept, and where the diagnosis goes in a report.

use super::driver::{Driver, Fault, SCD, diagnose, hint_names, observe};
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent, Pins};
use crate::display::rules::checker::Checker;
use crate::display::rules::rule::Rule;

/// So many events, 100 ns apart, in which SDCLK runs and the other pins stay as they are. Then
/// comes some text in the wrong bit order.
fn late_traffic(count: u64, pins: Pins) -> Vec<PinEvent> {
    let before = (0..count).map(|at| PinEvent {
        time: Time::ns(100 * at),
        pins: pins.with(Pin::Sdclk, at % 2 == 1),
    });
    let traffic = Driver::showing(SCD, "FP72").events(Some(Fault::BitOrder));
    let delayed = traffic.into_iter().map(|event| PinEvent {
        time: event.time + Time::ns(100 * count),
        ..event
    });
    before.chain(delayed).collect()
}

#[test]
fn an_idle_clock_does_not_use_up_the_kept_events() {
    let events = late_traffic(60_000, Pins::IDLE);
    assert_eq!(hint_names(SCD, &events), "bit_order (certain)");
}

#[test]
fn other_events_do() {
    let in_reset = Pins::IDLE.with(Pin::Rst, false);
    assert!(hint_names(SCD, &late_traffic(49_000, in_reset)).contains("bit_order"));
    assert!(!hint_names(SCD, &late_traffic(50_000, in_reset)).contains("bit_order"));
}

#[test]
fn a_certain_cause_is_a_finding_at_the_first_window() {
    let events = Driver::showing(SCD, "FP72").events(Some(Fault::BitOrder));
    let (report, _) = diagnose(SCD, &events);
    let cause = report.findings.last().unwrap();
    assert_eq!((cause.rule, cause.first), (Rule::BitOrder, Time::us(3)));
}

#[test]
fn a_last_reset_is_told_from_one_that_never_ends() {
    let driver = Driver::showing(SCD, "F");
    let (_, hints) = diagnose(SCD, &driver.events(Some(Fault::Stuck(Pin::Rst, false))));
    assert!(hints[0].text.contains("is held low"));

    let mut events = driver.events(None);
    events.extend([100, 101].map(|us| PinEvent {
        time: Time::us(us),
        pins: Pins::IDLE.with(Pin::Rst, false),
    }));
    let (report, hints) = diagnose(SCD, &events);
    assert!(hints[0].text.contains("is low at the end"));
    assert_eq!(report.findings[0].first, Time::us(100));
}

#[test]
fn in_place_a_likely_cause_becomes_the_help_of_the_errors_that_it_explains() {
    let events = Driver::sending(SCD, &[0xF1, 0xF2]).events(Some(Fault::Edge(10)));
    let (evidence, mut report) = observe(Checker::new(SCD.into()), &events);
    evidence.diagnose_in_place(&mut report);
    assert!(report.findings.iter().any(|it| it.rule == Rule::TDh));
    for finding in report.findings {
        let is_explained = finding
            .help
            .is_some_and(|it| it.contains("wrong clock edge"));
        assert_eq!(is_explained, finding.rule == Rule::TDh, "{}", finding.rule);
    }
}
