//! The range of the external multiplex clock, and the prescaler without one.

use dotbench::{Checker, Family, Time};

use crate::bus::{Bus, FAMILIES, NONE, SCD, SCDV, SCE};

const ERROR: &[&str] = &["error[mux_clock]"];
const WARNING: &[&str] = &["warning[mux_clock]"];
const SUSPECT: &[&str] = &["warning[suspect_clock]"];
const LEGAL: &[&str] = &[];
const SLOW: Time = Time::us(20);

fn external(family: Family, bytes: &[u8]) -> Bus {
    Bus::reset(family).play("1 us CLKSEL=0").send(bytes)
}

fn full_brightness(family: Family) -> u8 {
    if family == SCE { 0xE8 } else { 0xF0 }
}

/// A clock on a bound has periods of both neighbouring whole picoseconds, so both pass.
#[test]
fn each_range_includes_its_bounds() {
    let five = [
        (8_333_335, ERROR),
        (8_333_334, LEGAL),
        (2_881_844, LEGAL),
        (2_881_843, WARNING),
        (1_000_000, WARNING),
        (999_999, ERROR),
    ];
    let direct = [
        (8_333_335, ERROR),
        (8_333_334, LEGAL),
        (2_881_844, LEGAL),
        (2_881_843, ERROR),
        (1_000_000, ERROR),
        (300_000, ERROR),
    ];
    let prescaled = [
        (4_000_000, ERROR),
        (520_835, ERROR),
        (520_834, LEGAL),
        (180_180, LEGAL),
        (180_179, ERROR),
    ];
    for (family, word, cases) in [
        (SCD, 0xF0, &five[..]),
        (SCDV, 0xF0, &five),
        (SCE, 0xE8, &direct),
        (SCE, 0xF8, &prescaled),
    ] {
        for &(period, expected) in cases {
            assert_eq!(
                external(family, &[word]).clock(2, Time::ps(period)).found(),
                expected,
                "{family} {period}"
            );
        }
    }
}

#[test]
fn warnings_and_errors_are_counted_apart() {
    let bus = external(SCD, &[]).clock(3, Time::us(2)).clock(3, SLOW);
    assert_eq!(
        bus.found(),
        ["error[mux_clock] x3", "warning[mux_clock] x2"]
    );
    let finding = bus.finding("mux_clock");
    assert_eq!(
        (finding.since, finding.first),
        (Some(Time::us(9)), Time::us(29))
    );
    assert_eq!(
        finding.message,
        "a period of CLK I/O was 20 us (50.0 kHz); the SCD5510xA needs 120 kHz to 347 kHz"
    );
}

#[test]
fn only_an_external_clock_is_judged() {
    for family in FAMILIES {
        for (level, expected) in [("1", LEGAL), ("x", &["warning[suspect_clock] x2"])] {
            let bus =
                external(family, &[full_brightness(family)]).play(&format!("1 us CLKSEL={level}"));
            assert_eq!(bus.clock(3, SLOW).found(), expected);
        }
    }
}

#[test]
fn a_period_that_is_not_judged_is_suspect_if_it_suits_no_range() {
    for (family, ns, expected) in [
        (SCD, 4000, LEGAL),
        (SCD, 300, SUSPECT),
        (SCE, 4000, LEGAL),
        (SCE, 300, LEGAL),
        (SCE, 1000, SUSPECT),
    ] {
        let blind = Bus::reset(family)
            .play("1 us CLKSEL=x")
            .send(&[full_brightness(family)]);
        assert_eq!(
            blind.clock(2, Time::ns(ns)).found(),
            expected,
            "{family} {ns}"
        );
    }
    let finding = external(SCE, &[0xC0])
        .clock(2, SLOW)
        .finding("suspect_clock");
    assert_eq!(finding.since, Some(finding.first - SLOW));
    for (ns, expected) in [
        (8400, LEGAL),
        (8500, SUSPECT),
        (2800, LEGAL),
        (2700, SUSPECT),
    ] {
        let sampled = Bus::on(Checker::new(SCD.into()).sampled_every(Time::ns(100)));
        assert_eq!(
            sampled
                .play("0 ns RST=1 LOAD=1")
                .clock(2, Time::ns(ns))
                .found(),
            expected,
            "{ns}"
        );
    }
}

#[test]
fn a_clock_that_stops_or_never_runs_is_an_error_while_it_is_needed() {
    for bus in [
        external(SCD, &[]),
        external(SCD, &[0xF0]).clock(2, Time::us(4)),
    ] {
        assert_eq!(bus.clone().play("100 us").found(), NONE);
        let finding = bus.clone().play("101 us").finding("mux_clock");
        assert_eq!(
            (finding.first, &*finding.message),
            (
                bus.now,
                "CLKSEL selects the external clock, and CLK I/O does not rise in the last 101 us"
            )
        );
        assert_eq!(
            bus.clone().play("1 us CLKSEL=x, 1 ms").found(),
            ["warning[suspect_clock]"]
        );
        for change in ["CLKSEL=1", "RST=0", "CLKSEL=1 CLKIO=x", "RST=0 CLKIO=x"] {
            assert_eq!(
                bus.clone().play(&format!("1 us {change}, 1 ms")).found(),
                NONE
            );
        }
        assert_eq!(bus.send(&[0xFF]).play("1 ms").found(), NONE);
    }
}

#[test]
fn a_clock_that_floats_has_stopped_unless_it_was_never_recorded() {
    let running = external(SCD, &[0xF0]).clock(2, Time::us(4));
    for changes in [
        "1 us CLKIO=x",
        "1 us CLKIO=0, 80 us CLKIO=x",
        "1 us CLKIO=x, 80 us CLKIO=0",
        "1 us CLKIO=x, 80 us CLKIO=1",
    ] {
        let bus = running.clone().play(changes);
        let left = running.now + Time::us(100) - bus.now;
        let bus = bus.play(&format!("{left}"));
        assert_eq!(bus.found(), NONE, "{changes}");
        let stopped = bus.play("1 ns").finding("mux_clock");
        assert_eq!(stopped.first, running.now, "{changes}");
    }

    let unrecorded = Bus::blind(SCD).play("0 ns RST=1 LOAD=1 CLKSEL=0, 1 ms");
    assert_eq!(unrecorded.found(), NONE);
    assert_eq!(unrecorded.play("1 us CLKIO=0").found(), ERROR);
}

#[test]
fn a_clock_whose_edges_go_through_x_has_not_stopped() {
    let period = "2 us CLKIO=x, 1 ns CLKIO=0, 2 us CLKIO=x, 1 ns CLKIO=1";
    let bus = external(SCD, &[0xF0]).play(&[period; 50].join(", "));
    assert_eq!(bus.found(), NONE);
}

#[test]
fn a_period_that_touches_a_reset_a_power_down_or_an_unknown_level_is_not_judged() {
    for family in FAMILIES {
        let up = full_brightness(family);
        let running = external(family, &[up]).clock(1, SLOW);
        assert_eq!(running.clone().send(&[up]).clock(1, SLOW).found(), ERROR);
        for bus in [
            running.clone().play("1 us RST=0, 1 us RST=1").send(&[up]),
            running
                .clone()
                .play("1 us RST=0")
                .clock(3, SLOW)
                .play("1 us RST=1")
                .send(&[up]),
            running
                .clone()
                .send(&[up + if family == SCE { 7 } else { 15 }, up]),
            running.clone().send(&[0xFF]).clock(3, SLOW).send(&[up]),
            running.clone().play("1 us CLKIO=x"),
            running.clone().play("1 us CLKSEL=1, 1 us CLKSEL=0"),
        ] {
            let bus = bus.clock(1, SLOW);
            assert_eq!(bus.found(), NONE, "{family}");
            assert_eq!(bus.clock(1, SLOW).found(), ERROR, "{family}");
        }
    }
}

#[test]
fn an_sce578x_is_not_judged_before_its_first_control_word() {
    let fast = Time::ns(250);
    assert_eq!(
        external(SCE, &[0xC0, 0xA1, 0x1F]).clock(3, fast).found(),
        NONE
    );
    assert_eq!(external(SCE, &[0xE8, 0xC0]).clock(2, fast).found(), ERROR);
    assert_eq!(
        external(SCE, &[0xE8])
            .play("1 us RST=0, 1 us RST=1")
            .clock(3, fast)
            .found(),
        NONE
    );
    let forgotten = external(SCE, &[0xF8]).window("xxxxxxx1").clock(3, fast);
    assert_eq!(forgotten.found(), ["error[unknown_level] x7"]);
    assert_eq!(external(SCD, &[]).clock(2, fast).found(), ERROR);
}

#[test]
fn the_period_in_which_the_prescaler_switches_may_suit_either_range() {
    for (from, to) in [(0xE8, 0xF8), (0xF8, 0xE8)] {
        for (period, expected) in [(300, LEGAL), (4000, LEGAL), (1000, ERROR)] {
            let bus = external(SCE, &[from])
                .play("1 us LOAD=0")
                .shift(to)
                .play("1 us CLKIO=1, 100 ns LOAD=1 CLKIO=0");
            assert_eq!(
                bus.play(&format!("{} ns CLKIO=1", period - 100)).found(),
                expected,
                "{to:02X} {period}"
            );
        }
    }
}

#[test]
fn the_prescaler_needs_an_external_clock() {
    let once = ["warning[prescaler_internal]"];
    assert_eq!(
        Bus::reset(SCE)
            .send(&[0xF8, 0xA0, 0xF9])
            .clock(3, SLOW)
            .found(),
        once
    );
    assert_eq!(
        Bus::reset(SCE).play("1 us CLKSEL=x").send(&[0xF8]).found(),
        once
    );
    assert_eq!(external(SCE, &[0xF8]).play("1 us CLKSEL=1").found(), once);
    assert_eq!(
        Bus::reset(SCE).send(&[0xF8, 0xE8, 0xF8]).found(),
        ["warning[prescaler_internal] x2"]
    );
    for bus in [
        external(SCE, &[0xF8]),
        Bus::reset(SCE).send(&[0xE8]),
        Bus::reset(SCD).send(&[0xF0]),
    ] {
        assert_eq!(bus.found(), NONE);
    }
}
