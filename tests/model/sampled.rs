//! Captures whose intervals are known only to within one sample.

use dotbench::{Checker, Family, Time};

use crate::bus::{Bus, NONE, PS, SCD, SCDV, SCE};

fn sampled(family: Family, sample: &str) -> Bus {
    Bus::on(Checker::new(family.into()).sampled_every(sample.parse().unwrap()))
        .play("0 ns RST=1 LOAD=1 CLKSEL=1 DATA=0 SDCLK=0 CLKIO=0")
}

fn reset_pulse(sample: &str, length: &str) -> Bus {
    sampled(SCD, sample).play(&format!("1 us RST=0, {length} RST=1"))
}

/// One period of an external multiplex clock, after a control word.
fn one_period(family: Family, control: u8, period: Time) -> Bus {
    sampled(family, "10 ns")
        .play("1 us CLKSEL=0")
        .send(&[control])
        .clock(2, period)
}

#[test]
fn a_timing_rule_is_undecided_within_one_sample_of_its_minimum() {
    assert_eq!(reset_pulse("10 ns", "590 ns").found(), ["error[t_rc]"]);
    assert_eq!(
        reset_pulse("10 ns", "590.001 ns").found(),
        ["warning[t_rc]"]
    );
    assert_eq!(
        reset_pulse("10 ns", "609.999 ns").found(),
        ["warning[t_rc]"]
    );
    assert_eq!(reset_pulse("10 ns", "610 ns").found(), NONE);
}

#[test]
fn an_undecided_finding_names_a_rate_that_would_tell() {
    for (length, rate) in [
        ("593 ns", "150 MHz"),
        ("603 ns", "340 MHz"),
        ("600 ns", "1 GHz"),
    ] {
        let finding = reset_pulse("10 ns", length).finding("t_rc");
        let end = format!(
            "With a sample every 10 ns that is undecided; it takes a rate of {rate} or more"
        );
        assert!(finding.message.ends_with(&end), "{finding}");
        assert_eq!(
            finding.help.as_deref(),
            Some("capture at a higher sample rate")
        );
    }
}

#[test]
fn the_duty_cycle_gets_the_benefit_of_a_sample_on_both_its_times() {
    // In a period of 1 us, 287 + 10 is 30 % of 990, and 515 - 10 is 50 % of 1010.
    for (high, broken) in [
        (Time::ns(287) - PS, true),
        (Time::ns(287), false),
        (Time::ns(515), false),
        (Time::ns(515) + PS, true),
    ] {
        let low = Time::us(1) - high;
        let script = format!("1 us LOAD=0, 1 us SDCLK=1, {high} SDCLK=0, {low} SDCLK=1");
        let found = sampled(SCDV, "10 ns").play(&script).found();
        assert_eq!(
            found.contains(&"warning[duty]".to_owned()),
            broken,
            "{high}"
        );
    }
}

#[test]
fn the_multiplex_clock_is_undecided_within_one_sample_of_each_bound() {
    let sample = Time::ns(10);
    for (control, shortest, longest) in [(0xE8, 2_881_844, 8_333_334), (0xF8, 180_180, 520_834)] {
        let (shortest, longest) = (Time::ps(shortest), Time::ps(longest));
        let found = |period| one_period(SCE, control, period).found();
        for period in [shortest + sample, longest - sample] {
            assert_eq!(found(period), NONE, "{period}");
        }
        for period in [
            shortest + sample - PS,
            shortest - sample + PS,
            longest - sample + PS,
            longest + sample - PS,
        ] {
            assert_eq!(found(period), ["warning[mux_clock]"], "{period}");
        }
        for period in [shortest - sample, longest + sample] {
            assert_eq!(found(period), ["error[mux_clock]"], "{period}");
        }
    }
}

#[test]
fn a_clock_that_may_be_within_the_tolerated_1_mhz_is_a_warning() {
    assert_eq!(
        one_period(SCD, 0xF0, Time::ns(990)).found(),
        ["warning[mux_clock]"]
    );
    assert_eq!(
        one_period(SCD, 0xF0, Time::ns(990) - PS).found(),
        ["error[mux_clock]"]
    );
    assert_eq!(
        one_period(SCD, 0xF0, Time::us(9)).found(),
        ["error[mux_clock]"]
    );
}

#[test]
fn the_message_gives_the_clocks_period_and_frequency() {
    let message = one_period(SCE, 0xE8, Time::us(10))
        .finding("mux_clock")
        .message;
    assert!(
        message.starts_with("a period of CLK I/O was 10 us (100.0 kHz)"),
        "{message}"
    );
}

/// A window with eight pulses of SDCLK, which are each high and low for `half`.
fn clocked(half: &str) -> Bus {
    let pulse = format!("{half} SDCLK=1, {half} SDCLK=0");
    sampled(SCD, "50 ns")
        .play("1 us LOAD=0, 1 us")
        .play(&[&*pulse; 8].join(","))
}

#[test]
fn periods_in_a_row_prove_what_none_proves_alone() {
    let finding = clocked("95 ns").finding("t_sdclk");
    assert_eq!(
        finding.message,
        "6 periods of SDCLK in a row took 1.14 us; the SCD55100A needs 200 ns for each"
    );
    assert_eq!(finding.since, Some(Time::ns(2095)));

    let pulse = "1 us LOAD=0, 1150 ns LOAD=1";
    let bytes = sampled(SCD, "100 ns").play(&[pulse; 4].join(","));
    let message = bytes.finding("t_wr").message;
    assert!(
        message.starts_with("3 bytes in a row took 6.45 us"),
        "{message}"
    );
}

#[test]
fn a_period_that_is_too_short_alone_is_not_counted_again_in_a_run() {
    let found = clocked("75 ns").timing();
    assert!(found.contains(&"error[t_sdclk] x7".into()), "{found:?}");
}

#[test]
fn a_borrowed_minimum_is_never_called_undecided() {
    let pulse =
        |length| sampled(Family::Scd558xA, "10 ns").play(&format!("1 us RST=0, {length} RST=1"));
    assert_eq!(pulse("595 ns").found(), NONE);
    assert_eq!(pulse("590 ns").found(), ["warning[t_rc]"]);
}
