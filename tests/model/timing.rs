//! The timing table: each rule at its bound and 1 ps below, and what is not judged.

use dotbench::{Rule, Time};

use crate::bus::{Bus, FAMILIES, NONE, PS, SCD, SCDV, SCE};

/// A rule, its minimums in ns by family, and a script that ends with its interval. `{}` is the
/// interval, less the ns that earlier steps have already taken of it.
const INTERVALS: [(&str, [u64; 3], &str, u64); 14] = [
    ("t_rc", [600; 3], "1 us RST=0, {} RST=1", 0),
    ("t_rc", [600; 3], "1 us RST=0, 100 ns LOAD=0, {} RST=1", 100),
    ("t_lds", [50, 40, 50], "1 us LOAD=0, {} SDCLK=1", 0),
    (
        "t_ds",
        [50, 40, 50],
        "1 us LOAD=0, 1 us DATA=1, {} SDCLK=1",
        0,
    ),
    (
        "t_ds",
        [50, 40, 50],
        "1 us LOAD=0, 1 us DATA=x, 1 us DATA=0, {} SDCLK=1",
        0,
    ),
    (
        "t_dh",
        [25, 20, 25],
        "1 us LOAD=0, 1 us SDCLK=1, {} DATA=1",
        0,
    ),
    (
        "t_dh",
        [25, 20, 25],
        "1 us LOAD=0, 1 us SDCLK=1, {} DATA=x",
        0,
    ),
    (
        "t_sdclk",
        [200; 3],
        "1 us LOAD=0, 1 us SDCLK=1, 90 ns SDCLK=0, {} SDCLK=1",
        90,
    ),
    (
        "t_sdcw",
        [70; 3],
        "1 us LOAD=0, 1 us SDCLK=1, {} SDCLK=0",
        0,
    ),
    (
        "t_sdcw",
        [70; 3],
        "1 us LOAD=0, 1 us SDCLK=1, 1 us SDCLK=0, {} SDCLK=1",
        0,
    ),
    (
        "t_sdcw",
        [70; 3],
        "1 us SDCLK=1, 1 us SDCLK=0, 10 ns LOAD=0, {} SDCLK=1",
        10,
    ),
    (
        "t_sdcw",
        [70; 3],
        "1 us LOAD=0, 1 us SDCLK=1, {} SDCLK=0 LOAD=1",
        0,
    ),
    ("t_bl", [600; 3], "1 us LOAD=0, 3 us LOAD=1, {} LOAD=0", 0),
    (
        "t_wr",
        [2200; 3],
        "1 us LOAD=0, 1 us LOAD=1, {} LOAD=0",
        1000,
    ),
];

#[test]
fn each_rule_passes_at_its_minimum_and_fires_1_ps_below() {
    for (name, minimums, script, taken) in INTERVALS {
        for (family, minimum) in FAMILIES.into_iter().zip(minimums.map(Time::ns)) {
            let run = |length: Time| {
                Bus::reset(family)
                    .play(&script.replace("{}", &(length - Time::ns(taken)).to_string()))
            };
            let (legal, short) = (run(minimum), run(minimum - PS));
            assert_eq!(legal.timing(), NONE, "{family} {script}");
            assert_eq!(
                legal.checker.shortest(name.parse().unwrap()),
                Some(minimum),
                "{family} {script}"
            );
            assert_eq!(
                short.timing(),
                [format!("error[{name}]")],
                "{family} {script}"
            );
            let finding = short.finding(name);
            assert_eq!(
                (finding.first, finding.worst),
                (short.now, Some(minimum - PS))
            );
            assert_eq!(finding.since, Some(short.now - (minimum - PS)));
        }
    }
}

#[test]
fn load_may_rise_as_sdclk_falls_and_not_1_ps_before() {
    for family in FAMILIES {
        let high = Bus::reset(family).play("1 us LOAD=0, 1 us SDCLK=1");
        let legal = high.clone().play("100 ns SDCLK=0 LOAD=1");
        assert_eq!(
            (legal.timing(), legal.checker.shortest(Rule::TLdh)),
            (vec![], Some(Time::ZERO))
        );
        let early = high.clone().play("100 ns LOAD=1, 1 ps SDCLK=0");
        assert_eq!(early.timing(), ["warning[t_ldh]"]);
        assert_eq!(early.finding("t_ldh").since, Some(high.now));
    }
}

#[test]
fn loads_rise_ends_the_high_time() {
    for family in FAMILIES {
        let high = Bus::reset(family).play("1 us LOAD=0, 1 us SDCLK=1");
        assert_eq!(
            high.clone().play("70 ns LOAD=1").timing(),
            ["warning[t_ldh]"]
        );
        assert_eq!(
            high.clone().play("69.999 ns LOAD=1").timing(),
            ["error[t_sdcw]", "warning[t_ldh]"]
        );
        assert_eq!(
            high.play("30 ns LOAD=1, 1 ns SDCLK=0").timing(),
            ["error[t_sdcw]", "warning[t_ldh]"]
        );
    }
}

#[test]
fn a_full_scd5510xa_takes_132_us_with_every_rule_at_its_limit() {
    let mut bus = Bus::reset(SCD).play("1 us LOAD=0");
    let start = bus.now;
    for _ in 0..60 {
        bus = bus.play("50 ns SDCLK=1");
        for _ in 0..7 {
            bus = bus.play("70 ns SDCLK=0, 130 ns SDCLK=1");
        }
        bus = bus.play("150 ns SDCLK=0 LOAD=1, 600 ns LOAD=0");
    }
    assert_eq!((bus.now - start, bus.windows.len()), (Time::us(132), 60));
    assert_eq!(bus.found(), ["note[cut_window]"]);
}

#[test]
fn changes_at_one_instant_are_taken_in_order() {
    for (script, expected) in [
        ("1 us LOAD=0 SDCLK=1", &["error[t_lds]"][..]),
        ("1 us LOAD=0, 1 us DATA=1 SDCLK=1", &["error[t_ds]"]),
        (
            "1 us LOAD=0, 1 us SDCLK=1 LOAD=1",
            &["error[t_sdcw]", "warning[t_ldh]"],
        ),
        (
            "1 us LOAD=0, 1 us SDCLK=1, 1 ns RST=0 SDCLK=0 DATA=1 LOAD=1",
            &[],
        ),
        (
            "1 us RST=0, 1 us RST=1 LOAD=0, 1 ns SDCLK=1",
            &["error[t_lds]"],
        ),
        (
            "1 us RST=0 LOAD=0, 1 us RST=1 DATA=1 SDCLK=1",
            &["error[t_ds]"],
        ),
    ] {
        for family in FAMILIES {
            assert_eq!(
                Bus::reset(family).play(script).timing(),
                expected,
                "{family} {script}"
            );
        }
    }
}

#[test]
fn changes_while_load_is_high_start_a_setup_and_end_a_hold() {
    let setup = Bus::reset(SCD).play("1 us DATA=1, 10 ns LOAD=0, 20 ns SDCLK=1");
    assert_eq!(setup.finding("t_ds").worst, Some(Time::ns(30)));
    let hold = Bus::reset(SCD).play("1 us LOAD=0, 1 us SDCLK=1, 10 ns LOAD=1, 10 ns DATA=1");
    assert_eq!(hold.finding("t_dh").worst, Some(Time::ns(20)));
}

#[test]
fn an_interval_is_judged_once_and_within_its_window() {
    let count = |script, rule| Bus::reset(SCD).play(script).finding(rule).count;
    assert_eq!(
        count(
            "1 us LOAD=0, 1 ns SDCLK=1, 1 ns SDCLK=0, 1 ns SDCLK=1",
            "t_lds"
        ),
        1
    );
    assert_eq!(
        count(
            "1 us LOAD=0, 1 us SDCLK=1, 1 ns DATA=1, 1 ns DATA=0",
            "t_dh"
        ),
        1
    );
    let two = Bus::reset(SCD)
        .play("1 us LOAD=0, 3 us SDCLK=1, 70 ns SDCLK=0 LOAD=1, 20 ns LOAD=0, 50 ns SDCLK=1");
    assert_eq!(two.timing(), ["error[t_bl]"]);
}

#[test]
fn a_high_time_that_no_shifting_edge_began_is_not_judged() {
    for script in [
        "1 us SDCLK=1, 1 ns LOAD=0, 1 ns SDCLK=0 DATA=1, 1 us LOAD=1",
        "1 us SDCLK=1, 1 ns LOAD=0, 1 ns LOAD=1",
    ] {
        let bus = Bus::reset(SCD).play(script);
        assert_eq!(
            (bus.timing(), bus.checker.shortest(Rule::TLdh)),
            (vec![], None),
            "{script}"
        );
    }
}

#[test]
fn an_interval_whose_start_was_not_seen_is_not_judged() {
    for script in [
        "0 ns RST=0, 1 ns RST=1",
        "0 ns LOAD=0 DATA=0 SDCLK=0, 1 ns SDCLK=1",
        "0 ns LOAD=0 SDCLK=0, 1 us DATA=1, 1 ns SDCLK=1",
        "0 ns LOAD=1, 1 ns LOAD=0",
        "0 ns LOAD=0, 1 ns LOAD=1, 600 ns LOAD=0",
        "0 ns LOAD=0 SDCLK=1, 1 ns LOAD=1",
        "0 ns RST=1, 1 ns RST=0, 1 ns RST=x, 1 ns RST=0, 1 ns RST=1",
        "0 ns RST=1, 1 ns RST=0, 1 ns RST=x",
        "0 ns LOAD=1, 1 ns LOAD=0, 1 ns LOAD=x, 1 ns LOAD=1, 1 ns LOAD=0",
        "0 ns LOAD=0 SDCLK=0, 1 us SDCLK=1, 1 ns SDCLK=x, 1 ns SDCLK=0, 1 ns SDCLK=1",
    ] {
        for family in FAMILIES {
            assert_eq!(
                Bus::blind(family).play(script).timing(),
                NONE,
                "{family} {script}"
            );
        }
    }
}

#[test]
fn an_interval_that_overlaps_a_reset_is_not_judged() {
    for (name, _, script, _) in INTERVALS.into_iter().filter(|(name, ..)| *name != "t_rc") {
        let inside = Bus::cold(SCD)
            .play("1 us RST=0")
            .play(&script.replace("{}", "3 ns"));
        assert_eq!(inside.timing(), NONE, "{name}");
        let across = Bus::cold(SCD).play(&script.replace("{}", "1 ns RST=0, 1 ns RST=1, 1 ns"));
        assert_eq!(across.timing(), ["error[t_rc]"], "{name}");
    }
}

#[test]
fn the_duty_cycle_is_30_to_50_percent_on_the_scdv554x_alone() {
    for (high, legal) in [
        (299_999, false),
        (300_000, true),
        (500_000, true),
        (500_001, false),
    ] {
        let script = format!(
            "1 us LOAD=0, 1 us SDCLK=1, {high} ps SDCLK=0, {} ps SDCLK=1",
            1_000_000 - high
        );
        for family in [SCD, SCDV, SCE] {
            let found = Bus::reset(family).play(&script).found();
            let expected = ["warning[duty]", "note[cut_window]"];
            assert_eq!(
                found,
                expected[usize::from(legal || family != SCDV)..],
                "{family} {high}"
            );
        }
    }
}

#[test]
fn the_shortest_interval_is_kept_even_when_legal() {
    let fresh = Bus::cold(SCD);
    assert!(
        Rule::ALL
            .iter()
            .all(|&rule| fresh.checker.shortest(rule).is_none())
    );
    let bus = fresh
        .play("1 us RST=0, 900 ns RST=1, 1 us RST=0, 700 ns RST=1, 1 us RST=0, 800 ns RST=1")
        .send(&[1]);
    assert_eq!(bus.checker.shortest(Rule::TRc), Some(Time::ns(700)));
    assert_eq!(bus.checker.shortest(Rule::TLdh), Some(Time::ns(100)));
    assert_eq!(bus.checker.shortest(Rule::BitCount), None);
}
