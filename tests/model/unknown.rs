//! State that nobody knows, and pins that are X or Z.

use dotbench::{Effect, Pin, Pins, State};

use crate::bus::{Bus, FAMILIES, NONE, SCD, SCDV, address, cell};

#[test]
fn each_pin_keeps_its_own_level() {
    let levels = |pins: Pins| {
        Pin::ALL
            .iter()
            .map(|&pin| pins.level(pin))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        levels(Pins::IDLE),
        [true, true, false, false, true, false].map(Some)
    );
    assert_eq!(levels(Pins::UNKNOWN), [None; 6]);
    for start in [Pins::IDLE, Pins::UNKNOWN] {
        for (at, &pin) in Pin::ALL.iter().enumerate() {
            for level in [Some(true), Some(false), None] {
                let (pins, mut expected) = (start.with(pin, level), levels(start));
                expected[at] = level;
                assert_eq!(levels(pins), expected);
                assert_eq!(
                    (pins.is_high(pin), pins.is_low(pin)),
                    (level == Some(true), level == Some(false))
                );
            }
        }
    }
}

#[test]
fn power_up_state_becomes_known_piece_by_piece() {
    for family in FAMILIES {
        let mut state = State::unknown(family);
        assert_eq!((state.control(), state.ram().lit_count()), (None, 0));
        assert!(!state.ram().to_string().contains(['#', '.']));
        assert_eq!(state.apply(0x1F), Effect::WroteSomewhere);
        assert_eq!(state, State::unknown(family));

        state.apply(address(family, 1));
        state.apply(0x11);
        assert!(cell(&state, 1).starts_with("#...# ?????"));
        assert_eq!(state.ram().to_string().matches(['#', '.']).count(), 5);
        assert_eq!(
            (state.ram().get(1, 0, 1), state.ram().get(0, 0, 4)),
            (Some(false), None)
        );

        state.apply(0xC0);
        assert_eq!(
            (state.ram(), state.control()),
            (State::after_reset(family).ram(), None)
        );
        assert_eq!(state.picture(), *State::unknown(family).ram());
    }
}

#[test]
fn a_control_word_that_hides_the_ram_makes_the_picture_known() {
    for (word, row) in [
        (0xF0, "?????"),
        (0xF7, "....."),
        (0xF8, "#####"),
        (0xFF, "....."),
    ] {
        let mut state = State::unknown(SCDV);
        state.apply(word);
        assert_eq!(state.picture().rows(), vec![[row; 4].join(" "); 5]);
    }
}

#[test]
fn one_unknown_bit_makes_all_state_unknown() {
    for family in FAMILIES {
        for at in 0..8 {
            let bits = format!("{}x{}", "0".repeat(at), "0".repeat(7 - at));
            let bus = Bus::reset(family).window(&bits);
            assert_eq!(
                (bus.state(), bus.bytes()),
                (State::unknown(family), vec![None])
            );
            assert_eq!(bus.checker.model().lit(), None);
            assert_eq!(bus.found(), ["error[unknown_level]"]);
        }
    }
}

#[test]
fn an_unknown_bit_that_was_pushed_out_does_no_harm() {
    let bus = Bus::reset(SCD).window("x11111000");
    assert_eq!(
        (bus.bytes(), bus.state().ram().lit_count()),
        (vec![Some(0x1F)], 5)
    );
}

#[test]
fn bits_from_before_the_capture_are_unknown() {
    assert_eq!(
        Bus::cold(SCD).window("0000000").window("0").bytes(),
        [None, Some(0)]
    );
    // LOAD's first level is low: bits may have gone in since the reset.
    let late = Bus::blind(SCD).play("0 ns RST=0 SDCLK=0, 1 us RST=1, 1 us LOAD=0, 1 us LOAD=1");
    assert_eq!(late.state(), State::after_reset(SCD));
    assert_eq!(late.window("").state(), State::unknown(SCD));
}

#[test]
fn unknown_levels_that_do_not_matter_are_no_finding() {
    for script in [
        "1 us DATA=x, 1 us SDCLK=1, 1 us SDCLK=0",
        "1 us SDCLK=x, 1 us DATA=1, 1 us SDCLK=0",
        "1 us CLKSEL=x CLKIO=x",
    ] {
        let bus = Bus::reset(SCD).play(script).send(&[0x1F]);
        assert_eq!(
            (bus.found(), bus.state().ram().lit_count()),
            (vec![], 5),
            "{script}"
        );
    }
    let between = Bus::reset(SCD)
        .play("1 us LOAD=0")
        .bits("1111")
        .play("10 ns DATA=x")
        .bits("1000");
    assert_eq!(between.play("100 ns LOAD=1").found(), NONE);
    let first_levels =
        Bus::blind(SCD).play("0 ns DATA=0, 1 us LOAD=1, 1 us LOAD=0, 1 us SDCLK=0 RST=1");
    assert_eq!(first_levels.shift(0xC0).play("100 ns LOAD=1").found(), NONE);
}

#[test]
fn rst_or_load_without_a_level_is_one_error_and_loses_the_state() {
    for family in FAMILIES {
        for pin in ["RST", "LOAD"] {
            let bus = Bus::reset(family).play(&format!("1 us {pin}=x, 1 us DATA=1"));
            assert_eq!(bus.state(), State::unknown(family));
            assert_eq!(bus.found(), ["error[unknown_level]"]);
            assert_eq!(
                bus.finding("unknown_level").message,
                format!("{pin} was X or Z")
            );
            let back = bus.play(&format!("1 us {pin}=1"));
            assert_eq!(back.clone().window("").bytes(), [None]);
            assert_eq!(
                back.send(&[0xC0]).state().ram(),
                State::after_reset(family).ram()
            );
        }
    }
}

#[test]
fn nothing_is_learnt_while_rst_has_lost_its_level() {
    assert_eq!(
        Bus::reset(SCD)
            .play("1 us RST=x")
            .send(&[0xC0, 0xF0])
            .state(),
        State::unknown(SCD)
    );
}

#[test]
fn a_window_whose_load_turns_unknown_never_ends() {
    let bus = Bus::reset(SCD)
        .play("1 us LOAD=0")
        .shift(0xC0)
        .play("1 us LOAD=x, 1 us LOAD=1");
    assert_eq!((bus.bytes(), bus.state()), (vec![], State::unknown(SCD)));
}

#[test]
fn sdclk_without_a_level_matters_while_load_is_low() {
    for script in [
        "1 us LOAD=0, 1 us SDCLK=x, 1 us DATA=1, 1 us SDCLK=0, 1 us LOAD=1",
        "1 us LOAD=0, 1 us SDCLK=x, 1 us LOAD=1",
        "1 us SDCLK=x, 1 us DATA=1, 1 us LOAD=0, 1 us DATA=0, 1 us LOAD=1",
        // At one instant SDCLK changes after LOAD's fall, and before its rise.
        "1 us LOAD=0 SDCLK=x, 1 us LOAD=1",
        "1 us LOAD=0, 1 us SDCLK=x LOAD=1",
    ] {
        let bus = Bus::reset(SCD).play(script);
        assert_eq!(bus.state(), State::unknown(SCD), "{script}");
        assert_eq!(
            bus.found(),
            ["error[unknown_level]", "warning[empty_load]"],
            "{script}"
        );
        assert_eq!(
            bus.finding("unknown_level").message,
            "SDCLK was X or Z while LOAD was low"
        );
    }
}
