//! What only the crate can reach. The public API's tests are in `tests/model`.

use super::checker::Checker;
use super::finding::Finding;
use super::policy::Policy;
use super::report::merged;
use super::rule::{Rule, RuleSet, Severity};
use crate::base::units::Time;
use crate::display::model::dots::Dots;
use crate::display::model::pins::{Edges, Pin, PinEvent, Pins};
use crate::display::model::state::State;
use crate::display::table::Family;

const SCD: Family = Family::Scd5510xA;

fn checker() -> Checker {
    Checker::from_state(SCD.into(), State::after_reset(SCD))
}

/// Each event is its time in nanoseconds, and the pins that are not at their idle level.
fn feed(checker: &mut Checker, events: &[(u64, &[Pin])]) {
    for &(ns, active) in events {
        let pins = active.iter().fold(Pins::IDLE, |pins, &pin| {
            pins.with(pin, Pins::IDLE.is_low(pin))
        });
        checker.feed(PinEvent {
            time: Time::ns(ns),
            pins,
        });
    }
}

fn found(checker: Checker) -> Vec<(Rule, Severity)> {
    checker
        .finish()
        .findings
        .iter()
        .map(|finding| (finding.rule, finding.severity))
        .collect()
}

#[test]
fn rule_sets_are_sets() {
    let (left, right) = (
        RuleSet::of(&[Rule::TDs, Rule::Hang, Rule::TDs]),
        RuleSet::of(&[Rule::TRc, Rule::TDs]),
    );
    assert_eq!(left.and(right).to_string(), "t_ds");
    assert_eq!(left.or(right).to_string(), "t_rc, t_ds, hang");
    assert_eq!(left.without(right).to_string(), "hang");
    assert_eq!(RuleSet::default().to_string(), "nothing");
    let mut grown = right;
    grown.insert(Rule::Hang);
    grown.insert(Rule::TRc);
    assert_eq!(grown, left.or(right));
    assert_eq!(
        RuleSet::TIMING_ERRORS.to_string(),
        "t_rc, t_lds, t_ds, t_dh, t_sdclk, t_sdcw, t_bl, t_wr"
    );
}

#[test]
fn a_difference_marks_the_rows_in_which_a_known_dot_differs() {
    let family = Family::Scdv554x;
    let mut expected = Dots::unknown(family);
    expected.write(3, 0, 0b00001);
    expected.write(3, 1, 0b00011);
    let finding = Finding::new(Rule::RamMismatch, Time::us(1), "it differs")
        .with_dots(&expected, &Dots::from_rows(family, |_| 1))
        .with_help("look again");
    let lines = [
        "error[ram_mismatch]: it differs",
        "  at 1 us",
        "    expected                | actual",
        "    ????? ????? ????? ....# | ..... ..... ..... ....#",
        "    ????? ????? ????? ...## | ..... ..... ..... ....# <",
        "    ????? ????? ????? ????? | ..... ..... ..... ....#",
        "    ????? ????? ????? ????? | ..... ..... ..... ....#",
        "    ????? ????? ????? ????? | ..... ..... ..... ....#",
        "  help: look again",
    ];
    assert_eq!(finding.to_string(), lines.join("\n"));
}

#[test]
fn the_counts_are_there_before_the_end() {
    let mut checker = checker();
    [0xB0, 0x1F].into_iter().for_each(|byte| checker.send(byte));
    feed(
        &mut checker,
        &[
            (7000, &[Pin::Rst]),
            (8000, &[Pin::Rst, Pin::Load]),
            (9000, &[Pin::Rst]),
        ],
    );
    assert_eq!((checker.windows(), checker.checked()), (3, 2));
    // An empty window decodes the register again, and brings no byte.
    feed(
        &mut checker,
        &[(10_000, &[]), (11_000, &[Pin::Load]), (12_000, &[])],
    );
    assert_eq!(checker.finish().bytes, 2);
}

#[test]
fn only_the_last_events_rules_are_just_broken() {
    let mut checker = checker();
    feed(&mut checker, &[(0, &[]), (100, &[Pin::Rst]), (200, &[])]);
    assert_eq!(checker.just_broken(), RuleSet::of(&[Rule::TRc]));
    feed(&mut checker, &[(300, &[])]);
    assert!(checker.just_broken().is_empty());
}

#[test]
fn each_measured_interval_is_told_with_its_rule() {
    let mut checker = checker();
    feed(
        &mut checker,
        &[
            (0, &[]),
            (100, &[Pin::Data]),
            (1000, &[Pin::Data, Pin::Load]),
        ],
    );
    let before = checker.model().pins();
    let rise = PinEvent {
        time: Time::ns(1049),
        pins: before.with(Pin::Sdclk, true),
    };
    let mut intervals = Vec::new();
    checker.step(&Edges::new(before, rise), |rule, length| {
        intervals.push((rule, length))
    });
    assert_eq!(
        intervals,
        [(Rule::TLds, Time::ns(49)), (Rule::TDs, Time::ns(949))]
    );
}

#[test]
fn a_gap_forgets_the_state_and_what_was_running_but_not_the_figures() {
    let mut checker = checker().sampled_every(Time::ns(10));
    feed(
        &mut checker,
        &[
            (0, &[]),
            (100, &[Pin::Rst]),
            (800, &[]),
            (900, &[Pin::Load]),
            (1000, &[]),
        ],
    );
    checker.gap(Time::ns(1050));
    assert_eq!(*checker.model().state(), State::unknown(SCD));
    assert_eq!(checker.shortest(Rule::TRc), Some(Time::ns(700)));
    feed(
        &mut checker,
        &[
            (1100, &[]),
            (1200, &[Pin::Load]),
            (1300, &[Pin::Load, Pin::Rst]),
            (1895, &[Pin::Load]),
        ],
    );
    let warnings =
        [Rule::EmptyLoad, Rule::CaptureGap, Rule::TRc].map(|rule| (rule, Severity::Warning));
    assert_eq!(
        found(checker),
        [&warnings[..], &[(Rule::CutWindow, Severity::Note)]].concat()
    );
}

#[test]
fn an_overload_ends_at_a_gap() {
    let mut checker = checker();
    for character in 0xB0..0xBA {
        [character, 0x1F, 0x3F, 0x5F, 0x7F, 0x9F]
            .into_iter()
            .for_each(|byte| checker.send(byte));
    }
    assert_eq!(
        found(checker.clone()),
        [(Rule::LedLimit, Severity::Warning)]
    );
    checker.gap(Time::ms(1));
    assert_eq!(found(checker), [(Rule::CaptureGap, Severity::Warning)]);
}

#[test]
fn rounded_edges_may_tip_the_duty_cycle_by_a_picosecond() {
    let low = Pins::IDLE.with(Pin::Load, false);
    let high = low.with(Pin::Sdclk, true);
    for (fall, broken) in [(1_500_001, false), (1_500_002, true)] {
        let mut checker = Checker::new(Family::Scdv554x.into()).with_rounded_edges();
        for (ps, pins) in [(0, low), (1_000_000, high), (fall, low), (2_000_000, high)] {
            checker.feed(PinEvent {
                time: Time::ps(ps),
                pins,
            });
        }
        assert_eq!(checker.just_broken().contains(Rule::Duty), broken, "{fall}");
    }
}

#[test]
fn a_policy_sets_severities_and_cannot_excuse_a_check_of_nothing() {
    let policy = |allow: &[Rule], deny: &[Rule]| Policy {
        allow: allow.into(),
        deny: deny.into(),
    };
    let mut report = checker().finish();
    report.findings = [Rule::TDs, Rule::TLdh, Rule::TDh, Rule::Duty]
        .map(|rule| Finding::new(rule, Time::ZERO, ""))
        .into();
    report.close(&policy(&[Rule::TDs], &[Rule::TLdh]), Time::ZERO, None);
    assert_eq!(
        Vec::from_iter(report.findings.iter().map(|it| (it.rule, it.severity))),
        [
            (Rule::TDh, Severity::Error),
            (Rule::TLdh, Severity::Error),
            (Rule::Duty, Severity::Warning),
            (Rule::TDs, Severity::Note)
        ]
    );
    assert_eq!(
        policy(&[Rule::TDs, Rule::NotCompared], &[Rule::Duty]).check(),
        Ok(())
    );
    assert_eq!(
        policy(&[Rule::Duty], &[Rule::Duty]).check().unwrap_err(),
        "`duty` is both allowed and denied"
    );
    for rule in [
        Rule::NoByte,
        Rule::RamMismatch,
        Rule::BusData,
        Rule::OledProtocol,
    ] {
        assert!(
            policy(&[rule], &[])
                .check()
                .unwrap_err()
                .contains("cannot be allowed"),
            "{rule}"
        );
    }
}

#[test]
fn a_byte_is_required_unless_an_error_explains_its_lack() {
    let is_missed = |checker: &Checker| {
        let mut report = checker.clone().finish();
        report.close(&Policy::default(), checker.now(), Some("it"));
        report
            .findings
            .iter()
            .find(|finding| finding.rule == Rule::NoByte)
            .map(|finding| finding.first)
    };
    let mut empty = checker();
    feed(&mut empty, &[(0, &[]), (1000, &[Pin::Load]), (2000, &[])]);
    assert_eq!(is_missed(&empty), Some(Time::us(2)));
    let mut mistimed = empty.clone();
    feed(&mut mistimed, &[(3000, &[Pin::Rst]), (3100, &[])]);
    assert_eq!(is_missed(&mistimed), None);
    empty.send(0xB0);
    assert_eq!(is_missed(&empty), None);
}

#[test]
fn a_clock_may_suit_either_prescale_where_that_is_asked() {
    let family = Family::Sce578x;
    for (either, period, broken) in [(false, 300, true), (true, 300, false), (true, 1000, true)] {
        let mut checker = Checker::from_state(family.into(), State::after_reset(family))
            .with_either_prescale(either);
        checker.send(0xE8);
        for start in [10_000, 10_000 + period] {
            feed(
                &mut checker,
                &[
                    (start - 50, &[Pin::Clksel]),
                    (start, &[Pin::Clksel, Pin::Clkio]),
                ],
            );
        }
        assert_eq!(
            checker.just_broken().contains(Rule::MuxClock),
            broken,
            "{either} {period}"
        );
    }
}

#[test]
fn the_shortest_interval_and_each_violation_are_kept_in_any_order() {
    for lengths in [
        [900, 700, 800, 600, 599],
        [600, 900, 601, 599, 700],
        [599, 900, 700, 600, 598],
    ] {
        for sample in [0, 10].map(Time::ns) {
            let mut checker = checker().sampled_every(sample);
            feed(&mut checker, &[(0, &[])]);
            for (at, length) in lengths.into_iter().enumerate() {
                let start = 2000 * (at as u64 + 1);
                feed(&mut checker, &[(start, &[Pin::Rst]), (start + length, &[])]);
                assert_eq!(
                    checker.shortest(Rule::TRc),
                    lengths[..=at].iter().min().copied().map(Time::ns)
                );
                assert_eq!(
                    checker.just_broken().contains(Rule::TRc),
                    Time::ns(length) < Time::ns(600) + sample
                );
            }
        }
    }
}

#[test]
fn a_family_has_the_timing_rules_of_its_pins_and_may_borrow_their_minimums() {
    assert_eq!(Vec::from_iter(SCD.timing_rules()), Rule::TIMING);
    assert_eq!(
        Vec::from_iter(Family::Scdq554x.timing_rules()),
        Rule::TIMING[1..]
    );
    assert!(SCD.borrowed_minimums().is_empty());
    let borrowed = Family::Scd558xA.borrowed_minimums();
    assert!(borrowed.contains(Rule::TDs) && !borrowed.contains(Rule::TSdclk));
}

#[test]
fn only_an_analyser_is_told_to_start_earlier() {
    for (sample, has_help) in [(Time::ZERO, false), (Time::ns(10), true)] {
        let mut checker = checker().sampled_every(sample);
        feed(&mut checker, &[(0, &[Pin::Load]), (1000, &[])]);
        let cut = &checker.findings()[0];
        assert_eq!((cut.rule, cut.help.is_some()), (Rule::CutWindow, has_help));
    }
}

#[test]
fn a_window_that_is_open_at_the_end_asks_for_a_later_stop() {
    let mut checker = checker();
    feed(&mut checker, &[(0, &[]), (1000, &[Pin::Load])]);
    let help = checker.finish().findings.remove(0).help.unwrap();
    assert!(help.starts_with("stop the capture later"), "{help}");
}

#[test]
fn the_simulation_can_void_the_state_and_report_an_unknown_pin() {
    let mut checker = checker();
    checker.forget_state();
    assert_eq!(*checker.model().state(), State::unknown(SCD));
    checker.note_unknown(Pin::Load, Time::us(1), "at the start");
    assert_eq!(
        checker.findings()[0].message,
        "LOAD was X or Z at the start"
    );
}

#[test]
fn a_runt_is_only_a_warning_where_the_display_ignores_the_pin() {
    let cases: [(Pin, &[Pin], Severity); 6] = [
        (Pin::Sdclk, &[Pin::Load], Severity::Error),
        (Pin::Sdclk, &[], Severity::Warning),
        (Pin::Sdclk, &[Pin::Load, Pin::Rst], Severity::Warning),
        (Pin::Load, &[], Severity::Error),
        (Pin::Load, &[Pin::Rst], Severity::Warning),
        (Pin::Rst, &[Pin::Rst], Severity::Error),
    ];
    for (pin, active, severity) in cases {
        let mut checker = checker();
        checker.send(0xB0);
        feed(&mut checker, &[(5000, active)]);
        checker.note_runt(pin, Time::us(6));
        let runt = &checker.findings()[0];
        assert_eq!((runt.rule, runt.severity), (Rule::RuntPulse, severity));
        let place = active.contains(&Pin::Load).then_some("byte 2");
        assert_eq!(runt.place.as_deref(), place, "{pin} {active:?}");
    }
}

#[test]
fn an_undefined_byte_takes_its_cause_as_help_unless_that_is_denied() {
    let closed = |deny: &[Rule]| {
        let mut report = checker().finish();
        report.findings = vec![
            Finding::new(Rule::UndefinedOpcode, Time::ZERO, "undefined"),
            Finding::new(Rule::BitOrder, Time::ZERO, "reversed").with_help("turn it round"),
        ];
        let policy = Policy {
            deny: deny.into(),
            ..Policy::default()
        };
        report.close(&policy, Time::ZERO, None);
        report.findings
    };
    let explained = closed(&[]);
    assert_eq!(explained.len(), 1);
    assert_eq!(
        explained[0].help.as_deref(),
        Some("reversed; turn it round")
    );
    assert_eq!(closed(&[Rule::BitOrder]).len(), 2);
}

#[test]
fn findings_of_one_rule_merge_into_the_earliest() {
    let finding = |us, count| Finding {
        count,
        ..Finding::new(Rule::TDs, Time::us(us), "")
    };
    assert_eq!(merged(vec![finding(2, 3), finding(1, 4)]), [finding(1, 7)]);
}

#[test]
fn a_gap_may_have_held_the_control_word_that_ends_a_clear() {
    let mut checker = Checker::new(Family::Sda5708.into());
    checker.send(0xC0);
    let mut with_gap = checker.clone();
    with_gap.gap(checker.now());
    for (mut checker, is_reported) in [(checker, true), (with_gap, false)] {
        [0xA0, 0x1F].into_iter().for_each(|byte| checker.send(byte));
        let warning = (Rule::ClearNotEnded, Severity::Warning);
        assert_eq!(found(checker).contains(&warning), is_reported);
    }
}
